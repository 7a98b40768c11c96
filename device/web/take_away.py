"""The two ways in which a visitor takes a document away: on a USB stick, and to a phone by a QR code."""

import itertools
import os
import socket
import struct
from contextlib import suppress
from pathlib import Path

import segno
from flask import request

from ...core.errors import OutputError
from ..runtime.whole_files import write_whole
from ..settings import WebSettings
from .address import Address, host_in, is_loopback
from .site import Refusal

_MODULE_PX, _QUIET_MODULES = 6, 4
_GET_INTERFACE_ADDRESS = 0x8915  # Linux's SIOCGIFADDR


def save_to_stick(stick: Path, name: str, content: bytes) -> str:
    """Gives the file's name, which is numbered if need be: a visitor's own files are never replaced."""
    if not os.path.ismount(stick):
        raise Refusal(409, "no_stick", "There is no USB stick. Plug one in, and try again.")
    stem, extension = name.rsplit(".", 1)
    names = itertools.chain([name], (f"{stem} ({count}).{extension}" for count in itertools.count(2)))
    free = next(each for each in names if not os.path.lexists(stick / each))
    try:
        write_whole(stick / free, content)
    except OutputError as error:
        raise Refusal(500, "failed", str(error), {"reason": "stick"}) from error
    return free


def link_address(web: WebSettings) -> str:
    """Where a phone reaches this page. The stand's own browser knows only the loopback address."""
    if web.link_address:
        return web.link_address.rstrip("/")
    if not is_loopback(host_in(request.host)):
        return f"http://{request.host}"
    listened = Address.parse(web.listen).host
    host = _own_address() if listened in ("0.0.0.0", "::", "") else listened
    return Address(host, int(request.environ["SERVER_PORT"])).url.rstrip("/")


def qr_code(url: str) -> str:
    """As a data URL. OpenCV 4.11's own encoder spoils a code of more than 134 characters."""
    return str(segno.make_qr(url).png_data_uri(scale=_MODULE_PX, border=_QUIET_MODULES))


def _own_address() -> str:
    """That of the first network interface which has one, or else the machine's name."""
    with suppress(ImportError, OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as unconnected:
        import fcntl

        for _, interface in socket.if_nameindex():
            with suppress(OSError):
                answer = fcntl.ioctl(
                    unconnected, _GET_INTERFACE_ADDRESS, struct.pack("256s", interface.encode())
                )
                if not is_loopback(address := socket.inet_ntoa(answer[20:24])):
                    return address
    return f"{socket.gethostname()}.local"
