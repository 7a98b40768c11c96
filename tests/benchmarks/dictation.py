"""The tables of docs/dictation.md: python -m tests.benchmarks.dictation [lines|pages|children ...]

No set has pupils' mistakes. So the ink stays as it is, and one word in eight of the expected text is changed
until the ink has a mistake in it.
"""

import sys
from collections import Counter
from random import Random

import cv2
import numpy as np
from warraq.core import Options, Reader
from warraq.core.dictation.pages import find_words
from warraq.core.dictation.pupils import mark
from warraq.core.dictation.words import spelling_of, words_in
from warraq.core.lines.reader import LinesReader
from warraq.core.text.alphabet import LETTERS, SAME_BODY, forms, joins
from warraq.core.text.mistakes import MISTAKES, mistakes_between, slips_in
from warraq.device.dictation.reading import ink_lines

from ..pictures import photograph, ruled
from . import samples
from .measure import row

CHANGED_SHARE = 1 / 8
LEFT_OUT_SHARE = 1 / 50  # of the expected words, which are not on the page at all
FIRST_SEED = 1000  # the leads in verdicts.py were set on the changes of seeds below this


def mistaken_for(written, kind, random):
    """A spelling of which `written` is a mistake of that kind and of no other, if there is one."""
    if kind == "other":  # another letter, other dots, a letter lost, or one too many
        place, others = random.randrange(len(written)), LETTERS[6:]
        dotted = next((group for group in SAME_BODY if written[place] in group), others)
        used, new = random.choice([(1, others), (1, dotted), (0, others), (1, [""])])
        near = {written[:place] + each + written[place + used :] for each in new}
    else:
        near = {slip.made_in(written) for slip in slips_in(written)}
        near |= {written[:-1], written[:-1] + "ا", written[:-2] + "ة"} if written.endswith("ن") else set()
    shuffled = random.sample(sorted(near), len(near))
    return next((each for each in shuffled if each[1:] and mistakes_between(each, written) == (kind,)), None)


def changed_text(text, random):
    """Each word to expect, and what is the matter with the ink: None, a kind of mistake, or "left out"."""
    words = words_in(text)
    for word in words:
        if random.random() < LEFT_OUT_SHARE:
            yield random.choice(words)[::-1], "left out"
        kinds = (
            random.sample(MISTAKES, len(MISTAKES))
            if random.random() < CHANGED_SHARE and word.isalpha()
            else []
        )
        changes = ((mistaken_for(spelling_of(word), kind, random), kind) for kind in kinds)
        yield next((change for change in changes if change[0]), (word, None))


def verdicts(pages, draws):
    """Counts by what was the matter, the verdict, and whether the mistake got its right name."""
    reader, lines, counts = Reader(Options(threads=1, engine="lines")), LinesReader(Options()), Counter()
    for number, (picture, text) in enumerate(pages):
        read = ink_lines(reader, picture)
        for draw in range(draws):
            words, matters = zip(*changed_text(text, Random(FIRST_SEED + 100 * draw + number)), strict=True)
            marked = mark(words, [find_words(words, *read, lines)])
            counts.update(
                (matter, each.verdict, each.mistake == matter)
                for matter, each in zip(matters, marked, strict=True)
            )
    return counts


def share(counts, matters, wanted):
    """The per cent of the words with one of those `matters` that got one of the `wanted` verdicts."""
    among = {key: count for key, count in counts.items() if key[0] in matters}
    return 100 * sum(count for key, count in among.items() if key[1] in wanted) / max(sum(among.values()), 1)


def figures(counts):
    return {
        "passed": share(counts, [None], ["right"]),
        "accused": share(counts, [None], ["wrong", "missing"]),
        "caught": share(counts, MISTAKES, ["wrong"]),
        "mistakes_passed": share(counts, MISTAKES, ["right"]),
        "left_out_found": share(counts, ["left out"], ["missing"]),
    }


class ChildsPen:
    """Joins one child's letters into words. They were written one by one, in boxes."""

    BASELINE, SCALE = 70, 3

    def __init__(self, cells, writer, random):
        pictures, letters, own_forms, writers = cells
        self._random, self._glyphs = random, {}
        for index in np.flatnonzero(writers == writer):
            self._glyphs.setdefault((letters[index], own_forms[index]), []).append(255 - pictures[index])

    def can_write(self, word):
        """Many children gave a lone ا the hamza of its name, which would be a true mistake."""
        pairs = set(zip(word, forms(word), strict=True))
        return pairs <= self._glyphs.keys() - {("ا", "isolated")}

    def line(self, words):
        ink, right = np.zeros((2 * self.BASELINE, 3000), np.uint8), 2800
        for word in words:
            y = self.BASELINE
            for place, pair in enumerate(zip(word, forms(word), strict=True)):
                glyph, (entry_y, exit_y), (start, end) = self._glyph(pair)
                top = np.clip(
                    (y if pair[1] in ("medial", "final") else self.BASELINE) - entry_y,
                    0,
                    len(ink) - len(glyph),
                )
                window = ink[top : top + len(glyph), right - end : right - end + glyph.shape[1]]
                np.maximum(window, glyph, out=window)
                goes_on = joins(word[place], word[place + 1 : place + 2])
                right, y = right - (end - start) + (3 if goes_on else -7), top + exit_y
            right -= 35
        return 255 - ink[:, right:], " ".join(words)

    def _glyph(self, pair):
        """The ink; the rows at which the pen enters and leaves its body; and the body's columns."""
        glyph = cv2.resize(self._random.choice(self._glyphs[pair]), None, fx=self.SCALE, fy=self.SCALE)
        glyph = cv2.convertScaleAbs(cv2.erode(glyph, np.ones((2, 2), np.uint8)), alpha=1.6)
        _, parts, boxes, _ = cv2.connectedComponentsWithStats(cv2.dilate((glyph > 60).view(np.uint8), None))
        ys, xs = np.nonzero(parts == 1 + boxes[1:, cv2.CC_STAT_AREA].argmax())
        entry_y, exit_y = int(ys[xs > xs.max() - 3].mean()), int(ys[xs < xs.min() + 3].mean())
        if pair[1] == "isolated":
            entry_y = int(np.quantile(ys, 0.2 if pair[0] in "رزو" else 0.8))
        return glyph, (exit_y if pair[1] == "initial" else entry_y, exit_y), (xs.min() + 2, xs.max() - 1)


def childrens_pages(pages=12, rows=12, words_a_row=5):
    cells, random = samples.letters("hijja"), Random(1)
    words = sorted(
        {word for _, text in samples.lines_for_pages() for word in words_in(text) if 2 < len(word) < 7}
    )
    pens = (ChildsPen(cells, writer, random) for writer in np.unique(cells[3]))
    writable = ((pen, list(filter(pen.can_write, words))) for pen in pens)
    for seed, (pen, own) in enumerate([pair for pair in writable if len(pair[1]) > 200][:pages]):
        page, text = samples.page_of_lines(
            [pen.line(random.sample(own, words_a_row)) for _ in range(rows)], 195
        )
        yield photograph(ruled(page, 195, 245), seed)[0], text


SETS = {
    "lines": lambda: verdicts(samples.photographed_lines("ruled"), draws=4),
    "pages": lambda: verdicts(samples.real_pages(sets=samples.PRESENT_DAY), draws=3),
    "children": lambda: verdicts(childrens_pages(), draws=2),
}


def main(names):
    cv2.setNumThreads(1)
    for name in names:
        counts = SETS[name]()
        sizes = Counter(matter for matter, *_ in counts.elements())
        row(name, "right words", "mistakes", "left out", *figures(counts))
        row(
            name,
            sizes[None],
            sum(sizes[kind] for kind in MISTAKES),
            sizes["left out"],
            *figures(counts).values(),
        )
        row("kind", "count", "caught", "passed", "named rightly, of those caught")
        for kind in MISTAKES:
            named, misnamed = counts[kind, "wrong", True], counts[kind, "wrong", False]
            shares = (share(counts, [kind], [verdict]) for verdict in ("wrong", "right"))
            row(kind, sizes[kind], *shares, 100 * named / max(named + misnamed, 1))


if __name__ == "__main__":
    main(sys.argv[1:] or SETS)
