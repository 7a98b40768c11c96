"""The editor in headless Chromium: its history, and what it does about other people's corrections."""

import time

import pytest
from selenium.webdriver import Keys

from tests.device.service.rig import eventually
from tests.device.service.stand_ins import picture
from tests.device.web.rig import ALTERNATIVES, DOUBTFUL, DOUBTS, DOUBTS_HEIGHT, LINES
from tests.support import needs

pytestmark = [needs("chromium"), needs("chromedriver")]
TEXT = "\n".join(LINES)
UNDO, REDO = (Keys.CONTROL, "z"), (Keys.CONTROL, Keys.SHIFT, "z")
A_PAUSE = 1.0  # seconds; longer than the one after which typing is saved


@pytest.fixture
def page(stand, browser):
    """The path of a page with three doubtful words, which is open with the caret in its first word."""
    path = stand.client.read(picture(5, DOUBTS_HEIGHT))
    browser.visit(stand.url + path.replace("/api", "#"))
    browser.shown("#text span", "ذهب").click()
    return f"{path}/pages/1"


def shows(browser, text):
    assert browser.shown("#text", text).text == text


def has(stand, page, text):
    eventually(lambda: stand.client("GET", page).json["text"] == text, 60, pause=0.1)


def marked(browser):
    return tuple(mark.text for mark in browser.all("#text mark"))


def test_undo_and_redo_go_edit_by_edit_and_bring_back_marks_and_ink(stand, browser, page):
    browser.type(Keys.TAB, "الط")
    time.sleep(A_PAUSE)
    browser.type("فل", Keys.TAB, "البيت", Keys.TAB, "النهر")
    steps = ["ذهب الطفل إلى البيت\nوقرأ كتابا عن البحر", TEXT.replace("الولد", "الطفل"), TEXT]
    has(stand, page, steps[0].replace("البحر", "النهر"))
    for count, text in enumerate(steps, 1):
        browser.press(*UNDO)
        shows(browser, text)
        assert marked(browser) == DOUBTS[-count:]
    assert len(browser.all("#text .inked")) == 2 and len(browser.all("#picture .doubtful")) == 3
    has(stand, page, TEXT)
    words = [word for line in stand.client("GET", page).json["lines"] for word in line["words"]]
    assert tuple(word["text"] for word in words if word["confidence"] < 0.8) == DOUBTS

    browser.press(*REDO)
    shows(browser, steps[1])
    browser.press(*UNDO)
    browser.type("الصبي")  # in place of the word that undo has selected again
    has(stand, page, TEXT.replace("الولد", "الصبي"))
    assert not browser.shown("#redo").is_enabled() and browser.complaints() == []


def test_a_reading_goes_to_its_word_even_once_the_text_has_lost_the_focus(stand, browser, page):
    browser.type(Keys.TAB, Keys.TAB)
    for _ in range(2):
        browser.press(Keys.ALT, "1")
    shows(browser, TEXT.replace(DOUBTFUL, ALTERNATIVES[0]))
    browser.press(*UNDO)
    shows(browser, TEXT)
    browser.shown("#title").click()
    browser.shown("#alternatives button", ALTERNATIVES[1]).click()
    has(stand, page, TEXT.replace(DOUBTFUL, ALTERNATIVES[1]))


def test_lines_are_split_joined_and_pasted_and_an_input_method_types(stand, browser, page):
    browser.type(Keys.TAB, Keys.BACKSPACE, Keys.ENTER, "سطر")
    shows(browser, "ذهب \nسطر إلى المدرسه\n" + LINES[1])
    browser.type(Keys.HOME, Keys.BACKSPACE, Keys.TAB)
    for text in ("ب", "بي"):
        browser.execute_cdp_cmd(
            "Input.imeSetComposition", {"text": text, "selectionStart": 2, "selectionEnd": 2}
        )
    browser.execute_cdp_cmd("Input.insertText", {"text": "بيته"})
    browser.type("!")
    mended = f"ذهب سطر إلى بيته!\n{LINES[1]}"
    has(stand, page, mended)
    for letter in "axv":
        browser.press(Keys.CONTROL, letter)
    shows(browser, mended)
    for _ in range(2):
        browser.press(*UNDO)
    assert marked(browser) == DOUBTS[-1:] and len(browser.all("#text .inked")) == 2
    assert browser.complaints() == []


def test_corrections_from_elsewhere_are_merged_and_a_clash_is_asked_about(stand, browser, page):
    def correct_elsewhere(old, new):
        text = stand.client("GET", page).json["text"]
        stand.client("PUT", f"{page}?learn=later", {"text": text.replace(old, new)})

    with browser.offline():
        browser.type(Keys.TAB, "الطفل")
        correct_elsewhere("إلى", "نحو")
    both = TEXT.replace("الولد إلى", "الطفل نحو")
    has(stand, page, both)
    browser.press(*UNDO)  # It takes back only one's own.
    has(stand, page, both := both.replace("الطفل", "الولد"))

    for choice, kept in (("theirs", "الفتى"), ("mine", "الغلام")):
        browser.shown("#saved", "Saved")
        with browser.offline():
            browser.all("#picture rect")[1].click()
            browser.type("الغلام")
            correct_elsewhere(both.split()[1], "الفتى" if choice == "theirs" else "الرجل")
        browser.shown("#clash", "الغلام")
        browser.shown("#saved", "Not saved")
        browser.shown(f"#clash [value={choice}]").click()
        shows(browser, both := both.replace(both.split()[1], kept))
        has(stand, page, both)


def test_a_download_that_fails_says_so(browser, page):
    with browser.offline():
        browser.shown("[data-extension=txt]").click()
        browser.shown("#toast", "Nothing was downloaded. The scanner does not answer")


RANDOM_EDITS = """
const done = arguments[0];
Promise.all([import("/static/text_model.js"), import("/static/diff.js")]).then(([models, { merged }]) => {
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const faults = [];
  const word = (text, x) => ({ text, confidence: x % 2, upright_box: [x, 0, 1, 1] });
  const line = (text) => ({ text, words: text.split(" ").map(word) });
  for (let run = 0; run < 300; run++) {
    const first = models.modelOf({ lines: ["ab cd ab", "e fg", "hij k l"].map(line) }, 0.5);
    let model = first;
    for (let step = 0; step < 8; step++) {
      const from = random(model.text.length + 1);
      const to = Math.min(from + random(5), model.text.length);
      const before = model;
      model = models.replaced(model, { from, to }, ["", "x", " ", "\\n", "y z", "\\t"][random(6)]);
      for (const each of [model, models.rewritten(first, model.text)]) {
        const words = models.shownWords(each).map(({ from, to }) => each.text.slice(from, to));
        const isSound = String(words) === String(model.text.match(/\\S+/g) ?? []) && each.text === model.text;
        if (!isSound || each.inks.length !== each.text.split("\\n").length) faults.push([before, each]);
      }
      const framed = (top, middle) => `${top}\\nkept\\n${middle}`;
      const both = merged(framed("A", first.text), framed("A", model.text), framed("B", first.text));
      if (both.text !== framed("B", model.text) || both.clashes.length) faults.push(both);
    }
  }
  done(faults.slice(0, 2));
});
"""


def test_the_models_words_and_lines_follow_any_edits(stand, browser):
    browser.visit(stand.url)
    assert browser.execute_async_script(RANDOM_EDITS) == []
