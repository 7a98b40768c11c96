import re
from dataclasses import replace

import pytest
from warraq.device.settings import WebSettings
from warraq.device.store.records import NoSuchScan
from warraq.device.web import serve_web
from warraq.device.web.kiosk import Kiosk

from tests.device.service.rig import Serving, eventually, finished
from tests.device.service.stand_ins import picture
from tests.device.web.rig import PAGE, Client, make_quiz, second_page


def as_kiosk(stand, **web):
    web = WebSettings(listen="127.0.0.1:0", kiosk=True, **web)
    return serve_web(stand.service, replace(stand.service.settings, web=web))


def listed(client):
    return [scan["id"] for scan in client("GET", "/api/scans").json["scans"]]


def kept(stand):
    return [record.id for record in stand.service.journal.recent()]


def test_each_visitor_sees_only_the_scan_just_made(stand):
    earlier = stand.client.read()
    with as_kiosk(stand) as url:
        amal, badr = Client(url), Client(url)
        first, second, other = amal.read(), amal.read(), badr.read()
        assert [f"/api/scans/{scan}" for scan in listed(amal)] == [second]
        assert listed(Client(url)) == []
        for path in (earlier, first, other):
            for rest in ("", "/pages/1/picture", "/pages/1/stages", "/document.txt"):
                assert amal("GET", path + rest).refusal == (404, "not_found")
            assert amal("PUT", f"{path}/pages/1", {"text": ""}).status == amal("DELETE", path).status == 404
        assert badr("GET", f"{other}/document.txt").status == 200
        assert stand.client("GET", first).status == 404
        assert amal("DELETE", "/api/visit").status == 204
        assert [stand.client("GET", path).status for path in (earlier, second, other)] == [200, 404, 200]
    with second_page(stand):  # no longer a kiosk
        assert stand.client("GET", other).status == 404


def test_a_scan_is_deleted_after_a_while(stand):
    with as_kiosk(stand, clear_seconds=0.3) as url:
        visitor = Client(url)
        scan = visitor.upload().json["id"]
        eventually(lambda: not listed(visitor))
        assert scan not in kept(stand)


def test_the_clock_runs_from_the_visitors_last_use(stand):
    now = [0.0]
    kiosk = Kiosk(stand.service, 60, clock=lambda: now[0])
    scan = stand.service.submit(PAGE, "a.png", visitor="amal")
    finished(stand.service, scan)
    now[0] = 50
    kiosk.still_here("amal")
    now[0] = 100
    kiosk.end_idle()
    assert (kiosk.scans("amal"), kiosk.seconds_left("amal")) == ([scan], 10)
    now[0] = 111
    kiosk.end_idle()
    with pytest.raises(NoSuchScan):
        stand.service.journal.get(scan)


def test_the_stands_own_scan_goes_to_its_own_screen_alone(stand):
    with as_kiosk(stand, hosts=("scanner.example",)) as url:
        token = {"Authorization": f"Bearer {(stand.state / 'web-token').read_text().strip()}"}
        screen, phone = Client(url, **token), Client(url, Host="scanner.example", **token)
        asked_for = phone("POST", "/api/scans/camera").json["id"]
        assert listed(screen) == []
        laid_down = stand.service.scan()
        assert (listed(phone), listed(screen)) == ([asked_for], [laid_down])
        assert listed(Client(url, **token)) == []


def test_visitors_cannot_change_the_hands(stand):
    with as_kiosk(stand) as url:
        for method, path in (
            ("POST", "/api/hands/Omar"),
            ("DELETE", "/api/hands/Omar"),
            ("PUT", "/api/hand"),
        ):
            assert Client(url)(method, path, PAGE).refusal == (403, "kiosk")


def test_no_guess_tells_a_visitor_a_worksheets_answer(stand):
    make_quiz(stand, "secret", pupils=())
    with as_kiosk(stand) as url:
        visitor = Client(url)
        path = visitor.read(picture(16), form="secret")
        answers = [visitor("PUT", f"{path}/pages/1/fields/1", {"value": guess}) for guess in ("3", "17")]
        answers += [visitor("GET", each) for each in (path, "/api/documents", f"{path}/pages/1/stages")]
        answers += [visitor("GET", f"{path}/document.{kind}") for kind in ("txt", "csv", "json")]
        for answer in answers:
            assert answer.status == 200 and b"16" in answer.body
            assert not re.search(rb'\[(right|wrong|check)|"(right|wrong|marks?)"|marks:', answer.body)
        assert stand.client("GET", path).json["pages"][0]["marks"]["right"] == 2


def test_after_a_kill_the_scan_of_a_visitor_who_has_gone_is_erased(tmp_path):
    flags = ["--web", "127.0.0.1:0", "--set", "web.kiosk=true"]
    with Serving(tmp_path, *flags) as killed:
        killed.wait_until_ready()
        Client(killed.log.partition("The page is at ")[2].split()[0]).read(name="surname.png")
    assert b"surname" in (journal := tmp_path / "state/journal.sqlite").read_bytes()
    with Serving(tmp_path, *flags, "--set", "web.clear_seconds=0.5"):
        eventually(lambda: b"surname" not in journal.read_bytes(), 120, pause=0.2)
