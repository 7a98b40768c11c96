"""The page in headless Chromium, against the running service and its replay camera."""

import base64
import http.server
import threading
from urllib.parse import quote

import cv2
import docx
import pypdfium2
import pytest
from selenium.webdriver import ActionChains, Keys

from tests.core.printables.photographs import filled_sheet
from tests.device.service.rig import eventually
from tests.device.service.stand_ins import INVOICE, SLOW, picture
from tests.device.web.browser import OUT_OF_REACH, PHONE, STAND, nameless_controls
from tests.device.web.rig import DOUBTFUL, LINES, MARKUP, MARKUP_HEIGHT, PAGE, second_page
from tests.support import needs

pytestmark = [needs("chromium"), needs("chromedriver")]
TEXT = "\n".join(LINES)
MENDED = TEXT.replace(DOUBTFUL, "المدرسة")
DROP = """
const files = new DataTransfer();
files.items.add(new File([Uint8Array.from(atob(arguments[0]), (sign) => sign.charCodeAt(0))], arguments[1]));
document.body.dispatchEvent(new DragEvent("drop", { dataTransfer: files, bubbles: true, cancelable: true }));
"""


def drop(browser, data, name, wait_for="#upload"):
    browser.shown(wait_for)
    browser.execute_script(DROP, base64.b64encode(data).decode(), name)


@pytest.mark.parametrize(
    ("language", "direction", "button", "saved"),
    [("en", "ltr", "Scan", "Saved"), ("ar", "rtl", "اقرأ الصفحة", "تم الحفظ")],
)
def test_scan_correct_and_download(stand, browser, tmp_path, language, direction, button, saved):
    browser.visit(stand.url, language)
    scan = browser.shown("#scan", button)
    assert [browser.all("html")[0].get_attribute(name) for name in ("lang", "dir")] == [language, direction]
    eventually(lambda: browser.all("#preview polygon")[0].get_attribute("points"))
    assert float(browser.shown("#light").get_attribute("value")) > 0.8
    scan.click()
    assert browser.shown("#text", LINES[1]).text == TEXT
    assert [mark.text for mark in browser.all("#text mark")] == [DOUBTFUL]

    ActionChains(browser).move_to_element(browser.shown("#text mark")).perform()
    word = stand.service.journal.pages(stand.service.journal.recent()[0].id)[0].lines[0].words[-1]
    box = browser.shown("#picture .pointed")
    assert (
        tuple(int(box.get_dom_attribute(name)) for name in ("x", "y", "width", "height")) == word.upright_box
    )

    box.click()
    browser.type("المدرسة")
    document = browser.download("[data-extension=docx]", tmp_path)  # at once, before the pause that saves
    assert "\n".join(each.text for each in docx.Document(document).paragraphs) == MENDED
    browser.shown("#saved", saved)
    assert browser.download("[data-extension=txt]", tmp_path).read_text("utf-8").strip() == MENDED
    pdf = pypdfium2.PdfDocument(browser.download("[data-extension=pdf]", tmp_path))
    assert "المدرسة" in pdf[0].get_textpage().get_text_range()
    browser.refresh()
    assert browser.shown("#text", LINES[1]).text == MENDED and not browser.all("#text mark")
    assert browser.complaints() == []


@pytest.mark.parametrize("language", ["en", "ar"])
def test_upload_then_delete(stand, browser, tmp_path, language):
    (tmp_path / "درس.png").write_bytes(PAGE)
    browser.visit(stand.url, language, PHONE)
    browser.shown("#upload")
    browser.choose_file("#file", tmp_path / "درس.png")
    browser.shown("#text", TEXT)
    document = browser.download("[data-extension=doc]", tmp_path)
    assert document.name == "درس.doc" and document.read_bytes().startswith(b"{\\rtf")
    scan = stand.service.journal.recent()[0].id
    browser.shown("[data-view=recent]").click()
    browser.shown(f"#delete-{scan}").click()
    browser.shown("#confirm [value=yes]").click()
    eventually(lambda: not browser.all(f"#delete-{scan}"))
    assert scan not in [record.id for record in stand.service.journal.recent()]


@pytest.mark.parametrize("language", ["en", "ar"])
def test_every_control_is_named_and_within_reach_at_both_sizes(stand, browser, language):
    browser.visit(stand.url, language)
    result = stand.client.read(name="a rather long name " * 6).removeprefix("/api")
    for place, sign in (("/", "#scan"), (result, "#take"), ("/hands", "#teach")):
        browser.get(f"{stand.url}#{place}")
        browser.shown(sign)
        assert nameless_controls(browser) == []
        for size in (STAND, PHONE):
            browser.resize(size)
            assert browser.execute_script(OUT_OF_REACH) == []


def test_by_keyboard_alone(stand, browser):
    def tab_to(name):
        for _ in range(15):
            browser.type(Keys.TAB)
            if browser.switch_to.active_element.get_attribute("id") == name:
                return
        pytest.fail(f"Tab never reaches {name}")

    browser.visit(stand.url)
    browser.shown("#scan")
    tab_to("language")
    browser.type(Keys.ENTER)
    browser.shown("#upload", "ارفع")
    tab_to("scan")
    browser.type(Keys.ENTER)
    browser.shown("#text", TEXT)
    tab_to("text")
    browser.shown("#picture .pointed")
    browser.type(Keys.END, Keys.ENTER, "سطر جديد")
    browser.shown("#saved", "تم الحفظ")
    assert (
        stand.service.journal.pages(stand.service.journal.recent()[0].id)[0].text
        == f"{LINES[0]}\nسطر جديد\n{LINES[1]}"
    )


def test_progress_shows_and_failures_are_told(stand, browser):
    browser.visit(stand.url)
    drop(browser, b"plain text", "notes.png")
    browser.shown("#toast", "not a picture")
    for _ in range(14):
        stand.service.submit(picture(5, SLOW), "ahead.png")
    drop(browser, PAGE[:60], "torn.png")
    browser.shown("#reading")
    browser.shown("#pending", "torn.png: The file is cut short")


def test_text_names_and_corrections_stay_text(stand, browser):
    browser.visit(stand.url)
    drop(browser, picture(5, MARKUP_HEIGHT), "<img src=x>.png")
    browser.shown("#text", MARKUP).click()
    browser.type(Keys.END, " <b>x")
    browser.shown("#saved", "Saved")
    browser.refresh()
    browser.shown("#text", f"{MARKUP} <b>x")
    browser.shown("#title", "<img src=x>.png")
    browser.shown("#stages").click()
    browser.switch_to.frame(browser.shown("iframe"))
    browser.shown(".text", MARKUP)
    assert len(browser.all("img")) == 1
    browser.switch_to.default_content()
    browser.shown("#walkthrough button").click()
    browser.shown("[data-view=recent]").click()
    browser.shown("#scans", "<img src=x>.png")
    assert not browser.all("main img:not(#settling-ink), main b") and browser.title == "Warraq"
    assert browser.complaints() == []


def test_typing_outlives_a_lost_connection(stand, browser):
    path = stand.client.read()
    browser.visit(stand.url + path.replace("/api", "#"))
    browser.shown("#picture .doubtful").click()
    with browser.offline():
        browser.type("المدرسة")
        browser.shown("#saved", "Not saved")
        browser.shown("#problems", "does not answer")
    eventually(lambda: stand.client("GET", path).json["pages"][0]["text"] == MENDED)


def test_teach_a_hand_and_scan_with_it(stand, browser, tmp_path):
    cv2.imwrite(str(tmp_path / "sheet.png"), filled_sheet(leave=[("ق", 1)]))
    browser.visit(f"{stand.url}#/hands")
    browser.shown("#hand-name").send_keys("ليلى")
    browser.choose_file("#sheet-file", tmp_path / "sheet.png")
    browser.shown("#lesson", "Left empty: ق")
    browser.shown("#taught", "In use")
    browser.shown("[data-view=capture]").click()
    browser.shown("#scan").click()
    browser.shown("#text", f"{LINES[1]} ليلى")
    browser.shown("[data-view=hands]").click()
    browser.shown("#taught .danger").click()
    browser.shown("#confirm [value=yes]").click()
    eventually(lambda: not browser.all("#taught li"))
    assert stand.service.intake.hand == ""


def test_the_token_is_asked_for_or_taken_from_the_link(stand, browser):
    with second_page(stand, hosts=("scanner.example",)) as url:
        token = (stand.state / "web-token").read_text().strip()
        browser.visit(url)
        browser.shown("#token").send_keys("guess", Keys.ENTER)
        browser.shown("#toast", "not the token")
        browser.shown("#token").clear()
        browser.shown("#token").send_keys(token, Keys.ENTER)
        browser.shown("#advice", "Sheet found")
        browser.visit(f"{url}#token={token}")
        browser.shown("#advice", "Sheet found")
        assert token not in browser.current_url
        browser.get("about:blank")


def test_another_sites_page_gets_nothing(stand, browser):
    class Elsewhere(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()

    attempts = """
    const [url, path, done] = arguments;
    const outcome = (attempt) => attempt.then(() => "got it", () => "refused");
    const picture = Object.assign(new Image(), { src: `${url}${path}/pages/1/picture` });
    fetch(`${url}/api/scans/camera`, { method: "POST", mode: "no-cors" }).catch(() => {})
      .then(() => Promise.all([outcome(fetch(url + path)), outcome(picture.decode())])).then(done);
    """
    path = stand.client.read()
    newest = stand.service.journal.recent()[0].id
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Elsewhere) as elsewhere:
        threading.Thread(target=elsewhere.serve_forever, daemon=True).start()
        browser.visit(f"http://127.0.0.1:{elsewhere.server_port}/")
        outcomes = browser.execute_async_script(attempts, stand.url.rstrip("/"), path)
        elsewhere.shutdown()
    assert outcomes == ["refused", "refused"] and stand.service.journal.recent()[0].id == newest
    browser.visit(stand.url)
    assert browser.execute_async_script(attempts, stand.url.rstrip("/"), path) == ["got it", "got it"]


def test_both_languages_have_every_phrase(stand, browser):
    browser.visit(stand.url)
    arabic, english, used = browser.execute_async_script("""
    const used = [...document.querySelectorAll("[data-say], [data-label]")]
      .map(({ dataset }) => dataset.say ?? dataset.label);
    Promise.all([import("/static/arabic.js"), import("/static/english.js")])
      .then((files) => arguments[0]([...files.map((file) => Object.keys(file.default)), used]));
    """)
    assert set(used) <= set(arabic) == set(english)


@pytest.mark.parametrize(("language", "advice"), [("en", "Add light"), ("ar", "زد الإضاءة")])
def test_warnings_stay_in_view_and_a_cell_is_corrected_in_place(stand, browser, language, advice):
    browser.visit(stand.url, language)
    drop(browser, picture(1600, INVOICE), "invoice.png")
    assert len(browser.shown("#warnings", advice).text.splitlines()) == 2
    assert [line.value_of_css_property("direction") for line in browser.all("#text div")[-2:]] == [
        "rtl",
        "ltr",
    ]
    assert browser.shown("#text span", "42.50").rect["x"] < browser.shown("#text span", "EUR").rect["x"]
    assert browser.execute_script(OUT_OF_REACH) == []
    browser.shown("#text span", "ثلاثون").click()
    browser.type(Keys.HOME)
    browser.execute_script("getSelection().modify('extend', 'forward', 'character')")
    browser.type("7")
    browser.execute_script("getSelection().modify('move', 'forward', 'character')")
    browser.type("حبر")
    scan = stand.service.journal.recent()[0].id

    def saved():
        return stand.client("GET", f"/api/scans/{scan}").json["pages"][0]

    eventually(lambda: saved()["lines"][4]["cells"] == ["7", "حبر", "ثلاثون \ufffd"], 15)
    assert saved()["warnings"] == ["unread_text", "dark"] and saved()["lines"][5]["cells"] == [""] * 3
    assert browser.complaints() == []


def test_the_page_says_what_a_correction_taught_and_takes_it_back(stand, browser):
    browser.visit(f"{stand.url}#/hands")
    browser.shown("#hand-name").send_keys("هدى")
    browser.shown("#no-sheet").click()
    browser.shown("#taught", "In use")
    browser.shown("#new-word").send_keys("قرطاج", Keys.ENTER)
    browser.shown("#words", "قرطاج")
    drop(browser, PAGE, "page.png", wait_for="#teach")
    browser.shown("#picture .doubtful").click()
    browser.type("صفاقس")
    browser.shown("#title").click()
    browser.shown("#learnt", "صفاقس")
    assert {"قرطاج", "صفاقس"} <= set(stand.client("GET", "/api/words").json["words"])
    browser.shown("#undo-lesson").click()
    browser.shown("#learnt", "forgotten")
    assert "صفاقس" not in stand.client("GET", "/api/words").json["words"]
    stand.client("DELETE", f"/api/hands/{quote('هدى')}")
    assert browser.complaints() == []
