"""Give each attempt its stars and one hint."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from ..dictation.evidence import weigh
from ..dictation.records import Evidence
from ..dictation.verdicts import judge_all
from ..dictation.words import letters_only, spelling_of
from ..ink.threshold import fixed
from ..letters.classes import CLASSES, NO_LETTER
from ..letters.classify import Classifier, template_pictures
from ..letters.glyph import NETWORK_SIDE, normalise, reduced
from ..letters.templates import correlations
from ..lines.reader import LinesReader
from ..lines.strip import make_strip
from ..options import Options
from ..printables import practice_sheet
from ..printables.practice_sheet import PracticeCell
from ..printables.registration import SCALE, flattened
from ..runtime.arrays import Floats, Grey, Ink
from ..text.alphabet import SAME_BODY, TATWEEL
from .dots import DotHint, dot_hint, hint_between
from .lifting import attempts_on

Hint: TypeAlias = (
    DotHint
    | Literal["good", "unclear", "mirrored", "other_letter", "letter_missing", "letter_extra", "empty"]
)

MOST_STARS = 3
_STARS: dict[Hint, int] = {"good": MOST_STARS, "unclear": 2, "empty": 0}  # any other hint leaves one
_SURE = 0.6  # the letter's chance, from which on it is well written
_DOUBTFUL = 0.15  # and under which it is something else
_CERTAIN = 0.97  # the classifiers then overrule a count of dots that rests on their shapes
_DOT_LEAD = 3.0  # nats; dots are what is practised, so they get less benefit of the doubt than in a dictation
_SMALLEST_LETTER = 2 * SCALE  # pixels; a smaller mark is where a pencil rested
_ALIKE = "اأ", "يى"  # the public sets often give these one label


class Template(NamedTuple):
    """The one in the bank that correlates best with an attempt."""

    letter: str
    correlation: float
    picture: Ink


@dataclass(frozen=True, eq=False)
class Advice:
    """`letter` is the one that the hint is about, and `like` the one that it looks more like."""

    hint: Hint
    letter: str | None = None
    like: str | None = None
    template: Template | None = None

    @property
    def stars(self) -> int:
        return _STARS.get(self.hint, 1)


class MarkedSheet(NamedTuple):
    flat: Grey
    advice: dict[PracticeCell, Advice]


class PracticeMarker:
    """Letters go to the letter classifiers, and words to the line model."""

    def __init__(self, options: Options) -> None:
        self._options = replace(options, alphabet="all")
        self._classifier, self._templates = Classifier(self._options), template_pictures()

    def mark(self, grey: Grey) -> MarkedSheet:
        flat, _ = flattened(grey, practice_sheet.MARKS, "practice sheet")
        return MarkedSheet(
            flat, {cell: self.advise(ink, cell.text) for cell, ink in attempts_on(flat).items()}
        )

    def advise(self, ink: Ink, text: str) -> Advice:
        text = text.strip(TATWEEL)
        if max(cv2.boundingRect(fixed(ink))[2:]) < (1 if text == "٠" else _SMALLEST_LETTER):
            return Advice("empty")
        if text not in CLASSES:
            return self._for_word(ink, text)
        glyph = normalise(ink)
        hint, like = self._for_letter(ink, glyph, text)
        return Advice(hint, text, like, self._nearest_template(glyph, text))

    def _for_letter(self, ink: Ink, glyph: Ink, letter: str) -> tuple[Hint, str | None]:
        classifier = self._classifier.narrowed_to("digits" if letter.isdigit() else "letters")
        chances, if_mirrored = np.exp(classifier.log_chances(np.stack([glyph, glyph[:, ::-1]])))
        own, likeliest = _chance_of(letter, chances), int(chances.argmax())
        if own < _DOUBTFUL and _chance_of(letter, if_mirrored) > _SURE:
            return "mirrored", None
        written = CLASSES[likeliest] if likeliest != NO_LETTER and own < _DOUBTFUL else None
        by_pieces = dot_hint(ink, letter)
        if written and (by_name := _dots_between(letter, written)):
            return by_pieces or by_name, None
        if (
            by_pieces
            and (own < _CERTAIN or by_pieces != "dot_missing")
            and not (written and chances[likeliest] > _SURE)
        ):
            return by_pieces, None
        if written:
            return "other_letter", written
        return "good" if own > _SURE else "unclear", None

    def _nearest_template(self, glyph: Ink, letter: str) -> Template:
        (matches,) = correlations(reduced(glyph[None], NETWORK_SIDE), self._classifier.voters.bank)
        matches = matches.reshape(self._templates.shape[:2])[:NO_LETTER]
        matches[[name.isdigit() != letter.isdigit() for name in CLASSES]] = -1
        best = np.unravel_index(matches.argmax(), matches.shape)
        return Template(CLASSES[best[0]], round(float(matches[best]), 2), self._templates[best])

    def _for_word(self, ink: Ink, word: str) -> Advice:
        evidence = self._evidence(ink, word)
        if about_dots := _advice_on_dots(word, evidence):
            return about_dots
        (judged,) = judge_all([word], {0: evidence})
        if judged.verdict == "right":
            return Advice("good")
        (if_mirrored,) = judge_all([word], {0: self._evidence(np.ascontiguousarray(ink[:, ::-1]), word)})
        if if_mirrored.verdict == "right":
            return Advice("mirrored")
        spelling, written = spelling_of(word), spelling_of(judged.written or "")
        if judged.verdict != "wrong" or not (edits := Levenshtein.editops(spelling, written)):
            return Advice("unclear")
        kind, at, found = next((edit.tag, edit.src_pos, edit.dest_pos) for edit in edits)
        if kind != "replace":
            return (
                Advice("letter_missing", word[at])
                if kind == "delete"
                else Advice("letter_extra", written[found])
            )
        hint = _dots_between(word[at], written[found])
        return Advice(hint, word[at]) if hint else Advice("other_letter", word[at], written[found])

    def _evidence(self, ink: Ink, word: str) -> Evidence:
        return weigh(spelling_of(word), letters_only(self._lines.one_look(make_strip(ink).ink)))

    @cached_property
    def _lines(self) -> LinesReader:
        return LinesReader(self._options)


def _advice_on_dots(word: str, evidence: Evidence) -> Advice | None:
    """If the likeliest spelling is the word with other dots on one letter."""
    if evidence.likeliest - evidence.likelihood < _DOT_LEAD:
        return None
    spelling, written = spelling_of(word), evidence.rivals[0][0]
    edit, *others = Levenshtein.editops(spelling, written)
    if others or edit.tag != "replace":
        return None
    hint = _dots_between(word[edit.src_pos], written[edit.dest_pos])
    return Advice(hint, word[edit.src_pos]) if hint else None


def _chance_of(letter: str, chances: Floats) -> float:
    alike = next((list(letters) for letters in _ALIKE if letter in letters), [letter])
    return float(sum(chances[CLASSES.index(each)] for each in alike))


def _dots_between(letter: str, written: str) -> DotHint | None:
    return (
        hint_between(letter, written) if any({letter, written} <= set(body) for body in SAME_BODY) else None
    )
