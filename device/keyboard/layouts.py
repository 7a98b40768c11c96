"""Which key gives each character. A keyboard sends only places, and the computer's layout gives them meaning.

"101" and "azerty" follow xkb's symbols/ara, and "azerty-windows" the Unicode CLDR's record of Windows.
"""

import unicodedata
from functools import cache
from typing import NamedTuple

LACKING = "_"  # is typed for a character that the layout has no key for
_ENTER, _SPACE = 0x28, 0x2C
# The usage IDs of the keys (USB HID Usage Tables, the keyboard page), row by row from the left.
_ROWS = (
    "35 1e 1f 20 21 22 23 24 25 26 27 2d 2e",
    "14 1a 08 15 17 1c 18 0c 12 13 2f 30 31",
    "04 16 07 09 0a 0b 0d 0e 0f 33 34",
    "1d 1b 06 19 05 11 10 36 37 38",
)
# For each of those rows, what the keys give alone and with Shift. A space is a key that is never used:
# systems disagree about it, or it gives the ligature lam-alef, which Linux stores as one character.
_101 = (
    ("ذ1234567890-=", "\u0651!@#$%^&*)(_+"),
    ("ضصثقفغعهخحجد\\", "\u064e\u064b\u064f\u064c إ ÷×؛<> "),
    ("شسيبلاتنمكط", '\u0650\u064d][ أـ،/:"'),
    ("ئءؤر ىةوزظ", "~\u0652}{ آ',.؟"),
)
_AZERTY_TOP = "&é\"'(-è_çà)=", "1234567890°+"
_LAYOUTS = {
    "101": _101,
    "azerty": (("ذ" + _AZERTY_TOP[0], "\u0651" + _AZERTY_TOP[1]), *_101[1:]),
    "azerty-windows": (
        (">" + _AZERTY_TOP[0], "<" + _AZERTY_TOP[1]),
        ("ضصثقفغعهخحجدذ", "\u064e\u064b\u064f\u064c إ ÷×؛}{\u0651"),
        (_101[2][0], '\\ ][ أـ،/:"'),
        (_101[3][0], "~\u0652\u0650\u064d آ ,.؟"),
    ),
}
_LOOK_ALIKES = {
    **dict(zip("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2, strict=True)),
    **dict(zip("٪٫٬?;«»“”‘’–—•!*یکپچڤگٱ", '%.,؟؛""""\'\'---.×يكبجفكا', strict=True)),
}


class Key(NamedTuple):
    usage: int
    shift: bool = False


def typeable(text: str, layout: str) -> tuple[str, str]:
    """`text` as it will appear, and the characters that had to give way to `LACKING`."""
    keys, typed, lacking = keys_of(layout), [], []
    for symbol in unicodedata.normalize("NFKC", text):
        if symbol not in keys:
            symbol = " " if symbol.isspace() else symbol
        if symbol in keys or _LOOK_ALIKES.get(symbol) in keys:
            typed.append(symbol if symbol in keys else _LOOK_ALIKES[symbol])
        elif unicodedata.category(symbol) not in ("Mn", "Cf"):  # a rare mark, or a sign of direction
            typed.append(LACKING)
            lacking.append(symbol)
    return "".join(typed), "".join(lacking)


@cache
def keys_of(layout: str) -> dict[str, Key]:
    keys: dict[str, Key] = {}
    for usages, levels in zip(_ROWS, _LAYOUTS[layout], strict=True):
        for shift, symbols in zip((False, True), levels, strict=True):
            for usage, symbol in zip(bytes.fromhex(usages), symbols, strict=True):
                keys.setdefault(symbol, Key(usage, shift))
    return keys | {" ": Key(_SPACE), "\n": Key(_ENTER)}
