"""Checks what a caller gives as a blueprint, and reads it if it is a file."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, TypeVar

from ._types import Blueprint, Paths, StrPath

T = TypeVar("T")

# The library's limit. It reports a longer blueprint, so reading can stop just past this.
MAX_BLUEPRINT_BYTES = 256 << 20
CHUNK_BYTES = 1 << 20


class Reading(NamedTuple):
    dialect: str
    root: str | None
    include_dirs: list[str]


class Source(NamedTuple):
    content: bytes
    path: str | None
    reading: Reading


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
    return Source(content, path, reading(dialect, root, include_dirs))


def reading(dialect: str, root: StrPath | None, include_dirs: Iterable[StrPath]) -> Reading:
    folders = [folder_name(folder) for folder in listed(include_dirs, "include_dirs")]
    return Reading(dialect, None if root is None else folder_name(root), folders)


def path_names(paths: Paths) -> list[str]:
    """No path at all is refused, as a pattern that matched nothing would pass every check."""
    given = [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)
    if not given:
        raise ValueError("paths is empty")
    return [os.fsdecode(path) for path in given]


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
