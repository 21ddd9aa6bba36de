"""KML and KMZ, and the notes and rules that places bring along in any map's format."""

import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest

from core.errors import InputError, cures_of
from core.files import limits
from core.formats.reading import ReadOptions, read_instance, read_text
from core.formats.routes import write_routes
from core.formats.writing import write_instance
from core.model.problem import Problem
from tests.support.files import result_of

RULES = ReadOptions(file_rules=True)
MAPS = (".gpx", ".geojson", ".kml", ".kmz")
DAY = (
    "name,lat,lon,demand,window,phone\nYard,50,8,,,\nMill & Co,50.1,8.2,3,8:00-12:00,0171 22\n"
    "Quay,50.2,8.1,4,,"
)


def kml(*parts):
    return (
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(parts)}</Document></kml>'
    )


def mark(name, at="8,50,0", more=""):
    point = at and f"<Point><coordinates>{at}</coordinates></Point>"
    return f"<Placemark><name>{name}</name>{more}{point}</Placemark>"


def folder(name, *parts):
    return f"<Folder><name>{name}</name>{''.join(parts)}</Folder>"


def test_coordinates_are_longitude_first_however_they_are_spaced():
    instance = read_text(kml(mark("A", "\n 8.5,50.25,0 \n"), mark("B", "-9, 51"))).instance
    assert (instance.names, instance.positions.tolist()) == (("A", "B"), [[8.5, 50.25], [-9, 51]])


def test_all_folders_are_read_unless_one_is_named():
    text = kml(folder("Monday", mark("A"), folder("Late", mark("B"))), folder("Friday", mark("C")))
    reading = read_text(text)
    assert reading.instance.notes == {"folder": ("Monday", "Late", "Friday")}
    assert cures_of(reading.warnings[0])[0].setting == "sheet"
    assert read_text(text, ReadOptions(sheet="monday")).instance.names == ("A", "B")


def test_what_has_no_point_is_left_out_with_a_word():
    line = "<LineString><coordinates>8,50 9,51</coordinates></LineString>"
    reading = read_text(kml(mark("A"), mark("Road", "", line), mark("Inn", "", "<address/>")))
    assert reading.instance.names == ("A",)
    assert "1 shape" in reading.warnings[0] and "'Inn'" in reading.warnings[1]


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (mark("Inn", "", "<address>1 High Street</address>"), "no coordinates"),
        ("<NetworkLink><Link><href>map.kml</href></Link></NetworkLink>", "only links"),
        (mark("A", "8,5,50,25"), "not one point"),
        (mark("A", "50,120"), "latitude"),
    ],
)
def test_a_map_without_usable_points_says_why(part, cause):
    with pytest.raises(InputError, match=cause):
        read_text(kml(part))


def test_extended_data_are_rules_and_a_description_that_repeats_them_is_dropped():
    data = '<ExtendedData><Data name="Demand"><value>3.0</value></Data></ExtendedData>'
    typed = '<ExtendedData><SchemaData><SimpleData name="Demand">4</SimpleData></SchemaData>'
    text = kml(
        mark("A", more=f"<description><![CDATA[Demand: 3.0<br>]]></description>{data}"),
        mark("B", more=f"<description>Ring &lt;b>twice&lt;/b></description>{typed}</ExtendedData>"),
    )
    assert "Left unused: the column 'Demand'" in read_text(text).warnings[0]
    reading = read_text(text, RULES)
    assert reading.settings["stop_data"].demand.tolist() == [3, 4]
    assert reading.instance.notes == {"description": ("", "Ring twice")}


def test_a_bad_property_is_named_with_its_point():
    point = {"type": "Point", "coordinates": [8, 50]}
    features = [{"geometry": point, "properties": {"demand": each}} for each in (1.125, -2)]
    with pytest.raises(InputError, match="Point 2, 'demand': '-2' cannot be a demand"):
        read_text(json.dumps({"features": features}), RULES)


@pytest.mark.parametrize("suffix", [".gpx", ".geojson", ".kml"])
def test_too_many_points_are_refused_before_any_is_parsed(tmp_path, monkeypatch, suffix):
    path = tmp_path / f"day{suffix}"
    write_instance(path, read_text(DAY).instance)
    path.write_text(path.read_text().replace("50.0", "north"))
    monkeypatch.setattr(limits, "MOST_POINTS", 2)
    with pytest.raises(InputError, match="more than 2 points"):
        read_instance(path)


def test_googles_tours_and_undeclared_prefixes_do_no_harm():
    tour = '<gx:Tour><Change><Placemark targetId="a"/></Change></gx:Tour>'
    reading = read_text(kml(tour, mark("A")))
    assert (reading.instance.names, reading.warnings) == (("A",), ())


def test_a_kmz_may_hold_its_pictures_first(tmp_path):
    with zipfile.ZipFile(tmp_path / "map.kmz", "w") as archive:
        archive.writestr("images/icon.png", bytes(500))
        archive.writestr("layers/other.kml", kml(mark("Other")))
        archive.writestr("map.kml", kml(mark("Mühle")))
    assert read_instance(tmp_path / "map.kmz").instance.names == ("Mühle",)


@pytest.mark.parametrize("suffix", MAPS)
def test_columns_come_back_as_notes_and_rules(tmp_path, suffix):
    write_instance(tmp_path / f"day{suffix}", read_text(DAY).instance)
    reading = read_instance(tmp_path / f"day{suffix}", RULES)
    np.testing.assert_equal(reading.settings["stop_data"].demand, [np.nan, 3, 4])
    np.testing.assert_equal(reading.settings["stop_data"].latest, [np.nan, 720, np.nan])
    assert reading.settings["clock"] and reading.instance.notes == {"phone": ("", "0171 22", "")}


@pytest.mark.parametrize("suffix", MAPS)
def test_an_exported_plan_pins_nobody_when_it_is_read(tmp_path, suffix):
    day = read_text(DAY, RULES)
    problem = Problem(day.instance, **day.settings, capacity=9, speed=50)
    write_routes(tmp_path / f"plan{suffix}", problem, result_of(problem, ((0, 1, 2, 0),)))
    again = read_instance(tmp_path / f"plan{suffix}", RULES)
    assert again.instance.names == day.instance.names
    assert again.instance.notes == day.instance.notes


def test_kml_draws_each_route_and_numbers_its_stops(tmp_path):
    problem = Problem(read_text(DAY).instance)
    write_routes(tmp_path / "plan.kml", problem, result_of(problem, ((0, 2, 1, 0),)))
    root = ElementTree.parse(tmp_path / "plan.kml")
    line = root.findtext(".//{*}LineString/{*}coordinates")
    assert line == "8.0,50.0 8.1,50.2 8.2,50.1 8.0,50.0"
    assert [v.text for v in root.iterfind(".//{*}Data[@name='stop']/{*}value")] == ["2", "1"]
