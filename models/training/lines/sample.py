"""A line to learn from, before it is distorted and after."""

from dataclasses import dataclass

from ....core.learn.label_matching import TALL_ROWS
from ....core.lines.strip import COLUMNS_PER_FRAME
from ....core.runtime.arrays import Ink

FINENESS = 1.5  # the teacher's strip is this much larger, so that small loops stay open


@dataclass(frozen=True)
class Sample:
    """A line's ink and its text."""

    ink: Ink
    text: str
    digits_as_written: bool = True  # some sets label ٣ as 3
    case_as_written: bool = True  # and one labels all in capitals
    handwritten: bool = True
    writer: str = ""
    unlabelled: str = ""  # signs that the picture may show and the label leaves out
    has_surroundings: bool = False  # such as a dotted line, so that more would often drown it
    is_small: bool = False  # only a few pixels high in its photograph
    language: str = "arabic"

    @property
    def is_running_hand(self) -> bool:
        """Straight handwriting whose dots may be moved, since none of them is a zero."""
        return self.handwritten and len(self.ink) == TALL_ROWS and not {"٠", "۰"} & set(self.text)


@dataclass(frozen=True)
class Example:
    """What the networks see of a sample. Both strips have the same frames, an even number of them."""

    sample: Sample
    strip: Ink
    fine_strip: Ink

    @property
    def frames(self) -> int:
        return self.strip.shape[1] // COLUMNS_PER_FRAME
