"""Installs the peers from npm, in a cache outside the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

from peers import DRAFTER, Peer


def install(peers: list[Peer]) -> Path:
    """Installs what is missing, and returns the folder that holds `node_modules`."""
    cache = cache_folder()
    if missing := [f"{peer.package}@{peer.version}" for peer in peers if not is_installed(peer, cache)]:
        cache.mkdir(parents=True, exist_ok=True)
        npm(cache, "install", "--ignore-scripts", "--no-audit", "--no-fund", "--save-exact", *missing)
    if DRAFTER in peers and not (cache / "node_modules/protagonist/build/Release/protagonist.node").exists():
        build_native_drafter(cache)
    return cache


def cache_folder() -> Path:
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("APIB_PEERS") or user_cache / "apib-peers").resolve()


def is_installed(peer: Peer, cache: Path) -> bool:
    manifest = cache / "node_modules" / peer.package / "package.json"
    return manifest.exists() and json.loads(manifest.read_bytes())["version"] == peer.version


def build_native_drafter(cache: Path) -> None:
    print("Compiling native Drafter, which takes a few minutes", file=sys.stderr)
    node_prefix = Path(subprocess.check_output(["node", "-p", "process.execPath"], text=True).strip()).parents[1]
    # Without local headers, node-gyp downloads them.
    headers = [f"--nodedir={node_prefix}"] if (node_prefix / "include/node/node.h").exists() else []
    # The package asks for C++14, and the headers of Node 20 need C++17.
    npm(cache, "rebuild", DRAFTER.package, *headers, CXXFLAGS="-std=c++17", JOBS="max")


def npm(cache: Path, *arguments: str, **environment: str) -> None:
    command = ["npm", "--prefix", str(cache), *arguments]
    subprocess.run(command, cwd=cache, env=os.environ | environment, stdout=sys.stderr, check=True)
