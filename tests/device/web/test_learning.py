"""Corrections teach the real reader."""

import json
from urllib.parse import quote

import cv2
import pytest
from warraq.core.text.scoring import character_error_rate
from warraq.device.cli import main
from warraq.device.reading.reader_factory import make_reader
from warraq.device.store.hands import list_hands, make_hand

from tests.device.web.rig import serving
from tests.pictures import PROSE, typeset

NAME, AS_WRITTEN = "الزمخشري", "الرمحسري"
TRUTH = "\n".join([*PROSE, f"وكان منهم {NAME} صاحب الكشاف"])
PICTURE = cv2.imencode(".png", typeset(TRUTH.replace(NAME, AS_WRITTEN).split("\n")))[1].tobytes()


@pytest.fixture(scope="module")
def stand(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("learning"), make_reader=make_reader) as stand:
        yield stand


def read(client, **query):
    path = client.read(PICTURE, **query)
    return f"{path}/pages/1", client("GET", path).json["pages"][0]["text"]


def with_name(text, name=NAME):
    *lines, last = text.split("\n")
    return "\n".join([*lines, " ".join([*last.split()[:2], name, *last.split()[3:]])])


def test_a_corrected_mistake_does_not_come_back_until_it_is_undone(stand, tmp_path, capsys):
    client = stand.client
    assert client("PUT", "/api/hands/Omar").json == {"name": "Omar", "letters": 0, "samples": 0}
    page, first = read(client, hand="Omar")
    assert NAME not in first
    client("PUT", page, {"text": with_name(first, "الرمخشري")})  # a slip, which the next correction replaces
    lesson = client("PUT", page, {"text": with_name(first)}).headers["Warraq-Lesson"]
    assert client("GET", "/api/words").json == {"words": [NAME]}
    assert client("GET", "/api/hands").json["hands"][0]["lines"] == 1
    assert NAME in read(client, hand="Omar")[1]

    exported, state = str(tmp_path / "pages"), ["--state", str(stand.state)]
    assert main(["export", exported, *state]) == main(["export", exported, *state]) == 0
    assert main(["eval", exported, "--hand", "Omar", "--format", "json", *state]) == 0
    report = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert report["samples"] == 1 and report["cer"] < 0.02

    assert client("DELETE", f"/api/lessons/{lesson}").status == 204
    assert client("DELETE", f"/api/lessons/{lesson}").refusal == (404, "not_found")
    assert read(client, hand="Omar")[1] == first and client("GET", "/api/words").json == {"words": []}


def test_a_few_wrong_corrections_do_not_spoil_a_hand(stand):
    client = stand.client
    client("PUT", "/api/hands/Huda")
    for right, wrong in (("الكتب", "الكلب"), ("صباح", "مساء"), ("المدينة", "الحديقة")):
        page, text = read(client, hand="Huda")
        client("PUT", f"{page}?learn=later", {"text": text.replace(right, wrong)})
        assert client("POST", f"{page}/lesson").json["lesson"]["hand"] == "Huda"
    others = ["قرأ المعلم الكتاب على الطلاب في الصباح", "وذهبت البنت إلى مدينة قريبة من البحر"]
    path = client.read(cv2.imencode(".png", typeset(others))[1].tobytes(), hand="Huda")
    assert character_error_rate([("\n".join(others), client("GET", path).json["pages"][0]["text"])]) <= 0.03
    for word in client("GET", "/api/words").json["words"]:
        client("DELETE", f"/api/words/{quote(word)}")


def test_the_word_list_is_edited(stand):
    assert stand.client("POST", "/api/words", {"text": "صفاقس، <b>"}).json == {"words": ["b", "صفاقس"]}
    assert stand.client("DELETE", "/api/words/b").json == {"words": ["صفاقس"]}
    assert stand.client("DELETE", f"/api/words/{quote('صفاقس')}").json == {"words": []}
    assert stand.client("POST", "/api/words", {"text": "12"}).refusal == (400, "bad_request")


def test_a_kiosk_learns_nothing(tmp_path):
    make_hand(tmp_path / "state", "Omar")
    stored = (tmp_path / "state/hands.sqlite").read_bytes()
    with serving(tmp_path, {"web.kiosk": True}) as stand:
        page, text = read(stand.client, hand="Omar")
        assert stand.client("PUT", page, {"text": f"{text} {NAME}"}).status == 200
        for method, path in (("POST", f"{page}/lesson"), ("GET", "/api/words"), ("PUT", "/api/hands/Huda")):
            assert stand.client(method, path).refusal == (403, "kiosk")
    assert (tmp_path / "state/hands.sqlite").read_bytes() == stored and len(list_hands(stand.state)) == 1


def test_an_undone_lesson_stays_undone_and_the_chosen_hand_stands_in_for_a_removed_one(tmp_path):
    with serving(tmp_path) as stand:
        client = stand.client
        for name in ("Gone", "Omar"):
            client("PUT", f"/api/hands/{name}")
        page, text = read(client, hand="Gone")
        client("DELETE", "/api/hands/Gone")
        lesson = client("PUT", page, {"text": f"{text} {NAME}"}).headers["Warraq-Lesson"]
        client("DELETE", f"/api/lessons/{lesson}")
        client("PUT", "/api/hand", {"name": "Omar"})
        client("PUT", f"{page}?learn=later", {"text": f"صفاقس {text} {NAME}"})
        assert client("POST", f"{page}/lesson").json["lesson"]["hand"] == "Omar"
        assert client("GET", "/api/words").json == {"words": ["صفاقس"]}
    with serving(tmp_path) as stand:
        assert stand.client("GET", "/api/status").json["hand"] == "Omar"
