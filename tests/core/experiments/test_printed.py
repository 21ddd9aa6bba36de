"""Printed figures against the evidence, and a table's rows as a chart."""

from collections import Counter
from dataclasses import replace

import pytest

from core.experiments import display
from core.experiments.case import Case
from core.experiments.charts import PRINTED, chart
from core.experiments.table import Row, row_of
from core.runs.options import Options
from resources import reference
from tests.support.problems import scattered
from tests.support.suites import made_up

CASE = Case("town", scattered(3), Options(), printed=100, source="A paper")


def run(value, bound):
    outcome = made_up(value, proved=value == bound)
    return replace(outcome, result=replace(outcome.result, bound=bound))


@pytest.mark.parametrize(
    ("outcome", "optimum", "standing", "evidence"),
    [
        (None, 99, "too high", "The known optimum is 99."),
        (None, 101, "impossible", "The known optimum is 101."),
        (None, 100, "optimal", "The known optimum is 100."),
        (run(98, 98), None, "too high", "This run proved that the optimum is 98."),
        (run(100, 100), None, "optimal", "This run proved that the optimum is 100."),
        (run(99, 90), None, "too high", "This run found checked routes of 99."),
        (run(110, 101), None, "impossible", "This run proved that no routes are below 101."),
        (run(100, 90), None, None, "The optimum is not known."),
        (run(110, 100), None, None, "The optimum is not known."),
        (None, None, None, "The optimum is not known."),
    ],
)
def test_a_printed_figure_is_judged_only_by_evidence(outcome, optimum, standing, evidence):
    row = row_of(CASE, outcome, optimum)
    assert (row.printed_is, display.evidence(row)) == (standing, f"A paper prints 100.\n{evidence}")


def test_another_rounding_is_no_evidence():
    case = replace(CASE, printed_slack=1.5)
    assert [row_of(case, None, optimum).printed_is for optimum in (98, 99, 100)] == [
        "too high",
        None,
        None,
    ]


def test_ten_published_figures_are_marked_and_each_counted_once():
    rows = [
        row_of(replace(CASE, name=str(k), printed=int(line["printed"])), None, int(line["optimum"]))
        for k, line in enumerate(reference("published"))
    ]
    assert Counter(row.printed_is for row in rows) == {
        "optimal": 79,
        "too high": 9,
        "impossible": 1,
    }
    assert (
        display.misprints(2 * rows) == "Of 89 printed figures, 9 are too high and 1 is impossible."
    )


def made(method, cities, seconds, status="optimal", **cells):
    ending = "finished" if status == "optimal" else "limit"
    return Row(
        f"n{cities}",
        cities,
        "total",
        1,
        0,
        method,
        0,
        status,
        seconds=seconds,
        ending=ending,
        **cells,
    )


ROWS = [
    *(made("a", 10, 3.0), made("a", 10, 1.0), made("a", 20, 2.0), made("a", 20, 9.0, "feasible")),
    made("b", 10, 0.0, reference=50, printed=55, excess=0.0),
]


def test_a_mean_is_drawn_only_where_every_run_finished():
    first, second = chart(ROWS, "seconds", "cities").series
    assert [point.finished for point in first.points] == [True, True, True, False]
    assert first.line == [(10, 2.0)]
    assert second.points == []  # zero has no logarithm


def test_proofs_are_counted_in_the_order_of_their_times():
    points = chart(ROWS, "proofs", "case").series[0].points
    assert [point[:3] for point in points] == [(1.0, 1, 1), (2.0, 2, 2), (3.0, 3, 0)]


def test_printed_figures_are_a_series_of_their_own():
    *_, printed = chart(ROWS, "excess", "case").series
    assert (printed.method, printed.points[0][:3]) == (PRINTED, (1, 10.0, 4))
