"""Receive framed pages on a Raspberry Pi Pico, in MicroPython. Save it on the board as main.py."""

# ruff: noqa: ANN001, ANN201

from binascii import crc32

STX, ETX = 0x02, 0x03
LONGEST_FRAME = 16384  # A full page of Arabic is about 5 kB in UTF-8.


def checked(frame):
    """The page's id and its text, which is None if the frame is damaged. (None, None) if it is no page."""
    body, checksum = frame[:-8], frame[-8:]
    try:
        header, payload = body.split(b"\n", 1)
        kind, page_id, length = header.decode().split(" ")
        if kind == "PAGE":
            whole = len(payload) == int(length) and crc32(body) == int(checksum.decode(), 16)
            return int(page_id), payload.decode() if whole else None
    except ValueError:
        pass
    return None, None


def receive(uart, use_page):
    frame, last_page = None, None
    while True:
        for byte in uart.read(64) or b"":
            if byte == STX:
                frame = bytearray()
            elif frame is not None and byte == ETX:
                page_id, text = checked(bytes(frame))
                frame = None
                if text is not None and (page_id, text) != last_page:  # It comes again if our ACK was lost.
                    last_page = page_id, text
                    use_page(text)
                if page_id is not None:
                    uart.write(f"\n{'NAK' if text is None else 'ACK'} {page_id}\n".encode())
            elif frame is not None and len(frame) < LONGEST_FRAME:
                frame.append(byte)


if __name__ == "__main__":
    from machine import UART

    receive(UART(0, 115200, rxbuf=LONGEST_FRAME, timeout=100), print)  # TX is GP0, and RX is GP1.
