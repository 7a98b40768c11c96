"""Talk a hand into place: say which way to move, and shoot once the page is whole, still and sharp."""

import itertools
import math
import time
from collections import deque
from collections.abc import Callable

from ....core.runtime.arrays import Grey
from ....core.sheet.aiming import aim_of
from ....core.sheet.quality import light
from ...runtime.events import Cue
from ...runtime.host import Host
from ...settings import CameraSettings
from .flaws import flaw_of
from .frames import Camera, as_preview

_AGREEING = 2  # previews in a row that give an advice, before it is passed on
_STILL_PREVIEWS, _STILL = 3, 0.02  # in so many, the page's middle may move by this share of the picture
_OPPOSITES = {"left": "right", "right": "left", "forward": "back", "back": "forward"}
_REPEAT_SECONDS = 1.5  # after which the same advice is given again, so that silence means nothing


def aimed_picture(camera: Camera, limits: CameraSettings, host: Host, is_forced: Callable[[], bool]) -> Grey:
    """When time is up, or it `is_forced`, the picture is taken as it is. Its page then has the warnings."""
    advices: deque[str] = deque(maxlen=_AGREEING)
    middles: deque[tuple[float, float]] = deque(maxlen=_STILL_PREVIEWS)
    told, told_at, deadline = "", 0, time.monotonic() + limits.aim_seconds
    last_move = ""
    for count in itertools.count():
        started, preview = time.monotonic(), camera.preview()
        move, middle = aim_of(preview)
        is_dark = move in ("hold", "no_page") and light(preview) < limits.min_light
        advices.append(advice := "more_light" if is_dark else move)
        if advice == _OPPOSITES.get(last_move):  # the hand overshot; from higher up there is more room
            advice = advices[-1] = "farther"
        is_due = advice != told or count - told_at >= _REPEAT_SECONDS * limits.previews_per_second
        if is_due and (advice == "hold" or advices.count(advice) == _AGREEING):  # a late stop overshoots
            host.events.send(Cue(advice))
            told, told_at = advice, count
            last_move = last_move if advice == "hold" else advice
        middles.append(middle)
        if advice != "hold":
            middles.clear()
        if len(middles) == _STILL_PREVIEWS and max(math.dist(middle, each) for each in middles) < _STILL:
            picture = camera.capture()  # the hand may move while the lens focuses, so this is judged too
            if not flaw_of(picture, limits) and aim_of(as_preview(picture)).move in ("hold", "closer"):
                return picture
            del picture
            middles.clear()
        if is_forced() or time.monotonic() > deadline:
            break
        host.beat()
        time.sleep(max(0, started + 1 / limits.previews_per_second - time.monotonic()))
    return camera.capture()
