import math

import pytest

from core.errors import InputError
from core.model.cities import central_city, find_city
from core.model.distances import Distances
from core.model.generate import Shape, random_instance
from core.model.instance import Instance
from core.model.metrics import Metric

LINE = Distances.from_points([(0, 0), (1, 0), (2, 0), (3, 0), (10, 0)])
NAMED = Instance(LINE, names=("Mill", "3", "Évora", "Twin", "Twin"))


@pytest.mark.parametrize(
    ("text", "city"), [("2", 1), ("name=3", 1), ("mill", 0), ("E\u0301VORA", 2)]
)
def test_a_city_by_number_or_by_name(text, city):
    assert find_city(NAMED, text) == (city, None)


def test_a_number_that_is_also_a_name_means_the_position_and_warns():
    city, warning = find_city(NAMED, "3")
    assert city == 2
    assert "name=3" in warning


@pytest.mark.parametrize(
    ("text", "cause"), [("0", "from 1 to 5"), ("Mil", "Did you mean 'Mill'"), ("Twin", "4, 5")]
)
def test_no_such_city(text, cause):
    with pytest.raises(InputError, match=cause):
        find_city(NAMED, text)


def test_the_central_city():
    assert central_city(NAMED) == 3  # nearest the centroid, at 3.2
    assert central_city(Instance(Distances.from_matrix(LINE.matrix()))) == 2  # the least sum
    gaps = Distances.from_matrix([[0, 9, math.inf], [9, 0, 9], [math.inf, 9, 0]])
    assert central_city(Instance(gaps)) == 1
    pacific = Distances.from_points([(0, 170), (0, -179), (0, -170)], Metric.GREAT_CIRCLE)
    assert central_city(Instance(pacific)) == 1


@pytest.mark.parametrize("shape", Shape)
def test_a_seed_decides_a_random_instance(shape):
    first, again, other = (random_instance(9, shape, seed=seed).distances for seed in (1, 1, 2))
    assert first.values.tolist() == again.values.tolist() != other.values.tolist()
