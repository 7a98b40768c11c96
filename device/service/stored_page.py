"""A `Page` as the JSON text that the journal keeps."""

import json
from dataclasses import asdict

from ...core.page import Line, Page, Word


def page_to_json(page: Page) -> str:
    return json.dumps(asdict(page))


def page_from_json(text: str) -> Page:
    def tupled(record: dict) -> dict:
        return {key: tuple(value) if isinstance(value, list) else value for key, value in record.items()}

    page = json.loads(text)
    lines = [Line(tuple(Word(**tupled(word)) for word in line["words"])) for line in page["lines"]]
    return Page(**tupled(page | {"lines": lines}))
