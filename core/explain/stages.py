"""A picture of every stage of a reading, for `--explain`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from ..layout.lines import Cutting
from ..letters.classify import template_pictures
from ..letters.glyph import NETWORK_SIDE, reduced
from ..letters.pieces import find_pieces
from ..letters.reader import LettersReader
from ..letters.sequence import best_letters
from ..letters.templates import correlations
from ..lines.strip import make_strip
from ..orientation import Attempt
from ..page import Page
from ..papers.baseline import baseline_curve, local_baselines
from ..papers.fidelity import describe
from ..papers.skeleton import label_skeleton, landmarks, thin
from ..papers.threshold import fixed
from ..runtime.arrays import Grey, Ink

_RED, _BLUE, _GREEN, _AMBER = (200, 40, 40), (30, 90, 200), (20, 140, 70), (215, 130, 0)
_WIDEST = 1400
_LINES_SHOWN = 4
_GLYPHS_SHOWN = 24


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    title: str
    caption: str
    picture: Grey  # RGB


def draw_stages(grey: Grey, upright: Attempt, page: Page, letters: LettersReader) -> list[Stage]:
    stages = [*_page_stages(grey, upright)]
    if inks := [cutting.ink for cutting in upright.cuttings[:_LINES_SHOWN]]:
        stages += _line_stages(inks, letters)
    caption = "Each word's box: green where its confidence is over 0.8, amber over 0.5, else red."
    return [*stages, Stage("words", "Words", caption, _words(grey, page))]


def _page_stages(grey: Grey, upright: Attempt) -> Iterator[Stage]:
    cleaned = upright.cleaned
    photograph, scale = _fitted(grey)
    caption = "No sheet's edge is in view, so the whole picture is read."
    if cleaned.sheet is not None:
        cv2.polylines(photograph, [(cleaned.sheet * scale).astype(np.int32)], True, _RED, 4, cv2.LINE_AA)
        caption = "The sheet is the large four-sided region whose sides step up from desk to paper."
    yield Stage("sheet", "The sheet", caption, photograph)
    flat = cleaned.view.look(grey, outside=255)
    yield Stage(
        "flat", "Flat and upright", "One homography undoes perspective and rotation.", _fitted(flat)[0]
    )
    caption = (
        "Each pixel is divided by the paper around it, rules are erased, and a threshold finds the ink. "
    )
    yield Stage("ink", "Ink", caption + describe(flat, cleaned.mask), _fitted(255 - 255 * cleaned.mask)[0])
    if cleaned.skew_curve is not None:
        caption = "How sharply the ink gathers into lines at each angle. The peak is the skew."
        yield Stage("skew", "Skew", caption, _graph(cleaned.skew_curve))
    caption = "Every part of the ink, dots too, is given to one line. Grey parts were left out."
    yield Stage("lines", "Lines", caption, _fitted(_lines(cleaned.ink, upright.cuttings))[0])


def _line_stages(inks: list[Ink], letters: LettersReader) -> Iterator[Stage]:
    def each(draw: Callable[[Ink], Grey]) -> Grey:
        return _fitted(_stacked([draw(ink) for ink in inks]))[0]

    caption = (
        "The first lines, thinned to one pixel: horizontal blue, vertical green, loops amber, landmarks red."
    )
    yield Stage("skeleton", "Skeleton", caption, each(_skeleton))
    caption = "Each sub-word's own baseline in red, and the curve through them in blue."
    yield Stage("baselines", "Baselines", caption, each(_baselines))
    caption = "Where the letters reader may cut, in grey, and the letters that it would choose, in red."
    yield Stage("cuts", "Cuts", caption, each(lambda ink: _cuts(ink, letters)))
    caption = "The first line's glyphs, each beside its three best 16x16 templates and their correlations."
    yield Stage("glyphs", "Glyphs and templates", caption, _glyphs(inks[0], letters))
    caption = "What the lines reader sees: each line straightened and scaled to 48 rows. It needs no cuts."
    yield Stage("strips", "Strips", caption, each(lambda ink: _in_colour(255 - make_strip(ink).ink[:, ::-1])))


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


def _graph(curve: Grey) -> Grey:
    picture = np.full((300, 940, 3), 255, np.uint8)
    for degrees in range(0, 181, 45):
        cv2.line(picture, (20 + 5 * degrees, 10), (20 + 5 * degrees, 265), (220, 220, 220))
        cv2.putText(picture, str(degrees), (8 + 5 * degrees, 288), cv2.FONT_HERSHEY_SIMPLEX, 0.5, (0, 0, 0))
    points = np.column_stack([20 + 5 * np.arange(len(curve)), 260 - 240 * curve / max(curve.max(), 1)])
    return cv2.polylines(picture, [points.astype(np.int32)], False, _BLUE, 2, cv2.LINE_AA)


def _lines(ink: Ink, cuttings: list[Cutting]) -> Grey:
    picture = _in_colour(255 - ink // 4)
    for index, cutting in enumerate(cuttings):
        window = picture[cutting.top :, cutting.left :][: len(cutting.ink), : cutting.ink.shape[1]]
        window[fixed(cutting.ink) > 0] = (_RED, _BLUE, _GREEN)[index % 3]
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
    picture, pieces = _in_colour(255 - ink), find_pieces(ink, cut=True)
    picture[:, pieces.cuts[pieces.joined > 0].clip(0, ink.shape[1] - 1)] = 170
    for letter in best_letters(pieces, letters.classifier):
        cv2.rectangle(picture, (letter.left, 1), (letter.right, len(ink) - 2), _RED, 1)
    return picture


def _glyphs(ink: Ink, letters: LettersReader) -> Grey:
    found = best_letters(find_pieces(ink, cut=True), letters.classifier)[:_GLYPHS_SHOWN]
    templates = template_pictures().reshape(-1, 16, 16)
    picture = np.full((110 * max(1, -(-len(found) // 4)), 4 * 340), 255, np.uint8)
    for index, letter in enumerate(found):
        card = picture[110 * (index // 4) :, 340 * (3 - index % 4) :]
        card[8:104, 230:326] = 235 - cv2.resize(letter.glyph, (96, 96), interpolation=cv2.INTER_AREA) * 0.92
        (matches,) = correlations(reduced(letter.glyph[None], NETWORK_SIDE), letters.classifier.voters.bank)
        for rank, best in enumerate(np.argsort(-matches)[:3]):
            x = 158 - 70 * rank
            card[10:74, x : x + 64] = 255 - templates[best].repeat(4, axis=0).repeat(4, axis=1)
            place = (340 * (3 - index % 4) + x + 10, 110 * (index // 4) + 96)
            cv2.putText(
                picture, f"{matches[best]:.2f}", place, cv2.FONT_HERSHEY_SIMPLEX, 0.55, (0,), 1, cv2.LINE_AA
            )
    return _in_colour(picture)


def _words(grey: Grey, page: Page) -> Grey:
    picture, scale = _fitted(grey)
    for word in (word for line in page.lines for word in line.words):
        colour = _GREEN if word.confidence > 0.8 else _AMBER if word.confidence > 0.5 else _RED
        cv2.rectangle(picture, [round(scale * side) for side in word.box], colour, 2)
    return picture
