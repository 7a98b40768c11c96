"""Pool several views of the same ink. A view is the line model's log chances, at one size of the writing."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..runtime.arrays import Floats, Ints
from .align import log_likelihood
from .beam import INK_ALONE, runners_up
from .grammars import FREE_TEXT

Labels = tuple[int, ...]

_MOST_DISSENT = 12.0  # nats under the best view's score; one view that went wrong may not rule a reading out
_READINGS_EACH = 8
_LEAST_CHANCE = 1e-12


def pooled(views: Sequence[Floats], labels: Sequence[int] | Ints) -> float:
    """The mean log likelihood of `labels`."""
    scores = np.array([log_likelihood(view, np.asarray(labels, np.int64)) for view in views])
    return float(scores.clip(scores.max() - _MOST_DISSENT).mean())


def readings(
    views: Sequence[Floats], grammar: Ints = FREE_TEXT, also: Iterable[Labels] = ()
) -> dict[Labels, float]:
    """Each view's likeliest readings by the ink alone, and `also`, with their `pooled` scores."""
    found = (runners_up(view, INK_ALONE, grammar=grammar)[:_READINGS_EACH] for view in views)
    return {labels: pooled(views, labels) for labels in sorted(set(also).union(*found))}


def merged(view: Floats, counts_as: Floats) -> Floats:
    """`counts_as[one, other]` is how much of the chance of one label goes to the other."""
    return np.log(np.exp(view) @ counts_as + np.float32(_LEAST_CHANCE))
