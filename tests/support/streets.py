"""Places by latitude and longitude, and OSRM's real programs."""

import os

import numpy as np
import psutil
import pytest

from core.errors import InputError
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from workers.streets.programs import find_programs


def _lacks_osrm():
    try:
        find_programs()
    except InputError:
        return "CI" not in os.environ  # there, the set-up must have brought them
    return False


needs_osrm = pytest.mark.skipif(_lacks_osrm(), reason="OSRM's programs are not installed")


def places(*spots, names=None):
    """From (longitude, latitude) pairs."""
    return Instance(
        Distances.from_points(np.array(spots)[:, ::-1], Metric.GREAT_CIRCLE), names=names
    )


def write_places(path, **spots):
    rows = (f"{name},{north:.6f},{east:.6f}\n" for name, (east, north) in spots.items())
    path.write_text("name,latitude,longitude\n" + "".join(rows))
    return path


def osrm_processes(parent=None):
    return [child for child in psutil.Process(parent).children() if "osrm" in child.name()]
