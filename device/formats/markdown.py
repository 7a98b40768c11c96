"""CommonMark, with GitHub's tables. Whatever in the text could pass for markup is escaped."""

import re

from ...core.page import Block
from ...core.text.list_markers import marker_of
from ..runtime.console import as_text
from .typesetting import heading_level
from .writer import Scan, Writer

_ANYWHERE = re.compile(r"[\\`*_\[\]<>|~&#$]")
_AT_THE_START = re.compile(r"^([0-9]*)([-+=.)])")
_LINE_BREAK = "\\\n"


class MarkdownWriter(Writer):
    """A rule stands between pages. Pictures are left out."""

    has_headings = True

    def write_page(self, scan: Scan) -> None:
        texts = [self._block(block) for block in scan.page.blocks if block.kind != "picture"]
        self.write("\n".join(f"{text}\n" for text in ["\n---"] * (self.pages > 1) + texts))

    def _block(self, block: Block) -> str:
        if block.kind == "table":
            head, *rows = (f"| {' | '.join(map(_escaped, row))} |" for row in block.rows)
            return "\n".join([head, "|" + " --- |" * len(block.rows[0]), *rows])
        if block.kind == "heading":
            return f"{'#' * heading_level(block)} {_escaped(block.text)}"
        reflows = self.style.join_lines and block.kind != "verse"
        lines, opening = [block.text] if reflows else [line.text for line in block.lines], ""
        marker = marker_of(lines[0]) if block.kind == "list_item" else None
        if marker and marker.counting in ("bullet", "decimal"):
            lines[0], opening = (
                lines[0][marker.length :],
                "- " if marker.counting == "bullet" else f"{marker.number}. ",
            )
        elif block.kind in (
            "list_item",
            "note",
        ):  # Markdown cannot count in letters, so those stay in the text
            opening = "- " if block.kind == "list_item" else "> "
        return opening + _LINE_BREAK.join(map(_escaped, lines))


def _escaped(text: str) -> str:
    return _AT_THE_START.sub(r"\1\\\2", _ANYWHERE.sub(r"\\\g<0>", as_text(text).strip()))
