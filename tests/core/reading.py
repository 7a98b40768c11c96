"""The check that most tests of whole pages share."""

from warraq.core.text.scoring import character_error_rate

from tests.pictures import PROSE


def assert_reads(reader, picture, lines=PROSE, most=0.02):
    page = reader.read(picture)
    assert len(page.lines) == len(lines), page.text
    assert character_error_rate([("\n".join(lines), page.text)]) <= most, page.text
    return page
