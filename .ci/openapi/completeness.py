"""Whether every path, method, status code and body of the parse result is in the document."""

import json
import re
from collections import Counter
from collections.abc import Iterator

from cases import Case, Json, Payload


def shape(uri: str) -> str:
    """The path of a URI template, with `{}` for each variable."""

    def expand(match: re.Match[str]) -> str:
        operator, names = match[1], [name.strip(" *") for name in match[2].split(",") if name.strip()]
        if operator in ("/", "."):
            return (operator + "{}") * len(names)
        return "".join(f";{name}={{}}" for name in names) if operator == ";" else ",".join(["{}"] * len(names))

    path = re.split(r"\{?[?#]|(?<=\})&|\{&", re.sub(r"\{[?&][^}]*\}(?=/)", "", uri))[0]
    path = re.sub(r"\{([+/.;=!@|,]?)([^}]*)\}?|(\})", lambda match: "%7D" if match[3] else expand(match), path)
    return path if path.startswith("/") else f"/{path}"


class Index:
    """Finds the places that a document has for the parts of a blueprint."""

    def __init__(self, document: Json) -> None:
        self.items = {re.sub(r"\{[^}]*\}", "{}", path): item for path, item in document["paths"].items()}

    def operation(self, uri: str, method: str) -> Json:
        item = self.items.get(shape(uri), {})
        return item.get(method.lower()) or item.get("x-apib-operations", {}).get(method)

    def holder(self, payload: Payload) -> Json:
        """The request body or the response. None if a response is missing."""
        operation = self.operation(payload.uri, payload.method) or {}
        if payload.status is None:
            return operation.get("requestBody", {})
        others = {status.lstrip("0") or "0": own for status, own in operation.get("x-apib-responses", {}).items()}
        return operation.get("responses", {}).get(payload.status) or others.get(payload.status.lstrip("0") or "0")

    def examples(self, payload: Payload, body: str) -> Iterator[tuple[Json, Json]]:
        """Each example that shows the body, after its media type object."""
        try:
            values = [json.loads(body), body]
        except ValueError:
            values = [body]
        for media in (self.holder(payload) or {}).get("content", {}).values():
            for example in media.get("examples", {}).values():
                # An example whose placeholders were changed to fit its schema has the generated body beside it.
                if example.get("x-apib-generated", example["value"]) in values or example.get("x-apib-text") == body:
                    yield media, example


def losses(case: Case, counts: Counter[str]) -> Iterator[str]:
    index = Index(case.document)
    if len(index.items) < len(case.document["paths"]):
        yield "two paths differ only in the names of their variables"
    yield from (f"no path for {uri}" for uri in case.uris if shape(uri) not in index.items)
    yield from (f"no {method} {uri}" for uri, method in case.actions if not index.operation(uri, method))
    for payload in case.payloads:
        place = f"{payload.method} {payload.uri} {payload.status or 'request'}"
        if index.holder(payload) is None:
            yield f"no response for {place}"
        counts["bodies"] += len(payload.bodies)
        if not all(any(index.examples(payload, body)) for body in payload.bodies):
            yield f"no example of a body of {place}"
