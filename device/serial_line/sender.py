"""Pages out and commands in, over one open port."""

import time
from collections.abc import Callable, Sequence

from ...core.errors import OutputError
from ..settings import SerialSettings
from . import protocol, small_frames
from .port import PATIENCE, Port

TRIES = 3  # at sending a frame, before a silent receiver is reported
RESTART_SECONDS = 2.5  # Opening a USB port restarts an Arduino, whose bootloader is deaf for up to 2 s.
_STATUS_PAUSE = 0.5  # seconds after a status frame, for a receiver that has never acknowledged one


def _give_up(stall: OutputError | None) -> None:
    if stall:
        raise stall


class SerialLine:
    """`on_command` is told of SCAN, STATUS and RESEND.

    `on_waiting` is called several times a second while sending, with an error if the port has stalled.
    """

    def __init__(
        self,
        settings: SerialSettings,
        on_command: Callable[[str], None] = lambda name: None,
        on_waiting: Callable[[OutputError | None], None] = _give_up,
    ) -> None:
        self._settings, self._on_command, self._on_waiting = settings, on_command, on_waiting
        self._port = Port(settings)
        self._parser = protocol.CommandParser()
        self._answer: protocol.Command | None = None
        self._awaited: tuple[int, int | None] = 0, None
        self._opened, self._answers_status = time.monotonic(), False
        self._is_heard = False

    @property
    def may_be_restarting(self) -> bool:
        return not self._is_heard and time.monotonic() - self._opened < RESTART_SECONDS

    def offer_page(
        self,
        text: str,
        warnings: Sequence[str],
        confidence: float,
        page_id: int,
        on_part_sent: Callable[[], None] | None = None,
    ) -> bool:
        """One try. `on_part_sent` is called if a plain page does not go out in one piece."""
        settings = self._settings
        if settings.shaped:
            from ...core.text.shaping import shaped

            text = shaped(text, settings.columns)
        payload = self._encode(text)
        if settings.mode == "plain":
            self._write(payload + protocol.END_OF_PAGE, on_part_sent)
            return True
        if settings.frame_bytes:
            is_utf8 = settings.encoding == "utf-8"
            frames = small_frames.page_frames(
                page_id, payload, warnings, confidence, settings.frame_bytes, is_utf8
            )
            # The first part is tried only once here, so that a silent receiver is reported as soon as ever.
            return all(
                any(self._is_acknowledged(frame, page_id, part) for _ in range(TRIES if part else 1))
                for part, frame in enumerate(frames)
            )
        # A frame of their own, since a receiver passes over a kind that it does not know.
        before = protocol.frame("WARNING", page_id, self._encode(" ".join(warnings))) if warnings else b""
        return self._is_acknowledged(before + protocol.frame("PAGE", page_id, payload), page_id)

    def disown_part(self) -> None:
        """Tell a plain receiver that the page it was getting broke off. A frame's checksum says so itself."""
        if self._settings.mode == "plain":
            self._write(protocol.CUT_SHORT)

    def send_status(self, words: str) -> None:
        if self._settings.mode == "plain":
            self._write(self._encode(f"STATUS {words}"))
        elif most := self._settings.frame_bytes:
            for frame in small_frames.status_frames(self._encode(words), most):
                self._is_acknowledged(frame, 0, seconds=None if self._answers_status else _STATUS_PAUSE)
        else:
            self._write(protocol.frame("STATUS", 0, self._encode(words)))

    def listen(self, seconds: float = PATIENCE) -> None:
        """Take in whatever commands have come, or come in that time."""
        self._exchange(b"", seconds)

    def close(self) -> None:
        self._port.close()

    def unacknowledged(self) -> OutputError:
        return OutputError(
            f"The receiver on {self._port.name} does not acknowledge the page. "
            'Check its wiring and baud rate, or set serial.mode to "plain".'
        )

    def _stall(self) -> OutputError:
        return OutputError(
            f"The serial port {self._port.name} has taken nothing for {self._settings.timeout:g} s. "
            "Check that the receiver is reading, and that serial.flow matches it."
        )

    def _is_acknowledged(
        self, frame: bytes, page_id: int, part: int | None = None, seconds: float | None = None
    ) -> bool:
        self._awaited, self._answer = (page_id, part), None
        self._write(frame)
        started = time.monotonic()
        while self._answer is None and time.monotonic() - started < (seconds or self._settings.timeout):
            self.listen()
            self._on_waiting(None)
        return self._answer == protocol.Command("ACK", page_id, part)

    def _encode(self, text: str) -> bytes:
        return protocol.encode_text(text, self._settings.encoding, self._settings.line_end)

    def _write(self, data: bytes, on_part_sent: Callable[[], None] | None = None) -> None:
        while self.may_be_restarting and self._port.is_usb:
            self.listen()
            self._on_waiting(None)
        total = left = len(data)
        moved = time.monotonic()
        while True:
            data = data[self._exchange(data, PATIENCE if data else 0.01) :]
            before, left = left, len(data) + self._port.unsent
            if not left:
                return
            if left < before:
                moved = time.monotonic()
            if on_part_sent and len(data) < total:
                on_part_sent()
                on_part_sent = None
            self._on_waiting(self._stall() if time.monotonic() - moved > self._settings.timeout else None)

    def _exchange(self, outgoing: bytes, wait: float = PATIENCE) -> int:
        written, incoming = self._port.exchange(outgoing, wait)
        for command in self._parser.feed(incoming):
            self._is_heard = True
            self._answers_status |= command == protocol.Command("ACK", 0)
            if command.page_id is None:
                self._on_command(command.name)
            elif (command.page_id, command.part) == self._awaited:
                self._answer = command
        return written
