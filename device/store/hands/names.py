"""What a hand may be called. A name is a value in a table, and never part of a path."""

import unicodedata

from ....core.errors import UsageError

LONGEST_NAME = 60


class BadName(UsageError):
    """Not a name that a hand may have."""


def checked_name(name: str) -> str:
    """`name` as it is stored: composed, with single spaces, and without the marks that pasting adds."""
    visible = "".join(each for each in name if unicodedata.category(each) != "Cf")
    tidy = " ".join(filter(None, unicodedata.normalize("NFC", visible).split(" ")))
    allowed = all(unicodedata.category(each)[0] in "LMN" or each in " -_.'’" for each in tidy)
    if not (allowed and tidy[:1].isalnum() and len(tidy) <= LONGEST_NAME):
        raise BadName(
            f"A hand cannot be called {name[: 2 * LONGEST_NAME]!r}. Use up to {LONGEST_NAME} letters, "
            "digits, spaces and - _ . ', starting with a letter or digit."
        )
    return tidy
