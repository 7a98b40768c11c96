"""The one record that every reader fills and every output is written from."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias, TypeVar

Box: TypeAlias = tuple[int, int, int, int]  # x, y, width, height
WarningCode: TypeAlias = Literal[
    "illegible", "unread_text", "small_text", "dark", "blurred", "wrong_form", "gap"
]
Flaw: TypeAlias = Literal["", "dark", "blurred", "gap"]  # what a camera's own check, or a sweep, found
Mark: TypeAlias = Literal["right", "wrong", "check"]


@dataclass(frozen=True)
class Word:
    """`box` is in the picture as displayed; `upright_box` is on the flattened, upright page.

    `alternatives` are a doubtful word's other likely readings, if the reader was asked for them.
    """

    text: str
    confidence: float
    box: Box
    upright_box: Box
    alternatives: tuple[str, ...] = ()


@dataclass(frozen=True)
class Field:
    """What one field of a form holds: text, a tick's truth, or None. Only a worksheet's have a `mark`.

    `id` is that of the form's field, if it has one. `answer` is the one that it was marked against.
    """

    name: str
    value: str | bool | None
    confidence: float
    box: Box
    upright_box: Box
    mark: Mark | None = None
    id: str = ""
    answer: str | bool | None = None

    @property
    def right(self) -> bool | None:
        """None where there is no answer, or the field is to be checked."""
        return {"right": True, "wrong": False}.get(self.mark or "")


@dataclass(frozen=True)
class Line:
    """Words in logical order. A table's row is one line, whose words come cell by cell.

    `cell_edges` is empty outside a table. In one, it holds the x of each of the row's cell borders on the
    upright page, from right to left; a border that several rows share has the same x in all of them.
    `continues` says that the line belongs to the same paragraph or table as the one before it.
    """

    words: tuple[Word, ...]
    cell_edges: tuple[int, ...] = ()
    continues: bool = False

    @property
    def cells(self) -> list[tuple[Word, ...]]:
        """The words of each cell of a table's row, from right to left."""
        inner = self.cell_edges[1:-1]
        cells: list[list[Word]] = [[] for _ in self.cell_edges[1:]]
        for word in self.words if cells else ():
            middle = word.upright_box[0] + word.upright_box[2] / 2
            cells[sum(middle < edge for edge in inner)].append(word)
        return [tuple(cell) for cell in cells]

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def confidence(self) -> float:
        return _mean_confidence(self.words)

    @property
    def box(self) -> Box:
        return box_around(word.box for word in self.words)

    @property
    def upright_box(self) -> Box:
        return box_around(word.upright_box for word in self.words)


@dataclass(frozen=True)
class Page:
    """Lines in reading order, and how the upright page lies in the picture.

    `rotation` is the angle, 0 to 360 degrees, by which the text was turned anticlockwise.
    Sizes are (width, height). `to_upright` is the 3x3 homography, row by row, from picture to page.
    `warnings` is empty for a page that was read well. `fields` is empty unless it was read as a form.
    """

    lines: tuple[Line, ...]
    rotation: float
    size: tuple[int, int]
    upright_size: tuple[int, int]
    to_upright: tuple[float, ...] = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
    warnings: list[WarningCode] = field(default_factory=list, hash=False)
    fields: tuple[Field, ...] = ()

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def confidence(self) -> float:
        """The mean over all characters. A blank page has nothing to doubt, so it gives 1."""
        return _mean_confidence([word for line in self.lines for word in line.words])


_Boxed = TypeVar("_Boxed", Word, Field)


def box_around(boxes: Iterable[Box]) -> Box:
    """The smallest box that holds all of `boxes`."""
    lefts, tops, widths, heights = zip(*(list(boxes) or [(0, 0, 0, 0)]), strict=True)
    right = max(map(sum, zip(lefts, widths, strict=True)))
    bottom = max(map(sum, zip(tops, heights, strict=True)))
    return min(lefts), min(tops), right - min(lefts), bottom - min(tops)


def at_size(page: Page, size: tuple[int, int]) -> Page:
    """`page` as it lies in a copy of its picture with another `size`, for files decoded smaller."""
    across, down = size[0] / page.size[0], size[1] / page.size[1]

    def moved(word: _Boxed) -> _Boxed:
        x, y, width, height = word.box
        left, top = int(x * across), int(y * down)
        right, bottom = min(size[0], round((x + width) * across)), min(size[1], round((y + height) * down))
        return replace(word, box=(left, top, max(1, right - left), max(1, bottom - top)))

    lines = tuple(replace(line, words=tuple(map(moved, line.words))) for line in page.lines)
    to_upright = tuple(value / by for value, by in zip(page.to_upright, (across, down, 1) * 3, strict=True))
    return replace(page, lines=lines, size=size, to_upright=to_upright, fields=tuple(map(moved, page.fields)))


def _mean_confidence(words: Iterable[Word]) -> float:
    weighted = [(len(word.text), word.confidence) for word in words]
    characters = sum(length for length, _ in weighted)
    return sum(length * confidence for length, confidence in weighted) / characters if characters else 1.0
