"""Stand-ins for the engine and the player. The engine hides its text in the sound, and the player logs it."""

import shlex
import wave

# Shell scripts, which start in a fraction of Python's time. The header is that of 16-bit mono at 8 kHz.
_HEADER = (
    b"RIFF\xff\xff\xff\x7fWAVEfmt \x10\0\0\0\1\0\1\0\x40\x1f\0\0\x80\x3e\0\0\2\0\x10\0data\0\xf0\xff\x7f"
)


class Earphone:
    """While it is `held`, each sound goes on playing."""

    def __init__(self, folder):
        self._log, self._hold = folder / "heard", folder / "hold"
        self._log.touch()
        (folder / "header").write_bytes(_HEADER)
        log, hold, header = (shlex.quote(str(each)) for each in (self._log, self._hold, folder / "header"))
        self.settings = {
            "speech.command": ["sh", "-c", f"cat {header} -; echo"],
            "speech.player": ["sh", "-c", f"tail -c +45 >>{log}; while [ -e {hold} ]; do sleep 0.02; done"],
            "speech.vowels": False,
        }
        self.flags = [f"--set={key}={shlex.join(value)}" for key, value in list(self.settings.items())[:2]]
        self.flags.append("--set=speech.vowels=false")

    @property
    def heard(self):
        return lines_in(self._log.read_bytes())

    def hold(self):
        self._hold.touch()

    def let_go(self):
        self._hold.unlink()


def lines_in(samples):
    return [line for line in samples.replace(b"\0", b"").decode(errors="replace").split("\n") if line]


def said_in(path):
    with wave.open(str(path)) as wav:
        return lines_in(wav.readframes(wav.getnframes()))
