"""The whole way from a picture to a `Page`."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from .explain.reading_trace import ReadingTrace, TracedLine
from .find.finder import Detection, Finder, FoundText, set_upright
from .find.kashidas import across_kashidas
from .find.leftovers import accounted_for
from .ink.cleaning import clean_band, clean_line_picture
from .ink.line_band import HEIGHT, cut_band, neighbours
from .ink.single_letter import clean_glyph
from .ink.stroke import stroke_width
from .ink.threshold import fixed
from .layout.cut_off import sides_cut_off
from .layout.digit_columns import is_lone_glyph, settled_by_columns
from .layout.placed_line import PlacedLine, TrackText
from .layout.reading_order import Storey, reading_order, rows_in
from .layout.structure import Passage, as_lines, passages_of
from .layout.warnings import warnings_for, warnings_for_form
from .layout.word_boxes import around_ink, as_pictures, on_the_page, placed_in_picture, unread
from .letters.engine_choice import AutoReader
from .letters.hand import Hand
from .letters.reader import LettersReader
from .lines.reader import LinesReader
from .lines.reading import InkReader, Reading
from .lines.show_through import without_show_through
from .lines.trust import Trust, legibility, share_right, without_guessed_numbers
from .options import Options, usable_cores
from .page import Line, Page
from .papers.cleaning import cleaning_for
from .papers.straighten import straightened
from .papers.whole_page import by_a_paper
from .runtime.arrays import Grey, Ink
from .sheet.framing import Framing
from .sheet.grey import as_grey
from .sheet.outline import find_sheet
from .sheet.track import Track, usual_height
from .sheet.view import View

if TYPE_CHECKING:
    from .explain.stages import Stage
    from .forms.form import Form

OnLine = Callable[[Line], None]

_DEFAULTS, _AS_FOUND = Options(), Framing()
_LINES_TO_TELL_UP = 3  # the longest ones; each is read both ways, so more would cost time
_CLEARLY_BETTER = 0.08  # in legibility, for the reader to overrule the finder on which way is up
_LIKELY_SEPARATE = 0.5  # the finder's chance, from which on the letters reader may have a try
_USUAL_SCORE = 0.85  # the finder's, for plain writing; it stands in where nothing has to be found
_READS_AT_ALL = 0.45  # in legibility


class Reader:
    """Reads pictures of Arabic writing. One reader serves any number of pictures and threads.

    `hand` is a taught hand; `words` are spellings for the lines reader to favour.
    With a `form`, each picture is read as that form. `alternatives` gives doubtful words theirs.
    """

    def __init__(
        self,
        options: Options = _DEFAULTS,
        *,
        hand: Hand | None = None,
        words: Iterable[str] = (),
        form: "Form | None" = None,
        alternatives: bool = False,
    ) -> None:
        self._options, self._hand, words = options, hand, list(words)
        self._cleaning, self._form_reader = cleaning_for(options), None
        if form:
            from .forms.reader import FormReader

            self._form_reader = FormReader(form, options, hand, words)
        self._first_reader: InkReader
        self._line_reader: InkReader
        if options.engine == "letters" or (options.engine == "auto" and options.layout == "glyph"):
            self._first_reader = self._line_reader = self._letters
        else:
            self._first_reader = self._line_reader = LinesReader(
                options, words, hand.layers if hand else (), alternatives
            )
            if options.engine == "auto":
                self._line_reader = AutoReader(self._first_reader, lambda: self._letters)
        threads = options.threads or usable_cores()
        self._pool = ThreadPoolExecutor(threads) if threads > 1 else None
        self._finder = Finder(self._pool) if options.layout == "page" else None

    def read(self, picture: Grey, framing: Framing = _AS_FOUND, on_line: OnLine | None = None) -> Page:
        """Read a uint8 array: grey (height, width), or RGB or RGBA (height, width, 3 or 4).

        `on_line` gets each line of a page's text as soon as it is read. The page itself has the last word.
        """
        return self._read(as_grey(picture), None, framing, on_line)

    def explain(self, picture: Grey, framing: Framing = _AS_FOUND) -> tuple[Page, list["Stage"]]:
        """What `read` gives, and a picture of every stage on the way."""
        from .explain.stages import draw_stages

        grey, trace = as_grey(picture), ReadingTrace()
        page = self._read(grey, trace, framing)
        joined = self._first_reader if isinstance(self._first_reader, LinesReader) else None
        return page, draw_stages(grey, trace, page, self._options, lambda: self._letters, joined)

    @cached_property
    def _letters(self) -> LettersReader:
        return LettersReader(self._options, self._hand)

    def _read(
        self,
        grey: Grey,
        trace: ReadingTrace | None,
        framing: Framing = _AS_FOUND,
        on_line: OnLine | None = None,
    ) -> Page:
        if self._form_reader is None:
            return self._read_text(grey, trace, framing, on_line)
        if (filled := self._form_reader.read(grey)) is None:
            page = self._read_text(grey, trace, framing)  # so that what it does say is not lost
            return replace(page, warnings=["wrong_form", *page.warnings])
        if trace:
            trace.form = filled
        return replace(filled.page, warnings=warnings_for_form(filled.page, grey))

    def _read_text(
        self, grey: Grey, trace: ReadingTrace | None, framing: Framing, on_line: OnLine | None = None
    ) -> Page:
        if self._finder is None:
            return self._read_line_or_letter(grey, trace)
        text = self._find_text(self._finder, grey, trace, framing)
        leftovers = accounted_for(text, grey)
        text = replace(text, tracks=leftovers.tracks)
        storeys = reading_order(text, grey)
        tracks = [track for row in rows_in(storeys) for track in row.all_tracks]
        read = partial(self._read_track, grey, text.page, trace)
        results = (self._pool.map if self._pool else map)(read, tracks, neighbours(tracks))
        passages, texts = _in_order(storeys, results, on_line)
        if trace:
            trace.text, trace.rows = text, rows_in(storeys)
        written = [track for track in tracks if texts[track].words]
        right = share_right([(texts[track].right, track.length / track.height) for track in written])
        lines = without_guessed_numbers(as_lines(passages, text.page.size[0]), right)
        page = _page_of(lines, grey, text.page, text.tilt, is_told=framing.rotation is not None)
        cut_off = sides_cut_off(written, leftovers.strokes, text.page, grey)
        page = replace(page, pictures=as_pictures(leftovers.pictures, text.page, page.size), cut_off=cut_off)
        height = usual_height(tracks) * text.page.shrinking_at(tracks[0].middle) if tracks else None
        return replace(page, warnings=warnings_for(page, grey, height, right))

    def _find_text(
        self, finder: Finder, grey: Grey, trace: ReadingTrace | None, framing: Framing
    ) -> FoundText:
        corners = framing.corners_in(grey) if framing.corners else find_sheet(grey)
        seen = finder.detect(grey, View.whole(grey) if corners is None else View.of_sheet(corners))
        text, skew_scores = self._right_way_up(grey, seen, framing.rotation), None
        if self._options.line_finder != "network":
            text, skew_scores = by_a_paper(grey, text, self._options.line_finder)
        if trace:
            trace.corners, trace.seen, trace.skew_scores = corners, seen, skew_scores
        return replace(text, tracks=across_kashidas(text.tracks, grey, text.page))

    def _right_way_up(self, grey: Grey, seen: Detection, rotation: float | None) -> FoundText:
        """Set the page upright. If the finder cannot tell up from down, read a few lines both ways."""
        if rotation is not None:  # a person has said so, to the nearest quarter turn
            quarters = round((rotation - seen.sheet.rotation() - seen.angle) / 90)
            return set_upright(seen, (seen.angle + 90 * quarters) % 360)
        likely = set_upright(seen, seen.angle)
        if seen.is_sure_of_up:
            return likely

        def merit(text: FoundText) -> float:
            """How well the page reads this way up, from 0 to 1. A few characters count for less."""
            pairs = zip(text.tracks, neighbours(text.tracks), strict=True)
            longest = sorted(pairs, key=lambda pair: -pair[0].length)[:_LINES_TO_TELL_UP]
            words = [
                word for pair in longest for word in self._read_track(grey, text.page, None, *pair).words
            ]
            # Any shape passes for a character or two, and most easily for Latin ones.
            characters = sum(0.5 if symbol.isascii() else 1 for word in words for symbol in word.text)
            return legibility(words) * characters / (characters + 1)

        flipped = set_upright(seen, (seen.angle + 180) % 360)
        of_likely, of_flipped = merit(likely), merit(flipped)
        if max(of_likely, of_flipped) < _READS_AT_ALL:  # with nothing to go by, take it as it was held
            return flipped if abs(seen.angle % 360 - 180) < 45 else likely
        return flipped if of_flipped > of_likely + _CLEARLY_BETTER else likely

    def _read_track(
        self, grey: Grey, page: View, trace: ReadingTrace | None, track: Track, others: list[Track]
    ) -> TrackText:
        """The words of one track, with their boxes on the upright page."""
        band, to_band = cut_band(grey, page, track, others)
        ink = clean_band(band, self._cleaning)
        reading = self._read_ink(
            ink, self._line_reader if track.separate >= _LIKELY_SEPARATE else self._first_reader
        )
        if trace:
            trace.lines[track] = TracedLine(band.grey, ink, reading, to_band)
        words = without_show_through(reading.words, band.grey, ink, self._first_reader)
        trust = Trust.of(words, track)
        if (reading.words and not words) or not trust.is_writing:
            return TrackText()
        words = words if words and trust.is_read else (unread(band),)
        return TrackText(
            on_the_page(words, track, to_band, page.size), stroke_width(fixed(ink)) / HEIGHT, trust.right
        )

    def _read_line_or_letter(self, grey: Grey, trace: ReadingTrace | None) -> Page:
        """A picture of one line or one letter has no sheet and no lines to find."""
        ink, view = (
            clean_glyph(grey) if self._options.layout == "glyph" else clean_line_picture(grey, self._cleaning)
        )
        reading = self._read_ink(ink, self._line_reader)
        if trace:
            trace.lines[None] = TracedLine(view.look(grey), ink, reading)
        page = _page_of([Line(reading.words)] if reading.words else [], grey, view)
        ends = np.array([(0, 0), (ink.shape[1], 0)])
        track = Track(ends, len(ink), score=_USUAL_SCORE, separate=float("letters" in reading.readers))
        right = share_right(
            [(Trust.of(reading.words, track).right, len(reading.text) / 2)] * bool(reading.words)
        )
        return replace(page, warnings=warnings_for(page, grey, None, right))

    def _read_ink(self, ink: Ink, reader: InkReader) -> Reading:
        if not ink.any():
            return Reading(())
        straight, added = straightened(ink, self._options)
        reading = reader.read(straight)
        return replace(reading, words=tuple(around_ink(word, ink, added) for word in reading.words))


def traced(reader: Reader, grey: Grey) -> ReadingTrace:
    """What each stage made of a picture."""
    trace = ReadingTrace()
    trace.page = reader._read(grey, trace)
    return trace


def _in_order(
    storeys: list[Storey], results: Iterator[TrackText], on_line: OnLine | None
) -> tuple[list[Passage], dict[Track, TrackText]]:
    """`on_line` gets each line once it is settled. Columns and lone glyphs wait for their whole storey."""
    passages = []
    read: dict[Track, TrackText] = {}
    for storey in storeys:
        waits, given = any(region.column for region in storey), 0
        texts: dict[Track, TrackText] = {}
        for row in rows_in([storey]):
            texts |= {track: next(results) for track in row.all_tracks}
            waits |= any(is_lone_glyph(track, texts[track]) for track in row.tracks)
            if on_line and not waits and (line := PlacedLine.of(row, texts).line).words:
                on_line(line)
                given += 1
        read |= settled_by_columns(texts)
        own = passages_of(storey, read)
        for placed in [placed for passage in own for placed in passage.lines][given:]:
            if on_line:
                on_line(placed.line)
        passages += own
    return passages, read


def _page_of(lines: list[Line], grey: Grey, view: View, tilt: float = 0.0, is_told: bool = False) -> Page:
    size, rotation = (grey.shape[1], grey.shape[0]), view.rotation(tilt) if lines or is_told else 0.0
    return Page(
        placed_in_picture(lines, view, size), rotation, size, view.size, tuple(view.matrix.ravel().tolist())
    )
