"""Where known labels lie among a line's frames, and how likely they are there.

Graves, Fernández, Gomez and Schmidhuber, "Connectionist temporal classification", 2006.
"""

import numpy as np

from ..arrays import Floats, Ints
from ..kernels import kernel
from .beam import log_sum
from .codec import BLANK


def likeliest_path(log_chances: Floats) -> Ints:
    """The labels of each frame's best symbol, with repeats merged and blanks dropped."""
    path = log_chances.argmax(axis=1)
    return path[(path != BLANK) & (np.diff(path, prepend=BLANK) != 0)]


def log_likelihood(log_chances: Floats, labels: Ints) -> float:
    """The log probability of `labels`, summed over all ways to lay them on the frames."""
    trellis = _trellis(
        np.ascontiguousarray(log_chances, np.float32), np.ascontiguousarray(labels, np.int64), True
    )
    return float(np.logaddexp.reduce(trellis[-1, -2:]))


def frames_of(log_chances: Floats, labels: Ints) -> Ints:
    """(labels, 2): the first and last frame of each label on the best path."""
    labels = np.ascontiguousarray(labels, np.int64)
    return _trace_back(_trellis(np.ascontiguousarray(log_chances, np.float32), labels, False), labels)


@kernel("float32[:, ::1], int64[::1], boolean")
def _trellis(log_chances: Floats, labels: Ints, summed: bool) -> Floats:
    """Even states are blanks and odd ones labels. Row 0 stands before the first frame."""
    states = 2 * len(labels) + 1
    trellis = np.full((len(log_chances) + 1, states), -1e30)
    trellis[0, 0] = 0.0
    for frame in range(len(log_chances)):
        before = trellis[frame]
        for state in range(min(states, 2 * frame + 2)):
            score = before[state]
            may_skip = state % 2 == 1 and state > 1 and labels[state // 2] != labels[state // 2 - 1]
            for back in range(1, min(state, 2 if may_skip else 1) + 1):
                score = log_sum(score, before[state - back]) if summed else max(score, before[state - back])
            trellis[frame + 1, state] = score + log_chances[frame, labels[state // 2] if state % 2 else BLANK]
    return trellis


@kernel("float64[:, ::1], int64[::1]")
def _trace_back(trellis: Floats, labels: Ints) -> Ints:
    frames = np.zeros((len(labels), 2), np.int64)
    state = trellis.shape[1] - 1
    if state and trellis[-1, state - 1] > trellis[-1, state]:
        state -= 1
    for frame in range(len(trellis) - 2, -1, -1):
        if state % 2:
            frames[state // 2, 0], frames[state // 2, 1] = frame, max(frame, frames[state // 2, 1])
        may_skip = state % 2 == 1 and state > 1 and labels[state // 2] != labels[state // 2 - 1]
        origin = state
        for back in range(1, min(state, 2 if may_skip else 1) + 1):
            if trellis[frame, state - back] > trellis[frame, origin]:
                origin = state - back
        state = origin
    return frames
