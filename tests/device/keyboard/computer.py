"""The computer at the other end: libxkbcommon turns reports into text, by xkb's own tables."""

import ctypes
import ctypes.util
from functools import cache

import pytest

# Linux's key codes for the USB usages from 4 on, as its HID driver maps them.
_KEY_CODES = [
    30,
    48,
    46,
    32,
    18,
    33,
    34,
    35,
    23,
    36,
    37,
    38,
    50,
    49,
    24,
    25,
    16,
    19,
    31,
    20,
    22,
    47,
    17,
    45,
    21,
    44,
]
_KEY_CODES += [*range(2, 12), 28, 1, 14, 15, 57, 12, 13, 26, 27, 43, 43, 39, 40, 41, 51, 52, 53]
_XKB_OFFSET = 8


@cache
def _keymap(variant):
    if not (name := ctypes.util.find_library("xkbcommon")):
        pytest.skip("needs libxkbcommon0 and xkb-data")
    xkb = ctypes.CDLL(name)
    xkb.xkb_context_new.restype = xkb.xkb_keymap_new_from_names.restype = ctypes.c_void_p
    names = (ctypes.c_char_p * 5)(b"evdev", b"pc105", b"ara", variant.encode(), b"")
    return xkb, ctypes.c_void_p(
        xkb.xkb_keymap_new_from_names(ctypes.c_void_p(xkb.xkb_context_new(0)), names, 0)
    )


def typed(reports, variant=""):
    """Checks too that one key is down at a time, with no modifier but Shift, and that each comes up."""
    (xkb, keymap), text, is_down = _keymap(variant), "", False
    assert len(reports) % 8 == 0
    for start in range(0, len(reports), 8):
        modifiers, spare, usage, *others = reports[start : start + 8]
        assert modifiers in (0, 2) and not spare and not any(others) and not (is_down and usage)
        if is_down := bool(usage):
            symbols, key = ctypes.POINTER(ctypes.c_uint32)(), _KEY_CODES[usage - 4] + _XKB_OFFSET
            assert (
                xkb.xkb_keymap_key_get_syms_by_level(keymap, key, 0, modifiers // 2, ctypes.byref(symbols))
                == 1
            )
            text += chr(xkb.xkb_keysym_to_utf32(symbols[0]))
    assert not is_down
    return text.replace("\r", "\n")
