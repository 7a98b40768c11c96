"""A `Page` as the JSON text that the journal keeps."""

import json
from dataclasses import asdict

from ...core.page import Block, Field, Line, Page, Word


def page_to_json(page: Page) -> str:
    return json.dumps(asdict(page))


def page_from_json(text: str, field_lines: bool = True) -> Page:
    """A field that an older release did not store takes its default.

    A form's lines only repeat its fields, and are left out unless `field_lines`.
    """

    def tupled(record: dict) -> dict:
        return {key: tuple(value) if isinstance(value, list) else value for key, value in record.items()}

    def line_from(line: dict) -> Line:
        return Line(**tupled(line | {"words": [Word(**tupled(word)) for word in line["words"]]}))

    page = json.loads(text)
    warnings = page.pop("warnings", [])
    fields = [Field(**tupled(field)) for field in page.get("fields", [])]
    pictures = [Block(**tupled(picture)) for picture in page.get("pictures", [])]
    lines = list(map(line_from, page["lines"])) if field_lines or not fields else []
    return Page(**tupled(page | {"lines": lines, "fields": fields, "pictures": pictures}), warnings=warnings)
