import csv
import json

import pytest

from cli import app
from resources import EXAMPLES
from tests.support.data import tsplib_file
from tests.support.processes import toursmith

PATH7 = str(EXAMPLES / "path7.atsp")


@pytest.fixture
def run(capsys):
    def run(*words):
        status = app.run([str(word) for word in words], lambda file: print(f"window {file}") or 0)
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def routes(tmp_path):
    """The optimal routes of path7 for two salesmen."""
    (file := tmp_path / "routes.json").write_text("[[1, 5, 4, 2, 6, 7, 1], [1, 3, 1]]")
    return file


def test_solve_answers_in_json_and_writes_routes_that_check_confirms(run, tmp_path):
    output = tmp_path / "routes.csv"
    status, out, _ = run("solve", PATH7, "--salesmen", 2, "--json", "--output", output)
    answer = json.loads(out)
    assert (status, answer["status"], answer["value"], answer["bound"]) == (0, "optimal", 225, 225)
    assert sorted(answer["routes"]) == [[1, 3, 1], [1, 5, 4, 2, 6, 7, 1]]
    assert answer["history"][-1]["bound"] == 225
    assert output.read_bytes().startswith(b"\xef\xbb\xbfroute,stop,city,name,leg,cumulative")
    status, out, _ = run("check", PATH7, output, "--salesmen", 2)
    assert (status, out.splitlines()[0]) == (0, "Valid. Value (total): 225")


def test_ftv38_with_three_salesmen_is_proved(run):
    status, out, _ = run("solve", tsplib_file("ftv38"), "--salesmen", 3)
    assert (status, out.splitlines()[0]) == (0, "Proven optimal: 1569")


def test_an_impossible_problem_exits_with_1_and_a_reason(run, tmp_path):
    status, out, _ = run("solve", PATH7, "--salesmen", 9, "--json", "--output", tmp_path / "r.csv")
    answer = json.loads(out)
    assert (status, answer["status"], answer["value"], answer["routes"]) == (
        1,
        "infeasible",
        None,
        [],
    )
    assert "9 salesmen" in answer["reason"]
    assert not (tmp_path / "r.csv").exists()


def test_the_trace_of_the_open_close_example_has_the_papers_62_rows(run, tmp_path):
    problem = (EXAMPLES / "openclose9.atsp", "--salesmen", 3, "--open", 1)
    run("solve", *problem, "--method", "pattern-lexisearch", "--trace", tmp_path / "trace.csv")
    with (tmp_path / "trace.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == 62


@pytest.mark.parametrize(
    ("options", "broken"),
    [
        ("--salesmen 1..3 --objective longest-route --salesman-cost 0", None),
        ("--salesmen any --require 5:4 --forbid 4:5", None),
        ("", "The number of routes is 2, not 1."),
        ("--salesmen 2 --end 7", "The number of open routes is 0, not 2."),
        ("--salesmen 2 --min-stops 2", "Route 2 has 1 stop, fewer than 2."),
        ("--salesmen 2 --max-stops 4", "Route 1 has 5 stops, more than 4."),
        ("--salesmen 2 --max-length 185", "Route 1 is 186 long, over 185."),
        ("--salesmen 2 --forbid 5:4", "The leg from city 5 to city 4 is forbidden."),
        ("--salesmen 2 --depot 3", "Route 1 starts at city 1, not at the depot."),
    ],
)
def test_check_applies_each_problem_option(run, routes, options, broken):
    status, out, _ = run("check", PATH7, routes, "--json", *options.split())
    violations = json.loads(out)["violations"]
    assert status == (1 if broken else 0)
    assert broken in violations if broken else violations == []


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--salesmen 3..2", "more than the most"),
        ("--salesmen two", "'two' is not a number"),
        ("--salesmen 0", "at least one salesman"),
        ("--salesmen 2 --open 3", "more open routes"),
        ("--end 1", "cannot end at the depot"),
        ("--depot 8", "no city 8"),
        ("--min-stops 3 --max-stops 2", "more than the most"),
        ("--objective bottleneck --salesman-cost 1", "only when the total"),
        ("--forbid 3", "colon"),
        ("--max-length nan", "finite"),
        ("--time-limit 0", "above zero"),
        ("--workers 0", "at least 1"),
        ("--method magic", "magic"),
        ("--method adjacency-lexisearch", "cannot take the total objective"),
        ("--method savings --max-stops 3", "cannot take limits on the stops"),
        ("--patience 5", "only path lexisearch"),
        ("--output routes.doc", "must end in"),
        ("--output no/such/folder.csv", "does not exist"),
        ("--start nowhere.csv", "nowhere.csv"),
        ("--colour red", "--colour"),
    ],
)
def test_a_bad_option_is_one_sentence_and_status_2(run, options, words):
    status, out, err = run("solve", PATH7, *options.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_the_output_never_overwrites_the_cities(run, tmp_path):
    (file := tmp_path / "cities.csv").write_text("0,1,2\n1,0,3\n2,3,0\n")
    status, _, err = run("solve", file, "--output", file)
    assert (status, file.read_text()) == (2, "0,1,2\n1,0,3\n2,3,0\n")
    assert "overwrite" in err


def test_a_name_may_hold_the_colon_that_divides_a_leg(run, tmp_path):
    (file := tmp_path / "cities.csv").write_text("name,x,y\nHome,0,0\nGate: 1,0,3\nMill,4,3\n")
    (routes := tmp_path / "routes.json").write_text("[[1, 2, 3, 1]]")
    _, out, _ = run("check", file, routes, "--forbid", "Gate: 1:Mill")
    assert "The leg from Gate: 1 to Mill is forbidden." in out


def test_a_file_alone_opens_the_window(run):
    assert run(PATH7) == (0, f"window {PATH7}\n", "")


def test_without_a_display_an_example_is_solved_in_the_terminal():
    process = toursmith(DISPLAY=None, WAYLAND_DISPLAY=None, QT_QPA_PLATFORM=None)
    out, err = process.communicate()
    assert "no display" in err
    assert (process.returncode, out.splitlines()[0]) == (0, "Proven optimal: 225")
