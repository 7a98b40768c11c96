"""Run the app on Cheroot, beside the service.

Cheroot hands a request over before its body has come, so a stranger's upload, or one for which there
is no room, is turned down without being stored.
"""

import logging
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any
from urllib.parse import quote

from cheroot import wsgi

from ...core.errors import UsageError
from ..inputs.limits import MOST_BYTES
from ..runtime.console import say
from ..service.service import Service
from ..settings import Settings
from .access_token import TOKEN_FILE
from .address import Address
from .app import make_app, make_site
from .kiosk import Kiosk
from .uploads import UPLOAD_PREFIX

_THREADS = 24  # well over the uploads that may arrive at once, so that the page still answers
_SILENCE_SECONDS = 20  # after which a connection is closed and its thread freed
_RETRY_SECONDS = 2
_PIECE = 64 * 1024  # bytes
_log = logging.getLogger(__name__)


@contextmanager
def serving(service: Service, settings: Settings) -> Iterator[str]:
    """An address that the machine does not have yet is waited for, while the rest of the service runs."""
    asked = Address.parse(settings.web.listen)
    site = make_site(service, settings)
    for leftover in settings.state.glob(f"{UPLOAD_PREFIX}*"):  # from a power cut in mid-upload
        leftover.unlink(missing_ok=True)
    app, stopping = make_app(site), threading.Event()

    def listen(running: ExitStack) -> str:
        server = _listening(asked, app)
        running.callback(server.stop)
        threading.Thread(target=server.serve, name="web", daemon=True).start()
        url = Address(asked.host, int(server.bind_addr[1])).url
        _announce(url, site.token, settings)
        return url

    def keep_trying() -> None:
        with ExitStack() as running:
            while not stopping.wait(_RETRY_SECONDS):
                with suppress(UsageError):
                    listen(running)
                    service.faults.clear("web")
                    stopping.wait()

    with ExitStack() as running:
        running.callback(site.workbench.shutdown, wait=False, cancel_futures=True)
        if _is_up(asked):
            url = listen(running)
        else:
            url, waiting = asked.url, threading.Thread(target=keep_trying, name="web address", daemon=True)
            service.faults.report(
                "web", f"This machine has no address {asked.host} yet. The page waits for it."
            )
            waiting.start()
            running.callback(waiting.join)
        running.callback(stopping.set)
        if site.kiosk:
            threading.Thread(target=_clear, args=(site.kiosk, stopping), name="kiosk", daemon=True).start()
        yield url


def _is_up(address: Address) -> bool:
    try:
        family, kind, _, _, place = socket.getaddrinfo(address.host, 0, type=socket.SOCK_STREAM)[0]
        with socket.socket(family, kind) as trial:
            trial.bind(place)
    except OSError:
        return False
    return True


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
            kiosk.end_idle()
        except Exception:  # a fault in the journal must not end the clearing for good
            _log.exception("Could not clear a visitor's scan.")
