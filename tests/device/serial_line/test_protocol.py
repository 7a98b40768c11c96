import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from warraq.device.serial_line.protocol import LONGEST_COMMAND, Command, CommandParser, encode_text, frame

from docs.examples import pico_receiver, receiver
from tests.device.serial_line import released_pico_receiver

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
ENCODINGS = ["utf-8", "windows-1256", "iso-8859-6"]
SOME_FRAME = frame("PAGE", 1, "سلام\n".encode())
# Bytes at random seldom look like a frame or a command, so pieces of real ones are mixed in.
noise = st.lists(
    st.binary(max_size=80)
    | st.sampled_from([b"\x02", b"\x03", b"\n", b"ACK ", b"SCA", b"\x02PAGE 7 99999\n"])
    | st.integers(0, len(SOME_FRAME) - 1).map(lambda cut: SOME_FRAME[:cut])
).map(b"".join)


class Wire:
    """A MicroPython UART that runs dry."""

    def __init__(self, data):
        self.data, self.answers = data, b""

    def read(self, count):
        if not self.data:
            raise EOFError
        piece, self.data = self.data[:count], self.data[count:]
        return piece

    def write(self, data):
        self.answers += data


def on_pico(data, program=pico_receiver, **listeners):
    wire, pages = Wire(data), []
    with pytest.raises(EOFError):
        program.receive(wire, pages.append, **listeners)
    return pages, wire.answers


def test_the_frame_in_the_manual():
    assert frame("PAGE", 42, "سلام\n".encode()) == "\x02PAGE 42 9\nسلام\nF85CC5D4\x03".encode()


@pytest.mark.parametrize(
    "encoding, line_end, expected",
    [
        ("utf-8", "lf", "باب ١٢\n\ufffd\n".encode()),
        ("windows-1256", "crlf", b"\xc8\xc7\xc8 12\r\n?\r\n"),
        ("iso-8859-6", "lf", b"\xc8\xc7\xc8 12\n?\n"),
    ],
)
def test_encodings(encoding, line_end, expected):
    assert encode_text("باب ١٢\n\ufffd", encoding, line_end) == expected


@seeded
@given(st.text(st.characters() | st.sampled_from("\x02\x03\x11\x13\f\x18")), st.sampled_from(ENCODINGS))
def test_text_never_holds_a_control_byte(text, encoding):
    assert {byte for byte in encode_text(text, encoding, "lf") if byte < 0x20} <= {ord("\n")}


@seeded
@given(noise, st.text(max_size=200), st.integers(2, 2**31 - 1))
def test_both_receivers_recover_after_any_bytes(garbage, text, page_id):
    payload = encode_text(text, "utf-8", "lf")
    stream = garbage + frame("PAGE", page_id, payload)
    assert list(receiver.frames(stream))[-1] == ("PAGE", page_id, payload)
    pages, answers = on_pico(stream)
    assert pages[-1] == payload.decode()
    assert CommandParser().feed(answers)[-1] == Command("ACK", page_id)


@seeded
@given(st.integers(0, len(SOME_FRAME) - 1), st.integers(1, 255))
def test_a_damaged_frame_is_never_taken(place, flipped):
    damaged = bytearray(SOME_FRAME)
    damaged[place] ^= flipped
    assert all(payload is None for _, _, payload in receiver.frames(damaged))
    assert on_pico(bytes(damaged))[0] == []


def test_the_pico_uses_a_repeated_page_once():
    assert on_pico(SOME_FRAME * 2) == (["سلام\n"], b"\nACK 1\n" * 2)


@seeded
@given(noise, st.integers(1, 50), st.sampled_from([b"\n", b"\r", b"\r\n"]))
def test_commands_are_understood_after_any_bytes_in_any_pieces(garbage, piece, end):
    stream, parser, commands = garbage + b"\nstatus" + end + b"NAK 12" + end, CommandParser(), []
    for start in range(0, len(stream), piece):
        commands += parser.feed(stream[start : start + piece])
        assert len(parser.unfinished) <= LONGEST_COMMAND
    assert commands[-2:] == [Command("STATUS"), Command("NAK", 12)]
    assert commands == CommandParser().feed(stream)


def test_only_a_whole_command_counts():
    assert CommandParser().feed(b"do not scan\nSCANNER\nACK\nSTATUS ready waiting=0\n") == []
    assert CommandParser().feed(b"\xff\x00SCAN\n") == [Command("SCAN")]


WARNING = frame("WARNING", 1, b"small_text dark\n")


def test_the_released_pico_passes_over_warnings():
    assert on_pico(WARNING + SOME_FRAME, released_pico_receiver) == (["سلام\n"], b"\nACK 1\n")


def test_the_pico_asks_again_for_damaged_warnings_and_uses_them_once():
    warned, next_page = [], frame("PAGE", 2, b"")
    stream = WARNING.replace(b"dark", b"bark") + SOME_FRAME + (WARNING + SOME_FRAME) * 2 + next_page
    pages, answers = on_pico(stream, use_warnings=warned.append)
    assert (pages, warned) == (["سلام\n", ""], [["small_text", "dark"]])
    assert answers.split() == b"NAK 1 ACK 1 ACK 1 ACK 2".split()


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("windows-1256", "5% 1,000.5 € «Eté» cœur"), ("iso-8859-6", '5% 1,000.5 EUR "Ete" coeur')],
)
def test_a_sign_that_the_encoding_lacks_gets_a_look_alike(encoding, expected):
    assert encode_text("٥٪ ١٬٠٠٠٫٥ € «Été» cœur", encoding, "lf").decode(encoding) == f"{expected}\n"
