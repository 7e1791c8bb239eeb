"""Runs the other parsers, each file in a process of its own, so that a crash or a hang costs only that file."""

import json
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from elements import Transaction, first_error, transactions

RUNNER = Path(__file__).with_name("run-peer.mjs")


@dataclass(frozen=True)
class Peer:
    label: str
    package: str
    version: str
    apib_flags: tuple[str, ...] = ()


DRAFTER = Peer("Drafter (native)", "protagonist", "2.3.0")
CRAFTER = Peer("Crafter", "@funboxteam/crafter", "6.0.2", ("--dialect", "crafter"))
PEERS = {"drafter": DRAFTER, "drafter.js": Peer("drafter.js", "drafter.js", "3.2.0"), "crafter": CRAFTER}


@dataclass(frozen=True)
class Finished:
    seconds: float
    peak_bytes: int
    transactions: list[Transaction]


@dataclass(frozen=True)
class Failed:
    reason: str


@dataclass(frozen=True)
class PeerRun:
    peer: Peer
    finished: dict[Path, Finished]
    failed: dict[Path, Failed]


def run_peer(peer: Peer, cache: Path, files: list[Path], timeout: float) -> PeerRun:
    print(f"Running {peer.label} on {len(files)} files", file=sys.stderr)
    outcomes = {file: run_file(peer, cache, file, timeout) for file in files}
    return PeerRun(
        peer,
        finished={file: outcome for file, outcome in outcomes.items() if isinstance(outcome, Finished)},
        failed={file: outcome for file, outcome in outcomes.items() if isinstance(outcome, Failed)},
    )


def run_file(peer: Peer, cache: Path, file: Path, timeout: float) -> Finished | Failed:
    command = ["node", str(RUNNER), str(cache), peer.package, str(file), str(timeout)]
    try:
        process = subprocess.run(command, capture_output=True, timeout=timeout, check=False)
    except subprocess.TimeoutExpired:
        return Failed(f"timed out after {timeout:g} s")
    if process.returncode < 0:
        return Failed(f"crashed: {signal.strsignal(-process.returncode)}")
    if process.returncode > 0:
        message = process.stderr.decode(errors="replace").strip() or f"status {process.returncode}"
        return Failed(f"crashed: {message.splitlines()[0]}")

    # The last line, in case the peer printed something itself.
    measured = json.loads(process.stdout.splitlines()[-1])
    if error := first_error(measured["result"]):
        return Failed(f"stopped at an error: {error.splitlines()[0]}")
    return Finished(measured["seconds"], measured["peakBytes"], list(transactions(measured["result"])))
