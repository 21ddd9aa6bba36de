import shutil
from pathlib import Path

import pytest

from core.errors import InputError
from core.experiments.journal import Journal
from core.experiments.outcome import Ending, Outcome
from core.experiments.suites import load_suite
from core.experiments.table import Table
from tests.support.suites import SMALL, made_up, table_of

STORED = Path(__file__).parent / "stored"


def filled(folder, count, **options):
    table = table_of(folder, **options)
    for number, case in enumerate(table.suite.cases[:count]):
        table.add(case, made_up(100 + number))
    return table


def test_a_table_resumes_with_the_rows_that_it_had(tmp_path):
    before, after = filled(tmp_path, 4), table_of(tmp_path)
    assert after.rows() == before.rows()
    assert after.pending() == list(after.suite.cases[4:])


def test_a_crash_in_mid_line_costs_that_line_only(tmp_path):
    journal = filled(tmp_path, 3).journal.path
    journal.write_bytes(journal.read_bytes()[:-40])
    table = table_of(tmp_path)
    table.add(table.pending()[0], made_up(7))
    assert [row.value for row in table_of(tmp_path).rows()] == [100, 101, 7]


def test_a_failed_run_is_made_again_and_a_refused_one_is_not(tmp_path):
    table = table_of(tmp_path)
    failed, refused = table.suite.cases[:2]
    table.add(failed, Outcome(Ending.FAILED, reason="A worker was killed."))
    table.add(refused, Outcome(Ending.REFUSED, reason="It cannot."))
    assert [case.key for case in table_of(tmp_path).pending()[:2]] == [
        failed.key,
        table.suite.cases[2].key,
    ]
    table.add(failed, made_up(5))
    assert [row.status for row in table_of(tmp_path).rows()] == ["optimal", "refused"]


def test_a_longer_suite_keeps_the_rows_of_the_shorter(tmp_path):
    filled(tmp_path, 6)
    longer = table_of(tmp_path, SMALL.replace("count = 3", "count = 4") + "seeds = [1, 0]")
    assert (len(longer.rows()), len(longer.pending())) == (6, 10)


def test_runs_with_other_settings_are_neither_used_nor_lost(tmp_path):
    filled(tmp_path, 2)
    other = filled(tmp_path, 1, time_limit=5)
    assert (len(other.rows()), other.strangers) == (1, 2)
    other.clear()
    assert table_of(tmp_path, time_limit=5).rows() == []
    assert len(table_of(tmp_path, time_limit=60).rows()) == 2


def test_an_edited_instance_is_run_again(tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    instance = tmp_path / "five.atsp"
    instance.write_text(instance.read_text().replace("17", "18"))
    table = Table(load_suite(tmp_path / "five.toml"), Journal(tmp_path / "version1.runs.jsonl"))
    assert table.rows() == []


def test_a_journal_of_version_1_opens():
    table = Table(load_suite(STORED / "five.toml"), Journal(STORED / "version1.runs.jsonl"))
    assert table.pending() == []
    assert [(row.salesmen, row.status, row.value) for row in table.rows()] == [
        (1, "optimal", 15),
        (2, "optimal", 26),
        ("1..2", "refused", None),
    ]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [("my notes\n", "no journal"), ('{"format": "toursmith-experiment", "version": 2}', "newer")],
)
def test_a_strange_file_is_left_alone(tmp_path, content, complaint):
    (tmp_path / "table.runs.jsonl").write_text(content)
    with pytest.raises(InputError, match=complaint):
        table_of(tmp_path)
    assert (tmp_path / "table.runs.jsonl").read_text() == content


def test_an_optimum_proved_by_one_run_is_the_reference_of_the_others(tmp_path):
    table = table_of(tmp_path, SMALL + "seeds = [0, 1]")
    unproved, proved, other_fleet = table.suite.cases[:3]
    table.add(unproved, made_up(110, proved=False, first=150))
    assert table.row(unproved).reference is None
    table.add(proved, made_up(100))
    row = table.row(unproved)
    assert (row.reference, row.excess, row.first_excess) == (100, 10, 50)
    assert table.row(other_fleet).reference is None
