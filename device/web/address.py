"""Where the page listens, and by which names it may be asked for."""

import ipaddress
import re
import socket
from dataclasses import dataclass

from ...core.errors import UsageError
from ..settings import WebSettings

_HOST = r"(?:\[(?P<v6>[0-9a-fA-F:.]+)\]|(?P<name>[\w.-]*))"


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    @classmethod
    def parse(cls, listen: str) -> "Address":
        """From HOST:PORT. A port alone means loopback."""
        found = re.fullmatch(rf"(?:{_HOST}:)?(?P<port>[0-9]{{1,5}})", listen.strip())
        if not found or int(found["port"]) > 65535:
            raise UsageError(f"web.listen cannot be {listen!r}. Give HOST:PORT, such as 127.0.0.1:8080.")
        host = (found["v6"] or found["name"] or "localhost").lower()
        return cls("127.0.0.1" if host == "localhost" else host, int(found["port"]))

    @property
    def url(self) -> str:
        if self.host in ("0.0.0.0", "::"):
            return f"http://{_machine_name()}.local:{self.port}/"
        return f"http://{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}/"


def needs_token(web: WebSettings) -> bool:
    """Whether another machine may reach the page: directly, or by a proxy under one of `web.hosts`."""
    return bool(web.hosts) or not is_loopback(Address.parse(web.listen).host)


def is_loopback(host: str) -> bool:
    return host == "localhost" or (_is_number(host) and ipaddress.ip_address(host).is_loopback)


def host_in(header: str) -> str:
    """The name in a Host header, or nothing if it is malformed."""
    found = re.fullmatch(rf"{_HOST}(?::[0-9]+)?", header)
    return (found["v6"] or found["name"]).lower().removesuffix(".") if found else ""


def is_our_name(host: str, web: WebSettings) -> bool:
    """Another site can point its own name at this machine (DNS rebinding), but cannot pose as a number."""
    if not needs_token(web):
        return is_loopback(host)
    names = {"localhost", _machine_name(), f"{_machine_name()}.local", Address.parse(web.listen).host}
    return _is_number(host) or host in names or host in filter(None, map(host_in, web.hosts))


def _is_number(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


def _machine_name() -> str:
    return socket.gethostname().partition(".")[0].lower()
