"""What each stage of a scan costs, by any clock."""

from collections import Counter
from contextlib import ExitStack
from unittest import mock

STAGES = {
    "find the sheet": "warraq.core.reader.find_sheet",
    "find the text": "warraq.core.find.finder.Finder.detect",
    "account for the ink": "warraq.core.reader.accounted_for",
    "reading order": "warraq.core.reader.reading_order",
    "cut the bands": "warraq.core.reader.cut_band",
    "light, rules, neighbours": "warraq.core.reader.clean_band",
    "strips": "warraq.core.lines.reader.make_strip",
    "line model": "warraq.core.lines.reader.LinesReader.one_look",
    "beam search, confidence": "warraq.core.lines.reader.LinesReader.words",
}


def by_stage(reader, pictures, clock):
    """For each picture."""
    spent = Counter()
    with ExitStack() as patches:
        for stage, target in STAGES.items():
            patches.enter_context(timed(target, stage, spent, clock))
        started = clock()
        for picture in pictures:
            reader.read(picture)
        spent["the rest"] = clock() - started - spent.total()
    return {stage: cost / len(pictures) for stage, cost in spent.items()}


def timed(target, stage, spent, clock):
    """A patch that adds what each call of `target` costs to `spent`."""
    place = mock.patch(target)
    function = getattr(place.getter(), place.attribute)

    def wrapper(*arguments, **named):
        started = clock()
        result = function(*arguments, **named)
        spent[stage] += clock() - started
        return result

    return mock.patch(target, wrapper)
