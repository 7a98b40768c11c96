"""Fonts whose glyphs draw nothing, and only tell a PDF viewer which character each stands for."""

from collections.abc import Sequence

from .pdf_objects import PdfObjects

ADVANCE = 0.5  # of every glyph, in font sizes
_WIDTH = round(1000 * ADVANCE)
_FIRST_CODE = 128  # clear of ASCII, which some viewers trust above the font's own word
_CODES_A_FONT = 100  # the most that one block of a ToUnicode map may hold


class BlankFonts:
    """Gives each character a code as it first appears. At the end, `write` says what the codes mean."""

    def __init__(self) -> None:
        self._fonts: list[dict[str, int]] = []

    def show(self, text: str, size: float) -> str:
        return self.show_moved(text, [0] * len(text), size)

    def show_moved(self, text: str, moves: Sequence[float], size: float) -> str:
        """Each character is first moved right by so many glyphs. One operator shows all, if one font can."""
        if len(set(text)) > _CODES_A_FONT:
            halves = slice(len(text) // 2), slice(len(text) // 2, None)
            return " ".join(self.show_moved(text[half], moves[half], size) for half in halves)
        font = self._font_with(text)
        glyphs = "".join(
            (f"> {-move * _WIDTH:.1f} <" if move else "") + f"{self._fonts[font][character]:02x}"
            for character, move in zip(text, moves, strict=True)
        )
        return f"/F{font} {size:.2f} Tf [<{glyphs}>] TJ"

    def write(self, objects: PdfObjects, number: int) -> None:
        """Write the fonts, and their dictionary as the object `number`."""
        blank = objects.add("", f"{_WIDTH} 0 0 -250 {_WIDTH} 850 d1".encode())
        entries = (
            f"/F{font} {_type3_font(objects, list(codes), blank)}" for font, codes in enumerate(self._fonts)
        )
        objects.add(" ".join(entries), number=number)

    def _font_with(self, text: str) -> int:
        """The number of the first font that has room for all of `text`, which it now holds."""
        roomy = (font for font, codes in enumerate(self._fonts) if len({*codes, *text}) <= _CODES_A_FONT)
        font = next(roomy, len(self._fonts))
        if font == len(self._fonts):
            self._fonts.append({})
        for character in text:
            self._fonts[font].setdefault(character, _FIRST_CODE + len(self._fonts[font]))
        return font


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
