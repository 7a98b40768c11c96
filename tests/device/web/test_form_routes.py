"""Forms and reading a page again, through the API and with the real reader."""

import cv2
import numpy as np
from warraq.device.inputs.form_file import EXAMPLES
from warraq.device.runtime.demo import SAMPLE

from tests.device.service.rig import eventually
from tests.device.web.rig import Client, rows_of, second_page

SIGN_UP = (EXAMPLES / "sign-up" / "sample.jpg").read_bytes()
PHONE_FIELD = {"name": "phone", "kind": "number", "box": [140, 925, 900, 120], "length": 8}


def test_a_form_is_made_used_corrected_and_removed(real_stand):
    client, table = real_stand.client, real_stand.service.settings.service.output / "club.csv"
    assert client("POST", "/api/forms/club", (EXAMPLES / "sign-up" / "blank.png").read_bytes()).status == 200
    assert client.upload(SIGN_UP, form="club").refusal == (422, "bad_form")
    refused = client("PUT", "/api/forms/club", {"fields": [PHONE_FIELD | {"box": [0, 0, 9000, 9]}]})
    assert refused.refusal == (422, "bad_form") and "phone" in refused.json["message"]
    assert client("PUT", "/api/forms/club", {"fields": [PHONE_FIELD]}).json["fields"] == [PHONE_FIELD]

    first, _ = (client.read(SIGN_UP, form="club", name=name) for name in ("a.jpg", "b.jpg"))
    eventually(lambda: table.exists() and len(rows_of(table.read_bytes())) == 2)
    assert [row["phone"] for row in rows_of(table.read_bytes())] == ["07451896"] * 2
    field = f"{first}/pages/1/fields/0"
    assert client("PUT", field, {"value": "12"}).refusal == (422, "bad_value")
    assert client("PUT", field, {"value": "٠٠١١ ٢٢٣٣"}).json["fields"][0]["confidence"] == 1
    batch = rows_of(client("GET", "/api/forms/club/table.csv").body)
    assert [(row["source"], row["phone"]) for row in batch] == [("a.jpg", "00112233"), ("b.jpg", "07451896")]

    assert client("DELETE", "/api/forms/club").status == 204
    assert client.upload(SIGN_UP, form="club").refusal == (404, "no_such_form")
    assert client("PUT", field, {"value": "5"}).status == 200


def test_a_forms_name_is_no_path(real_stand):
    for name in ("..", "%2E%2E%5Cx", "%00"):
        assert real_stand.client("POST", f"/api/forms/{name}", SIGN_UP).status in (400, 404, 422)
    assert real_stand.client.upload(SIGN_UP, form=str(EXAMPLES / "sign-up" / "form.toml")).status in (
        400,
        404,
    )


def test_a_kiosks_visitor_gets_no_answers_and_no_table(real_stand):
    with second_page(real_stand, kiosk=True) as url:
        for rest in ("", "/form.toml", "/rows", "/table.csv"):
            assert Client(url)("GET", f"/api/forms/worksheet{rest}").refusal == (403, "kiosk")
        assert Client(url)("PUT", "/api/form", {"name": "worksheet"}).refusal == (403, "kiosk")


def test_a_page_is_read_again_turned_or_within_corners(real_stand):
    client = real_stand.client
    sample = cv2.imread(str(SAMPLE), cv2.IMREAD_GRAYSCALE)
    path = client.read(cv2.imencode(".jpg", np.hstack([sample, sample]))[1].tobytes()) + "/pages/1/framing"
    one = client("POST", path, {"corners": [[0, 0], [0.5, 0], [0.5, 1], [0, 1]]}).json
    assert len(one["lines"]) == len(SAMPLE.with_suffix(".txt").read_text("utf-8").splitlines())
    assert all(line["box"][0] + line["box"][2] <= sample.shape[1] for line in one["lines"])
    turned = client("POST", path, {"turn": 180}).json
    assert abs((turned["rotation"] - one["rotation"]) % 360 - 180) < 5 and turned["text"] != one["text"]
    assert client("POST", path, {"turn": 180}).json["text"] == one["text"]
    for sent in ({"turn": 45}, {"corners": [[0, 0]] * 4}, {"corners": "all"}):
        assert client("POST", path, sent).refusal == (400, "bad_request")
