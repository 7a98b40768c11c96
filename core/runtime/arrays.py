"""The kinds of array that stages hand to each other."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Grey: TypeAlias = NDArray[np.uint8]  # as a camera sees it: dark writing on light paper
Ink: TypeAlias = NDArray[np.uint8]  # 0 for paper and 255 for full ink
Mask: TypeAlias = NDArray[np.uint8]  # 0 or 1
Bools: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
