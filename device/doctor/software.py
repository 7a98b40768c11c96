"""Checks of the models and of the kernels' cache."""

from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from ...core.errors import ModelError, OutputError
from ...core.options import Options
from ...core.runtime import kernels
from ...core.runtime.kernels import cache
from ..inputs.pictures import read_pictures
from ..reading.reader_factory import make_reader
from ..runtime.demo import SAMPLE
from ..settings import Settings

MOST_ERRORS = 0.25  # of the sample's characters; working models make almost none


def check_cache(settings: Settings) -> str:
    compiled: list[bool] = []
    kernels.on_first_compile(lambda: compiled.append(True))
    kernels.warm_up()
    if cache.is_lost_at_exit():
        raise OutputError(
            "The compiled kernels cannot be kept, so every start is slow. "
            "Set NUMBA_CACHE_DIR to a folder that this user may write to."
        )
    found = "it was empty, and is filled now" if compiled else "every kernel is compiled"
    return f"{found}; with no linker (binutils), they take 50 MB more" if cache.needs_llvm() else found


def check_models(settings: Settings) -> str:
    """Use every model once, and then the user's own hand and word list."""
    picture, truth = next(read_pictures(SAMPLE)).grey, SAMPLE.with_suffix(".txt").read_text("utf-8").strip()
    plain = replace(settings, hand=None, word_list=None)
    text = make_reader(replace(plain, options=Options(engine="lines"))).read(picture).text
    errors = Levenshtein.distance(text, truth) / len(truth)
    if errors > MOST_ERRORS:
        raise ModelError(f"{errors:.0%} of the sample page is misread. Install Warraq again.")
    height, width = picture.shape
    middle = picture[height * 2 // 5 : height * 3 // 5, width * 2 // 5 : width * 3 // 5]
    make_reader(replace(settings, options=Options(layout="glyph"))).read(middle)
    return f"the sample page is read with {errors:.1%} of its characters wrong"
