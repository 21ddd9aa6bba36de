"""Delivery rounds of a size that needs a real proof."""

import numpy as np

from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.stop_data import StopData


def deliveries(stops, seed=0, *, windows=None, metric=Metric.ROUNDED_EUCLIDEAN, **settings):
    """Any number of salesmen, unless the settings say. `windows` is their width."""
    random = np.random.default_rng(seed)
    distances = Distances.from_points(random.integers(0, 100, (1 + stops, 2)), metric)
    columns = {"demand": random.integers(0, 10, 1 + stops)} if "capacity" in settings else {}
    if windows:
        opens = random.integers(140, 400, stops).tolist()
        columns |= {"earliest": [None, *opens], "latest": [None, *(t + windows for t in opens)]}
    settings = {"salesmen": "any", "stop_data": StopData(**columns)} | settings
    return Problem(Instance(distances), **settings)
