"""Random numbers from a state that is passed in, so that a seed repeats a run (SplitMix64)."""

import numpy as np

from core.arrays import Cities, Words
from core.compiled.kernel import hot, inline

Rng = Words  # a single word


def seeded(seed: int, stream: int = 0) -> Rng:
    """A state for any whole seed; each worker takes a `stream` of its own."""
    state = np.random.SeedSequence([seed % 2**64, stream]).generate_state(1, np.uint64)
    return state.astype(np.uint64)


@inline
def fraction(rng: Rng) -> float:
    """Uniform in [0, 1)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    word = rng[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((word ^ (word >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inline
def below(rng: Rng, limit: int) -> int:
    """Uniform among 0 to `limit` - 1."""
    return int(fraction(rng) * limit)


@hot
def shuffle(rng: Rng, cities: Cities) -> None:
    for last in range(len(cities) - 1, 0, -1):
        other = below(rng, last + 1)
        cities[last], cities[other] = cities[other], cities[last]
