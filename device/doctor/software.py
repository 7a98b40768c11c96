"""Checks of the models and of the kernels' cache."""

import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from ...core.errors import ModelError, OutputError
from ...core.options import Options
from ..inputs.pictures import read_pictures
from ..reading import make_reader
from ..settings import Settings

SAMPLE = Path(__file__).parents[1] / "sample.jpg"
MOST_ERRORS = 0.25
_CORE = f"{__name__.partition('.')[0]}.core"
_WARM_UP = (
    f"from {_CORE} import kernels; kernels.on_first_compile(lambda: print('compiling')); kernels.warm_up()"
)


def check_cache(settings: Settings) -> str:
    """Only a second process can show that what the first compiled was kept."""
    if not _has_to_compile():
        return "every kernel is compiled"
    if not _has_to_compile():
        return "it was empty, and is filled now"
    raise OutputError(
        "Numba cannot keep its compiled kernels, so every start is slow. "
        "Set NUMBA_CACHE_DIR to a folder that this user may write to."
    )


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


def _has_to_compile() -> bool:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-P", "-c", _WARM_UP]
    result = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    if result.returncode:
        cause = result.stderr.strip().rpartition("\n")[2] or f"exit code {result.returncode}"
        raise ModelError(f"The kernels cannot be loaded ({cause}). Install Warraq again.")
    return "compiling" in result.stdout
