"""Every kernel that has been declared: its function, its types, and the name of its file."""

from functools import cached_property
from typing import Any

from .dependencies import fingerprint
from .signature import Signature


class Declaration:
    """A function that was marked `@kernel`, with its types."""

    def __init__(self, function: Any, types: str) -> None:
        self.function, self.signature, self._types = function, Signature.parse(types), types

    @cached_property
    def name(self) -> str:
        return f"{self.function.__name__.lstrip('_')}-{fingerprint(self.function, self._types)}"


declared: list[Declaration] = []
