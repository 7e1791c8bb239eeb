"""Prints the module's throughput with one thread and with two: python bindings/python/bench.py FOLDER"""

from __future__ import annotations

import statistics
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import apib

ROUNDS = 11
# Each thread reads about this much in a round.
ROUND_BYTES = 16_000_000

Function = Callable[[bytes], object]


def throughput(pool: ThreadPoolExecutor, threads: int, function: Function, texts: list[bytes]) -> float:
    """MB of input a second, when each thread works through all the texts."""

    def work(_: int) -> None:
        for text in texts:
            function(text)

    started = time.perf_counter()
    list(pool.map(work, range(threads)))
    return threads * sum(map(len, texts)) / 1e6 / (time.perf_counter() - started)


def main() -> None:
    texts = [path.read_bytes() for path in sorted(Path(sys.argv[1]).rglob("*.apib"))] if len(sys.argv) == 2 else []
    size = sum(map(len, texts))
    if size == 0:
        raise SystemExit("Name one folder that has *.apib files.")
    print(f"{len(texts)} files, {size / 1e6:.1f} MB, medians of {ROUNDS} rounds\n")
    print("| Function | One thread, MB/s | Two threads, MB/s | Ratio |\n|---|--:|--:|--:|")
    texts *= max(1, ROUND_BYTES // size)
    warnings.simplefilter("ignore", apib.ConversionWarning)
    functions: list[Function] = [apib.parse_json, apib.check_json, apib.to_openapi_json, apib.parse]
    with ThreadPoolExecutor(2) as pool:
        for function in functions:
            ones, twos = [], []
            for _ in range(ROUNDS):
                ones.append(throughput(pool, 1, function, texts))
                twos.append(throughput(pool, 2, function, texts))
            one, two = statistics.median(ones), statistics.median(twos)
            print(f"| `{function.__name__}` | {one:.0f} | {two:.0f} | {two / one:.2f} |")


if __name__ == "__main__":
    main()
