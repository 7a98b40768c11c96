"""The form file: a TOML file that names a blank and the fields on it. docs/forms.md describes it."""

import json
import tomllib
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

from ...core.errors import InputError, UsageError
from ...core.forms.form import Form, FormField, Kind
from ...core.forms.typed_values import typed_value
from ..outputs.writer import as_text
from .labelled import picture_named
from .text_file import read_typed

VERSION = 1
EXAMPLES = Path(__file__).parents[1] / "examples"
FILE_NAME = "form.toml"
# Far beyond any real form; the last two are in characters.
MOST_FIELDS, _MOST_CHOICES, _LONGEST_TEXT, _LONGEST_NUMBER = 500, 300, 200, 30
_SMALLEST_BOX_PX = 4
_KEYS = "name", "kind", "box", "choices", "length", "answer"


def form_path(given: Path) -> Path:
    """A form may also be given by its folder, and an example by its name."""
    folders = [given] if given.exists() else [EXAMPLES / given.name]
    return next((folder / FILE_NAME for folder in folders if (folder / FILE_NAME).is_file()), given)


def form_name(path: Path) -> str:
    return path.absolute().parent.name if path.name == FILE_NAME else path.stem


def read_form(given: Path) -> Form:
    from .pictures import page_loaders

    path = form_path(given)
    blank_path, tables = _blank_and_tables(path)
    try:
        blank = page_loaders(blank_path)[0]()
        if not tables:
            raise UsageError("There is no field. Add a [[field]] with a name, a kind and a box.")
        return Form(blank.grey, blank.size, checked_fields(tables, blank.size))
    except (InputError, UsageError) as error:
        raise UsageError(f"{path}: {error}") from error


def read_fields(path: Path) -> tuple[Path, tuple[FormField, ...]]:
    """The blank's path and the fields, without the cost of decoding the blank."""
    blank, tables = _blank_and_tables(path)
    try:
        return blank, checked_fields(tables, None)
    except UsageError as error:
        raise UsageError(f"{path}: {error}") from error


def checked_fields(tables: Any, size: tuple[int, int] | None) -> tuple[FormField, ...]:
    """The fields that `tables` describe, for a blank of `size`. A bad one raises, by name."""
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise UsageError("The fields are not a list. Start each with [[field]], in double brackets.")
    if len(tables) > MOST_FIELDS:
        raise UsageError(
            f"There are {len(tables)} fields. Split the form into some of at most {MOST_FIELDS}."
        )
    fields: list[FormField] = []
    for number, table in enumerate(tables, 1):
        try:
            fields.append(_field(table, size))
            if any(field.name == fields[-1].name for field in fields[:-1]):
                raise ValueError("An earlier field has that name. Give each its own.")
        except ValueError as error:
            called = repr(table["name"]) if isinstance(table.get("name"), str) else number
            raise UsageError(f"Field {called}: {error}") from error
    return tuple(fields)


def as_table(field: FormField) -> dict[str, Any]:
    """A field as its table in the form file."""
    return {key: value for key in _KEYS if (value := getattr(field, key)) not in (None, ())}


def as_toml(blank: str, fields: Sequence[FormField]) -> str:
    """These values are written alike in JSON and TOML."""
    tables = [{"version": VERSION, "blank": blank}, *map(as_table, fields)]
    return "\n[[field]]\n".join(
        "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in table.items())
        for table in tables
    )


def _blank_and_tables(path: Path) -> tuple[Path, Any]:
    try:
        table = tomllib.loads(read_typed(path))
    except InputError as error:
        raise UsageError(str(error)) from error
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: This is not valid TOML: {error}. Put text in straight quotes.") from error
    if (version := table.get("version", VERSION)) not in (VERSION, str(VERSION)):
        raise UsageError(
            f"{path}: This form is version {version}, and this Warraq knows {VERSION}. Upgrade Warraq."
        )
    if unknown := sorted(set(table) - {"version", "blank", "field"}):
        raise UsageError(f"{path}: A form has no key {unknown[0]!r}. Use version, blank and [[field]].")
    if not isinstance(table.get("blank"), str) or not table["blank"] or "\0" in table["blank"]:
        raise UsageError(f'{path}: The form names no blank. Add a line such as blank = "blank.png".')
    return picture_named(path.parent, table["blank"]), table.get("field", [])


def _field(table: dict[str, Any], size: tuple[int, int] | None) -> FormField:
    if unknown := sorted(set(table) - set(_KEYS)):
        raise ValueError(f"There is no key {unknown[0]!r}. Use: {', '.join(_KEYS)}.")
    name, kind, length = _text(table.get("name"), "name"), table.get("kind", ""), table.get("length")
    if kind not in get_args(Kind):
        raise ValueError(f"Its kind cannot be {kind!r}. Use one of: {', '.join(get_args(Kind))}.")
    if length is not None and (
        kind != "number" or type(length) is not int or not 1 <= length <= _LONGEST_NUMBER
    ):
        raise ValueError(
            f"Its length cannot be {length!r}. Only a number has one, from 1 to {_LONGEST_NUMBER}."
        )
    field = FormField(name, kind, _box(table.get("box"), size), _choices(table.get("choices"), kind), length)
    if "answer" not in table:
        return field
    try:
        answer = typed_value(field, table["answer"])
    except ValueError as error:
        raise ValueError(f"Its answer cannot be {table['answer']!r}. {error}") from error
    if answer is None:
        raise ValueError("Its answer is empty. Give one, or leave the key out.")
    return FormField(
        name,
        kind,
        field.box,
        field.choices,
        length,
        _text(answer, "answer") if isinstance(answer, str) else answer,
    )


def _text(value: Any, what: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", value).split()) if isinstance(value, str) else ""
    if not text or len(text) > _LONGEST_TEXT or as_text(text) != text:
        raise ValueError(
            f"Its {what} cannot be {value!r}. Give text in quotes, of 1 to {_LONGEST_TEXT} characters."
        )
    return text


def _box(box: Any, size: tuple[int, int] | None) -> tuple[int, int, int, int]:
    is_numbers = isinstance(box, list) and all(type(each) in (int, float) and abs(each) < 1e6 for each in box)
    if not is_numbers or len(box) != 4 or min(box[:2]) < 0 or min(box[2:]) < _SMALLEST_BOX_PX:
        raise ValueError(f"Its box cannot be {box!r}. Give [x, y, width, height], in pixels of the blank.")
    x, y, width, height = map(round, box)
    if size and (x + width > size[0] + 1 or y + height > size[1] + 1):
        raise ValueError(
            f"Its box {box} runs off the blank, which is {size[0]} by {size[1]} pixels. Move it."
        )
    return x, y, width, height


def _choices(choices: Any, kind: str) -> tuple[str, ...]:
    if kind != "choice":
        if choices is not None:
            raise ValueError(f'A {kind} has no choices. Remove them, or make its kind "choice".')
        return ()
    if not isinstance(choices, list) or not 1 <= len(choices) <= _MOST_CHOICES:
        raise ValueError(f'It needs from 1 to {_MOST_CHOICES} choices, such as choices = ["نعم", "لا"].')
    return tuple(dict.fromkeys(_text(str(each) if type(each) is int else each, "choice") for each in choices))
