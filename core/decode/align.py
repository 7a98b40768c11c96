"""Where known labels lie among a line's frames, and how likely they are there.

Graves, Fernández, Gomez and Schmidhuber, "Connectionist temporal classification", 2006.
"""

import math

import numpy as np

from ..runtime.arrays import Floats, Ints
from ..runtime.kernels import kernel
from .codec import BLANK

NEVER = -1e30  # the logarithm of 0, but safe to subtract from itself
_NEGLIGIBLE = 12  # nats below the larger of two chances, from where the smaller adds nothing


def likeliest_path(log_chances: Floats) -> Ints:
    """The labels of each frame's best symbol, with repeats merged and blanks dropped."""
    path = log_chances.argmax(axis=1)
    return path[(path != BLANK) & (np.diff(path, prepend=BLANK) != 0)]


def log_likelihood(log_chances: Floats, labels: Ints) -> float:
    """The log probability of `labels`, summed over all ways to lay them on the frames."""
    trellis = np.empty((len(log_chances) + 1, 2 * len(labels) + 1))
    return _summed(
        np.ascontiguousarray(log_chances, np.float32), np.ascontiguousarray(labels, np.int64), trellis
    )


def label_chances(log_chances: Floats, labels: Ints) -> tuple[float, Floats]:
    """`log_likelihood`, and the chance of each symbol in each frame, given that `labels` are right."""
    log_chances, labels = (
        np.ascontiguousarray(log_chances, np.float32),
        np.ascontiguousarray(labels, np.int64),
    )
    forward, backward = np.empty((2, len(log_chances) + 1, 2 * len(labels) + 1))
    total = _summed(log_chances, labels, forward)
    if total < NEVER / 2:  # there are too few frames for the labels, and so nothing to learn
        return total, np.exp(log_chances)
    _summed(log_chances[::-1].copy(), labels[::-1].copy(), backward)
    states = np.insert(labels, np.arange(len(labels) + 1), BLANK)
    chances = np.exp(forward[1:] + backward[:0:-1, ::-1] - log_chances[:, states] - total)
    return total, chances.astype(np.float32) @ np.eye(log_chances.shape[1], dtype=np.float32)[states]


def frames_of(log_chances: Floats, labels: Ints) -> Ints:
    """(labels, 2): the first and last frame of each label on the best path."""
    trellis, frames = (
        np.empty((len(log_chances) + 1, 2 * len(labels) + 1)),
        np.zeros((len(labels), 2), np.int64),
    )
    _trace_best(
        np.ascontiguousarray(log_chances, np.float32), np.ascontiguousarray(labels, np.int64), trellis, frames
    )
    return frames


def log_sum(first: float, second: float) -> float:
    """log(exp(first) + exp(second)), without overflow."""
    apart = abs(first - second)
    return max(first, second) + (math.log1p(math.exp(-apart)) if apart < _NEGLIGIBLE else 0.0)


def summed_over_paths(log_chances: Floats, labels: Ints, trellis: Floats) -> float:
    """`log_likelihood` for other kernels, which may bring a larger trellis than is needed."""
    frames, last = len(log_chances), 2 * len(labels)
    _fill(trellis[: frames + 1, : last + 1], log_chances, labels, True)
    return log_sum(trellis[frames, last], trellis[frames, last - 1] if last else NEVER)


_summed = kernel("float32[:, :], int64[:], float64[:, :] -> float64")(summed_over_paths)


@kernel("float32[:, :], int64[:], float64[:, :], int64[:, :]")
def _trace_best(log_chances: Floats, labels: Ints, trellis: Floats, frames: Ints) -> None:
    _fill(trellis, log_chances, labels, False)
    state = trellis.shape[1] - 1
    if state and trellis[-1, state - 1] > trellis[-1, state]:
        state -= 1
    for frame in range(len(trellis) - 2, -1, -1):
        if state % 2:
            frames[state // 2, 0], frames[state // 2, 1] = frame, max(frame, frames[state // 2, 1])
        origin = state
        for back in range(1, _longest_step(labels, state) + 1):
            if trellis[frame, state - back] > trellis[frame, origin]:
                origin = state - back
        state = origin


def _fill(trellis: Floats, log_chances: Floats, labels: Ints, summed: bool) -> None:
    """Even states are blanks and odd ones labels. Row 0 stands before the first frame."""
    trellis[:] = NEVER
    trellis[0, 0] = 0.0
    for frame in range(len(log_chances)):
        before = trellis[frame]
        for state in range(min(len(before), 2 * frame + 2)):
            score = before[state]
            for back in range(1, _longest_step(labels, state) + 1):
                score = log_sum(score, before[state - back]) if summed else max(score, before[state - back])
            trellis[frame + 1, state] = score + log_chances[frame, labels[state // 2] if state % 2 else BLANK]


def _longest_step(labels: Ints, state: int) -> int:
    """The blank between two labels may be skipped, unless they are the same."""
    return 2 if state % 2 and state > 1 and labels[state // 2] != labels[state // 2 - 1] else min(state, 1)
