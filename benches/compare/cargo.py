"""Builds the binary and runs the yardsticks."""

import json
import subprocess
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]


def build_apib() -> Path:
    """Asks Cargo for the binary's path, because the target folder can be configured."""
    messages = run_cargo("build", "--release", "--bin", "apib", "--message-format", "json-render-diagnostics")
    executables = (json.loads(message).get("executable") for message in messages)
    return Path(next(filter(None, executables)))


def run_yardsticks(folder: Path) -> dict[str, float]:
    """The seconds that each yardstick needs for the blueprints under `folder`."""
    lines = (line.split("\t") for line in run_cargo("bench", "--bench", "yardsticks", "--", str(folder)))
    return {name: float(seconds) for name, seconds, _ in lines}


def run_cargo(*arguments: str) -> list[str]:
    command = ["cargo", *arguments]
    return subprocess.run(command, cwd=PROJECT, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
