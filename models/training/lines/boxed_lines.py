"""Real Latin print, from till receipts and typed forms, cut out and cleaned as a scan does it."""

from ....core.decode.codec import writable
from ....core.ink.cleaning import clean_band
from ....core.ink.line_band import HEIGHT, cut_band, neighbours
from ....core.learn.label_matching import tall
from ....core.sheet.view import View
from ....core.text.alphabet import UNREADABLE
from ..boxed_pages import boxed_pages
from ..cache import cached
from ..folders import HELD_OUT_EVERY
from .sample import Sample

_LABELLED_IN_CAPITALS = "pages/sroie"


def boxed_lines(name: str) -> list[Sample]:
    def cut_all() -> list[Sample]:
        samples = []
        for page in (page for place, page in enumerate(boxed_pages(name)) if place % HELD_OUT_EVERY):
            tracks = list(page.lines)
            for track, others in zip(tracks, neighbours(tracks), strict=True):
                text = writable(page.lines[track])
                ink = clean_band(cut_band(page.grey, View.whole(page.grey), track, others)[0])
                if UNREADABLE not in text and any(map(str.isalnum, text)) and ink.any():
                    samples.append(
                        Sample(
                            tall(ink, HEIGHT),
                            text,
                            case_as_written=name != _LABELLED_IN_CAPITALS,
                            handwritten=False,
                            has_surroundings=True,
                        )
                    )
        return samples

    return cached(name, cut_all)
