"""Checks what a caller gives as a blueprint, and reads it if it is a file."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, TypeVar

from ._types import Blueprint, StrPath

T = TypeVar("T")

# The library's limit. It reports a longer blueprint, so reading can stop just past this.
MAX_BLUEPRINT_BYTES = 256 << 20
MAX_SETTINGS_BYTES = 1 << 20
CHUNK_BYTES = 1 << 20


class Source(NamedTuple):
    content: bytes
    path: str | None
    dialect: str
    root: str | None
    include_dirs: list[str]
    settings: tuple[str, str] | None = None


def open_source(blueprint: Blueprint, dialect: str, root: StrPath | None, include_dirs: Iterable[StrPath]) -> Source:
    path = None
    if isinstance(blueprint, str):
        content = blueprint.encode()
    elif isinstance(blueprint, (bytes, bytearray, memoryview)):
        content = bytes(blueprint)
    elif isinstance(blueprint, os.PathLike):
        path = os.fsdecode(blueprint)
        content = read_up_to(Path(path), MAX_BLUEPRINT_BYTES)
    else:
        raise TypeError(f"a blueprint must be str, bytes or a path, not {type(blueprint).__name__}")
    folders = [folder_name(folder) for folder in listed(include_dirs, "include_dirs")]
    return Source(content, path, dialect, None if root is None else folder_name(root), folders)


def with_settings(source: Source) -> Source:
    """Adds the nearest `apib.toml` to a blueprint that is a file."""
    if source.path is None:
        return source
    start = Path(source.path).parent.resolve()
    for folder in [start, *start.parents]:
        file = folder / "apib.toml"
        if file.is_file():
            return source._replace(settings=(str(file), settings_text(file)))
    return source


def settings_text(file: Path) -> str:
    content = read_up_to(file, MAX_SETTINGS_BYTES)
    if len(content) > MAX_SETTINGS_BYTES:
        raise ValueError(f"{file} is larger than 1 MiB")
    try:
        return content.decode()
    except UnicodeDecodeError:
        raise ValueError(f"{file} is not UTF-8, as TOML must be") from None


def read_up_to(path: Path, limit: int) -> bytes:
    """The whole file, or else a little more than `limit` bytes. One `read(limit)` would reserve them all."""
    chunks = []
    size = 0
    with path.open("rb") as file:
        while size <= limit and (chunk := file.read(CHUNK_BYTES)):
            chunks.append(chunk)
            size += len(chunk)
    return b"".join(chunks)


def folder_name(folder: StrPath) -> str:
    name = os.fsdecode(folder)
    if not Path(name).is_dir():
        raise NotADirectoryError(errno.ENOTDIR, "Not a folder", name)
    return name


def listed(items: Iterable[T], argument: str) -> list[T]:
    """A lone string is refused, as it would be taken letter by letter."""
    if isinstance(items, (str, bytes, os.PathLike)):
        raise TypeError(f"{argument} must be a list, not {type(items).__name__}")
    return list(items)
