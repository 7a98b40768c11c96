"""The secret that lets other machines in."""

import hmac
import os
import secrets
from pathlib import Path

from ...core.errors import UsageError
from ..outputs.whole import failing_as_output

TOKEN_FILE = "web-token"
_SIGNS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike: it may be typed on a phone
_SHORTEST = 16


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


def matches(offered: str, token: str) -> bool:
    return hmac.compare_digest(offered.encode("utf-8", "replace"), token.encode())
