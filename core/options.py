"""The choices that change how a picture is read. Each is also a key of the settings file."""

import os
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Literal, get_args, get_origin

from .errors import UsageError


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to read. docs/usage.md explains each choice."""

    layout: Literal["page", "line", "glyph"] = "page"
    engine: Literal["auto", "letters", "lines"] = "auto"
    classifier: Literal["fused", "mlp", "ncc", "cnn"] = "fused"
    alphabet: Literal["all", "letters", "digits"] = "all"
    reject_below: float = 0.0
    language_model: bool = True
    threads: int = 0
    models: Path | None = None
    # Where the papers offer rival methods. docs/papers.md measures each.
    denoise: Literal["none", "median", "wiener"] = "none"
    threshold: Literal["fixed", "otsu", "fcm", "bataineh"] = "fixed"
    mend: Literal["none", "bridge", "dilate"] = "none"
    line_finder: Literal["network", "ridges", "rows"] = "network"
    baseline: Literal["centre", "landmarks"] = "centre"
    slant: Literal["none", "shear", "skeleton"] = "none"
    matching: Literal["blobs", "sliding"] = "blobs"

    def __post_init__(self) -> None:
        for field in fields(self):
            choices, value = get_args(field.type), getattr(self, field.name)
            if get_origin(field.type) is Literal and value not in choices:
                raise UsageError(f"{field.name} cannot be {value!r}. Use one of: {', '.join(choices)}.")
        if not 0 <= self.reject_below <= 1:
            raise UsageError(f"reject_below cannot be {self.reject_below}. Give a confidence from 0 to 1.")
        if self.threads < 0:
            raise UsageError(f"threads cannot be {self.threads}. Give a count, or 0 for every core.")


def usable_cores() -> int:
    """What `threads = 0` stands for."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
