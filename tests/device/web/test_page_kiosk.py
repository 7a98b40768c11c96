"""A kiosk's visit in headless Chromium, from the first touch to what the next visitor finds."""

import socket

import pytest
from warraq.device.web.kiosk import Kiosk

from tests.device.service.rig import eventually
from tests.device.web.rig import ALTERNATIVES, DOUBTFUL, LINES, PAGE, second_page, serving
from tests.support import needs

pytestmark = [needs("chromium"), needs("chromedriver")]
TEXT = "\n".join(LINES)


@pytest.fixture(autouse=True)
def leaving(browser):
    yield
    browser.get("about:blank")


def finds_nothing(browser):
    return not any(word in browser.page_source for word in (*TEXT.split()[:2], DOUBTFUL, *ALTERNATIVES))


def test_a_visit_that_is_left_in_any_view_takes_everything_with_it(stand, browser, monkeypatch):
    with second_page(stand, kiosk=True, language="ar") as url:
        browser.visit(url, "en")
        browser.shown("#scan", "اقرأ")
        assert not browser.all("#tabs")[0].is_displayed()
        browser.shown("#language").click()
        scan = stand.service.scan()
        for control in (
            "#zoom-out",
            "#picture .doubtful",
            "#keyboard [data-key=hide]",
            "#arrange",
            "#add-page",
        ):
            browser.shown(control).click()
        browser.shown("#adding")
        browser.shown("#clears", "Clears in")
        with monkeypatch.context() as later:
            later.setattr(Kiosk, "seconds_left", lambda *_: 0)
            browser.shown("#scan", "اقرأ")
        assert finds_nothing(browser) and not stand.service.journal.has(scan)
        assert browser.all("#zoom-out")[0].is_enabled()
        assert browser.execute_script("return localStorage.length + sessionStorage.length") == 0
        for _ in range(2):
            browser.back()
            eventually(lambda: browser.current_url in (url, f"{url}#/", "about:blank"), 60)
            assert finds_nothing(browser)


def test_the_page_clears_by_its_own_clock_while_the_scanner_is_silent(stand, browser):
    with second_page(stand, kiosk=True) as url:
        browser.visit(url)
        browser.shown("#scan").click()
        browser.shown("#clears", "Clears in")
        browser.shown("#text", TEXT)
        scan = stand.service.journal.recent()[0].id
        with browser.offline():
            browser.shown("#problems", "does not answer")
            browser.execute_script("performance.now = () => 1e9")
            eventually(lambda: finds_nothing(browser), 60, pause=0.1)
        browser.shown("#scan")
        assert not stand.service.journal.has(scan)


def test_a_second_sheet_never_replaces_the_document_unasked(stand, browser):
    with second_page(stand, kiosk=True) as url:
        browser.visit(url)
        browser.shown("#scan").click()
        browser.shown("#picture .doubtful").click()
        browser.type("البيت")
        first = stand.service.journal.recent()[0].id
        stand.service.scan()
        browser.shown("#new-sheet", "Your corrections will be lost")
        browser.shown("#new-sheet [value=add]").click()
        browser.shown("#page-number", "2 of 2")
        for control in ("#arrange", "#add-page"):
            browser.shown(control).click()
        browser.shown("#adding")
        stand.service.scan()
        browser.shown("#page-number", "3 of 3")
        assert "البيت" in stand.service.journal.page(first, 1).text

        last = stand.service.scan()
        browser.shown("#new-sheet [value=new]").click()
        eventually(lambda: not stand.service.journal.has(first))
        browser.shown("#title", f"{last}")
        browser.shown("#again").click()
        eventually(lambda: not stand.service.journal.has(last))


def test_a_visit_goes_on_through_a_restart_and_a_dead_link_speaks_both_languages(browser, tmp_path):
    (tmp_path / "page.png").write_bytes(PAGE)
    with socket.create_server(("127.0.0.1", 0)) as free:
        settings = {"web.kiosk": True, "web.listen": f"127.0.0.1:{free.getsockname()[1]}"}
    with serving(tmp_path, settings) as stand:
        browser.visit(stand.url)
        browser.shown("#upload")
        browser.choose_file("#file", tmp_path / "page.png")
        browser.shown("#picture .doubtful").click()
    browser.type("البيت")
    browser.shown("#problems", "does not answer")
    with serving(tmp_path, settings) as stand:
        eventually(lambda: "البيت" in stand.service.journal.page(1, 1).text, 60)
        browser.shown("#text", "البيت")
        browser.get(f"{stand.url}take/dead")
        assert "هذا الرابط" in browser.shown("main", "This link does not work").text
