"""The camera: one picture for `scan`; for the service, previews, and a picture when a trigger says so."""

import io
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from pathlib import PurePath

import cv2

from ....core.errors import HardwareError, OutputError, UsageError, WarraqError
from ....core.page import Flaw
from ....core.runtime.arrays import Grey
from ....core.sheet import quality
from ...inputs.pictures import Picture
from ...runtime.events import Cue, Event, Press
from ...runtime.faults import log
from ...runtime.host import Host, Job
from ...runtime.page_warnings import ADVICE
from ...store.records import Arrival, QueueFull, ScanChoices
from ..source import Inbox, Input, Pending, Preview, Source
from . import Camera, flaws, open_camera
from .page_trigger import PageTrigger, stroke_map_of
from .shutter import Shutter

_JPEG_QUALITY = 95  # high, since the page is read from this copy


class CameraSource(Source):
    """Only the thread that attends to it touches the camera."""

    name = "camera"
    takes_requests = True

    def __init__(self, job: Job, host: Host) -> None:
        super().__init__(job, host)
        self._camera: Camera | None = None
        self._is_attended = False
        self._lock, self._remembering = threading.Lock(), threading.Lock()
        self._requests: dict[ScanChoices, Future[int]] = {}
        self._frames = 0
        self._flaw_logged = ""
        self._last_scan: int | None = None
        self._shutter, self._last_used = Shutter(self.settings.camera, host), time.monotonic()

    def check(self) -> None:
        if (
            self.job.is_service
            and self.settings.camera.sleep_seconds
            and "page" in self.settings.service.triggers
        ):
            raise UsageError(
                'A sleeping camera sees no new page. Unset camera.sleep_seconds, or the trigger "page".'
            )

    def inputs(self) -> list[Input]:
        """The picture is taken when its turn comes, since aiming needs the voice."""
        return [Input(PurePath(time.strftime("camera-%Y%m%d-%H%M%S.jpg")), self._take_one)]

    def _take_one(self) -> list[Pending]:
        with open_camera(self.settings) as camera:
            self._shutter.press("sweep" if self.job.camera_sweeps else "scan")
            grey, flaw = self._shutter.take(camera)
        return [partial(Picture, grey, "camera", 1, (grey.shape[1], grey.shape[0]), flaw)]

    def hear(self, event: Event) -> None:
        if isinstance(event, Press) and (self.job.is_service or self._shutter.wanted):
            self._shutter.press(event.action)
            self.host.wake()

    def request(self, choices: ScanChoices) -> Future[int]:
        """From any thread. Presses that come before the picture is taken share it."""
        if problem := self.host.faults.problems().get(self.name):
            self.host.wake()  # Someone is there, and may just have plugged it in.
            refusal: Future[int] = Future()
            refusal.set_exception(HardwareError(problem))
            return refusal
        with self._lock:
            answer = self._requests.setdefault(choices, Future())
        self.host.wake()
        return answer

    def found_blank(self, scan: int) -> None:
        """From the reader's thread."""
        with self._remembering:
            if scan == self._last_scan:
                self._trigger.was_no_page()

    def attend(self, inbox: Inbox) -> None:
        if not self._is_attended:
            self._inbox, self._trigger = inbox, PageTrigger(self.settings.camera, inbox.last_stroke_map())
            self._is_attended = True
        started = time.monotonic()
        if self._requests or self._shutter.wanted:
            self._last_used = started
        elif self._is_idle(started):
            self._put_to_sleep()
            return self.host.rest()
        try:
            self._look_and_shoot()
        except Exception as error:
            if self._shutter.wanted:  # No press goes unanswered, and none is obeyed long afterwards.
                self._shutter.wanted = None
                self.host.events.send(Cue("camera"))
            self._refuse_all(error if isinstance(error, WarraqError) else HardwareError("The camera failed."))
            raise
        return self.host.rest(started + 1 / self.settings.camera.previews_per_second - time.monotonic())

    def close(self, failure: BaseException | None = None) -> None:
        self._camera = self.preview = None
        self._refuse_all(HardwareError("The camera has been closed."))
        super().close(failure)

    def _is_idle(self, now: float) -> bool:
        """One that has failed keeps trying, so that its fault can end."""
        seconds = self.settings.camera.sleep_seconds
        return 0 < seconds < now - self._last_used and self.name not in self.host.faults.problems()

    def _put_to_sleep(self) -> None:
        """Closing it stops the sensor, and gives its buffers back."""
        if self._camera:
            self._camera = self.preview = None
            self.held.close()
            log("The camera sleeps until a picture is asked for.")

    def _look_and_shoot(self) -> None:
        if self._camera is None:
            self._camera = self.held.enter_context(open_camera(self.settings))
            log(f"The camera is open: {self._camera.name}.")
        preview = self.preview = self._measure(self._camera.preview())
        self.host.working()
        if self._shutter.wanted:
            self._take_pressed(self._camera, preview)
        elif self._requests:
            self._take_requested(self._camera, preview)
        elif "page" in self.settings.service.triggers:
            self._take_if_new(self._camera, preview)

    def _measure(self, frame: Grey) -> Preview:
        self._frames += 1
        light, sharpness = quality.light(frame), quality.sharpness(frame)
        return Preview(
            frame, self._frames, sharpness, light, flaws.flaw(light, sharpness, self.settings.camera)
        )

    def _take_pressed(self, camera: Camera, preview: Preview) -> None:
        self.is_busy = True
        try:
            self._inbox.check_room()
            picture, flaw = self._shutter.take(camera)
            self._keep(picture, preview, ScanChoices(), unasked=False, flaw=flaw)
        except (QueueFull, OutputError) as refusal:
            self.host.faults.report("picture", str(refusal), passing=True)
        finally:
            self.is_busy = False
        self._shutter.wanted, self._last_used = None, time.monotonic()

    def _take_requested(self, camera: Camera, preview: Preview) -> None:
        """A picture that was asked for is read even if it is poor, with a warning."""
        with self._lock:
            choices, answer = next(iter(self._requests.items()))
        try:
            self._inbox.check_room()
            outcome: int | WarraqError = self._keep(self._capture(camera), preview, choices, unasked=False)
        except (QueueFull, OutputError) as refusal:
            self.host.faults.report("picture", str(refusal), passing=True)
            outcome = refusal
        with self._lock:
            del self._requests[choices]
        if isinstance(outcome, int):
            answer.set_result(outcome)
        else:
            answer.set_exception(outcome)

    def _take_if_new(self, camera: Camera, preview: Preview) -> None:
        verdict = self._trigger.see(preview)
        if verdict == "nothing":
            return
        if verdict == "new page" and preview.warning:
            self.host.faults.report(preview.warning, ADVICE[preview.warning], passing=True)
        elif preview.warning and preview.warning != self._flaw_logged:
            log(ADVICE[preview.warning])  # Perhaps only a bare, dark desk: no alarm.
        self._flaw_logged = preview.warning
        if verdict == "new page" and not preview.warning:
            with suppress(QueueFull):  # The page is still new at the next look.
                self._take_unasked(camera, preview)

    def _take_unasked(self, camera: Camera, preview: Preview) -> None:
        try:
            self._inbox.check_room()
            picture = self._capture(camera)
            if not self._trigger.has_moved(camera.preview()):  # A hand may have come while the lens focused.
                self._keep(picture, preview, ScanChoices(), unasked=True)
        except OutputError as refusal:
            self.host.faults.report("picture", str(refusal), passing=True)

    def _capture(self, camera: Camera) -> Grey:
        self.is_busy = True
        try:
            return camera.capture()
        finally:
            self.is_busy = False

    def _keep(
        self,
        picture: Grey,
        preview: Preview,
        choices: ScanChoices,
        *,
        unasked: bool,
        flaw: Flaw | None = None,
    ) -> int:
        warning = flaws.flaw_of(picture, self.settings.camera) if flaw is None else flaw
        stroke_map = stroke_map_of(preview.grey)
        jpeg = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])[1].tobytes()
        arrival = Arrival(
            name="camera.jpg", origin="camera", warning=warning, unasked=unasked, stroke_map=stroke_map
        )
        with self._remembering:
            scan = self._last_scan = self._inbox.add(arrival, io.BytesIO(jpeg), choices)
            self._trigger.remember(stroke_map)
        for part in ("picture", "dark", "blurred", "gap"):
            self.host.faults.clear(part)
        if warning:
            self.host.faults.report(warning, ADVICE[warning], passing=True)
        return scan

    def _refuse_all(self, error: WarraqError) -> None:
        with self._lock:
            refused, self._requests = self._requests, {}
        for answer in refused.values():
            answer.set_exception(error)
