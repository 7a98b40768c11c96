"""Most decoders hold a picture whole, in several copies. One that cannot fit is refused from its header."""

import threading
from contextlib import AbstractContextManager, nullcontext

from ...core.errors import InputError
from ..runtime import memory

_FOR_THE_REST = 160 * 10**6  # bytes: the reader, and the service beside it
_LEAST_ROOM = 100 * 10**6
_ROOM_FOR_SEVERAL = 2 * 10**9  # with less, pictures are decoded one at a time
_TURN = threading.Lock()


def room() -> float:
    """The bytes that one picture's decoding may take: 145 MB on a Pi Zero 2 W."""
    return max(_LEAST_ROOM, memory.ceiling() - _FOR_THE_REST)


def check_room(size: tuple[int, int], bytes_a_pixel: float, file_bytes: int = 0) -> None:
    """`file_bytes` are those of the file that its decoder holds as well."""
    if size[0] * size[1] * bytes_a_pixel + file_bytes > room():
        most = max(0, int((room() - file_bytes) / bytes_a_pixel / 10**6))
        raise InputError(
            f"There is not enough memory to decode it: {size[0]}x{size[1]} pixels, and this machine's limit "
            f"for such a file is {most} megapixels. Save it smaller, or as a baseline JPEG."
        )


def turn_to_decode() -> AbstractContextManager[object]:
    return _TURN if room() < _ROOM_FOR_SEVERAL else nullcontext()
