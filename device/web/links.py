"""Short-lived links, each to one file of one document. They live in memory, so a restart ends them all."""

import hashlib
import secrets
import threading
import time
from collections.abc import Callable

from ..store.records import NoSuchScan

_KEY_BYTES = 16  # 128 random bits, which cannot be guessed
_MOST_LINKS = 200  # the oldest are dropped, so that asking for many takes no memory


class Links:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._links: dict[bytes, tuple[float, int, str]] = {}

    def make(self, document: int, extension: str, seconds: float) -> str:
        key, now = secrets.token_urlsafe(_KEY_BYTES), self._clock()
        with self._lock:
            alive = [(digest, link) for digest, link in self._links.items() if link[0] > now]
            self._links = dict(alive[-_MOST_LINKS:]) | {_digest(key): (now + seconds, document, extension)}
        return key

    def follow(self, key: str) -> tuple[int, str]:
        """The document and the extension."""
        with self._lock:
            until, document, extension = self._links.get(_digest(key), (-1.0, 0, ""))
        if self._clock() >= until:
            raise NoSuchScan("This link has expired. Ask the scanner for a new one. انتهت صلاحية هذا الرابط.")
        return document, extension


def _digest(key: str) -> bytes:
    """Looked up in place of the key, so that the time taken tells nothing about it."""
    return hashlib.sha256(key.encode(errors="replace")).digest()
