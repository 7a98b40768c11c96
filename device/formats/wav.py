"""The pages read aloud, as 16-bit PCM."""

import wave
from contextlib import suppress
from typing import BinaryIO

from ...core.errors import OutputError
from ..runtime import cues
from ..settings import DocumentSettings, SpeechSettings
from ..speech import programs, script
from ..speech.sound import RATE, wav_writer
from .writer import Scan, Writer

_BETWEEN_PAGES = 1.0  # seconds of silence
_MOST_FRAMES = 2**31 - 2**10  # a WAV file counts its bytes in 32 bits


class WavWriter(Writer):
    def __init__(self, stream: BinaryIO, speech: SpeechSettings) -> None:
        super().__init__(stream, DocumentSettings())
        self._speech = speech
        self._wav: wave.Wave_write | None = None

    def start(self) -> None:
        programs.check_program(self._speech.command, "speech.command")

    def write_page(self, scan: Scan) -> None:
        if self._wav:
            self._wav.writeframesraw(bytes(2 * round(_BETWEEN_PAGES * self._wav.getframerate())))
        lines = () if script.is_withheld(scan.page) else scan.page.lines
        texts = [*map(script.for_cue, cues.of_page(scan.page))]
        for text in texts + [script.for_line(line, self._speech.vowels) for line in lines]:
            sound = programs.synthesise(text, self._speech)
            self._wav = self._wav or wav_writer(self.stream, sound.rate)
            samples = sound.at_rate(self._wav.getframerate()).samples
            if self._wav.tell() + len(samples) > _MOST_FRAMES:
                raise OutputError("The speech is too long for one WAV file. Use --out-dir, with --to wav.")
            self._wav.writeframesraw(samples.tobytes())

    def finish(self) -> None:
        (self._wav or wav_writer(self.stream, RATE)).close()

    def abandon(self) -> None:
        with suppress(OSError):
            self.finish()  # or `wave` would write to the closed file later
