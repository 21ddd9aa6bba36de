"""Encodings, limits, workbooks, and the formats of maps and networks."""

import gzip
import json
import math
import re
import zipfile

import openpyxl
import pytest

from core.errors import InputError
from core.files import limits
from core.formats.catalogue import Use, dialog_filter
from core.formats.options import AmbiguityError
from core.formats.reading import ReadOptions, read_instance, read_text
from tests.support.files import INPUTS

WESTERN = ("Évora", "Gävle", "León", "Tromsø")


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((page, WESTERN) for page in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        ("mac_roman", WESTERN),
        ("cp850", WESTERN),
        ("cp1250", ("Łódź", "Gdańsk", "Białystok", "Kraków")),
        ("cp1251", ("Москва", "Казань", "Самара", "Пермь")),
        ("cp932", ("東京", "さいたま", "名古屋", "つくば")),
    ],
)
def test_names_survive_their_encoding(tmp_path, encoding, names, line_end):
    rows = ["name,x,y", *(f"{name},{n},1" for n, name in enumerate(names))]
    (tmp_path / "t.csv").write_bytes(line_end.join(rows).encode(encoding))
    reading = read_instance(tmp_path / "t.csv")
    assert reading.instance.names == names
    assert bool(reading.warnings) != encoding.startswith("utf")


def test_one_stray_byte_does_not_garble_the_other_names(tmp_path):
    (tmp_path / "t.csv").write_bytes("Évora,1,2\nLeón,3,4\n".encode() + b"N\xeemes,5,6")
    assert read_instance(tmp_path / "t.csv").instance.names == ("Évora", "León", "N\ufffdmes")


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MOST_POINTS", b"x,y\n" + b"1,2\n" * 9),
        ("MOST_MATRIX_CITIES", (INPUTS / "no_road.csv").read_bytes()),
        ("MOST_MATRIX_CITIES", (INPUTS / "one_row_per_road.csv").read_bytes()),
        ("MOST_ROADS", (INPUTS / "one_row_per_road.csv").read_bytes()),
        ("MOST_BYTES", gzip.compress(b"x,y\n" + b"1,2\n" * 9000)),
        ("MOST_BYTES", (INPUTS / "numbers_as_text.xlsx").read_bytes()),
    ],
    ids=range(6),
)
def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 8000 if limit == "MOST_BYTES" else 5)
    (tmp_path / "t").write_bytes(content)
    with pytest.raises(InputError, match="the limit"):
        read_instance(tmp_path / "t")


def test_a_workbook_with_several_tables_asks_which(tmp_path):
    pair, trio = [["x", "y"], [1, 2], [3, 4]], [["x", "y"], [1, 2], [3, 4], [5, 6]]
    lone = workbook(tmp_path / "a.xlsx", About=[["Our stops"]], Stops=pair)
    assert read_instance(lone).preview.options.sheet == "Stops"
    path = workbook(tmp_path / "b.xlsx", May=pair, June=trio)
    with pytest.raises(AmbiguityError) as question:
        read_instance(path)
    assert question.value.preview.sheets == ("May", "June")
    assert [read_instance(path, c.options).instance.size for c in question.value.choices] == [2, 3]


def test_a_workbooks_own_numbers_ignore_the_decimal_mark_of_its_text(tmp_path):
    path = workbook(tmp_path / "a.xlsx", S=[["x", "y"], [1.234, "2,5"], ["1.000", 4]])
    assert read_instance(path).instance.positions.tolist() == [[1.234, 2.5], [1000, 4]]


def test_a_formula_without_a_result_is_not_taken_for_a_missing_road(tmp_path):
    with pytest.raises(InputError, match="Row 2, column A holds a formula"):
        read_instance(workbook(tmp_path / "a.xlsx", S=[[0, 1], ["=B1", 0]]))


def test_an_old_workbook_is_refused_with_the_cure(tmp_path):
    (tmp_path / "a.xls").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(500))
    with pytest.raises(InputError, match="Save it as"):
        read_instance(tmp_path / "a.xls")


def test_graphml_gives_roads_names_and_positions():
    direct = read_instance(INPUTS / "roads.graphml").instance
    assert direct.distances.values.tolist() == [[0, 1.5, math.inf], [1.5, 0, 2], [math.inf, 2, 0]]
    assert direct.names == ("Depot", "Mill", "c")
    assert (direct.geographic, direct.positions[1].tolist()) == (True, [9, 51])
    passing = read_instance(INPUTS / "roads.graphml", ReadOptions(pass_through=True)).instance
    assert (passing.distances.between(2, 0), passing.way(2, 0)) == (3.5, [2, 1, 0])


def test_a_directed_graph_keeps_its_directions():
    text = (INPUTS / "roads.graphml").read_text().replace("undirected", "directed")
    assert read_text(text).instance.distances.between([0, 1], [1, 0]).tolist() == [1.5, math.inf]


def test_passing_through_refuses_negative_costs():
    with pytest.raises(InputError, match="zero or more"):
        read_instance(INPUTS / "negative.csv", ReadOptions(pass_through=True))


def test_gpx_waypoints_are_cities_and_tracks_are_not():
    track = '<trk><trkseg><trkpt lat="9" lon="9"/></trkseg></trk>'
    stops = '<wpt lat="1.5" lon="2"><name>Mill</name></wpt><wpt lat="3" lon="-4"/>'
    instance = read_text(f"<gpx>{stops}{track}</gpx>").instance
    assert (instance.names, instance.positions.tolist()) == (("Mill", ""), [[2, 1.5], [-4, 3]])
    with pytest.raises(InputError, match="no waypoints"):
        read_text(f"<gpx>{track}</gpx>")
    with pytest.raises(InputError, match="entities"):
        read_text(f'<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>{stops}</gpx>')


def test_geojson_points_come_longitude_first():
    def feature(kind, coordinates, **properties):
        return {"geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}

    features = [feature("Point", [120, 30, 5], Name="A"), feature("LineString", [[0, 0], [1, 1]])]
    features.append(feature("MultiPoint", [[1, 2], [3, 4]]))
    reading = read_text(json.dumps({"features": features}))
    assert reading.instance.distances.points.tolist() == [[30, 120], [2, 1], [4, 3]]
    assert reading.instance.label(0) == "A"
    assert "1 feature" in reading.warnings[0]
    with pytest.raises(InputError, match="'120' for its latitude"):
        read_text(json.dumps(feature("Point", [30, 120])))


def test_a_dialog_offers_map_formats_only_for_geographic_cities():
    for sample, offered in (("across_the_date_line.csv", True), ("no_road.csv", False)):
        instance = read_instance(INPUTS / sample).instance
        assert ("*.gpx" in dialog_filter(Use.WRITE_ROUTES, instance)) == offered


def test_a_formula_gives_the_result_that_the_spreadsheet_stored(tmp_path):
    draft = workbook(tmp_path / "a.xlsx", S=[[0, 1], [], ["=B1*7", 0]])
    with zipfile.ZipFile(draft) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>7</v>", old.read(name)))
    assert read_instance(tmp_path / "b.xlsx").instance.distances.values.tolist() == [[0, 1], [7, 0]]
