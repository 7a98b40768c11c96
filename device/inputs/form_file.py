"""The form file: a TOML file that names a blank and the fields on it. docs/forms.md describes it."""

import json
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, get_args

from ...core.errors import InputError, UsageError
from ...core.forms.form import Form, FormField, Kind
from ...core.forms.typed_values import UNSEEN, BadValue, typed_value
from ..runtime.console import as_text
from ..runtime.toml_file import read_toml
from .labelled import picture_named

VERSION = 2  # which added a field's `id`
EXAMPLES = Path(__file__).parents[1] / "examples"
FILE_NAME = "form.toml"
# Far beyond any real form; the last two are in characters.
MOST_FIELDS, _MOST_CHOICES, _LONGEST_TEXT, _LONGEST_NUMBER = 500, 300, 200, 30
_SMALLEST_BOX_PX = 4
_FORGOTTEN_HEADING = "Start each field with a line that says [[field]], in double brackets."
_KEYS = "name", "kind", "box", "choices", "length", "answer", "id"


class BadField(UsageError):
    """`facts` say which field it is and what is wrong, for a page that words it in its own language."""

    def __init__(self, message: str, facts: dict[str, object] | None = None) -> None:
        super().__init__(message)
        self.facts = facts or {}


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
        return Form(blank.grey, blank.size, _known_apart(checked_fields(tables, blank.size)))
    except (InputError, UsageError) as error:
        raise UsageError(f"{path}: {error}") from error


def read_fields(path: Path) -> tuple[Path, tuple[FormField, ...]]:
    """The blank's path and the fields, without the cost of decoding the blank."""
    return _read_fields(path, edition_of(path))


def edition_of(path: Path) -> tuple[int, ...]:
    """Changes whenever the file does. Empty if there is none."""
    try:
        facts = path.stat()
    except (OSError, ValueError):
        return ()
    return facts.st_ino, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns


@lru_cache(maxsize=8)  # Each row of a table asks for its form.
def _read_fields(path: Path, edition: tuple[int, ...]) -> tuple[Path, tuple[FormField, ...]]:
    blank, tables = _blank_and_tables(path)
    try:
        return blank, _known_apart(checked_fields(tables, None))
    except UsageError as error:
        raise UsageError(f"{path}: {error}") from error


def checked_fields(tables: Any, size: tuple[int, int] | None) -> tuple[FormField, ...]:
    """The fields that `tables` describe, for a blank of `size`. A bad one raises, by name."""
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise UsageError(f"The fields are not a list. {_FORGOTTEN_HEADING}")
    if len(tables) > MOST_FIELDS:
        raise BadField(
            f"There are {len(tables)} fields. Split the form into some of at most {MOST_FIELDS}.",
            {"reason": "too_many_fields"},
        )
    fields: list[FormField] = []
    for number, table in enumerate(tables, 1):
        try:
            fields.append(_field(table, size))
            if any(field.name == fields[-1].name for field in fields[:-1]):
                raise BadValue("name_taken", "An earlier field has that name. Give each its own.")
            if fields[-1].id and any(field.id == fields[-1].id for field in fields[:-1]):
                raise BadValue("id", "An earlier field has that id. Give each its own.")
        except BadValue as error:
            called = repr(table["name"]) if isinstance(table.get("name"), str) else number
            facts = {"field": number - 1, "reason": error.reason, **error.details}
            raise BadField(f"Field {called}: {error}", facts) from error
    return tuple(fields)


def _known_apart(fields: tuple[FormField, ...]) -> tuple[FormField, ...]:
    ids = {field.id for field in fields}
    for field in fields:
        if not field.id and field.name in ids:
            raise UsageError(
                f"Field {field.name!r}: Its name is another field's id. Give it an id of its own."
            )
    return fields


def as_table(field: FormField) -> dict[str, Any]:
    """A field as its table in the form file."""
    return {key: value for key in _KEYS if (value := getattr(field, key)) not in (None, (), "")}


def as_toml(blank: str, fields: Sequence[FormField]) -> str:
    """These values are written alike in JSON and TOML."""
    version = VERSION if any(field.id for field in fields) else 1  # so that an older Warraq opens what it can
    tables = [{"version": version, "blank": blank}, *map(as_table, fields)]
    return "\n[[field]]\n".join(
        "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in table.items())
        for table in tables
    )


def _blank_and_tables(path: Path) -> tuple[Path, Any]:
    table = read_toml(path)
    if (version := str(table.get("version", VERSION))) not in ("1", "2"):
        raise UsageError(
            f"{path}: This form is version {version}, and this Warraq knows up to {VERSION}. Upgrade Warraq."
        )
    if stray := [key for key in _KEYS if key in table]:
        raise UsageError(f"{path}: {stray[0]} belongs to no field. {_FORGOTTEN_HEADING}")
    if unknown := sorted(set(table) - {"version", "blank", "field"}):
        raise UsageError(f"{path}: A form has no key {unknown[0]!r}. Use version, blank and [[field]].")
    if not isinstance(table.get("blank"), str) or not table["blank"] or "\0" in table["blank"]:
        raise UsageError(f'{path}: The form names no blank. Add a line such as blank = "blank.png".')
    return picture_named(path.parent, table["blank"]), table.get("field", [])


def _field(table: dict[str, Any], size: tuple[int, int] | None) -> FormField:
    if unknown := sorted(set(table) - set(_KEYS)):
        raise BadValue("key", f"There is no key {unknown[0]!r}. Use: {', '.join(_KEYS)}.")
    name, kind, length = _text(table.get("name"), "name"), table.get("kind", ""), table.get("length")
    if kind not in get_args(Kind):
        raise BadValue("kind", f"Its kind cannot be {kind!r}. Use one of: {', '.join(get_args(Kind))}.")
    if length is not None and (
        kind != "number" or type(length) is not int or not 1 <= length <= _LONGEST_NUMBER
    ):
        raise BadValue(
            "length", f"Its length cannot be {length!r}. Only a number has one, from 1 to {_LONGEST_NUMBER}."
        )
    field = FormField(name, kind, _box(table.get("box"), size), _choices(table.get("choices"), kind), length)
    if "id" in table:
        field = replace(field, id=_text(table["id"], "id"))
    if "answer" not in table:
        return field
    try:
        answer = typed_value(field, table["answer"])
    except BadValue as error:
        message = f"Its answer cannot be {table['answer']!r}. {error}"
        raise BadValue(error.reason, message, **error.details) from error
    if answer is None:
        raise BadValue("answer_text", "Its answer is empty. Give one, or leave the key out.")
    return replace(field, answer=_text(answer, "answer") if isinstance(answer, str) else answer)


def _text(value: Any, what: str) -> str:
    """Without the marks that reading the file would drop, so that what is checked is what comes back."""
    typed = str(value) if type(value) in (str, int) else ""
    text = " ".join(unicodedata.normalize("NFC", UNSEEN.sub("", typed)).split())
    is_visible = any(unicodedata.category(each)[0] not in "CZ" for each in text)
    if not is_visible or len(text) > _LONGEST_TEXT or as_text(text) != text:
        message = f"Its {what} cannot be {value!r}. Give text of 1 to {_LONGEST_TEXT} characters."
        raise BadValue(f"{what}_text", message)
    return text


def _box(box: Any, size: tuple[int, int] | None) -> tuple[int, int, int, int]:
    is_numbers = isinstance(box, list) and all(type(each) in (int, float) and abs(each) < 1e6 for each in box)
    if not is_numbers or len(box) != 4 or min(box[:2]) < 0 or min(box[2:]) < _SMALLEST_BOX_PX:
        raise BadValue(
            "box", f"Its box cannot be {box!r}. Give [x, y, width, height], in pixels of the blank."
        )
    x, y, width, height = map(round, box)
    if size and (x + width > size[0] + 1 or y + height > size[1] + 1):
        raise BadValue(
            "box", f"Its box {box} runs off the blank, which is {size[0]} by {size[1]} pixels. Move it."
        )
    return x, y, width, height


def _choices(choices: Any, kind: str) -> tuple[str, ...]:
    if kind != "choice":
        if choices is not None:
            raise BadValue("choices", f'A {kind} has no choices. Remove them, or make its kind "choice".')
        return ()
    if not isinstance(choices, list) or not 1 <= len(choices) <= _MOST_CHOICES:
        raise BadValue(
            "choices", f'It needs from 1 to {_MOST_CHOICES} choices, such as choices = ["نعم", "لا"].'
        )
    return tuple(dict.fromkeys(_text(each, "choice") for each in choices))
