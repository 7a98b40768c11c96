"""Print each page that Warraq sends in framed mode. Usage: python receiver.py PORT [BAUD]"""

import re
import sys
import zlib
from collections.abc import Iterable, Iterator

import serial

STX, ETX = 0x02, 0x03
LONGEST_FRAME = 1_000_000
FRAME = re.compile(rb"(([A-Z]+) (\d{1,10}) (\d{1,10})\n(.*))([0-9A-F]{8})", re.DOTALL)


def frames(stream: Iterable[int]) -> Iterator[tuple[str, int, bytes | None]]:
    """The kind, id and payload of each frame. The payload of a damaged frame is None."""
    inside = None
    for byte in stream:
        if byte == STX:
            inside = bytearray()
        elif inside is not None and byte == ETX:
            if found := FRAME.fullmatch(inside):
                body, kind, page_id, length, payload, checksum = found.groups()
                whole = len(payload) == int(length) and zlib.crc32(body) == int(checksum, 16)
                yield kind.decode(), int(page_id), bytes(payload) if whole else None
            inside = None
        elif inside is not None and len(inside) < LONGEST_FRAME:
            inside.append(byte)


def main(name: str, baud: str = "115200") -> None:
    port, last_page = serial.Serial(name, int(baud)), None
    print("Listening.", file=sys.stderr, flush=True)
    for kind, page_id, payload in frames(iter(lambda: port.read(1)[0], None)):
        if kind != "PAGE":
            continue
        if payload is not None and (page_id, payload) != last_page:  # It comes again if our ACK was lost.
            last_page = page_id, payload
            sys.stdout.buffer.write(payload + b"\f\n")
            sys.stdout.buffer.flush()
        port.write(f"\n{'NAK' if payload is None else 'ACK'} {page_id}\n".encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
