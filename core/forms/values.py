"""Read one field's writing as its kind allows. A worksheet's answer plays a part only in a text field."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import cv2
import numpy as np

from ..decode import grammars
from ..dictation.answers import mark_answer
from ..ink.threshold import fixed
from ..letters.classes import CLASSES, FIRST_DIGIT
from ..letters.classify import Classifier
from ..letters.glyph import normalise
from ..letters.hand import Hand
from ..lines.reader import LinesReader
from ..lines.strip import make_strip
from ..options import Options
from ..page import Mark
from ..runtime.arrays import Floats, Ink, Ints
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, UNREADABLE
from ..text.mistakes import Mistake
from ..text.scoring import fold_letters
from . import digits, spelling
from .digit_glyphs import DigitGlyphs
from .form import FormField
from .lifting import Writing
from .marking import SURE

# Lengths are in pixels of the flat page, 7.5 to the millimetre on A4.
_LEAST_WRITING_PX, _LEAST_DOT_AREA = 13, 22  # a smaller mark is a speck, or in a number a zero
_LEAST_TICK = 0.3  # of its box's side: how far a tick reaches
_ZOOMS = 0.95, 0.8, 1.1  # of the views whose evidence is pooled
_SOMETHING_ELSE = 0.01  # the likelihood that a value must beat, as the ink may hold no value of its kind
_IMPOSSIBLE = 0.03  # the weight of a reading that is no value, as 31 February is; people seldom write one
_HOPELESS = 0.03  # a number with less confidence is not given
_HOPELESS_DATE = 0.4  # higher, or a date that does not exist would be bent into one that does
_TO_CHECK = 0.5  # the most confidence that a text answer has while the teacher has to look at it
_LINE_WEIGHT = 0.8  # of the line model's opinion, beside 1 for the letters reader's
_LARGEST_TICK_BOX_PX = 60  # people do not tick a larger box with a larger tick
_TICK_BLUR = 0.05  # of the box's side; this near to the least tick, the answer is in doubt
_LONE_ZERO = 0.7  # the confidence that a dot in a field for one digit is ٠
_SPECKS_AREA, _MOST_DOUBT_OF_EMPTY = 8 * _LEAST_DOT_AREA, 0.6  # specks cost an empty field confidence
_DECIMAL_POINT = 4  # times its likelihood, since a point lies on the rule and is partly taken away with it


@dataclass(frozen=True)
class Value:
    """`chance_of` gives the chance that the ink says some other value. Only a text answer has a `mark`."""

    value: str | bool | None
    confidence: float
    chance_of: Callable[[str], float] = field(default=lambda _: 0.0, compare=False)
    mark: Mark | None = None


class ValueReader:
    """`lines_in` cuts the ink of a tall field into its lines."""

    def __init__(
        self,
        options: Options,
        hand: Hand | None,
        words: Sequence[str],
        lines_in: Callable[[Writing], list[Ink]],
    ) -> None:
        self._options, self._hand, self._lines_in = (
            replace(options, layout="line", alphabet="all"),
            hand,
            lines_in,
        )
        self._lines = LinesReader(self._options, words, hand.layers if hand else ())

    def read(self, wanted: FormField, writing: Writing) -> Value:
        mask = fixed(writing.ink)
        reach, area = max(cv2.boundingRect(mask)[2:]), int(mask.sum())
        if wanted.kind == "tick":
            ticked = _logistic(
                (reach / min(*writing.field_size, _LARGEST_TICK_BOX_PX) - _LEAST_TICK) / _TICK_BLUR
            )
            return Value(ticked > 0.5, max(ticked, 1 - ticked))
        if (
            reach < _LEAST_WRITING_PX
            and area >= _LEAST_DOT_AREA
            and wanted.kind == "number"
            and (wanted.length or 1) == 1
        ):
            return Value("0", _LONE_ZERO)
        if area < _LEAST_DOT_AREA or _longest_stroke(mask) < _LEAST_WRITING_PX:
            return Value(None, 1 - min(area / _SPECKS_AREA, _MOST_DOUBT_OF_EMPTY))
        if wanted.kind == "text":
            inks = self._lines_in(writing)
            return (
                self._answer(inks, wanted.answer, wanted.ignored)
                if isinstance(wanted.answer, str)
                else self._text(inks)
            )
        if wanted.kind == "choice":
            return self._choice(writing.ink, wanted.choices)
        if wanted.kind == "letter":
            return _best(self._letters(writing.ink), hopeless=0)
        if wanted.kind == "date":
            return _best(self._digits(writing.ink, grammars.date(), digits.as_written_date), _HOPELESS_DATE)
        return _best(self._numbers(writing.ink, wanted.length), _HOPELESS)

    def _answer(self, inks: list[Ink], answer: str, ignored: Sequence[Mistake]) -> Value:
        """The language model is left out, since it would mend a pupil's spelling."""
        lines = [self._views(ink) for ink in inks]
        mark, written = mark_answer(answer, [views[0] for views in lines], ignored)
        views = [np.vstack(view) for view in zip(*lines, strict=True)]
        text = written or spelling.as_spelt(views)
        confidence = spelling.chance(views, text) if text else 0.0
        # A long answer is unlikely to be read letter for letter, and its mark may be sure all the same.
        confidence = min(confidence, _TO_CHECK) if mark == "check" else max(confidence, SURE)
        return Value(text or UNREADABLE, confidence, mark=mark)

    def _text(self, inks: list[Ink]) -> Value:
        readings = [reading for ink in inks if (reading := self._lines.read(ink)).words]
        confidence = math.prod(word.confidence for reading in readings for word in reading.words)
        return (
            Value("\n".join(each.text for each in readings), confidence)
            if readings
            else Value(UNREADABLE, 0.0)
        )

    def _choice(self, ink: Ink, choices: Sequence[str]) -> Value:
        if all(choice in CLASSES[:FIRST_DIGIT] for choice in choices):
            letters = {fold_letters(letter): chance for letter, chance in self._letters(ink).items()}
            chances = {choice: letters.get(fold_letters(choice), 0.0) for choice in choices}
        elif all(map(str.isdecimal, choices)):
            numbers = self._numbers(ink, None)
            chances = {
                choice: numbers.get("".join(str(int(each)) for each in choice), 0.0) for choice in choices
            }
        else:
            chances = spelling.among(self._views(ink), choices)
        best, none = _best(chances, hopeless=0), 1 - sum(chances.values())
        # None of them is worth a look, since the field is not empty.
        return best if best.confidence > none else replace(best, value=None, confidence=min(none, 0.5))

    def _letters(self, ink: Ink) -> dict[str, float]:
        """The alefs count as one letter, and so do ي and ى. The likeliest of them names it."""
        chances = np.exp(self._classifiers["letters"].log_chances(normalise(ink)[None])[0][:FIRST_DIGIT])
        names: dict[str, str] = {}
        pooled: dict[str, float] = defaultdict(float)
        for index in np.argsort(-chances):
            pooled[names.setdefault(fold_letters(CLASSES[index]), CLASSES[index])] += float(chances[index])
        return pooled

    def _numbers(self, ink: Ink, length: int | None) -> dict[str, float]:
        return self._digits(ink, grammars.number(length), partial(digits.as_number, length=length))

    def _digits(self, ink: Ink, grammar: Ints, as_value: Callable[[str], str | None]) -> dict[str, float]:
        """The chance of each value. The letters reader has a say among the readings in ٠-٩."""
        views = self._views(ink)
        glyphs = DigitGlyphs(ink, self._classifiers["digits"])
        arabic = digits.readings(views, ARABIC_DIGITS, grammar, also=glyphs.likeliest())
        weighed = {
            text: likelihood**_LINE_WEIGHT * glyphs.chance(text) for text, likelihood in arabic.items()
        }
        scale = sum(arabic.values()) / max(sum(weighed.values()), 1e-300)
        both = [
            *((text, scale * weight) for text, weight in weighed.items()),
            *digits.readings(views, EUROPEAN_DIGITS, grammar).items(),
        ]
        likelihoods: dict[str, float] = defaultdict(float)
        for reading, likelihood in both:
            if value := as_value(reading):
                likelihoods[value] += likelihood * (_DECIMAL_POINT if "." in value else 1)
        impossible = sum(likelihood for reading, likelihood in both if not as_value(reading))
        total = sum(likelihoods.values()) + _SOMETHING_ELSE + _IMPOSSIBLE * impossible
        return {value: likelihood / total for value, likelihood in likelihoods.items()}

    def _views(self, ink: Ink) -> list[Floats]:
        return [self._lines.one_look(make_strip(ink, zoom).ink) for zoom in _ZOOMS]

    @cached_property
    def _classifiers(self) -> dict[str, Classifier]:
        letters = Classifier(replace(self._options, alphabet="letters"), self._hand)
        return {"letters": letters, "digits": letters.narrowed_to("digits")}


def _best(chances: dict[str, float], hopeless: float) -> Value:
    value = max(chances, key=chances.__getitem__, default=None)
    if value is None or chances[value] < hopeless:
        return Value(None, 0.0)
    return Value(value, chances[value], lambda other: chances.get(other, 0.0))


def _longest_stroke(mask: Ink) -> int:
    return int(cv2.connectedComponentsWithStats(mask)[2][1:, 2:4].max(initial=0))


def _logistic(odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(odds / 2)
