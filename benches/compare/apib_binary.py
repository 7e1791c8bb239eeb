"""Runs the apib binary as a whole process."""

import json
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from elements import Element

# Status 1 only says that a blueprint has errors: the result is still written.
FINISHED = (0, 1)

# The files and the flags of one run.
Job = tuple[tuple[Path, ...], tuple[str, ...]]


class ApibError(Exception):
    """apib gave no result."""


@dataclass(frozen=True)
class Apib:
    binary: Path
    folder: Path
    runs: int

    def parse(self, file: Path, flags: Sequence[str]) -> Element:
        output = self.run(self.command([file], flags), subprocess.PIPE).stdout
        try:
            result: Element = json.loads(output)
        except ValueError as error:
            raise ApibError(f"apib printed no JSON for {file}") from error
        return result

    def seconds(self, jobs: Iterable[Job]) -> dict[Job, float]:
        """The jobs take turns, so that a slow spell of the machine falls on them all.

        Equal jobs are timed as one, or the table would have two slightly different ratios for one comparison.
        """
        times: dict[Job, list[float]] = {job: [] for job in jobs}
        for _ in range(self.runs):
            for job, so_far in times.items():
                command = self.command(*job)
                start = time.perf_counter()
                self.run(command)
                so_far.append(time.perf_counter() - start)
        return {job: statistics.median(all_times) for job, all_times in times.items()}

    def peak_bytes(self, files: Sequence[Path], flags: Sequence[str] = ()) -> int | None:
        """Needs GNU time: a direct child would inherit this far larger process's peak on Linux."""
        gnu_time = shutil.which("time" if sys.platform == "linux" else "gtime")
        if gnu_time is None:
            return None
        report = self.run([gnu_time, "-f", "\n%M", *self.command(files, flags)]).stderr
        return int(report.split()[-1]) * 1024

    def command(self, files: Sequence[Path], flags: Sequence[str]) -> list[str]:
        return [str(self.binary), "parse", "--jobs", "1", *flags, *map(str, files)]

    def run(self, command: list[str], stdout: int = subprocess.DEVNULL) -> subprocess.CompletedProcess[bytes]:
        # The working directory is the root that imports must stay inside.
        process = subprocess.run(command, cwd=self.folder, stdout=stdout, stderr=subprocess.PIPE, check=False)
        if process.returncode not in FINISHED:
            message = process.stderr.decode(errors="replace").strip()
            raise ApibError(f"apib ended with status {process.returncode}: {message}")
        return process
