"""The build backend: maturin's, with the native `apib` command added to the wheel.

maturin builds a module or a command, not both. So the command is built in the root crate, where an earlier
`cargo build --release` is reused, and goes into the wheel's `scripts` folder, which installers put on the PATH.
"""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin

PACKAGE = Path(__file__).resolve().parent.parent
ROOT = PACKAGE.parent.parent
SCRIPTS = PACKAGE / "build" / "data" / "scripts"


class UnsupportedOperation(Exception):
    """By this name, a frontend knows that no source distribution can be built."""


def build_command() -> Path:
    if shutil.which("cargo") is None:
        raise SystemExit("Building apib needs Rust, and cargo is not on the PATH. A built wheel needs no Rust.")
    build = ["cargo", "build", "--release", "--locked", "--bin", "apib", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(build, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    for line in messages.splitlines():
        if executable := json.loads(line).get("executable"):
            return Path(executable)
    raise SystemExit("cargo built no executable")


def stage_command() -> None:
    given = os.environ.get("APIB_COMMAND")
    if given and not Path(given).is_file():
        raise SystemExit(f"APIB_COMMAND is {given}, which is not a file. Give an absolute path.")
    command = Path(given) if given else build_command()
    shutil.rmtree(SCRIPTS, ignore_errors=True)
    SCRIPTS.mkdir(parents=True)
    staged = SCRIPTS / ("apib.exe" if command.suffix == ".exe" else "apib")
    shutil.copyfile(command, staged)
    staged.chmod(0o755)


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    stage_command()
    return maturin.build_wheel(wheel_directory, config_settings, metadata_directory)


def build_editable(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    stage_command()
    return maturin.build_editable(wheel_directory, config_settings, metadata_directory)


def build_sdist(sdist_directory: str, config_settings: Mapping[str, Any] | None = None) -> str:
    raise UnsupportedOperation("apib is built from a clone of its repository. Ask for a wheel, as with --wheel.")
