import cv2
import pytest
from warraq.core.errors import HardwareError

from tests.device.service.rig import documents, eventually, finished, running
from tests.device.sources.camera import scenes
from tests.device.sources.camera.pi_stand_in import PiStandIn


def replaying(folder, *frames):
    (folder / "frames").mkdir(exist_ok=True)
    for place, frame in enumerate(frames):
        cv2.imwrite(str(folder / f"frames/{place}.png"), frame)
    return {"camera.kind": "replay", "camera.folder": folder / "frames", "camera.replay_seconds": 0.3}


def after_previews(service, count):
    eventually(lambda: (preview := service.preview()) and preview.number > count)


def test_each_page_laid_down_is_scanned_once_even_across_a_restart(tmp_path):
    first, second = scenes.page(1), scenes.page(2)
    frames = [scenes.desk(), first, scenes.with_hand(first, 300), first, second]
    with running(tmp_path, replaying(tmp_path, *frames)) as service:
        after_previews(service, 36)
        eventually(lambda: len(documents(tmp_path)) == 2)
    with running(tmp_path, replaying(tmp_path, *[second] * 5)) as service:
        after_previews(service, 8)
        assert [record.origin for record in service.journal.recent()] == ["camera"] * 2


def test_a_patterned_desk_is_tried_once_and_gives_no_document(tmp_path, monkeypatch):
    pi, mat = PiStandIn(monkeypatch, (640, 480)), scenes.page(5) // 2 + 128  # too pale for the tally reader

    def shown(scene):
        pi.scene = scene
        after_previews(service, eventually(service.preview).number + 8)
        eventually(lambda: service.status().waiting == 0)

    with running(tmp_path, {"camera.kind": "pi"}) as service:
        for scene in [scenes.page(1), cv2.max(mat, 150), scenes.page(1), cv2.max(mat, 150), scenes.page(2)]:
            shown(scene)
        assert [record.id for record in service.journal.recent()] == [3, 1]


@pytest.mark.parametrize("spoil, flaw", [(scenes.dimmed, "dark"), (scenes.blurred, "blurred")])
def test_a_poor_picture_is_named_and_taken_only_on_request(tmp_path, capsys, spoil, flaw):
    with running(tmp_path, replaying(tmp_path, spoil(scenes.page(1)))) as service:
        after_previews(service, 8)
        assert service.journal.recent() == []
        assert f"too {flaw} to read" in capsys.readouterr().err
        assert finished(service, service.scan()).warning == flaw
        assert flaw in service.status().problems


def test_the_camera_is_reopened_after_each_fault(tmp_path, monkeypatch, capsys):
    pi = PiStandIn(monkeypatch, (640, 480))
    pi.present, pi.busy = False, True
    with running(tmp_path, {"camera.kind": "pi", "service.triggers": []}) as service:

        def fails_with(words):
            eventually(lambda: words in service.status().problems.get("camera", ""))
            with pytest.raises(HardwareError, match=words):
                service.scan()
            assert service.status().camera == "failed"

        fails_with("no Pi camera")
        pi.present = True
        fails_with("busy")
        pi.busy = False
        eventually(service.preview)
        pi.silent = True
        fails_with("No picture came")
        pi.silent = False
        eventually(lambda: service.status().camera == "ok")
        assert finished(service, service.scan()).state == "done"
    assert all(camera.close.call_count == 1 for camera in pi.opened)
    assert capsys.readouterr().err.count("no Pi camera") == 1
