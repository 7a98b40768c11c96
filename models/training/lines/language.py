"""Build the language model: python -m warraq.models.training.lines.language"""

import re
from collections.abc import Iterator
from random import Random

import numpy as np
import wordfreq

from ....core.decode.codec import LABELS, SPACE, writable
from ....core.decode.language import AS_MODELLED, FILE
from ....core.runtime.arrays import Ints
from ....core.text.alphabet import LATIN_LETTERS, LETTERS, UNREADABLE
from ....core.text.picture_order import reorder
from ... import FOLDER
from ..data import labelled, sentences, without_dev_text
from ..synthetic.phrases import Phrases
from .ngrams import FULLEST, estimate, hash_table

_SLOTS = 2_490_000  # four bytes each
# How much each text counts. Wikipedia would crowd the rest out with its many articles of one pattern.
_FILES = {"wikipedia.txt.xz": 0.35, "muqtabas.txt.xz": 0.8, "zuhur.txt.xz": 0.8, "common_voice.txt": 1}
_FILES |= {"tico19.txt": 1, "ntrex.txt.xz": 1, "tashkeela.txt.xz": 1, "people.txt": 4, "places.txt": 4}
_LABELS_WEIGHT = 2.5
_SETS = ["handwriting/khatt-lines", "handwriting/news-lines", "handwriting/muharaf-lines"]
_SETS += ["handwriting/copiste-lines", "print/openiti_books", "print/openiti_journals"]
_LISTED_WORDS = {"ar": (1_100_000, 0.4), "en": (400_000, 1), "fr": (300_000, 1)}  # how many, and their weight
_MIXED_PHRASES = 8000
_LATIN, _DIGITS = re.compile("[A-Za-z]"), re.compile("[0-9٠-٩]+")


def _texts() -> Iterator[tuple[list[str], float]]:
    random, phrases = Random(1), Phrases()
    for name, weight in _FILES.items():
        yield sentences(name), weight
    labels = sorted({line.text for name in _SETS for line in labelled(name, "train")})
    yield without_dev_text(labels), _LABELS_WEIGHT
    for language, (count, weight) in _LISTED_WORDS.items():
        yield _listed_words(language, count, random), weight
    # Addresses, prices and dates.
    yield [" ".join(phrases.latin(random, 6)) for _ in range(_MIXED_PHRASES)], 1
    yield [" ".join(phrases.words(random, 6, latin=True)) for _ in range(_MIXED_PHRASES)], 1


def _listed_words(language: str, count: int, random: Random) -> list[str]:
    """Word frequencies bring everyday vocabulary, and all that is known here of English."""
    letters = set(LETTERS if language == "ar" else LATIN_LETTERS + "'")
    shares = {
        word: share for word, share in wordfreq.get_frequency_dict(language).items() if set(word) <= letters
    }
    words = random.choices(list(shares), [share**0.85 for share in shares.values()], k=count)
    cases = random.choices([str.lower, str.title, str.upper], [6, 3, 1], k=count)
    words = [case(word) for case, word in zip(cases, words, strict=True)]
    return [" ".join(words[start : start + 20]) for start in range(0, count, 20)]


def _symbols(text: str) -> Ints:
    # A number is one symbol, so only a Latin word needs the slow step to picture order.
    seen = _DIGITS.sub("0", reorder(text) if _LATIN.search(text) else text)
    return AS_MODELLED[[*map(LABELS.__getitem__, seen), SPACE]].astype(np.uint8)


def main() -> None:
    texts = [
        (np.concatenate([_symbols(text) for text in map(writable, lines) if UNREADABLE not in text]), weight)
        for lines, weight in _texts()
    ]
    keys, chances, weights = estimate(texts, int(FULLEST * _SLOTS))
    print(f"{sum(len(symbols) for symbols, _ in texts)} characters, {len(keys)} n-grams")
    np.save(FOLDER / FILE, hash_table(keys, chances, weights, _SLOTS))


if __name__ == "__main__":
    main()
