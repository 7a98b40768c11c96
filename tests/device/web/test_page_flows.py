"""A teacher's and a clerk's work, in headless Chromium."""

import openpyxl
import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select
from warraq.device.inputs.form_file import EXAMPLES
from warraq.device.runtime.demo import SAMPLE

from tests.device.service.rig import documents, eventually
from tests.device.service.stand_ins import picture, text_of
from tests.device.web.browser import DESKTOP, OUT_OF_REACH, PHONE, STAND, nameless_controls
from tests.device.web.rig import ALTERNATIVES, DOUBTFUL, LINES, second_page, serving
from tests.support import needs

pytestmark = [needs("chromium"), needs("chromedriver")]
TEXT = "\n".join(LINES)


def choose(browser, folder, numbers, joined=False):
    for number in numbers:
        (folder / f"{number}.png").write_bytes(picture(number) if number else b"no picture")
    browser.shown("#upload")
    if joined:
        browser.shown("#join").click()
    browser.choose_file("#file", "\n".join(str(folder / f"{number}.png") for number in numbers))


def open_scan(browser, url, path, *how):
    browser.visit(url + path.replace("/api", "#"), *how)
    browser.shown("#take")


def test_200_files_all_arrive_through_a_short_queue_and_a_bad_one_is_named(browser, tmp_path):
    with serving(tmp_path, {"service.queue": 8}) as stand:
        browser.visit(stand.url)
        choose(browser, tmp_path, [0, *range(2, 201)])
        eventually(lambda: browser.shown("#queue-tally").text == "199 of 200 files read; 1 failed", pause=1)
        assert "0.png" in browser.shown("#files li", "not a picture").text
        eventually(lambda: len(documents(tmp_path)) == 199)
    assert documents(tmp_path) == [text_of(number) for number in range(2, 201)]


def test_a_batchs_failures_outlive_a_reload_but_not_the_next_batch(stand, browser, tmp_path):
    browser.visit(stand.url)
    (tmp_path / "torn.png").write_bytes(picture(5)[:45])
    (tmp_path / "whole.png").write_bytes(picture(5))
    browser.shown("#join").click()
    browser.choose_file("#file", f"{tmp_path / 'torn.png'}\n{tmp_path / 'whole.png'}")
    browser.shown("#queue-tally", "1 of 2 files read; 1 failed")
    browser.refresh()
    assert "torn.png" in browser.shown("#files li", "damaged").text
    browser.shown("[data-view=recent]").click()
    browser.shown("#scans li:first-child .badge", "A file is missing")
    browser.shown("[data-view=capture]").click()
    choose(browser, tmp_path, [2, 3])
    assert browser.shown("#queue-tally", "2 of 2").text == "2 of 2 files read"


def test_a_document_is_joined_reordered_renamed_and_found(stand, browser, tmp_path):
    browser.visit(stand.url, "ar", PHONE)
    choose(browser, tmp_path, [10, 9, 8], joined=True)
    eventually(lambda: len(browser.all("#files .done")) == 3)
    browser.shown("#queue-open").click()
    browser.shown("#arrange").click()
    browser.shown("#sheets [id^=later]").click()
    browser.shown("#sheets li:first-child", "9.png")
    browser.shown("#sheets li:last-child [id^=remove]").click()
    browser.shown("#confirm [value=yes]").click()
    eventually(lambda: len(browser.all("#sheets li")) == 2)
    browser.shown("#rename").click()
    browser.type("إملاء", Keys.ENTER)
    browser.shown("#add-page").click()
    choose(browser, tmp_path, [7])
    browser.shown("#text", text_of(7))
    file = browser.download("[data-extension=txt]", tmp_path)
    assert file.name == "إملاء.txt" and file.read_text("utf-8").split()[1::2] == ["9", "8", "7"]
    stand.client.read()
    browser.shown("[data-view=recent]").click()
    browser.shown("#search").send_keys("املاء")
    eventually(lambda: len(browser.all("#scans li")) == 1)
    assert text_of(9) in browser.shown("#scans li", "إملاء").text
    browser.shown("#search").send_keys(" صفحة 7")
    browser.shown("#scans a", "الصفحة ٣").click()
    browser.shown("#text", text_of(7))
    assert browser.complaints() == []


def test_a_page_is_cropped_by_its_corners_and_its_stages_come_in_arabic(real_stand, browser):
    path = real_stand.client.read(SAMPLE.read_bytes())
    open_scan(browser, real_stand.url, path, "ar", DESKTOP)
    lines = len(browser.all("#text div"))
    browser.shown("#arrange").click()
    browser.shown("#sheets [id^=crop]").click()
    photograph = browser.shown("#frame img")
    eventually(lambda: photograph.get_property("complete"))
    corners = real_stand.client("GET", f"{path}/pages/1/framing").json["corners"]
    outline = browser.all("#frame polygon")[0].get_attribute("points")
    assert [list(map(float, point.split(","))) for point in outline.split()] == corners
    browser.drag(photograph, corners[2], (0.3, 0.3))
    assert not browser.shown("#cropping [value=yes]").is_enabled()
    browser.drag(photograph, (0.3, 0.3), (corners[2][0], 0.5))
    browser.drag(photograph, corners[3], (corners[3][0], 0.5))
    browser.shown("#cropping [value=yes]").click()
    eventually(lambda: 0 < len(browser.all("#text div")) < lines)
    browser.shown("#arranging form button").click()
    browser.shown("#stages").click()
    browser.switch_to.frame(browser.shown("iframe"))
    headings = [browser.shown("h3").text, *(each.text for each in browser.all("h3"))]
    browser.switch_to.default_content()
    assert len(headings) > 4 and not any(sign.isascii() and sign.isalpha() for sign in "".join(headings))


def test_proof_reading_by_keyboard(stand, browser):
    path = stand.client.read()
    open_scan(browser, stand.url, path)
    browser.shown("#fate", "Corrections reach only your downloads. Erased by")
    browser.shown("#text span", "ذهب").click()
    browser.type(Keys.TAB)
    assert browser.execute_script("return String(getSelection())") == DOUBTFUL
    browser.shown("#alternatives button", ALTERNATIVES[1]).click()
    eventually(lambda: ALTERNATIVES[1] in stand.client("GET", path).json["pages"][0]["text"])
    browser.shown("#undo").click()
    eventually(lambda: stand.client("GET", path).json["pages"][0]["text"] == TEXT)

    line = browser.shown("#text .inked")
    before = line.size["height"]
    browser.shown("#zoom-in").click()
    assert line.size["height"] > 1.2 * before
    browser.execute_cdp_cmd("Browser.grantPermissions", {"permissions": ["clipboardReadWrite"]})
    browser.shown("#copy").click()
    browser.shown("#toast", "Copied")
    assert browser.execute_async_script("navigator.clipboard.readText().then(arguments[0])") == TEXT


def test_under_review_the_clerk_sends_the_corrected_text(browser, tmp_path):
    with serving(tmp_path, {"service.review": True}) as stand:
        open_scan(browser, stand.url, stand.client.read())
        browser.shown("#fate", "Not sent yet")
        browser.shown("#picture .doubtful").click()
        browser.type("المدرسة")
        browser.shown("#delete").click()
        browser.shown("#question", "Your corrections will be lost. It has not been sent.")
        browser.shown("#confirm [value=no]").click()
        assert documents(tmp_path) == []
        browser.shown("#send").click()
        assert eventually(lambda: documents(tmp_path)) == [TEXT.replace(DOUBTFUL, "المدرسة")]
        browser.get("about:blank")


def test_a_kiosks_visitor_types_on_the_screen_and_takes_the_result(stand, browser, tmp_path):
    with second_page(stand, kiosk=True, link_seconds=60, stick=tmp_path) as url:
        browser.visit(url)
        browser.shown("#scan").click()
        browser.shown("#picture .doubtful").click()
        for letter in "بيت":
            browser.shown("#keyboard button", letter).click()
        for key in ("right", "marks"):
            browser.shown(f"#keyboard [data-key={key}]").click()
        browser.shown("#keyboard button", "\u0652").click()
        browser.shown("#keyboard [data-key=hide]").click()
        browser.shown("#take-away").click()
        browser.shown("#to-stick").click()
        browser.shown("#taken", "stick")
        Select(browser.shown("#take-format")).select_by_value("txt")
        browser.shown("#to-phone").click()
        key = browser.shown("#code img").get_attribute("alt").rpartition("/")[2]
        taken = browser.execute_async_script(
            "fetch(arguments[0]).then((answer) => answer.text()).then(arguments[1])", f"/take/{key}"
        )
        assert taken.strip() == TEXT.replace(DOUBTFUL, "بيْت")
        browser.get("about:blank")


def test_a_form_is_drawn_and_its_batch_corrected_from_the_keyboard(real_stand, browser, tmp_path):
    example = EXAMPLES / "sign-up"
    browser.visit(f"{real_stand.url}#/forms", "en", DESKTOP)
    browser.shown("#form-name").send_keys("النادي")
    browser.choose_file("#blank-file", example / "blank.png")
    blank = browser.shown("#blank image")
    for top, name, kind in ((925, "الهاتف", "number"), (430, "الاسم", "date")):  # a name is a doubtful date
        browser.drag(blank, (140 / 1680, top / 2376), (1040 / 1680, (top + 120) / 2376))
        browser.type(name)
        Select(browser.shown("#field-kind")).select_by_value(kind)
    browser.shown("#use-form").click()
    browser.shown("#form-choice")
    browser.choose_file("#file", "\n".join([str(example / "sample.jpg")] * 2 + [str(SAMPLE)]))
    eventually(lambda: len(browser.all("#files .done")) == 3)
    browser.shown("#queue-open").click()
    browser.shown("#batch .stray")
    assert len(browser.all("#batch .doubtful img[src]")) == 2
    browser.type("1/2/2003", Keys.ENTER, "4/5/2006", Keys.ENTER)
    browser.shown("#table-verdict", "to check: 0")
    sheet = openpyxl.load_workbook(browser.download("#table [data-extension=xlsx]", tmp_path)).active
    rows = {row[2:4] for row in sheet.iter_rows(min_row=2, values_only=True)}
    assert rows == {("07451896", "2003-02-01"), ("07451896", "2006-05-04"), (None, None)}
    real_stand.client("PUT", "/api/form", {"name": ""})
    assert browser.complaints() == []


@pytest.mark.parametrize("language", ["en", "ar"])
def test_the_other_views_are_named_and_within_reach_at_every_size(real_stand, browser, language):
    sheet = real_stand.client.read((EXAMPLES / "worksheet" / "sample.jpg").read_bytes(), form="worksheet")
    browser.visit(real_stand.url, language)
    views = {sheet.removeprefix("/api"): "#filled", "/recent": "#scans li", "/forms": "#shelf li"}
    for place, sign in (views | {"/table/worksheet": "#batch td"}).items():
        browser.get(f"{real_stand.url}#{place}")
        browser.shown(sign)
        assert nameless_controls(browser) == []
        for size in (STAND, PHONE, DESKTOP):
            browser.resize(size)
            assert browser.execute_script(OUT_OF_REACH) == []
