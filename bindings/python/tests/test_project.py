"""Blueprints of several files, with their settings."""

import errno
import json
import os
import threading
from pathlib import Path

import apib
import pytest

ENTRY = "# Kilns\n\n<!-- include(parts/kilns.apib) -->\n\n# Data Structures\n\n## Kiln\n+ id\n"
PART = "## Kilns [/kilns]\n\n### List [get]\n+ Response 200\n    + Attributes (Kiln)\n\n### Add [POST]\n"
PART_PATH = Path("parts/kilns.apib")
IN_PART = ["irregular-spelling", "missing-response"]


def rules(diagnostics):
    return [diagnostic["rule"] for diagnostic in diagnostics]


def write(name, text):
    Path(name).write_bytes(text.encode())


@pytest.fixture(autouse=True)
def project(in_root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("parts").mkdir()
    write("api.apib", ENTRY)
    write(PART_PATH, PART)


def test_a_part_is_checked_through_a_listed_entry():
    assert "undefined-type" in rules(apib.check(PART_PATH))
    write("apib.toml", "entries = ['api.apib']")
    assert rules(apib.check(PART_PATH)) == IN_PART


def test_overrides_apply_to_their_paths():
    write("apib.toml", "[[overrides]]\npaths = ['parts']\nallow = ['missing-response']")
    write("other.apib", "# Other\n## GET /other\n")
    assert rules(apib.check(Path("api.apib"))) == ["irregular-spelling"]
    assert rules(apib.check(Path("other.apib"))) == ["missing-response"]


def test_a_baseline_leaves_only_what_is_new(command):
    assert command("check", ".", "--write-baseline", "known.json").returncode == 0
    write(PART_PATH, PART + "\n### Empty [DELETE]\n")
    assert len(apib.check_project(".")) == 3
    [new] = apib.check_project("api.apib", baseline=Path("known.json"))
    assert new["start"]["line"] == 9
    write("apib.toml", "baseline = 'known.json'")
    assert apib.check(Path("api.apib")) == [new]


def test_a_diagnostic_carries_its_fix():
    fixable, other = apib.check(Path("api.apib"))
    assert "fix" not in other
    [edit] = fixable["fix"]
    assert set(edit) == set(apib.Edit.__annotations__)
    assert PART[: edit["start"]["byte"]] + edit["text"] + PART[edit["end"]["byte"] :] == PART.replace("[get]", "[GET]")


def test_a_folder_is_checked_as_by_the_command(command):
    rows = [json.loads(line) for line in command("check", ".", "--format=json").stdout.splitlines()]
    found = apib.check_project(".")
    assert rules(found) == IN_PART
    assert found == [one for row in rows for one in row["result"]]


def test_the_options_of_a_project_check():
    found = apib.check_project([PART_PATH, "api.apib"], allow=["irregular-spelling"], deny=["missing-response"])
    assert [(one["rule"], one["severity"]) for one in found] == [("missing-response", "error")]
    write("nameless.apib", "## GET /a\n+ Response 204\n")
    assert [one["severity"] for one in apib.check_project("nameless.apib", require_name=True)] == ["error"]
    write("far.apib", ENTRY.replace("parts/", ""))
    assert rules(apib.check_project("far.apib", include_dirs=["parts"])) == IN_PART


def test_fixes_reach_parts_and_write_nothing():
    assert apib.fix_project("api.apib") == {PART_PATH: PART.replace("[get]", "[GET]").encode()}
    assert PART_PATH.read_bytes() == PART.encode()
    assert apib.fix_project("api.apib", allow=["irregular-spelling"]) == {}


def test_a_bundle_reads_as_its_entry(command):
    text = apib.bundle(".")
    assert text == command("bundle", "api.apib").stdout
    assert apib.parse(text)["content"][0] == apib.parse(Path("api.apib"))["content"][0]


def test_blueprints_that_contradict_each_other_have_no_bundle():
    write("other.apib", "# Other\n\n# Data Structures\n\n## Kiln\n+ name\n")
    with pytest.raises(ValueError, match="Kiln"):
        apib.bundle(["api.apib", "other.apib"])


@pytest.mark.parametrize("function", [apib.check_project, apib.fix_project, apib.bundle])
def test_bad_paths(function):
    with pytest.raises(FileNotFoundError, match=r"nowhere\.apib") as raised:
        function(["api.apib", "nowhere.apib"])
    assert raised.value.errno == errno.ENOENT
    Path("empty").mkdir()
    with pytest.raises(ValueError, match="empty"):
        function("empty")
    with pytest.raises(ValueError, match="paths is empty"):
        function([])
    with pytest.raises(TypeError):
        function([None])


def test_check_raises_for_what_it_cannot_read():
    with pytest.raises(FileNotFoundError) as raised:
        apib.check(Path("nowhere.apib"))
    assert raised.value.filename == "nowhere.apib"
    with pytest.raises((IsADirectoryError, PermissionError)):
        apib.check(Path("parts"))
    write("apib.toml", "baseline = 'known.json'")
    with pytest.raises(FileNotFoundError, match=r"known\.json"):
        apib.check(Path("api.apib"))


def test_a_hyphen_is_a_file():
    write("-", "# A\n## GET /a\n")
    assert rules(apib.check(Path("-"))) == rules(apib.check_project("-")) == ["missing-response"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_once():
    os.mkfifo("pipe")
    threading.Thread(target=write, args=("pipe", ENTRY), daemon=True).start()
    assert rules(apib.check(Path("pipe"))) == IN_PART
