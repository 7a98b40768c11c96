"""`--explain`: a numbered picture of every stage, and one page that walks through them."""

from .saving import check_folder, write_explanation

__all__ = ["check_folder", "write_explanation"]
