"""Arrays as .npy members of a zip archive, each stored once however many runs share it."""

import math
import zipfile
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from core.files.source import BLOCK


class Arrays:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members: dict[str, NDArray[Any]] = {}

    def put(self, array: NDArray[Any]) -> str:
        """Store the array, and return its member's name."""
        for name, stored in self._members.items():
            if stored is array:
                return name
        name = f"arrays/{len(self._members) + 1}.npy"
        self._members[name] = array
        ordered = np.ascontiguousarray(array)
        content = ordered.reshape(-1).view(np.uint8)
        with self._archive.open(name, "w", force_zip64=array.nbytes > 1 << 30) as member:
            npy.write_array_header_1_0(member, npy.header_data_from_array_1_0(ordered))
            for start in range(0, len(content), BLOCK):
                member.write(content[start : start + BLOCK].tobytes())
        return name

    def get(self, name: str, dtype: type, dimensions: int = 2) -> NDArray[Any]:
        """Only plain numbers are read, and only as many as the member really holds."""
        if name not in self._members:
            self._members[name] = self._load(name, dtype)
        array = self._members[name]
        if array.ndim != dimensions or array.dtype != dtype:
            raise ValueError(f"{name} has the wrong shape")
        return array

    def _load(self, name: str, dtype: type) -> NDArray[Any]:
        with self._archive.open(name) as member:
            npy.read_magic(member)
            shape, by_columns, stored = npy.read_array_header_1_0(member)
            size = self._archive.getinfo(name).file_size - member.tell()
            if stored != dtype or by_columns or math.prod(shape) * stored.itemsize != size:
                raise ValueError(f"{name} does not hold what its header says")
            array: NDArray[Any] = np.empty(shape, dtype)
            content = array.reshape(-1).view(np.uint8)
            for start in range(0, size, BLOCK):
                content[start : start + BLOCK] = np.frombuffer(member.read(BLOCK), np.uint8)
        return array
