"""Kill the service again and again, fill its disk and unplug its port, while a clerk reviews and teaches.

A stand-in does the reading. The teaching is real.
"""

import csv
import http.client
import multiprocessing
import os
import random
import resource
import socket
import threading
import time
from collections import Counter
from contextlib import suppress
from functools import partial

import cv2
from warraq.device import cli
from warraq.device.service import service
from warraq.device.store.hands import list_hands, make_hand
from warraq.device.store.hands.learnt_words import learnt_words

from docs.examples.receiver import frames
from tests.device.serial_line.terminal import Terminal
from tests.device.service.rig import QUICK, documents, drop, eventually
from tests.device.service.stand_ins import picture, tally_reader
from tests.device.web.rig import Client
from tests.pictures import PROSE, typeset

_CUT_OFF = OSError, http.client.HTTPException, ValueError, KeyError
_LESSON_EVERY = 40  # kills


def _serve(folder, flags):
    os.dup2(os.open(folder / "log", os.O_WRONLY | os.O_CREAT | os.O_APPEND), 2)
    service.Service = partial(service.Service, make_reader=tally_reader)
    cli.main(["serve", *map(str, flags)])


class Hurricane:
    def __init__(self, folder, seed):
        self.folder, self.chance, self.tally = folder, random.Random(seed), Counter()
        self.pages, self.forms, self.received, self.lessons_confirmed = [], set(), {}, 0
        self.terminal = Terminal(folder / "port").plug()
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        self.client = Client(f"http://127.0.0.1:{port}/")
        settings = QUICK | {"service.review": "true", "serial.mode": "framed", "serial.timeout": 0.5}
        self.flags = [f"--set={key}={value}" for key, value in settings.items()]
        self.flags += ["--state", folder / "state", "-o", folder / "out", "--watch", folder / "in"]
        self.flags += ["--web", port, "--serial", self.terminal.port]
        # Each service is forked with its imports done, since a kill during those tests little.
        self.processes = multiprocessing.get_context("forkserver")
        self.processes.set_forkserver_preload([__name__, "warraq.device.web.listening"])
        (folder / "in").mkdir()
        make_hand(folder / "state", "Omar")

    def blow(self, kills):
        """How many of each fault there are at the end. All should be 0."""
        for kill in range(kills):
            if kill % 2 == 0:
                self.pages.append(number := len(self.pages) + 2)
                drop(self.folder / "in", f"{number}.png", picture(number))
            self._one_life(with_lesson=kill % _LESSON_EVERY == 1)
        self._calm()
        return self._faults()

    def _start(self):
        form = ["--form", "sign-up"] * (self.chance.random() < 0.5)
        process = self.processes.Process(target=_serve, args=(self.folder, self.flags + form))
        process.start()
        return process

    def _one_life(self, with_lesson):
        process, trouble = self._start(), self.chance.choice(["full disk", "unplugged", *["none"] * 4])
        seconds = self.chance.uniform(0.02, 4 if with_lesson else 0.4)
        if self.chance.random() < 0.75:  # The other kills fall while it starts, and takes files in.
            eventually(self._is_ready, pause=0.05)
        troubles = {
            "full disk": lambda: resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, 0)),
            "unplugged": self.terminal.unplug,
        }
        troubled_at = time.monotonic() + self.chance.uniform(0, seconds)
        (timer := threading.Timer(seconds, process.kill)).start()
        while process.is_alive():
            if trouble in troubles and time.monotonic() > troubled_at:
                with suppress(ProcessLookupError):
                    troubles.pop(trouble)()
                    self.tally[trouble] += 1
            with suppress(*_CUT_OFF):
                self._work()
                if with_lesson:
                    with_lesson = False
                    self._teach()
        timer.cancel()
        self.tally["kills"] += 1
        self.tally["kills with a page unfinished"] += len(self.received) < len(self.pages)
        if self.terminal.far is None:
            self.terminal.plug()

    def _is_ready(self):
        with suppress(*_CUT_OFF):
            return self.client("GET", "/api/status").json["state"] != "starting"

    def _work(self):
        """Answer the serial line, then correct and send whatever is held."""
        time.sleep(0.03)
        if self.terminal.far is not None:
            whole, end, self.terminal.received = self.terminal.read().rpartition(b"\x03")
            for kind, page_id, payload in frames(whole + end):
                if kind == "PAGE" and payload is not None:
                    self.received[page_id] = payload.decode()
                    self.terminal.send(f"\nACK {page_id}\n".encode())
        for scan in self.client("GET", "/api/scans").json["scans"]:
            path, number = f"/api/scans/{scan['id']}", scan["name"].removesuffix(".png")
            if scan["state"] == "done" and scan["origin"] == "upload":
                self.client("DELETE", path)
            elif scan["state"] == "done" and scan["held"]:
                self.forms |= {number} if "form" in scan else set()
                text = f"الاسم: checked {number}" if "form" in scan else f"checked {number}"
                if self.client("PUT", f"{path}/pages/1?learn=later", {"text": text}).status == 200:
                    self.client("POST", f"{path}/send")

    def _teach(self):
        self.tally["lessons begun"] += 1
        line = self.chance.choice(PROSE)
        png = cv2.imencode(".png", typeset([line], size=self.chance.randint(40, 70)))[1].tobytes()
        path = self.client.upload(png, hand="Omar", form="").headers["Location"] or "/refused"
        while self.client("GET", path).json["state"] != "done":
            time.sleep(0.03)
        self.client("PUT", f"{path}/pages/1?learn=later", {"text": line})
        self.lessons_confirmed += self.client("POST", f"{path}/pages/1/lesson").json["lesson"]["lines"]

    def _calm(self):
        process, deadline = self._start(), time.monotonic() + 120
        try:
            while time.monotonic() < deadline and any(self._faults().values()):
                with suppress(*_CUT_OFF):
                    self._work()
        finally:
            process.kill()
            process.join()
            self.terminal.unplug()

    def _faults(self):
        table = self.folder / "out/sign-up.csv"
        rows = csv.DictReader(table.read_text("utf-8-sig").splitlines()) if table.exists() else []
        places = {
            "in the folder": (documents(self.folder), self.pages),
            "on the line": (self.received.values(), self.pages),
            "in the table": ([row["الاسم"] for row in rows], self.forms),
        }
        faults = {}
        for place, (texts, numbers) in places.items():
            found = Counter(text.removeprefix("الاسم: ").strip() for text in texts)
            wanted = Counter(f"checked {number}" for number in numbers)
            faults[f"lost {place}"] = (wanted - found).total()
            faults[f"doubled or unchecked {place}"] = (found - wanted).total()
        learnt_words(self.folder / "state")  # raises if the store is damaged
        self.tally["lines learnt"] = list_hands(self.folder / "state")[0].lines
        return faults | {"lessons lost": max(0, self.lessons_confirmed - self.tally["lines learnt"])}
