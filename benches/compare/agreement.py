"""Checks that apib and a peer found the same transactions."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from apib_binary import Apib
from elements import Transaction, transactions
from peers import PeerRun


@dataclass(frozen=True)
class Findings:
    """The transactions that each parser found in one file."""

    apib: Counter[Transaction]
    peer: Counter[Transaction]


def check_agreement(apib: Apib, run: PeerRun) -> dict[Path, Findings]:
    return {
        file: Findings(Counter(transactions(apib.parse(file, run.peer.apib_flags))), Counter(finished.transactions))
        for file, finished in run.finished.items()
    }
