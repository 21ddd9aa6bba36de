"""Marks for no road and misplaced stops are pointed out in every format, and nothing else is."""

import json

import pytest

from core.errors import InputError, cures_of
from core.formats.reading import ReadOptions, read_text

TOWNS = [(59.86, 10.78), (60.23, 10.65), (59.90, 10.82), (60.00, 11.11), (59.57, 10.42)]


def as_csv(places):
    return "name,lat,lon\n" + "\n".join(f"S{n},{a},{b}" for n, (a, b) in enumerate(places))


def as_gpx(places):
    marks = (f'<wpt lat="{a}" lon="{b}"><name>S{n}</name></wpt>' for n, (a, b) in enumerate(places))
    return f"<gpx>{''.join(marks)}</gpx>"


def as_geojson(places):
    features = [
        {"geometry": {"type": "Point", "coordinates": [b, a]}, "properties": {"name": f"S{n}"}}
        for n, (a, b) in enumerate(places)
    ]
    return json.dumps({"features": [{"type": "Feature", **each} for each in features]})


def as_table(rows):
    return "\n".join(" ".join(map(str, row)) for row in rows)


def as_tsplib(rows):
    head = "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    return f"{head}EDGE_WEIGHT_SECTION\n{as_table(rows)}\nEOF"


@pytest.mark.parametrize("written", [as_csv, as_gpx, as_geojson])
@pytest.mark.parametrize(
    ("places", "warning"),
    [
        ([*TOWNS, (0, 0)], "S5 lies at 0, 0"),
        ([*TOWNS, (0, 0), (0, 0), (0, 0)], "S5, S6 and S7 lie at 0, 0"),
        ([*TOWNS, (59.7, -10.5)], "S5 lies far from all others. Check"),
        (
            [*TOWNS, (10.5, 59.7)],
            "S5 lies far from all others. Latitude and longitude look swapped",
        ),
        ([(-74.0, 40.7), (-73.9, 40.8), (-75.1, 39.9)], "look swapped"),
        ([(0, 0)] * 3, "All stops lie at 0, 0"),
        ([(-0.12, 51.5), (-0.2, 51.45), (-0.05, 51.55)], "lie in the sea"),  # London
        ([(2.35, 48.86), (4.84, 45.76), (-1.55, 47.22), (5.37, 43.3)], "lie in the sea"),  # France
    ],
)
def test_a_misplaced_stop_is_named(written, places, warning):
    (found,) = read_text(written(places)).warnings
    assert warning in found


@pytest.mark.parametrize("written", [as_csv, as_gpx, as_geojson])
def test_a_latitude_beyond_the_pole_is_refused_as_swapped(written):
    with pytest.raises(InputError, match="look swapped"):
        read_text(written([(139.7, 35.6), (135.5, 34.7)]))


@pytest.mark.parametrize("written", [as_table, as_tsplib])
@pytest.mark.parametrize("mark", [-1, 999, 99999, 10**6, 2**31 - 1, 123456789])
def test_a_mark_for_no_road_is_pointed_out_with_its_cure(written, mark):
    text = written([[0, 5, mark], [6, 0, 30], [8, mark, 0]])
    (warning,) = read_text(text).warnings
    assert cures_of(warning) == (("no_road", mark),)
    assert not read_text(text, ReadOptions(no_road=mark)).warnings


@pytest.mark.parametrize(
    "text",
    [
        "0 5 999\n6 0 700\n8 450 0",
        "0 -5 9\n-6 0 7\n8 4 0",
        "x,y\n0,0\n10,20\n35,41\n57,6\n72,88",
        as_csv([(54.3, 6.2), (54.5, 6.4), (54.0, 6.6)]),  # wind farms
        as_csv([(4.17, 73.51), (4.21, 73.54), (3.94, 73.49)]),  # the Maldives
        as_csv([(50.001, 8.001), (50.002, 8.003), (50.003, 8.002), (50.002, 8.0), (50.4, 8.3)]),
    ],
)
def test_ordinary_numbers_raise_no_alarm(text):
    assert not read_text(text).warnings


def test_a_plane_has_its_null_island_too():
    (warning,) = read_text("x,y\n500100,5400100\n0,0\n500900,5400300\n500400,5400800").warnings
    assert warning.startswith("City 2 lies at 0, 0")
