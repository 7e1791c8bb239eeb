"""The types of arguments and results."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Literal, TypedDict, Union

StrPath = Union[str, os.PathLike[str]]
Paths = Union[StrPath, Iterable[StrPath]]
Blueprint = Union[str, bytes, bytearray, memoryview, os.PathLike[str]]
Dialect = Literal["standard", "crafter"]
Offsets = Literal["bytes", "chars", "utf16"]
OpenApiVersion = Literal["3.1", "3.0", "3.2"]


class Position(TypedDict):
    """`line` and `column` count from 1, columns in code points. `byte` counts from 0 in the text as UTF-8."""

    line: int
    column: int
    byte: int


class Edit(TypedDict):
    """`text` takes the place of what is between `start` and `end`."""

    file: str
    start: Position
    end: Position
    text: str


class _Fixable(TypedDict, total=False):
    fix: list[Edit]


class Diagnostic(_Fixable):
    """An error or a warning. `end` is just after its last character. Only one that has a safe fix has `fix`."""

    file: str
    start: Position
    end: Position
    severity: Literal["error", "warning"]
    rule: str
    code: int
    message: str
    suggestion: str | None
    help: str


class ConversionWarning(UserWarning):
    """An OpenAPI document falls short of its blueprint. `diagnostics` says where and why."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        first, more = self.diagnostics[0], len(self.diagnostics) - 1
        place = f"{first['file']}:{first['start']['line']}:{first['start']['column']}"
        return f"{place}: {first['severity']}: {first['message']}" + (f" (and {more} more)" if more else "")
