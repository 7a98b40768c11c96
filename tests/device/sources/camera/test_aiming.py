import numpy as np
import pytest
from warraq.core.sheet.aiming import aim_of
from warraq.device.runtime.events import Cue
from warraq.device.runtime.host import Host
from warraq.device.settings import CameraSettings
from warraq.device.sources.camera.aiming import aimed_picture

from tests.device.sources.camera import scenes
from tests.hands import AimingHand, aim, view
from tests.pictures import PROSE, on_sheet, typeset

SEEN = np.pad(scenes.page(1), 600, constant_values=90)


@pytest.mark.parametrize(
    ("across", "down", "width", "move"),
    [
        (0, 0, 680, "hold"),
        (330, 0, 800, "left"),
        (-330, 0, 800, "right"),
        (0, 220, 800, "forward"),
        (0, -220, 800, "back"),
        (0, 0, 1300, "closer"),
        (0, 0, 420, "farther"),
        (0, 0, 200, "farther"),
        (-650, 0, 400, "no_page"),
    ],
)
def test_the_advice(across, down, width, move):
    assert aim_of(view(SEEN, (920 + across, 840 + down), width, outside=90)[0]).move == move


def test_from_20_bad_starts_at_least_18_end_in_a_whole_page():
    sheet = on_sheet(typeset(PROSE * 2, size=70))
    assert sum(aim(AimingHand(sheet, seed)) for seed in range(20)) >= 18


class StillCamera:
    def __init__(self, scene):
        self.scene, self.previews = scene, 0

    def preview(self):
        self.previews += 1
        return self.scene

    def capture(self):
        return self.scene


@pytest.mark.parametrize(("spoil", "cue"), [(scenes.dimmed, "more_light"), (scenes.blurred, "hold")])
def test_a_dark_or_blurred_page_is_taken_only_by_a_second_press(spoil, cue):
    camera, host, heard = StillCamera(spoil(scenes.page(1))), Host(), []
    host.events.listeners.append(heard.append)
    aimed_picture(camera, CameraSettings(previews_per_second=1e4), host, lambda: camera.previews == 9)
    assert (camera.previews, heard) == (9, [Cue(cue)])
