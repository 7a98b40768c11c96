"""How time and memory grow with ten times the job: python -m tests.benchmarks.growth"""

import cv2
import numpy as np
from warraq.core import Options, Reader
from warraq.core.forms.form import Form, FormField

from tests.support import with_peak_bytes

from ..core.forms.filling import SIZE, blank_form, photographed, write
from ..pictures import PROSE, typeset
from . import samples
from .measure import row
from .timing import seconds

ONE_CORE = Options(threads=1)


def speckled(count):
    page, noise = typeset(PROSE * 3), np.random.default_rng(1)
    for x, y in noise.integers(0, page.shape[::-1], (count, 2)).tolist():
        cv2.circle(page, (x, y), 1, 0, -1)
    return page


def filled_form(count):
    """A reader and its picture. Each row of the form is cut into four fields, each with a word."""
    rows = blank_form([{"kind": "text"}] * 10)
    boxes = [
        (x + part * across // 4, y, across // 4, down)
        for x, y, across, down in (each.box for each in rows.fields)
        for part in range(4)
    ]
    fields = tuple(FormField(f"field {number}", "text", box) for number, box in enumerate(boxes[:count]))
    sheet = rows.blank.copy()
    for field in fields:
        write(sheet, field.box, typeset(["المكتبة"]), 50)
    return Reader(ONE_CORE, form=Form(rows.blank, SIZE, fields)), photographed(sheet, 1)


def cost(reader, picture):
    """Seconds, and the most bytes that arrays held at one time."""
    time_spent = seconds(reader, [picture])
    _, peak = with_peak_bytes(lambda: reader.read(picture))
    return np.array([time_spent, peak])


def main():
    cv2.setNumThreads(1)
    reader, ((page, _),) = Reader(ONE_CORE), samples.photographed_lines(size=(3000, 4000), pages=1)
    small = cv2.resize(page, None, fx=10**-0.5, fy=10**-0.5, interpolation=cv2.INTER_AREA)
    tenfold = {
        "pixels": [(reader, small), (reader, page)],
        "lines": [(reader, typeset(PROSE[:4])), (reader, typeset(PROSE * 8))],
        "specks": [(reader, speckled(2000)), (reader, speckled(20_000))],
        "fields": [filled_form(4), filled_form(40)],
    }
    row("Ten times the", "time ratio", "ratio of the arrays' memory")
    for name, (less, more) in tenfold.items():
        row(name, *(cost(*more) / cost(*less)))


if __name__ == "__main__":
    main()
