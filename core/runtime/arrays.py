"""Names for the kinds of array that stages hand to each other.

They are one type to the checker; the names are for the reader.
"""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Grey: TypeAlias = NDArray[Any]  # uint8, as a camera sees it: dark writing on light paper
Ink: TypeAlias = NDArray[Any]  # uint8, 0 for paper and 255 for full ink
Mask: TypeAlias = NDArray[Any]  # uint8, 0 or 1
Floats: TypeAlias = NDArray[Any]
Ints: TypeAlias = NDArray[Any]
