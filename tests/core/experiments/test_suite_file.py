import re

import pytest

from core.errors import InputError
from core.experiments.suite_file import write_suite
from core.experiments.suites import load_suite
from tests.support.data import ROOT, tsplib_file
from tests.support.suites import suite_file

SQUARE = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 9\n3 9 9\n4 9 0\n"
DRAWN = "instances = [{ cities = 6 }]\n"


def load(folder, text, **options):
    return load_suite(suite_file(folder, text), folder, **options)


def test_a_suite_is_the_product_of_its_lists(tmp_path):
    for name in ("a", "b[1]"):
        (tmp_path / f"{name}.tsp").write_text(SQUARE)
    suite = load(
        tmp_path,
        """
        instances = ["b[1].tsp", "*.tsp", { cities = 5, count = 2, shape = "clustered" }]
        methods = ["auto", "local-search"]
        fleets = [1, "2..3", { salesmen = 2, end = 3, max_stops = 3 }]
        seeds = [4, 5]
        time_limit = "none"
        """,
    )
    assert len(suite.cases) == 4 * 3 * 2 * 2
    last = suite.cases[-1]
    assert (last.name, last.options.seed, last.options.time_limit) == ("clustered-5-2", 5, None)
    assert (last.problem.end, last.problem.open_routes, last.problem.max_stops) == (2, "all", 3)
    assert suite.cases[4].problem.salesmen == (2, 3)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (DRAWN + "method = 'auto'", "no key 'method'. Did you mean 'methods'"),
        (DRAWN + "methods = ['auto', 'magic']", "Item 2 of 'methods' must be one of.*\"magic\""),
        (DRAWN + "methods = [['auto']]", "Item 1 of 'methods'"),
        (DRAWN + "seeds = []", "'seeds' is empty"),
        (DRAWN + "seeds = [true]", "'seeds' must be a whole number from 0, not true"),
        (DRAWN + "time_limit = nan", "'time_limit' must be seconds"),
        (DRAWN + "time_limit = 2024-01-01", "'time_limit' must be seconds"),
        (DRAWN + "fleets = [0]", "Item 1 of 'fleets' must be"),
        (DRAWN + "fleets = ['3..2']", "Item 1 of 'fleets'.*fewest salesmen, 3"),
        (DRAWN + "fleets = [1, { salesmen = 1, open = 2 }]", "Item 2 of 'fleets'.*open routes"),
        (DRAWN + "fleets = [{ salesman = 2 }]", "no key 'salesman' in item 1 of 'fleets'"),
        (DRAWN + "fleets = [{ depot = 7 }]", "no city 7"),
        ("instances = [{ count = 2 }]", "'cities' is missing in item 1 of 'instances'"),
        ("instances = [{ cities = 5, costs = [9, 1] }]", r"'costs' in item 1.*\[9, 1\]"),
        ("instances = [{ cities = 5, shape = 'uniform', symmetric = true }]", "'symmetric' is for"),
        ("instances = ['gone.csv']", r"no file .*gone\.csv"),
        ("instances = ['eil51']", "'eil51' is not in.*TSPLIB95"),
        ("seeds = 1", "'instances' is missing"),
        ("instances = [", "not valid TOML"),
    ],
)
def test_a_wrong_key_or_value_is_named(tmp_path, text, named):
    with pytest.raises(InputError, match=rf"^suite\.toml: .*{named}"):
        load(tmp_path, text)


def test_all_mistakes_are_named_at_once(tmp_path):
    with pytest.raises(InputError) as raised:
        load(tmp_path, DRAWN + "colour = 1\nseeds = [-1, 'x']\nobjective = 'fast'")
    assert len(str(raised.value).splitlines()) == 4


def test_files_with_one_name_are_told_apart(tmp_path):
    for suffix in ("tsp", "atsp"):
        (tmp_path / f"town.{suffix}").write_text(SQUARE)
    suite = load(tmp_path, "instances = ['town.tsp', 'town.atsp']")
    assert [case.name for case in suite.cases] == ["town", "town.atsp"]


def test_a_refusal_is_foretold(tmp_path):
    suite = load(tmp_path, DRAWN + "methods = 'adjacency-lexisearch'")
    assert "cannot take the total objective" in suite.warnings[0]


def test_the_caller_overrides_the_file(tmp_path):
    text = DRAWN + "methods = ['auto', 'local-search']\ntime_limit = 9"
    (case,) = load(tmp_path, text, method="savings", time_limit=2).cases
    assert (case.options.method, case.options.time_limit) == ("savings", 2)


def test_only_an_unchanged_tsplib_instance_has_a_known_optimum(tmp_path):
    (tmp_path / "eil51.tsp").write_text(SQUARE)
    text = "instances = ['eil51', 'eil51.tsp']\nfleets = [1, 2, { salesmen = 2, min_stops = 2 }]"
    suite = load_suite(suite_file(tmp_path, text), tsplib_file("eil51").parent)
    assert [case.reference for case in suite.cases] == [426, 433, None, None, None, None]


def test_a_written_suite_is_read_back(tmp_path):
    name = 'Zürich "north" \\ 🚚'
    document = {"name": name, "instances": [{"cities": 5, "symmetric": True}], "fleets": [1, 2]}
    write_suite(tmp_path / "own.toml", document)
    suite = load_suite(tmp_path / "own.toml")
    assert (suite.name, len(suite.cases), suite.cases[0].problem.symmetric) == (name, 2, True)


def test_the_manuals_suite_is_valid(tmp_path):
    manual = (ROOT / "docs" / "experiments.md").read_text(encoding="utf-8")
    (tmp_path / "districts").mkdir()
    (tmp_path / "districts" / "north.tsp").write_text(SQUARE)
    path = suite_file(tmp_path, re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1])
    assert len(load_suite(path, tsplib_file("eil51").parent).cases) == 7 * 3 * 2 * 2
