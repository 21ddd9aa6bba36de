"""The stops' columns, the fleet and travel times, from tables as people write them."""

from datetime import datetime, time, timedelta
from math import inf, nan

import openpyxl
import pytest

from core.errors import InputError, cures_of
from core.formats.options import AmbiguityError, ReadOptions, TableError
from core.formats.reading import read_instance, read_text
from core.formats.writing import write_instance
from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.stop_data import StopData

ON = ReadOptions(file_rules=True)
CITIES = "name,x,y\nMill,0,3\nDepot,0,0\nQuay,4,0\n"
DAY = """name,lat,lon,phone,parcels,open from,open until
Mill,53.8,-1.1,0100 01,5,08:30,09:15
DEPOT,53.7,-1.0,+44 100,,07:00,17:00
Quay,53.9,-1.2,007,6,,13:00
"""
DAY_DATA = StopData(demand=[5, nan, 6], earliest=[510, 420, nan], latest=[555, 1020, 780])


def with_columns(headings, *cells):
    rows = [f"{row};{each}" for row, each in zip(("A;0;0", "B;3;0"), cells, strict=True)]
    return "\n".join([f"name;x;y;{headings}", *rows])


@pytest.fixture
def beside(tmp_path):
    def read(cities=CITIES, columns=None, **tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        paths = {name: tmp_path / f"{name}.csv" for name in tables}
        return read_text(cities, ReadOptions(columns=columns or {}, **paths))

    return read


def test_rules_that_are_on_become_settings_and_the_rest_stays_text():
    reading = read_text(DAY, ON)
    assert reading.settings == {"stop_data": DAY_DATA, "clock": True, "depot": 1}
    assert reading.instance.notes == {"phone": ("0100 01", "+44 100", "007")}
    assert not reading.warnings
    rules = reading.preview.rules
    assert rules.columns == {"demand": 4, "earliest": 5, "latest": 6}
    assert rules.needs_speed and not rules.needs_start


def test_rules_that_are_off_are_named_in_a_warning_and_never_judged():
    reading = read_text(DAY.replace("09:15", "soon"))
    (warning,) = reading.warnings
    assert all(f"'{name}'" in warning for name in ("parcels", "open from", "open until", "DEPOT"))
    assert cures_of(warning) == (("file_rules", True),)
    assert not reading.settings and reading.instance.notes["open until"][0] == "soon"
    assert not read_text(DAY, ReadOptions(file_rules=False)).warnings


@pytest.mark.parametrize(
    ("headings", "first", "second", "expected"),
    [
        ("Weight (kg)", "12 kg", "1,5", {"demand": [12, 1.5]}),
        ("Paletten", "1 Palette", "-", {"demand": [1, nan]}),
        ("Service (h)", "0,5", "10 min", {"service": [30, 10]}),
        ("service_time_s", "90", "", {"service": [1.5, nan]}),
        ("SERVICE TIME", "90", "2.5", {"service": [90, 2.5]}),
        ("Durée", "1 h 5 min", "0:10", {"service": [65, 10]}),
        ("READY TIME;DUE DATE", "0;90", "30;", {"earliest": [0, 30], "latest": [90, nan]}),
        ("tw_min;tw_max", "30;90", ";", {"earliest": [30, nan], "latest": [90, nan]}),
        ("von;bis", "8 Uhr;25:30", ";", {"earliest": [480, nan], "latest": [1530, nan]}),
        ("Öffnungszeiten", "8-12 Uhr", "ab 14:00", {"earliest": [480, 840], "latest": [720, nan]}),
        ("Hours (h)", "8-12", "", {"earliest": [480, nan], "latest": [720, nan]}),
        ("open", "9am to 5pm", "", {"earliest": [540, nan], "latest": [1020, nan]}),
        ("deadline", "2026-03-02 09:00", "2026-03-02T10:30:00", {"latest": [540, 630]}),
        ("Prize;Vehicle", "7;1|2", "inf;any", {"skip_cost": [7, inf], "salesman": ["1|2", ""]}),
        ("start;end;service phone", "2026-03-02;2026-03-04;01", "2026-03-02;;02", {}),
    ],
)
def test_headings_and_cells_in_their_usual_variants(headings, first, second, expected):
    reading = read_text(with_columns(headings, first, second), ON)
    assert reading.settings.get("stop_data", StopData()) == StopData(**expected)
    assert not reading.warnings


def test_times_headed_from_and_to_beside_a_weight_are_no_roads():
    reading = read_text(with_columns("from;to;weight", "8:00;12:00;3", "12:00;14:00;4"), ON)
    assert reading.instance.names == ("A", "B")
    assert reading.settings["stop_data"].latest.tolist() == [720, 840]


def test_the_numbers_of_houses_do_not_make_blanks_the_separator():
    table = "name,x,y,earliest,latest,address\nA,0,0,8:00,9:00,Lane 1\nB,3,4,9:00,11:00,Lane 2\n"
    assert read_text(table, ON).instance.notes == {"address": ("Lane 1", "Lane 2")}


def test_a_french_count_of_parcels_is_no_spanish_name():
    reading = read_text("Client;x;y;Nombre de colis\nMartin;0;0;3\nDépôt;3;4;0\n", ON)
    assert reading.settings == {"stop_data": StopData(demand=[3, 0]), "depot": 1}


def test_the_coordinates_tell_the_decimal_mark_of_a_doubtful_load():
    table = "name;lat;lon;kg\nA;53,80012;1,5;1.250\nB;53,7;1,6;20\n"
    assert read_text(table, ON).settings["stop_data"].demand.tolist() == [1250, 20]


@pytest.mark.parametrize(
    ("headings", "cells", "data"),
    [
        ("parcels;weight", "1;20", [{"demand": [1, 1]}, {"demand": [20, 20]}]),
        (
            "window;latest",
            "30-40;50",
            [{"earliest": [30, 30], "latest": [40, 40]}, {"latest": [50, 50]}],
        ),
    ],
)
def test_two_columns_for_one_role_are_a_question(headings, cells, data):
    table = with_columns(headings, cells, cells)
    with pytest.raises(AmbiguityError) as asked:
        read_text(table, ON)
    assert cures_of(asked.value.message)[0].setting == "columns" and asked.value.preview.rules
    answers = [read_text(table, choice.options).settings for choice in asked.value.choices]
    assert answers == [{"stop_data": StopData(**each)} for each in data]


def test_a_column_named_for_a_rule_switches_the_rules_on_and_is_no_coordinate():
    reading = read_text("A,7,0,0\nB,9,3,4\n", ReadOptions(kind="points", columns={"demand": "B"}))
    assert reading.settings["stop_data"].demand.tolist() == [7, 9]
    assert reading.instance.distances.between(0, 1) == 5


@pytest.mark.parametrize(
    ("headings", "first", "second", "cause"),
    [
        ("earliest;latest", "8:00;9:00", "14:00;9:00", "row 3, from 14:00 to 9:00, ends before"),
        ("window", "8:00-9:00", "14:00-9:00", "Row 3, column D: .* ends before it begins"),
        ("window", "8:00-9:00", "8-12, 14-18", "Row 3, column D: .* not one window"),
        ("latest", "8:00", "soon", "Row 3, column D: 'soon' is not a time"),
        ("latest", "1.3.2026 8:00", "2.3.2026 8:00", "Row 3, column D: .* not on 1.3.2026"),
        ("demand", "1", "-2", "Row 3, column D: '-2' cannot be a demand"),
        ("demand", "1 kg", "2 t", "Row 3, column D: '2 t' is not in kg"),
    ],
)
def test_a_bad_cell_is_refused_with_its_row(headings, first, second, cause):
    with pytest.raises(TableError, match=cause):
        read_text(with_columns(headings, first, second), ON)


@pytest.mark.parametrize(
    ("headings", "first", "second", "words"),
    [
        ("window", "8-12", "9-11", "has no unit"),
        ("earliest", "8:30", "9", "has no unit"),
        ("service", "express", "normal", "kept as text"),
        ("Termin", "8:00-9:00", "9:00-12:00", "holds times"),
        ("driver", "Tom", "Ann", "Give a fleet"),
    ],
)
def test_cells_that_may_not_mean_what_they_do_get_a_warning(headings, first, second, words):
    (warning,) = read_text(with_columns(headings, first, second), ON).warnings
    assert words in warning


@pytest.mark.parametrize(
    "stops",
    [
        "name,demand,note\nquay,6,007\nMill,5,\n",
        "city,demand,note\n3,6,007\n1,5,\n",
        "Loads for Monday\n\nKunde;Menge;note\nQuay;6,0;007\nMill;5;\n",
        "city,name,demand,note\n3,Quay,6,007\n,Mill,5,\n",
    ],
)
def test_a_table_of_stops_is_matched_by_number_or_name(beside, stops):
    reading = beside(stops=stops)
    assert reading.settings == {"stop_data": StopData(demand=[5, nan, 6]), "depot": 1}
    assert reading.instance.notes == {"note": ("", "", "007")}
    assert not reading.warnings


def test_a_table_of_stops_is_matched_by_a_code_that_the_cities_have_too(beside):
    reading = beside("id,name,x,y\n3,A,0,0\n1,B,3,4\n2,C,5,5\n", stops="id,demand\n2,7\n1,8\n")
    assert reading.settings["stop_data"] == StopData(demand=[nan, 8, 7])


def test_a_table_of_stops_adds_to_the_cities_own_columns(beside):
    reading = beside(DAY, {"service": "stay"}, stops="name,stay\nMill,10\n")
    assert reading.settings["stop_data"] == StopData(**vars(DAY_DATA) | {"service": [10, nan, nan]})
    assert reading.warnings == ("stops.csv: It has no row for Quay, so the defaults apply there.",)


FLEET = (
    FleetRow("van", count=2, start=1, capacity=25, earliest=450, latest=900, cost=10),
    FleetRow("bike", start=0, end="anywhere", capacity=12, earliest=480, latest=780),
)


@pytest.mark.parametrize(
    "fleet",
    [
        "name,count,start,end,capacity,earliest,latest,cost\n"
        "van,2,Depot,,25,07:30,15:00,10\nbike,,1,anywhere,12,8:00,1 pm,\n",
        "Fahrzeug;Anzahl;Start;Ziel;Kapazität;Schicht;Fixkosten\n"
        "van;2;depot;-;25 kg;7:30 - 15:00;10,00 €\nbike;1;Mill;beliebig;12 kg;8-13 Uhr;\n",
        "Vehicle,Qty,Depot,End location,Max load,Start,End,Fixed cost\n"
        "van,2,2,,25,7:30,15:00,10\nbike,1,Mill,Anywhere,12,8:00,13:00,\n",
    ],
)
def test_a_fleet_in_its_usual_variants(beside, fleet):
    reading = beside(fleet=fleet)
    assert (reading.settings["fleet"], reading.settings["clock"]) == (FLEET, True)
    assert not reading.warnings


def test_capacities_take_the_unit_of_the_demands(beside):
    reading = beside(fleet="name,capacity (t)\nvan,1.2\n", stops="name,weight_kg\nMill,5\nQuay,6\n")
    assert reading.settings["fleet"][0].capacity == 1200


@pytest.mark.parametrize(
    ("times", "clock"),
    [
        (
            ",Quay,Weir,Mill,Depot\nQuay,0,9,90,6\nWeir,9,0,9,9\nMill,3,9,0,12\nDepot,18,9,30,0",
            False,
        ),
        ("0,12,3\n30,0,18\n90,6,0\n", False),
        (
            ",Mill,Depot,Quay\nMill,0,12 min,0:03\nDepot,0.5 h,0,18 min\nQuay,1 h 30 min,360 s,0",
            True,
        ),
        ("hours,Mill,Depot,Quay\nMill,0,0.2,0.05\nDepot,0.5,0,0.3\nQuay,1.5,0.1,0\n", True),
    ],
)
def test_travel_times_are_matched_by_names_and_become_minutes(beside, times, clock):
    settings = beside(durations=times).settings
    assert settings["durations"].values.tolist() == [[0, 12, 3], [30, 0, 18], [90, 6, 0]]
    assert settings.get("clock", False) == clock


@pytest.mark.parametrize(
    ("table", "text", "cause"),
    [
        ("stops", "name,demand\nMill,1\nQuai,2\n", "Row 3, column A: .* Did you mean 'Quay'"),
        ("stops", "name,demand\nMill,1\nmill,2\n", "Row 3 is about Mill, and so is row 2"),
        ("stops", "city,demand\n0,1\n", "Row 2, column A: There is no city 0"),
        ("stops", "name,demand\nMill,1,5\n", "Row 2 has 3 cells, not 2"),
        ("stops", "demand\n1\n2\n3\n", "need a heading 'city'"),
        ("fleet", "name,start\nvan,Harbour\n", "Row 2, column B: There is no city named"),
        ("fleet", "name,count\nvan,1.5\n", "Row 2, column B: '1.5' is not a whole number"),
        ("fleet", "name,earliest,latest\nvan,9:00,8:00\n", "row 2, .* ends before it begins"),
        ("fleet", "1,2\n3,4\n", "needs headings"),
        ("durations", ",Mill,Depot\nMill,0,1\nDepot,1,0\n", "no travel times for Quay"),
        ("durations", CITIES, "not a matrix"),
    ],
)
def test_a_bad_table_beside_the_cities_is_refused_by_its_name(beside, table, text, cause):
    with pytest.raises(InputError, match=f"^{table}.csv: .*{cause}"):
        beside(**{table: text})


def test_a_workbook_holds_time_cells_padded_numbers_and_the_fleet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "x", "y", "postcode", "service", "earliest", "latest"])
    book.active.append(
        ["Mill", 0, 3, 1067, timedelta(minutes=10), time(8, 30), timedelta(hours=26)]
    )
    book.active.append(["Depot", 0, 0, 80331, None, time(7), datetime(1900, 1, 1, 1, 30)])
    book.active["D2"].number_format = "00000"
    vans = book.create_sheet("Sheet2")
    vans.append(["name", "start", "end", "earliest", "cost"])
    vans.append(["van", "Depot", "Mill", time(7, 30), 10])
    book.save(path := tmp_path / "day.xlsx")
    reading = read_instance(path, ON)
    data = StopData(service=[10, nan], earliest=[510, 420], latest=[1560, 1530])
    fleet = (FleetRow("van", start=1, end=0, earliest=450, cost=10),)
    assert reading.settings == {"stop_data": data, "fleet": fleet, "clock": True, "depot": 1}
    assert reading.instance.notes == {"postcode": ("01067", "80331")}
    assert "the fleet in the sheet 'Sheet2'" in read_instance(path).warnings[0]
    assert "fleet" not in read_instance(path, ReadOptions(file_rules=True, fleet_sheet="")).settings
    book.copy_worksheet(vans).title = "Tuesday"
    book.save(path)
    with pytest.raises(AmbiguityError, match="Several sheets hold a fleet") as asked:
        read_instance(path, ON)
    assert (
        read_instance(path, asked.value.choices[1].options).preview.rules.fleet_sheet == "Tuesday"
    )


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("clock", [True, False])
@pytest.mark.parametrize("as_matrix", [True, False])
def test_a_written_day_reads_back(tmp_path, suffix, clock, as_matrix):
    distances = read_text(CITIES).instance.distances
    distances = Distances.from_matrix(distances.matrix()) if as_matrix else distances
    notes = {"phone": ("+1", "007", "2"), "weight": ("1", "2", "3"), "z": ("4", "", "=5")}
    instance = Instance(distances, names=("Mill", "Depot", "Quay"), notes=notes)
    data = StopData(
        demand=[1.125, nan, 6],
        service=[0.5, nan, 90],
        earliest=[510.25, 420, nan],
        latest=[1530, nan, 780],
        skip_cost=[inf, nan, 3],
        salesman=["van|bike", "", "van"],
    )
    settings = {"stop_data": data, "fleet": FLEET, "depot": 1} | ({"clock": True} if clock else {})
    lost = write_instance(path := tmp_path / f"day{suffix}", instance, settings)
    if suffix != ".xlsx":
        assert "fleet" in lost[-1]
        del settings["fleet"]
    reading = read_instance(path, ON)
    assert (reading.settings, reading.instance.notes) == (settings, notes)
    assert reading.instance.distances.matrix().tolist() == distances.matrix().tolist()


def test_a_format_without_notes_says_that_it_drops_them(tmp_path):
    lost = write_instance(tmp_path / "day.tsp", read_text(DAY, ON).instance)
    assert "These columns are not kept: phone." in lost


@pytest.mark.parametrize(("sheet", "capacities"), [(None, [9]), ("Vans", [9]), ("", [])])
def test_the_fleet_may_be_in_the_workbook_of_the_stops(tmp_path, sheet, capacities):
    book = openpyxl.Workbook()
    book.active.title = "Vans"
    for row in (("name", "count", "capacity", "earliest"), ("van", 2, 9, "8:00")):
        book.active.append(row)
    stops = book.create_sheet("Orders")
    for row in (("name", "parcels"), ("Mill", 5), ("Quay", 4)):
        stops.append(row)
    book.save(path := tmp_path / "day.xlsx")
    settings = read_text(CITIES, ReadOptions(stops=path, fleet_sheet=sheet)).settings
    assert [row.capacity for row in settings.get("fleet", ())] == capacities
    assert settings["stop_data"] == StopData(demand=[5, nan, 4])
