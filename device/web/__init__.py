"""The kiosk's page and its JSON API. docs/web.md describes both."""

from contextlib import AbstractContextManager
from importlib.util import find_spec
from typing import TYPE_CHECKING

from ...core.errors import UsageError
from ..settings import Settings

if TYPE_CHECKING:
    from ..service.service import Service


def serve_web(service: "Service", settings: Settings) -> AbstractContextManager[str]:
    """Serve at `settings.web.listen` for the length of a `with` block, which is given the page's address."""
    if not all(map(find_spec, ("flask", "cheroot", "segno"))):
        raise UsageError("The web page is an extra. Install it with: pip install 'warraq[web]'")
    from .listening import serving

    return serving(service, settings)
