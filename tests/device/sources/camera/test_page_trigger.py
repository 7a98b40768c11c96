import pytest
from warraq.device.settings import CameraSettings
from warraq.device.sources.camera.page_trigger import PageTrigger, stroke_map_of
from warraq.device.sources.source import Preview

from tests.device.sources.camera.scenes import desk, dimmed, page, with_hand, with_noise

REST = 3


def scanned(*frames):
    """The places among `frames` at which the trigger fires."""
    trigger, fired = PageTrigger(CameraSettings(rest_seconds=REST, previews_per_second=1), None), []
    for place, scene in enumerate(frames):
        frame = with_noise(scene, place)
        if trigger.see(Preview(frame, place, 1, 1, "")) == "new page":
            trigger.remember(stroke_map_of(frame))
            fired.append(place)
    return fired


def still(scene):
    return [scene] * (REST + 1)


def test_a_page_is_taken_once_it_rests_and_only_once():
    assert scanned(*[page(1)] * 40) == [REST]


def test_a_bare_desk_and_a_blank_sheet_are_not_pages():
    assert scanned(*still(desk()), *still(page(1, lines=0))) == []


@pytest.mark.xfail(strict=True, reason="the gaps between fingers pass for strokes of a pen")
def test_nor_is_a_hand_that_rests_on_the_desk():
    assert scanned(*still(desk()), *still(page(1, lines=0)), *still(with_hand(desk(), 300))) == []


@pytest.mark.parametrize("speed", [1, 25])
def test_nothing_is_taken_while_a_hand_moves(speed):
    moving = [with_hand(page(1), 200 + speed * step) for step in range(10)]
    assert scanned(*moving, *still(page(1))) == [10 + REST]


@pytest.mark.parametrize("lines", [1, 9])
@pytest.mark.parametrize(
    "disturbed",
    [
        lambda lines: with_hand(page(1, lines=lines), 300),
        lambda lines: dimmed(page(1, lines=lines), 0.6),
        lambda lines: page(1, lines=lines, pushed=20.5),
        lambda lines: page(1, lines=lines, turned=6, pushed=-9),
        lambda lines: page(1, lines=lines, turned=180),
        lambda lines: desk(),
    ],
    ids=["hand", "light", "pushed", "turned", "upside down", "lifted"],
)
def test_a_disturbed_page_is_the_same_page(disturbed, lines):
    first = page(1, lines=lines)
    assert scanned(*still(first), *still(disturbed(lines)), *still(first)) == [REST]


@pytest.mark.parametrize("kind", [{}, {"lines": 1}, {"lines": 2, "ruled": True}, {"pen": 160}], ids=str)
def test_each_new_page_is_taken_even_in_the_same_place(kind):
    frames = [frame for seed in (1, 2, 3) for frame in still(page(seed, **kind))]
    assert scanned(*frames) == [3, 7, 11]
