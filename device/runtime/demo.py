"""The photograph that `scan --demo` and `doctor` read. Its true text lies beside it."""

from pathlib import Path

SAMPLE = Path(__file__).parents[1] / "sample.jpg"
