"""`86f0be5/` was written by that release, and must open whole in every later one."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import warraq
from warraq.core.decode.align import log_likelihood
from warraq.core.decode.codec import encode
from warraq.core.ink.cleaning import clean_line_picture
from warraq.core.lines.reader import LinesReader
from warraq.core.lines.strip import make_strip
from warraq.core.text.scoring import character_error_rate
from warraq.device.inputs.form_file import EXAMPLES
from warraq.device.reading.reader_factory import make_reader
from warraq.device.store.hands import HandSummary, list_hands
from warraq.device.store.hands.learnt_words import learnt_words

from tests.device.service.rig import documents, eventually
from tests.device.web.rig import rows_of, serving
from tests.limits import known_to_fail
from tests.pictures import PROSE
from tests.released.a_hard_hand import UNSEEN, written

HAND = "نستعليق"


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(Path(__file__).with_name("86f0be5"), tmp_path, dirs_exist_ok=True)
    # The release kept its state in /var/lib/warraq, and its journal names a form by its path.
    with closing(sqlite3.connect(tmp_path / "state/journal.sqlite")) as journal, journal:
        journal.execute(
            "UPDATE scans SET form = replace(form, '/var/lib/warraq', ?)", [str(tmp_path / "state")]
        )
    return tmp_path


def error_with(**settings):
    pages = warraq.read([written(text) for text in UNSEEN], layout="line", **settings).pages
    return character_error_rate(zip(UNSEEN, (page.text for page in pages), strict=True))


def test_a_hand_that_was_taught_from_lines_goes_on_helping(folder):
    def loss(layers):
        reader = LinesReader(warraq.Options(), layers=layers)
        looks = [reader.one_look(make_strip(clean_line_picture(written(text))[0]).ink) for text in UNSEEN]
        return -sum(
            log_likelihood(look, np.array(encode(text))) for look, text in zip(looks, UNSEEN, strict=True)
        )

    state = folder / "state"
    assert list_hands(state) == [HandSummary(HAND, 0, 0, 16)] and "صفاقس" in learnt_words(state)
    assert loss(warraq.load_hand(HAND, state=state).layers) < 0.8 * loss(())
    assert error_with(hand=HAND, state=state) <= error_with()


def test_a_folder_from_warraq_train_still_reads(folder, request):
    error, untaught = error_with(models=folder / "models"), 0.156  # the release's own model, on these lines
    assert error_with(models=folder / "models", hand=HAND, state=folder / "state") < untaught
    assert error < 0.101
    known_to_fail(request, "with no second look at a hard line, two more of these 179 characters are wrong")
    assert error < 0.1


def test_a_document_keeps_its_title_order_and_correction_and_is_still_held(folder):
    with serving(folder, {"service.keep_hours": 1e7, "service.review": True}) as stand:
        document = stand.client("GET", "/api/documents/3").json
        assert (document["title"], document["pages"]) == ("الوراق", [[4, 1], [3, 1]])
        assert [scan["held"] for scan in document["scans"]] == [True, True]
        assert stand.client("POST", "/api/documents/3/send").status == 200
        eventually(lambda: len(documents(folder)) == 2)
    assert documents(folder) == [f"{PROSE[0]}\nويبيع الورق والحبر لطلاب قسنطينة كل صباح", PROSE[2]]


def test_a_form_keeps_its_rows_and_marks_and_its_table_is_added_to(folder):
    def rows(table):
        return [(row["source"], row["phone"], row["marks"]) for row in rows_of(table)]

    old, new = [("a.jpg", "00112233", "0"), ("b.jpg", "07451896", "1")], [("c.jpg", "07451896", "1")]
    with serving(folder, {"service.keep_hours": 1e7}, make_reader) as stand:
        assert rows(stand.client("GET", "/api/forms/club/table.csv").body) == old
        stand.client.read((EXAMPLES / "sign-up/sample.jpg").read_bytes(), form="club", name="c.jpg")
        assert rows(stand.client("GET", "/api/forms/club/table.csv").body) == old + new
        eventually(lambda: rows((folder / "out/club.csv").read_bytes()) == old + new)


def test_its_journal_takes_a_dictation_beside_what_it_had(folder):
    with serving(folder, {"service.keep_hours": 1e7}) as stand:
        before = stand.client("GET", "/api/scans").json["scans"]
        path = stand.client("POST", "/api/dictations", {"text": PROSE[0]}).headers["Location"]
        assert stand.client("GET", path).json["pupils"] == []
        assert stand.client("DELETE", path).status == 204
        assert before and stand.client("GET", "/api/scans").json["scans"] == before
