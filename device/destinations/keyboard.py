"""A USB keyboard. Text goes wherever the computer's cursor is, so it is typed soon, or only on request."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ...core.errors import OutputError
from ..formats import Scan
from ..keyboard.gadget import Gadget
from ..keyboard.layouts import LACKING, typeable
from ..keyboard.typist import Typist
from ..runtime.events import Cue, Event, Press
from ..runtime.faults import log
from ..runtime.host import Host, Job
from ..runtime.page_warnings import to_send
from ..runtime.whole_files import failing_as_output, write_whole
from .destination import Destination, Parcel, Send

UNTYPED = "untyped"  # in the state folder: a text file for each scan, of what is left to type
_SWEEP_SECONDS = 60.0  # between looks for such files that have grown too old


class Keyboard(Destination):
    name = "keyboard"

    def __init__(self, job: Job, host: Host) -> None:
        super().__init__(job, host)
        self._wanted, self._folder = self.settings.keyboard, self.settings.state / UNTYPED
        self._typist: Typist | None = None
        self._left = ""  # of the text in hand
        self._has_typed = self._is_asked = self._is_told = False
        self._has_given_up = False  # and so on every page that is already in the queue
        self._next_sweep = 0.0

    def open(self) -> None:
        if not self.job.is_service:
            self._connect()

    def close(self, failure: BaseException | None = None) -> None:
        with suppress(OutputError):
            if self._typist:
                self._typist.let_go(0)
        self._typist = None
        super().close(failure)

    def hear(self, event: Event) -> None:
        if event == Press("type"):
            self._is_asked = True
            self.host.wake()

    def attend(self, last_sent: Callable[[], Scan | None]) -> None:
        self._has_given_up = False
        if self._typist:
            self._typist.let_go(0)
        if self._is_asked:
            self._is_asked = self._is_told = False
            self._type_the_newest_kept()
        if time.monotonic() >= self._next_sweep:
            self._next_sweep = time.monotonic() + _SWEEP_SECONDS
            self._erase_the_old()
        self.host.rest()

    @contextmanager
    def receiving(self, parcel: Parcel) -> Iterator[Send]:
        yield lambda scan: self._send_or_keep(scan, parcel) if self.job.is_service else self._send(scan)

    def _send(self, scan: Scan) -> None:
        self._left = self._text_of(scan)
        self._left = self._line_end * bool(self._has_typed and self._left) + self._left
        if not self._type():
            raise OutputError(
                f"The computer takes no keys from {self._wanted.device}, and {len(self._left)} characters "
                "of the page were not typed. Wake it, and check the cable."
            )

    def _send_or_keep(self, scan: Scan, parcel: Parcel) -> None:
        path = self._folder / f"{parcel.stem}-{scan.number:04}.txt"
        if path.exists():  # the service was stopped in the middle of this page, and kept the rest
            return
        self._left = self._text_of(scan)
        self._left += self._line_end * bool(self._left)
        is_stale = parcel.is_left_over or parcel.was_cut_short or self._has_given_up
        if parcel.on_begun:
            parcel.on_begun()  # before the first key, so that no crash can have it typed twice
        try:
            self._has_given_up |= not is_stale and not self._try_typing()
        finally:
            if self._left:
                self._keep(path)

    @property
    def _line_end(self) -> str:
        return "\n" if self._wanted.enter else " "

    def _text_of(self, scan: Scan) -> str:
        text, lacking = typeable(to_send(scan.page)[0], self._wanted.layout)
        if lacking:
            shown = " ".join(list(dict.fromkeys(lacking))[:20])
            log(f"{scan.title}: The keyboard's layout lacks {shown}. Each is typed as {LACKING}.")
        return text.replace("\n", self._line_end)

    def _connect(self) -> Typist:
        if self._typist is None:
            assert self._wanted.device
            gadget = self.held.enter_context(closing(Gadget(self._wanted.device)))
            self._typist = Typist(gadget, self._wanted, self.host.beat)
        return self._typist

    def _type(self) -> bool:
        typist = self._connect()
        if self._left and typist.is_there():
            while self._left and typist.press(self._left[0]):
                self._left, self._has_typed, self._is_told = self._left[1:], True, False
            if not self._left:
                typist.let_go(self._wanted.wait_seconds)
        return not self._left

    def _try_typing(self) -> bool:
        try:
            return self._type()
        except OutputError as error:
            self.host.faults.report("typing", str(error), passing=True)
            self.close()
            return False

    def _keep(self, path: Path) -> None:
        with failing_as_output(path):
            path.parent.mkdir(mode=0o700, exist_ok=True)
        write_whole(path, self._left.encode())
        log(f"{len(self._left)} characters were not typed. They wait in {path} until they are asked for.")
        if not self._is_told:  # once, for someone who is listening to page after page with no computer
            self._is_told = True
            self.host.events.send(Cue("untyped"))

    def _type_the_newest_kept(self) -> None:
        kept = sorted(self._folder.glob("*.txt"), key=lambda path: (path.stat().st_mtime, path.name))
        newest = kept[-1].stem.rpartition("-")[0] if kept else None
        for path in sorted(each for each in kept if each.stem.rpartition("-")[0] == newest):
            text = path.read_text("utf-8", "replace").replace("\n", self._line_end)
            self._left = typeable(text, self._wanted.layout)[0]
            try:
                if not self._try_typing():
                    return
            finally:
                if self._left:
                    self._keep(path)
                else:
                    path.unlink()

    def _erase_the_old(self) -> None:
        """As the journal does with the scan itself."""
        for path in self._folder.glob("*.txt"):
            if time.time() - path.stat().st_mtime > 3600 * self.settings.service.keep_hours + _SWEEP_SECONDS:
                path.unlink()
