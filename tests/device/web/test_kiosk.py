from dataclasses import replace

import pytest
from warraq.device.service import NoSuchScan
from warraq.device.settings import WebSettings
from warraq.device.web import serve_web
from warraq.device.web.kiosk import Kiosk

from tests.device.service.rig import eventually, finished
from tests.device.web.rig import PAGE, Client


def as_kiosk(stand, **web):
    web = WebSettings(listen="127.0.0.1:0", kiosk=True, **web)
    return serve_web(stand.service, replace(stand.service.settings, web=web))


def listed(client):
    return [scan["id"] for scan in client("GET", "/api/scans").json["scans"]]


def kept(stand):
    return [record.id for record in stand.service.recent()]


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
    assert [stand.client("GET", path).status for path in (earlier, second, other)] == [200, 404, 404]


def test_a_scan_is_deleted_after_a_while(stand):
    with as_kiosk(stand, clear_seconds=0.3) as url:
        visitor = Client(url)
        scan = visitor.upload().json["id"]
        eventually(lambda: not listed(visitor))
        assert scan not in kept(stand)


def test_the_clock_runs_from_the_visitors_last_use(stand):
    now = [0.0]
    kiosk = Kiosk(stand.service, 60, clock=lambda: now[0])
    scan = kiosk.make("amal", lambda: stand.service.submit(PAGE, "a.png"))
    finished(stand.service, scan)
    now[0] = 50
    kiosk.still_here("amal")
    now[0] = 100
    kiosk.clear_idle()
    assert (kiosk.document_of("amal"), kiosk.seconds_left("amal")) == (scan, 10)
    now[0] = 111
    kiosk.clear_idle()
    with pytest.raises(NoSuchScan):
        stand.service.get(scan)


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
