"""A teacher's table and the form's designer, in headless Chromium."""

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from tests.device.service.rig import eventually
from tests.device.web.browser import DESKTOP, PHONE
from tests.device.web.rig import make_quiz, rows_of
from tests.support import needs

pytestmark = [needs("chromium"), needs("chromedriver")]
IS_IN_VIEW = """
const box = arguments[0].getBoundingClientRect();
return document.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2) === arguments[0];
"""


def retype(browser, target, *keys):
    target.click()
    browser.press(Keys.CONTROL, "a")
    browser.type(*keys)


def test_a_tables_corrections_outlive_a_cut_and_overwrite_nobody(stand, browser, tmp_path):
    _, (first, second) = make_quiz(stand, "cut")
    browser.visit(f"{stand.url}#/table/cut", size=DESKTOP)
    browser.shown("#batch .doubtful")
    cells = browser.all("#batch input")
    with browser.offline():
        for cell in cells[1::2]:
            retype(browser, cell, "٢٠", Keys.ENTER)
        browser.shown("#table-saved", "Not saved")
        browser.shown("#table [data-extension=csv]").click()
        browser.shown("#toast", "Nothing was downloaded")
        stand.client("PUT", f"{first}/fields/0", {"value": "1"})
        stand.client("PUT", f"{second}/fields/1", {"value": "2"})
    browser.shown("#clash", "17.png, q2")
    browser.shown("#clash [value=theirs]").click()
    rows = rows_of(browser.download("#table [data-extension=csv]", tmp_path).read_bytes())
    assert [(row["q1"], row["q2"]) for row in rows] == [("1", "20"), ("17", "2")]
    assert [cell.get_property("value") for cell in cells] == ["1", "20", "17", "2"]

    retype(browser, cells[0], "1,000", Keys.ENTER)
    browser.shown("#toast", "Do you mean")
    assert stand.client("GET", first).json["fields"][0]["value"] == "1"


def test_marks_are_in_view_on_a_phone_and_rows_and_classes_are_removed(stand, browser):
    form, _ = make_quiz(stand, "class", answers=(16,) * 6, pupils=(16, 17, 18))
    browser.visit(f"{stand.url}#/table/class", "ar", PHONE)
    total = browser.shown("td.total", "٥ من ٦")
    browser.execute_script("document.querySelector('.scrolling').scrollLeft = 0")
    assert browser.execute_script(IS_IN_VIEW, total)
    browser.shown("#batch tr:nth-child(2) .danger").click()
    browser.shown("#confirm [value=yes]").click()
    eventually(lambda: len(browser.all("#batch tbody tr")) == 2)
    assert [page["source"] for page in stand.client("GET", f"{form}/rows").json["pages"]] == [
        "16.png",
        "18.png",
    ]
    browser.shown("#clear-table").click()
    browser.shown("#confirm [value=yes]").click()
    eventually(lambda: not browser.all("#batch tbody tr"))
    assert browser.complaints() == []


@pytest.fixture
def design(stand, browser, request):
    """A form that is open in the designer, and a function that gives its fields as they are saved."""
    form, _ = make_quiz(stand, request.node.name[5:30], pupils=(16,))
    browser.visit(stand.url + form.replace("/api/forms", "#/design"), "ar", DESKTOP)
    browser.shown("#blank rect")
    return form, lambda: stand.client("GET", form).json["fields"]


def test_boxes_are_sized_and_a_removal_is_asked_about_and_undone(stand, browser, design):
    (form, saved), blank = design, browser.shown("#blank image")
    for by, start, end, box in (
        ("mouse", (0.498, 0.198), (0.598, 0.223), [100, 100, 500, 80]),
        ("finger", (0.1, 0.125), (0.05, 0.075), [50, 60, 550, 120]),
    ):
        browser.drag(blank, start, end, by)
        eventually(lambda box=box: saved()[0]["box"] == pytest.approx(box, abs=2), 60, pause=0.1)
    retype(browser, browser.shown("#field-name"), "الجمع")
    browser.shown("#remove-field").click()
    browser.shown("#confirm [value=yes]").click()
    eventually(lambda: len(saved()) == 1)
    browser.shown("#undo-design").click()
    eventually(lambda: len(saved()) == 2)
    (row,) = rows_of(stand.client("GET", f"{form}/table.csv").body)
    assert (row["الجمع"], row["الجمع (mark)"]) == ("16", "right")


def test_an_unfinished_field_holds_up_no_other_and_two_designers_are_merged(stand, browser, design):
    form, saved = design
    browser.shown("#blank rect").click()
    Select(browser.shown("#field-kind")).select_by_value("choice")
    browser.shown("#design-state", "اكتب خياراتها")
    with browser.offline():
        browser.all("#blank rect")[1].click()
        retype(browser, browser.shown("#field-name"), "الطرح")
        first, second = saved()
        stand.client("PUT", form, {"fields": [first, second | {"answer": "5"}]})
    browser.shown("[data-view=forms]").click()
    eventually(lambda: [saved()[1][key] for key in ("name", "answer")] == ["الطرح", "5"], 60, pause=0.1)
    assert saved()[0]["kind"] == "number"
    browser.back()
    browser.shown("#field-choices").send_keys("16، 17")
    eventually(lambda: saved()[0].get("choices") == ["16", "17"], 60, pause=0.1)
