"""One writer's own letters."""

from dataclasses import dataclass

from ..errors import UsageError
from ..runtime.arrays import Ink
from .classes import CLASSES
from .glyph import SIDE


@dataclass(frozen=True, eq=False)
class Hand:
    """Normalised glyphs and what each is. Pictures, unlike features, outlive a change of models."""

    glyphs: Ink
    letters: tuple[str, ...]

    def __post_init__(self) -> None:
        if self.glyphs.shape != (len(self.letters), SIDE, SIDE):
            raise UsageError(
                f"A hand needs one {SIDE}x{SIDE} glyph for each letter, not {self.glyphs.shape}."
            )
        if unknown := sorted(set(self.letters) - set(CLASSES)):
            raise UsageError(f"A hand cannot hold {' '.join(unknown)}. Teach Arabic letters and digits only.")
