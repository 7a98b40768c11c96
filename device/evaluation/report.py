"""The figures as text for a terminal."""

from typing import Any

from ...core.text.alphabet import UNREADABLE
from ..runtime.console import printable
from .figures import NOTHING

_RATES = {
    "cer": "Character error rate",
    "wer": "Word error rate",
    "recognition_rate": "Recognition rate",
    "rejection_rate": "Rejection rate",
    "error_rate": "Error rate",
}
_BOXED_RATES = {
    "read_arabic": "Arabic words read",
    "read_latin": "Latin words read",
    "read_numbers": "Numbers read",
    "stray": "Stray words",
    "sure_but_wrong": "Sure but wrong",
}
_NAMES = {NOTHING: "(nothing)", " ": "(space)", UNREADABLE: "(rejected)"}
_MISTAKES_SHOWN = 3


def as_table(report: dict[str, Any]) -> str:
    rows = _head(report)
    rows += [f"{title:<22}{report[key]:>7.2%}" for key, title in _RATES.items() if key in report]
    # Words stand between the letters and the counts, or a terminal would run them right to left.
    rows += ["", f"{'Count':>7} {'Right':>7}  Letter, and its commonest mistakes"]
    for letter in report["letters"]:
        mistakes = list(letter["read_as"].items())[:_MISTAKES_SHOWN]
        described = ", ".join(f"as {_named(read)} x{count}" for read, count in mistakes)
        share = letter["right"] / letter["count"]
        rows.append(f"{letter['count']:>7} {share:>7.1%}  {_named(letter['letter']):<9} {described}".rstrip())
    return "\n".join(rows)


def as_boxed_table(report: dict[str, Any]) -> str:
    rows = _head(report)
    for key, title in _BOXED_RATES.items():
        rate, counts = "-" if report[key] is None else f"{report[key]:.2%}", report["counts"][key]
        rows.append(f"{title:<22}{rate:>7}  {counts['count']} of {counts['total']}")
    return "\n".join(rows)


def _head(report: dict[str, Any]) -> list[str]:
    rows = [f"{'Samples':<22}{report['samples']:>7}"]
    if report["unreadable"]:
        rows.append(f"{'Unreadable files':<22}{report['unreadable']:>7}")
    return rows


def _named(letter: str) -> str:
    return _NAMES.get(letter) or printable(letter)
