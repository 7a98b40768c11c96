"""The shipped weights. MODEL_CARD.md says what each file is and how it was made."""

from pathlib import Path

FOLDER = Path(__file__).parent
