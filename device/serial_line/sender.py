"""Pages out and commands in, over one open port."""

import secrets
import time
from collections.abc import Callable, Sequence

from ...core.errors import OutputError
from ..settings import SerialSettings
from . import protocol, small_frames
from .port import PATIENCE, Port

TRIES = 3  # at sending a frame, before a silent receiver is reported


class SerialLine:
    """Gives up on a silent receiver. The service overrides the `on_` methods, to wait and to obey."""

    def __init__(self, settings: SerialSettings) -> None:
        self._settings = settings
        self._port = Port(settings)
        self._parser = protocol.CommandParser()
        self._answer: protocol.Command | None = None
        self._awaited: tuple[int, int | None] = 0, None
        # A receiver drops a page whose id it has just seen, so two runs must not start alike.
        self._next_id = 1_000_000_000 + secrets.randbelow(1_000_000_000)

    def send_page(self, text: str, warnings: Sequence[str] = (), confidence: float = 1.0) -> None:
        """Return once the page is on the wire or, in framed mode, acknowledged."""
        self._next_id += 1
        if not any(self.offer_page(text, warnings, confidence, self._next_id) for _ in range(TRIES)):
            raise self.unacknowledged()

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
            from .shaping import shaped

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
            self._write(b"".join(small_frames.status_frames(self._encode(words), most)))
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

    def on_command(self, name: str) -> None:
        """SCAN, STATUS or RESEND has come in. Only the service has anything to do about it."""

    def on_waiting(self, stalled_seconds: float) -> None:
        """Called several times a second while sending, with the time since a byte last left."""
        if stalled_seconds > self._settings.timeout:
            raise OutputError(
                f"The serial port {self._port.name} has taken nothing for {self._settings.timeout:g} s. "
                "Check that the receiver is reading, and that serial.flow matches it."
            )

    def _is_acknowledged(self, frame: bytes, page_id: int, part: int | None = None) -> bool:
        self._awaited, self._answer = (page_id, part), None
        self._write(frame)
        started = time.monotonic()
        while self._answer is None and time.monotonic() - started < self._settings.timeout:
            self.listen()
            self.on_waiting(0)
        return self._answer == protocol.Command("ACK", page_id, part)

    def _encode(self, text: str) -> bytes:
        return protocol.encode_text(text, self._settings.encoding, self._settings.line_end)

    def _write(self, data: bytes, on_part_sent: Callable[[], None] | None = None) -> None:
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
            self.on_waiting(time.monotonic() - moved)

    def _exchange(self, outgoing: bytes, wait: float = PATIENCE) -> int:
        written, incoming = self._port.exchange(outgoing, wait)
        for command in self._parser.feed(incoming):
            if command.page_id is None:
                self.on_command(command.name)
            elif (command.page_id, command.part) == self._awaited:
                self._answer = command
        return written
