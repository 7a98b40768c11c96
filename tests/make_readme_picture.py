"""Make the README's picture: the sample photograph, beside the Word file that Warraq writes from it.

It needs LibreOffice.
"""

import subprocess
import tempfile
from pathlib import Path

import cv2
import numpy as np
from warraq.device import cli
from warraq.device.inputs.pictures import read_pictures
from warraq.device.runtime.demo import SAMPLE

from .support import ROOT

HEIGHT = 520


def main(folder):
    style = ["--set", "documents.font=Noto Naskh Arabic", "--set", "documents.font_size=30"]
    assert cli.main(["scan", "--demo", "-o", str(folder / "page.docx"), *style]) == 0
    subprocess.run(["soffice", "--headless", "--convert-to", "pdf", "page.docx"], cwd=folder, check=True)
    photograph, document = (next(read_pictures(path)).grey for path in (SAMPLE, folder / "page.pdf"))
    photograph, document = (
        cv2.resize(each, (each.shape[1] * HEIGHT // len(each), HEIGHT), interpolation=cv2.INTER_AREA)
        for each in (photograph, document)
    )
    cv2.rectangle(document, (0, 0, *document.shape[::-1]), 170)
    arrow = np.full((HEIGHT, 90), 255, np.uint8)
    cv2.arrowedLine(arrow, (18, HEIGHT // 2), (72, HEIGHT // 2), 90, 3, cv2.LINE_AA, tipLength=0.3)
    cv2.imwrite(str(ROOT / "docs/in-and-out.png"), np.hstack([photograph, arrow, document]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
