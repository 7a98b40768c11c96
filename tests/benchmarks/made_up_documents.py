"""Documents whose structure is known, in print and in `dev`'s handwriting.

They share no code with the pages that the finder learns from.
"""

from functools import cache
from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw
from warraq.device.inputs.boxed_folder import Label

from ..pictures import font, smooth_field
from . import samples

SIZE, LEFT, RIGHT = (1240, 1754), 120, 1120
FAMILIES = "Amiri", "Noto Naskh Arabic", "Noto Sans Arabic"
# Ibn Zaydun, and Ka'b ibn Zuhayr.
POEMS = (
    [
        ("أضحى التنائي بديلا من تدانينا", "وناب عن طيب لقيانا تجافينا"),
        ("بنتم وبنا فما ابتلت جوانحنا", "شوقا إليكم ولا جفت مآقينا"),
        ("نكاد حين تناجيكم ضمائرنا", "يقضي علينا الأسى لولا تأسينا"),
        ("حالت لفقدكم أيامنا فغدت", "سودا وكانت بكم بيضا ليالينا"),
    ],
    [
        ("بانت سعاد فقلبي اليوم متبول", "متيم إثرها لم يفد مكبول"),
        ("وما سعاد غداة البين إذ رحلوا", "إلا أغن غضيض الطرف مكحول"),
        ("أنبئت أن رسول الله أوعدني", "والعفو عند رسول الله مأمول"),
        ("إن الرسول لنور يستضاء به", "مهند من سيوف الله مسلول"),
    ],
)
TO_ARABIC = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")


@cache
def written_lines():
    """`dev`'s lines, cropped to their ink."""
    lines = samples.labelled("handwriting/news-lines") + samples.labelled("handwriting/khatt-lines")
    boxes = [cv2.boundingRect((picture < 150).view(np.uint8)) for picture, _ in lines]
    return [
        (picture[y : y + h, x : x + w], text)
        for (picture, text), (x, y, w, h) in zip(lines, boxes, strict=True)
    ]


@cache
def vocabulary():
    return [word for _, text in written_lines() for word in text.split() if word.isalpha() and len(word) > 1]


class Sheet:
    """Each method draws a block at `y` and moves on. `blocks` gets its kind, and a `Label` for each line."""

    def __init__(self, seed, by_hand=False):
        self.random, self.by_hand = Random(seed), by_hand
        self.image, self.y, self.blocks = Image.new("L", SIZE, 255), 130, []
        self.family, self.size = FAMILIES[seed % len(FAMILIES)], self.random.randint(24, 31)
        self.pitch = 72 if by_hand else self.size * self.random.uniform(1.7, 2.1)

    def words(self, width, size=None, style="Regular"):
        start, words = self.random.randrange(len(vocabulary()) - 40), []
        face = font(size or self.size, self.family, style)
        for word in vocabulary()[start:]:
            if words and face.getlength(" ".join([*words, word]), direction="rtl") > width:
                break
            words.append(word)
        return " ".join(words)

    def type(self, text, x, y, anchor="r", size=None, style="Regular"):
        """Word by word, since Noto's Arabic faces have no Latin signs."""
        faces = [
            font(size or self.size, self.family if word.isalpha() else "Amiri", style)
            for word in text.split()
        ]
        widths = [
            face.getlength(f"{word} ", direction="rtl")
            for word, face in zip(text.split(), faces, strict=True)
        ]
        right = x + sum(widths) * {"r": 0, "m": 0.5, "l": 1}[anchor]
        for word, face, before in zip(text.split(), faces, np.cumsum([0, *widths]), strict=False):
            ImageDraw.Draw(self.image).text(
                (right - before, y + face.size / 4), word, 0, face, anchor="rs", direction="rtl"
            )
        return label(text, right - sum(widths), y - faces[0].size * 0.7, right, y + faces[0].size * 0.7)

    def write(self, width, x, y, anchor="r", scale=1.0):
        """A real line that fills the page's width, or the first words of one."""
        picture, text = self.random.choice(
            [line for line in written_lines() if 12 < line[0].shape[1] / len(line[0]) < 22]
        )
        picture = cv2.resize(
            picture,
            None,
            fx=scale * 1000 / picture.shape[1],
            fy=scale * 1000 / picture.shape[1],
            interpolation=cv2.INTER_AREA,
        )
        is_gap = cv2.erode(picture.min(axis=0, keepdims=True), np.ones((1, 7)))[0] > 200
        starts = np.flatnonzero(np.r_[True, is_gap[1:]])
        picture = picture[
            :, starts[min(np.searchsorted(starts, picture.shape[1] - width), len(starts) - 1)] :
        ]
        left, top = round(x - picture.shape[1] * {"r": 1, "m": 0.5}[anchor]), round(y - len(picture) / 2)
        self.image.paste(0, (left, top), Image.fromarray(255 - picture))
        return label(text, left, top, left + picture.shape[1], top + len(picture))

    def line(self, width, x=RIGHT, y=None):
        y = self.y if y is None else y
        return self.write(width, x, y) if self.by_hand else self.type(self.words(width), x, y)

    def heading(self):
        x, anchor = self.random.choice([((LEFT + RIGHT) / 2, "m"), (RIGHT, "r")])
        width, scale = self.random.uniform(250, 500), self.random.uniform(1.35, 1.7)
        size, style = round(self.size * scale), self.random.choice(["Bold", "Bold", "Regular"])
        self.y += 0.3 * self.pitch
        if self.by_hand:
            self._add("heading", [self.write(width, (LEFT + RIGHT) / 2, self.y, "m", scale)], 1.4)
        else:
            self._add(
                "heading", [self.type(self.words(width, size, style), x, self.y, anchor, size, style)], 1.4
            )

    def paragraph(self, left=LEFT, right=RIGHT, count=None):
        shares = [1] * (count or self.random.randint(1, 3)) + [self.random.uniform(0.25, 0.6)]
        lines = [
            self.line(share * (right - left), right, self.y + row * self.pitch)
            for row, share in enumerate(shares)
        ]
        self._add("paragraph", lines, len(lines) + self.random.choice([0, 0.5]))

    def items(self):
        pattern, digits = self.random.choice(["{}-", "{}.", "{})", "-"]), self.random.choice([TO_ARABIC, {}])
        for number in range(1, self.random.randint(3, 5)):
            width = self.random.uniform(300, 700)
            if self.by_hand:
                ImageDraw.Draw(self.image).line((RIGHT - 25, self.y + 2, RIGHT, self.y), 0, 3)
                self._add("list_item", [self.line(width, RIGHT - 45)], 1)
            else:
                self._add(
                    "list_item",
                    [
                        self.type(
                            f"{pattern.format(number).translate(digits)} {self.words(width)}", RIGHT, self.y
                        )
                    ],
                    1,
                )
        self.y += 0.4 * self.pitch

    def verse(self):
        lines, gap = [], self.random.uniform(40, 70)
        for row, (first, second) in enumerate(self.random.choice(POEMS)[: self.random.randint(2, 4)]):
            y, middle = self.y + row * self.pitch, (LEFT + RIGHT) / 2
            lines += [self.type(first, middle + gap, y, "l"), self.type(second, middle - gap, y)]
        self._add("verse", lines, len(lines) / 2 + 0.5)

    def table(self):
        columns, rows, is_ruled = (
            self.random.randint(3, 5),
            self.random.randint(3, 5),
            self.random.random() < 0.5,
        )
        width, pitch, lines = (RIGHT - LEFT) / columns, 2.2 * self.size, []
        self.y += 0.3 * self.pitch
        for row, column in np.ndindex(rows, columns):
            x, y = RIGHT - column * width, self.y + row * pitch
            number = str(self.random.randint(11, 9999)).translate(TO_ARABIC)
            lines.append(self.type(number if row and column % 2 else self.words(0.6 * width), x - 15, y))
            if is_ruled:
                ImageDraw.Draw(self.image).rectangle((x - width, y - pitch / 2, x, y + pitch / 2), None, 0, 2)
        self._add("table", lines, rows * pitch / self.pitch + 0.6)

    def columns(self):
        top, middle = self.y, (LEFT + RIGHT) / 2
        for left, right in ((middle + 45, RIGHT), (LEFT, middle - 45)):
            self.y = top
            self.paragraph(left, right, 4)
        self.y += self.pitch

    def letterhead(self):
        for x, anchor in ((RIGHT, "r"), (LEFT, "l")):
            for row in range(3):
                self._add(
                    "paragraph",
                    [
                        self.type(
                            self.words(self.random.uniform(200, 320)), x, self.y + row * self.pitch, anchor
                        )
                    ],
                    0,
                )
        self.y += 3.5 * self.pitch

    def picture(self):
        noise, side = np.random.default_rng(self.random.getrandbits(32)), self.random.randint(170, 260)
        shades = (
            110
            + 45 * smooth_field(noise, (side, side), (5, 5))
            + 25 * smooth_field(noise, (side, side), (30, 30))
        )
        left = self.random.choice([LEFT, (LEFT + RIGHT - side) // 2])
        self.image.paste(Image.fromarray(shades.clip(0, 255).astype(np.uint8)), (left, round(self.y)))
        self._add("picture", [label("", left, self.y, left + side, self.y + side)], side / self.pitch + 1)

    def annotated(self):
        """A whole page of prose, with notes in its margin."""
        top = self.y
        for _ in range(3):
            self.paragraph(LEFT, RIGHT - 210, 4)
        for row in (1, 7):
            size, y = round(0.72 * self.size), top + row * self.pitch
            self._add(
                "note",
                [
                    self.type(self.words(150, size), RIGHT, y + 1.5 * size * part, size=size)
                    for part in (0, 1)
                ],
                0,
            )

    def _add(self, kind, lines, pitches):
        self.blocks.append((kind, lines))
        self.y += pitches * self.pitch


def label(text, left, top, right, bottom):
    return Label(np.float32([(left, top), (right, top), (right, bottom), (left, bottom)]), text)


def document(seed):
    """A white sheet, and its blocks. One in four is handwritten."""
    sheet = Sheet(seed, by_hand=seed % 4 == 3)
    if seed % 8 == 1:
        sheet.letterhead()
    sheet.heading()
    if seed % 8 == 2:
        sheet.annotated()
        return np.array(sheet.image), sheet.blocks
    others = [sheet.items, sheet.heading]
    others += [] if sheet.by_hand else [sheet.table, sheet.table, sheet.verse, sheet.columns, sheet.picture]
    while sheet.y < SIZE[1] - 620:
        sheet.paragraph()
        sheet.random.choice(others)()
    sheet.paragraph(count=1)
    return np.array(sheet.image), sheet.blocks
