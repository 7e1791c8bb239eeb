"""Reads transactions and errors from an API Elements parse result."""

from collections.abc import Iterator
from typing import Any, NamedTuple

Element = dict[str, Any]


class Transaction(NamedTuple):
    method: str
    uri: str
    status: str


def transactions(element: Element, uri: str = "") -> Iterator[Transaction]:
    uri = attribute(element, "href") or uri
    if element["element"] == "httpTransaction":
        messages = {child["element"]: child for child in children(element)}
        request, response = messages.get("httpRequest", {}), messages.get("httpResponse", {})
        yield Transaction(attribute(request, "method"), uri, attribute(response, "statusCode"))
    elif element["element"] in ("parseResult", "category", "resource", "transition"):
        for child in children(element):
            yield from transactions(child, uri)


def first_error(result: Element) -> str | None:
    for child in children(result):
        classes = children(child.get("meta", {}).get("classes", {}))
        if child["element"] == "annotation" and any(name["content"] == "error" for name in classes):
            return str(child["content"])
    return None


def children(element: Element) -> list[Element]:
    return element.get("content") or []


def attribute(element: Element, name: str) -> str:
    """As text, because a status code is a string to one parser and a number to another."""
    return str(element.get("attributes", {}).get(name, {}).get("content", ""))
