"""Make the pictures of the README and the manual from what Warraq really gives: make sample

It needs LibreOffice and Chromium.
"""

import subprocess
import tempfile
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw
from warraq.device import cli
from warraq.device.inputs.pictures import read_pictures
from warraq.device.reading.reader_factory import make_reader
from warraq.device.runtime.demo import SAMPLE

from .device.web.browser import chromium
from .device.web.rig import serving
from .pictures import PROSE, font, photograph
from .support import ROOT

HEIGHT = 560
ITEMS = "١- شراء الورق من السوق", "٢- نسخ الكتاب في الدكان", "٣- تسليم النسخة إلى صاحبها"
TABLE = ("البيان", "العدد", "الثمن"), ("ورق", "٢٥٠", "٧٥"), ("حبر", "١٢", "٤٨"), ("أقلام", "٣٦", "٩٤")


def notice():
    """A typeset page with a heading, a paragraph, a list and a table, in a simulated photograph."""
    page = Image.new("L", (1240, 1600), 255)
    pen = ImageDraw.Draw(page)

    def put(text, x, y, size=38, anchor="rs", style="Regular"):
        pen.text((x, y), text, 0, font(size, style=style), anchor, direction="rtl")

    put("أخبار الوراقين", 620, 190, 68, "ms", "Bold")
    words = " ".join(PROSE).split()
    for row, start in enumerate(range(0, len(words), 14)):
        put(" ".join(words[start : start + 14]), 1140, 320 + 76 * row)
    for row, item in enumerate(ITEMS):
        put(item, 1140, 600 + 76 * row)
    for row, column in np.ndindex(len(TABLE), len(TABLE[0])):
        right, top = 1140 - 340 * column, 860 + 90 * row
        pen.rectangle((right - 340, top, right, top + 90), None, 0, 2)
        put(TABLE[row][column], right - 24, top + 58)
    return photograph(np.array(page), seed=3, size=(1800, 2250))[0]


def in_and_out(folder):
    cv2.imwrite(str(folder / "page.png"), notice())
    style = ["--set", "documents.font=Amiri", "--set", "documents.font_size=16"]
    assert cli.main(["scan", str(folder / "page.png"), "-o", str(folder / "page.docx"), *style]) == 0
    subprocess.run(["soffice", "--headless", "--convert-to", "pdf", "page.docx"], cwd=folder, check=True)
    seen, document = (
        cv2.resize(each, (each.shape[1] * HEIGHT // len(each), HEIGHT), interpolation=cv2.INTER_AREA)
        for each in (next(read_pictures(folder / name)).grey for name in ("page.png", "page.pdf"))
    )
    cv2.rectangle(document, (0, 0, *document.shape[::-1]), 170)
    arrow = np.full((HEIGHT, 90), 255, np.uint8)
    cv2.arrowedLine(arrow, (18, HEIGHT // 2), (72, HEIGHT // 2), 90, 3, cv2.LINE_AA, tipLength=0.3)
    cv2.imwrite(str(ROOT / "docs/in-and-out.png"), np.hstack([seen, arrow, document]))


def web_page(folder):
    with serving(folder, make_reader=make_reader) as stand, chromium() as browser:
        browser.visit(stand.url)
        browser.shown("#tabs")
        browser.choose_file("#file", SAMPLE)
        browser.shown("#text", "الوراق")
        browser.execute_async_script("setTimeout(arguments[0], 1500)")  # for its pictures to arrive
        browser.save_screenshot(str(ROOT / "docs/kiosk.png"))


if __name__ == "__main__":
    for make in (in_and_out, web_page):
        with tempfile.TemporaryDirectory() as scratch:
            make(Path(scratch))
