"""The limits in limits.toml."""

import tomllib
from pathlib import Path

import pytest

FILE = Path(__file__).with_suffix(".toml")
LIMITS = tomllib.loads(FILE.read_text("utf-8"))


def is_within(value, limit):
    return limit.get("least", value) <= value <= limit.get("most", value)


def beyond_their_limits(group, figures):
    limits = LIMITS[group]
    return {
        name: (figures[name], limits[name]) for name in limits if not is_within(figures[name], limits[name])
    }


def known_to_fail(request, reason):
    """From here on. What the test has asserted so far still has to hold, and so limits the failure."""
    request.applymarker(pytest.mark.xfail(strict=True, raises=AssertionError, reason=reason))
