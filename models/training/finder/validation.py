"""Score the finder on scenes that it does not learn from, by the faults that a reader would notice."""

from collections import defaultdict
from collections.abc import Sequence

import cv2
import numpy as np
import torch
from torch import nn
from torch.nn.functional import pixel_shuffle

from ....core.find.maps import BLOCK, COARSE, FINE, LOG_HEIGHT, SEPARATE, USUAL_HEIGHT_PX, in_blocks
from ..precision import DEVICE
from .scenes import Scene

_LOWEST_PX = 12  # a lower line is left to the closer look
_LONE = 0.8  # heights; a shorter core is that of one character
_FOUND = 0.3  # of a core
_WHOLE = 0.25  # heights, by which each end may fall short
_SPECK_CELLS = 4


def validate(network: nn.Module, scenes: Sequence[Scene]) -> dict[str, float]:
    """In per cent. `false` is of the lines found, and `pictures` is the overlap over the union."""
    outcomes: dict[str, list[bool]] = defaultdict(list)
    overlap = union = 0
    for scene in (scene for scene in scenes if not scene.is_real):
        blocks = torch.from_numpy(in_blocks(scene.picture, BLOCK)[None] / np.float32(255)).to(DEVICE)
        with torch.no_grad():
            coarse, fine = network(blocks.permute(0, 3, 1, 2))
        core, _, pictures = pixel_shuffle(fine, BLOCK // FINE)[0].cpu().numpy() > 0
        overlap += int((pictures & (scene.maps[2] > 127)).sum())
        union += int((pictures | (scene.maps[2] > 127)).sum())
        count, blobs, measures, _ = cv2.connectedComponentsWithStats(core.view(np.uint8))
        is_true = np.bincount(blobs[scene.lines > 0], minlength=count) > 0
        outcomes["false"] += (~is_true[1:])[measures[1:, cv2.CC_STAT_AREA] >= _SPECK_CELLS].tolist()
        for line in np.unique(scene.lines)[1:]:
            height = USUAL_HEIGHT_PX * 2 ** scene.geometry[line, LOG_HEIGHT] / FINE
            if height * FINE < _LOWEST_PX:
                continue
            ys, xs = np.nonzero(scene.lines == line)
            along, seen = max(xs, ys, key=np.ptp), core[ys, xs]
            is_found = bool(seen.mean() > _FOUND)
            if np.ptp(along) < _LONE * height:
                outcomes["lone_found"].append(is_found)
                continue
            is_whole = is_found and np.ptp(along) - np.ptp(along[seen]) < _WHOLE * height
            outcomes["lines_whole"].append(bool(is_whole))
            kind = coarse[0, SEPARATE, ys * FINE // COARSE, xs * FINE // COARSE].mean()
            outcomes["wrong_kind"].append(bool(kind * scene.geometry[line, SEPARATE] < 0))
    shares = {name: float(np.mean(each)) for name, each in sorted(outcomes.items())}
    return {
        name: round(100 * float(share), 1) for name, share in (shares | {"pictures": overlap / union}).items()
    }
