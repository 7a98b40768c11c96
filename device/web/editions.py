"""ETag and If-Match, by which two people who correct the same thing do not overwrite each other."""

import hashlib
import json
from typing import Any

from flask import request

from .site import Refusal


def etag_of(content: Any) -> str:
    """With its quotes, as a header has it."""
    return f'"{hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20]}"'


def with_etag(described: dict[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    return described, {"ETag": described["etag"]}


def check_unchanged(described: dict[str, Any]) -> None:
    """A proxy that compresses makes a tag weak, so a weak one will do."""
    if request.if_match and not request.if_match.contains_weak(described["etag"].strip('"')):
        raise Refusal(412, "changed", "It has been changed since you fetched it. Fetch it again, and merge.")
