import csv
import shutil
import signal
import subprocess
import sys

import pytest

from cli.app import run
from tests.support.data import ROOT, tsplib_file
from tests.support.suites import SMALL, suite_file


def experiment(*words):
    return run(["experiment", *map(str, words)], open_window=None)


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_published_cases_stand_beside_their_optima_and_missing_files_are_listed(tmp_path, capsys):
    shutil.copy(tsplib_file("burma14"), tmp_path)
    table = tmp_path / "table.csv"
    assert experiment("published", "--data", tmp_path, "--method", "paper", "--output", table) == 0
    values = [
        (row["status"], row["value"], row["reference"], row["printed"]) for row in read(table)
    ]
    assert values == [
        ("optimal", *[value] * 3) for value in ("3323", "3372", "3547", "3731", "418")
    ]
    printed = capsys.readouterr()
    assert "5 runs: 5 proved" in printed.out
    assert "br17, ftv33" in printed.err


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("end", "status"), [("SIGINT", 1), ("SIGKILL", -9)])
def test_a_stopped_or_crashed_experiment_resumes(tmp_path, capsys, end, status):
    text = """
        instances = [{ cities = 90, count = 6, shape = "uniform" }]
        methods = "path-lexisearch"
        time_limit = 0.3
        """
    table = tmp_path / "table.csv"
    words = [suite_file(tmp_path, text), "--output", table, "--jobs", "1"]
    command = [sys.executable, ROOT / "main.py", "experiment", *words]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        next(line for line in child.stderr if line.startswith("2/6"))
        child.send_signal(getattr(signal, end))
        assert "Traceback" not in child.stderr.read()
    before = read(table)
    assert (child.returncode, 0 < len(before) < 6) == (status, True)
    assert experiment(*words) == 0
    assert "Resuming" in capsys.readouterr().err
    after = read(table)
    assert after[: len(before)] == before
    assert [row["instance"] for row in after] == [f"uniform-90-{number}" for number in range(1, 7)]


def test_a_finished_table_is_kept_unless_a_fresh_one_is_asked_for(tmp_path, capsys):
    words = [suite_file(tmp_path, SMALL), "--output", tmp_path / "table.xlsx", "--jobs", 1]
    made = []
    for more in ([], [], ["--fresh"]):
        experiment(*words, *more)
        printed = capsys.readouterr()
        made.append("6/6" in printed.err)
        assert "Deviation" in printed.out
    assert made == [True, False, True]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--output", "table.pdf"], ".csv or .xlsx"),
        (["--output", "no/such/table.csv"], "does not exist"),
        (["--time-limit", "0"], "time limit"),
        (["--time-limit", "soon"], "'soon'"),
        (["--method", "paper"], "built-in suite"),
        (["--jobs", "0"], "jobs"),
        (["--scheduler", "", "--workers", "2"], "one core"),
    ],
)
def test_a_bad_option_is_named_before_anything_runs(tmp_path, capsys, words, named):
    assert experiment(suite_file(tmp_path), *words) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert named in message
