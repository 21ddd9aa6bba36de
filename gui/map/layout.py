"""Where to draw cities that have only distances.

Classical scaling from a few landmarks (de Silva and Tenenbaum, 2004) places any number of cities.
Stress majorisation (de Leeuw, 1977) then spreads a small layout evenly.
"""

import numpy as np

from core.arrays import Matrix
from core.model.distances import Distances

_LANDMARKS = 50
_MOST_REFINED = 400  # cities
_ROUNDS = 150
_APART = 0.3  # of a typical distance; cities at distance 0 must still be told apart


def estimate_positions(distances: Distances, near: Matrix | None = None) -> Matrix:
    """With `near`, an earlier layout of as many cities, the picture moves as little as it can."""
    size = len(distances)
    if size < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[:size]
    small = size <= _MOST_REFINED
    landmarks = np.arange(size) if small else np.linspace(0, size - 1, _LANDMARKS).astype(int)
    spans = _spans(distances, landmarks)
    jitter = np.random.default_rng(0).normal(0, 1e-3, (size, 2))
    if not small:
        return _scaled(spans, landmarks) + jitter
    spans += _APART * (1 - np.eye(size))
    if near is not None and len(near) == size:
        return _majorised(spans, near + jitter)
    return _majorised(spans, _scaled(spans, landmarks) + jitter)


def _spans(distances: Distances, landmarks: np.ndarray) -> Matrix:
    """From each landmark to every city: symmetric, finite, not negative, and about 1."""
    cities = np.arange(len(distances))
    there = distances.between(landmarks[:, None], cities)
    back = distances.between(cities, landmarks[:, None])
    spans = np.where(np.isfinite(there + back), there / 2 + back / 2, np.minimum(there, back))
    spans = spans - min(0.0, spans.min())
    spans[np.arange(len(landmarks)), landmarks] = 0.0
    if np.isinf(spans).any():
        spans = _by_detours(distances, spans, landmarks)
    known = spans[np.isfinite(spans) & (spans > 0)]
    typical, far = np.quantile(known, [0.5, 0.9]) if len(known) else (1.0, 1.0)
    return np.asarray(np.minimum(spans, 1.6 * far) / typical)  # a stand-in such as 9999 is just far


def _by_detours(distances: Distances, spans: Matrix, landmarks: np.ndarray) -> Matrix:
    """Shortest paths in the place of missing roads."""
    from scipy.sparse.csgraph import dijkstra  # slow to import, and seldom needed

    roads = np.abs(distances.values) if len(landmarks) < len(distances) else spans
    return np.where(np.isinf(spans), dijkstra(roads, directed=False, indices=landmarks), spans)


def _scaled(spans: Matrix, landmarks: np.ndarray) -> Matrix:
    squares = spans**2
    among = squares[:, landmarks]
    means = among.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(-0.5 * (among - means - means.T + means.mean()))
    axes = vectors[:, :-3:-1] / np.sqrt(np.maximum(values[:-3:-1], 1e-3))
    return np.asarray(-0.5 * (squares - means).T @ axes)


def _majorised(spans: Matrix, positions: Matrix) -> Matrix:
    for _ in range(_ROUNDS):
        x, y = positions.T
        pull = spans / np.maximum(np.hypot(x[:, None] - x, y[:, None] - y), 1e-9)
        positions = (pull.sum(axis=1, keepdims=True) * positions - pull @ positions) / len(spans)
    return positions
