"""A piece of sound, and the tones that stand for cues."""

import io
import wave
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

RATE = 22_050  # samples a second, as espeak-ng and Piper's medium voices have
_NOTE_SECONDS, _FADE_SECONDS, _LOUDNESS = 0.09, 0.008, 8000
_LOW, _MIDDLE, _HIGH, _REST = 330, 660, 1320, 0  # hertz
TONES = {
    "left": (_LOW,),
    "right": (_HIGH,),
    "forward": (_HIGH, _REST, _HIGH),
    "back": (_LOW, _REST, _LOW),
    "closer": (_HIGH, _MIDDLE, _LOW),
    "farther": (_LOW, _MIDDLE, _HIGH),
    "hold": (_MIDDLE,) * 4,
    "no_page": (_LOW,) * 5,
    "taken": (_HIGH, _LOW, _HIGH, _LOW),
}


@dataclass(frozen=True, eq=False)
class Sound:
    """One channel of 16-bit samples."""

    samples: NDArray[np.int16]
    rate: int = RATE

    @classmethod
    def from_wav(cls, file: BinaryIO) -> "Sound":
        """Raises wave.Error or EOFError for any other file."""
        with wave.open(file, "rb") as wav:
            width, channels, rate = wav.getsampwidth(), wav.getnchannels(), wav.getframerate()
            # An engine that writes as it goes cannot know the length, and claims the largest.
            data = b"".join(iter(lambda: wav.readframes(2**16), b""))
        if width != 2 or not rate:
            raise wave.Error(f"{8 * width} bits at {rate} Hz")
        samples = np.frombuffer(data, np.int16, len(data) // (2 * channels) * channels)
        return cls(samples.reshape(-1, channels).mean(axis=1, dtype=np.float32).astype(np.int16), rate)

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.rate

    def at_rate(self, rate: int) -> "Sound":
        if rate == self.rate or not len(self.samples):
            return Sound(self.samples, rate)
        times = np.arange(0, len(self.samples), self.rate / rate)
        return Sound(np.interp(times, np.arange(len(self.samples)), self.samples).astype(np.int16), rate)

    def as_wav(self) -> bytes:
        file = io.BytesIO()
        with wav_writer(file, self.rate) as wav:
            wav.writeframes(self.samples.tobytes())
        return file.getvalue()


def wav_writer(file: BinaryIO, rate: int) -> wave.Wave_write:
    wav = wave.open(file, "wb")  # noqa: SIM115 (the caller closes it)
    wav.setparams((1, 2, rate, 0, "NONE", ""))
    return wav


def tone(name: str) -> Sound:
    pitches = np.repeat(TONES[name], round(_NOTE_SECONDS * RATE))
    steps = np.arange(len(pitches))
    fade = (np.minimum(steps, steps[::-1]) / (_FADE_SECONDS * RATE)).clip(0, 1)  # a sudden start clicks
    return Sound((_LOUDNESS * fade * np.sin(2 * np.pi * np.cumsum(pitches) / RATE)).astype(np.int16))
