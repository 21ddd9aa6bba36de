"""Names for C-contiguous array types, which mypy checks and kernels take their signatures from."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Layout(NamedTuple):
    """What numba must know of an array."""

    dtype: str
    dimensions: int


Floats = Annotated[NDArray[np.float64], Layout("float64", 1)]
Matrix = Annotated[NDArray[np.float64], Layout("float64", 2)]
Cities = Annotated[NDArray[np.int32], Layout("int32", 1)]
CityTable = Annotated[NDArray[np.int32], Layout("int32", 2)]
Ints = Annotated[NDArray[np.int64], Layout("int64", 1)]
IntTable = Annotated[NDArray[np.int64], Layout("int64", 2)]
Flags = Annotated[NDArray[np.bool_], Layout("boolean", 1)]
FlagTable = Annotated[NDArray[np.bool_], Layout("boolean", 2)]
Words = Annotated[NDArray[np.uint64], Layout("uint64", 1)]
WordTable = Annotated[NDArray[np.uint64], Layout("uint64", 2)]
