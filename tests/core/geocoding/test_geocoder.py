"""Positions are checked against the map as osmium alone reads it, or against the town's plan."""

import math
from functools import cache

import numpy as np
import osmium
import pytest
from osmium.osm.mutable import Node, Way

from core.geocoding.geocoder import Geocoder
from core.geocoding.match import Grade
from core.osm.reading import read_map
from tests.support.alderford import MAP, spot


@cache
def town():
    return Geocoder(read_map(MAP))


@cache
def buildings():
    found = {}
    for way in osmium.FileProcessor(MAP).with_locations():
        if way.is_way() and "addr:housenumber" in way.tags and "addr:city" in way.tags:
            street = way.tags.get("addr:street") or way.tags["addr:place"]
            corners = [(node.lon, node.lat) for node in way.nodes][1:]
            found[f"{way.tags['addr:housenumber']} {street}, {way.tags['addr:city']}"] = corners
    return found


def metres(candidate, position):
    east, north = np.subtract((candidate.longitude, candidate.latitude), position)
    return 111_195 * math.hypot(east * math.cos(math.radians(position[1])), north)


def is_at(candidate, house):
    return metres(candidate, np.mean(buildings()[house], axis=0)) < 2


@pytest.mark.parametrize(
    ("cells", "house"),
    [
        (["12 High Street"], "12 High Street, Alderford"),
        (["12 HIGH ST., ALDERFORD AL1 2WD, England"], "12 High Street, Alderford"),
        (["high st 12 al12wd"], "12 High Street, Alderford"),
        (["High Street", "12", "AL1", ""], "12 High Street, Alderford"),
        (["12-14 High Street"], "12 High Street, Alderford"),
        (["Flat 3, 12, High Street\nAlderford"], "12 High Street, Alderford"),
        (["The Bakery, 12 High Street", "", "", "Alderford"], "12 High Street, Alderford"),
        (["12 Hihg Street, Aldreford"], "12 High Street, Alderford"),
        (["7 St Annes Rd"], "7 Saint Anne's Road, Alderford"),
        (["5 Foundy Street, Southbank"], "5 Foundry Street, Alderford"),
        (["3 Church Ln, Highfold"], "3 Church Lane, Highfold"),
        (["3 Church Lane", "", "AL3 7NC", ""], "3 Church Lane, Nether Combe"),
        (["4 Green, Highfold"], "4 The Green, Highfold"),
        (["Foxholes 2"], "2 Foxholes, Foxholes"),
    ],
)
def test_a_house_is_found_however_it_is_written(cells, house):
    match = town().find(*cells)
    assert (match.grade, match.doubt) == (Grade.HOUSE, "")
    assert is_at(match.best, house)


def test_buildings_are_found_under_their_own_addresses():
    for house in list(buildings())[::5]:
        match = town().find(house)
        assert is_at(match.best, house) and not match.doubt


@pytest.mark.parametrize("line", ["3 Church Lane", "Church Lane"])
def test_namesakes_are_a_question(line):
    match = town().find(line)
    assert match.best is None
    assert {each.title.split(", ")[1] for each in match.others} == {"Highfold", "Nether Combe"}


@pytest.mark.parametrize(
    ("line", "grade", "doubt"),
    [
        ("12 High Street, Highfold", Grade.TOWN, "no such street there"),
        ("12 High Street, AL3 7NC", Grade.TOWN, "no such street there"),
        ("12 High Street, Oxford", Grade.NONE, "in that town"),
        ("12 High Street, OX1 4AP", Grade.NONE, "in that town"),
        ("12 High Street, Alderford, AL3 7NC", Grade.HOUSE, "postcode does not fit"),
        ("12 High Street, Oxford, AL1 2WD", Grade.HOUSE, "does not know the town"),
        ("12 High Street, Alderford, Ohio", Grade.HOUSE, "does not know the town"),
        ("12 High Street, Elderford", Grade.HOUSE, "town is spelt differently"),
        ("12 Upper High Street, Alderford", Grade.TOWN, "no such street there"),
        ("12 Hill Lane, Alderford", Grade.HOUSE, "street is spelt differently"),
        ("12 Mill Road, Alderford", Grade.HOUSE, "street is spelt differently"),
        ("12a High Street", Grade.STREET, "lacks this house number"),
        ("900 High Street", Grade.STREET, "lacks this house number"),
        ("Drovers Road", Grade.STREET, "no house number"),
        ("1 Cathedral Yard, Nether Combe", Grade.TOWN, "no such street there"),
        ("Nether Combe", Grade.TOWN, "There is no street"),
        ("1 Highfold Parade, Oxford", Grade.NONE, "no such street"),
        ("?!", Grade.NONE, "no such street or town"),
        ("very " * 500, Grade.NONE, "too long"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_whatever_is_not_certain_says_why(line, grade, doubt):
    match = town().find(line)
    assert match.grade is grade
    assert doubt in match.doubt


def test_what_is_not_mapped_is_put_near():
    assert is_at(town().find("12a High Street").best, "12 High Street, Alderford")
    assert metres(town().find("Drovers Road").best, spot(2000, 100)) < 150
    assert metres(town().find("1 Cathedral Yard, Nether Combe").best, spot(1750, -1650)) < 50
    assert is_at(town().find("12 High Street, Highfold").others[0], "12 High Street, Alderford")


@pytest.mark.parametrize("street", ["Station Road", "Weavers Row", "Orchard Way"])
def test_points_relations_and_interpolations_give_houses(street):
    match = town().find(f"5 {street}, Alderford, AL1 2WD")
    assert (match.best.title, match.doubt) == (f"{street} 5, Alderford", "")


HOUSES = [  # street, number, postcode, town
    ("Müllerstraße", "12a", "01067", "Köln"),
    ("Müllerstraße", "12", "01067", "Köln"),
    ("St.-Georgen-Platz", "4-8", "01067", "Köln"),
    ("Straße des 17. Juni", "135", "10623", "Frankfurt am Main"),
    ("Carrer de l'Església", "7", "AD500", "Sant Julià"),
    ("Avenue Émile Zola", "3 bis", "75015", "Paris"),
    ("North 5th Street", "2100", "62704", "Springfield"),
    ("North 6th Street", "2100", "62704", "Springfield"),
    ("Kerkstraat", "9", "1017 GC", "Amsterdam"),
    ("Łódzka", "1/3", "00-950", "Łódź"),
]


@pytest.fixture(scope="module")
def abroad(tmp_path_factory):
    """House k lies at longitude k. A boundary alone says which Long Lane is in Ringwick."""
    keys = ("addr:street", "addr:housenumber", "addr:postcode", "addr:city")
    corners = [(20, 0), (21, 0), (21, 1), (20.6, 0.1), (20.7, 0.1), (20.1, 0.8), (20.2, 0.8)]
    border = {"boundary": "administrative", "name": "Ringwick", "admin_level": "8"}
    lane = {"highway": "residential", "name": "Long Lane", "alt_name": "Old Drove"}
    path = tmp_path_factory.mktemp("maps") / "abroad.osm"
    with osmium.SimpleWriter(path) as writer:
        for k, house in enumerate(HOUSES):
            writer.add(Node(id=k + 1, location=(k, 0), tags=dict(zip(keys, house, strict=True))))
        for k, corner in enumerate(corners, 101):
            writer.add(Node(id=k, location=corner))
        writer.add(Way(id=1, nodes=[101, 102, 103, 101], tags=border))
        writer.add(Way(id=2, nodes=[104, 105], tags=lane))
        writer.add(Way(id=3, nodes=[106, 107], tags=lane))
    return Geocoder(read_map(path))


@pytest.mark.parametrize(
    ("line", "house"),
    [
        ("Muellerstr.12 A, D-01067 Koeln", 0),
        ("MULLER STRASSE Nr. 12, 1067", 1),
        ("Sankt Georgen Pl. 6, Köln", 2),
        ("Str. des 17. Juni 135, Frankfurt", 3),
        ("c/ Esglesia, 7, AD500 St. Julia", 4),
        ("3bis av. Emile-Zola 75015 Paris", 5),
        ("2100 N 5th St Apt 4, Springfield, IL 62704-1234, USA", 6),
        ("2100 N. 6th St. #12", 7),
        ("Kerkstr. 9, 1017GC Amsterdam", 8),
        ("Kerkstraat 9, 1017 GC Amsterdam", 8),
        ("Lodzka 1/3, 00-950 Lodz", 9),
        ("ul. Łódzka 1/3, Łódź", 9),
    ],
)
def test_other_countries_habits(abroad, line, house):
    match = abroad.find(line)
    assert (match.best.longitude, match.grade, match.doubt) == (house, Grade.HOUSE, "")


def test_a_digit_in_a_name_is_never_a_slip(abroad):
    assert abroad.find("2100 North 7th Street, Springfield").grade is Grade.TOWN


@pytest.mark.parametrize("line", ["Long Lane, Ringwick", "Old Drove, Ringwick"])
def test_a_boundary_tells_namesakes_apart(abroad, line):
    assert abroad.find(line).best.latitude == 0.1
