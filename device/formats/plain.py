"""Plain text, and JSON with one object a line."""

import json
import re
from typing import Any

from ...core.forms.marking import tally
from ...core.page import Block, Line, Page, Word
from ..runtime.console import as_text
from .writer import Scan, Writer

# JSON allows these as they are, but UTF-8 cannot hold some, and others end a line for some readers.
_BETTER_ESCAPED = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")


class TextWriter(Writer):
    """UTF-8 lines, with a form feed between pages."""

    has_headings = True

    def write_page(self, scan: Scan) -> None:
        lines = "".join(f"{as_text(line.text)}\n" for line in scan.page.lines)
        self.write(lines if self.pages == 1 else f"\f\n{lines}")


class JsonWriter(Writer):
    def write_page(self, scan: Scan) -> None:
        text = json.dumps(as_json(scan), ensure_ascii=False)
        self.write(_BETTER_ESCAPED.sub(lambda found: f"\\u{ord(found[0]):04x}", text) + "\n")


def as_json(scan: Scan) -> dict[str, Any]:
    """The object that docs/formats.md describes."""
    page = scan.page
    return (
        {
            "source": scan.source,
            "page": scan.number,
            "text": page.text,
            "confidence": round(float(page.confidence), 4),
            "rotation": round(float(page.rotation), 2) % 360,
            "warnings": list(page.warnings),
            "lines": list(map(_line, page.lines)),
            "blocks": list(map(_block, page.blocks)),
        }
        | ({"cut_off": list(page.cut_off)} if page.cut_off else {})
        | _form(page)
    )


def _form(page: Page) -> dict[str, Any]:
    if not (page.fields or "wrong_form" in page.warnings):
        return {}
    fields = [
        {
            "name": each.name,
            "value": each.value,
            "confidence": each.confidence,
            "box": list(map(int, each.box)),
        }
        | ({"right": each.right, "mark": each.mark} if each.mark else {})
        for each in page.fields
    ]
    return {"fields": fields} | ({"marks": marks} if (marks := tally(page.fields)) else {})


def _block(block: Block) -> dict[str, Any]:
    described = {
        "kind": block.kind,
        "text": block.text,
        "box": list(map(int, block.box)),
        "align": block.align,
    }
    return described | ({"rows": block.rows} if block.kind == "table" else {})


def _line(line: Line) -> dict[str, Any]:
    cells = [Line(cell).text for cell in line.cells]
    return _placed(line) | {"words": list(map(_placed, line.words))} | ({"cells": cells} if cells else {})


def _placed(part: Line | Word) -> dict[str, Any]:
    return {
        "text": part.text,
        "confidence": round(float(part.confidence), 4),
        "box": list(map(int, part.box)),
    }
