import pytest

from core.experiments.statistics import summarise, tally
from tests.support.suites import made_up, table_of


@pytest.fixture
def rows(tmp_path):
    table = table_of(tmp_path, "instances = [{ cities = 5, count = 4 }, { cities = 6 }]")
    outcomes = [
        made_up(10, 1),
        made_up(20, 2),
        made_up(30, 6),
        *[made_up(99, 60, proved=False)] * 2,
    ]
    for case, outcome in zip(table.suite.cases, outcomes, strict=True):
        table.add(case, outcome)
    return table.rows()


def test_runs_at_the_limit_are_counted_and_not_averaged(rows):
    five, six = summarise(rows, "seconds")
    assert (five.runs, five.finished, five.at_limit) == (4, 3, 1)
    assert (five.mean, five.deviation, five.least, five.greatest) == pytest.approx(
        (3, 7**0.5, 1, 6)
    )
    assert (six.finished, six.at_limit, six.mean) == (0, 1, None)


def test_their_values_have_a_measure_of_their_own(rows):
    assert summarise(rows, "value")[0].mean == 20
    at_limit = summarise(rows, "value_at_limit")[0]
    assert (at_limit.mean, at_limit.deviation) == (99, None)


def test_the_tally_says_how_the_runs_ended(rows):
    assert tally(rows) == "5 runs: 3 proved, 2 at the limit"
