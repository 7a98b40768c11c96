"""Fonts whose glyphs draw nothing, and only tell a PDF viewer which character each stands for."""

import itertools

from .pdf_objects import PdfObjects

ADVANCE = 0.5  # of every glyph, in font sizes
_WIDTH = round(1000 * ADVANCE)
_FIRST_CODE = 128  # clear of ASCII, which some viewers trust above the font's own word
_CODES_A_FONT = 100  # the most that one block of a ToUnicode map may hold


class BlankFonts:
    """Gives each character a code as it first appears. At the end, `write` says what the codes mean."""

    def __init__(self) -> None:
        self._places: dict[str, int] = {}

    def show(self, text: str, size: float) -> str:
        places = [self._places.setdefault(character, len(self._places)) for character in text]
        return " ".join(
            f"/F{font} {size:.2f} Tf <{bytes(_FIRST_CODE + place % _CODES_A_FONT for place in run).hex()}> Tj"
            for font, run in itertools.groupby(places, key=lambda place: place // _CODES_A_FONT)
        )

    def write(self, objects: PdfObjects, number: int) -> None:
        """Write the fonts, and their dictionary as the object `number`."""
        characters = list(self._places)
        blank = objects.add("", f"{_WIDTH} 0 0 -250 {_WIDTH} 850 d1".encode())
        entries = (
            f"/F{font} {_type3_font(objects, characters[first : first + _CODES_A_FONT], blank)}"
            for font, first in enumerate(range(0, len(characters), _CODES_A_FONT))
        )
        objects.add(" ".join(entries), number=number)


def _type3_font(objects: PdfObjects, characters: list[str], blank: str) -> str:
    count = len(characters)
    meanings = "\n".join(
        f"<{code:02x}> <{character.encode('utf-16-be').hex()}>"
        for code, character in enumerate(characters, _FIRST_CODE)
    )
    to_unicode = objects.add_compressed(
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        "1 begincodespacerange <00> <ff> endcodespacerange\n"
        f"{count} beginbfchar\n{meanings}\nendbfchar\n"
        "endcmap CMapName currentdict /CMap defineresource pop end end"
    )
    return objects.add(
        f"/Type /Font /Subtype /Type3 /FontBBox [0 -250 {_WIDTH} 850] /FontMatrix [0.001 0 0 0.001 0 0]"
        f" /CharProcs <</blank {blank}>> /Encoding <</Differences [{_FIRST_CODE} {'/blank' * count}]>>"
        f" /FirstChar {_FIRST_CODE} /LastChar {_FIRST_CODE + count - 1} /Widths [{f'{_WIDTH} ' * count}]"
        f" /Resources <<>> /ToUnicode {to_unicode}"
    )
