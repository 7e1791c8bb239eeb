import pickle
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import apib
import pytest

NOTES = "# Notes API\n## GET /notes\n+ Response 204\n"
IMPORTING = "# Notes API\n# Import part.apib\n"
PART = "## GET /part\n+ Response 204\n"


def rules(diagnostics):
    return [diagnostic["rule"] for diagnostic in diagnostics]


@pytest.mark.parametrize(
    "given", [NOTES, NOTES.encode(), NOTES.encode("utf-16"), bytearray(NOTES.encode()), memoryview(NOTES.encode())]
)
def test_text_and_bytes(given):
    assert apib.check(given) == []
    assert apib.parse(given)["content"][0]["meta"]["title"]["content"] == "Notes API"
    assert list(apib.to_openapi(given)["paths"]) == ["/notes"]


def test_a_diagnostic_has_the_fields_of_its_type():
    [found] = apib.check("# Shop\n# Data Structures\n## Customer\n## Order\n+ buyer (Custmer)\n")
    assert set(found) == apib.Diagnostic.__required_keys__
    assert set(found["start"]) == set(apib.Position.__annotations__)
    assert (found["file"], found["start"]["line"], found["severity"]) == ("<input>", 5, "error")
    assert (found["rule"], found["suggestion"]) == ("undefined-type", "Customer")


def test_a_conversion_warns_at_the_caller():
    with pytest.warns(apib.ConversionWarning, match=r"^<input>:2:\d+: warning: .*\(and 1 more\)$") as caught:
        document = apib.to_openapi("# A\n## LINK /a\n+ Response 204\n\n## LINK /b\n+ Response 204\n")
    assert document["openapi"] == "3.1.0"
    assert caught[0].filename == __file__
    # Process pools pickle a warning that was raised.
    assert rules(pickle.loads(pickle.dumps(caught[0].message)).diagnostics) == ["not-in-openapi"] * 2


def test_text_reads_only_from_folders_that_are_named(tmp_path, monkeypatch):
    (tmp_path / "part.apib").write_text(PART)
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path)
    assert rules(apib.check(IMPORTING)) == ["import-failed"]
    for option in ({"root": tmp_path}, {"include_dirs": ["inner", "."]}):
        assert list(apib.to_openapi(IMPORTING, **option)["paths"]) == ["/part"]
    for option in ({"root": "inner"}, {"include_dirs": ["inner"]}):
        assert rules(apib.check("# A\n# Import ../part.apib\n", **option)) == ["import-failed"]


def test_index_searches_include_dirs(tmp_path):
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared" / "part.apib").write_text(PART)
    (tmp_path / "api.apib").write_text(IMPORTING)
    assert len(apib.index(tmp_path / "api.apib")["errors"]) == 1
    index = apib.index(tmp_path / "api.apib", [tmp_path / "shared"])
    assert index["errors"] == []
    assert [Path(included["file"]) for included in index["includes"]] == [tmp_path / "shared" / "part.apib"]
    assert [symbol["usage"] for symbol in index["symbols"] if symbol["kind"] == "action"] == ["GET /part"]


def test_a_file_is_checked_with_the_nearest_settings(tmp_path):
    (tmp_path / "v1").mkdir()
    path, settings = tmp_path / "v1" / "api.apib", tmp_path / "apib.toml"
    path.write_text("# A\n## GET /a\n")
    settings.write_text("allow = ['missing-response']")
    assert apib.check(path) == []
    assert [found["severity"] for found in apib.check(path, deny=["missing-response"])] == ["error"]
    for content in (b"allow = ['nothing']", b"\xff", b" " * (1 << 20) + b"\n"):
        settings.write_bytes(content)
        with pytest.raises(ValueError, match=r"apib\.toml"):
            apib.check(path)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: apib.parse(None), TypeError, "not NoneType"),
        (lambda: apib.parse("\ud800"), UnicodeEncodeError, "surrogates"),
        (lambda: apib.parse(NOTES, dialect="drafter"), ValueError, "not 'drafter'"),
        (lambda: apib.parse(NOTES, offsets="lines"), ValueError, "not 'lines'"),
        (lambda: apib.parse(NOTES, root="nowhere"), NotADirectoryError, "nowhere"),
        (lambda: apib.to_openapi(NOTES, version="2.0"), ValueError, r"not '2\.0'"),
        (lambda: apib.check(NOTES, allow="missing-name"), TypeError, "allow must be a list"),
        (lambda: apib.check(NOTES, allow=["missing-nam"]), ValueError, "missing-name"),
        (lambda: apib.check(NOTES, allow=["undefined-type"]), ValueError, "undefined-type"),
        (lambda: apib.check(NOTES, allow=["missing-name"], deny=["missing-name"]), ValueError, "both"),
        (lambda: apib.index("nowhere.apib"), FileNotFoundError, "nowhere"),
        (lambda: apib.index("corpus/library.apib", "corpus"), TypeError, "include_dirs must be a list"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_file_over_the_limit_is_not_cut_short_silently(tmp_path):
    path = tmp_path / "huge.apib"
    with path.open("wb") as file:
        file.write(NOTES.encode())
        file.truncate(300 << 20)
    assert rules(apib.check(path)) == ["input-too-large"]


@pytest.mark.filterwarnings("ignore::apib.ConversionWarning")
def test_the_deepest_nesting_becomes_dictionaries():
    members = "".join("    " * depth + "+ a\n" for depth in range(2, 200))
    text = "# A\n## GET /a\n+ Response 200 (application/json)\n    + Attributes\n" + members
    assert "limit-exceeded" in rules(apib.check(text))
    assert apib.parse(text, sourcemap=True)["element"] == "parseResult"
    assert "/a" in apib.to_openapi(text)["paths"]


def test_a_number_that_is_too_long_for_python_raises_nothing():
    result = apib.parse(f"# A\n# Data Structures\n## B\n+ long: {'9' * 5000} (number)\n+ big: {'9' * 30} (number)\n")
    members = result["content"][0]["content"][0]["content"][0]["content"]["content"]
    long, big = (member["content"]["value"]["content"] for member in members)
    assert long == 10**5000 - 1
    assert (type(big), big) == (int, 10**30 - 1)


def test_threads_get_their_own_results():
    texts = [NOTES.replace("notes", f"notes{number}") for number in range(200)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(apib.parse_json, texts)) == [apib.parse_json(text) for text in texts]


@pytest.mark.parametrize("function", [apib.parse_json, apib.check_json, apib.to_openapi_json])
def test_the_gil_is_released(function):
    """With no forced switch, this thread can run before the worker ends only if the worker lets go of the GIL."""
    text = "# A\n" + "".join(f"## GET /{number}\n+ Response 204\n\n" for number in range(2000))
    events = []

    def work():
        for _ in range(1000):
            function(text)
            if events:
                break
        events.append("worker")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=work)
        worker.start()
        events.append("main")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert events == ["main", "worker"]


@pytest.mark.parametrize("page", ["docs/python.md", "bindings/python/README.md"])
def test_the_examples_run(page):
    blocks = re.findall(r"```python\n(.*?)```", Path(page).read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    names = {}
    for block in blocks:
        if "pyspark" not in block:
            exec(block, names)
