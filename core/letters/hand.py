"""What was learnt of one writer."""

from dataclasses import dataclass, field

import numpy as np

from ..errors import UsageError
from ..runtime.arrays import Ink
from ..runtime.weights import Layer
from .classes import CLASSES
from .glyph import SIDE


@dataclass(frozen=True, eq=False)
class Hand:
    """For the letters reader, normalised glyphs and what each is. For the line model, new last layers."""

    glyphs: Ink = field(default_factory=lambda: np.zeros((0, SIDE, SIDE), np.uint8))
    letters: tuple[str, ...] = ()
    layers: tuple[Layer, ...] = ()

    def __post_init__(self) -> None:
        if self.glyphs.shape != (len(self.letters), SIDE, SIDE):
            raise UsageError(
                f"A hand needs one {SIDE}x{SIDE} glyph for each letter, not {self.glyphs.shape}."
            )
        if unknown := sorted(set(self.letters) - set(CLASSES)):
            raise UsageError(f"A hand cannot hold {' '.join(unknown)}. Teach Arabic letters and digits only.")
