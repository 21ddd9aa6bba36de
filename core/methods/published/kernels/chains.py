"""The paths that a set of legs forms, kept so that a leg which closes a cycle shows at once."""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import inline


class Chains(NamedTuple):
    first: Cities  # for the last city of a path, its first
    last: Cities  # for the first city of a path, its last


def single_cities(size: int) -> Chains:
    return Chains(np.arange(size, dtype=np.int32), np.arange(size, dtype=np.int32))


@inline
def closes_cycle(chains: Chains, tail: int, head: int) -> bool:
    return bool(chains.first[tail] == head)


@inline
def join(chains: Chains, tail: int, head: int) -> None:
    first, last = chains.first[tail], chains.last[head]
    chains.last[first], chains.first[last] = last, first


@inline
def part(chains: Chains, tail: int, head: int) -> None:
    """Undo the latest `join`."""
    first, last = chains.first[tail], chains.last[head]
    chains.last[first], chains.first[last] = tail, head
