"""Tell Windows-1256 from ISO-8859-6. They agree as far as ض, so محمد in the one is هحهد in the other."""

import re

_WORD = re.compile(r"[^\W\d_A-Za-z](?:[^\W\d_]|[×\u064b-\u0652])*")
_MOST_WORDS = 200  # that are weighed
# Log odds for ISO-8859-6. It is the rarer by far, so under the first it is not considered.
_POSSIBLE, _CERTAIN = 2.0, 4.0


def likelier_encoding(data: bytes) -> str | None:
    """The one in which its words are likelier Arabic, or None if that is too close to call."""
    try:
        as_iso = data.decode("iso8859-6")
    except UnicodeDecodeError:
        return "cp1256"
    as_windows = data.decode("cp1256")
    if re.search("[\x80-\x9f]", as_iso):  # Windows has its quotes and dashes there
        return "cp1256"
    spans = (found.span() for found in _WORD.finditer(as_iso))
    differing = ((as_iso[start:end], as_windows[start:end]) for start, end in spans)
    pairs: dict[str, str] = {}
    for iso, windows in differing:
        # With no Arabic letter in it, it is a French word's accent.
        if iso != windows and re.search("[ء-ي]", windows) and len(pairs) < _MOST_WORDS:
            pairs[iso] = windows
    odds = sum(_log_chance(iso) - _log_chance(windows) for iso, windows in pairs.items())
    return "cp1256" if odds < _POSSIBLE else "iso8859-6" if odds >= _CERTAIN else None


def _log_chance(word: str) -> float:
    import numpy as np  # late, since most files are UTF-8

    from ...core.decode.codec import encode
    from ...core.decode.language import load_table, word_chance

    return word_chance(load_table(), np.array(encode(word), int))
