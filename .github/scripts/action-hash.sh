#!/usr/bin/env bash
# Gives the action its cache key: a hash of all that the command is built from, and of the runner's image.
set -euo pipefail
cd "$GITHUB_ACTION_PATH"

files=$(find Cargo.toml Cargo.lock build.rs src docs/rules.md -type f | LC_ALL=C sort)
# Git is the one tool for hashing that every runner has.
hash=$({ echo "${ImageOS:-}" "$files" && tr '\n' '\0' <<<"$files" | xargs -0 cat; } | git hash-object --stdin)
echo "hash=$hash" >>"$GITHUB_OUTPUT"
