"""Which line model is used: the shipped one, or one that `warraq train` made."""

import json
from pathlib import Path

from ..decode.codec import SYMBOLS
from ..errors import ModelError
from ..runtime.model_files import model_path

FILE = "lines.tflite"
DESCRIPTION_FILE = "models.json"
DESCRIPTION = {"version": 1, "symbols": SYMBOLS}


def line_model_path(models: Path | None) -> Path:
    """The model in the folder `models`, after checking that it suits this release; or the shipped one."""
    if models is None:
        return model_path(FILE)
    try:
        described = json.loads((Path(models) / DESCRIPTION_FILE).read_text(encoding="utf-8"))
        (Path(models) / FILE).open("rb").close()
    except (OSError, ValueError) as error:
        raise ModelError(
            f"{models} holds no finished model. Give the setting `models` a folder that `warraq train` wrote."
        ) from error
    if not _is_readable(described):
        raise ModelError(f"The model in {models} was made by a newer Warraq. Upgrade, or train it again.")
    return Path(models) / FILE


def _is_readable(described: object) -> bool:
    """An earlier release's alphabet is the start of this one's."""
    return (
        isinstance(described, dict)
        and described.get("version") == DESCRIPTION["version"]
        and isinstance(symbols := described.get("symbols"), str)
        and SYMBOLS.startswith(symbols)
    )
