"""Families of seeded random instances."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.model.generate import Shape, random_instance
from core.model.instance import Instance


@dataclass(frozen=True)
class Family:
    """Instances that are drawn alike. `costs` and `symmetric` are for a matrix."""

    cities: int
    count: int = 1
    shape: Shape = Shape.MATRIX
    costs: tuple[int, int] = (1, 100)
    symmetric: bool = False

    @property
    def name(self) -> str:
        if self.shape is not Shape.MATRIX:
            return f"{self.shape}-{self.cities}"
        low, high = self.costs
        return f"{'sym' if self.symmetric else 'asym'}-{self.cities}-{low}..{high}"

    def instances(self) -> Iterator[Instance]:
        """The name seeds the draw: families are independent, and a longer one keeps its first."""
        low, high = self.costs
        for number in range(1, self.count + 1):
            name = f"{self.name}-{number}"
            seed = zlib.crc32(name.encode())
            drawn = random_instance(
                self.cities, self.shape, seed=seed, low=low, high=high, symmetric=self.symmetric
            )
            yield replace(drawn, name=name)
