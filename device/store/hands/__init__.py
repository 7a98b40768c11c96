"""What users have taught: their hands and their words, kept in `hands.sqlite` in the state folder."""

from .names import BadName, checked_name
from .samples import (
    MOST_SAMPLES,
    HandSummary,
    UnknownHand,
    add_to_hand,
    known_name,
    list_hands,
    load_hand,
    make_hand,
    remove_hand,
)

__all__ = [
    "MOST_SAMPLES",
    "BadName",
    "HandSummary",
    "UnknownHand",
    "add_to_hand",
    "checked_name",
    "known_name",
    "list_hands",
    "load_hand",
    "make_hand",
    "remove_hand",
]
