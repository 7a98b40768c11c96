"""`warraq serve`: scan unattended until told to stop."""

import argparse
import os
import signal
import sys
import time
from contextlib import ExitStack

from ...core.errors import UsageError
from ..runtime.memory import free_pages_at_once, share_one_heap
from ..settings import Settings
from .flags import add_form_flag, add_handheld_flags, add_reading_flags, add_serial_flags, add_setting_flag

TICK = 0.25  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_setting_flag(
        parser,
        "--watch",
        "service.watch",
        metavar="FOLDER",
        help="take pictures from here; a camera runs too if camera.kind names one",
    )
    add_setting_flag(parser, "-o", "service.output", metavar="FOLDER", help="write each page's document here")
    add_serial_flags(parser)
    add_setting_flag(parser, "--web", "web.listen", metavar="HOST:PORT", help="serve the kiosk's page")
    add_handheld_flags(parser)
    add_form_flag(parser)
    add_reading_flags(parser)


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    if sys.platform == "win32":
        raise UsageError("`warraq serve` is not offered on Windows. Use `warraq scan`, or run it under WSL.")
    # Before the slow imports, so that a stop during start-up is as clean as any other.
    signals: list[int] = []
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda received, _: signals.append(received))

    from ..runtime.faults import log
    from ..service import watchdog
    from ..service.service import Service

    free_pages_at_once()
    share_one_heap()
    with ExitStack() as held:
        service = held.enter_context(Service(settings))
        if settings.web.listen:
            from ..web import serve_web

            held.enter_context(serve_web(service, settings))
        while not signals and not service.wait_until_ready(TICK):
            watchdog.feed(service.workers, service.faults)
        if not signals:
            watchdog.notify("READY=1")
            log(f"Ready. The journal is in {settings.state}.")
        while not signals:
            watchdog.feed(service.workers, service.faults)
            time.sleep(TICK)
        watchdog.notify("STOPPING=1")
    log("Stopped. Whatever is unfinished waits in the journal.")
    if any(worker.is_alive() for worker in service.workers):
        os._exit(0)  # picamera2's exit handler would wait for the same stuck camera.
    return 0
