"""What the stages of one reading made, kept only when it is to be explained."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..find.finder import FoundText, Sighting
from ..find.track import Track
from ..layout.rows import Row
from ..lines.reading import Reading
from ..runtime.arrays import Floats, Grey, Ink

if TYPE_CHECKING:
    from ..forms.reader import FilledForm


@dataclass(frozen=True, eq=False)
class TracedLine:
    pixels: Grey
    ink: Ink
    reading: Reading


@dataclass(eq=False)
class Trace:
    """A stage that did not run leaves its field empty. A picture of one line or letter has no track."""

    corners: Floats | None = None
    seen: Sighting | None = None
    skew_scores: Floats | None = None
    text: FoundText | None = None
    blocks: list[list[Row]] = field(default_factory=list)
    form: "FilledForm | None" = None
    lines: dict[Track | None, TracedLine] = field(default_factory=dict)
