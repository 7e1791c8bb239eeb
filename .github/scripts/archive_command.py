"""Packs the command of the one wheel in FOLDER as FOLDER/apib-VERSION-TARGET: archive_command.py FOLDER TARGET

The wheel's command is the one that was tested, and on Linux it is built against an old C library.
"""

import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def main(folder: str, target: str) -> None:
    [wheel] = Path(folder).glob("apib-*.whl")
    version = wheel.name.split("-")[1]
    name = f"apib-{version}-{target}"
    is_windows = "windows" in target
    command = "apib.exe" if is_windows else "apib"
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(wheel) as contents:
        staged = Path(scratch, name)
        staged.mkdir()
        (staged / command).write_bytes(contents.read(f"apib-{version}.data/scripts/{command}"))
        (staged / command).chmod(0o755)
        for file in ("README.md", "LICENSE-APACHE", "LICENSE-MIT"):
            shutil.copy(ROOT / file, staged)
        print(shutil.make_archive(str(Path(folder, name).resolve()), "zip" if is_windows else "gztar", scratch, name))


if __name__ == "__main__":
    main(*sys.argv[1:])
