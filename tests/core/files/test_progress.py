"""A reading tells how far it is, and can be ended from there."""

import numpy as np
import pytest

from core.files.progress import Cancelled
from core.formats.reading import read_instance
from core.formats.writing import write_instance
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric

PLACES = np.random.default_rng(1).uniform(40, 50, (3000, 2))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".kmz", ".geojson"])
def test_the_share_grows_and_raising_ends_the_reading(tmp_path, suffix):
    path, shares = tmp_path / f"a{suffix}", []
    write_instance(path, Instance(Distances.from_points(PLACES, Metric.GREAT_CIRCLE)))
    assert read_instance(path, progress=shares.append).instance.size == len(PLACES)
    assert 0 <= min(shares) < 0.5 < max(shares) <= 1
    left = iter(shares[:-1])

    def cancel_at_the_last(_):
        if next(left, None) is None:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_instance(path, progress=cancel_at_the_last)
