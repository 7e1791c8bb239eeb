"""Checks the OpenAPI documents that a binary writes for whole suites: `python3 .ci/openapi BINARY SUITE...`.

A suite is a folder, or the name of one under ../shared/suites. The exit status is 1 if a document fails a check.
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from cases import Case, read_cases
from completeness import losses
from examples import misfits, uninferred
from validity import faults

SUITES = Path(__file__).resolve().parents[3] / "shared" / "suites"


def check(case: Case) -> tuple[list[str], Counter[str]]:
    """The failures of one document, and how much was looked at."""
    counts = Counter({"documents": 1})
    # A validator would fetch what a foreign reference names, so nothing else runs until there is none.
    failures = faults(case.document) or [*losses(case, counts), *misfits(case, counts), *uninferred(case, counts)]
    older = replace(case, document=case.document_3_0)
    failures += [f"in 3.0, {failure}" for failure in faults(older.document) or losses(older, Counter())]
    return [f"{case.file}: {failure[:300]}" for failure in failures], counts


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 .ci/openapi", description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("suites", nargs="+", metavar="suite")
    arguments = parser.parse_args()
    has_failed = False
    for suite in arguments.suites:
        folder = SUITES / suite if (SUITES / suite).is_dir() else Path(suite)
        cases, skipped = read_cases(arguments.binary.resolve(), folder)
        if not cases:
            parser.error(f"{suite} has no blueprint without errors")
        totals = Counter({"blueprints with errors": skipped})
        with ProcessPoolExecutor() as pool:
            for failures, counts in pool.map(check, cases):
                totals += counts + Counter({"FAILED": int(bool(failures))})
                has_failed |= bool(failures)
                for failure in failures:
                    print(failure)
        print(f"{suite}: " + ", ".join(f"{count} {what}" for what, count in totals.items()), flush=True)
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
