#!/usr/bin/env bash
# Fails unless the crate and the packages have one version, and the tag, if one is given, is `v` and that version.
set -euo pipefail
cd "$(dirname "$0")/../.."

version_in() { sed -nE 's/^(version = |  "version": )"(.*)",?$/\2/p' "$1" | head -n 1; }

version=$(version_in Cargo.toml)
for manifest in bindings/python/Cargo.toml bindings/node/package.json; do
    if [[ $(version_in "$manifest") != "$version" ]]; then
        echo "error: $manifest does not have the crate's version, $version" >&2
        exit 1
    fi
done
if [[ -n ${1:-} && $1 != "v$version" ]]; then
    echo "error: the tag is $1, but the version is $version" >&2
    exit 1
fi
