"""The forms that the web page offers: the one in the settings, those drawn on the page, and the examples.

A drawn form is an ordinary form file beside its blank, in a folder of `forms/` in the state folder.
"""

import secrets
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import cv2

from ...core.errors import UsageError
from ...core.forms.form import FormField
from ..inputs.form_file import (
    EXAMPLES,
    FILE_NAME,
    BadField,
    as_toml,
    checked_fields,
    edition_of,
    form_name,
    form_path,
    read_fields,
)
from ..inputs.pictures import page_loaders
from ..runtime.whole_files import failing_as_output, write_whole
from ..store.hands import BadName, checked_name

_BLANK = "blank.png"
_LONGEST_SIDE_PX = 3508  # A4 at 300 dots an inch


class UnknownForm(UsageError):
    """No form has this name."""


class BadForm(UsageError):
    """A change that would leave a form unusable."""

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.facts = {"reason": reason} if reason else {}


@dataclass(frozen=True)
class FormShelf:
    """Lists the forms by name, and adds, changes and removes those that are drawn on the page."""

    state: Path
    given: Path | None

    def paths(self) -> dict[str, Path]:
        found = [*sorted(EXAMPLES.glob(f"*/{FILE_NAME}")), *sorted(self.state.glob(f"forms/*/{FILE_NAME}"))]
        found += [form_path(self.given)] if self.given else []
        return {form_name(path): path.absolute() for path in found}

    def path(self, name: str) -> Path:
        if name not in (paths := self.paths()):
            raise UnknownForm(f"There is no form called {name!r}. Use one of: {', '.join(paths)}.")
        return paths[name]

    def is_own(self, name: str) -> bool:
        """Whether it was drawn on the page, and so can be changed there."""
        return self.path(name).parent.parent == (self.state / "forms").absolute()

    def add(self, name: str, file: Path, file_name: str) -> str:
        """A form with no fields yet. Gives its name as it is kept."""
        from ...core.forms.fitting import flattened_blank

        try:
            name = checked_name(name)
        except BadName as error:
            raise BadName(str(error).replace("A hand", "A form", 1)) from error
        if name in self.paths():
            raise BadForm(
                f"There is a form called {name!r} already. Remove it, or choose another name.", "form_taken"
            )
        blank, folder = (
            flattened_blank(page_loaders(file, file_name)[0]().grey, _LONGEST_SIDE_PX),
            self.state / "forms" / name,
        )
        with failing_as_output(folder):
            folder.mkdir(parents=True, exist_ok=True)
        write_whole(folder / _BLANK, cv2.imencode(".png", blank)[1].tobytes())
        write_whole(folder / FILE_NAME, as_toml(_BLANK, []).encode())
        return name

    def set_fields(self, name: str, tables: Any) -> None:
        """Nothing is written unless all of them are good."""
        path = self._own_path(name)
        try:
            fields = checked_fields(tables, self.blank_size(path.with_name(_BLANK)))
        except BadField:
            raise
        except UsageError as error:
            raise BadForm(str(error)) from error
        write_whole(path, as_toml(_BLANK, _with_lasting_ids(fields, read_fields(path)[1])).encode())

    def remove(self, name: str) -> None:
        path = self._own_path(name)
        with failing_as_output(path.parent):
            path.unlink()
            shutil.rmtree(path.parent)

    def blank_size(self, blank: Path) -> tuple[int, int]:
        return _size_of(blank, edition_of(blank))

    def _own_path(self, name: str) -> Path:
        if not self.is_own(name):
            raise BadForm(f"The form {name!r} was not drawn on this page. Change its file instead.")
        return self.path(name)


@lru_cache(maxsize=16)
def _size_of(blank: Path, edition: tuple[int, ...]) -> tuple[int, int]:
    return page_loaders(blank)[0]().size


def _with_lasting_ids(fields: Sequence[FormField], before: Sequence[FormField]) -> list[FormField]:
    """A field that is sent without an id is the earlier one of its name, or else the one in its box."""
    given, names = {field.id for field in fields}, {field.name for field in fields}
    unclaimed = [old for old in before if old.key not in given]
    by_name = {old.name: old.key for old in unclaimed}
    by_box = {old.box: old.key for old in unclaimed if old.name not in names}
    taken = given | {old.key for old in before}

    def key_of(field: FormField) -> str:
        earlier = field.id or by_name.get(field.name) or by_box.pop(field.box, None)
        return earlier or (secrets.token_hex(6) if field.name in taken else field.name)

    keyed = [(field, key_of(field)) for field in fields]
    return [replace(field, id="" if key == field.name else key) for field, key in keyed]
