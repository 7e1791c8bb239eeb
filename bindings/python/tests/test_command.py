"""The wheel has the native command, and the module gives its results."""

import json
import warnings
from pathlib import Path

import apib
import pytest

ROOT = Path(__file__).resolve().parents[3]
CORPUS = sorted(path.relative_to(ROOT) for path in (ROOT / "corpus").rglob("*.apib"))
assert CORPUS
every_blueprint = pytest.mark.parametrize("path", CORPUS, ids=str)
every_dialect = pytest.mark.parametrize("dialect", ["standard", "crafter"])


def test_the_command_is_native(executable):
    assert executable.read_bytes().startswith((b"\x7fELF", b"\xcf\xfa\xed\xfe", b"MZ"))


def test_the_command_and_the_module_have_one_version(command):
    assert command("--version").stdout == f"apib {apib.__version__}\n"


@every_blueprint
@every_dialect
def test_parse(command, path, dialect):
    expected = command("parse", "--dialect", dialect, path).stdout
    assert apib.parse(path, dialect=dialect) == json.loads(expected)
    assert apib.parse_json(path, dialect=dialect) == expected.rstrip("\n").encode()


@every_blueprint
@every_dialect
def test_check(command, path, dialect):
    expected = command("check", "--format=json", "--dialect", dialect, path).stdout
    assert apib.check(path, dialect=dialect) == json.loads(expected)


@every_blueprint
def test_to_openapi(command, path):
    expected = command("openapi", path)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert apib.to_openapi(path) == json.loads(expected.stdout)
    found = [diagnostic for warning in caught for diagnostic in warning.message.diagnostics]
    assert len(found) == len(expected.stderr.splitlines())


@every_blueprint
def test_index(command, path):
    expected, found = json.loads(command("index", path).stdout), apib.index(str(path))
    for index in (expected, found):
        assert index.pop("time_parsing") >= 0
        assert index.pop("time_traversing") >= 0
    assert found == expected


@pytest.mark.filterwarnings("ignore::apib.ConversionWarning")
@pytest.mark.parametrize(
    ("name", "options", "arguments"),
    [
        ("parse", {"sourcemap": True}, "parse --sourcemap"),
        ("parse", {"offsets": "bytes"}, "parse --offsets=bytes"),
        ("parse", {"sourcemap": True, "offsets": "chars"}, "parse --sourcemap --offsets=chars"),
        ("parse", {"sourcemap": True, "offsets": "utf16"}, "parse --sourcemap --offsets=utf16"),
        ("parse", {"bodies": False}, "parse --no-bodies"),
        ("parse", {"schemas": False}, "parse --no-schemas"),
        ("parse", {"require_name": True}, "parse --require-name"),
        ("check", {"require_name": True}, "check -f json --require-name"),
        ("check", {"allow": ["missing-response"]}, "check -f json --allow=missing-response"),
        ("check", {"deny": ("missing-response",)}, "check -f json --deny=missing-response"),
        ("to_openapi", {"version": "3.0"}, "openapi --openapi-version=3.0"),
        ("to_openapi", {"version": "3.2"}, "openapi --openapi-version=3.2"),
        ("to_openapi", {"inferred_schemas": False}, "openapi --no-inferred-schemas"),
        ("to_openapi", {"editable": True}, "openapi --editable"),
    ],
)
def test_options(command, tmp_path, name, options, arguments):
    path = tmp_path / "api.apib"
    path.write_bytes(
        (
            "# GET /a\nCafé 🚲\n\n+ Response 200 (application/json)\n    + Attributes\n        + id: 1 (number)\n\n"
            '# GET /b\n+ Response 200 (application/json)\n\n        {"id": 1}\n\n# GET /c\n'
        ).encode()
    )
    expected = json.loads(command(*arguments.split(), path).stdout)
    assert getattr(apib, name)(path, **options) == expected
    assert json.loads(getattr(apib, name + "_json")(path, **options)) == expected
    assert getattr(apib, name)(path) != expected
