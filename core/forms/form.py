"""A form: its blank, and the fields on it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from ..page import Box
from ..text.mistakes import Mistake

if TYPE_CHECKING:
    from ..runtime.arrays import Grey

Kind: TypeAlias = Literal["text", "number", "date", "choice", "letter", "tick"]


@dataclass(frozen=True)
class FormField:
    """`length` is a number's count of digits, if that is fixed. `answer` has the form of a value.

    `id` stays the same when the field is renamed. A field without one is known by its name.
    `ignored` are the kinds of spelling mistake that do not count in a text answer.
    """

    name: str
    kind: Kind
    box: Box
    choices: tuple[str, ...] = ()
    length: int | None = None
    answer: str | bool | None = None
    id: str = ""
    ignored: tuple[Mistake, ...] = ()

    @property
    def key(self) -> str:
        return self.id or self.name


@dataclass(frozen=True, eq=False)
class Form:
    """Boxes are in pixels of a blank of `size` (width, height). `blank` may be that picture at any scale."""

    blank: "Grey"
    size: tuple[int, int]
    fields: tuple[FormField, ...]
