"""Lays the results out as text."""

import math
from collections import Counter
from pathlib import Path

from agreement import Findings
from elements import Transaction
from goals import Goal
from peers import PeerRun
from speed import Row

HEADINGS = ("", "files", "MB", "MB/s", "times Drafter", "apib's speed-up", "peak RSS, MB")
METHOD = """\
apib is timed as a whole process on one thread. Peers and yardsticks are timed in process. All times are medians.
Each ratio covers only the files that both sides finished. A peer's peak memory includes Node's own."""


def agreement(run: PeerRun, findings: dict[Path, Findings], folder: Path) -> str:
    differing = {file: found for file, found in findings.items() if found.apib != found.peer}
    peer_total = sum(found.peer.total() for found in findings.values())
    apib_total = sum(found.apib.total() for found in findings.values())
    summary = (
        f"{run.peer.label} finished {len(findings)} of {len(findings) + len(run.failed)} files, "
        f"and apib agrees on {len(findings) - len(differing)} of them "
        f"(transactions: {peer_total}, apib: {apib_total})."
    )
    lines = [summary]
    for file, found in differing.items():
        only_peer, only_apib = describe(found.peer - found.apib), describe(found.apib - found.peer)
        lines.append(f"  {file.relative_to(folder)}: differs: only the peer {only_peer}, only apib {only_apib}")
    lines += (f"  {file.relative_to(folder)}: {failed.reason}" for file, failed in run.failed.items())
    return "\n".join(lines)


def describe(transactions: Counter[Transaction]) -> str:
    if not transactions:
        return "0"
    return f"{transactions.total()} (first: {' '.join(next(iter(transactions))).strip()})"


def speed(rows: list[Row]) -> str:
    return markdown([HEADINGS, *map(cells, rows)]) + f"\n{METHOD}"


def goals(rows: list[Goal], binaries: list[str]) -> str:
    table = [("", "unit", *binaries)]
    for row in rows:
        table.append((row.work, row.unit, *(own if isinstance(own, str) else figure(own) for own in row.figures)))
    return markdown(table)


def markdown(table: list[tuple[str, ...]]) -> str:
    """A table whose first row has the headings. It can be pasted into the docs."""
    label_width, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    table.insert(1, ("-" * label_width, *(":".rjust(width, "-") for width in widths)))
    lines = (" | ".join((label.ljust(label_width), *map(str.rjust, rest, widths))) for label, *rest in table)
    return "".join(f"| {line} |\n" for line in lines)


def cells(row: Row) -> tuple[str, ...]:
    peak = row.peak_bytes / 1e6 if row.peak_bytes else None
    figures = (row.megabytes, row.throughput, row.times_drafter, row.apib_speedup, peak)
    return (row.label, str(len(row.files)), *map(figure, figures))


def figure(value: float | None) -> str:
    """At least three significant digits, and never an exponent."""
    if not value:
        return "-"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}"
