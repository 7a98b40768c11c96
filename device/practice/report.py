"""A marked practice sheet as JSON, and as text for a terminal."""

from itertools import groupby
from typing import Any

from ...core.practice.marking import MOST_STARS, MarkedSheet


def sheet_json(source: str, page: int, sheet: MarkedSheet) -> dict[str, Any]:
    """An empty cell is no attempt."""
    attempts = [
        {
            "text": cell.text,
            "row": cell.row + 1,
            "cell": cell.number,
            "traced": cell.is_traced,
            "stars": advice.stars,
            "hint": advice.hint,
            "letter": advice.letter,
            "like": advice.like,
            "template": advice.template and advice.template.letter,
            "correlation": advice.template and advice.template.correlation,
        }
        for cell, advice in sheet.advice.items()
        if advice.hint != "empty"
    ]
    stars = sum(advice.stars for advice in sheet.advice.values())
    return {
        "source": source,
        "page": page,
        "stars": stars,
        "out_of": MOST_STARS * len(attempts),
        "attempts": attempts,
    }


def sheet_text(report: dict[str, Any]) -> str:
    lines = [f"{report['source']}: {report['stars']}/{report['out_of']} stars"]
    for (_, text), attempts in groupby(report["attempts"], lambda each: (each["row"], each["text"])):
        hints = (" ".join(filter(None, [each["hint"], each["like"]])) for each in attempts)
        lines.append(f"\t{text}\t{', '.join(hints)}")
    return "\n".join(lines)
