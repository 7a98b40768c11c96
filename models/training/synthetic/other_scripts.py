"""Lines in scripts that the model does not read, so that it marks them and does not guess."""

import unicodedata
from functools import cache
from random import Random

import numpy as np
from PIL import Image, ImageDraw

from ....core.runtime.arrays import Ink
from ....core.text.alphabet import UNREADABLE
from .fonts import SIZE, Face, faces_named

# Greek and Cyrillic share too many shapes with Latin. Ethiopic is kept back, to test on.
_SCRIPTS = ["Armenian", "Bengali", "Devanagari", "Georgian", "Gujarati", "Gurmukhi", "Hebrew", "Kannada"]
_SCRIPTS += ["Khmer", "Malayalam", "Myanmar", "Sinhala", "Tamil", "Telugu", "Thai", "Tifinagh", "Yi"]


def other_script(random: Random) -> tuple[Ink, str]:
    """A few words of random letters, and their label: one mark for each."""
    face, letters = random.choice(_faces_and_letters(random.choice(_SCRIPTS)))
    words = ["".join(random.choices(letters, k=random.randint(3, 7))) for _ in range(random.randint(1, 3))]
    page = Image.new("L", (int(face.font.getlength(" ".join(words))) + 2 * SIZE, 3 * SIZE))
    ImageDraw.Draw(page).text((SIZE, 2 * SIZE), " ".join(words), 255, face.font, anchor="ls")
    return np.array(page), " ".join(UNREADABLE * len(words))


@cache
def _faces_and_letters(script: str) -> list[tuple[Face, list[str]]]:
    def is_letter(symbol: str) -> bool:
        return symbol.isalpha() and unicodedata.name(symbol, "").startswith(script.upper())

    faces = faces_named((f"NotoSans{script}-", f"NotoSerif{script}-"))
    return [(face, sorted(filter(is_letter, face.characters))) for face in faces]
