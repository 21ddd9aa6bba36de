"""A guess needs evidence: a table gives its own problem or a refusal, and never another problem."""

import csv
import io
import math
import random

import numpy as np
import pytest

from core.errors import InputError
from core.files import limits
from core.formats.options import AmbiguityError, ReadOptions, TableError
from core.formats.reading import read_text
from core.formats.tables import points

INF = math.inf
ROUNDS = 40
NAMES = ["Yard", "Mill", "Forge", "Quay", "Abbey", "Kiln", "Weir", "Barn", "Toll"]


def read(table, **options):
    return read_text(table.replace(" / ", "\n"), ReadOptions(**options))


@pytest.mark.parametrize(
    "table",
    [
        "name,rating,reviews / A,4.1,723 / B,4.9,514 / C,3.1,131",
        "id,population,area / 1,5000,12 / 2,7100,30 / 3,900,4",
        "Kunde;hoch;weit / A;10;20 / B;35;41 / C;57;6",
        "A,14210,14 / B,18044,10 / C,12874,30",
        "A,01067,99084 / B,04109,80331 / C,06108,20095",
        "A,$4.50,3 / B,$12.00,7 / C,$1.25,2",
        "A,4.50,3 / B,12.00,7 / C,1.25,2 / D,7.95,1",
        "A,2024-05-01,3,8 / B,2024-05-02,7,1 / C,2024-05-02,2,5",
        "A,4.1,723 / B,4.9,514 / C,4.2,451",
        "Kunde;PLZ;Länge;Breite;Höhe / A;95444;40;30;20 / B;95445;60;40;25",
        'name,size / A,"1.250, 2.500" / B,"1.750, 3.500"',
        "A,Sutton,3 / B,Norton,7 / C,Sutton,2",
        "A,Sutton,3 / B,Sutton,7 / C,Sutton,2",
        "name,start,end,weight / A,8,12,3 / B,10,14,7 / C,12,16,2 / D,8,12,4",
        "name,from,to,weight / A,08:00,12:00,3 / B,12:00,14:00,7",
        "name,from,to,cost / A,2024-05-01,2024-05-02,3 / B,2024-05-02,2024-05-04,7",
        "id,tw_start,tw_end,weight / 1,0,2,3 / 2,1,3,7 / 3,2,3,2",
        "origin,destination,weight / A,P,3 / B,Q,7 / C,R,2",
        "5,9,1,7,3 / 8,2,6,4,9 / 1,7,3,9,5 / 4,4,8,6,2 / 9,1,5,3,7",
        "Yard,Long Lane 5 b / Mill,High Street 7 a",
    ],
)
def test_other_numbers_are_neither_coordinates_nor_roads(table):
    with pytest.raises(TableError, match="coordinates"):
        read(table)


def test_the_user_may_vouch_for_numbers_under_unknown_headings():
    table = "Kunde;hoch;weit / A;10;20 / B;35;41"
    with pytest.raises(AmbiguityError) as question:
        read(table)
    plane, globe = (
        read_text(table.replace(" / ", "\n"), c.options) for c in question.value.choices
    )
    assert plane.instance.distances.points.tolist() == [[10, 20], [35, 41]]
    assert globe.instance.geographic
    assert not plane.instance.geographic


@pytest.mark.parametrize(
    "header", ["V1,V2", "X1,X2", "Column 1,Column 2", "coord1,coord2", "xcor,ycor", "posX,posY"]
)
def test_headings_that_a_program_made_up_are_no_objection(header):
    assert read(f"{header} / 10,20 / 35,41").instance.distances.points.tolist() == [
        [10, 20],
        [35, 41],
    ]


@pytest.mark.parametrize(
    "table",
    [
        "lat,lon,start,end,weight / 48.125,11.5,8,10,3 / -33.75,-70.25,10,12,4",
        "from,to,weight,lat,lon / A,B,3,48.125,11.5 / B,A,4,-33.75,-70.25",
        'start,end,weight,gps / 8,10,3,"48.125,11.5" / 10,12,4,"-33.75,-70.25"',
        'name,coordinates / A,"48.125, 11.5" / B,"-33.75, -70.25"',
        'Stops / name,stars,spot / A,4,"(48.1250, 11.5000)" / B,5,"[-33.7500,-70.2500]"',
        "name,coordinates / A,(48.125, 11.5) / B,(-33.75, -70.25)",
        "name,lat lon / A,48.125 11.5 / B,-33.75 -70.25",
        'name,"Position (lon, lat)" / A,"11.5, 48.125" / B,"-70.25, -33.75"',
        "Ort;Koordinaten / A;48,125 11,5 / B;-33,75, -70,25",
        "A;48.1250,11.5000 / B;-33.7500,-70.2500",
        "A\t48.1250, 11.5000 / B\t-33.7500, -70.2500",
        '"48.125, 11.5" / "-33.75, -70.25"',
        'WKT,name,description / "POINT (11.5 48.125)",A, / "POINT Z (-70.25 -33.75 12)",B,far',
        "id,geom / 1,SRID=4326;POINT(11.5 48.125) / 2,SRID=4326;MULTIPOINT((-70.25 -33.75))",
        "POINT (11.5 48.125) / POINT (-70.25 -33.75)",
        "name;where / A;48°7'30\"N 11°30'E / B;70.25° W, 33.75° S",
        """name,place / A,"{'lng': 11.5, 'lat': 48.125}" / B,"lat: -33.75, lon: -70.25\"""",
        'name,Location 1 / A,"1 Elm St (48.125, 11.500)" / B,"5 Oak St (-33.750, -70.250)"',
        "name,lattitude,longtitude / A,48.125,11.5 / B,-33.75,-70.25",
        "이름,위도,경도 / A,48.125,11.5 / B,-33.75,-70.25",
    ],
)
def test_latitude_and_longitude_are_found_in(table):
    reading = read(table)
    again = read_text(table.replace(" / ", "\n"), reading.preview.options)
    for instance in (reading.instance, again.instance):
        assert instance.geographic
        assert instance.distances.points.tolist() == [[48.125, 11.5], [-33.75, -70.25]]


@pytest.mark.parametrize(
    "table",
    [
        'name,position / A,"(500, 20)" / B,"(35, 41)"',
        "name,geometry / A,POINT (500 20) / B,POINT (35 41)",
        "[(500, 20), (35, 41)]",
    ],
)
def test_a_pair_that_cannot_be_degrees_lies_in_a_plane(table):
    instance = read(table).instance
    assert (instance.geographic, instance.distances.points.tolist()) == (
        False,
        [[500, 20], [35, 41]],
    )


TIMES = [[0, 150, 45], [65, 0, 1500], [120, 0.5, 0]]
COSTS = [[0, 5, 7], [6, 0, 3], [8, 4, 0]]


@pytest.mark.parametrize(
    ("table", "matrix"),
    [
        (",A,B,C / A,0,2 h 30 min,45 min / B,1 h 5 min,0,1 day 1 hour / C,2 h,30 s,0", TIMES),
        ("0 min;2 Std 30 Min;45 Min / 1h05;-;25 h / 2 h;0,5 min;0 min", TIMES),
        ("0:00\t2:30\t0:45 / 1:05\t0:00\t25:00 / 2:00\t0:00:30\t0:00", TIMES),
        ("0 mins\t2 hours 30 mins / 1 hour 5 mins\t0 mins", [[0, 150], [65, 0]]),
        ("from,to,duration / A,B,2 hours 30 mins / B,A,65 mins", [[0, 150], [65, 0]]),
        ("from,to,km,duration / A,B,3,2 hours 30 mins / B,A,4,65 mins", [[0, 3], [4, 0]]),
        (",A,B / A,0,1 hour and 5 minutes / B,1 days 00:30:00,0", [[0, 65], [1470, 0]]),
        ("from,to,distance / A,B,800 m / B,A,1.2 km", [[0, 0.8], [1.2, 0]]),
        ("0,1\xa0h\xa05\xa0min / 45\xa0mins,0", [[0, 65], [45, 0]]),
        ("id,source,target,cost / 1,1,2.0,5 / 2,2,1.0,6 / Total,3,3,11", [[0, 5], [6, 0]]),
        ("0 h,1.5 h / 2 h,0 h", [[0, 1.5], [2, 0]]),
        ("{{0,5,7},{6,0,3},{8,4,0}}", COSTS),
        ("int d[3][3] = { /   {0, 5, 7}, // A /   {6, 0, 3}, /   {8, 4, 0}, / };", COSTS),
        ("# costs / d = np.array([[0. 5. /  7.] /  [6. 0. 3.] /  [8. 4. 0.]])", COSTS),
        ("long[,] d = new long[,] { /   {0, 5, 7}, /   {6, 0, 3}, /   {8, 4, 0}, / };", COSTS),
        ("{0, 5, 7}, / {6, 0, 3}, / {8, 4, 0}", COSTS),
        ("{{0, INF}, {2, 0}}", [[0, INF], [2, 0]]),
        ("InputID,TargetID,Distance / 1,3,7 / 1,2,5 / 2,1,6 / 2,3,3 / 3,1,8 / 3,2,4", COSTS),
        (
            "X,Y,InputID,TargetID,Distance / 9,9,1,3,7 / 9,9,1,2,5 / 4,2,2,1,6 / 4,2,2,3,3"
            " / 1,1,3,1,8 / 1,1,3,2,4",
            COSTS,
        ),
        ("ID,30,10,20 / 10,7,0,5 / 20,3,6,0 / 30,0,8,4", COSTS),
        (
            "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost"
            " / 1,1,NULL,NULL,NULL,NULL / 1,2,1,3,1,5 / 2,1,1,4,1,6",
            [[0, 5], [6, 0]],
        ),
        ("id,source,target,cost,reverse_cost / 1,1,2,5,6 / 2,1,3,7,8 / 3,3,2,4,3", COSTS),
        (
            "gid,length,source,target,cost,reverse_cost,cost_s,reverse_cost_s"
            " / 1,9,1,2,5,-5,1,-1 / 2,9,2,3,-1,4,-1,1 / 3,9,1,2,9,-1,1,-1",
            [[0, 5, INF], [INF, 0, INF], [INF, 4, 0]],
        ),
        ("town1;town2;distance;time / 1;38;5;9 / 38;1;6;9", [[0, 5], [6, 0]]),
        (
            "u,v,lat_u,lon_u,lat_v,lon_v,distance_m / A,B,1,2,3,4,5 / B,A,3,4,1,2,6",
            [[0, 5], [6, 0]],
        ),
        ("City,City,km / A,B,5 / B,C,3 / C,A,7", [[0, 5, 7], [5, 0, 3], [7, 3, 0]]),
        ("3 Long Lane,7 High St,5 / 7 High St,3 Long Lane,6", [[0, 5], [6, 0]]),
        ("name,start,end,weight / a,1,2,5 / b,2,3,3 / c,1,3,7", [[0, 5, 7], [5, 0, 3], [7, 3, 0]]),
    ],
)
def test_costs_are_read_from(table, matrix):
    reading = read(table)
    again = read_text(table.replace(" / ", "\n"), reading.preview.options)
    assert reading.instance.distances.values.tolist() == matrix
    assert again.instance.distances.values.tolist() == matrix


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("{{0,5,7},{6,0,3},{8,4", "never closed, after row 2"),
        ("{{0,5},{6,0}} / {{0,1},{1,0}}", "more than one table"),
        ('name,gps / A,soon / B,"1.5, 2.5" / C,"3.5, 2.5"', "Row 2, column B: 'soon' is not two"),
        ('home,work / "1.1250, 2.1250","3.1250, 4.1250"', "column 'home' or 'work'"),
        ('name,gps / A,"139.7, 35.6" / B,"135.5, 34.7"', "swapped. If the longitude comes first"),
        ("lat,lon / 139.7,35.6 / 135.5,34.7", "swapped. Choose the columns the other way"),
    ],
)
def test_the_cause_is_named(table, cause):
    with pytest.raises(TableError, match=cause):
        read(table)


def test_the_summary_names_the_columns_that_count_and_those_that_do_not():
    table = "Customer,lat,lon,demand,phone / A,48.1,11.5,3,0171 / B,48.2,11.6,4,0172"
    plain, ruled = (read(table, file_rules=on).preview.summary for on in (False, True))
    assert "'Customer' as name, 'lat' as latitude, 'lon' as longitude" in plain
    assert plain.endswith("Not used for the routes: 'demand' and 'phone'.")
    assert ruled.endswith("Not used for the routes: 'phone'.")
    assert read(",A,B,Total / A,0,1,1 / B,2,0,2").preview.summary.endswith(
        "Not used for the routes: 'Total'."
    )


def test_too_many_points_are_refused_unread(monkeypatch):
    monkeypatch.setattr(limits, "MOST_POINTS", 300)
    notes = '"a\n1\n2\n3\n4\n5"'
    assert read_text("x,y,note\n" + f"1,2,{notes}\n" * 300).instance.size == 300
    monkeypatch.setattr(points, "_coordinates", lambda *_: pytest.fail("A row was read."))
    with pytest.raises(InputError, match="more than 300 points"):
        read_text("x,y\n" + "1,2\n" * 2000)


UNRELATED = {
    "postcode": lambda rng: str(rng.randint(10_000, 99_999)),
    "phone": lambda rng: f"0{rng.randint(10**8, 10**9)}",
    "mobile": lambda rng: f"+44 {rng.randint(1000, 9999)} {rng.randint(10**5, 10**6)}",
    "count": lambda rng: str(rng.randint(0, 30)),
    "date": lambda rng: f"2024-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}",
    "price": lambda rng: f"{rng.uniform(1, 90):.2f}",
    "weight": lambda rng: str(rng.randint(1, 40)),
    "start": lambda rng: str(rng.randint(6, 12)),
    "end": lambda rng: str(rng.randint(12, 18)),
    "address": lambda rng: f"{rng.randint(1, 99)} Long Lane",
    "town": lambda rng: rng.choice(["Sutton", "Norton"]),
}


def good_table(rng, layout):
    """Its columns by their headings, and the points or the matrix that it states."""
    names = NAMES[: rng.randint(4, 9)]
    if layout in ("matrix", "roads"):
        costs = [[0 if a == b else rng.randint(1, 99) for b in names] for a in names]
        if layout == "matrix":
            return {"": names} | dict(zip(names, zip(*costs, strict=True), strict=True)), costs
        legs = [(a, b, c) for a, row in zip(names, costs) for b, c in zip(names, row) if a != b]  # noqa: B905
        return dict(zip(("from", "to", "km"), zip(*legs, strict=True), strict=True)), costs
    spots = [[round(rng.uniform(50, 51), 5), round(rng.uniform(8, 9), 5)] for _ in names]
    if layout == "one cell":
        return {"name": names, "location": [f"{a:.5f}, {b:.5f}" for a, b in spots]}, spots
    spots = (
        [[rng.randint(0, 500), rng.randint(0, 500)] for _ in names] if layout == "x y" else spots
    )
    return {"name": names} | dict(zip(layout.split(), zip(*spots, strict=True), strict=True)), spots


def with_unrelated(rng, columns, headed):
    """The table as a text, with one to five further columns anywhere among its own."""
    listed, height = list(columns.items()), len(next(iter(columns.values())))
    for heading in rng.sample(sorted(UNRELATED), rng.randint(1, 5)):
        cells = [UNRELATED[heading](rng) for _ in range(height)]
        listed.insert(rng.randint(0, len(listed)), (heading, cells))
    text = io.StringIO()
    rows = zip(*([heading] * headed + list(cells) for heading, cells in listed), strict=True)
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)
    return text.getvalue(), [heading for heading, _ in listed]


@pytest.mark.parametrize("headed", [True, False])
@pytest.mark.parametrize("layout", ["x y", "lat lon", "one cell", "matrix", "roads"])
def test_unrelated_columns_never_make_another_problem(layout, headed):
    rng = random.Random(layout)
    for _ in range(ROUNDS):
        columns, values = good_table(rng, layout)
        text, _ = with_unrelated(rng, columns, headed)
        try:
            instance = read_text(text).instance
        except TableError:
            assert not headed or layout in ("matrix", "roads"), text
        else:
            assert np.array_equal(instance.distances.values, values), text


@pytest.mark.parametrize("headed", [True, False])
def test_without_its_coordinates_a_table_is_refused(headed):
    rng = random.Random(1)
    for _ in range(4 * ROUNDS):
        text, headings = with_unrelated(rng, {"name": NAMES[: rng.randint(4, 9)]}, headed)
        counts = {"count", "weight", "start", "end"}.intersection(headings)
        if not headed and len(counts) == 2 and {*headings} <= {*counts, "name", "town"}:
            continue  # names and two small whole numbers are what a list of points looks like
        with pytest.raises(TableError):
            pytest.fail(f"{text}was read as {read_text(text).preview.summary}")
