from collections import Counter

import numpy as np
from warraq.core.printables.letter_sheet import BOXES

from tests.core.printables.photographs import read_sheet

from .photographs import blank_sheet, photograph, write


def test_real_writers_letters_are_learnt_and_their_gaps_are_not(data):
    """HMBD's letters, set into the sheet and photographed in simulation. `pytest -s` shows the counts."""
    with np.load(data / "letters" / "hmbd.npz") as hmbd:
        wanted = (hmbd["split"] == "dev") & (hmbd["form"] == "isolated")
        images, letters, writers = (hmbd[name][wanted] for name in ("images", "char", "writer"))
    written, blank = Counter(), Counter()
    for turn, writer in enumerate(np.unique(writers[writers >= 0])[::2]):
        sheet, tallies = blank_sheet(), []
        for box in BOXES:
            tries = images[(writers == writer) & (letters == box.letter)][box.number - 1 :]
            tallies.append(written if len(tries) else blank)
            if len(tries):
                write(sheet, box, 255 - tries[0], size=13)
        for tally, sample in zip(
            tallies, read_sheet(photograph(sheet, angle=47 * turn, seed=turn)), strict=True
        ):
            tally[sample.verdict] += 1
    print(f"written: {dict(written)}; left blank: {dict(blank)}")
    assert written["good"] > 0.98 * written.total() > 900
    assert set(blank) == {"empty"}
