"""What a column's heading says that it holds, in several languages."""

import re
import unicodedata
from collections.abc import Sequence

NOTE_MARK = " (note)"  # after a heading, it says that the column is only text
DEPOT_NAMES = ("depot", "dépôt")  # of a city that is the default depot under the rules

_WORDS = {
    "x": "x xcoord xcoords xcoordinate xcor xpos coordx posx easting east rechtswert x坐标 横坐标",
    "y": "y ycoord ycoords ycoordinate ycor ypos coordy posy northing north hochwert y坐标 纵坐标",
    "z": "z zcoord zpos",
    "latitude": "lat latitude latitud latitudine breite breitengrad breedtegraad широта "
    "緯度 纬度 lats latitudes lattitude latitute lati geolat gpslat intptlat szerokosc "
    "enlem lintang 위도",
    "longitude": "lon lng long longitude longitud longitudine lange langengrad laengengrad "
    "lengtegraad долгота 経度 经度 經度 lons lngs longitudes longtitude longitute "
    "logitude langitude longi geolon geolng gpslon intptlong dlugosc boylam bujur 경도",
    "from": "from origin input source src start orig tail von de desde origen origine depart van "
    "da",
    "to": "to destination target dest dst end head nach vers hasta destino ziel arrivee naar",
    "cost": "cost costs distance dist length weight km kilometers kilometres miles meters metres "
    "entfernung distanz strecke kosten distancia distanza afstand cout",
    "time": "time duration minutes min seconds hours dauer zeit fahrzeit duree tiempo",
    "name": "name names nom nombre nome naam nama label title",
    "place": "city town place location customer client stop site address ort stadt kunde ville "
    "ciudad citta",
    "id": "id no nr number node index code",
    "extra": "total totals sum summe gesamt somme average mean note notes comment comments remark "
    "remarks demand population",
}
_MEANINGS = {
    word: meaning
    for meaning, words in _WORDS.items()
    for word in unicodedata.normalize("NFKD", words).split()
}
_PHRASES = {"vi đo": "latitude", "kinh đo": "longitude", "długosc geograficzna": "longitude"}
_STRENGTH = ("latitude", "longitude", "x", "y", "z", "from", "to", "time", "cost", "name", "id")
_WEAK_WORDS = frozenset({"de", "da", "van", "no", "min", "head", "tail"})  # count only alone
_POSITION = re.compile(
    r"coord\w*|koordinat\w*|lat(lng|long?)|(lng|long?)lat|xy|gps|geo(m\w*|code|point|location)?"
    r"|location|position|pos|posicion|point|wkt|standort|ubicacion|координаты"
)
_PLACEHOLDER = re.compile(r"(?i)((v|x|c|var|col|column|field|dim|unnamed:?|spalte)[ _]?)?[0-9]+|")
_REVERSE = frozenset({"reverse", "rev", "back", "backward", "return"})
_FIRST_END = re.compile(
    "(city|town|place|location|node|vertex|point|station|stop|site|ort|stadt|ville|ciudad|cidade)"
    "(id)?[1aui]|[ui]"
)
_TOTALS = re.compile(r"(?i)(grand )?(totals?|sum|summe|gesamt|somme|average|mean):?")


def meaning(heading: str) -> str | None:
    """A role of `ROLES`, or time, place, id or extra. "Customer X (km)" is an x."""
    if len(heading) > 60 or heading.endswith(NOTE_MARK):
        return None
    words = words_of(heading)
    if len(words) == 1:
        return _MEANINGS.get(words[0])
    found = {_MEANINGS.get(word) for word in words if word not in _WEAK_WORDS}
    found.add(_PHRASES.get(" ".join(words)))
    return next((each for each in (*_STRENGTH, "place", "extra") if each in found), None)


def meanings_of(headings: Sequence[str]) -> list[str | None]:
    """Beside a cost, twins such as "town 1, town 2" or "u, v" are a road's from and to."""
    found = [meaning(heading) for heading in headings]
    if {"from", "to"} <= {*found} or {"cost", "time"}.isdisjoint(found):
        return found
    keys = ["".join(words_of(heading)) for heading in headings]
    for at, key in enumerate(keys):
        if _FIRST_END.fullmatch(key) and (twin := key[:-1] + chr(ord(key[-1]) + 1)) in keys:
            found = [None if each in ("from", "to") else each for each in found]
            found[at], found[keys.index(twin)] = "from", "to"
            break
    return found


def axes_in(heading: str) -> list[str]:
    """The axes that a heading such as "Position (lon, lat)" names, in its order."""
    text = " ".join(words_of(re.sub(r"[()\[\]]", " ", heading)))
    text = re.sub(r"\b(lat|long?|lng|x)(lat|long?|lng|y)\b", r"\1 \2", text)
    found = (_MEANINGS.get(word, "") for word in text.split())
    return [each for each in found if each in ("latitude", "longitude", "x", "y")]


def is_position(heading: str) -> bool:
    """Whether the heading may stand above both coordinates."""
    return len(axes_in(heading)) == 2 or any(map(_POSITION.fullmatch, words_of(heading)))


def is_placeholder(heading: str) -> bool:
    """Whether a program made the heading up, such as "V1" or "Column 2"."""
    return bool(_PLACEHOLDER.fullmatch(heading))


def is_length(heading: str) -> bool:
    """Whether only a road can have this, unlike a weight or a cost."""
    return meaning(heading) == "cost" and {"weight", "cost", "costs", "kosten", "cout"}.isdisjoint(
        words_of(heading)
    )


def forward_of(heading: str) -> list[str] | None:
    """Of a heading such as "reverse_cost", the words of the one for the way there."""
    words = words_of(re.sub(r"(?i)^(r|rev|reverse)(?=cost)", "rev ", heading))
    rest = [word for word in words if word not in _REVERSE]
    return rest if rest != words and meaning(" ".join(rest)) in ("cost", "time") else None


def words_of(heading: str) -> list[str]:
    """In lower case, without accents and without what stands in brackets."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*?[)\]]", " ", heading))
    letters = (c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(letters).casefold())


def is_total(label: str) -> bool:
    return bool(_TOTALS.fullmatch(label.strip()))
