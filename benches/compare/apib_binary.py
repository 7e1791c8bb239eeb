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
# All that follows the name of the binary.
Arguments = tuple[str, ...]


class ApibError(Exception):
    """apib gave no result."""


@dataclass(frozen=True)
class Apib:
    binary: Path
    folder: Path
    runs: int

    def parse(self, file: Path, flags: Sequence[str]) -> Element:
        output = self.run([str(self.binary), *parse_arguments([file], flags)], subprocess.PIPE).stdout
        try:
            result: Element = json.loads(output)
        except ValueError as error:
            raise ApibError(f"apib printed no JSON for {file}") from error
        return result

    def seconds(self, jobs: Iterable[Job]) -> dict[Job, float]:
        arguments = {job: parse_arguments(*job) for job in jobs}
        times = seconds_in_turn([self], arguments.values())[0]
        return {job: times[own] for job, own in arguments.items()}

    def peak_bytes(self, files: Sequence[Path], flags: Sequence[str] = ()) -> int | None:
        return self.peak_bytes_of(parse_arguments(files, flags))

    def peak_bytes_of(self, arguments: Arguments, statuses: Sequence[int] = FINISHED) -> int | None:
        """Needs GNU time: a direct child would inherit this far larger process's peak on Linux."""
        gnu_time = shutil.which("time" if sys.platform == "linux" else "gtime")
        if gnu_time is None:
            return None
        report = self.run([gnu_time, "-f", "\n%M", str(self.binary), *arguments], statuses=statuses).stderr
        return int(report.split()[-1]) * 1024

    def run(
        self, command: list[str], stdout: int = subprocess.DEVNULL, statuses: Sequence[int] = FINISHED
    ) -> subprocess.CompletedProcess[bytes]:
        # The working directory is the root that imports must stay inside.
        process = subprocess.run(command, cwd=self.folder, stdout=stdout, stderr=subprocess.PIPE, check=False)
        if process.returncode not in statuses:
            message = process.stderr.decode(errors="replace").strip()
            raise ApibError(f"apib ended with status {process.returncode}: {message}")
        return process


def parse_arguments(files: Sequence[Path], flags: Sequence[str]) -> Arguments:
    return ("parse", "--jobs", "1", *flags, *map(str, files))


def seconds_in_turn(binaries: Sequence[Apib], jobs: Iterable[Arguments]) -> list[dict[Arguments, float]]:
    """For each binary, the median time of each job. All take turns, so that a slow spell falls on them all.

    Equal jobs are timed as one, or a table would have two slightly different ratios for one comparison.
    """
    distinct = list(dict.fromkeys(jobs))
    times: list[dict[Arguments, list[float]]] = [{job: [] for job in distinct} for _ in binaries]
    for _ in range(binaries[0].runs):
        for job in distinct:
            for apib, own in zip(binaries, times, strict=True):
                command = [str(apib.binary), *job]
                start = time.perf_counter()
                apib.run(command)
                own[job].append(time.perf_counter() - start)
    return [{job: statistics.median(all_times) for job, all_times in own.items()} for own in times]
