"""What the ink says of each word of the text. No language model has a say: it would mend the mistakes."""

from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import Levenshtein

from ..decode.align import log_likelihood
from ..decode.views import readings
from ..runtime.arrays import Floats
from ..text.mistakes import slips_in
from .alignment import Place, count_letters, places_of
from .records import Evidence
from .words import labels_of, letters_only, spelling_of, spelt_by

_MOST_RIVALS = 16
_OUT_OF_THE_RUNNING = 2.0  # nats behind the right spelling; such a rival cannot change a verdict
_HOPELESS = -200.0  # the log likelihood of a spelling that has too few frames to lie on
_LEAST_SHARE = 0.27  # of the letters of the page or the text; chance matches fewer in another text


def evidence_for(words: Sequence[str], lines: Sequence[Floats]) -> dict[int, tuple[Place, Evidence]]:
    """By index, for the words that the lines' log chances have ink for. Empty if they hold another text."""
    spellings, letters = [spelling_of(word) for word in words], [letters_only(line) for line in lines]
    places = places_of([labels_of(spelling) for spelling in spellings], lines, letters)
    found = {
        index: (place, weigh(spellings[index], letters[place.line][place.start : place.end], place.is_shared))
        for index, place in places.items()
    }
    matched = sum(_letters_matched(spellings[index], evidence) for index, (_, evidence) in found.items())
    most = min(sum(map(count_letters, letters)), sum(map(len, spellings)))
    return found if matched >= _LEAST_SHARE * most else {}


def weigh(spelling: str, letters: Floats, is_shared: bool = False) -> Evidence:
    """The rivals are the likely mistakes, the free readings, and each edit of those by itself."""
    free = {spelt_by(labels) for labels in readings([letters])}
    rivals = {"", *free, *(slip.made_in(spelling) for slip in slips_in(spelling))}
    rivals |= {edited for reading in free for edited in _single_edits(spelling, reading)}

    def likelihood(text: str) -> float:
        return round(max(log_likelihood(letters, np.array(labels_of(text), np.int64)), _HOPELESS), 2)

    own, scored = likelihood(spelling), [(rival, likelihood(rival)) for rival in sorted(rivals - {spelling})]
    close = sorted(
        (pair for pair in scored if pair[1] > own - _OUT_OF_THE_RUNNING), key=lambda pair: -pair[1]
    )
    # Where the ink is unclear, readings that are far from the word would crowd out those that are near.
    near = [pair for pair in close[_MOST_RIVALS // 2 :] if Levenshtein.distance(spelling, pair[0]) == 1]
    return Evidence(own, tuple((close[: _MOST_RIVALS // 2] + near)[:_MOST_RIVALS]), is_shared)


def _letters_matched(spelling: str, evidence: Evidence) -> int:
    """Each letter that differs costs two, since half of a word's letters may match by chance."""
    read = evidence.rivals[0][0] if evidence.likeliest > evidence.likelihood else spelling
    return max(0, len(spelling) - 2 * Levenshtein.distance(spelling, read))


def _single_edits(spelling: str, reading: str) -> list[str]:
    return [
        spelling[: edit.src_pos]
        + ("" if edit.tag == "delete" else reading[edit.dest_pos])
        + spelling[edit.src_pos + (edit.tag != "insert") :]
        for edit in Levenshtein.editops(spelling, reading)
    ]
