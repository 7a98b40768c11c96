"""Make up tables: mark sheets, invoices and receipts, printed or filled in by hand."""

import numpy as np

from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from .scribe import Scribe
from .writing import WrittenLine

_COLUMN_SHARES = {"words": 5, "numbers": 3, "digits": 2.5, "ticks": 0.4}
_COLUMN_WIDTHS = {"words": 1.2, "numbers": 0.8, "digits": 0.45, "ticks": 0.45}


def table(scribe: Scribe, left: float, top: float, right: float) -> float:
    """Draws from `top` down, and gives the table's bottom."""
    random, height, canvas = scribe.random, scribe.height, scribe.canvas
    count = random.randint(1, max(1, min(10, int((right - left) / height / 2.5))))
    kinds = random.choices(list(_COLUMN_SHARES), list(_COLUMN_SHARES.values()), k=count)
    widths = np.array([random.uniform(0.6, 1.4) * _COLUMN_WIDTHS[kind] for kind in kinds])
    edges = right - (right - left) * np.r_[0, widths.cumsum()] / widths.sum()
    width, shade = scribe.border_width(), random.uniform(0, 0.75)
    filled, is_centred = random.choice([0.1, 0.5, 0.95, 1]), random.random() < 0.5
    is_ruled, has_turned_heads = random.random() < 0.72, random.random() < 0.15
    pitch = height * (random.uniform(0.95, 3) if is_ruled else random.uniform(0.85, 1.8))
    by_hand = scribe.handwritten or random.random() < 0.35
    size = height if by_hand == scribe.handwritten else max(pitch * random.uniform(0.6, 1.1), 12)
    digits = random.choice([ARABIC_DIGITS, ARABIC_DIGITS + "١١٠", EUROPEAN_DIGITS + "11"])

    def entry(kind: str, size: float, room: float) -> WrittenLine:
        if kind == "numbers":
            return scribe.number(size, room, by_hand)
        if kind == "words":
            fills_in = by_hand and random.random() < 0.5
            return scribe.words(size if fills_in else height, room * random.uniform(0.3, 1), fills_in or None)
        return scribe.sign(digits + "-" * is_ruled if kind == "digits" else "✓✓×", size, by_hand)

    for row in range(random.randint(2, 9 if is_ruled else 16)):
        is_turned = has_turned_heads and row == 0
        stacked = random.choice([1, 1, 1, 1, 2]) if is_ruled and not is_turned else 1
        bottom = top + (height * random.uniform(3, 6) if is_turned else pitch + 0.95 * height * (stacked - 1))
        ground = random.choice([1, random.uniform(0.5, 0.85), random.uniform(0.05, 0.44)])
        ground = ground if (row == 0 or random.random() < 0.1) and not is_turned else 1
        if ground < 1:
            canvas.fill(left, top, right, bottom, ground)
        own = edges if random.random() < 0.85 else edges[[0, *sorted({random.randint(1, count), count})]]
        turns = random.choice([1, 1, 3])
        for kind, start, end in zip(kinds, own, own[1:], strict=False):
            if is_ruled:
                canvas.frame((end, top, start, bottom), True, width, shade)
            if is_turned and height < start - end < 5 * height:
                head = scribe.words(height, bottom - top - 0.5 * height)
                if head.ink.shape[1] < bottom - top:
                    scribe.write_sideways(head, (start + end) / 2, (top + bottom) / 2, turns)
                continue
            for line in range(stacked if row == 0 or start == right or random.random() < filled else 0):
                room = start - end - 0.4 * height
                words = (
                    entry(kind, size if stacked == 1 else height, room) if row else scribe.words(height, room)
                )
                spare = start - end - words.ink.shape[1]
                if spare > (0.3 if is_ruled else 1.3) * height:
                    inset = spare / 2 if is_centred else min(spare / 2, height * random.uniform(0.15, 0.5))
                    y = (top + bottom) / 2 + 0.95 * height * (line - (stacked - 1) / 2)
                    scribe.write(words, start - inset, y, ground < 0.45)
        top = bottom
    return top
