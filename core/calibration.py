"""The fitted numbers that turn the models' scores into confidences."""

import json
from functools import cache
from typing import Any

import numpy as np

from .arrays import Floats
from .errors import ModelError
from .network import model_path


@cache
def fitted(name: str) -> dict[str, Any]:
    try:
        return json.loads(model_path(name).read_text(encoding="utf-8"))
    except ValueError as error:
        raise ModelError(f"The model file {model_path(name)} is damaged. Install Warraq again.") from error


def log_softmax(scores: Floats) -> Floats:
    """Scores to log probabilities, along the last axis."""
    scores = scores - scores.max(axis=-1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=-1, keepdims=True))
