import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model.distances import Distances
from core.model.figures import Scale, length_scale, value_and_bound, value_scale
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.solution import Schedule
from core.model.timetable import Timetable

POINTS = [(50, 7), (50.1, 7), (50, 7.1)]
GLOBE = Instance(Distances.from_points(POINTS, Metric.GREAT_CIRCLE))
PLANE = Instance(Distances.from_points(POINTS))


@pytest.mark.parametrize(
    ("scale", "value", "text"),
    [
        (Scale("km"), 14.6789, "14.7 km"),
        (Scale("km"), 15, "15.0 km"),
        (Scale("km"), 0.347, "350 m"),
        (Scale("km"), 0.004, "4 m"),
        (Scale("km"), 0.998, "1.0 km"),
        (Scale("km"), 0, "0 km"),
        (Scale("km"), 40075.017, "40075 km"),
        (Scale("km", whole=True), 153, "153 km"),
        (Scale("min"), 64.7, "1 h 05"),
        (Scale("min"), 0.25, "15 s"),
        (Scale(), 43.97933, "43.98"),
        (Scale(), 827.3000000001, "827.3"),
        (Scale(), 100.001, "100.00"),
        (Scale(), 1200, "1200"),
        (Scale(), -0.0123456, "-0.01235"),
        (Scale(), 3.14159e-9, "3.142e-09"),
        (Scale(whole=True), 142382641, "142382641"),
        (Scale(), np.inf, "–"),
    ],
)
def test_a_figure_has_its_unit_and_few_digits(scale, value, text):
    assert scale(value) == text


def test_a_column_has_equal_decimals():
    assert [*map(length_scale(PLANE, 12.0), (0.5, 4, 11.987))] == ["0.50", "4.00", "11.99"]


def test_a_total_with_other_costs_has_no_unit():
    assert value_scale(Problem(GLOBE))(14.678) == "14.7 km"
    assert value_scale(Problem(GLOBE, salesman_cost=5))(14.678) == "14.68"


def test_an_open_gap_shows_however_small():
    assert value_and_bound(Problem(GLOBE), 14.68, 14.66) == ("14.68 km", "14.66 km")
    assert value_and_bound(Problem(GLOBE), 14.68, 14.68) == ("14.7 km", "14.7 km")
    assert value_and_bound(Problem(GLOBE), None, 14.68) == ("–", "14.6 km")
    assert value_and_bound(Problem(PLANE), 14.501, 14.5) == ("14.501", "14.5")


@given(st.floats(1, 1e7), st.floats(1e-13, 0.5), st.sampled_from([GLOBE, PLANE]))
def test_a_shown_bound_is_valid_and_below_the_value(bound, gap, instance):
    texts = value_and_bound(Problem(instance), bound * (1 + gap), bound)
    best, least = (float(text.split()[0]) for text in texts)
    assert least < best
    assert least <= bound * (1 + 1e-7)


@given(st.floats(0, 600), st.lists(st.tuples(st.floats(0, 50), st.floats(0, 9)), min_size=1))
def test_shown_times_add_up_and_stay_within_a_minute(start, legs):
    moments = start + np.cumsum([0, 0, 0, *(time for leg in legs for time in (*leg, 5))])
    schedule = Schedule(*moments.reshape(-1, 3).T)
    times, places = Timetable(Problem(GLOBE, speed=30), schedule), range(1, len(legs) + 1)
    parts = [
        part
        for k in places
        for part in (times.drive(k), times.wait(k), times.leave(k) - times.begin(k))
    ]
    assert min(parts) >= 0
    assert sum(parts) == times.duration == pytest.approx(schedule.duration, abs=0.50001)
    assert all(abs(times.leave(k) - schedule.leave[k]) < 1 for k in (0, *places))
