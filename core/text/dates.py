"""Dates as people write them: day first or year first, by the Gregorian calendar or the Hijri one."""

import re
from datetime import date

_HIJRI_YEARS, _GREGORIAN_YEARS = range(1300, 1600), range(1800, 2200)
_LAST_SHORT_YEAR = 49  # 49 is 2049, and 50 is 1950


def as_date(text: str) -> str | None:
    """YYYY-MM-DD, in the calendar that `text` uses. None if it is no date, or an impossible one."""
    parts = re.findall(r"\d+", text)
    digits = "".join(parts)
    if len(parts) == 3 and (found := _from_parts(*parts)):
        return found
    if len(parts) == 3 or len(digits) != 8:
        return None
    return _from_parts(digits[:2], digits[2:4], digits[4:]) or _from_parts(
        digits[:4], digits[4:6], digits[6:]
    )


def _from_parts(first: str, month: str, last: str) -> str | None:
    day, year = (last, first) if len(first) == 4 else (first, last)
    if len(day) > 2 or len(month) > 2 or len(year) not in (2, 4):
        return None
    full_year = int(year) + (0 if len(year) == 4 else 2000 if int(year) <= _LAST_SHORT_YEAR else 1900)
    if full_year in _HIJRI_YEARS:
        is_possible = 1 <= int(month) <= 12 and 1 <= int(day) <= 30
        return f"{full_year}-{int(month):02}-{int(day):02}" if is_possible else None
    try:
        return date(full_year, int(month), int(day)).isoformat() if full_year in _GREGORIAN_YEARS else None
    except ValueError:
        return None
