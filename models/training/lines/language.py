"""Build the language model: python -m warraq.models.training.lines.language"""

from random import Random

import numpy as np
import wordfreq

from ....core.lines.codec import SPACE, encode, writable
from ....core.lines.language import AS_MODELLED, FILE
from ....core.text.alphabet import LETTERS, UNREADABLE
from ... import FOLDER
from ..data import labelled, sentences, without_dev_text
from .ngrams import estimate, hash_table

_SLOTS = 2_450_000  # four bytes each
_FEWEST = (1, 1, 1, 1, 3, 4, 7, 10)  # an n-gram seen fewer times than this is pruned, by order
_LISTED_WORDS = 900_000


def _texts() -> list[str]:
    files = ("muqtabas.txt.xz", "zuhur.txt.xz", "common_voice.txt", "tico19.txt")
    texts = [text for name in files for text in sentences(name)]
    sets = (
        "handwriting/khatt-lines",
        "handwriting/news-lines",
        "print/openiti_books",
        "print/openiti_journals",
    )
    labels = without_dev_text(sorted({line.text for name in sets for line in labelled(name, "train")}))
    # The running text is a century old or classical; word frequencies bring today's vocabulary.
    frequencies = {
        word: share for word, share in wordfreq.get_frequency_dict("ar").items() if set(word) <= set(LETTERS)
    }
    words = Random(1).choices(
        list(frequencies), [share**0.85 for share in frequencies.values()], k=_LISTED_WORDS
    )
    texts += labels * 2 + [" ".join(words[start : start + 50]) for start in range(0, len(words), 50)]
    return [text for text in texts if UNREADABLE not in writable(text)]


def main() -> None:
    symbols = np.concatenate([AS_MODELLED[[*encode(text), SPACE]].astype(np.uint8) for text in _texts()])
    keys, chances, weights = estimate(symbols, _FEWEST)
    print(f"{len(symbols)} characters, {len(keys)} n-grams")
    np.save(FOLDER / FILE, hash_table(keys, chances, weights, _SLOTS))


if __name__ == "__main__":
    main()
