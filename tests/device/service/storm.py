"""Kill the service at random moments while pages arrive, then count what came out."""

import random
import time
from collections import Counter
from dataclasses import dataclass

from tests.device.serial_line.terminal import Terminal
from tests.device.service.rig import Serving, documents, drop, eventually
from tests.device.service.stand_ins import SLOW, SLOW_SECONDS, picture, text_of


@dataclass(frozen=True)
class Outcome:
    expected: list[str]
    on_disk: Counter
    on_the_line: Counter
    other_files: list[str]
    kills_with_work_in_hand: int


def weather(folder, kills, pages, seed):
    """Most kills are timed from a sign of work, since a kill during Python's imports tests little."""
    chance, inbox, out = random.Random(seed), folder / "in", folder / "out"
    inbox.mkdir()
    expected, mid_work = [], 0
    with Terminal(folder / "port") as terminal:
        flags = ["--watch", inbox, "--serial", terminal.port]

        def unfinished():
            sent = {page.strip() for page in terminal.read().decode(errors="replace").split("\f")}
            return set(expected) - (sent & set(documents(folder)))

        for kill in range(kills):
            with Serving(folder, *flags) as serving:
                while len(expected) < -(-pages * (kill + 1) // kills):
                    drop(inbox, f"{len(expected)}.png", picture(len(expected) + 2, SLOW))
                    expected.append(text_of(len(expected) + 2))
                moment = chance.choices(["starting", "reading", "delivering"], [1, 2, 2])[0]
                if moment == "starting":  # The journal is opened, and files are taken into it.
                    eventually(serving.children, pause=0.1)
                    time.sleep(chance.uniform(0, 0.15))
                elif moment == "reading":
                    serving.wait_until_ready()
                    time.sleep(chance.uniform(0, 1.5 * SLOW_SECONDS))
                else:
                    serving.wait_until_ready()
                    deadline = time.monotonic() + 20 * SLOW_SECONDS * bool(unfinished())
                    while "is read" not in serving.log and time.monotonic() < deadline:
                        time.sleep(0.002)
                    time.sleep(chance.uniform(0, 0.01))
                assert serving.process.poll() is None, serving.log
            mid_work += bool(unfinished())

        with Serving(folder, *flags) as serving:
            drop(inbox, "last.png", picture(1000))  # Once it is out, so is all that was owed before it.
            expected.append(text_of(1000))
            eventually(lambda: not unfinished(), pause=0.2)
        sent = [page.strip() for page in terminal.read().decode().split("\f")[:-1]]
    others = [path.name for path in out.iterdir() if path.suffix != ".txt"]
    return Outcome(expected, Counter(documents(folder)), Counter(sent), others, mid_work)
