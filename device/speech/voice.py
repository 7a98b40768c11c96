"""The thread that says what a `Recital` has due, and breaks off as soon as that changes."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress

from ...core.errors import WarraqError
from ..settings import Settings
from . import programs, script
from .recital import Recital, Utterance
from .sound import TONES, Sound, tone


class Voice:
    """`on_line` is told the index of each line as it starts. After `on_fault`, the recital is stopped."""

    def __init__(
        self, settings: Settings, on_line: Callable[[int], None], on_fault: Callable[[WarraqError], None]
    ) -> None:
        self._settings, self._on_line, self._on_fault = settings, on_line, on_fault
        self._recital = Recital()
        self._changed = threading.Condition()
        self._cue_sounds: dict[str, Sound] = {}
        self._ahead: tuple[Utterance, Future[Sound]] | None = None
        self._is_on = False

    @contextmanager
    def recital(self) -> Iterator[Recital]:
        """For any thread to look at or change."""
        with self._changed:
            yield self._recital
            self._changed.notify_all()

    def wait_for(self, condition: Callable[[Recital], bool], seconds: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: condition(self._recital), seconds)

    @contextmanager
    def speaking(self) -> Iterator[None]:
        self._is_on = True
        with ThreadPoolExecutor(1) as self._helper:
            (thread := threading.Thread(target=self._run, daemon=True)).start()
            try:
                yield
            finally:
                with self.recital():
                    self._is_on = False
                thread.join()

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._recital.due or not self._is_on)
                if not self._is_on or (utterance := self._recital.due) is None:
                    return
            try:
                with suppress(programs.Interrupted):
                    self._say(utterance)
            except Exception as error:  # whoever waits for the page must hear of any fault
                self._on_fault(
                    error if isinstance(error, WarraqError) else WarraqError(f"Speech failed: {error!r}")
                )
                with self.recital() as recital:
                    recital.stop()

    def _say(self, utterance: Utterance) -> None:
        def is_due() -> bool:
            with self._changed:
                return self._is_on and self._recital.due is utterance

        is_ready = self._ahead and self._ahead[0] is utterance
        ahead, self._ahead = (self._ahead, None) if is_ready else (None, self._ahead)
        sound = ahead[1].result() if ahead else self._sound_of(utterance, is_due)
        if not is_due():
            return
        self._prepare_after(utterance)
        if utterance.line:
            self._on_line(utterance.index)
        if sound.seconds:
            programs.play(sound, self._settings.speech, is_due)
        with self.recital() as recital:
            recital.said(utterance)

    def _prepare_after(self, utterance: Utterance) -> None:
        """The next line is made while this one plays, so that a slow engine leaves no silence between."""
        with self._changed:
            following = self._recital.after(utterance)
        if following and not (self._ahead and self._ahead[0] is following):
            if self._ahead:
                self._ahead[1].cancel()
            self._ahead = following, self._helper.submit(self._sound_of, following, lambda: self._is_on)

    def _sound_of(self, utterance: Utterance, is_wanted: Callable[[], bool]) -> Sound:
        speech, cue = self._settings.speech, utterance.cue
        if utterance.line:
            return programs.synthesise(script.for_line(utterance.line, speech.vowels), speech, is_wanted)
        if cue in TONES and self._settings.camera.aim == "tones":
            return tone(cue)
        if cue not in self._cue_sounds:
            self._cue_sounds[cue] = programs.synthesise(script.for_cue(cue), speech, is_wanted)
        return self._cue_sounds[cue]
