"""Words joined from one HMBD writer's positional letters, so that the true bounds are known."""

import cv2
import numpy as np
from warraq.core.text.alphabet import forms
from warraq.core.text.scoring import words_of

from . import samples

HEIGHT = 200


def made_words(count, seed=1):
    """(ink, text, joins): each join is the column at which two letters were put together."""
    pictures, names, shapes, writers = samples.letters("hmbd")
    vocabulary = sorted(
        {word for _, text in samples.labelled("handwriting/khatt-lines") for word in words_of(text)}
    )
    noise, made = np.random.default_rng(seed), []
    while len(made) < count:
        word, writer = noise.choice(vocabulary), noise.choice(writers)
        wanted = zip(word, forms(word), strict=True)
        found = [
            np.flatnonzero((names == name) & (shapes == form) & (writers == writer)) for name, form in wanted
        ]
        if len(word) > 2 and "لا" not in word and all(map(len, found)):
            made.append(_joined(word, [255 - pictures[noise.choice(each)] for each in found]))
    return made


def _joined(word, cells):
    ink = np.zeros((HEIGHT, 110 * len(word)), np.uint8)
    right, pen, joins = ink.shape[1] - 5, HEIGHT // 2, []
    for cell, form in zip(cells, forms(word), strict=True):
        _, parts, stats, _ = cv2.connectedComponentsWithStats((cell > 70).view(np.uint8))
        body = 1 + stats[1:, 4].argmax()
        left, top, width, height, _ = stats[body]
        entry, leaving = (int(np.flatnonzero(parts[:, x] == body).mean()) for x in (left + width - 1, left))
        if form in ("medial", "final"):
            joins.append(right)
            y, right = pen - entry, right + 2
        else:
            y, right = HEIGHT // 2 - top - int(0.8 * height), right - 8
        moved = np.float32([[1, 0, right - left - width], [0, 1, y]])
        ink |= cv2.warpAffine(cv2.normalize(cell, None, 255, 0, cv2.NORM_INF), moved, ink.shape[::-1])
        right, pen = right - width, y + leaving
    return ink, word, joins
