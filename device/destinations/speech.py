"""The earphone: pages are read aloud, and so are faults and the advice on aiming."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...core.errors import WarraqError
from ..formats import Scan
from ..runtime import cues
from ..runtime.events import Cue, Event, LineRead, LineSpoken, Press
from ..runtime.host import Host, Job
from ..speech.programs import check_program
from ..speech.recital import Recital
from ..speech.voice import Voice
from .destination import Destination, Parcel, Send

_GLANCE = 0.5  # seconds between looks at the service's faults
_NOT_SPOKEN = (
    "sound",
    "typing",
    "dark",
    "blurred",
    "gap",
)  # the first cannot be, and the rest have cues of their own


class Speech(Destination):
    name = "speech"

    def __init__(self, job: Job, host: Host) -> None:
        super().__init__(job, host)
        self._voice = Voice(self.settings, lambda index: host.events.send(LineSpoken(index)), self._failed)
        self._fault: WarraqError | None = None
        self._problems: set[str] = set()
        self._is_greeted = self._is_dismissed = False

    def check(self) -> None:
        if not self.job.is_service:  # whose other outputs must go on without
            check_program(self.settings.speech.command, "speech.command")
            check_program(self.settings.speech.player, "speech.player")

    def outputs(self, is_form: bool = False) -> list[str]:
        return [self.name] * self.settings.speech.speak

    def open(self) -> None:
        self.held.enter_context(self._voice.speaking())

    def close(self, failure: BaseException | None = None) -> None:
        try:
            if not (failure or self.job.is_service):
                self._wait(lambda recital: recital.is_over)
        finally:
            super().close(failure)

    def hear(self, event: Event) -> None:
        with self._voice.recital() as recital:
            if isinstance(event, Cue):
                recital.add_cue(event.name)
            elif isinstance(event, LineRead) and self.settings.speech.speak:
                recital.add_early(event.index, event.line)
            elif isinstance(event, Press):
                self._is_dismissed |= self.job.is_service and event.action in ("scan", "sweep")
                recital.obey(event.action)

    def attend(self, last_sent: Callable[[], Scan | None]) -> None:
        if not self._is_greeted and self.host.status().state != "starting":
            self._is_greeted = True
            self.hear(Cue("ready"))
        self._tell_of_faults()
        self.host.rest(_GLANCE)

    @contextmanager
    def receiving(self, parcel: Parcel) -> Iterator[Send]:
        is_first = True

        def send(scan: Scan) -> None:
            nonlocal is_first
            if not self.settings.speech.speak:
                return
            if is_first and self.job.is_service:  # a new scan need not wait for one that was stopped
                self._wait(lambda recital: recital.is_over or recital.is_stopped)
                self._is_dismissed = False
            else:
                self._wait(lambda recital: recital.is_over or self._is_dismissed)
            is_first = False
            with self._voice.recital() as recital:
                if not self._is_dismissed:
                    recital.add_page(scan.page, silently=parcel.is_left_over)
            self._is_dismissed |= parcel.is_left_over

        yield send

    def _wait(self, condition: Callable[[Recital], bool]) -> None:
        self._tell_of_faults()
        while not self._voice.wait_for(lambda recital: bool(self._fault) or condition(recital), _GLANCE):
            self.host.beat()
            self._tell_of_faults()
        if fault := self._fault:
            self._fault = None
            raise fault

    def _tell_of_faults(self) -> None:
        problems = set(self.host.faults.problems()).difference(_NOT_SPOKEN)
        for part in sorted(problems - self._problems):
            self.hear(Cue(cues.of_fault(part)))
        self._problems = problems

    def _failed(self, fault: WarraqError) -> None:
        """From the voice's thread. In the service the page stays, for a button to try it again."""
        if self.job.is_service:
            self.host.faults.report("sound", str(fault), passing=True)
        else:
            self._fault = fault
