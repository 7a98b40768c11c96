import struct
import sys
import zlib
from contextlib import ExitStack

import pytest
from warraq.device.inputs.limits import MOST_BYTES

from tests.device.service.rig import Serving, documents, eventually
from tests.device.service.stand_ins import SLOW, picture, text_of
from tests.device.web.crowd import CLIENTS, MEGABYTES_EACH, address_of, peak_megabytes, upload_together
from tests.device.web.rig import PAGE, Client, serving
from tests.support import run


def start_upload(connection, length, sent=b""):
    connection.putrequest("POST", "/api/scans")
    connection.putheader("Content-Length", length)
    connection.endheaders(sent)


def spooled(stand):
    return list(stand.state.glob(".upload-*"))


def test_a_file_over_the_limit_is_refused_from_its_header(stand):
    with stand.client.connect() as connection:
        start_upload(connection, MOST_BYTES + 1)
        assert connection.getresponse().status == 413


def test_too_many_pixels_are_refused_as_for_a_file(stand):
    header = b"IHDR" + struct.pack(">II", 12_000, 12_000) + PAGE[24:29]
    huge = PAGE[:12] + header + struct.pack(">I", zlib.crc32(header)) + PAGE[33:]
    assert "over the limit" in stand.client("GET", stand.client.read(huge)).json["error"]


@pytest.mark.parametrize("body", [b"", b"<html>" * 500_000], ids=["empty", "html"])
def test_what_is_no_picture_is_not_queued(stand, body):
    before = stand.service.journal.recent()
    assert stand.client.upload(body).refusal == (415, "not_a_picture")
    assert stand.service.journal.recent() == before and not spooled(stand)


def test_a_form_or_a_body_of_unknown_length_is_told_what_to_send(stand):
    form = stand.client("POST", "/api/scans", PAGE, **{"Content-Type": "multipart/form-data; boundary=x"})
    assert form.status == 415 and "not a form" in form.json["message"]
    chunked = stand.client("POST", "/api/scans", b"0\r\n\r\n", **{"Transfer-Encoding": "chunked"})
    assert chunked.refusal == (411, "no_length")
    assert stand.client("POST", "/api/scans", **{"Content-Length": -1}).refusal == (411, "no_length")


def test_stalled_uploads_are_bounded_and_leave_nothing_behind(stand):
    before = stand.service.journal.recent()
    with ExitStack() as held:
        for _ in range(8):
            start_upload(held.enter_context(stand.client.connect()), 10**6, PAGE + bytes(2000))
        eventually(lambda: len(spooled(stand)) == 8)
        assert stand.client.upload().refusal == (429, "queue_full")
        assert stand.client("GET", "/api/status").status == 200
    eventually(lambda: not spooled(stand))
    assert stand.service.journal.recent() == before
    assert stand.client.upload().status == 202


def test_a_full_disk_answers_503(tmp_path):
    with serving(tmp_path, {"service.min_free_megabytes": 1e12}) as stand:
        answer = stand.client.upload()
        assert answer.refusal == (503, "disk_full") and answer.headers["Retry-After"]


def test_twenty_clients_at_once(tmp_path):
    numbers = range(1, CLIENTS + 1)
    with Serving(tmp_path, "--web", "127.0.0.1:0", "--set", "service.queue=4") as server:
        url = address_of(server)
        Client(url).read(picture(99))
        before = peak_megabytes(server.process.pid)
        answers = upload_together(url, [picture(number, SLOW) for number in numbers])
        accepted = [number for number, answer in zip(numbers, answers, strict=True) if answer.status == 202]
        refused = {(*each.refusal, each.headers["Retry-After"]) for each in answers if each.status != 202}
        assert len(accepted) >= 4 and refused == {(429, "queue_full", "3")}
        eventually(lambda: len(documents(tmp_path)) == len(accepted) + 1)
        assert sorted(documents(tmp_path)) == sorted(map(text_of, [99, *accepted]))
        assert peak_megabytes(server.process.pid) - before < 2 * MEGABYTES_EACH
        server.process.terminate()
        assert server.process.wait(60) == 0


def test_the_serving_process_loads_no_reader():
    look = "import sys, warraq.device.web.listening; print({'numba', 'ai_edge_litert'} & set(sys.modules))"
    assert run("-c", look, command=[sys.executable]).stdout == "set()\n"
