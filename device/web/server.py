"""Run the app on Cheroot, beside the service.

Cheroot hands a request over before its body has come, so a stranger's upload, or one for which there
is no room, is turned down without being stored.
"""

import logging
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any
from urllib.parse import quote

from cheroot import wsgi

from ...core.errors import UsageError, WarraqError
from ..console import say
from ..inputs.limits import MOST_BYTES
from ..service import Service
from ..settings import Settings
from .access_token import TOKEN_FILE
from .address import Address
from .app import make_app, make_site
from .kiosk import Kiosk
from .uploads import UPLOAD_PREFIX

_THREADS = 24  # well over the uploads that may arrive at once, so that the page still answers
_SILENCE_SECONDS = 20
_PIECE = 64 * 1024
_log = logging.getLogger(__name__)


@contextmanager
def serving(service: Service, settings: Settings) -> Iterator[str]:
    asked = Address.parse(settings.web.listen)
    site = make_site(service, settings)
    for leftover in settings.state.glob(f"{UPLOAD_PREFIX}*"):  # from a power cut in mid-upload
        leftover.unlink(missing_ok=True)
    server = _listening(asked, make_app(site))
    stopping = threading.Event()
    threads = [threading.Thread(target=server.serve, name="web", daemon=True)]
    if site.kiosk:
        threads.append(
            threading.Thread(target=_clear, args=(site.kiosk, stopping), name="kiosk", daemon=True)
        )
    try:
        for thread in threads:
            thread.start()
        url = Address(asked.host, int(server.bind_addr[1])).url
        _announce(url, site.token, settings)
        yield url
    finally:
        stopping.set()
        server.stop()
        site.workbench.shutdown(wait=False, cancel_futures=True)
        if site.kiosk:
            with suppress(WarraqError):
                site.kiosk.clear_all()


def _listening(address: Address, app: Any) -> wsgi.Server:
    server = wsgi.Server(
        (address.host, address.port),
        app,
        numthreads=_THREADS,
        server_name="warraq",
        request_queue_size=64,
        timeout=_SILENCE_SECONDS,
        shutdown_timeout=2,
        accepted_queue_size=128,
    )
    server.gateway = _Gateway
    server.max_request_header_size = 32 * 1024
    try:
        server.prepare()
    except OSError as error:
        raise UsageError(
            f"Cannot listen on {address.host}, port {address.port}: {error}. "
            "Give a free port, and an address of this machine."
        ) from error
    return server


class _Gateway(wsgi.Gateway_10):
    """Throws an unread body away piece by piece. Left alone, Cheroot would read it into memory whole."""

    def start_response(self, *arguments: Any, **options: Any) -> Any:
        body = self.req.rfile
        with suppress(OSError):  # a browser hears no answer until it has sent everything
            while not self.req.chunked_read and 0 < body.remaining <= MOST_BYTES and body.read(_PIECE):
                pass
        if self.req.chunked_read or body.remaining:
            self.req.close_connection = True
        return super().start_response(*arguments, **options)


def _announce(url: str, token: str | None, settings: Settings) -> None:
    if token is None:
        say(f"The page is at {url}")
    elif sys.stderr.isatty():
        say(f"The page is at {url}#token={quote(token)}")
    else:  # a log is no place for it
        say(f"The page is at {url} and its token is in {settings.state / TOKEN_FILE}")


def _clear(kiosk: Kiosk, stopping: threading.Event) -> None:
    while not stopping.wait(0.5):
        try:
            kiosk.clear_idle()
        except Exception:  # a fault in the journal must not end the clearing for good
            _log.exception("Could not clear a visitor's scan.")
