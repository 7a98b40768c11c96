"""The check that most tests of whole pages share."""

import pytest
from warraq.core.text.scoring import character_error_rate

from tests.pictures import PROSE


def misread(what):
    """Marks a case that the line model gets wrong. Each is among the model card's weaknesses."""
    return pytest.mark.xfail(strict=True, raises=AssertionError, reason=f"the line model misreads {what}")


def assert_reads(reader, picture, lines=PROSE, most=0.02):
    page = reader.read(picture)
    assert len(page.lines) == len(lines), page.text
    assert character_error_rate([("\n".join(lines), page.text)]) <= most, page.text
    return page
