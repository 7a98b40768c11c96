import base64
import io
from urllib.parse import quote

import cv2
import docx
import numpy as np
import pypdfium2
import pytest
from PIL import Image
from warraq.device.formats import FORMATS

from tests.core.printables.photographs import filled_sheet
from tests.device.service.rig import eventually
from tests.device.service.stand_ins import SLOW, picture
from tests.device.web.rig import DOUBTFUL, LINES, MARKUP, MARKUP_HEIGHT, PAGE, serving
from tests.support import encoded

TEXT = "\n".join(LINES)
CORRECTED = TEXT.replace(DOUBTFUL, "المكتبة")


def test_an_upload_is_read_and_listed(stand):
    scan = stand.client("GET", stand.client.read(name="درس ١.png")).json
    assert (scan["name"], scan["origin"], scan["page_count"]) == ("درس ١.png", "upload", 1)
    assert scan["pages"][0]["text"] == TEXT
    assert set(scan["pages"][0]["lines"][0]["words"][0]) == {"text", "confidence", "box", "upright_box"}
    assert stand.client("GET", "/api/scans").json["scans"][0]["id"] == scan["id"]


def test_the_preview_outlines_the_sheet(stand):
    eventually(stand.service.preview)
    frame = stand.client("GET", "/api/preview").json
    assert np.abs(np.subtract(frame["sheet"], [(170, 30), (470, 30), (470, 450), (170, 450)])).max() < 8
    assert frame["light"] > 0.8 and frame["sharpness"] > 0.3 and frame["warning"] == ""
    shown = Image.open(io.BytesIO(base64.b64decode(frame["picture"].partition(",")[2])))
    assert list(shown.size) == frame["size"] == [640, 480]


def test_corrections_go_into_every_download(stand):
    path = stand.client.read()
    assert stand.client("PUT", f"{path}/pages/1", {"text": CORRECTED}).json["text"] == CORRECTED
    assert stand.client("GET", path).json["corrected"]
    txt, word, rtf, pdf = (
        stand.client("GET", f"{path}/document.{kind}").body for kind in ("txt", "docx", "doc", "pdf")
    )
    assert txt.decode().strip() == CORRECTED
    assert "\n".join(each.text for each in docx.Document(io.BytesIO(word)).paragraphs) == CORRECTED
    assert "المكتبة" in pytest.importorskip("striprtf.striprtf").rtf_to_text(rtf.decode())
    assert "المكتبة" in pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()


def test_corrections_outlive_a_restart(tmp_path):
    with serving(tmp_path) as first:
        path = first.client.read()
        first.client("PUT", f"{path}/pages/1", {"text": CORRECTED})
    with serving(tmp_path) as second:
        assert second.client("GET", path).json["pages"][0]["text"] == CORRECTED
        assert second.client("POST", "/api/scans/camera").refusal == (503, "no_camera")
        assert second.client("GET", "/api/preview").refusal == (503, "no_camera")
        assert second.client("GET", "/api/health").json == {"ok": True}
        second.service.faults.report("reader", "The reader has stopped.")
        assert second.client("GET", "/api/health").status == 503


def test_each_page_of_a_file_is_corrected_by_itself(stand):
    leaf = Image.open(io.BytesIO(PAGE))
    path = stand.client.read(encoded(leaf, "TIFF", save_all=True, append_images=[leaf]))
    stand.client("PUT", f"{path}/pages/2", {"text": "ثانية"})
    assert [page["text"] for page in stand.client("GET", path).json["pages"]] == [TEXT, "ثانية"]
    for number in (0, 3):
        assert stand.client("GET", f"{path}/pages/{number}/picture").refusal == (404, "not_found")


def test_a_deleted_scan_is_gone_from_every_route(stand):
    path = stand.client.read()
    assert stand.client("DELETE", path).status == 204
    for rest in ("", "/pages/1/picture", "/pages/1/stages", "/document.txt"):
        assert stand.client("GET", path + rest).refusal == (404, "not_found")


def test_a_damaged_picture_fails_with_its_cause(stand):
    path = stand.client.read(PAGE[:60], name="torn.png")
    scan = stand.client("GET", path).json
    assert scan["state"] == "failed" and scan["error"].startswith("torn.png: The file is cut short")
    assert stand.client("GET", f"{path}/document.txt").refusal == (409, "not_read")


def test_a_scan_that_is_not_yet_read_has_no_document(stand):
    paths = [stand.client.upload(picture(5, SLOW)).headers["Location"] for _ in range(8)]
    assert stand.client("GET", f"{paths[-1]}/document.txt").refusal == (409, "not_read")
    eventually(lambda: stand.client("GET", f"{paths[-1]}/document.txt").status == 200)


@pytest.mark.parametrize("body", [b"", b"[]", b"{", b'{"text": 1}', b"\xff\xfe\xfd", b"[" * 100_000])
def test_a_malformed_correction_changes_nothing(stand, body):
    path = stand.client.read()
    assert stand.client("PUT", f"{path}/pages/1", body).refusal == (400, "bad_request")
    assert stand.client("GET", path).json["pages"][0]["text"] == TEXT


def test_an_endless_correction_is_refused(stand):
    answer = stand.client("PUT", f"{stand.client.read()}/pages/1", {"text": "ا " * 200_000})
    assert answer.refusal == (413, "too_large")


@pytest.mark.parametrize(
    "path", ["/api/scans/" + "9" * 30, "/api/scans/-1", "/api/nothing", "/static/../app.py"]
)
def test_what_is_not_there_is_not_found(stand, path):
    assert stand.client("GET", path).refusal == (404, "not_found")


@pytest.mark.parametrize(
    ("name", "disposition"),
    [
        ("a.b.png", "filename=a.b.txt"),
        ("درس.jpg", f"filename*=UTF-8''{quote('درس')}.txt"),
        ('x"; y=1\r\nSet-Cookie: a=b.png', 'filename="x__ y_1__Set-Cookie_ a_b.txt"'),
        ("..\\../etc/passwd", "filename=passwd.txt"),
        ("\u202egnp.exe", "filename=gnp.txt"),
        ("...", "filename=scan.txt"),
    ],
)
def test_a_file_name_stays_text_in_headers(stand, name, disposition):
    headers = stand.client("GET", f"{stand.client.read(name=name)}/document.txt").headers
    assert headers["Content-Disposition"].startswith("attachment;")
    assert headers["Content-Disposition"].endswith(disposition)
    assert "Set-Cookie" not in headers


def test_text_stays_text_among_the_stages(stand):
    path = stand.client.read(picture(5, MARKUP_HEIGHT), name="<script>.png")
    answer = stand.client("GET", f"{path}/pages/1/stages")
    html = answer.body.decode()
    assert "&lt;img src=x" in html and "&lt;script&gt;.png" in html and "data:image/png;base64," in html
    assert MARKUP not in html and "<script" not in html
    assert "default-src 'none'" in answer.headers["Content-Security-Policy"]


def test_a_hand_is_taught_chosen_and_removed(stand):
    client, path = stand.client, f"/api/hands/{quote('ليلى')}"
    sheet = cv2.imencode(".png", filled_sheet(leave=[("ب", 2)]))[1].tobytes()
    assert client("POST", path, sheet).json == {
        "name": "ليلى",
        "letters": 50,
        "samples": 149,
        "learnt": 149,
        "skipped": [{"letter": "ب", "box": 2, "reason": "empty"}],
    }
    assert client("GET", "/api/hands").json == {"hands": [{"name": "ليلى", "letters": 50, "samples": 149}]}
    assert client("GET", client.read(hand="ليلى")).json["pages"][0]["text"].endswith("ليلى")
    assert client("PUT", "/api/hand", {"name": "ليلى"}).status == 204
    assert [client.upload(**query).json["hand"] for query in ({}, {"hand": ""})] == ["ليلى", ""]
    assert client("DELETE", path).status == 204
    assert client("GET", "/api/status").json["hand"] == ""
    assert client.upload(hand="ليلى").refusal == client("DELETE", path).refusal == (404, "no_such_hand")


def test_teaching_refuses_a_bad_name_and_a_picture_that_is_no_sheet(stand):
    assert stand.client("POST", "/api/hands/..", PAGE).refusal == (400, "bad_name")
    assert stand.client("PUT", "/api/hand", {"name": "\ud800"}).refusal == (400, "bad_name")
    answer = stand.client("POST", "/api/hands/Omar?name=cat.png", PAGE)
    assert answer.refusal == (422, "unreadable") and answer.json["message"].startswith("cat.png: Found 0 of")
    assert stand.client("GET", "/api/sheet.pdf").body.startswith(b"%PDF")


def test_every_format_is_listed_and_can_be_downloaded(stand):
    path, listed = stand.client.read(), stand.client("GET", "/api/status").json["formats"]
    assert {f".{each['extension']}" for each in listed} == {each.extension for each in FORMATS.values()}
    for extension, each in FORMATS.items():
        answer = stand.client("GET", f"{path}/document{extension}")
        assert (answer.status, answer.headers.get_content_type()) == (200, each.media_type)
        assert answer.headers.get_content_disposition() == "attachment"
