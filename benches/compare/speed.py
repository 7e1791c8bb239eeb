"""Turns timings into throughput and ratios. Both sides of a ratio are always timed on the same files."""

import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import cargo
from apib_binary import Apib
from peers import CRAFTER, DRAFTER, PeerRun

APIB_MODES = ((), ("--sourcemap",), CRAFTER.apib_flags)


@dataclass(frozen=True)
class Row:
    label: str
    kind: Literal["apib", "peer", "yardstick"]
    files: list[Path]
    seconds: float
    times_drafter: float | None
    peak_bytes: int | None = None
    apib_speedup: float | None = None

    @property
    def megabytes(self) -> float:
        return sum(file.stat().st_size for file in self.files) / 1e6

    @property
    def throughput(self) -> float:
        return self.megabytes / self.seconds


def measure_speed(apib: Apib, all_files: list[Path], runs: list[PeerRun], *, yardsticks: bool) -> list[Row]:
    runs = [run for run in runs if run.finished]
    drafter = next((run for run in runs if run.peer == DRAFTER), None)
    files = list(drafter.finished) if drafter else all_files

    def times_drafter(seconds: float) -> float | None:
        return total_seconds(drafter, files) / seconds if drafter else None

    own_jobs = [(tuple(files), flags) for flags in APIB_MODES]
    peer_jobs = [(tuple(run.finished), run.peer.apib_flags) for run in runs]
    apib_seconds = apib.seconds(own_jobs + peer_jobs)
    rows = []
    for job in own_jobs:
        label, seconds = " ".join(("apib", *job[1])), apib_seconds[job]
        rows.append(Row(label, "apib", files, seconds, times_drafter(seconds), apib.peak_bytes(*job)))
    rows += (peer_row(run, drafter, apib_seconds[job]) for run, job in zip(runs, peer_jobs, strict=True))
    if yardsticks:
        for label, seconds in time_yardsticks(files).items():
            rows.append(Row(label, "yardstick", files, seconds, times_drafter(seconds)))
    return rows


def peer_row(run: PeerRun, drafter: PeerRun | None, apib_seconds: float) -> Row:
    files = list(run.finished)
    seconds = total_seconds(run, files)
    times_drafter = None
    if drafter and (shared := [file for file in files if file in drafter.finished]):
        times_drafter = total_seconds(drafter, shared) / total_seconds(run, shared)
    peak_bytes = max(finished.peak_bytes for finished in run.finished.values())
    return Row(run.peer.label, "peer", files, seconds, times_drafter, peak_bytes, seconds / apib_seconds)


def total_seconds(run: PeerRun, files: list[Path]) -> float:
    return sum(run.finished[file].seconds for file in files)


def time_yardsticks(files: list[Path]) -> dict[str, float]:
    """The yardsticks read a whole folder, so they get one with only these files in it."""
    with tempfile.TemporaryDirectory() as folder:
        for number, file in enumerate(files):
            shutil.copyfile(file, Path(folder, f"{number:06}.apib"))
        return cargo.run_yardsticks(Path(folder))
