"""TOML as people type it. A slip that can mean only one thing is accepted, and any other is named."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ...core.errors import InputError, UsageError
from .text_file import read_typed

_DEEPEST = 16  # lists and tables inside each other; our files need three
_LARGEST = 10**100  # Python refuses to print a whole number of some thousands of digits

_TEXT_OR_COMMENT = re.compile(
    r"""("{3}.*?"{3}|'{3}.*?'{3}|"(?:[^"\\\n]|\\[^\n])*"|'[^'\n]*'|#[^\n]*)""", re.DOTALL
)
_AS_ASCII = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹،٫", "0123456789" * 2 + ",.")
_TRUTH = re.compile(r"(?<==)( *)(true|false)\b", re.IGNORECASE)
# Three digits after the comma may be thousands, so those are left to be asked about.
_DECIMAL_COMMA = re.compile(r"(= *-?(?:0(?=,)|\d+(?!,\d{3}\b))),(\d+[ \t]*)$", re.MULTILINE)
_QUOTED_VALUE = re.compile(r'^([^#"\n=]+= *)"([^"\n]*\\[^"\n]*)"(?=[ \t]*(?:#[^"\n]*)?$)', re.MULTILINE)
_WINDOWS_PATH = re.compile(r"[A-Za-z]:\\.*|\\\\\w[^\\]*\\\w.*|\.{1,2}\\.*|[^\\]+\\.*\.[A-Za-z]\w{1,4}")
_MEANT_AS_ESCAPE = re.compile(r".\\\\|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}")

_CAUSES = (  # what a refused line holds outside its quotes and comment, and the cure
    ("[“”„‘’«»]", 'Its quotes are curly. Type straight ones, as in "text".'),
    ("[\"']", "A quote is not closed. End the text with the same quote, on the same line."),
    (r"^\s*\[[^=]*$", "A heading is one English word in brackets, such as [serial] or [[field]]."),
    (r"^[^=]*:[^=]*$", "Write = after the key, not a colon."),
    (r"^\s*[^=]*[^\x00-\x7f][^=]*=", "A key is an English word. Check its spelling in the manual."),
    (r"=\s*$", 'The value is missing. Give one, or "" for none.'),
    (r"=\s*-?\d+[,٬]\d{3}\s*$", "That comma may mark thousands or a fraction. Write 16000 or 16.5."),
    (r"(?<![\d.])0\d", 'A number cannot start with 0. Drop the zero, or keep it in quotes, as in "012".'),
    (r"=\s*-?(\.\d+|\d+\.)\s*$", "A number needs a digit on each side of its point, as in 0.8."),
    (r"=\s*[^[\s].*[,؛;]", "A list goes in square brackets, with commas, as in [1, 2]."),
    (r"[=[,]\s*(?!true\b|false\b)[^\s\d[\]{+\0-]", 'Text goes in straight quotes, as in key = "text".'),
    (r"=\s*\d+\s*[^\s\d.]", 'A number takes no unit or sign after it. Text goes in quotes, as in "text".'),
    (r"\[", "A list needs a comma between its items, and a bracket at its end."),
)
_USUAL_CURE = 'Write each line as key = "text" or key = 12.'


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables, or a UsageError that names the file, the line, the cause and the cure."""
    try:
        text = _QUOTED_VALUE.sub(_with_plain_backslashes, read_typed(path))
    except InputError as error:
        raise UsageError(str(error)) from error
    pieces = _TEXT_OR_COMMENT.split(text)
    pieces[::2] = map(_mended, pieces[::2])
    text = "".join(pieces)
    try:
        table = tomllib.loads(text)
        _check_size(table)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: This is not valid TOML, at {_diagnosis(text, str(error))}") from error
    except RecursionError:
        raise UsageError(f"{path}: Lists or tables are nested too deeply. Remove some brackets.") from None
    except ValueError:
        raise UsageError(f"{path}: A number has too many digits. Shorten it, or put it in quotes.") from None
    return table


def _with_plain_backslashes(line: re.Match[str]) -> str:
    r"""TOML would refuse the \U of "C:\Users", and take the \n of "C:\new" for a line end."""
    key, value = line.groups()
    if not _WINDOWS_PATH.fullmatch(value) or _MEANT_AS_ESCAPE.search(value):
        return line[0]
    return key + '"' + value.replace("\\", "\\\\") + '"'


def _mended(code: str) -> str:
    """`code` holds no quoted text and no comment. What is valid TOML stays as it is."""
    code = _TRUTH.sub(lambda found: found[0].lower(), code.translate(_AS_ASCII))
    return _DECIMAL_COMMA.sub(r"\1.\2", code)


def _check_size(value: object, depth: int = 0) -> None:
    if depth > _DEEPEST:
        raise RecursionError
    if isinstance(value, int) and abs(value) > _LARGEST:
        raise ValueError
    for inner in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        _check_size(inner, depth + 1)


def _diagnosis(text: str, complaint: str) -> str:
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+)", complaint)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    return f"line {number}: {_cause(lines[number - 1], complaint)}"


def _cause(line: str, complaint: str) -> str:
    is_heading = line.lstrip().startswith("[")
    if complaint.startswith("Cannot") and is_heading:
        return "This heading is there twice. Join the two sections; only [[field]] may repeat."
    if complaint.startswith(("Cannot", "Duplicate")):
        key = line.partition("=")[0].strip()[:40]
        return f"`{key}` is given twice. Remove one, or add the heading that is missing, such as [[field]]."
    if complaint.startswith(("Unescaped", "Invalid hex")):
        return "A backslash in double quotes starts an escape. Write / in a path, or use 'single quotes'."
    if complaint.startswith("Unclosed array"):
        return "A list, here or just above, lacks a comma between its items or a bracket at its end."
    code = _TEXT_OR_COMMENT.sub(lambda found: "" if found[0].startswith("#") else "\0", line[:1000])
    return next((cure for pattern, cure in _CAUSES if re.search(pattern, code)), _USUAL_CURE)
