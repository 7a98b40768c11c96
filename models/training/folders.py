"""The folder of public data, and the folder for checkpoints."""

import os
from pathlib import Path

WORK = Path(os.environ.get("WARRAQ_WORK", "build/training"))
HELD_OUT_EVERY = 4  # the boxed sets have no `dev`, so the line models leave out every fourth page


def data_folder() -> Path:
    if not os.environ.get("WARRAQ_DATA"):
        raise SystemExit(
            "Set WARRAQ_DATA to the folder of public data; docs/training.md lists what it holds."
        )
    return Path(os.environ["WARRAQ_DATA"])
