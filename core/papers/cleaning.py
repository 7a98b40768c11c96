"""The papers' methods of cleaning that the options choose."""

from ..ink.cleaning import Cleaning
from ..options import Options
from .binarisation import THRESHOLDS
from .noise import FILTERS, MENDS


def cleaning_for(options: Options) -> Cleaning:
    return Cleaning(FILTERS[options.denoise], THRESHOLDS[options.threshold], MENDS.get(options.mend))
