"""The figures that the project tunes for, for one apib binary or for two side by side."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from apib_binary import Apib, ApibError, Arguments, seconds_in_turn
from peers import PeerRun
from speed import total_seconds

RESOURCE_COUNTS = (50_000, 500_000)
RESOURCE = """\
## Item {0} [/items/{0}/{{id}}]

+ Parameters
    + id: 1 (number) - The item.

### Read item {0} [GET]

+ Response 200 (application/json)

    + Attributes
        + id: 1 (number)
        + name: Ballpoint

"""

PARSE = ("parse",)
# Each command, and the one that it is held against.
FORMS = (
    (("parse", "--pretty"), PARSE),
    (("parse", "--format", "yaml"), PARSE),
    (("openapi", "--format", "yaml"), PARSE),
)


@dataclass(frozen=True)
class Goal:
    work: str
    unit: str
    # One for each binary: a number, or why there is none.
    figures: list[float | str]


def measure_times(binaries: Sequence[Apib], all_files: list[Path], drafter: PeerRun | None) -> list[Goal]:
    files = list(drafter.finished) if drafter else all_files
    most_mson = max(files, key=lambda file: mson_elements(binaries[0].parse(file, ())))
    largest = max(files, key=lambda file: file.stat().st_size)
    # Only one-line JSON can hold several results, so the other forms are timed on single files.
    singles = {"the most MSON": most_mson, "the largest": largest}
    inputs = {"all files": files, f"the most MSON ({most_mson.name})": [most_mson]}

    jobs = [job(PARSE, chosen) for chosen in inputs.values()]
    jobs += (job(command, [file]) for file in singles.values() for pair in FORMS for command in pair)
    times = seconds_in_turn(binaries, jobs)

    goals = []
    for name, chosen in inputs.items():
        seconds = [own[job(PARSE, chosen)] for own in times]
        goals.append(Goal(f"`parse`, {name}", "ms", [1000 * own for own in seconds]))
        if drafter:
            ratios: list[float | str] = [total_seconds(drafter, chosen) / own for own in seconds]
            goals.append(Goal(f"`parse`, {name}", "times Drafter", ratios))
    for command, base in FORMS:
        for name, file in singles.items():
            ratios = [own[job(command, [file])] / own[job(base, [file])] for own in times]
            goals.append(Goal(f"`{' '.join(command)}`, {name}", f"times `{' '.join(base)}`", ratios))
    return goals


def job(command: Arguments, files: Sequence[Path]) -> Arguments:
    return (*command, "--jobs", "1", *map(str, files))


def mson_elements(value: object, *, in_structure: bool = False) -> int:
    """How many elements of a parse result stand in its data structures."""
    if isinstance(value, list):
        return sum(mson_elements(item, in_structure=in_structure) for item in value)
    if not isinstance(value, dict):
        return 0
    inside = in_structure or value.get("element") == "dataStructure"
    return int(inside and "element" in value) + mson_elements(list(value.values()), in_structure=inside)


def measure_memory(binaries: Sequence[Apib]) -> list[Goal]:
    goals = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "resources.apib")
        for count in RESOURCE_COUNTS:
            with file.open("w", encoding="utf-8") as out:
                out.write("FORMAT: 1A\n\n# Items\n\n")
                out.writelines(RESOURCE.format(number) for number in range(count))
            for command in ("parse", "check"):
                work = f"`{command}`, {count:,} resources ({file.stat().st_size / 1e6:.1f} MB)"
                peaks = [peak_megabytes(binary, job((command,), [file])) for binary in binaries]
                goals.append(Goal(work, "peak RSS, MB", peaks))
    return goals


def peak_megabytes(binary: Apib, arguments: Arguments) -> float | str:
    try:
        # The blueprint is valid, so an error means that a limit stopped the run.
        peak = binary.peak_bytes_of(arguments, statuses=(0,))
    except ApibError:
        return "refused"
    return peak / 1e6 if peak else "needs GNU time"
