"""The real `train` lines: straightened, and cut at their letters."""

from ....core.decode.codec import writable
from ....core.find.finder import Finder
from ....core.learn.label_matching import TALL_ROWS, TALL_ZOOM, tall
from ....core.lines.model import line_model_path
from ....core.lines.reader import LinesReader
from ....core.options import Options
from ....core.runtime.model_files import model_path
from ....core.text.alphabet import UNREADABLE
from ..cache import cached
from ..data import ink_of, labelled
from .alphabet import LANGUAGES, can_be_labelled
from .sample import Sample
from .splice import CutLine, cut_line
from .unrolling import unrolled


def real_lines(name: str) -> list[Sample]:
    """One set's lines, straight and at one size, with room above and below for distortion."""

    def straighten() -> list[Sample]:
        language = next((each for each in LANGUAGES if each in name), "arabic")
        is_arabic = language == "arabic"
        return [
            Sample(
                tall(ink_of(line)),
                writable(line.text) if is_arabic else line.text,
                digits_as_written=not any(word in name for word in ("khatt", "openiti", "adab", "urdu")),
                handwritten=name.startswith("handwriting"),
                writer=line.writer,
                unlabelled=_unlabelled(name, line.text) if is_arabic else " ",
                language=language,
            )
            for line in labelled(name, "train")
            if (UNREADABLE not in writable(line.text) if is_arabic else can_be_labelled(line.text, language))
        ]

    return cached(name, straighten)


def _unlabelled(name: str, text: str) -> str:
    """Cheques are labelled with their digits alone, and many of KHATT's labels leave out full stops."""
    return ".,-" if "orand" in name else "." if "khatt-lines" in name and "." not in text else ""


def cut_lines() -> list[CutLine]:
    """Real lines cut at their letters, by the shipped model."""

    def cut_all() -> list[CutLine]:
        read = LinesReader(Options()).one_look
        # The few news writers would otherwise supply most pieces.
        lines = real_lines("handwriting/khatt-lines") + real_lines("handwriting/news-lines")[::2]
        lines += real_lines("handwriting/ahawp-lines") + real_lines("handwriting/muharaf-lines")
        lines = [line for line in lines if line.digits_as_written or not any(map(str.isdigit, line.text))]
        return [cut for line in lines if (cut := cut_line(line.ink, line.text, line.writer, TALL_ZOOM, read))]

    return cached("cut-lines", cut_all, [line_model_path(None)])


def cut_paragraphs() -> list[CutLine]:
    """Two texts in 204 hands, cut likewise."""

    def cut_all() -> list[CutLine]:
        read, finder = LinesReader(Options()).one_look, Finder()
        cuts = [
            cut_line(
                unrolled(ink_of(each), finder, TALL_ROWS, TALL_ZOOM), each.text, each.writer, TALL_ZOOM, read
            )
            for each in labelled("handwriting/icfhr-paragraphs", "train")
        ]
        return [cut for cut in cuts if cut]

    return cached("cut-paragraphs", cut_all, [line_model_path(None), model_path("finder.tflite")])
