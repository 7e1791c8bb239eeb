"""Runs the binary over a suite, and reads what each blueprint describes from its parse result."""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = Any


@dataclass(frozen=True)
class Payload:
    """A request or a response."""

    uri: str
    method: str
    status: str | None
    """None for a request."""
    bodies: list[str]
    is_generated: bool
    has_written_schema: bool


@dataclass(frozen=True)
class Case:
    file: Path
    document: Json
    document_3_0: Json
    has_warnings: bool
    uris: list[str]
    actions: list[tuple[str, str]]
    payloads: list[Payload]


def read_cases(binary: Path, folder: Path) -> tuple[list[Case], int]:
    """The blueprints that have no errors, and the number of those that do."""
    cases, skipped = [], 0
    for dialect, files in entry_files(folder).items():
        options = ["--dialect", dialect, "--root", str(folder)]
        full = run(binary, ["parse", "--no-schemas", *options], files)
        written = run(binary, ["parse", "--no-schemas", "--no-bodies", *options], files)
        documents = run(binary, ["openapi", *options], files)
        older = run(binary, ["openapi", "--openapi-version", "3.0", *options], files)
        for file, result, bare, document, document_3_0 in zip(files, full, written, documents, older, strict=True):
            if any("error" in classes(annotation) for annotation in find(result, "annotation")):
                skipped += 1
            else:
                cases.append(read_case(file, result, bare, document, document_3_0))
    return cases, skipped


def entry_files(folder: Path) -> dict[str, list[Path]]:
    """The blueprints by dialect, as the peer's result beside each shows. Without any such result, all are standard."""
    files = sorted(file for file in folder.rglob("*.apib") if file.is_file())
    by_dialect = {
        dialect: [file for file in files if file.with_suffix(f".{peer}.json.gz").exists()]
        for dialect, peer in [("standard", "drafter"), ("crafter", "crafter")]
    }
    return {dialect: found for dialect, found in by_dialect.items() if found} or ({"standard": files} if files else {})


def run(binary: Path, arguments: list[str], files: list[Path]) -> list[Json]:
    listing = "".join(f"{file}\n" for file in files).encode()
    done = subprocess.run([binary, *arguments, "--files-from", "-"], input=listing, capture_output=True, check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(f"apib {arguments[0]} ended with status {done.returncode}:\n{done.stderr.decode()[-2000:]}")
    return [json.loads(line, object_pairs_hook=without_repeats)["result"] for line in done.stdout.splitlines()]


def without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise SystemExit(f"an object has a key twice among {[key for key, _ in pairs]}")
    return fields


def find(element: Json, name: str) -> Iterator[Json]:
    """The nearest descendants that have this element name."""
    content = element.get("content")
    for child in content if isinstance(content, list) else []:
        yield from [child] if child["element"] == name else find(child, name)


def classes(element: Json) -> list[str]:
    return [item["content"] for item in element.get("meta", {}).get("classes", {}).get("content", [])]


def attribute(element: Json, name: str) -> str:
    return str(element.get("attributes", {}).get(name, {}).get("content", ""))


def assets(element: Json, kind: str) -> list[str]:
    contents = [asset["content"] for asset in find(element, "asset") if kind in classes(asset)]
    return [content if isinstance(content, str) else json.dumps(content) for content in contents]


def read_case(file: Path, result: Json, without_generated: Json, document: Json, document_3_0: Json) -> Case:
    case = Case(file, document, document_3_0, any(find(result, "annotation")), [], [], [])
    for resource, bare_resource in zip(find(result, "resource"), find(without_generated, "resource"), strict=True):
        case.uris.append(attribute(resource, "href"))
        for action, bare_action in zip(find(resource, "transition"), find(bare_resource, "transition"), strict=True):
            uri = attribute(action, "href") or attribute(resource, "href")
            case.uris.append(uri)
            pairs = zip(find(action, "httpTransaction"), find(bare_action, "httpTransaction"), strict=True)
            for transaction, bare_transaction in pairs:
                method = attribute(transaction["content"][0], "method")
                case.actions.append((uri, method))
                for side, bare in zip(transaction["content"], bare_transaction["content"], strict=True):
                    status = None if side["element"] == "httpRequest" else attribute(side, "statusCode")
                    bodies = assets(side, "messageBody")
                    is_generated = bodies != assets(bare, "messageBody")
                    has_schema = bool(assets(bare, "messageBodySchema"))
                    if status != "":
                        case.payloads.append(Payload(uri, method, status, bodies, is_generated, has_schema))
    return case
