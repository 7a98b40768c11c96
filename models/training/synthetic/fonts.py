"""The typefaces for made-up lines: the system's, and those that `make fonts` fetched."""

import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont
from PIL import ImageFont, features

from ....core.decode.codec import SYMBOLS
from ....core.text.alphabet import LETTERS
from ..folders import WORK

SIZE = 48
# Outlines, ornaments, and faces that draw Arabic letters in another language's way.
_UNUSABLE: tuple[str, ...] = (
    "UKIJ",
    "Colored",
    "Ajrak",
    "Sindhi",
    "Urdu",
    "Alkalami",
    "Shado",
    "Metal",
    "Graph",
    "Electron",
)
_UNUSABLE += ("Japan", "Digital", "TitleL", "Decorative", "Mono", "Jet", "zain", "ruwudu", "mry_", "Nagham")
_PEN_WEIGHTS = {
    "aref-ruqaa": 30,
    "playpen": 14,
    "marhey": 4,
    "KacstPen": 5,
    "Amiri": 2,
    "mirza": 3,
    "Tehreer": 3,
}
# The faces most like those of office programs count for most.
_PRINT_WEIGHTS = {
    "Amiri": 16,  # its stacked ligatures are the hardest, and are like those of Traditional Arabic
    "NotoNaskh": 10,
    "Scheherazade": 6,
    "KacstOne": 6,
    "KacstBook": 10,
    "KacstOffice": 10,
    "KacstNaskh": 4,
    "KacstLetter": 4,
    "nazli": 14,
    "FreeFarsi": 5,
    "FreeSerif": 10,
    "Lateef": 2,
    "DejaVu": 3,
    "NotoSans": 4,
    "markazi": 4,
    "Liberation": 8,
    "Carlito": 6,
    # Certificates are set in blackletter and copperplate.
    **dict.fromkeys(["unifraktur", "manufacturing"], 16),
    **dict.fromkeys(["pirata", "gotisch", "pinyon", "oswald"], 6),
}
# Nearly every form is set in Arial, Times or Simplified Arabic. These are the free faces nearest to them.
_OFFICE_FACES: tuple[str, ...] = ("KacstBook", "KacstOffice", "KacstOne", "KacstLetter", "KacstNaskh")
_OFFICE_FACES += ("nazli", "FreeSerif", "NotoNaskh", "Scheherazade", "Lateef-Bold", "Lateef-Medium")
_OFFICE_FACES += ("markazi", "FreeFarsi-Bold.")
_LATIN_FAMILIES = (
    "DejaVuS",
    "NotoSerif-",
    "NotoSans-",
    "Amiri-",
    "Liberation",
    "Carlito",
    "FreeS",
    "FreeMono",
)
# Of tills, typewriters and dot-matrix printers.
_TILL_FACES: tuple[str, ...] = ("doto-", "vt323", "dotgothic", "share-tech", "inconsolata", "courier")
_TILL_FACES += ("special-", "roboto-mono", "DejaVuSansMono.", "LiberationMono-R", "LiberationSansNarrow-R")
_LATIN_PENS = ("caveat", "dancing", "indie", "patrick", "kalam", "playpen")
_PEN_WEIGHTS |= dict.fromkeys(_LATIN_PENS[:-1], 14)


@dataclass(frozen=True)
class Face:
    """One typeface on this machine."""

    font: ImageFont.FreeTypeFont
    characters: frozenset[str]
    pen_weight: int
    print_weight: int


@cache
def arabic_faces() -> list[Face]:
    if not features.check("raqm"):
        raise SystemExit("Pillow cannot shape Arabic here. Install libfribidi0.")
    paths = [*_installed(":lang=ar"), *sorted((WORK / "fonts").rglob("*-arabic-[347]00-normal.woff"))]
    faces = [_load(path) for path in paths if not any(word in path.name for word in _UNUSABLE)]
    return [face for face in faces if face.characters >= set(LETTERS)]


@cache
def office_faces() -> list[Face]:
    return _those_named(_OFFICE_FACES, arabic_faces())


@cache
def till_faces() -> list[Face]:
    return _those_named(_TILL_FACES, latin_faces())


@cache
def latin_faces() -> list[Face]:
    """Faces for Latin words, and for the signs that an Arabic face lacks."""
    paths = [path for path in _installed(":lang=en") if path.name.startswith(_LATIN_FAMILIES)]
    fetched = {
        *(WORK / "fonts").rglob("*-latin-400-normal.woff"),
        *(WORK / "fonts").rglob("unifraktur*-latin-*"),
        *(WORK / "fonts").rglob("doto-latin-700-*"),
    }
    return [_load(path) for path in [*paths, *sorted(fetched)]]


def faces_named(beginnings: tuple[str, ...]) -> list[Face]:
    return [_load(path) for path in _installed(":") if path.name.startswith(beginnings)]


def _those_named(beginnings: tuple[str, ...], faces: list[Face]) -> list[Face]:
    return [face for face in faces if Path(str(face.font.path)).name.startswith(beginnings)]


def _installed(pattern: str) -> list[Path]:
    listing = subprocess.run(
        ["fc-list", "-f", "%{file}\n", pattern], capture_output=True, text=True, check=True
    )
    return sorted(
        path for path in map(Path, set(listing.stdout.splitlines())) if path.suffix in (".ttf", ".otf")
    )


def _load(path: Path) -> Face:
    def weight(weights: dict[str, int]) -> int:
        return next((value for word, value in weights.items() if word in path.name), 1)

    font, characters = (
        ImageFont.truetype(path, SIZE),
        set(map(chr, TTFont(path, lazy=True).getBestCmap() or {})),
    )
    # Some faces list a sign and draw nothing for it.
    characters -= {symbol for symbol in characters & set(SYMBOLS[2:]) if not font.getmask(symbol).getbbox()}
    return Face(font, frozenset(characters), weight(_PEN_WEIGHTS), weight(_PRINT_WEIGHTS))
