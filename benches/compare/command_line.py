"""Compares apib with the other API Blueprint parsers: first what they find, then speed and memory."""

import argparse
import subprocess
import sys
from pathlib import Path

import cargo
import chart
import report
from agreement import check_agreement
from apib_binary import Apib, ApibError
from goals import measure_memory, measure_times
from peer_install import install
from peers import DRAFTER, PEERS, run_peer
from speed import measure_speed


def main() -> int:
    arguments = parse_arguments()
    try:
        run(arguments)
    except (ApibError, OSError, subprocess.CalledProcessError) as error:
        print(f"compare: {error}", file=sys.stderr)
        return 1
    return 0


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 benches/compare", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, default=cargo.PROJECT / "corpus", help="its *.apib files (default: corpus/)")
    add(
        "--svg",
        type=Path,
        metavar="FILE",
        default=cargo.PROJECT / "target/compare.svg",
        help="where to draw the chart (default: target/compare.svg)",
    )
    add("--timeout", type=float, metavar="S", default=60, help="seconds a peer may spend on one file (default: 60)")
    add("--peers", nargs="*", choices=PEERS, default=list(PEERS), help="the peers to run (default: all)")
    add("--runs", type=int, metavar="N", default=31, help="runs of apib to take the median of (default: 31)")
    add("--apib", type=Path, metavar="PATH", help="measure this binary instead of building one")
    add("--no-yardsticks", action="store_true", help="leave out the in-process yardsticks")
    add("--baseline", type=Path, metavar="PATH", help="a second apib binary, to time in turn with the first")
    add("--no-memory", action="store_true", help="leave out peak memory on large generated blueprints")
    add("--quick", action="store_true", help="the same as --peers drafter --no-yardsticks")
    arguments = parser.parse_args()
    if arguments.quick:
        arguments.peers = ["drafter"]
        arguments.no_yardsticks = True
    if arguments.runs < 1 or not arguments.timeout > 0:
        parser.error("--runs and --timeout must be above zero")
    if not find_blueprints(arguments.folder):
        parser.error(f"no .apib file under {arguments.folder}")
    return arguments


def find_blueprints(folder: Path) -> list[Path]:
    return sorted(path for path in folder.resolve().rglob("*.apib") if path.is_file())


def run(arguments: argparse.Namespace) -> None:
    folder = arguments.folder.resolve()
    files = find_blueprints(folder)
    apib = Apib((arguments.apib or cargo.build_apib()).resolve(), folder, arguments.runs)
    peers = [peer for name, peer in PEERS.items() if name in arguments.peers]
    cache = install(peers)

    peer_runs = [run_peer(peer, cache, files, arguments.timeout) for peer in peers]
    for peer_run in peer_runs:
        print(report.agreement(peer_run, check_agreement(apib, peer_run), folder), end="\n\n", flush=True)

    rows = measure_speed(apib, files, peer_runs, yardsticks=not arguments.no_yardsticks)
    print(report.speed(rows), end="\n\n", flush=True)

    binaries = {"apib": apib}
    if arguments.baseline:
        binaries["baseline"] = Apib(arguments.baseline.resolve(), folder, arguments.runs)
    drafter = next((run for run in peer_runs if run.peer == DRAFTER and run.finished), None)
    goals = measure_times(list(binaries.values()), files, drafter)
    if not arguments.no_memory:
        goals += measure_memory(list(binaries.values()))
    print(report.goals(goals, list(binaries)))

    arguments.svg.parent.mkdir(parents=True, exist_ok=True)
    arguments.svg.write_text(chart.draw(rows), encoding="utf-8")
    print(f"Chart: {arguments.svg}", file=sys.stderr)
