"""Parse, check and convert API Blueprint files.

A blueprint is its text (`str`), the bytes of its file, or a `pathlib.Path`. A file can import and include others.
Text and bytes can do so only from `root` and `include_dirs`.

Each function for one blueprint has a `..._json` variant that gives the same result as JSON in UTF-8. Both release
the GIL while they parse, but only the variant needs no time with it afterwards to build dictionaries.

`check_project`, `fix_project` and `bundle` take the paths of files and folders, and tell entries from their parts.
"""

from __future__ import annotations

import json as _json
import os as _os
import warnings as _warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import _native, _source
from ._types import (
    Blueprint,
    ConversionWarning,
    Diagnostic,
    Dialect,
    Edit,
    Offsets,
    OpenApiVersion,
    Paths,
    Position,
    StrPath,
)

__all__ = [
    "ConversionWarning",
    "Diagnostic",
    "Edit",
    "Position",
    "bundle",
    "check",
    "check_json",
    "check_project",
    "fix_project",
    "index",
    "index_json",
    "parse",
    "parse_json",
    "to_openapi",
    "to_openapi_json",
]
__version__: str = _native.VERSION


def parse(
    blueprint: Blueprint,
    *,
    sourcemap: bool = False,
    offsets: Offsets | None = None,
    bodies: bool = True,
    schemas: bool = True,
    require_name: bool = False,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> dict[str, Any]:
    """The API Elements of a blueprint. Its errors and warnings are annotations in the result."""
    source = _source.open_source(blueprint, dialect, root, include_dirs)
    return _object(_native.parse(source, sourcemap, offsets, bodies, schemas, require_name))


def parse_json(
    blueprint: Blueprint,
    *,
    sourcemap: bool = False,
    offsets: Offsets | None = None,
    bodies: bool = True,
    schemas: bool = True,
    require_name: bool = False,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> bytes:
    """The result of `parse` as JSON."""
    source = _source.open_source(blueprint, dialect, root, include_dirs)
    return _native.parse(source, sourcemap, offsets, bodies, schemas, require_name)


def check(
    blueprint: Blueprint,
    *,
    allow: Iterable[str] = (),
    deny: Iterable[str] = (),
    require_name: bool = False,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> list[Diagnostic]:
    """The errors and warnings of a blueprint. `allow` and `deny` name rules, and win over a file's `apib.toml`."""
    found = check_json(
        blueprint,
        allow=allow,
        deny=deny,
        require_name=require_name,
        dialect=dialect,
        root=root,
        include_dirs=include_dirs,
    )
    diagnostics: list[Diagnostic] = _json.loads(found)
    return diagnostics


def check_json(
    blueprint: Blueprint,
    *,
    allow: Iterable[str] = (),
    deny: Iterable[str] = (),
    require_name: bool = False,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> bytes:
    """The result of `check` as JSON."""
    source = _source.open_source(blueprint, dialect, root, include_dirs)
    return _native.check(source, _source.listed(allow, "allow"), _source.listed(deny, "deny"), require_name)


def to_openapi(
    blueprint: Blueprint,
    *,
    version: OpenApiVersion = "3.1",
    inferred_schemas: bool = True,
    editable: bool = False,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> dict[str, Any]:
    """A blueprint as an OpenAPI document. Issues a `ConversionWarning` if the document falls short of it."""
    source = _source.open_source(blueprint, dialect, root, include_dirs)
    return _object(_convert(source, version, inferred_schemas, editable))


def to_openapi_json(
    blueprint: Blueprint,
    *,
    version: OpenApiVersion = "3.1",
    inferred_schemas: bool = True,
    editable: bool = False,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> bytes:
    """The result of `to_openapi` as JSON."""
    return _convert(_source.open_source(blueprint, dialect, root, include_dirs), version, inferred_schemas, editable)


def index(
    path: StrPath,
    include_dirs: Iterable[StrPath] = (),
    *,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
) -> dict[str, Any]:
    """What the blueprint at `path` defines, where, and where it is used, over all its files."""
    return _object(index_json(path, include_dirs, dialect=dialect, root=root))


def index_json(
    path: StrPath,
    include_dirs: Iterable[StrPath] = (),
    *,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
) -> bytes:
    """The result of `index` as JSON."""
    return _native.index(_source.open_source(Path(path), dialect, root, include_dirs))


def check_project(
    paths: Paths,
    *,
    allow: Iterable[str] = (),
    deny: Iterable[str] = (),
    baseline: StrPath | None = None,
    require_name: bool = False,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> list[Diagnostic]:
    """The errors and warnings of files and folders, each once. A part is checked through its entries."""
    lines = _native.check_project(
        _source.path_names(paths),
        _source.reading(dialect, root, include_dirs),
        _source.listed(allow, "allow"),
        _source.listed(deny, "deny"),
        require_name,
        None if baseline is None else _os.fsdecode(baseline),
    )
    return [found for line in lines.splitlines() for found in _json.loads(line)]


def fix_project(
    paths: Paths,
    *,
    allow: Iterable[str] = (),
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> dict[Path, bytes]:
    """The new content of each file that the safe fixes change, parts included. No file is written."""
    reading = _source.reading(dialect, root, include_dirs)
    return dict(_native.fix_project(_source.path_names(paths), reading, _source.listed(allow, "allow")))


def bundle(
    paths: Paths,
    *,
    dialect: Dialect = "standard",
    root: StrPath | None = None,
    include_dirs: Iterable[StrPath] = (),
) -> str:
    """The entries among `paths` as one blueprint, with every import and include in place."""
    return _native.bundle(_source.path_names(paths), _source.reading(dialect, root, include_dirs))


def _convert(source: _source.Source, version: OpenApiVersion, inferred_schemas: bool, editable: bool) -> bytes:
    document, report = _native.to_openapi(source, version, inferred_schemas, editable)
    if diagnostics := _json.loads(report):
        _warnings.warn(ConversionWarning(diagnostics), stacklevel=3)
    return document


def _object(json: bytes) -> dict[str, Any]:
    result: dict[str, Any]
    try:
        result = _json.loads(json)
    except ValueError:
        result = _json.loads(json, parse_int=_integer)
    return result


def _integer(digits: str) -> object:
    """Python refuses to read an `int` of thousands of digits, which would take quadratic time."""
    try:
        return int(digits)
    except ValueError:
        from decimal import Decimal

        return Decimal(digits)
