"""Tables as maps, databases and programs write them."""

import pytest

from core.errors import InputError, cures_of
from core.formats.reading import ReadOptions, read_text

MUNICH = [[11.5755, 48.1374], [11.6755, 48.2374], [11.4755, 48.3374]]
LINE = '"LINESTRING (11.1 48.2, 11.3 48.4)"'


def table(header, row, places=MUNICH):
    return header + "\n" + "".join(row.format(lon=lon, lat=lat) + "\n" for lon, lat in places)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("name,coordinates", 'A,"{lon},{lat},0"'),
        ("name;where", "A;{lon},{lat},519.5"),
        ("name,lat lon", 'A,"{lat}, {lon}, 519"'),
        ("name;point", "A;({lat}, {lon}, 0.0)"),
        ("name;geometry", "A;c({lon}, {lat})"),
        ("name;shape", 'A;{{"type": "Point", "coordinates": [{lon}, {lat}]}}'),
        ("WKT,name,description", '"POINT ({lon} {lat})",A,5 Mill Lane, Town, 80331'),
    ],
)
def test_a_position_in_one_cell(header, row):
    assert read_text(table(header, row)).instance.positions.tolist() == MUNICH


def test_the_order_before_a_height_is_stated_and_a_third_axis_is_never_dropped():
    assert "as in KML" in read_text(table("name;position", "A;{lon},{lat},0")).warnings[0]
    with pytest.raises(InputError, match="not two coordinates"):
        read_text(table("name;x y z", "A;{lon},{lat},30"))


@pytest.mark.parametrize("lines", [1, 5])
def test_lines_among_points_are_left_out_with_a_warning(lines):
    text = table("WKT,name" + f"\n{LINE},Way" * lines, '"POINT ({lon} {lat})",A')
    reading = read_text(text)
    assert reading.instance.positions.tolist() == MUNICH
    assert f"leaves out {lines} shape" in reading.warnings[0]


def test_lines_alone_are_refused_as_lines_unless_they_are_roads():
    with pytest.raises(InputError, match="lines or areas, and no points"):
        read_text(f"WKT,name\n{LINE},Mill Lane 1\n{LINE},Mill Lane 2\n")
    roads = read_text(f"u,v,length,geometry\n1,2,30,{LINE}\n2,3,20,{LINE}\n3,1,10,{LINE}\n")
    assert roads.instance.distances.between(1, 2) == 20


@pytest.mark.parametrize(
    ("text", "positions"),
    [
        ("lat,NS,lon,EW\n33.9,S,18.4,E\n40.7,N,74,W\n", [[18.4, -33.9], [-74, 40.7]]),
        ("Lat (°N),Long (°W)\n40.7,74\n41.8,-87.6\n", [[-74, 40.7], [-87.6, 41.8]]),
        ("lat,lon,size\n40.7,74,S\n41.8,87.6,S\n", [[74, 40.7], [87.6, 41.8]]),
    ],
)
def test_hemispheres_beside_the_degrees(text, positions):
    assert read_text(text).instance.positions.tolist() == positions


def test_degrees_under_x_and_y_are_pointed_out():
    text = table("X,Y", "{lon},{lat}")
    assert cures_of(read_text(text).warnings[0]) == (("kind", "geographic"),)
    assert read_text(text, ReadOptions(kind="geographic")).instance.positions.tolist() == MUNICH
    assert not read_text("x,y\n1.2345,2.5678\n3.1234,0.4321\n2.2222,4.4444\n").warnings


def test_sales_by_region_are_no_coordinates():
    with pytest.raises(InputError, match="no coordinates"):
        read_text("Product,North,South,East,West\nA,10,20,3,4\nB,30,45,5,6\nC,12,7,8,9\n")


def test_an_array_that_pandas_wrote_is_points():
    reading = read_text(",0,1\n0,125,331\n1,402,88\n2,190,705\n")
    assert reading.instance.positions.tolist() == [[125, 331], [402, 88], [190, 705]]


@pytest.mark.parametrize(
    "text",
    [
        "4 5\n1 2 65\n2 3 4\n3 4 7\n4 1 9\n1 3 2\n",
        " source | target | cost\n---+---+---\n 1 | 2 | 65\n 2 | 3 | 4\n 3 | 4 | 7\n(3 rows)\n",
        "FROM_ID,TO_ID,DIST\n,,KM\n1,2,65\n2,3,4\n3,4,7\n",
        "from,to,time\nA,B,0\xa0days\xa001:05:00\nB,C,0 days 00:04:00\nC,D,1 day 00:07:00\n",
        "from,to,time\nA,B,PT1H5M\nB,C,PT30S\nC,D,P1DT2H\n",
    ],
)
def test_roads_as_programs_print_them(text):
    instance = read_text(text).instance
    assert (instance.size, instance.distances.between(0, 1)) == (4, 65)


def test_numbers_of_cities_that_became_floats_keep_their_order():
    reading = read_text("source,target,cost\n3,2.0,5\n2,1.000e+00,6\n1,3.0,7\n")
    assert (reading.instance.distances.between(0, 1), reading.warnings) == (6, ())


def test_names_that_differ_by_a_closing_mark_are_pointed_out():
    reading = read_text("from,to,cost\nYard,Mill,5\nMill,Quay,6\nQuay,Yard.,7\n")
    assert reading.warnings == ("'Yard' and 'Yard.' are taken for two cities.",)


@pytest.mark.parametrize("mark", ["NaN", "NULL", "#N/A", "#REF!"])
def test_a_mark_for_a_missing_value_is_no_city(mark):
    with pytest.raises(InputError, match="Row 3, column B: the city is missing"):
        read_text(f"from,to,cost\nNan,NA,5\nNA,{mark},6\nX,Nan,7\n")


@pytest.mark.parametrize(
    "header", ["Kinh độ,Vĩ độ", "Długość geograficzna,Szerokość geograficzna", "Boylam,Enlem"]
)
def test_headings_in_other_languages(header):
    assert read_text(table(header, "{lon},{lat}")).instance.positions.tolist() == MUNICH


def test_a_time_of_day_is_no_name():
    reading = read_text(table("from,to,weight,lat,lon", "8:00,12:00,3,{lat},{lon}"))
    assert reading.instance.names is None
