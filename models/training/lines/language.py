"""Build the language model: python -m warraq.models.training.lines.language"""

import re
from random import Random

import numpy as np
import wordfreq

from ....core.lines.codec import LABELS, SPACE, writable
from ....core.lines.language import AS_MODELLED, FILE
from ....core.runtime.arrays import Ints
from ....core.text.alphabet import LATIN_LETTERS, LETTERS, UNREADABLE
from ....core.text.picture_order import reorder
from ... import FOLDER
from ..data import labelled, sentences, without_dev_text
from ..synthetic.phrases import Phrases
from .ngrams import estimate, hash_table

_SLOTS = 2_490_000  # four bytes each
_FEWEST = (1, 1, 1, 2, 5, 10, 19, 30)  # an n-gram seen fewer times than this is pruned, by order
_FILES = (
    "muqtabas.txt.xz",
    "zuhur.txt.xz",
    "common_voice.txt",
    "tico19.txt",
    "ntrex.txt.xz",
    "tashkeela.txt.xz",
)
_WIKIPEDIA_SENTENCES = 130_000  # all of it would crowd the rest out with its many articles of one pattern
_SETS = ["handwriting/khatt-lines", "handwriting/news-lines", "handwriting/muharaf-lines"]
_SETS += ["handwriting/copiste-lines", "print/openiti_books", "print/openiti_journals"]
_LISTED_WORDS = {"ar": 1_100_000, "en": 220_000, "fr": 140_000}
_MIXED_PHRASES = 8000
_LATIN, _DIGITS = re.compile("[A-Za-z]"), re.compile("[0-9٠-٩]+")


def _texts() -> list[str]:
    random, phrases = Random(1), Phrases()
    texts = [text for name in _FILES for text in sentences(name)]
    texts += random.sample(sentences("wikipedia.txt.xz"), _WIKIPEDIA_SENTENCES)
    texts += 3 * without_dev_text(sorted({line.text for name in _SETS for line in labelled(name, "train")}))
    texts += 5 * (sentences("people.txt") + sentences("places.txt"))
    # Word frequencies bring everyday vocabulary, and all that is known here of English.
    for language, count in _LISTED_WORDS.items():
        letters = set(LETTERS if language == "ar" else LATIN_LETTERS + "'")
        shares = {
            word: share
            for word, share in wordfreq.get_frequency_dict(language).items()
            if set(word) <= letters
        }
        words = random.choices(list(shares), [share**0.85 for share in shares.values()], k=count)
        cases = random.choices([str.lower, str.title, str.upper], [6, 3, 1], k=count)
        words = [case(word) for case, word in zip(cases, words, strict=True)]
        texts += [" ".join(words[start : start + 20]) for start in range(0, count, 20)]
    for _ in range(_MIXED_PHRASES):  # addresses, prices and dates
        texts += [" ".join(phrases.latin(random, 6)), " ".join(phrases.words(random, 6, latin=True))]
    return [text for text in map(writable, texts) if UNREADABLE not in text]


def _symbols(text: str) -> Ints:
    # A number is one symbol, so only a Latin word needs the slow step to picture order.
    seen = _DIGITS.sub("0", reorder(text) if _LATIN.search(text) else text)
    return AS_MODELLED[[*map(LABELS.__getitem__, seen), SPACE]].astype(np.uint8)


def main() -> None:
    symbols = np.concatenate([_symbols(text) for text in _texts()])
    keys, chances, weights = estimate(symbols, _FEWEST)
    print(f"{len(symbols)} characters, {len(keys)} n-grams")
    np.save(FOLDER / FILE, hash_table(keys, chances, weights, _SLOTS))


if __name__ == "__main__":
    main()
