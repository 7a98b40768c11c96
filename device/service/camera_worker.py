"""The one thread that touches the camera: it previews, and takes a picture when a trigger says so."""

import io
import threading
import time
from concurrent.futures import Future
from contextlib import ExitStack, suppress

import cv2

from ...core.errors import HardwareError, OutputError, WarraqError
from ...core.runtime.arrays import Grey
from ...core.sheet import quality
from ..camera import Camera, flaws, open_camera
from ..outputs.page_warnings import ADVICE
from ..settings import Settings
from .faults import Faults, log
from .intake import Intake
from .journal import Arrival
from .page_trigger import PageTrigger, stroke_map_of
from .records import Preview, QueueFull, ScanChoices
from .worker import Worker

_JPEG_QUALITY = 95  # high, since the page is read from this copy


class CameraWorker(Worker):
    part = "camera"

    def __init__(self, faults: Faults, settings: Settings, intake: Intake, stroke_map: bytes | None) -> None:
        super().__init__(faults)
        self._settings, self._intake = settings, intake
        self._trigger = PageTrigger(settings.camera, stroke_map)
        self._held = ExitStack()
        self._camera: Camera | None = None
        self._lock, self._remembering = threading.Lock(), threading.Lock()
        self._requests: dict[ScanChoices, Future[int]] = {}
        self._frames = 0
        self._flaw_logged = ""
        self._last_scan: int | None = None
        self.preview: Preview | None = None
        self.capturing = False

    def request(self, choices: ScanChoices) -> Future[int]:
        """From any thread. Presses that come before the picture is taken share it."""
        if problem := self.faults.problems().get(self.part):
            self.wake()  # Someone is there, and may just have plugged it in.
            refusal: Future[int] = Future()
            refusal.set_exception(HardwareError(problem))
            return refusal
        with self._lock:
            return self._requests.setdefault(choices, Future())

    def found_blank(self, scan: int) -> None:
        """From the reader's thread."""
        with self._remembering:
            if scan == self._last_scan:
                self._trigger.was_no_page()

    def step(self) -> None:
        started = time.monotonic()
        try:
            self._look_and_shoot()
        except Exception as error:
            self._refuse_all(error if isinstance(error, WarraqError) else HardwareError("The camera failed."))
            raise
        self.rest(started + 1 / self._settings.camera.previews_per_second - time.monotonic())

    def release(self) -> None:
        self._camera = self.preview = None
        self._refuse_all(HardwareError("The camera has been closed."))
        self._held.close()

    def _look_and_shoot(self) -> None:
        if self._camera is None:
            self._camera = self._held.enter_context(open_camera(self._settings))
            log(f"The camera is open: {self._camera.name}.")
        preview = self.preview = self._measure(self._camera.preview())
        self.working()
        if self._requests:
            self._take_requested(self._camera, preview)
        elif "page" in self._settings.service.triggers:
            self._take_if_new(self._camera, preview)

    def _measure(self, frame: Grey) -> Preview:
        self._frames += 1
        light, sharpness = quality.light(frame), quality.sharpness(frame)
        return Preview(
            frame, self._frames, sharpness, light, flaws.flaw(light, sharpness, self._settings.camera)
        )

    def _take_requested(self, camera: Camera, preview: Preview) -> None:
        """A picture that was asked for is read even if it is poor, with a warning."""
        with self._lock:
            choices, answer = next(iter(self._requests.items()))
        try:
            self._intake.check_room()
            outcome: int | WarraqError = self._keep(self._capture(camera), preview, choices, unasked=False)
        except (QueueFull, OutputError) as refusal:
            self.faults.report("picture", str(refusal), passing=True)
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
            self.faults.report(preview.warning, ADVICE[preview.warning], passing=True)
        elif preview.warning and preview.warning != self._flaw_logged:
            log(ADVICE[preview.warning])  # Perhaps only a bare, dark desk: no alarm.
        self._flaw_logged = preview.warning
        if verdict == "new page" and not preview.warning:
            with suppress(QueueFull):  # The page is still new at the next look.
                self._take_unasked(camera, preview)

    def _take_unasked(self, camera: Camera, preview: Preview) -> None:
        try:
            self._intake.check_room()
            picture = self._capture(camera)
            if not self._trigger.has_moved(camera.preview()):  # A hand may have come while the lens focused.
                self._keep(picture, preview, ScanChoices(), unasked=True)
        except OutputError as refusal:
            self.faults.report("picture", str(refusal), passing=True)

    def _capture(self, camera: Camera) -> Grey:
        self.capturing = True
        try:
            return camera.capture()
        finally:
            self.capturing = False

    def _keep(self, picture: Grey, preview: Preview, choices: ScanChoices, *, unasked: bool) -> int:
        warning, stroke_map = flaws.flaw_of(picture, self._settings.camera), stroke_map_of(preview.grey)
        jpeg = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])[1].tobytes()
        arrival = Arrival(
            name="camera.jpg", origin="camera", warning=warning, unasked=unasked, stroke_map=stroke_map
        )
        with self._remembering:
            scan = self._last_scan = self._intake.add(arrival, io.BytesIO(jpeg), choices)
            self._trigger.remember(stroke_map)
        for part in ("picture", "dark", "blurred"):
            self.faults.clear(part)
        if warning:
            self.faults.report(warning, ADVICE[warning], passing=True)
        return scan

    def _refuse_all(self, error: WarraqError) -> None:
        with self._lock:
            refused, self._requests = self._requests, {}
        for answer in refused.values():
            answer.set_exception(error)
