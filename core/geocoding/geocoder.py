"""Places an address: every reading of it is judged against every street that it may mean.

The best verdict is taken only if it is plausible and alone. Where no street will do, the town does.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

import numpy as np

from core.geocoding.house_numbers import number_key
from core.geocoding.judging import Judge, Verdict, Wish
from core.geocoding.locality import Localities, Locality
from core.geocoding.match import Candidate, Grade, Match
from core.geocoding.parsing import Parse, parses_of, parts_of
from core.geocoding.space import in_space
from core.geocoding.streets import Spelling, Street, Streets
from core.geocoding.towns import Fit, Spot, Towns
from core.geocoding.words import Words, postcode_key
from core.osm.contents import MapContents, Positions, degrees

_MOST_NAMESAKES = 20  # streets that are judged: the nearest to the town
_MOST_CHOICES, _MOST_WORDS = 8, 30
_SAME_HOUSE = 120.0  # metres between an entrance and a building that bear one address


_latest: dict[MapContents, "Geocoder"] = {}


def geocoder_of(contents: MapContents, tick: Callable[[], None]) -> "Geocoder":
    """Kept for the next call. `tick` is called often while it is made, and cancels by raising."""
    if not (geocoder := _latest.get(contents)):
        _latest.clear()
        geocoder = _latest[contents] = Geocoder(contents, tick)
    return geocoder


class Geocoder:
    def __init__(self, contents: MapContents, tick: Callable[[], None] = lambda: None) -> None:
        self._streets, self._towns = Streets(contents, tick), Towns(contents)
        self._localities, self._judge = Localities(self._towns), Judge(contents, self._towns)
        self.find = lru_cache(1 << 16)(self._find)

    def _find(self, line: str, number: str = "", postcode: str = "", town: str = "") -> Match:
        """`line` holds the street, and whatever else is not given apart."""
        parts, apart = parts_of(line), (*parts_of(postcode), *parts_of(town))
        if sum(map(len, (*parts, *apart))) > _MOST_WORDS:
            return Match(None, "This is too long for an address.")
        parses = [*parses_of(parts, number_key(number), self._is_postcode)]
        verdicts = [*self._verdicts(parses, apart, self._streets.spelt)]
        if not any(verdict.penalty < 2 for verdict in verdicts):
            parses = [p for p in parses if p.number or not self._is_a_town(p.street)]
            verdicts += self._verdicts(parses, apart, self._streets.misspelt)
        verdicts = _distinct(sorted(verdicts, key=_rank))
        if verdicts and verdicts[0].is_plausible:
            return self._among(verdicts)
        offers = [v for v in verdicts if v.penalty <= verdicts[0].penalty + 8]
        return self._in_town(self._localities.read((*parts, *apart)), parts, apart, offers)

    def _is_postcode(self, number: str) -> bool:
        return len(number) > 3 and postcode_key(number) in self._towns.by_postcode

    def _is_a_town(self, words: Words) -> bool:
        locality = self._localities.read([words])
        return bool(locality.towns) and not locality.unknown

    def _verdicts(
        self,
        parses: list[Parse],
        apart: tuple[Words, ...],
        spell: Callable[[Words], list[Spelling]],
    ) -> Iterator[Verdict]:
        read = self._localities.read
        for parse in parses:
            if not (spellings := spell(parse.street)):
                continue
            whole = read((*parse.before, parse.beside, *parse.after, *apart))
            heading, beside = read(parse.before), read([parse.beside])
            locality = whole._replace(
                unknown=whole.unknown[len(heading.unknown + beside.unknown) :]
            )
            # Even a short word, which is passed over elsewhere, may belong to the street's name.
            strays = len(beside.unknown if beside.towns or beside.postcode else parse.beside)
            for spelling in spellings:
                wish = Wish(spelling, parse.number, locality, heading, strays)
                for street in self._nearest(self._streets.named(spelling.key), locality):
                    yield from self._judge.verdicts(wish, street)

    def _nearest(self, streets: list[Street], locality: Locality) -> list[Street]:
        if len(streets) <= _MOST_NAMESAKES:
            return streets
        districts = [*locality.towns, self._towns.by_postcode.get(locality.postcode)]
        anchors = [at for each in districts if each for at in self._towns.centres(each)]
        if anchors:
            centres = np.array([street.centre for street in streets])
            metres = np.linalg.norm(centres[:, None] - in_space(np.array(anchors)), axis=2)
            streets = [streets[k] for k in metres.min(axis=1).argsort()[:_MOST_NAMESAKES]]
        return streets[:_MOST_NAMESAKES]

    def _among(self, verdicts: list[Verdict]) -> Match:
        """Without a town, a namesake is a rival even if the map has none of its house numbers."""
        best, *others = (v for v in verdicts if v.penalty <= verdicts[0].penalty + 3)
        rivals = [
            other
            for other in others
            if other.penalty == best.penalty
            and (
                _rank(other) == _rank(best)
                or not (best.is_located or 0 < best.spot.town == other.spot.town)
            )
        ]
        if rivals:
            doubt = "It fits several places equally well."
            return Match(None, doubt, self._candidates([best, *rivals]))
        (candidate,) = self._candidates([best])
        return Match(candidate, best.doubt, self._candidates(others) if best.doubt else ())

    def _in_town(
        self,
        whole: Locality,
        parts: tuple[Words, ...],
        apart: tuple[Words, ...],
        offers: list[Verdict],
    ) -> Match:
        """For an address whose street is not found where it should be."""
        others = self._candidates(offers)
        # A town's name within the street's, as in Highfold Avenue, says nothing of where it is.
        ends = [part[-size:] for part in parts[-1:] for size in (3, 2, 1)]
        named = [*filter(self._is_a_town, (*parts, *apart))]
        if not named and not any(self._localities.read([part]).unknown for part in apart):
            named = [*filter(self._is_a_town, ends)][:1]
        code = self._towns.by_postcode.get(whole.postcode)
        districts = [*self._localities.read(named).towns, *filter(None, [code])]
        if not districts:
            doubt = "The map has no such street " + ("in that town." if offers else "or town.")
            return Match(None, doubt, others)
        district = min(districts, key=lambda each: (not each.places, each.houses))
        centres = self._towns.centres(district)
        if len(centres) > 1 and code:
            fits = [
                c for c in centres if self._towns.postcode_fit(whole.postcode, Spot(c)) < Fit.WRONG
            ]
            centres = fits or centres
        towns = tuple(_candidate(district.title, at, Grade.TOWN) for at in centres[:_MOST_CHOICES])
        if len(towns) > 1:
            return Match(None, "The street is not found, and several towns fit.", towns + others)
        has_street = self._localities.read(parts).unknown
        doubt = "The map has no such street there." if has_street else "There is no street."
        return Match(towns[0], doubt, others)

    def _candidates(self, verdicts: list[Verdict]) -> tuple[Candidate, ...]:
        found = []
        for verdict in verdicts[:_MOST_CHOICES]:
            near = "near " if verdict.number and verdict.grade is Grade.STREET else ""
            street = verdict.street.name
            places = (name for name in self._towns.names_at(verdict.spot) if name != street)
            title = ", ".join((f"{street} {near}{verdict.number}".strip(), *places))
            found.append(_candidate(title, verdict.spot.position, verdict.grade))
        return tuple(found)


def _candidate(title: str, position: Positions, grade: Grade) -> Candidate:
    longitude, latitude = degrees(position).tolist()
    return Candidate(title, longitude, latitude, grade)


def _rank(verdict: Verdict) -> tuple[int, bool, int]:
    return verdict.penalty, verdict.grade is not Grade.HOUSE, verdict.fit


def _distinct(verdicts: Iterable[Verdict]) -> list[Verdict]:
    """The first for each street, and for each house that is far from its namesake."""
    kept: list[Verdict] = []
    for verdict in verdicts:
        if not any(_is_same(verdict, earlier) for earlier in kept):
            kept.append(verdict)
    return kept


def _is_same(verdict: Verdict, other: Verdict) -> bool:
    if not np.array_equal(verdict.street.centre, other.street.centre):
        return False
    if verdict.grade is not Grade.HOUSE or other.grade is not Grade.HOUSE:
        return True
    here, there = in_space(np.array([verdict.spot.position, other.spot.position]))
    return verdict.number == other.number and bool(np.linalg.norm(here - there) < _SAME_HOUSE)
