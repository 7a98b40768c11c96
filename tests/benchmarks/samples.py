"""Labelled pictures from the outside data, as they come or laid out on pages."""

import os
from pathlib import Path

import cv2
import numpy as np
from warraq.device.inputs.boxed_folder import read_boxed
from warraq.device.inputs.labelled import read_labelled
from warraq.models.training.folders import HELD_OUT_EVERY

from ..pictures import photograph, ruled

A4 = (2100, 2970)
PRESENT_DAY = "khatt", "news", "ahawp"  # Muharaf's pages are from the 1920s


def data_folder():
    if not os.environ.get("WARRAQ_DATA"):
        raise SystemExit(
            "Set WARRAQ_DATA to the folder of public data; docs/training.md lists what it holds."
        )
    return Path(os.environ["WARRAQ_DATA"])


def labelled(name, split="dev"):
    """(picture, text) pairs. With no `split`, all of them."""
    rows = [row for row in read_labelled(data_folder() / name) if split in (None, row.split)]
    return [(cv2.imread(str(row.path), cv2.IMREAD_GRAYSCALE), row.text) for row in rows]


def documents():
    """(picture, labels) pairs, read one at a time."""
    for page in read_boxed(data_folder() / "photos/documents"):
        yield cv2.imread(str(page.path), cv2.IMREAD_GRAYSCALE), page.labels


def held_out(name):
    """(picture, labels) pairs of a boxed set, from the pages that the line model did not learn."""
    for page in read_boxed(data_folder() / name)[::HELD_OUT_EVERY]:
        yield cv2.imread(str(page.path), cv2.IMREAD_GRAYSCALE), page.labels


def real_pages(split="dev", sets=(*PRESENT_DAY, "muharaf")):
    return [page for name in sets for page in labelled(f"handwriting/{name}-pages", split)]


def letters(name):
    """The `dev` cells of a letter set: pictures, letters, forms and writers."""
    with np.load(data_folder() / f"letters/{name}.npz") as arrays:
        dev = arrays["split"] == "dev"
        return tuple(arrays[column][dev] for column in ("images", "char", "form", "writer"))


def page_of_letters(name, seed, rows=12, columns=10):
    pictures, names, _, _ = letters(name)
    noise = np.random.default_rng(seed)
    chosen = noise.choice(np.flatnonzero(~np.char.isdigit(names)), (rows, columns))
    page = np.full(A4[::-1], 255, np.uint8)
    side = {"ahcd": 110, "hmbd": 170}[name]
    for (row, column), index in np.ndenumerate(chosen):
        x, y = np.array([1780 - 180 * column, 180 + 215 * row]) + noise.integers(-14, 15, 2)
        cell = cv2.resize(pictures[index], (side, side), interpolation=cv2.INTER_CUBIC)
        page[y : y + side, x : x + side] = np.minimum(page[y : y + side, x : x + side], cell)
    return page, "\n".join(" ".join(row) for row in names[chosen])


def photographed_letters(pages=8):
    made = [page_of_letters(("ahcd", "hmbd")[seed % 2], seed) for seed in range(pages)]
    return [(photograph(page, seed)[0], text) for seed, (page, text) in enumerate(made)]


def page_of_lines(lines, pitch=130):
    page = np.full(A4[::-1], 255, np.uint8)
    for row, (picture, _) in enumerate(lines):
        scale = min(1.3, 1820 / picture.shape[1])
        line = cv2.resize(
            picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA
        )
        top = 230 + pitch * row - len(line) // 2
        window = page[top : top + len(line), 1950 - line.shape[1] : 1950]
        np.minimum(window, line, out=window)
    return page, "\n".join(text for _, text in lines)


def lines_for_pages():
    """Whole pages' worth of the `dev` lines."""
    return (labelled("handwriting/khatt-lines") + labelled("handwriting/news-lines"))[:180]


def photographed_lines(paper="plain", size=(2448, 3264), pages=9):
    lines, made = lines_for_pages(), []
    for seed in range(pages):
        page, text = page_of_lines(lines[20 * seed : 20 * seed + 20])
        if paper != "plain":
            page = ruled(
                page, 65 if paper == "squared" else 130, 245, (185, 150, 110)[seed % 3], paper == "squared", 3
            )
        made.append((photograph(page, seed, size)[0], text))
    return made
