"""Each method beside its paper. Expected cells are the papers', but for their errata."""

from itertools import permutations

import pytest

from tests.support.problems import record
from tests.support.published import example, search_table

PATH = ("path7", {"salesmen": 2}, "path-lexisearch")
ADJACENCY = ("bottleneck7", {"objective": "bottleneck"}, "adjacency-lexisearch")
PATTERN = ("openclose9", {"salesmen": 3, "open_routes": 1}, "pattern-lexisearch")
SAVINGS = ("savings6", {"salesmen": 2}, "savings-branch-and-bound")
ANY_SAVINGS = ("savings6", {"salesmen": "any"}, "savings-branch-and-bound")


def table_of(case, *columns):
    name, settings, method = case
    return search_table(example(name, **settings), method, *columns)


@pytest.mark.parametrize("trace", [False, True])
@pytest.mark.parametrize(
    ("case", "values", "routes"),
    [
        (PATH, [199 + 45, 199 + 26], [[1, 5, 4, 2, 6, 7, 1], [1, 3, 1]]),
        (ADJACENCY, [65, 52, 33], [[1, 7, 2, 6, 5, 3, 4, 1]]),
        (PATTERN, [101, 94], [[1, 8, 4], [1, 2, 7, 6, 1], [1, 3, 5, 9, 1]]),
        (SAVINGS, [29], None),
        (ANY_SAVINGS, [26], None),
    ],
)
def test_the_incumbents_come_in_the_papers_order(case, values, routes, trace):
    name, settings, method = case
    recorder = record(example(name, **settings), method, trace=trace)
    result = recorder.ledger.result()
    assert [solution.value for solution in recorder.offered] == values
    assert result.status == "optimal"
    assert routes in (None, [[city + 1 for city in route] for route in result.routes])


def test_path_lexisearch_has_the_papers_alphabet_and_bounds():
    alphabet, rows = table_of(PATH, "Leg", "Value", "Rest", "Verdict")
    assert "199" in alphabet.note
    assert " ".join(alphabet.rows[1]) == "2 6 (0) 1 (18) 8 (18) 7 (41) 5 (61) 4 (62) 3 (80)"
    assert [" ".join(filter(None, row)) for row in rows if row[0]][:13] == [
        *("1→5 0 5 GS", "5→4 0 5 GS", "4→2 0 26 GS", "2→6 0 26 GS", "6→3 0 45 GS", "3→8 0 45 GS"),
        *("8→7 24 21 GS", "7→1 45 BS, JO", "3→7 5 ∞ JB"),
        *("6→7 0 26 GS", "7→8 21 5 GS", "8→3 26 0 GS", "3→1 26 BS, JO"),
    ]
    assert rows[-1] == ("1→4", "39", "", "JO")


def test_the_reduced_matrix_and_its_minima_add_up_to_the_distances():
    *rows, (_, *by_column, bias) = table_of(PATH)[0].reduced.rows
    distances = example("path7").matrix()
    for tail, head in permutations(range(7), 2):
        parts = rows[tail][1 + head], rows[tail][-1], by_column[head]
        assert sum(map(int, parts)) == distances[tail, head]
    assert all("0" in row[1:-1] for row in rows)
    assert bias == "199"


def test_adjacency_lexisearch_has_the_papers_rows():
    _, rows = table_of(ADJACENCY, "Leg", "Bound", "Verdict")
    texts = [" ".join(row) for row in rows]
    assert texts[:8] == [
        *("1→7 33 GS", "2→6 33 GS", "3→2 43 GS", "4→3 65 GS", "5→4 65 GS"),
        *("6→5 65 ST", "6→1 65 GS", "7→5 65 BS, JO"),
    ]
    assert texts[-5:] == ["3→5 33 JB", "3→1 100 JO", "2→4 46 JO", "1→4 33 JB", "1→5 35 JO"]


def test_pattern_lexisearch_has_the_papers_62_rows():
    _, rows = table_of(PATTERN, "V", "LB", "Verdict")
    values = """1 3 6 11 13 21 31 43 56 57 58 74 91 93 94 95 96 96 100 101 75 94 77 59 44 45 46 33
        46 47 34 23 35 48 62 63 49 36 25 14 8 15 23 33 45 46 47 35 36 25 16 10 4 9 11 6 2 5 10 12 7
        3"""
    bounds = """75 75 75 75 85 85 85 85 85 88 91 91 91 93 94 95 96 96 100 101 94 94 97 95 89 93 98
        91 91 95 96 93 93 93 93 96 97 98 100 94 87 87 87 87 87 91 95 93 98 95 96 98 88 88 99 101 89
        89 89 100 102 103"""
    assert [row[:2] for row in rows] == list(zip(values.split(), bounds.split(), strict=True))
    accepted = [number for number, row in enumerate(rows, 1) if row[2].startswith("A")]
    assert accepted == [
        1,
        2,
        3,
        5,
        6,
        7,
        8,
        11,
        12,
        20,
        21,
        22,
        28,
        *range(32, 35),
        *range(41, 45),
        53,
        57,
        58,
    ]
    assert (rows[19][2], rows[21][2]) == ("A, VT = 101", "A, VT = 94")


def test_savings_branch_and_bound_has_the_papers_matrix_and_bounds():
    alphabet, rows = table_of(SAVINGS, "Branch", "Saved", "U", "Verdict")
    assert alphabet.rows[0] == ("2", "", "9", "9", "1", "1")
    assert rows[0] == ("all", "0", "27", "GS")
    assert [row[1] for row in rows if row[3] == "BS"] == ["21"]
