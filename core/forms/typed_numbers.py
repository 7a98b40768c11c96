"""Numbers as people type them, with either sign for the decimal point and for thousands."""

import re

_GROUPS = r"[1-9][0-9]{0,2}(?:%s[0-9]{3})+"


def meanings(typed: str) -> list[str]:
    """What `typed` may mean, with a point for decimals. `0,8` has one meaning, `16,000` two, `1,2,3` none."""
    text = re.sub("[ \xa0\u202f٬]", "", typed).replace("،", ",")
    found = []
    if re.fullmatch(r"[0-9]+([.,٫][0-9]+)?", text):
        found.append(re.sub("[,٫]", ".", text))
    if re.fullmatch(_GROUPS % "," + r"([.٫][0-9]+)?", text):
        found.append(text.replace(",", "").replace("٫", "."))
    # One point alone is a decimal point, since that is how every value is shown.
    if not found and re.fullmatch(_GROUPS % r"\." + "([,٫][0-9]+)?", text):
        found.append(re.sub("[,٫]", ".", text.replace(".", "")))
    return found


def as_thousands(value: str) -> str | None:
    """`16000` for a value read as `16.000`: in ink, a point and a comma look alike."""
    return value.replace(".", "") if re.fullmatch(_GROUPS % r"\.", value) else None
