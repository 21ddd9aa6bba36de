"""Addresses are known for what they are, and their numbers never become coordinates."""

import pytest

from core.formats.options import ADDRESS_ROLES, Address, AddressError, ReadOptions
from core.formats.reading import read_text
from core.geocoding.match import Candidate, Grade, Match


def read(table, **options):
    return read_text(table.replace(" / ", "\n"), ReadOptions(**options))


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        ("name,address / Mill,Main Street", {"address": 1}),
        ("Address / 3 Long Lane / 7 High Street", {"address": 0}),
        (
            "Customer,Email address,Shipping Address,ZIP,kg / A,a@b.c,3 Long Lane,14210,4",
            {"address": 2, "postcode": 3},
        ),
        (
            "Tour 7 / Kunde;Straße;Nr.;PLZ;Ort / A;Hauptstraße;3;95444;Bayreuth",
            {"street": 1, "house_number": 2, "postcode": 3, "town": 4},
        ),
        (
            "No,Rue,Code postal,Ville / 1,3 rue Haute,75001,Paris",
            {"street": 1, "postcode": 2, "town": 3},
        ),
        ("name,lat,lon,address / A,,,3 Long Lane / B,,,Mill Road", {"address": 3}),
        ("A,51 Long Lane,14210,14 / B,7 Long Lane,18044,10", {"address": 1, "postcode": 2}),
        ("Address / 3 Long Lane, Sutton / Hauptstraße 7, 95444 Bayreuth", {"address": 0}),
        ("3 Long Lane / 7 High Street", {"address": 0}),
        ("A,3 Long Lane,Sutton / B,7 Long Lane,Norton", {"address": 1, "town": 2}),
        (
            "A,3 Long Lane,13479,Sutton / B,7 Long Lane,13341,Norton",
            {"address": 1, "postcode": 2, "town": 3},
        ),
    ],
)
def test_a_list_of_addresses_is_refused_with_the_cure(table, columns):
    with pytest.raises(AddressError, match=r"no coordinates.*latitude and longitude") as refusal:
        read(table)
    settled = refusal.value.preview.options
    assert {role: at for role, at in settled.columns.items() if role in ADDRESS_ROLES} == columns
    with pytest.raises(AddressError):
        read_text(table.replace(" / ", "\n"), settled)


def test_no_address_is_taken_for_a_title():
    table = " / ".join(f"Stop {letter},3 Long Lane,Sutton" for letter in "ABCDE")
    with pytest.raises(AddressError) as refusal:
        read(table)
    settled = refusal.value.preview.options
    assert (settled.first_row, settled.header) == (1, False)


def test_placed_rows_keep_their_names_notes_and_rules():
    asked = []

    def geocode(addresses):
        asked.extend(addresses)
        return [Match(Candidate("Long Lane 3", 11.5, 50.5, Grade.HOUSE))]

    table = "name,lat,lon,street,zip,demand / A,50,11,,,0 / B,,,Long Lane 3,01234,7"
    reading = read(table, file_rules=True, geocode=geocode)
    assert asked == [Address(3, "B", street="Long Lane 3", postcode="01234")]
    assert reading.instance.distances.points.tolist() == [[50, 11], [50.5, 11.5]]
    assert reading.instance.names == ("A", "B")
    assert reading.instance.notes["zip"] == ("", "01234")
    assert reading.instance.notes["address match"] == ("", "house: Long Lane 3")
    assert reading.settings["stop_data"].demand.tolist() == [0, 7]
