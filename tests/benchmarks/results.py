"""The measured figures, and the docs' tables and the limits that follow from them."""

import json
import re
from pathlib import Path

from tests import limits
from tests.support import ROOT

FILE = Path(__file__).with_suffix(".json")
PAGES = ROOT / "README.md", ROOT / "docs/accuracy.md"
# A table's row names the figures in its cells of numbers: | Lines | 142 | 6.90 | <!-- group: count cer -->
_ROW = re.compile(r"^(\|[^|]*\|)(.*\|) <!-- ([\w-]+): ([\w ]+) -->$", re.MULTILINE)
_CELL = re.compile(r"(?<= )[\d,]+(?:\.(\d+))?(?=%? \|)")


def recorded():
    return json.loads(FILE.read_text("utf-8"))


def with_figures(page, results):
    """Each cell keeps its number of decimals."""

    def filled(row):
        values = iter([results[row[3]][name] for name in row[4].split()])
        cells = _CELL.sub(lambda cell: f"{next(values):,.{len(cell[1] or '')}f}", row[2])
        return f"{row[1]}{cells} <!-- {row[3]}: {row[4]} -->"

    return _ROW.sub(filled, page)


def record(group, figures):
    results = recorded()
    results[group] = results.get(group, {}) | figures
    rows = ",\n".join(f' "{name}": {json.dumps(each)}' for name, each in results.items())
    FILE.write_text(f"{{\n{rows}\n}}\n", "utf-8")
    for page in PAGES:
        page.write_text(with_figures(page.read_text("utf-8"), results), "utf-8")
    _tighten(group, figures)


def _tighten(group, figures):
    text = limits.FILE.read_text("utf-8")
    for name, limit in limits.LIMITS.get(group, {}).items():
        side, sign, tighter = ("most", 1, min) if "most" in limit else ("least", -1, max)
        if "margin" in limit:
            value = tighter(limit[side], round(figures[name] + sign * limit["margin"], 2))
            text = re.sub(
                rf"(?s)(\[{group}\].*?\n{name} = {{ {side} = )[\d.]+", rf"\g<1>{value:g}", text, count=1
            )
    limits.FILE.write_text(text, "utf-8")
