"""Documents of many pages, review, and taking a document away, through the API."""

import base64
import io
import threading
from urllib.parse import quote, urlsplit

import cv2
import docx
import numpy as np
import pytest
from warraq.device.store.records import NoSuchScan
from warraq.device.web import take_away
from warraq.device.web.links import Links

from tests.device.serial_line.terminal import Terminal
from tests.device.service.rig import Serving, documents, eventually
from tests.device.service.stand_ins import picture, text_of
from tests.device.web.rig import PAGE, Client, second_page, serving


def document_of(client, *numbers):
    """The path of a new document, with one tally picture for each page."""
    first = client("GET", client.read(picture(numbers[0]), name=f"{numbers[0]}.png")).json["id"]
    for number in numbers[1:]:
        client.read(picture(number), name=f"{number}.png", document=first)
    return f"/api/documents/{first}"


def numbers_in(client, path):
    return [int(word) for word in client("GET", f"{path}/document.txt").body.split() if word.isdigit()]


def test_pages_are_added_reordered_and_removed(stand):
    client = stand.client
    path = document_of(client, 11, 12, 13)
    first, second, third = client("GET", path).json["pages"]
    assert numbers_in(client, path) == [11, 12, 13]
    assert client("PUT", f"{path}/order", {"pages": [third, first, second]}).status == 200
    assert numbers_in(client, path) == [13, 11, 12]
    for pages in ([first, first, second], [first], "all", [[1]], None):
        assert client("PUT", f"{path}/order", {"pages": pages}).refusal == (400, "bad_request")
    assert client("DELETE", f"/api/scans/{first[0]}/pages/1").status == 204
    assert numbers_in(client, path) == [13, 12]
    assert client("DELETE", path).status == 204
    assert client("GET", path).status == client("GET", f"/api/scans/{third[0]}").status == 404


def test_search_ignores_hamza_and_vowel_marks_and_follows_corrections(stand):
    def found(search):
        answer = stand.client("GET", f"/api/documents?search={quote(search)}").json
        return [each["title"] for each in answer["documents"]]

    path = document_of(stand.client, 21)
    stand.client("PUT", f"{path}/title", {"title": "إِنشاءُ أحمد"})
    stand.client("PUT", f"{path.replace('documents', 'scans')}/pages/1", {"text": "رحلة إلى أسوان"})
    assert found("انشاء احمد") == found("أَسْوان") == found("الى اسوان") == ["إِنشاءُ أحمد"]
    assert found("%") == found("_") == found("' OR 1 --") == []
    assert stand.client("GET", path).json["first_words"] == "رحلة إلى أسوان"


def test_a_setting_names_each_pages_source(tmp_path):
    with serving(tmp_path, {"documents.name_sources": True}) as stand:
        content = stand.client("GET", f"{document_of(stand.client, 31, 32)}/document.docx").body
    lines = [paragraph.text.strip() for paragraph in docx.Document(io.BytesIO(content)).paragraphs]
    assert list(filter(None, lines)) == ["31.png", text_of(31), "32.png", text_of(32)]


def test_under_review_only_the_corrected_text_goes_out_once_and_through_a_kill(tmp_path):
    def client_of(serving):
        serving.wait_until_ready()
        return Client(serving.log.partition("The page is at ")[2].split()[0])

    with Terminal(tmp_path / "port") as terminal:
        flags = ["--web", "127.0.0.1:0", "--serial", terminal.port, "--set", "service.review=true"]
        with Serving(tmp_path, *flags) as first:
            client = client_of(first)
            held, other = client.read(picture(41)), client.read(picture(42))
            client("PUT", f"{held}/pages/1?learn=later", {"text": "نص مصحح"})
        with Serving(tmp_path, *flags) as second:
            client = client_of(second)
            assert client("GET", held).json["held"] and not documents(tmp_path) and not terminal.read()
            for path in (held, held, other):
                assert client("POST", f"{path}/send").json["held"] is False
            assert [terminal.take().decode().strip() for _ in range(2)] == ["نص مصحح", text_of(42)]
            eventually(lambda: len(documents(tmp_path)) == 2)
    assert documents(tmp_path) == ["نص مصحح", text_of(42)]


def test_nothing_can_be_taken_away_unless_it_is_enabled(stand):
    path = document_of(stand.client, 51)
    for way in ("stick", "link"):
        assert stand.client("POST", f"{path}/{way}").refusal == (403, "not_offered")


def test_a_stick_gets_the_file_and_keeps_its_own(stand, tmp_path, monkeypatch):
    path = document_of(stand.client, 52)
    (tmp_path / "52.txt").write_text("the visitor's own")
    with second_page(stand, stick=tmp_path) as url:
        assert Client(url)("POST", f"{path}/stick?format=txt").refusal == (409, "no_stick")
        monkeypatch.setattr(take_away.os.path, "ismount", lambda folder: folder == tmp_path)
        assert Client(url)("POST", f"{path}/stick?format=txt").json == {"name": "52 (2).txt"}
    saved = {file.name: file.read_text().strip() for file in tmp_path.iterdir()}
    assert saved == {"52.txt": "the visitor's own", "52 (2).txt": text_of(52)}


def test_a_qr_code_opens_that_one_file_without_the_token(stand):
    path = document_of(stand.client, 53)
    with second_page(stand, link_seconds=60, hosts=("scanner.example",)) as url:
        clerk = Client(url, Authorization=f"Bearer {(stand.state / 'web-token').read_text().strip()}")
        link = clerk("POST", f"{path}/link?format=txt").json
        code = cv2.imdecode(np.frombuffer(base64.b64decode(link["picture"].partition(",")[2]), np.uint8), 0)
        assert cv2.QRCodeDetector().detectAndDecode(code)[0] == link["url"]
        phone, place = Client(url), urlsplit(link["url"]).path
        assert phone("GET", place).body.decode().strip() == text_of(53)
        assert phone("GET", place[:-1]).status == 404 and phone("GET", path).status == 401
        clerk("DELETE", path)
        assert phone("GET", place).status == 404


def test_a_long_link_makes_a_code_that_can_be_read():
    url = f"https://{'scanner.' * 14}example/take/{'k' * 22}"
    png = base64.b64decode(take_away.qr_code(url).partition(",")[2])
    assert cv2.QRCodeDetector().detectAndDecode(cv2.imdecode(np.frombuffer(png, np.uint8), 0))[0] == url


def test_a_long_arabic_title_fits_a_files_name(stand, tmp_path, monkeypatch):
    path = document_of(stand.client, 54)
    stand.client("PUT", f"{path}/title", {"title": "ﷲ" * 20 + "ع" * 100})
    monkeypatch.setattr(take_away.os.path, "ismount", lambda folder: True)
    with second_page(stand, stick=tmp_path) as url:
        names = [Client(url)("POST", f"{path}/stick").json["name"] for _ in range(2)]
    assert {file.name for file in tmp_path.iterdir()} == set(names) and names[1].endswith("ع (2).docx")


def test_with_no_room_an_upload_is_refused_and_no_page_is_lost(tmp_path):
    with serving(tmp_path, {"service.keep_megabytes": 0.02}) as stand:
        path, count = document_of(stand.client, 1), 1
        while (answer := stand.client.upload(picture(1), document=1)).status == 202:
            count += 1
            eventually(lambda: not stand.service.status().waiting)
        assert answer.refusal == (503, "no_room") and "room" in stand.service.status().problems
        assert numbers_in(stand.client, path) == [1] * count
        stand.client("DELETE", path)
        assert stand.client.upload().status == 202


def test_a_stale_correction_is_refused_and_one_with_no_etag_is_not(stand):
    path = document_of(stand.client, 55)
    page = f"{path.replace('documents', 'scans')}/pages/1"
    first = {"If-Match": stand.client("GET", f"{path}/pages/1").headers["ETag"]}
    second = {"If-Match": stand.client("PUT", page, {"text": "أ"}, **first).headers["ETag"]}
    assert stand.client("PUT", page, {"text": "ب"}, **first).refusal == (412, "changed")
    assert stand.client("GET", page).headers["ETag"] == second["If-Match"]
    for headers in (second, {"If-Match": "*"}, {}):
        assert stand.client("PUT", page, {"text": "ج"}, **headers).json["text"] == "ج"


def test_a_link_expires():
    now = [0.0]
    links = Links(clock=lambda: now[0])
    key = links.make(7, "pdf", 60)
    now[0] = 59
    assert links.follow(key) == (7, "pdf") and len(key) >= 22
    now[0] = 60
    with pytest.raises(NoSuchScan, match="expired"):
        links.follow(key)


def test_at_a_kiosk_a_document_is_its_visitors_alone(stand):
    with second_page(stand, kiosk=True, link_seconds=60) as url:
        amal, badr = Client(url), Client(url)
        path = document_of(amal, 61, 62)
        badr.read()
        assert numbers_in(amal, path) == [61, 62]
        assert badr.upload(PAGE, document=path.rpartition("/")[2]).status == 404
        assert [
            each["first_words"] for each in badr("GET", "/api/documents?search=61").json["documents"]
        ] != [text_of(61)]
        for method, rest in [("GET", ""), ("GET", "/pages/1"), ("GET", "/document.txt"), ("POST", "/link")]:
            assert badr(method, path + rest).status == 404
        assert badr("DELETE", path).status == 404


@pytest.mark.parametrize("asked", ["", "/document.txt"])
def test_a_scan_that_ends_during_a_request_is_not_called_done_without_its_page(stand, monkeypatch, asked):
    path, service = document_of(stand.client, 11), stand.service
    looked, finished = threading.Event(), threading.Event()
    finish, get = service.journal.finish, service.documents.get

    def finish_after_a_look(scan, **how):
        looked.wait(60)
        is_kept = finish(scan, **how)
        finished.set()
        return is_kept

    def look_and_let_it_finish(number):
        document = get(number)
        looked.set()
        finished.wait(60)
        return document

    monkeypatch.setattr(service.journal, "finish", finish_after_a_look)
    assert stand.client.upload(picture(12), document=path.rpartition("/")[2]).status == 202
    monkeypatch.setattr(service.documents, "get", look_and_let_it_finish)
    answer = stand.client("GET", path + asked)
    assert finished.is_set()
    if asked:
        assert answer.refusal == (409, "not_read")
    else:
        assert (
            [scan["state"] for scan in answer.json["scans"]].count("done") == len(answer.json["pages"]) == 1
        )
