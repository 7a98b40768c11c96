"""Who gets in. The rules for other addresses are tried on the app alone, with no socket."""

import socket
import stat
from dataclasses import replace

import pytest
from warraq.core.errors import UsageError
from warraq.device.settings import Settings, WebSettings
from warraq.device.web import serve_web
from warraq.device.web.access_token import kept_token
from warraq.device.web.address import Address, needs_token
from warraq.device.web.app import make_app, make_site

from tests.device.web.rig import PAGE, Client

OPEN_TO_ALL = {"GET /", "GET /api/health", "GET /static/main.js", "POST /api/session"}


def app_at(stand, listen):
    return make_app(make_site(stand.service, replace(stand.service.settings, web=WebSettings(listen=listen))))


def every_route(app, scan):
    values = {"scan": scan, "number": 1, "extension": "xlsx", "name": "Omar", "filename": "main.js"}
    values |= {"place": 1, "lesson": 1, "word": "x", "dictation": 1, "index": 0}
    # A QR code's link has a key of its own in place of the token; test_documents.py tries it.
    for rule in (rule for rule in app.url_map.iter_rules() if rule.endpoint != "documents.take"):
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            yield method, rule.build({key: values[key] for key in rule.arguments})[1]


@pytest.fixture(scope="module")
def scan(stand):
    return stand.client("GET", stand.client.read()).json["id"]


def test_the_page_is_off_unless_asked_for():
    assert Settings().web.listen == ""


@pytest.mark.parametrize(
    ("listen", "host"),
    [("8080", "127.0.0.1"), (":8080", "127.0.0.1"), ("LocalHost:8080", "127.0.0.1"), ("[::1]:8080", "::1")],
)
def test_it_is_on_loopback_unless_told_otherwise(listen, host):
    assert Address.parse(listen) == Address(host, 8080)
    assert not needs_token(WebSettings(listen=listen))


@pytest.mark.parametrize("listen", ["0.0.0.0:80", "[::]:80", "192.0.2.7:80", "0:80", "127.0.0.1.example:80"])
def test_any_other_address_needs_a_token(listen):
    assert needs_token(WebSettings(listen=listen))


@pytest.mark.parametrize("listen", ["localhost", "a:b", "1:70000", "http://localhost:80", "::1:80"])
def test_a_malformed_address_is_refused(listen):
    with pytest.raises(UsageError, match="HOST:PORT"):
        Address.parse(listen)


def test_a_port_in_use_is_a_clear_error(stand):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        web = WebSettings(listen=f"127.0.0.1:{taken.getsockname()[1]}")
        settings = replace(stand.service.settings, web=web)
        with pytest.raises(UsageError, match="Cannot listen"), serve_web(stand.service, settings):
            pass


@pytest.mark.parametrize("offer", [{}, {"Authorization": "Bearer "}, {"Authorization": "Bearer é"}])
def test_off_loopback_every_route_needs_the_token(stand, scan, offer):
    app = app_at(stand, "0.0.0.0:8080")
    client = app.test_client()
    statuses = {
        f"{method} {path}": client.open(path, method=method, headers=offer).status_code
        for method, path in every_route(app, scan)
    }
    assert {route for route, status in statuses.items() if status != 401} == OPEN_TO_ALL
    assert "GET /api/preview" in statuses
    assert stand.service.journal.get(scan).state == "done"


def test_the_token_lets_programs_and_browsers_in(stand):
    client, token = app_at(stand, "0.0.0.0:8080").test_client(), kept_token(stand.state)
    assert client.get("/api/scans", headers={"Authorization": f"Bearer {token}"}).status_code == 200
    assert client.get("/api/scans", headers={"Authorization": f"Bearer {token[:-1]}"}).status_code == 401
    assert client.post("/api/session", json={"token": "guess"}).status_code == 401
    assert client.get("/api/scans").status_code == 401
    cookie = client.post("/api/session", json={"token": token}).headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie
    assert client.get("/api/scans").status_code == 200


def test_the_token_is_made_once_and_kept_private(tmp_path):
    token = kept_token(tmp_path / "one")
    assert kept_token(tmp_path / "one") == token != kept_token(tmp_path / "two")
    assert stat.S_IMODE((tmp_path / "one" / "web-token").stat().st_mode) == 0o600
    (tmp_path / "one" / "web-token").write_text("1234")
    with pytest.raises(UsageError, match="too short"):
        kept_token(tmp_path / "one")


def test_behind_a_proxy_loopback_needs_the_token_too_and_it_is_not_logged(stand, capfd):
    web = WebSettings(listen="127.0.0.1:0", hosts=("Scanner.example",))
    with serve_web(stand.service, replace(stand.service.settings, web=web)) as url:
        token, client = kept_token(stand.state), Client(url, Host="scanner.example")
        assert client.upload().refusal == (401, "no_token")
        proxied = {"Authorization": f"Bearer {token}", "Origin": "https://scanner.example"}
        assert client("POST", "/api/scans", PAGE, **proxied).status == 202
    log = capfd.readouterr().err
    assert "web-token" in log and token not in log


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "192.0.2.7", "a@localhost", ""])
def test_on_loopback_another_name_is_refused(stand, host):
    for path in ("/", "/api/scans"):
        assert stand.client("GET", path, Host=host).refusal == (403, "wrong_host")


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("192.0.2.7:8080", 200),
        (f"{socket.gethostname().partition('.')[0]}.local", 200),
        ("other.example", 403),
    ],
)
def test_off_loopback_only_numbers_and_the_machines_names_are_answered(stand, host, status):
    assert app_at(stand, "0.0.0.0:8080").test_client().get("/", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_another_site_can_neither_drive_nor_read(stand, scan, headers):
    for method, path in every_route(app_at(stand, "8080"), scan):
        if path != "/":
            answer = stand.client(method, path, **headers)
            assert answer.refusal == (403, "wrong_origin")
            assert "Access-Control-Allow-Origin" not in answer.headers
    assert stand.client("GET", f"/api/scans/{scan}", Origin=stand.url.rstrip("/")).status == 200


def test_answers_cannot_be_framed_embedded_or_cached(stand, scan):
    for path in ("/", f"/api/scans/{scan}/pages/1/picture", f"/api/scans/{scan}/document.txt", "/nothing"):
        headers = stand.client("GET", path).headers
        assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
        assert headers["Cross-Origin-Resource-Policy"] == "same-origin"
        assert headers["X-Content-Type-Options"] == "nosniff"
        assert headers["Cache-Control"] == "no-store" or path == "/"
