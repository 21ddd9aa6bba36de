import shutil
from collections import Counter

import pytest

from core.errors import InputError
from core.experiments.suites import load_suite
from resources import reference
from tests.support.data import tsplib_file


@pytest.fixture
def tsplib():
    return tsplib_file("br17").parent


def test_published_has_the_reference_rows_in_order(tsplib):
    found = [
        (
            c.name,
            c.problem.objective,
            c.problem.salesmen,
            c.problem.open_routes,
            c.reference,
            c.printed,
        )
        for c in load_suite("published", tsplib).cases
    ]
    assert found == [
        (
            r["instance"],
            r["objective"],
            *(int(r[k]) for k in ("salesmen", "open", "optimum", "printed")),
        )
        for r in reference("published")
    ]


@pytest.mark.parametrize(
    ("suite", "method", "runs"),
    [
        ("published", None, {"auto": 89}),
        (
            "published",
            "paper",
            {"path-lexisearch": 52, "pattern-lexisearch": 17, "adjacency-lexisearch": 20},
        ),
        ("insertion", "paper", {"shortest-path-insertion": 99}),
        ("path-vs-pattern", None, {"path-lexisearch": 12, "pattern-lexisearch": 12}),
        ("path-vs-adjacency", None, {"path-lexisearch": 20, "adjacency-lexisearch": 20}),
        ("path-vs-adjacency", "auto", {"auto": 20}),
        ("random-bottleneck", None, {"path-lexisearch": 300, "adjacency-lexisearch": 300}),
        ("random-savings", None, {"savings-branch-and-bound": 128}),
        ("random-open-close", None, {"pattern-lexisearch": 80}),
    ],
)
def test_each_study_has_its_papers_runs(tsplib, suite, method, runs):
    assert Counter(case.options.method for case in load_suite(suite, tsplib, method).cases) == runs


def test_insertion_is_unrounded_only_for_the_papers_own_method(tsplib):
    assert not load_suite("insertion", tsplib).cases[0].problem.whole
    assert load_suite("insertion", tsplib, "auto").cases[0].problem.whole


def test_random_studies_repeat_and_their_draws_differ():
    first, again = load_suite("random-open-close"), load_suite("random-open-close")
    assert first.key == again.key
    assert len({case.problem.matrix().tobytes() for case in first.cases}) == 80
    assert max(case.problem.matrix().max() for case in first.cases) == 300


def test_missing_files_are_listed_and_the_rest_is_kept(tmp_path):
    shutil.copy(tsplib_file("br17"), tmp_path)
    suite = load_suite("path-vs-pattern", tmp_path)
    assert {case.name for case in suite.cases} == {"br17"}
    assert "ftv33, ftv35, ftv38" in suite.warnings[0]
    assert "TSPLIB95" in suite.warnings[0]


def test_a_folder_without_any_file_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"br17, ftv33.*TSPLIB95.*name their folder"):
        load_suite("published", tmp_path)


@pytest.mark.parametrize(("suite", "method"), [("publishd", None), ("random-savings", "simplex")])
def test_unknown_names_are_refused(suite, method):
    with pytest.raises(InputError, match=f"'{method or suite}'"):
        load_suite(suite, method=method)
