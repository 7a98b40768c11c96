"""The kinds of made-up line."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

import cv2
import numpy as np

from ....core.decode.codec import writable
from ....core.learn.label_matching import TALL_ROWS
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ....core.text.picture_order import reorder
from ..folders import data_folder
from ..synthetic import no_writing, typeset
from ..synthetic.copier import copied, from_a_worn_head
from ..synthetic.other_scripts import other_script
from ..synthetic.phrases import Phrases, number
from ..synthetic.written_numbers import NumberWriter, can_be_drawn
from .real import cut_lines, cut_paragraphs
from .sample import Sample
from .splice import Splicer, digit_piece, words_in
from .words import Word, as_line, penned_sign, with_a_slip

Maker = Callable[[Random], Sample]


class MadeUp:
    """`kinds` has a maker for each name that a recipe's mix may use."""

    def __init__(self) -> None:
        self._phrases, self._numbers = Phrases(), NumberWriter()
        with np.load(data_folder() / "letters/hmbd.npz") as letters:
            keep = letters["split"] == "train"
            self._letters = list(zip(255 - letters["images"][keep], letters["char"][keep], strict=True))
        digits = [digit_piece(cell, name, TALL_ROWS) for cell, name in self._letters if name.isdigit()]
        self._lines, self._paragraphs = cut_lines(), cut_paragraphs()
        self._splicer = Splicer(self._lines + self._paragraphs + digits)
        self.kinds: dict[str, Maker] = {
            "edited": self._edited,
            "shuffled": self._shuffled,
            "line-ends": self._line_ends,
            "spliced": self._spliced,
            "penned": self._penned,
            "teeth": self._teeth,
            "numbers": lambda random: Sample(*self._numbers.write(random), has_surroundings=True),
            "sums": self._sum,
            "filled-in": self._filled_in,
            "printed": self._printed,
            "office-forms": self._office_form,
            "printed-latin": lambda random: _in_print(
                " ".join(self._phrases.latin(random, random.randint(1, 4))), random
            ),
            "printed-numbers": lambda random: _in_print(self._phrases.entry(random), random),
            "printed-sums": lambda random: _in_print(self._phrases.arithmetic(random), random),
            "bills": lambda random: _in_print(self._phrases.bill(random), random, is_small=True),
            "receipts": self._receipt,
            "separate-letters": self._separate_letters,
            "no-writing": lambda random: Sample(no_writing.anything(random), ""),
            "punched": self._punched,
            "borders": lambda random: Sample(no_writing.border(random), "", handwritten=False),
            "other-scripts": lambda random: Sample(*other_script(random), handwritten=False),
        }

    def _phrase(self, random: Random, latin: bool) -> str:
        count, kind = random.choice([1, 1, 2, 2, 3, 4, 5, 6, 7]), random.random()
        if latin and kind < 0.2:
            return " ".join(self._phrases.latin(random, min(count, 4)))
        if latin and kind < 0.3:
            return number(random, random.choice([ARABIC_DIGITS, EUROPEAN_DIGITS]))
        return self._phrases.line(random, count, latin)

    def _penned(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.penned(text, random), text)

    def _teeth(self, random: Random) -> Sample:
        text = self._phrases.teeth(random)
        if random.random() < 0.6 and (words := self._splicer.write(text, random)):
            return Sample(*as_line(words, random))
        return Sample(typeset.penned(text, random), text)

    def _printed(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.printed(typeset.with_blanks(text, random), random), text, handwritten=False)

    def _office_form(self, random: Random) -> Sample:
        text = self._phrases.line(random, random.choice([1, 2, 2, 3, 4, 6]), latin=True)
        ink = copied(typeset.typed(typeset.with_blanks(text, random), random), random)
        return Sample(ink, text, handwritten=False)

    def _receipt(self, random: Random) -> Sample:
        text = self._phrases.bill(random)
        text = text.upper() if random.random() < 0.5 else text
        if not text.isascii():  # a till's faces have few accents
            return self._receipt(random)
        return Sample(from_a_worn_head(typeset.from_a_till(text, random), random), text, handwritten=False)

    def _sum(self, random: Random) -> Sample:
        text = self._phrases.arithmetic(random)
        if can_be_drawn(text):
            return Sample(*self._numbers.write(random, bare=True, text=text))
        words = self._splicer.write(writable(text), random)
        return Sample(*as_line(words, random)) if words else self._sum(random)

    def _filled_in(self, random: Random) -> Sample:
        """A printed label or a written word, and then a number in handwriting."""
        label = " ".join(self._phrases.words(random, random.randint(1, 2)))
        if random.random() < 0.4 and (words := self._splicer.write(writable(label), random)):
            ink, label = as_line(words, random)
        else:
            label += random.choice(["", ":", " :", "/"])
            ink = typeset.printed(label, random)
        digits, text = self._numbers.write(random)
        zoom = random.uniform(0.8, 1.5)
        digits = cv2.resize(digits, None, fx=zoom, fy=zoom)
        line = f"{label} {text}"
        if not reorder(line).endswith(reorder(text)):  # after a word, a dash or a bracket changes the order
            return self._filled_in(random)
        return Sample(typeset.side_by_side(ink, digits, random.randint(12, 70)), line)

    def _punched(self, random: Random) -> Sample:
        """The shadow of a punched hole, by itself or at one end of a line."""
        hole = no_writing.crescent(random)
        if random.random() < 0.6:
            return Sample(hole, "")
        line = random.choice([self._printed, self._line_ends])(random)
        right, left = random.sample([line.ink, hole], 2)
        return replace(line, ink=typeset.side_by_side(right, left, random.randint(5, 70)))

    def _spliced(self, random: Random) -> Sample:
        """New text, spelt from pieces of real words."""
        text = self._phrases.line(random, random.randint(1, 9))
        if not (words := self._splicer.write(writable(text), random)):
            return self._spliced(random)
        return Sample(*as_line(with_a_slip(words, random) if random.random() < 0.08 else words, random))

    def _shuffled(self, random: Random) -> Sample:
        """A paragraph's words in a new order, so that a text which many copied is not learnt by heart."""
        words = [word for word in words_in(random.choice(self._paragraphs)) if word.text.count(" ") < 2]
        if len(words) < 2:
            return self._shuffled(random)
        return _with_additions(random.sample(words, min(len(words), random.randint(2, 7))), random)

    def _edited(self, random: Random) -> Sample:
        """A real line's words, in their order or not, with slips and punctuation."""
        words = words_in(random.choice(self._lines))
        if random.random() < 0.6:
            random.shuffle(words)
        sample = _with_additions(words, random)
        return sample if "." in sample.text else replace(sample, unlabelled=".")

    def _line_ends(self, random: Random) -> Sample:
        """A few words, mostly between signs. A line's last word is left out, as its label may lack a stop."""
        words = words_in(random.choice(self._lines))[:-1]
        if not words:
            return self._line_ends(random)
        return _with_additions(random.sample(words, min(len(words), random.randint(1, 3))), random, 0.7, 0.6)

    def _separate_letters(self, random: Random) -> Sample:
        """A row of single letters, so that the model can tell one from a row of words."""
        chosen = random.choices(self._letters, k=random.randint(1, 8))
        cells = []
        for cell, _ in chosen:
            left, _, width, _ = cv2.boundingRect((cell > 60).astype(np.uint8))
            cells += [cell[:, left : left + width], np.zeros((len(cell), random.randint(14, 60)), np.uint8)]
        return Sample(np.hstack(cells[::-1]), " ".join(letter for _, letter in chosen))


def _in_print(text: str, random: Random, is_small: bool = False) -> Sample:
    return Sample(typeset.printed(text, random), text, handwritten=False, is_small=is_small)


def _with_additions(words: list[Word], random: Random, stopped: float = 0.3, listed: float = 0.15) -> Sample:
    """`stopped` and `listed` are the shares that end with a stop, and that begin with a list's marker."""
    like = max(words, key=lambda word: word.ink.shape[1]).ink
    if random.random() < 0.35:
        words = with_a_slip(words, random)
    if random.random() < 0.2 and words[place := random.randrange(len(words))].text.isalpha():
        before, after = (penned_sign('"', like, random).ink for _ in range(2))
        words[place] = Word(np.hstack([before, words[place].ink, after]), f'"{words[place].text}"')
    for share, signs, place in (
        (stopped, ".......،،:؟!", len(words)),
        (0.3, "،،،،..::-؛", random.randint(1, len(words))),
        (listed, "-----••*", 0),
    ):
        if random.random() < share and (not place or words[place - 1].text[-1:].isalpha()):
            sign = penned_sign(random.choice(signs), like, random)
            if place and random.random() < 0.6:  # close to its word, as it is typed
                word = words[place - 1]
                words[place - 1] = Word(np.hstack([word.ink, sign.ink]), word.text + sign.text)
            else:
                words.insert(place, sign)
    return Sample(*as_line(words, random))
