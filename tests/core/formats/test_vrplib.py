import math
from dataclasses import replace

import pytest

from core.errors import Cure, InputError, cures_of
from core.formats.options import ReadOptions
from core.formats.problems import options_under, problem_of
from core.formats.reading import read_instance, read_text
from core.formats.routes import read_routes, write_routes
from core.formats.writing import write_instance
from core.model.checker import check
from core.model.fleet import FleetRow, Pin
from core.model.settings import settings_of
from tests.support.files import INPUTS, result_of

FILES = INPUTS / "benchmarks"
LOADS, DEPOTS, SOLOMON, CORDEAU = (
    (FILES / name).read_text() for name in ("loads.vrp", "depots.vrp", "solomon.txt", "cordeau")
)


def problem_in(text, given=(), **options):
    reading = read_text(text, options_under(dict(given), ReadOptions(**options)))
    return problem_of(reading, dict(given), pytest.fail)


def ruled(text, **options):
    return problem_in(text, file_rules=True, **options)


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        (LOADS, "CAPACITY, VEHICLES and DEMAND_SECTION"),
        ("SALESMEN: 2\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1 1 0", "SALESMEN"),
    ],
)
def test_a_plain_type_keeps_its_one_tour_and_names_the_switch(text, unused):
    (warning,) = read_text(text).warnings
    assert warning.startswith(f"Left unused: {unused}.")
    assert cures_of(warning) == (Cure("file_rules", True),)
    plain = problem_in(text)
    assert (plain.salesmen, plain.capacity, plain.stop_data) == (1, None, None)


def test_an_option_of_a_working_day_switches_the_rules_on_and_overrides_them():
    problem = problem_in(LOADS, {"capacity": 12})
    assert (problem.capacity, problem.salesmen, problem.fleet) == (12, (1, 3), None)
    assert problem.demands.tolist() == [0, 4, 5, 6, 3]


@pytest.mark.parametrize(
    ("header", "settings"),
    [
        ("", {"salesmen": "any", "capacity": 10}),
        ("SALESMEN: 2\nVEHICLES: 3", {"salesmen": 2}),
        ("DISTANCE: 25.5", {"max_length": 25.5, "max_duration": None}),
        ("DISTANCE: 25\nSERVICE_TIME: 2", {"max_length": None, "max_duration": 25, "service": 2}),
        ("VEHICLES_FIXED_COST: 7", {"salesman_cost": 7}),
        ("CAPACITY_SECTION\n1 9\n2 9", {"salesmen": (1, 2), "capacity": 9, "fleet": None}),
    ],
)
def test_keywords(header, settings):
    assert settings.items() <= settings_of(ruled(LOADS.replace("VEHICLES : 3", header))).items()


def test_new_sections_are_obeyed_at_once_and_alike_vehicles_share_a_row():
    problem = problem_in(DEPOTS)
    assert problem.fleet == (
        FleetRow("vehicles 1-2", count=2, start=0, capacity=10),
        FleetRow("vehicle 3", start=1, capacity=10),
        FleetRow("vehicle 4", start=1, capacity=15),
    )
    assert [(k.earliest, k.latest, k.max_duration) for k in problem.kinds[:2]] == [
        (0, 100, 40),
        (10, 90, 40),
    ]
    assert problem.stop_data.salesman[2:] == (
        ("vehicles 1-2", "vehicle 3"),
        (),
        ("vehicle 3", "vehicle 4"),
        (),
    )
    assert problem.skip_costs[2:].tolist() == [math.inf, 50, math.inf, 7]


def test_a_depot_without_vehicles_is_no_stop():
    problem = problem_in(DEPOTS.replace("3 2\n4 2\nVEH", "3 1\n4 1\nVEH"))
    assert problem.stops.tolist() == [2, 3, 4, 5]


def test_depots_share_the_vehicles_unless_each_has_its_own():
    problem = ruled(LOADS.replace("1\n-1", "1\n3\n-1"))
    assert [(kind.start, kind.count) for kind in problem.kinds] == [(0, 3), (2, 3)]
    assert problem.salesmen == (1, 3)


@pytest.mark.parametrize(
    ("rounding", "cost"), [(None, math.sqrt(13)), ("tenths", 3.6), ("nearest", 4)]
)
def test_solomons_layout_and_its_roundings(rounding, cost):
    problem = problem_in(SOLOMON, rounding=rounding)
    assert problem.instance.distances.between(1, 2) == cost
    assert (problem.instance.name, problem.salesmen, problem.capacity) == ("Tiny", (1, 2), 10)
    cells = (problem.demands, problem.opens, problem.closes, problem.services)
    assert [column[1] for column in cells] == [4, 20, 30, 5]


@pytest.mark.parametrize(
    ("text", "other"),
    [
        (SOLOMON, SOLOMON.replace("Tiny", "Customers of 1987").lower()),
        (SOLOMON, SOLOMON.replace("\nNUMBER     CAPACITY\n  2  ", " NUMBER 2\nCAPACITY")),
        (SOLOMON, SOLOMON + "999 0.00 0.00 0.00 0.00 0.00 0.00\n"),
        (DEPOTS, DEPOTS.replace("\nPRIZE", "\n-1\nPRIZE").replace("\nDEPOT", "\n-1\nDEPOT")),
        (CORDEAU, CORDEAU.replace(" ", "\t").replace("\n", "\r\n\r\n")),
    ],
    ids=range(5),
)
def test_other_copies_of_a_file_mean_the_same(text, other):
    assert rules_of(ruled(other)) == rules_of(ruled(text))


def test_a_rounding_says_that_it_leaves_a_matrix_alone():
    reading = read_text("0,1.26\n1.26,0", ReadOptions(rounding="tenths"))
    assert reading.instance.distances.between(0, 1) == 1.26
    assert "left unused" in reading.warnings[0]


def test_cordeaus_layout_with_depots_last():
    problem = problem_in(CORDEAU)
    assert [(k.start, k.count, k.capacity, k.max_duration) for k in problem.kinds] == [
        (3, 2, 10, 30),
        (4, 2, 10, math.inf),
    ]
    cells = (problem.demands, problem.opens, problem.closes, problem.services)
    assert [column[1] for column in cells] == [5, 10, 60, 2]
    assert problem.instance.distances.between(2, 4) == 5.5


def test_cordeaus_codes_name_the_vehicles_that_a_site_admits():
    text = "3 1 2 2\n0 10\n0 20\n0 0 0 0 0 0 0\n1 0 3 0 4 1 1 2\n2 4 3 0 5 1 2 1 2"
    assert problem_in(text).stop_data.salesman == ((), ("vehicle 1",), ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LOADS.replace(": 10", ": ten"), "Line 5: CAPACITY must be a number"),
        (LOADS.replace(": 3", ": 2.5"), "Line 6: VEHICLES must be a whole number"),
        (LOADS.replace("4 6\n", ""), "Line 13: DEMAND_SECTION lacks city 4"),
        (LOADS.replace("4 6\n", "3 6\n"), "Line 17: city 3 is listed twice"),
        (LOADS.replace("4 6\n", "9 6\n"), "Line 17: there is no city 9"),
        (LOADS.replace("4 6\n", "4 6 1\n"), "Line 17: a line of DEMAND_SECTION"),
        (DEPOTS.replace("30 40", "40 30"), "Line 32: the window ends before"),
        (DEPOTS.replace("4 15\n", ""), "CAPACITY_SECTION must have a line for each vehicle"),
        (DEPOTS.replace("4 2\nVEH", "4 5\nVEH"), "city 5 is not a depot"),
        (DEPOTS.replace(" 4 5 6", " 4 6"), "City 5 is allowed to no vehicle"),
        (SOLOMON.replace("  80 ", " "), "Line 13: a line of the customers holds"),
        (CORDEAU.replace("6 2 3", "6 2 4"), "2 lines of vehicles and 6 of cities, but 2 and 5"),
        (CORDEAU.replace(" 10 60", " 60"), "Line 5: this city needs 11 numbers, not 10"),
        (CORDEAU.replace("6 2 3", "5 2 3"), "periodic"),
    ],
    ids=lambda text: text if "\n" not in text else "",
)
def test_a_bad_file_is_refused_with_its_line_and_cause(text, cause):
    with pytest.raises(InputError) as refusal:
        ruled(text)
    assert cause in str(refusal.value)


def test_route_k_is_vehicle_k_in_and_out(tmp_path):
    problem = problem_in(DEPOTS)
    routes, _ = read_routes(FILES / "depots.sol", problem)
    assert [(route, route.row, route.number) for route in routes] == [
        ((0, 2, 3, 0), 0, 1),
        ((1, 4, 1), 2, 0),
    ]
    write_routes(tmp_path / "out.sol", problem, result_of(problem, routes))
    assert (tmp_path / "out.sol").read_text() == (FILES / "depots.sol").read_text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [("Route #5: 2", "only 4 vehicles"), ("Route #1: 6", "from 0 to 5"), ("Route #1 2", "written")],
)
def test_a_bad_route_is_refused(line, cause, tmp_path):
    (tmp_path / "bad.sol").write_text(f"\n{line}")
    with pytest.raises(InputError, match=f"Line 2: .*{cause}"):
        read_routes(tmp_path / "bad.sol", problem_in(DEPOTS))


def test_a_table_under_a_routes_title_is_still_a_table():
    assert read_text("Route #1: Monday\nname,x,y\nMill,0,3\nQuay,4,3").instance.size == 2


def written(problem, tmp_path):
    warnings = write_instance(tmp_path / "out.vrp", problem.instance, settings_of(problem))
    reading = read_instance(tmp_path / "out.vrp", ReadOptions(file_rules=True))
    return problem_of(reading, {}, pytest.fail), " ".join(warnings + reading.warnings)


def rules_of(problem):
    columns = (problem.demands, problem.services, problem.skip_costs, problem.opens, problem.closes)
    kinds = [vars(k) | {"allowed": k.allowed is None or list(k.allowed)} for k in problem.kinds]
    return problem.matrix().tolist(), [c.tolist() for c in columns], kinds, problem.salesmen


@pytest.mark.parametrize("text", [LOADS, DEPOTS, SOLOMON, CORDEAU], ids=range(4))
def test_each_layout_keeps_its_rules_as_vrplib(text, tmp_path):
    problem = ruled(text)
    again, warnings = written(problem, tmp_path)
    assert rules_of(again) == rules_of(problem)
    assert "rules" not in warnings


def test_times_at_a_speed_are_written_as_distances(tmp_path):
    problem = replace(ruled(LOADS), speed=30, service=10, shift=(480, math.inf), max_duration=44)
    again, warnings = written(problem, tmp_path)
    assert "units of 2 minutes" in warnings
    routes = [(0, 1, 2, 0), (0, 3, 4, 0)]
    assert check(problem, routes).durations == (44, 56)
    assert check(again, routes).durations == (22, 28)
    assert len(check(again, routes).violations) == len(check(problem, routes).violations) == 1


def test_a_fleet_too_large_to_list_is_refused(tmp_path):
    with pytest.raises(InputError, match="20,000,000,000 vehicles"):
        written(ruled(CORDEAU.replace("6 2 3", "6 10000000000 3")), tmp_path)


def test_what_vrplib_cannot_hold_is_named(tmp_path):
    fleet = (FleetRow("van", count=2, end="anywhere"),)
    problem = replace(ruled(LOADS), fleet=fleet, max_stops=3, pins=(Pin(1, 0, 0),))
    _, warnings = written(problem, tmp_path)
    assert all(loss in warnings for loss in ("max stops and pins", "returns", "names"))
