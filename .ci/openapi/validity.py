"""Whether a document is valid OpenAPI of its version, with every reference leading somewhere inside it."""

from collections.abc import Iterator

from openapi_spec_validator import OpenAPIV30SpecValidator, OpenAPIV31SpecValidator

from cases import Json

DATA_KEYS = {"value", "example", "default", "const", "enum"}
"""Keys that hold the author's data, in which `$ref` is a word like any other."""

MAP_KEYS = {"properties", "patternProperties", "dependentSchemas", "schemas", "headers", "examples"}
"""Keys that hold names which the author chose."""

KEPT_SCHEMAS = {"x-apib-operations", "x-apib-responses", "x-apib-messages", "x-apib-attributes", "x-apib-parameters"}


def references(node: Json) -> Iterator[str]:
    if isinstance(node, list):
        for item in node:
            yield from references(item)
    elif isinstance(node, dict):
        for key, value in node.items():
            if key == "$ref":
                yield str(value)
            elif key in MAP_KEYS:
                yield from references(list(value.values()) if isinstance(value, dict) else [])
            elif key in KEPT_SCHEMAS or not (key in DATA_KEYS or key.startswith("x-")):
                yield from references(value)


class OfflineValidator(OpenAPIV31SpecValidator):
    """Has no way to open a file or a URL."""

    resolver_handlers = {}  # noqa: RUF012


class OfflineValidator30(OpenAPIV30SpecValidator):
    resolver_handlers = {}  # noqa: RUF012


def faults(document: Json) -> list[str]:
    targets = {f"#/components/schemas/{name}" for name in document["components"].get("schemas", {})}
    dangling = [f"dangling reference {pointer}" for pointer in references(document) if pointer not in targets]
    validator = OfflineValidator30 if document["openapi"] == "3.0.3" else OfflineValidator
    return dangling or [f"invalid: {error.message}" for error in validator(document).iter_errors()]
