"""Names for the types of arrays."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

# Numba reads the fields of NumPy records as attributes, which a type checker cannot follow.
Record: TypeAlias = Any
Records: TypeAlias = Any
