"""How many blocks get the right lines, kind and order, and how well sheets are cropped."""

import json
import re
import tomllib
from collections import Counter
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
from rapidfuzz.distance import LCSseq
from warraq.core import Reader
from warraq.core.sheet.outline import find_sheet
from warraq.device.inputs.boxed_folder import read_boxed

from ..pictures import photograph
from . import samples
from .made_up_documents import SIZE, document

LABELLED = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
MADE_UP = 52
SAME_LINES = 0.75  # of the lines that a found block and a true one have between them
NEAR_CORNER = 0.02  # of the picture's diagonal


def made_up_pages():
    """Every other one is photographed."""
    for seed in range(MADE_UP):
        picture, blocks = document(seed)
        if seed // 4 % 2:
            picture, corners = photograph(picture, seed, (1836, 2448))
            own = np.float32([(0, 0), (SIZE[0], 0), SIZE, (0, SIZE[1])])
            matrix = cv2.getPerspectiveTransform(own, corners.astype(np.float32))
            blocks = [
                (
                    kind,
                    [
                        replace(line, polygon=cv2.perspectiveTransform(line.polygon[None], matrix)[0])
                        for line in lines
                    ],
                )
                for kind, lines in blocks
            ]
        yield picture, blocks


def real_pages():
    for page in read_boxed(samples.data_folder() / "photos/documents"):
        if page.path.name in LABELLED:
            blocks = [block.split() for block in re.split("[;\n]", LABELLED[page.path.name])]
            picture = cv2.imread(str(page.path), cv2.IMREAD_GRAYSCALE)
            yield picture, [(kind, [page.labels[int(place)] for place in places]) for kind, *places in blocks]


def verdicts(page, truth):
    """For each true block: its kind, and "right" or what is wrong with it."""
    found = page.blocks
    homes = [[_home_of(line, found, kind) for line in lines] for kind, lines in truth]
    sizes = Counter(home for each in homes for home in each)
    matches = [Counter(each).most_common(1)[0] for each in homes]
    order = [place for place, _ in matches]
    misplaced = {edit.src_pos for edit in LCSseq.editops(order, sorted(order)) if edit.tag == "delete"}
    for index, ((kind, lines), (place, shared)) in enumerate(zip(truth, matches, strict=True)):
        if place < 0 or shared < SAME_LINES * (len(lines) + sizes[place] - shared):
            yield kind, "missing" if place < 0 else "split" if shared < len(lines) else "merged"
        else:
            yield (
                kind,
                f"as {found[place].kind}"
                if found[place].kind != kind
                else "misplaced"
                if index in misplaced
                else "right",
            )


def _home_of(line, blocks, kind):
    """The place of the block with most words inside the line's outline, or -1. Its own words count most."""
    votes = Counter()
    for place, block in enumerate(blocks):
        parts = [word for each in block.lines for word in each.words] or [block] * (kind == "picture")
        for part in parts:
            x, y, width, height = part.box
            if cv2.pointPolygonTest(np.float32(line.polygon), (x + width / 2, y + height / 2), False) >= 0:
                votes[place] += 1 + 10 * (
                    part.text in (line.text or "").split() or block.kind == kind == "picture"
                )
    return max(votes, key=votes.get, default=-1)


def blocks(_):
    reader = Reader()
    made_up, real = (
        [
            verdict == "right"
            for picture, truth in pages
            for _, verdict in verdicts(reader.read(picture), truth)
        ]
        for pages in (made_up_pages(), real_pages())
    )
    figures = {"made_up": made_up, "real": real, "all": made_up + real}
    return {name: 100 * np.mean(each) for name, each in figures.items()} | {
        f"{name}_count": len(each) for name, each in figures.items()
    }


def corner_errors():
    """How far each document's worst corner is from the true one, as a share of the picture's diagonal."""
    folder = samples.data_folder() / "photos/documents"
    for record in map(json.loads, (folder / "boxes.jsonl").read_text("utf-8").splitlines()):
        grey = cv2.imread(str(folder / record["file"]), cv2.IMREAD_GRAYSCALE)
        height, width = grey.shape
        found = find_sheet(grey)
        found = np.array([(0, 0), (width, 0), (width, height), (0, height)]) if found is None else found
        outline = np.array(record["sheet"])
        true = outline[(outline @ np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]).T).argmax(axis=0)]
        yield np.linalg.norm(found.clip(0, (width, height)) - true, axis=1).max() / np.hypot(width, height)


def cropping(_):
    errors = np.array(list(corner_errors()))
    return {
        "count": len(errors),
        "right": 100 * np.mean(errors < NEAR_CORNER),
        "near": 100 * np.mean(errors < 0.05),
    }
