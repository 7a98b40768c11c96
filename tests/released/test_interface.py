"""What was written against release f19f93d still works. Its serial receivers are in device/serial_line/."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from warraq.device.cli import main
from warraq.device.runtime.demo import SAMPLE
from warraq.device.settings_file import load_settings

from tests.device.service.rig import eventually
from tests.device.web.rig import PAGE, serving

VALUES = {
    "layout": "page line glyph",
    "engine": "auto letters lines",
    "classifier": "fused mlp ncc cnn",
    "alphabet": "all letters digits",
    "denoise": "none median wiener",
    "threshold": "fixed otsu fcm bataineh",
    "mend": "none bridge dilate",
    "line_finder": "ridges rows",
    "baseline": "centre landmarks",
    "slant": "none shear skeleton",
    "matching": "blobs sliding",
}


def has(found, keys):
    return set(keys.split()) <= set(found)


def test_the_program_in_its_manual():
    from warraq.core import Line, Options, Page, Reader, WarraqError, Word

    reader = Reader(Options(alphabet="letters"), words=["غيروز"])
    page = reader.read(np.array(Image.open(SAMPLE).convert("L")))
    assert page.lines[0].words[1].text == "الوراق" and len(page.lines[0].box) == 4
    assert 0.8 < page.confidence <= 1 and 0 <= page.rotation < 360
    box = 0, 0, 5, 5
    assert Page((Line((Word("نص", 1.0, box, box),)),), 0.0, (9, 9), (9, 9)).text == "نص"
    with pytest.raises(WarraqError):
        Options(engine="other")


def test_its_settings_file_and_every_value_of_each_setting():
    released = Path(__file__).parent / "f19f93d/settings.toml"
    assert load_settings(released).options.line_finder == "ridges"
    for key, values in VALUES.items():
        for value in values.split():
            assert getattr(load_settings(released, {key: value}).options, key) == value


def test_its_flags_and_json(capsys, tmp_path):
    files = [
        tmp_path / f"page.{kind}" for kind in ("txt", "json", "docx", "doc", "rtf", "pdf", "xml", "hocr")
    ]
    flags = "--demo --format json --layout page --engine auto --classifier fused --alphabet all --baud 9600"
    assert main(["scan", *flags.split(), *(f"-o{file}" for file in files)]) == 0
    page = json.loads(capsys.readouterr().out)
    assert has(page, "source page rotation lines text confidence")
    assert has(page["lines"][0], "words text confidence box")
    assert has(page["lines"][0]["words"][0], "text confidence box")
    assert all(file.stat().st_size for file in files)


def test_its_api_calls(tmp_path):
    with serving(tmp_path) as stand:
        call = stand.client
        assert call("GET", "/api/health").json == {"ok": True}
        status = call("GET", "/api/status").json
        assert has(status, "state camera waiting problems hand kiosk language limits")
        assert has(status["limits"], "bytes confidence light sharpness")
        made = call("POST", "/api/scans?name=page.png&hand=", PAGE)
        assert made.status == 202
        assert has(
            made.json, "id name origin created state error warning hand page_count corrected clears_in"
        )
        eventually(lambda: call("GET", "/api/scans").json["scans"][0]["state"] == "done")
        (page,) = call("GET", "/api/scans/1").json["pages"]
        assert has(page, "text lines upright_size") and has(page["lines"][0]["words"][0], "upright_box")
        assert call("PUT", "/api/scans/1/pages/1", {"text": "نص آخر"}).json["text"] == "نص آخر"
        for rest in ("pages/1/picture", "pages/1/stages", "document.docx", "document.doc", "document.pdf"):
            assert call("GET", f"/api/scans/1/{rest}").status == 200
        assert call("GET", "/api/scans/1/document.txt").body.decode().strip() == "نص آخر"
        assert call("GET", "/api/hands").json == {"hands": []}
        assert call("PUT", "/api/hand", {"name": "nobody"}).refusal == (404, "no_such_hand")
        assert call("POST", "/api/scans/camera").refusal == (503, "no_camera")
        assert call("DELETE", "/api/scans/1").status == 204
        assert call("GET", "/api/scans/1").refusal == (404, "not_found")
