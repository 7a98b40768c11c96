"""A class's dictation, through the API and then in headless Chromium."""

import io
import json

import openpyxl
import pypdfium2
from selenium.webdriver import Keys
from warraq.device.reading.reader_factory import make_reader

from tests.device.dictation import exercise_book as book
from tests.device.service.rig import documents, eventually
from tests.device.web.browser import OUT_OF_REACH, PHONE, nameless_controls
from tests.device.web.rig import MARKUP, Client, second_page, serving
from tests.support import needs


def new_dictation(client, *pages, **sent):
    made = client("POST", "/api/dictations", {"text": book.TEXT} | sent)
    for lines in pages:
        client.read(book.png(lines), dictation=made.json["id"])
    return made.headers["Location"]


def verdicts(client, path):
    """Of the first pupil, once all is read: what is not right."""
    found = eventually(lambda: (now := client("GET", path).json)["waiting"] == 0 and now)
    return {
        each["word"]: each["verdict"]
        for each in found["pupils"][0]["dictation"]
        if each["verdict"] != "right"
    }


def test_a_class_is_marked_settled_marked_again_and_kept_until_it_is_cleared(tmp_path):
    with serving(tmp_path, {"service.keep_hours": 0}, make_reader) as stand:
        client = stand.client
        path = new_dictation(client, book.FIRST_PAGE, book.SECOND_PAGE, book.OTHER_TEXT, ignore=["tanwin"])
        assert verdicts(client, path) == {"المدرسةِ": "wrong", "الصباح": "wrong", "بيته": "missing"}
        found = client("GET", path).json
        assert [(each["pages"], each["warnings"]) for each in found["pupils"]] == [
            ([[1, 1], [2, 1]], []),
            ([[3, 1]], ["other_text"]),
        ]
        assert found["mistakes"] == {"ta_marbuta": 1, "similar_sound": 1}
        pupil = f"{path}/pupils/1/1"
        assert client("PUT", f"{pupil}/words/3", {"verdict": "right"}).json["marks"]["right"] == 17
        client("PUT", f"{pupil}/words/0", {"verdict": "wrong"})
        client("PUT", f"{pupil}/words/0", {"verdict": None})
        client("PUT", pupil, {"name": "=عمر"})
        client("PUT", path, {"ignore": [], "on_stand": True})
        assert client("GET", "/api/documents/1").json["kept"] == "until_cleared"

    with serving(tmp_path, {"service.keep_hours": 0}, make_reader) as stand:
        client = stand.client
        assert verdicts(client, path) == {"الصباح": "wrong", "كتاباً": "wrong", "بيته": "missing"}
        marks = openpyxl.load_workbook(io.BytesIO(client("GET", f"{path}/marks.xlsx").body)).worksheets[0]
        assert (marks["A2"].value, marks["A2"].data_type, marks["C2"].value) == ("=عمر", "s", 16)
        assert len(pypdfium2.PdfDocument(client("GET", f"{path}/marks.pdf").body)) == 3
        assert json.loads(client("GET", f"{path}/marks.json").body.splitlines()[0])["marks"]["right"] == 16

        # The mistake was the teacher's. The pupil keeps his name, and loses the verdict that she gave.
        client("DELETE", "/api/scans/3/pages/1")
        client("PUT", path, {"text": book.TEXT.replace("بيته ", "")})
        assert verdicts(client, path) == {word: "wrong" for word, *_ in book.WRONG}
        assert [each["name"] for each in client("GET", path).json["pupils"]] == ["=عمر"]
        assert client("PUT", f"{pupil}/words/13", {"verdict": "right", "word": "بيته"}).refusal == (
            412,
            "changed",
        )

        # A page that names no form, as the stand's own do, joins the chosen dictation.
        assert client("GET", client.read(book.png(book.FAULTLESS))).json["dictation"] == 1
        assert documents(tmp_path) == []
        client("DELETE", f"{path}/pupils")
        assert client("GET", path).json["pupils"] == client("GET", "/api/scans").json["scans"] == []
        client("DELETE", path)
        assert client("GET", path).status == 404 and client("GET", "/api/status").json["dictation"] is None


def test_what_makes_no_sense_is_refused(real_stand):
    client, path = real_stand.client, new_dictation(real_stand.client)
    for method, where, sent, refusal in [
        ("POST", "/api/dictations", {"text": " ... "}, (422, "bad_text")),
        ("POST", "/api/dictations", {"text": ["قلم"]}, (400, "bad_request")),
        ("PUT", path, {"ignore": [["hamza"]]}, (400, "bad_request")),
        ("PUT", f"{path}/pupils/1/1/words/0", {"verdict": "check"}, (400, "bad_request")),
        ("PUT", f"{path}/pupils/1/1/words/0", {"verdict": "right"}, (404, "not_found")),
        ("GET", f"{path}/marks.pdf", None, (409, "not_read")),
        ("GET", f"/api/dictations/{2**70}", None, (404, "not_found")),
        ("POST", "/api/scans?dictation=first", b"", (404, "not_found")),
    ]:
        assert client(method, where, sent).refusal == refusal, (where, sent)
    assert client("PUT", path, {"title": "a\ud800\n\0b"}).json["title"] == "a\ufffd \ufffdb"
    client("DELETE", path)
    with second_page(real_stand, kiosk=True) as url:
        assert Client(url)("GET", "/api/dictations").refusal == (403, "kiosk")
        assert Client(url).upload(dictation=1).refusal == (403, "kiosk")


@needs("chromium")
@needs("chromedriver")
def test_a_teacher_types_the_text_uploads_the_pile_settles_and_prints(real_stand, browser, tmp_path):
    # Where two words should be there is one other, so both are for the teacher to judge.
    unclear = ["ثم عاد إلى بيته مسرورا", "وكتب الدرس في دفتره"]
    pile = {
        "1.png": ["عمر خالد", "ذهب أحمد إلى المدرست في الصباح", "وقرأ قصتين الشمس", *unclear],
        "2.png": book.FAULTLESS,
    }
    for name, lines in pile.items():
        (tmp_path / name).write_bytes(book.png(lines))
    browser.visit(real_stand.url, "ar")
    browser.shown("#tabs a", "الإملاء").click()
    browser.shown("#dictation-text").send_keys(book.TEXT)
    browser.shown("#dictation-name").send_keys(MARKUP)
    browser.shown("#new-dictation button").click()
    browser.shown("#dictation-title", MARKUP)
    browser.choose_file("#pupils-files", "\n".join(str(tmp_path / name) for name in pile))
    browser.shown("#pupils summary", "١٩ من ١٩")
    browser.shown("#settling-spelling", "كتاباً")
    eventually(lambda: browser.shown("#settling-ink").get_property("naturalWidth"))
    assert browser.execute_script(OUT_OF_REACH) == nameless_controls(browser) == []
    browser.type("1")
    browser.shown("#settling-spelling", "عن")
    browser.press(Keys.CONTROL, "z")
    browser.shown("#settling-spelling", "كتاباً")
    browser.type("2")
    browser.shown("#settling-spelling", "عن")
    browser.resize(PHONE)
    assert browser.execute_script(OUT_OF_REACH) == []
    browser.shown("#verdicts button", "ناقص").click()
    browser.shown("#to-check", "لم تبقَ")

    browser.shown("#pupils summary", "١٦ من ١٩").click()
    browser.shown("#pupils .word.wrong", "المدرسةِ").click()
    browser.shown("#settling-about", "المدرست")
    browser.type("1")
    browser.shown("#pupils summary", "١٧ من ١٩")
    assert len(pypdfium2.PdfDocument(browser.download("[data-extension=pdf]", tmp_path))) == 2
    assert browser.complaints() == []
