"""What each rule between picture and page is worth: python -m tests.benchmarks.rules [RULE ...]

A rule stays only while real pictures read worse without it.
"""

import sys
from contextlib import nullcontext
from unittest import mock

import numpy as np
from warraq.core.find.leftovers import Leftovers

from .accuracy import GROUPS
from .measure import row

# Each rule's place, and what stands in for it when it is off.
RULES = {
    "leftovers": ("reader.accounted_for", lambda text, _: Leftovers(text.tracks, [], np.zeros((0, 4)))),
    "kashidas": ("reader.across_kashidas", lambda tracks, *_: tracks),
    "show-through": ("reader.without_show_through", lambda words, *_: words),
    "lone-numbers": ("lines.reader.is_doubtful_number", lambda _: False),
    "scripts": ("lines.reader.leaning_to_its_script", lambda log_chances: log_chances),
    "digit-columns": ("reader.settled_by_columns", dict),
    "leader-dots": ("ink.owners._leader_dots", lambda measures, _: np.zeros(len(measures), bool)),
}
FIGURES = {
    "pages": ["cer"],
    "phone_words": ["cer"],
    "form-numbers": ["right"],
    "documents": ["arabic", "latin", "numbers", "stray"],
}

if __name__ == "__main__":
    row("Without", *(f"{group} {name}" for group, names in FIGURES.items() for name in names))
    for rule in ["nothing", *(sys.argv[1:] or RULES)]:
        with mock.patch(f"warraq.core.{RULES[rule][0]}", RULES[rule][1]) if rule in RULES else nullcontext():
            figures = {group: GROUPS[group](False) for group in FIGURES}
        row(rule, *(float(figures[group][name]) for group, names in FIGURES.items() for name in names))
