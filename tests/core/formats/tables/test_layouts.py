"""Tables as people lay them out. Each has one right reading, or a message with the cause."""

import math

import numpy as np
import pytest

from core.errors import InputError
from core.formats.options import AmbiguityError, Kind, ReadOptions, TableError
from core.formats.reading import read_text

INF = math.inf
FULL = [[0, 5, 7, 2], [6, 0, 3, 9], [8, 4, 0, 1], [12, 11, 10, 0]]
EVEN = [[0, 5, 7, 2], [5, 0, 3, 9], [7, 3, 0, 1], [2, 9, 1, 0]]
POINTS = [[10, 20], [35, 41], [57, 6], [72, 88]]
ABCD = ("A", "B", "C", "D")


def read(table, **options):
    """A slash with blanks around it ends a row."""
    return read_text(table.replace(" / ", "\n"), ReadOptions(**options))


def assert_read_again_alike(table, reading):
    """The options that a preview shows are those that were used."""
    again = read_text(table.replace(" / ", "\n"), reading.preview.options).instance
    assert again.distances.values.tolist() == reading.instance.distances.values.tolist()
    assert again.names == reading.instance.names


@pytest.mark.parametrize(
    ("table", "matrix", "names"),
    [
        ("0,5,7,2 / 6,0,3,9 / 8,4,0,1 / 12,11,10,0", FULL, None),
        ("4 / 0 5 7 2 / 6 0 3 9 / 8 4 0 1 / 12 11 10 0", FULL, None),
        ("Cities:,4 / 0,5,7,2 / 6,0,3,9 / 8,4,0,1 / 12,11,10,0", FULL, None),
        ("Distances in km / 0 5 7 2 / 6 0 3 9 / 8 4 0 1 / 12 11 10 0", FULL, None),
        ("999,5,7,2 / 6,999,3,9 / 8,4,999,1 / 12,11,10,999", FULL, None),
        (",5,7,2 / 5,,3,9 / 7,3,,1 / 2,9,1,", EVEN, None),
        ("-,5,7,2 / 5,-,3,9 / 7,3,-,1 / 2,9,1,-", EVEN, None),
        ("0,5,7,2 / 5,0,3,9 / 7,3,0,1 / 2,9,1,0", EVEN, None),
        (",,0,5,7,2, / ,,6,0,3,9, / ,,,,,, / ,,8,4,0,1, / ,,12,11,10,0,", FULL, None),
        ("A,B,C,D / 0,5,7,2 / 6,0,3,9 / 8,4,0,1 / 12,11,10,0", FULL, ABCD),
        ("A,0,5,7,2 / B,6,0,3,9 / C,8,4,0,1 / D,12,11,10,0", FULL, ABCD),
        ("A B C D / A 0 5 7 2 / B 6 0 3 9 / C 8 4 0 1 / D 12 11 10 0", FULL, ABCD),
        (",a,b ,c,d / A,0,5,7,2 / B,6,0,3,9 / C,8,4,0,1 / D,12,11,10,0", FULL, ABCD),
        ("D,C,B,A, / 2,7,5,0,A / 9,3,0,6,B / 1,0,4,8,C / 0,10,11,12,D", FULL, ABCD),
        ("no,to,A,B,C,D / 1,A,0,5,7,2 / 2,B,6,0,3,9 / 3,C,8,4,0,1 / 4,D,12,11,10,0", FULL, ABCD),
        (",A,B,C,D,Note / A,0,5,7,2,ok / B,6,0,3,9, / C,8,4,0,1,hm / D,12,11,10,0,", FULL, ABCD),
        (
            ",A,B,C,D,Total / A,0,5,7,2,14 / B,6,0,3,9,18 / C,8,4,0,1,13 / D,12,11,10,0,33"
            " / Total,26,20,20,12,78 / Source: an atlas",
            FULL,
            ABCD,
        ),
        (
            "| |A|B|C|D| / |---|---|---|---|---| / |A|0|5|7|2| / |B|6|0|3|9| / |C|8|4|0|1|"
            " / |D|12|11|10|0|",
            FULL,
            ABCD,
        ),
        (",X,Y,Z,W / X,0,5,7,2 / Y,6,0,3,9 / Z,8,4,0,1 / W,12,11,10,0", FULL, tuple("XYZW")),
        (
            "North,East,South,West / 0,5,7,2 / 6,0,3,9 / 8,4,0,1 / 12,11,10,0",
            FULL,
            ("North", "East", "South", "West"),
        ),
        (",A,A,B,B / A,0,5,7,2 / A,6,0,3,9 / B,8,4,0,1 / B,12,11,10,0", FULL, tuple("AABB")),
        (",1,2,3,4 / 1,0,5,7,2 / 2,6,0,3,9 / 3,8,4,0,1 / 4,12,11,10,0", FULL, None),
        (",1,2,3,4 / 1,,5,7,2 / 2,5,,3,9 / 3,7,3,,1 / 4,2,9,1,", EVEN, None),
        ("1 2 3 4 / 1 0 5 7 2 / 2 6 0 3 9 / 3 8 4 0 1 / 4 12 11 10 0", FULL, None),
        (",0,1,2,3 / 0,0,5,7,2 / 1,6,0,3,9 / 2,8,4,0,1 / 3,12,11,10,0", FULL, tuple("0123")),
        ("id,9,3,5,7 / 9,0,5,7,2 / 3,6,0,3,9 / 5,8,4,0,1 / 7,12,11,10,0", FULL, tuple("9357")),
        ("0,1,2,3 / 0,5,7,2 / 6,0,3,9 / 8,4,0,1 / 12,11,10,0", FULL, tuple("0123")),
        ("1,0,5,7,2 / 2,6,0,3,9 / 3,8,4,0,1 / 4,12,11,10,0", FULL, None),
        ("0,1,2 / 1,0,1 / 2,1,0", [[0, 1, 2], [1, 0, 1], [2, 1, 0]], None),
        (",A,B / A,0,3 / B,5,0", [[0, 3], [5, 0]], ("A", "B")),
        ("0,x,N/A / ∞,0,4 / 1,,0", [[0, INF, INF], [INF, 0, 4], [1, INF, 0]], None),
        ("-,-,- / 1,-,4 / 1,2,-", [[0, INF, INF], [1, 0, 4], [1, 2, 0]], None),
        ("[[0, 5, 7, 2], /  [6, 0, 3, 9], /  [8, 4, 0, 1], /  [12, 11, 10, 0]]", FULL, None),
        ("From,To / ,A,B,C,D / A,0,5,7,2 / B,6,0,3,9 / C,8,4,0,1 / D,12,11,10,0", FULL, ABCD),
        (
            "Start,End,Mill / 0,1,2 / 3,0,4 / 5,6,0",
            [[0, 1, 2], [3, 0, 4], [5, 6, 0]],
            ("Start", "End", "Mill"),
        ),
        ("node1,node2,weight / 1,2,5 / 2,3,6 / 3,1,7", [[0, 5, 7], [5, 0, 6], [7, 6, 0]], None),
        ("0 / 5 0 / 7 3 0 / 2 9 1 0", EVEN, None),
        ("5 / 7 3 / 2 9 1", EVEN, None),
        ("4 / 5 / 7 3 / 2 9 1", EVEN, None),
        ("0 5 7 2 / 0 3 9 / 0 1 / 0", EVEN, None),
        ("5 7 2 / 3 9 / 1", EVEN, None),
        ("0,5,7,2 / ,0,3,9 / ,,0,1 / ,,,0", EVEN, None),
        (",5,7,2 / ,,3,9 / ,,,1 / ,,,", EVEN, None),
        ("0,5,7,2 / 0,0,3,9 / 0,0,0,1 / 0,0,0,0", EVEN, None),
        ("-,-,-,- / 5,-,-,- / 7,3,-,- / 2,9,1,-", EVEN, None),
        ("A / B,5 / C,7,3 / D,2,9,1", EVEN, ABCD),
        ("A,0 / B,5,0 / C,7,3,0 / D,2,9,1,0", EVEN, ABCD),
        (",A,B,C / B,5 / C,7,3 / D,2,9,1", EVEN, ABCD),
        (",B,C,D / A,5,7,2 / B,,3,9 / C,,,1", EVEN, ABCD),
        (",A,B,C / A / B,5 / C,7,3 / D,2,9,1", EVEN, ABCD),
        (",A,B,C,D / A,,5,7,2 / B,,,3,9 / C,,,,1 / D,,,,", EVEN, ABCD),
        (",A,B,C,D / A,,5,7,2 / B,,,3,9 / C,,,,1", EVEN, ABCD),
        (",A,B,C,D / B,5 / C,7,3 / D,2,9,1", EVEN, ABCD),
        ("A B C D / A 0 5 7 2 / B 0 3 9 / C 0 1 / D 0", EVEN, ABCD),
        ("A B C D / A 0 / B 5 0 / C 7 3 0 / D 2 9 1 0", EVEN, ABCD),
        ("A,B,5 / A,C,7 / A,D,2 / B,C,3 / B,D,9 / C,D,1", EVEN, ABCD),
        ("1 2 5 / 1 3 7 / 1 4 2 / 2 3 3 / 2 4 9 / 3 4 1", EVEN, None),
        ("u,v,w / 3,4,1 / 1,2,5 / 1,3,7 / 1,4,2 / 2,3,3 / 2,4,9", EVEN, None),
        (
            "km;Origin;Destination;minutes / 5;A;B;1 / 7;A;C;1 / 2;A;D;1 / 3;B;C;1 / 9;b;D;1"
            " / 1;C;D;1 / 0;D;D;0",
            EVEN,
            ABCD,
        ),
        ("from,to,cost / A,B,1 / B,A,2 / B,C,3", [[0, 1, INF], [2, 0, 3], [INF, INF, 0]], ABCD[:3]),
        ("from,to,cost / A,B,4 / A,B,3", [[0, 3], [3, 0]], ("A", "B")),
    ],
)
def test_distances_are_read_from(table, matrix, names):
    reading = read(table)
    assert reading.instance.distances.values.tolist() == matrix
    assert reading.instance.names == names
    assert_read_again_alike(table, reading)


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ("10 20 / 35 41 / 57 6 / 72 88", None),
        ("4 / 10 20 / 35 41 / 57 6 / 72 88", None),
        ("1 10 20 / 2\t35  41 /   3 57 6 / 4 72 88", None),
        ("Points to visit in 2024 / x y / 10 20 / 35 41 / 57 6 / 72 88", None),
        ("# made by a script / # y x / 20 10 / 41 35 / 6 57 / 88 72", None),
        ("sep=; / x;y / 10;20 / 35;41 / 57;6 / 72;88", None),
        (",x,y / 0,10,20 / 1,35,41 / 2,57,6 / 3,72,88", None),
        ("id,x,y,demand / 1,10,20,0 / 2,35,41,3 / 3,57,6,4 / 4,72,88,9", None),
        ("10,\t20 / 35,\t41 / 57,\t6 / 72,\t88", None),
        ("(10, 20) / (35, 41) / (57, 6) / (72, 88)", None),
        ("x,y,state / 10,20,ok / 35,41,ok / 57,6,ok / 72,88,ok", None),
        ("CUST NO.  X  Y  DEMAND / 1  10  20  0 / 2  35  41  5 / 3  57  6  5 / 4  72  88  5", None),
        ("Old Mill  10  20 / B    35  41 / C    57   6 / D  72  88", ("Old Mill", "B", "C", "D")),
        ("name,x,y / # 5,10,20 / x,35,41 / y,57,6 / Total,72,88", ("# 5", "x", "y", "Total")),
        ("A,10,20 / B,35,41 / C,57,6 / D,72,88", ABCD),
        ('"A" 10 20 / "B" 35 41 / "C" 57 6 / "D" 72 88', ABCD),
        ("Y (m),Customer,X_Coord / 20,A,10 / 41,B,35 / 6,C,57 / 88,D,72", ABCD),
        ("name,x,y / ,km,km / A,10,20 / B,35,41 / name,x,y / C,57,6 / D,72,88", ABCD),
        ("name,x,y / A,10,20 / B,35,41 / C,57,6 / D,72,88 / Total,174,155 /  / Checked", ABCD),
        ("name,x,y / A,10 km,20 km / B,35 km,41 km / C,57,6,closed on Sundays / D,72,88", ABCD),
        ("name,x,y,start,end / A,10,20,8,9 / B,35,41,9,10 / C,57,6,8,9 / D,72,88,8,9", ABCD),
        ("name,x,y / #1,10,20 / NA,35,41 / 007,57,6 / '=x,72,88", ("#1", "NA", "007", "=x")),
        (
            "Stop 1\t10\t20 / Stop 2\t35\t41 / Stop 3\t57\t6 / Stop 4\t72\t88",
            ("Stop 1", "Stop 2", "Stop 3", "Stop 4"),
        ),
        (
            "Sum,10,20 / B,35,41 / C,57,6 / D,72,88",
            ("Sum", "B", "C", "D"),
        ),
    ],
)
def test_points_are_read_from(table, names):
    reading = read(table)
    assert reading.instance.distances.points.tolist() == POINTS
    assert reading.instance.names == names
    assert_read_again_alike(table, reading)


@pytest.mark.parametrize(
    "table",
    [
        "lng,lat / -70.25,48.125 / 11.5,-33.75",
        "Breitengrad;Längengrad / 48,125;-70,25 / −33,75;11,5",
        "GPS Latitude\tGPS Longitude / 48°7'30\"N\t70°15'W / 33.75° S\tE 11.5",
        "x,y,lat,lon / 1,2,48.125,-70.250 / 3,4,-33.750,11.500",
    ],
)
def test_places_are_read_from(table):
    instance = read(table).instance
    assert instance.geographic
    assert instance.distances.points.tolist() == [[48.125, -70.25], [-33.75, 11.5]]


@pytest.mark.parametrize(
    ("table", "first_point"),
    [
        ("x;y / 1.234,5;2 / 3;4", [1234.5, 2]),
        ("x;y / 1.234;2 / 3;4,5", [1234, 2]),
        ("x;y / 1,234;2 / 3;4,5", [1.234, 2]),
        ("x;y / 1\xa0234,5;(2) / 3;4", [1234.5, -2]),
        ("x;y / 1'234.5;2- / 3;4", [1234.5, -2]),
        ('x,y / "1,23,456",2e3 / 3,4', [123456, 2000]),
        ('x,y / "1,5","2,25" / 3,4', [1.5, 2.25]),
        ("x,y / 1.234,2 / 3,4", [1.234, 2]),
        ("1,5 2,5 / 3,5 4,5 / 1 2", [1.5, 2.5]),
        ("x;y / " + "1.234;2 / " * 3000 + "3;4,5", [1234, 2]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_decimal_mark_follows_the_whole_table(table, first_point):
    assert read(table).instance.distances.points[0].tolist() == first_point


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (",A,B,C / A,0,1,2 / B,1,0,3", "'C' has no row"),
        (",A,B,C / A,0,1,2 / B,4,0,3 / C,2", "Row 4 has 1 distance, not 3"),
        (",A,B,C / A,0,1,2 / B,1,0,3,5 / C,2,3,0", "Row 3 has more than 3"),
        (",A,B,C / A,0,1,2 / B,1,0,3 / C,2,3,0 / D,1,1,1", "'D' has no column"),
        ("0,1,2,3,4 / 5,0,6,7,8 / 9,1,0,2,3", "5 columns of numbers in 3 rows"),
        ("0,1,2 / 3,0,-inf / 4,5,0", "Row 2, column C: '-inf'"),
        ("name,x,y / A,1,5,2,5 / B,3,5,4,5", "Row 2 has 5 cells, not 3"),
        ("name,x,y / A,1,2 / B,3,4 / Mill,,", "Row 4, column B: the x is missing"),
        ("A,1,2 / B,3,4 / C,5,6,7 / D,8,9", "Row 3 has 4 cells, not 3"),
        ("A,1o,2 / B,3,4 / C,5,6", "'1o' is not a number"),
        ("1o,2 / 3,4 / 5,6", "'1o' is not a number"),
        ("x;y / 1,5;2 / 3.25;4", "'3.25' is not a number where the decimal mark is ','"),
        ("x,y / 1 km,2 km / 300 m,4 km", "'300 m' is not in km"),
        ("lat,lon / 120.5,30.2 / 10,20", "'120.5' is not a latitude"),
        ('name,x,y / "A,1,2 / B,3,4', "Row 2: a quotation mark is never closed"),
        ("from,to,cost / A,,3", "Row 2, column B: the city is missing"),
        ("from,to,cost / A,B,1:30 / B,C,5", "'1:30' is not a number"),
        ("CUST NO. X Y DEMAND / 1 10 20 0 / 2 35 41 5", "5 headings for 4 columns"),
        ("name,colour / Mill,red", "no numbers"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause_and_a_preview(table, cause):
    with pytest.raises(TableError) as refusal:
        read(table)
    assert cause in str(refusal.value)
    assert refusal.value.preview.rows


@pytest.mark.parametrize(
    "table",
    [
        "x;y / 1.234;2 / 3;4",
        "x\ty / 1,234\t2 / 3\t4",
        "4,5,6 / 1,2,3 / 7,8,9",
        "1 2 5 / 2 3 4 / 3 4 1 / 4 1 7",
        "from,to,km,miles / A,B,8,5 / B,C,16,10",
        ",10,20,30,40 / 10,,1,2,3 / 20,1,,4,5 / 30,2,4,,6 / 40,3,5,6,",
    ],
)
def test_an_ambiguous_table_offers_choices_that_each_read_differently(table):
    with pytest.raises(AmbiguityError) as question:
        read(table)
    readings = [read_text(table.replace(" / ", "\n"), c.options) for c in question.value.choices]
    assert len({str(each.instance.distances.matrix()) for each in readings}) == len(readings) > 1


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("48.13,11.58 / 52.52,13.40 / 50.11,8.68", "If they are latitudes and longitudes"),
        ("0,5,7 / 0,0,3 / 0,0,0", "choose one-way"),
        ("0,5,0,2 / 5,0,3,0 / 0,3,0,1 / 2,0,1,0", "If 0 means no road"),
        ("from,to,km,minutes / A,B,8,5", "'minutes' is not"),
        (",A,B,Cologne / A,0,1,2 / B,3,0,4 / Köln,5,6,0", "taken for one city"),
        ("name,x,y / A,1,2 / B,3,4 / Total,4,6", "Row 4, 'Total', is no city"),
    ],
)
def test_a_guess_that_changes_the_answer_is_announced(table, warning):
    assert warning in " ".join(read(table).warnings)


def test_options_override_what_is_worked_out():
    table = "p,q,r,s / 1,10,20,7 / 2,35,41,8"
    chosen = read(table, columns={"x": "R", "y": "2", "name": "D"}).instance
    assert (chosen.distances.points.tolist(), chosen.names) == ([[20, 10], [41, 35]], ("7", "8"))
    assert read("48.1,11.5 / 52.5,13.4", kind=Kind.GEOGRAPHIC).instance.geographic
    assert (
        read("x,y,z / 1,2,3 / 4,5,6", columns={"z": None}).instance.distances.points.shape[1] == 2
    )
    assert read("9,9 / 1,2 / 3,4 / 5,7", first_row=2).instance.size == 3
    assert read("9,9 / 1,2 / 3,4 / 5,7", header=True).instance.size == 3
    assert read("0,9 / 1,0", no_road=9).instance.distances.values.tolist() == [[0, INF], [1, 0]]
    assert read("from,to,cost / A,B,3", two_way=False).instance.distances.values[1, 0] == INF
    both = read("from,to,cost / A,B,1 / B,A,2 / B,C,3", two_way=True).instance.distances.values
    assert both.tolist() == [[0, 1, INF], [2, 0, 3], [INF, 3, 0]]
    with pytest.raises(InputError, match="no column 'east'"):
        read(table, columns={"x": "east"})


def test_the_preview_says_what_was_understood():
    preview = read("Roads / from;to;km / A;B;1,5 / B;C;2").preview
    assert (preview.cities, preview.missing_roads) == (3, 2)
    assert preview.headings == ("from", "to", "km")
    assert (preview.options.kind, preview.options.first_row) == (Kind.ROADS, 2)
    assert (preview.options.separator, preview.options.decimal) == (";", ",")
    assert "both ways" in preview.summary


@pytest.mark.parametrize("size", [5, 99, 130])
@pytest.mark.parametrize("labels", ["", "top", "left", "top left"])
@pytest.mark.parametrize("part", ["full", "lower", "upper", "strictly lower"])
def test_a_matrix_longer_than_the_rows_that_are_inspected(size, labels, part):
    matrix = np.triu(np.random.default_rng(size).integers(1, 900, (size, size)), 1)
    matrix += matrix.T
    rows = []
    for city, costs in enumerate(matrix.astype(str).tolist()):
        cells = {
            "full": costs,
            "lower": costs[: city + 1],
            "upper": [""] * city + costs[city:],
            "strictly lower": costs[:city],
        }[part]
        rows.append([f"c{city}"] * ("left" in labels) + cells)
    if "top" in labels:
        rows.insert(0, [""] * ("left" in labels) + [f"c{city}" for city in range(size)])
    instance = read_text("\n".join(map(",".join, rows))).instance
    assert np.array_equal(instance.distances.values, matrix)
    assert instance.label(size - 1) == (f"c{size - 1}" if labels else str(size))
