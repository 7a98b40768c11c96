"""The fitted numbers that turn the models' scores into confidences."""

import json
from functools import cache
from typing import Any

import numpy as np

from .arrays import Floats
from .model_files import read_model_file

RULED_OUT = -1e4  # a score whose chance is nothing, but which is still safe to subtract from itself


@cache
def fitted(name: str) -> dict[str, Any]:
    """The contents of a JSON file in `models/`, read once."""
    return read_model_file(name, lambda path: json.loads(path.read_text(encoding="utf-8")))


def log_softmax(scores: Floats) -> Floats:
    """Scores to log probabilities, along the last axis."""
    scores = scores - scores.max(axis=-1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=-1, keepdims=True))
