"""What the stages of one reading made, kept only when it is to be explained."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..find.finder import Detection, FoundText
from ..layout.rows import Row
from ..lines.reading import Reading
from ..page import Page
from ..runtime.arrays import Floats, Grey, Ink
from ..sheet.track import Track

if TYPE_CHECKING:
    from ..forms.reader import FilledForm


@dataclass(frozen=True, eq=False)
class TracedLine:
    """One line as it was cut from the picture, after cleaning, and as it was read."""

    pixels: Grey
    ink: Ink
    reading: Reading
    to_ink: Floats | None = None  # the 3x3 matrix from the upright page, unless that is the line itself


@dataclass(eq=False)
class ReadingTrace:
    """The results of each stage. One that did not run leaves its field empty."""

    page: Page | None = None
    corners: Floats | None = None
    seen: Detection | None = None
    skew_scores: Floats | None = None
    text: FoundText | None = None
    rows: list[Row] = field(default_factory=list)
    form: "FilledForm | None" = None
    lines: dict[Track | None, TracedLine] = field(default_factory=dict)
