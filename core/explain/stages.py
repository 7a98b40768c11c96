"""A picture of every stage that ran in a reading, for `--explain`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np

from ..find.sizes import FinderOutput
from ..ink.threshold import fixed
from ..letters.reader import LettersReader
from ..lines.reader import LinesReader, strip_for
from ..options import Options
from ..page import Page
from ..papers.baseline import baseline_curve, local_baselines
from ..papers.fidelity import figures
from ..papers.skeleton import label_skeleton, landmarks, thin
from ..papers.straighten import straightened
from ..runtime.arrays import Grey, Ink
from ..sheet.view import View
from .captions import CAPTIONS
from .charts import glyph_cards, skew_graph
from .reading_trace import ReadingTrace, TracedLine
from .recognition import chances_chart, readings_card, recognise

_RED, _BLUE, _GREEN, _AMBER = (200, 40, 40), (30, 90, 200), (20, 140, 70), (215, 130, 0)
_WIDEST = 1400  # pixels, of a stage's picture
_LINES_SHOWN = 4
_LINES_TRIED = 20  # to find some that the language model changes
_GLYPHS_SHOWN = 24
_SURE, _LIKELY = 0.8, 0.5  # the confidences from which a word's box is green, and amber


@dataclass(frozen=True, eq=False)
class Stage:
    """One step of a reading, as a picture with a title and a caption in two languages."""

    name: str
    title: str
    caption: str
    picture: Grey  # RGB
    arabic_title: str = ""
    arabic_caption: str = ""


def draw_stages(
    grey: Grey,
    trace: ReadingTrace,
    page: Page,
    options: Options,
    letters: Callable[[], LettersReader],
    joined: LinesReader | None,
) -> list[Stage]:
    """Draw each stage that left something in `trace`, in the order in which they ran."""
    tracks = [track for row in trace.rows for track in row.all_tracks]
    lines = [trace.lines[track] for track in tracks] or list(trace.lines.values())
    return [
        *_form_stages(trace),
        *_page_stages(grey, trace),
        *_ink_stages([line for line in lines if line.reading.readers][:_LINES_SHOWN], options),
        *_joined_stages(_given_to("lines", lines, options), options, joined),
        *_letter_stages(_given_to("letters", lines, options)[:_LINES_SHOWN], letters),
        _stage("words", _words(grey, page)),
    ]


def _stage(name: str, picture: Grey, wording: str | None = None, **figures: Any) -> Stage:
    title, caption, arabic_title, arabic_caption = (
        text.format(**figures) for text in CAPTIONS[wording or name]
    )
    return Stage(name, title, caption, picture, arabic_title, arabic_caption)


def _form_stages(trace: ReadingTrace) -> Iterator[Stage]:
    if trace.form is None:
        return
    fitted, writing = _in_colour(trace.form.flat), np.full((*trace.form.flat.shape, 3), 255, np.uint8)
    for number, (field, own) in enumerate(zip(trace.form.page.fields, trace.form.writings, strict=True)):
        cv2.rectangle(fitted, field.upright_box, _BLUE, 3)
        paper = writing[own.box[1] :, own.box[0] :][: len(own.ink), : own.ink.shape[1]]
        paper[fixed(own.ink) > 0] = (_RED, _BLUE, _GREEN)[number % 3]
    yield _stage("fitted", _fitted(fitted)[0])
    yield _stage("writing", _fitted(writing)[0])


def _page_stages(grey: Grey, trace: ReadingTrace) -> Iterator[Stage]:
    if trace.seen is None or trace.text is None:
        return
    photograph, scale = _fitted(grey)
    if trace.corners is not None:
        cv2.polylines(photograph, [(trace.corners * scale).astype(np.int32)], True, _RED, 4, cv2.LINE_AA)
    yield _stage("sheet", photograph, wording="no sheet" if trace.corners is None else None)
    yield _stage("finder", _fitted(_seen(grey, trace.seen.sheet, trace.seen.look))[0])
    if trace.skew_scores is not None:
        yield _stage("skew", skew_graph(trace.skew_scores, _BLUE))
    yield _stage("lines", _lines(trace.text.page.look(grey, outside=255), trace))


def _ink_stages(lines: list[TracedLine], options: Options) -> Iterator[Stage]:
    if not lines:
        return
    if options.layout == "page":
        yield _stage("bands", _each(_in_colour, [line.pixels for line in lines]))
    inks = [line.ink for line in lines]
    yield _stage(
        "ink", _each(lambda ink: _in_colour(255 - ink), inks), **figures(lines[0].pixels, fixed(inks[0]))
    )
    if options.baseline == "landmarks" or options.slant == "skeleton":
        yield _stage("skeleton", _each(_skeleton, inks))
    if options.baseline == "landmarks":
        yield _stage("baselines", _each(_baselines, inks))


def _given_to(reader: str, lines: list[TracedLine], options: Options) -> list[Ink]:
    chosen = [line for line in lines if reader in line.reading.readers][:_LINES_TRIED]
    return [straightened(line.ink, options)[0] for line in chosen]


def _joined_stages(inks: list[Ink], options: Options, reader: LinesReader | None) -> Iterator[Stage]:
    if not inks or reader is None:
        return
    lines = [recognise(strip_for(ink, options).ink, reader) for ink in inks]
    yield _stage("strips", _each(_in_colour, [255 - line.strip[:, ::-1] for line in lines[:_LINES_SHOWN]]))
    lines.sort(key=lambda line: line.by_ink == line.with_language)
    yield _stage("chances", chances_chart(lines[0]))
    if options.language_model:
        yield _stage("language", _stacked([readings_card(line) for line in lines[:_LINES_SHOWN]]))


def _letter_stages(inks: list[Ink], letters: Callable[[], LettersReader]) -> Iterator[Stage]:
    if inks:
        yield _stage("cuts", _each(lambda ink: _cuts(ink, letters()), inks))
        yield _stage("glyphs", _glyphs(inks[0], letters()))


def _each(draw: Callable[[Ink], Grey], inks: list[Ink]) -> Grey:
    return _fitted(_stacked([draw(ink) for ink in inks]))[0]


def _in_colour(picture: Grey) -> Grey:
    return picture if picture.ndim == 3 else cv2.cvtColor(picture, cv2.COLOR_GRAY2RGB)


def _fitted(picture: Grey) -> tuple[Grey, float]:
    scale = min(1.0, _WIDEST / max(picture.shape))
    size = max(1, int(picture.shape[1] * scale)), max(1, int(len(picture) * scale))
    return _in_colour(cv2.resize(picture, size, interpolation=cv2.INTER_AREA)), scale


def _stacked(pictures: list[Grey]) -> Grey:
    width = max(picture.shape[1] for picture in pictures)
    return np.vstack(
        [np.pad(each, ((6, 6), (width - each.shape[1], 0), (0, 0)), constant_values=255) for each in pictures]
    )


def _seen(grey: Grey, sheet: View, look: FinderOutput) -> Grey:
    part = sheet.part(look.corner, look.corner + np.array(look.maps.size) / look.scale).scaled(look.scale)
    picture = _in_colour(part.look(grey))
    for odds, colour in ((look.maps.pictures, _GREEN), (look.maps.borders, _BLUE), (look.maps.core, _RED)):
        marked = cv2.resize(odds, part.size) > 0
        picture[marked] = picture[marked] // 2 + np.array(colour, np.uint8) // 2
    return picture


def _lines(flat: Grey, trace: ReadingTrace) -> Grey:
    picture, scale = _fitted(flat)
    for number, row in enumerate(trace.rows, 1):
        colour = (_RED, _BLUE, _GREEN)[number % 3]
        for track in row.tracks:
            outline = track.outline(0.5) * scale
            cv2.polylines(picture, [outline.astype(np.int32)], True, colour, 1, cv2.LINE_AA)
        start = (row.tracks[0].points[-1] * scale + 4).astype(int).tolist()
        cv2.putText(picture, str(number), start, cv2.FONT_HERSHEY_SIMPLEX, 0.5, colour, 1, cv2.LINE_AA)
    return picture


def _skeleton(ink: Ink) -> Grey:
    labels = label_skeleton(thin(fixed(ink)))
    shown = cv2.dilate(np.where(landmarks(labels), 4, labels).astype(np.uint8), np.ones((2, 2), np.uint8))
    picture = _in_colour(255 - ink // 7)
    picture[shown > 0] = np.array([_BLUE, _GREEN, _AMBER, _RED])[shown[shown > 0] - 1]
    return picture


def _baselines(ink: Ink) -> Grey:
    picture = _in_colour(255 - ink // 2)
    curve = np.column_stack([np.arange(ink.shape[1]), baseline_curve(ink)]).astype(np.int32)
    cv2.polylines(picture, [curve], False, _BLUE, 1, cv2.LINE_AA)
    for left, right, row, _ in local_baselines(ink).tolist():
        cv2.line(picture, (left, row), (right, row), _RED, 2)
    return picture


def _cuts(ink: Ink, letters: LettersReader) -> Grey:
    picture = _in_colour(255 - ink)
    for letter in letters.letters(ink):
        cv2.rectangle(picture, (letter.left, 1), (letter.right, len(ink) - 2), _RED, 1)
    return picture


def _glyphs(ink: Ink, letters: LettersReader) -> Grey:
    glyphs = [letter.glyph for letter in letters.letters(ink)[:_GLYPHS_SHOWN]]
    return _in_colour(glyph_cards(glyphs, letters.classifier.voters.bank))


def _words(grey: Grey, page: Page) -> Grey:
    picture, scale = _fitted(grey)
    for word in (word for line in page.lines for word in line.words):
        colour = _GREEN if word.confidence > _SURE else _AMBER if word.confidence > _LIKELY else _RED
        cv2.rectangle(picture, [round(scale * side) for side in word.box], colour, 2)
    return picture
