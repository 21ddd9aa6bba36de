"""How well one street on the map answers one reading of an address."""

from collections.abc import Iterator
from typing import NamedTuple

from core.geocoding.house_numbers import gap, in_range
from core.geocoding.locality import Locality
from core.geocoding.match import Grade
from core.geocoding.space import middle
from core.geocoding.streets import Spelling, Street
from core.geocoding.towns import Fit, Spot, Towns
from core.osm.contents import MapContents

_PENALTIES = {Fit.SURE: 0, Fit.NEAREST: 0, Fit.UNSURE: 3, Fit.WRONG: 8}
_SLIP, _UNKNOWN_WORD, _UNCHECKED_POSTCODE = 2, 5, 1
_SAMPLES = 7  # points of a street that are tried, since it may run through several towns
_NEIGHBOURS = 12  # the widest gap to a house number that stands in for a missing one


class Wish(NamedTuple):
    """One reading of an address."""

    spelling: Spelling
    number: str
    locality: Locality
    heading: Locality  # what precedes the street, such as a firm's name, as far as it is unknown
    beside: int  # unknown words directly before the street, which may be part of its name


class Verdict(NamedTuple):
    street: Street
    spot: Spot
    number: str  # as the map writes it; empty for a point of the street
    grade: Grade
    penalty: int
    fit: int  # tells equal penalties apart
    doubt: str
    is_plausible: bool  # whether it may be taken unasked, with a warning if there is a doubt
    is_located: bool  # whether a town or a postcode bears it out


class Judge:
    def __init__(self, contents: MapContents, towns: Towns) -> None:
        self._contents, self._towns = contents, towns

    def verdicts(self, wish: Wish, street: Street) -> Iterator[Verdict]:
        """One for each house of the wished number, or else one for the street."""
        numbers = (n for n in (wish.number, *in_range(wish.number)) if n in street.houses)
        if rows := street.houses.get(next(numbers, "?")):
            for row in rows:
                yield self._at_house(wish, street, row, Grade.HOUSE)
            return
        step = 1 + len(street.points) // _SAMPLES
        points = [street.points[middle(street.points)], *street.points[::step]]
        tried = [self._verdict(wish, street, Spot(point), "", Grade.STREET) for point in points]
        if street.houses:
            nearest = min(sorted(street.houses), key=lambda number: gap(wish.number, number))
            beside = self._at_house(wish, street, street.houses[nearest][0], Grade.STREET)
            tried.insert(0 if gap(wish.number, nearest) <= _NEIGHBOURS else len(tried), beside)
        yield min(tried, key=lambda verdict: verdict.penalty)

    def _at_house(self, wish: Wish, street: Street, row: int, grade: Grade) -> Verdict:
        houses = self._contents.houses
        tags = (int(codes[row]) for codes in (houses.postcodes, houses.towns, houses.suburbs))
        number = self._contents.texts[houses.numbers[row]]
        return self._verdict(wish, street, Spot(houses.points[row], *tags), number, grade)

    def _verdict(
        self, wish: Wish, street: Street, spot: Spot, number: str, grade: Grade
    ) -> Verdict:
        locality = wish.locality
        towns = [self._towns.town_fit(town, spot) for town in locality.towns]
        code = self._towns.postcode_fit(locality.postcode, spot) if locality.postcode else None
        in_town = min(towns, default=Fit.WRONG) <= Fit.NEAREST
        in_code = code in (Fit.SURE, Fit.NEAREST)
        unknown = len(locality.unknown) + wish.beside
        penalty = sum(_PENALTIES[fit] for fit in towns) + _SLIP * wish.spelling.slips
        penalty += _UNKNOWN_WORD * unknown + len(wish.heading.unknown)
        if code is not None:
            penalty += _UNCHECKED_POSTCODE if code is Fit.UNSURE else _PENALTIES[code]

        is_located = in_town or in_code
        is_refuted = min(towns, default=Fit.SURE) is Fit.WRONG or code is Fit.WRONG
        is_refuted |= bool(locality.unknown and self._towns.names_at(spot))
        is_other_street = wish.beside or (locality.unknown and not wish.number)
        is_loose = wish.spelling.slips > 1 and not is_located
        doubts = {
            "The town does not fit.": Fit.WRONG in towns,
            "The postcode does not fit.": code is Fit.WRONG,
            "The map does not know the town, or some other word.": unknown
            or (wish.heading.unknown and not in_town),
            "The street is spelt differently.": wish.spelling.slips
            and not (wish.spelling.is_safe and is_located),
            "The town is spelt differently.": locality.is_guessed and not in_code,
            "It may lie in a neighbouring place.": Fit.UNSURE in towns and not in_code,
            "The map cannot confirm the postcode.": code is Fit.UNSURE and not in_town,
            "The map lacks this house number.": grade is Grade.STREET and wish.number,
            "There is no house number.": not wish.number,
        }
        return Verdict(
            street,
            spot,
            number,
            grade,
            penalty,
            sum(towns),
            " ".join(doubt for doubt, applies in doubts.items() if applies),
            (is_located or not is_refuted) and not is_other_street and not is_loose,
            is_located,
        )
