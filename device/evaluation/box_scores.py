"""Scores for pages whose text is labelled in boxes. Neither reading order nor line breaks count."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from ...core.page import Box, Page
from ...core.text.scoring import fold
from ..inputs.boxed_folder import Label

SURE = 0.8  # the confidence from which a user would not check a word
_TOKENS = {
    "arabic": re.compile("[ء-ي]{2,}"),
    "latin": re.compile("[A-Za-zÀ-ÖØ-öø-ÿŒœŸ]{2,}"),
    "numbers": re.compile("[0-9]{2,}"),
}


class ReadWord(NamedTuple):
    """A word from any engine. `confidence` is 0 to 1, and `box` is in the picture as displayed."""

    text: str
    confidence: float
    box: Box


@dataclass(frozen=True)
class Share:
    count: int
    total: int

    @property
    def rate(self) -> float | None:
        return self.count / self.total if self.total else None


def words_on(page: Page) -> list[ReadWord]:
    """A page's words in the form that `score_boxed` takes."""
    return [ReadWord(word.text, word.confidence, word.box) for line in page.lines for word in line.words]


def score_boxed(pages: Iterable[tuple[Sequence[Label], Sequence[ReadWord]]]) -> dict[str, Share]:
    """Each measure, summed over pairs of a page's labels and the words read on it.

    `read_arabic`, `read_latin`, `read_numbers`: of the labelled tokens, those that were read exactly.
    `stray`: of the words read, those in no box.
    `sure_but_wrong`: of the sure tokens that lie in labelled boxes alone, those that the labels lack.
    """
    scores = [_score_page(labels, words) for labels, words in pages]
    return {
        name: Share(sum(page[name].count for page in scores), sum(page[name].total for page in scores))
        for name in _score_page([], [])
    }


def _score_page(labels: Sequence[Label], words: Sequence[ReadWord]) -> dict[str, Share]:
    true_texts = [label.text for label in labels if label.text]
    scores = {}
    for kind, token in _TOKENS.items():
        true, read = _tokens(true_texts, token), _tokens((word.text for word in words), token)
        scores[f"read_{kind}"] = Share((true & read).total(), true.total())

    holders = [[label for label in labels if _holds(label, word.box)] for word in words]
    scores["stray"] = Share(holders.count([]), len(words))

    checkable = [
        word.text
        for word, around in zip(words, holders, strict=True)
        if word.confidence >= SURE and around and all(label.text is not None for label in around)
    ]
    sure, known = _tokens(checkable, *_TOKENS.values()), _tokens(true_texts, *_TOKENS.values())
    scores["sure_but_wrong"] = Share(sum(sure[token] for token in sure.keys() - known.keys()), sure.total())
    return scores


def _tokens(texts: Iterable[str], *kinds: re.Pattern[str]) -> Counter[str]:
    return Counter(token for text in map(fold, texts) for kind in kinds for token in kind.findall(text))


def _holds(label: Label, box: Box) -> bool:
    """Whether the middle of `box` is in the label, or outside it by at most half the box's shorter side."""
    x, y, width, height = box
    middle = float(x + width / 2), float(y + height / 2)
    depth = cv2.pointPolygonTest(np.array(label.polygon, np.float32), middle, measureDist=True)
    return depth >= -min(width, height) / 2
