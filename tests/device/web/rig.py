"""The service with its page on loopback, a client for it, and a reader whose result is known."""

import csv
import http.client
import io
import json
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

import cv2
import numpy as np
from warraq.core import Field, Line
from warraq.core.forms.marking import mark, with_fields
from warraq.device.inputs.form_file import read_fields
from warraq.device.settings import WebSettings
from warraq.device.web import serve_web

from tests.device.service.rig import eventually, running
from tests.device.service.stand_ins import TallyReader, picture
from tests.support import page_of

LINES = ("ذهب الولد إلى المدرسه", "وقرأ كتابا عن البحر")
DOUBTFUL, ALTERNATIVES = "المدرسه", ("المدرسة", "المدينة")
MARKUP = '<img src=x onerror="document.title=1"> & </div>'
MARKUP_HEIGHT = 14
DOUBTS, DOUBTS_HEIGHT = ("الولد", DOUBTFUL, "البحر"), 16
PAGE = picture(400, 300)


def _with_alternatives(page):
    *sure, doubtful = page.lines[0].words
    first = Line((*sure, replace(doubtful, alternatives=ALTERNATIVES)))
    return replace(page, lines=(first, *page.lines[1:]))


class ProofReader(TallyReader):
    """Two lines with one doubtful word for any picture of a page's size; the tally for a tiny one."""

    def read(self, grey):
        size = grey.shape[1], grey.shape[0]
        if size[1] == MARKUP_HEIGHT:
            return page_of(MARKUP)
        if size[1] == DOUBTS_HEIGHT:
            return _with_alternatives(page_of(*LINES, doubtful=DOUBTS))
        if size[1] < 100:
            return super().read(grey)
        return _with_alternatives(page_of(LINES[0], LINES[1] + self._signature, doubtful=[DOUBTFUL]))

    def explain(self, grey):
        stage = SimpleNamespace(
            name="ink", title="Ink", caption="What is dark.", picture=np.dstack([grey] * 3)
        )
        return self.read(grey), [stage]


class QuizReader:
    """Every field holds the picture's width. The last one is doubtful."""

    def __init__(self, form):
        self._fields = read_fields(form)[1]

    def read(self, grey):
        value, box, fields = str(grey.shape[1]), (0, 0, 4, 4), []
        for wanted in self._fields:
            confidence = 0.5 if wanted is self._fields[-1] else 0.99
            marked = mark(wanted, value, confidence)
            fields.append(Field(wanted.name, value, confidence, box, box, marked, wanted.id, wanted.answer))
        return with_fields(replace(page_of(), size=grey.shape[::-1], upright_size=grey.shape[::-1]), fields)

    def explain(self, grey):
        return self.read(grey), []


def proof_reader(settings):
    return QuizReader(settings.form) if settings.form else ProofReader(settings.hand)


def make_quiz(stand, name, answers=(16, 17), pupils=(16, 17)):
    """A form with a number field for each answer. Gives its path, and that of each pupil's page."""
    folder = stand.state / "forms" / name
    folder.mkdir(parents=True)
    (folder / "blank.png").write_bytes(cv2.imencode(".png", np.full((800, 1000), 255, np.uint8))[1].tobytes())
    (folder / "form.toml").write_text('blank = "blank.png"')
    fields = [
        {"name": f"q{count}", "kind": "number", "box": [100, 100 * count, 400, 60], "answer": str(answer)}
        for count, answer in enumerate(answers, 1)
    ]
    assert stand.client("PUT", f"/api/forms/{name}", {"fields": fields}).status == 200
    scans = [stand.client.read(picture(each), form=name, name=f"{each}.png") for each in pupils]
    return f"/api/forms/{name}", [f"{scan}/pages/1" for scan in scans]


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def refusal(self):
        return self.status, self.json["error"]


class Client:
    """Keeps a cookie, as a browser would."""

    patience = 120  # seconds

    def __init__(self, url, **headers):
        self.url, self.headers = url, headers

    def connect(self):
        return closing(
            http.client.HTTPConnection("127.0.0.1", urlsplit(self.url).port, timeout=self.patience)
        )

    def __call__(self, method, path, body=None, **headers):
        with self.connect() as connection:
            sent = json.dumps(body).encode() if isinstance(body, dict) else body
            connection.request(method, path, sent, self.headers | headers)
            response = connection.getresponse()
            if cookie := response.headers.get("Set-Cookie"):
                self.headers["Cookie"] = cookie.partition(";")[0]
            return Answer(response.status, response.headers, response.read())

    def upload(self, data=PAGE, **query):
        return self("POST", f"/api/scans?{urlencode(query)}", data)

    def read(self, data=PAGE, **query):
        """Upload, wait, and give the scan's path."""
        accepted = self.upload(data, **query)
        assert accepted.status == 202, accepted.body
        path = accepted.headers["Location"]
        eventually(lambda: self("GET", path).json["state"] in ("done", "failed"))
        return path


@contextmanager
def serving(folder, changes=None, make_reader=proof_reader):
    with (
        running(folder, {"web.listen": "127.0.0.1:0"} | (changes or {}), make_reader) as service,
        serve_web(service, service.settings) as url,
    ):
        yield SimpleNamespace(url=url, service=service, state=service.settings.state, client=Client(url))


def second_page(stand, **web):
    """The same service, with a page that has other settings."""
    return serve_web(stand.service, replace(stand.service.settings, web=WebSettings(listen="0", **web)))


def replaying(folder, frame):
    """The settings for a replay camera that shows `frame`, and scans only when asked."""
    (folder / "frames").mkdir()
    cv2.imwrite(str(folder / "frames" / "1.png"), frame)
    camera = {"camera.kind": "replay", "camera.folder": folder / "frames", "camera.previews_per_second": 2}
    return camera | {"service.triggers": []}
