"""The secret that lets other machines in."""

import hmac
import os
import secrets
from pathlib import Path
from urllib.parse import quote

from ...core.errors import UsageError
from ..runtime.whole_files import failing_as_output
from ..settings import Settings
from .address import Address, is_loopback, needs_token

TOKEN_FILE = "web-token"
_SIGNS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike: it may be typed on a phone
_SHORTEST = 16  # characters; a shorter token could be guessed


def kept_token(state: Path) -> str:
    """The token in the state folder. It is made on first use, and only its owner can read it."""
    path = state / TOKEN_FILE
    with failing_as_output(path):
        state.mkdir(mode=0o700, parents=True, exist_ok=True)
        with os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o600), "r+b") as file:
            token = file.read().decode("utf-8-sig", "replace").strip()
            if not token:
                token = "-".join("".join(secrets.choice(_SIGNS) for _ in range(5)) for _ in range(4))
                file.write(f"{token}\n".encode())
                file.flush()
                os.fsync(file.fileno())
    if len(token) < _SHORTEST or not all("!" <= sign <= "~" for sign in token):
        raise UsageError(f"{path}: The token is too short or damaged. Delete the file, and one will be made.")
    return token


def own_screen_url(settings: Settings) -> str:
    """What the browser on the scanner's own screen opens."""
    address = Address.parse(settings.web.listen)
    if address.host not in ("0.0.0.0", "::") and not is_loopback(address.host):
        raise UsageError("The scanner's own screen needs web.listen on 127.0.0.1 or 0.0.0.0. Change it.")
    url = Address("::1" if ":" in address.host else "127.0.0.1", address.port).url
    return f"{url}?screen" + (
        f"#token={quote(kept_token(settings.state))}" if needs_token(settings.web) else ""
    )


def matches(offered: str, token: str) -> bool:
    """Compare in constant time, so that timing tells nothing about the token."""
    return hmac.compare_digest(offered.encode("utf-8", "replace"), token.encode())
