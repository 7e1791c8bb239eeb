"""Whether each generated body fits the schema beside it, and each inferred schema its examples."""

from collections import Counter
from collections.abc import Iterator

from jsonschema import Draft202012Validator, ValidationError
from referencing import Registry

from cases import Case
from completeness import Index

PLACEHOLDERS = ("", "hello", 0, 1)
CONSTRAINTS = {"pattern", "minLength", "maxLength", "minimum", "maximum"}


def is_authors_fault(error: ValidationError, blueprint: str, has_warnings: bool) -> bool:
    """Whether the value is one that the author wrote, and the rule that it breaks is the author's too."""
    value, schema = error.instance, error.schema
    if isinstance(value, dict | list) or value is None or value in PLACEHOLDERS or not isinstance(schema, dict):
        return False
    if error.validator in CONSTRAINTS:
        return str(value) in blueprint
    is_sample = value in [*schema.get("examples", []), schema.get("x-apib-default")]
    return is_sample and (error.validator == "enum" or (error.validator == "type" and has_warnings))


def misfits(case: Case, counts: Counter[str]) -> Iterator[str]:
    index, blueprint = Index(case.document), case.file.read_text(errors="replace")
    # A Schema that the author wrote need not agree with the Attributes.
    for payload in (own for own in case.payloads if own.is_generated and not own.has_written_schema):
        found = next(index.examples(payload, payload.bodies[0]), None)
        if found is None:
            continue
        media, example = found
        schema = {"allOf": [media["schema"]], "components": case.document["components"]}
        # An empty registry fetches nothing.
        errors = list(Draft202012Validator(schema, registry=Registry()).iter_errors(example["value"]))
        ours = [error for error in errors if not is_authors_fault(error, blueprint, case.has_warnings)]
        counts["generated examples"] += 1
        counts["of them fitted"] += "x-apib-generated" in example
        counts["of them with a wrong sample"] += bool(errors) and not ours
        for error in ours:
            yield f"the example of {payload.method} {payload.uri} fails at {error.json_path}: {error.message}"


def uninferred(case: Case, counts: Counter[str]) -> Iterator[str]:
    index = Index(case.document)
    for payload in case.payloads:
        for media, example in (found for body in payload.bodies for found in index.examples(payload, body)):
            # A body that could not be read is text, and gave nothing to the schema.
            if media.get("schema", {}).get("x-apib-inferred") and not isinstance(example["value"], str):
                counts["examples of inferred schemas"] += 1
                if not Draft202012Validator(media["schema"], registry=Registry()).is_valid(example["value"]):
                    yield f"an example of {payload.method} {payload.uri} does not fit the schema inferred from it"
