"""What reading a dictation's page gives. It is enough to mark the page again, with no model."""

from dataclasses import dataclass

import numpy as np

from ..page import Box, Page
from ..sheet.view import View


@dataclass(frozen=True)
class Evidence:
    """The log likelihood of the right spelling and of its rivals, which come likeliest first.

    `is_shared` says that the ink may hold more than this word.
    """

    likelihood: float
    rivals: tuple[tuple[str, float], ...]
    is_shared: bool = False

    @property
    def likeliest(self) -> float:
        """The log likelihood of the best spelling, right or wrong. Clear ink has one near 0."""
        return max(self.likelihood, self.rivals[0][1]) if self.rivals else self.likelihood


@dataclass(frozen=True)
class WrittenWord:
    """`index` is its place among the words of the text."""

    index: int
    evidence: Evidence
    upright_box: Box


@dataclass(frozen=True)
class DictationPage:
    """It has no `words` if it holds none of the text. `heading` is what was read above the first of them."""

    page: Page
    words: tuple[WrittenWord, ...]
    heading: str = ""
    heading_box: Box | None = None

    def in_picture(self, upright_box: Box) -> Box:
        view = View(np.reshape(self.page.to_upright, (3, 3)), self.page.upright_size)
        return view.boxes_in_picture([upright_box], self.page.size)[0]
