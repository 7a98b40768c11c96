"""The typefaces for made-up lines: the system's, and those that `make fonts` fetched."""

import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont
from PIL import ImageFont, features

from ....core.text.alphabet import LETTERS
from ..data import WORK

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
_UNUSABLE += ("Japan", "Digital", "TitleL", "Decorative", "Mono", "Jet")
_PEN_WEIGHTS = {
    "aref-ruqaa": 30,
    "playpen": 14,
    "marhey": 4,
    "KacstPen": 5,
    "Amiri": 2,
    "mirza": 3,
    "Tehreer": 3,
}
_PRINT_WEIGHTS = {
    "Amiri": 8,
    "Naskh": 4,
    "Scheherazade": 5,
    "KacstOne": 3,
    "KacstBook": 3,
    "DejaVu": 2,
    "NotoSans": 4,
}


@dataclass(frozen=True)
class Face:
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
def latin_faces() -> list[Face]:
    """Faces for Latin words, and for the signs that an Arabic face lacks."""
    paths = [
        path for path in _installed(":lang=en") if path.name.startswith(("DejaVuS", "NotoSerif-", "Amiri-"))
    ]
    return [_load(path) for path in [*paths, *sorted((WORK / "fonts").rglob("*-latin-400-normal.woff"))]]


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

    characters = frozenset(map(chr, TTFont(path, lazy=True).getBestCmap() or {}))
    return Face(ImageFont.truetype(path, SIZE), characters, weight(_PEN_WEIGHTS), weight(_PRINT_WEIGHTS))
