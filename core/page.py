"""The one record that every reader fills and every output is written from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal, TypeAlias, TypeVar

from .text.alphabet import is_latin, is_right_to_left

Box: TypeAlias = tuple[int, int, int, int]  # x, y, width, height
WarningCode: TypeAlias = Literal[
    "illegible", "unread_text", "small_text", "dark", "blurred", "wrong_form", "gap", "cut_off"
]
Flaw: TypeAlias = Literal["", "dark", "blurred", "gap"]  # what a camera's own check, or a sweep, found
Mark: TypeAlias = Literal["right", "wrong", "check"]
BlockKind: TypeAlias = Literal["heading", "paragraph", "list_item", "verse", "table", "note", "picture"]
Side: TypeAlias = Literal["right", "left", "top", "bottom"]
Align: TypeAlias = Literal["right", "center", "left"]


@dataclass(frozen=True)
class Word:
    """`box` is in the picture as displayed; `upright_box` is on the flattened, upright page.

    `alternatives` are a doubtful word's other likely readings, if the reader was asked for them.
    `baseline` is the y of the line that it stands on, on the upright page, or 0 if that is not known.
    """

    text: str
    confidence: float
    box: Box
    upright_box: Box
    alternatives: tuple[str, ...] = ()
    baseline: int = 0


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
    `continues` says that the line belongs to the same block as the one before it. `kind` and `align` are
    that block's, and `size` is the height of its writing over that of the page's usual line.
    """

    words: tuple[Word, ...]
    cell_edges: tuple[int, ...] = ()
    continues: bool = False
    kind: BlockKind = "paragraph"
    align: Align | None = None
    size: float = 1.0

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
class Block:
    """A heading, a paragraph or another part of a page. A picture has no `lines`."""

    kind: BlockKind
    box: Box
    upright_box: Box
    align: Align
    lines: tuple[Line, ...] = ()

    @classmethod
    def of(cls, lines: Sequence[Line]) -> "Block":
        first, words = lines[0], Line(tuple(word for line in lines for word in line.words))
        align = first.align or ("right" if is_right_to_left(words.text) else "left")
        return cls(
            "table" if first.cell_edges else first.kind, words.box, words.upright_box, align, tuple(lines)
        )

    @property
    def text(self) -> str:
        """A table's rows and the lines of verse stay lines. Any others are joined by a space."""
        return ("\n" if self.kind in ("table", "verse") else " ").join(line.text for line in self.lines)

    @property
    def column_edges(self) -> list[int]:
        """The borders that any of a table's rows has, from right to left."""
        return sorted({int(edge) for line in self.lines for edge in line.cell_edges}, reverse=True)

    @property
    def rows(self) -> list[list[str]]:
        """A table's cells, as many in each row. A merged cell's text is in the first column that it covers.

        Columns run from the right, unless the table is in Latin letters.
        """
        edges, rows = self.column_edges, []
        from_the_left = is_latin(self.text)
        for line in self.lines if edges else ():
            row = [""] * (len(edges) - 1)
            for (right, left), words in zip(pairwise(line.cell_edges), line.cells, strict=True):
                row[edges.index(left) - 1 if from_the_left else edges.index(right)] = Line(words).text
            rows.append(row[::-1] if from_the_left else row)
        return rows


@dataclass(frozen=True)
class Page:
    """Lines in reading order, and how the upright page lies in the picture.

    `rotation` is the angle, 0 to 360 degrees, by which the text was turned anticlockwise.
    Sizes are (width, height). `to_upright` is the 3x3 homography, row by row, from picture to page.
    `warnings` is empty for a page that was read well. `fields` is empty unless it was read as a form.
    `dpi` is the picture's dots an inch, or 0 if its file does not say. `cut_off` has the sides
    of the upright page on which writing runs off the picture.
    """

    lines: tuple[Line, ...]
    rotation: float
    size: tuple[int, int]
    upright_size: tuple[int, int]
    to_upright: tuple[float, ...] = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
    warnings: list[WarningCode] = field(default_factory=list, hash=False)
    fields: tuple[Field, ...] = ()
    pictures: tuple[Block, ...] = ()
    dpi: float = 0.0
    cut_off: tuple[Side, ...] = ()

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def blocks(self) -> list[Block]:
        """In reading order. A picture comes before the first text that starts below its upper part."""
        groups: list[list[Line]] = []
        for line in self.lines:
            if not (groups and line.continues and bool(line.cell_edges) == bool(groups[-1][0].cell_edges)):
                groups.append([])
            groups[-1].append(line)
        blocks = [Block.of(lines) for lines in groups]
        for picture in self.pictures:
            _, top, _, height = picture.upright_box
            is_after = [each.kind == "note" or each.upright_box[1] > top + height / 4 for each in blocks]
            blocks.insert([*is_after, True].index(True), picture)
        return blocks

    @property
    def confidence(self) -> float:
        """The mean over all characters. A blank page has nothing to doubt, so it gives 1."""
        return _mean_confidence([word for line in self.lines for word in line.words])


_Boxed = TypeVar("_Boxed", Word, Field, Block)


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
    fields, pictures = tuple(map(moved, page.fields)), tuple(map(moved, page.pictures))
    return replace(page, lines=lines, size=size, to_upright=to_upright, fields=fields, pictures=pictures)


def _mean_confidence(words: Iterable[Word]) -> float:
    weighted = [(len(word.text), word.confidence) for word in words]
    characters = sum(length for length, _ in weighted)
    return sum(length * confidence for length, confidence in weighted) / characters if characters else 1.0
