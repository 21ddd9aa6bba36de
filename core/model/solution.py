"""Routes, and what they are worth."""

from dataclasses import dataclass

Route = tuple[int, ...]  # begins at the depot; a closed route repeats it at the end
Routes = tuple[Route, ...]


@dataclass(frozen=True)
class Solution:
    """Routes as the checker found them."""

    routes: Routes
    value: float  # under the problem's objective
    lengths: tuple[float, ...]
    violations: tuple[str, ...] = ()  # a sentence for each rule that the routes break

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def total(self) -> float:
        return sum(self.lengths)

    def beats(self, other: "Solution | None") -> bool:
        """A lower value wins, and among equal values a shorter total."""
        return other is None or (self.value, self.total) < (other.value, other.total)
