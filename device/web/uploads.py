"""Take in a picture a piece at a time. What can be refused from the headers is refused before the body."""

import errno
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, BinaryIO, cast

from flask import request

from ...core.forms.typed_values import UNSEEN
from ..inputs.kinds import HEAD_BYTES, kind_of
from ..inputs.limits import MOST_BYTES
from ..runtime.console import as_text
from .site import Refusal, site

UPLOAD_PREFIX = ".upload-"
_LONGEST_NAME = 120  # characters


def uploaded_name() -> str:
    """The picture's name, which is only ever shown. It loses any path, and marks that could disguise it."""
    name = re.split(r"[/\\]", request.args.get("name", ""))[-1]
    return as_text(UNSEEN.sub("", name)).strip()[-_LONGEST_NAME:] or "upload"


@contextmanager
def uploaded_file() -> Iterator[BinaryIO]:
    """The request's body in a temporary file: in the state folder, for /tmp may be memory."""
    length, settings = request.content_length or 0, site().settings
    if length > MOST_BYTES:
        raise Refusal(413, "too_large", f"The file is over the limit of {MOST_BYTES // 2**20} MB. Split it.")
    if request.mimetype == "multipart/form-data":
        raise Refusal(415, "not_a_picture", "Send the file itself as the body, not a form.")
    no_room = Refusal(503, "disk_full", "The disk has no room for this file. Free some space.")
    if shutil.disk_usage(settings.state).free - 2 * length < settings.service.min_free_megabytes * 1e6:
        raise no_room
    if not site().uploads.acquire(blocking=False):
        raise Refusal(429, "queue_full", "Too many pictures are arriving at once. Try again in a moment.")
    try:
        with tempfile.NamedTemporaryFile(dir=settings.state, prefix=UPLOAD_PREFIX) as file:
            _receive(file, length)
            file.seek(0)
            yield cast(BinaryIO, file)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise no_room from error
        raise
    finally:
        site().uploads.release()


def _receive(file: IO[bytes], length: int) -> None:
    with suppress(TimeoutError, ConnectionError):
        head = request.stream.read(HEAD_BYTES)
        if not kind_of(head):
            raise Refusal(415, "not_a_picture", "This is not a picture. Send a JPEG, PNG, TIFF or PDF.")
        file.write(head)
        shutil.copyfileobj(request.stream, file)
    if file.tell() != length:
        raise Refusal(400, "bad_request", "The upload broke off. Send it again.")
