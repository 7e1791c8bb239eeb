"""These tests use the `apib` and the `nvim` on the PATH."""

import pytest

FILES = {
    "api.apib": """\
# Notes API
# Import types.apib

## Note [/notes/{id}{?page}]
+ Parameters
    + id: 7 (number)

### Read 🔥 [GET]
A Note is prose here.

+ Response 200 (application/json)
    + Attributes (array[Entry])
""",
    "types.apib": """\
# Data Structures

## Record
+ id: 7 (number, required)

## Entry (Record)
One line of a diary.

### Properties
+ 🔥 (Record) - An Entry that is hot.
+ kind: Record (string)
""",
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / ".git").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path
