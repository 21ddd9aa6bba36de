"""What a column's heading says that it holds, in several languages."""

import re
import unicodedata

NOTE_MARK = " (note)"  # after a heading, it says that the column is only text
DEPOT_NAMES = ("depot", "dépôt")  # of a city that is the default depot under the rules

_WORDS = {
    "x": "x xcoord xpos easting east rechtswert",
    "y": "y ycoord ypos northing north hochwert",
    "z": "z zcoord zpos",
    "latitude": "lat latitude latitud latitudine breite breitengrad breedtegraad широта 緯度 纬度",
    "longitude": "lon lng long longitude longitud longitudine lange langengrad laengengrad "
    "lengtegraad долгота 経度 经度",
    "from": "from origin source src start orig tail von de desde origen origine depart van da",
    "to": "to destination target dest dst end head nach vers hasta destino ziel arrivee naar",
    "cost": "cost costs distance dist length weight km kilometers kilometres miles meters metres "
    "entfernung distanz strecke kosten distancia distanza afstand cout",
    "time": "time duration minutes min seconds hours dauer zeit fahrzeit duree tiempo",
    "name": "name names nom nombre nome naam label title",
    "place": "city town place location customer client stop site address ort stadt kunde ville "
    "ciudad citta",
    "id": "id no nr number node index code",
    "extra": "total totals sum summe gesamt somme average mean note notes comment comments remark "
    "remarks demand population",
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_STRENGTH = ("latitude", "longitude", "x", "y", "z", "from", "to", "time", "cost", "name", "id")
_WEAK_WORDS = frozenset({"de", "da", "van", "no", "min", "head", "tail"})  # count only alone
_TOTALS = re.compile(r"(?i)(grand )?(totals?|sum|summe|gesamt|somme|average|mean):?")


def meaning(heading: str) -> str | None:
    """A role of `ROLES`, or time, place, id or extra. "Customer X (km)" is an x."""
    if len(heading) > 60 or heading.endswith(NOTE_MARK):
        return None
    words = words_of(heading)
    if len(words) == 1:
        return _MEANINGS.get(words[0])
    found = {_MEANINGS.get(word) for word in words if word not in _WEAK_WORDS}
    return next((each for each in (*_STRENGTH, "place", "extra") if each in found), None)


def words_of(heading: str) -> list[str]:
    """In lower case, without accents and without what stands in brackets."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*?[)\]]", " ", heading))
    letters = (c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(letters).casefold())


def is_total(label: str) -> bool:
    return bool(_TOTALS.fullmatch(label.strip()))
