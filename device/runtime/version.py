"""The version of the installed package."""

from functools import cache
from importlib import metadata


@cache
def version() -> str:
    try:
        return metadata.version("warraq")
    except metadata.PackageNotFoundError:
        return "(not installed)"
