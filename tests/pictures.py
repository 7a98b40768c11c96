"""Pictures that the tests make: typeset pages, ruled paper, and a simulated camera."""

import subprocess
from functools import cache

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont, features

PROSE = [
    "كان الوراق ينسخ الكتب في دكانه الصغير",
    "ويبيع الورق والحبر لطلاب العلم كل صباح",
    "وفي المساء يجلس الشعراء عنده للحديث",
    "عن أخبار المدينة وما وصل إليها من كتب",
    "ثم يعود كل واحد منهم إلى بيته مسرورا",
]


@cache
def font(size, family="Amiri", style="Regular"):
    if not features.check("raqm"):
        pytest.skip("needs libfribidi0, with which Pillow shapes Arabic")
    try:
        found = subprocess.run(
            ["fc-list", "-f", "%{file}\n", f"{family}:style={style}"], capture_output=True, text=True
        )
    except FileNotFoundError:
        pytest.skip("needs the program fc-list")
    if not found.stdout:
        pytest.skip(f"needs the typeface {family}")
    return ImageFont.truetype(min(found.stdout.splitlines()), size)


def typeset(lines, size=44, pitch=1.9, margin=60, face=None):
    """Black on white, from the right. Pillow's own bidirectional layout is the reference for ours."""
    face = face or font(size)
    width = int(max(face.getlength(line, direction="rtl") for line in lines)) + 2 * margin
    page = Image.new("L", (width, int(size * pitch * len(lines)) + 2 * margin), 255)
    for row, line in enumerate(lines):
        place = width - margin, margin + size * pitch * (row + 0.65)
        ImageDraw.Draw(page).text(place, line, 0, face, anchor="rs", direction="rtl")
    return np.array(page)


def on_sheet(picture, size=(1240, 1754), at=(60, 100)):
    """`picture` on a larger white sheet, `at` this far from its top right corner."""
    sheet = np.full(size[::-1], 255, np.uint8)
    right = size[0] - at[0]
    sheet[at[1] : at[1] + len(picture), right - picture.shape[1] : right] = picture
    return sheet


def ruled(page, pitch, first=0, shade=170, squared=False, thickness=2):
    rules = np.full(page.shape, 255, np.uint8)
    for y in np.arange(first % pitch, len(page), pitch).astype(int):
        rules[y : y + thickness] = shade
    for x in (
        np.arange(pitch / 2, page.shape[1], pitch).astype(int) if squared else [int(page.shape[1] * 0.95)]
    ):
        rules[:, x : x + thickness] = shade
    return cv2.multiply(page, rules, scale=1 / 255)


def turned(page, degrees):
    """Anticlockwise, on white."""
    return np.array(
        Image.fromarray(page).rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    )


def smooth_field(noise, shape, cells):
    return cv2.resize(
        noise.standard_normal(cells).astype(np.float32), shape[::-1], interpolation=cv2.INTER_CUBIC
    )


def desk(noise, size):
    shape = size[1] // 4, size[0] // 4
    wood = (
        noise.uniform(45, 130)
        + 7 * smooth_field(noise, shape, (6, 90))
        + 4 * smooth_field(noise, shape, (40, 250))
    )
    return cv2.resize(wood.clip(0, 255).astype(np.uint8), size)


def photograph(page, seed, size=(2448, 3264)):
    """`page` on a desk, with perspective, a shadow, blur, noise and JPEG; and where its corners lie."""
    noise = np.random.default_rng(seed)
    height, width = page.shape
    own = np.float32([[0, 0], [width, 0], [width, height], [0, height]])
    scale = noise.uniform(0.76, 0.84) * min(size[0] / width, size[1] / height)
    turn = cv2.getRotationMatrix2D((0, 0), noise.uniform(-4, 4), scale)[:, :2]
    corners = (
        (own - own.mean(axis=0)) @ turn.T + np.array(size) / 2 + noise.uniform(-0.03, 0.03, (4, 2)) * size
    )
    paper = cv2.convertScaleAbs(page, alpha=noise.uniform(0.62, 0.75), beta=50)
    matrix = cv2.getPerspectiveTransform(own, corners.astype(np.float32))
    scene = cv2.warpPerspective(paper, matrix, size, desk(noise, size), borderMode=cv2.BORDER_TRANSPARENT)
    return through_a_lens(scene, noise), corners


def through_a_lens(scene, noise):
    small = scene.shape[0] // 16, scene.shape[1] // 16
    shadow = 1 / (1 + np.exp(-12 * (smooth_field(noise, small, (3, 3)) - 0.4)))
    light = (0.9 + 0.06 * smooth_field(noise, small, (2, 3))).clip(0.6, 1) * (
        1 - noise.uniform(0.25, 0.45) * shadow
    )
    lit = cv2.multiply(scene, cv2.resize((255 * light).astype(np.uint8), scene.shape[::-1]), scale=1 / 255)
    soft = cv2.GaussianBlur(lit, (0, 0), noise.uniform(0.9, 1.6) * max(scene.shape) / 3264)
    grain = (noise.standard_normal(scene.shape, np.float32) * noise.uniform(2, 5)).astype(np.int8)
    _, jpeg = cv2.imencode(".jpg", cv2.add(soft, grain, dtype=cv2.CV_8U), [cv2.IMWRITE_JPEG_QUALITY, 85])
    return cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE)
