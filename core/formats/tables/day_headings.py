"""The headings of a working day's columns, for stops and for the fleet, in several languages.

A heading is matched whole, without its unit, its blanks and its accents. So "Service time (h)" is
the service, and "Customer service phone" and "Cost per km" are nothing.
"""

import re
from typing import NamedTuple

from core.formats.tables.headings import NOTE_MARK, words_of
from core.model.times import MINUTES_IN

GRAMS_IN = {"g": 1.0, "kg": 1e3, "t": 1e6, "lb": 453.59237, "lbs": 453.59237}
_UNITS = {*MINUTES_IN, *GRAMS_IN, "uhr", "km", "mi", "miles", "l", "m3", "pcs", "eur", "usd", "gbp"}

_WINDOW = "tw|(time|delivery)?(window|slot)|(zeit|liefer)?fenster|creneau|fenetre"
_OPEN = (
    "open|opening|opened|available|deliver|(delivery|visit|service)(time)?|time|geoffnet|offen"
    "|(liefer|uhr|offnungs)?zeit|(an)?lieferung|ouvert|livraison"
)
_EARLIEST = (
    "earliest(start|arrival|begin|delivery|departure)?(time)?|early|notbefore|ready(time|at|from)?"
    f"|({_WINDOW}|{_OPEN})(start|from|begin|opens?|early|min|von|ab|beginn|de|debut)"
    "|(open|opens|opening|start|from|begin)(time|at)|opens|fruhestens|fruehestens|fruheste(zeit)?"
    "|(start|anfangs)zeit|(heure)?d?ouverture|heure(de)?debut|auplustot|apertura"
)
_LATEST = (
    "latest(start|arrival|begin|delivery|end|return|finish)?(time)?|late|notafter|deadline"
    f"|({_WINDOW}|{_OPEN})(end|until|till|to|by|closes?|late|max|bis|ende|a|jusqua|fin)"
    "|(close|closes|closing|end|to|due|finish)(time|at)|closes|spatestens|spaetestens"
    "|spateste(zeit)?|endzeit|(heure)?(de)?fermeture|heure(de)?fin|auplustard|cierre|chiusura"
)
_VEHICLE = (
    "salesman|salesmen|vehicles?|van|truck|drivers?|courier|technician|fahrer|fahrzeug|lkw"
    "|vehicule|chauffeur|livreur|camion|vehiculo|conductor"
)
_LOADS = (
    "demands?|parcels?|packages?|pallets?|boxes|crates|cartons|pieces|units|items|weight|load"
    "|quantity|qty|volume|kg|bedarf|menge|gewicht|pakete|paletten|ladung|volumen|stuck"
    "|demande|poids|colis|palettes|quantite|charge|demanda|peso|cantidad|bultos"
)
_MOST, _LEAST = "(max|maximum|maximal|maximale|most)", "(min|minimum|minimal|minimale|fewest)"
_LENGTH = "(route)?(length|distance|km|strecke|lange|longueur)"
_STOPS = "(stops|visits|customers|stopps|kunden|arrets)"
_DURATION = "(route|working|shift)?(duration|time|hours|dauer|arbeitszeit|duree)"

_STOP_HEADINGS = {
    "demand": "(total|order|delivery|gross|numberof|noof|num|anzahl|liefer|nb|nbde|nombrede)?"
    f"({_LOADS})(count|units|anzahl)?",
    "service": "service(time|duration|zeit|dauer)?|(stop|visit|dwell|unload|unloading|handling)"
    "(time|duration)|timeonsite|(stand|entlade|ablade|bedien|halte)zeit|aufenthalt(sdauer|szeit)?"
    "|(temps|duree)(de|d)?(service|visite|arret|livraison)|(tiempo)?(de)?servicio",
    "earliest": _EARLIEST,
    "latest": _LATEST,
    "window": f"({_WINDOW})s?|(opening|open|business|delivery)(hours|times)|lieferzeitfenster"
    "|(offnungs|oeffnungs)zeit(en)?|horaires?(douverture)?|(plage|creneau|fenetre)horaire"
    "|creneaudelivraison|heuresdouverture|horario|ventanahoraria",
    "skip_cost": "(skip|skipping|drop)(cost|penalty)|penalty(cost)?|prize|strafe|strafkosten"
    "|penalite",
    "salesman": f"(allowed|assigned|required)?({_VEHICLE})|assignedto",
}
_VAGUE_HEADINGS = {  # these count only above times, and where no other heading claims the role
    "service": "duration|dauer|duree|duracion",
    "earliest": "from|start|begin|open|opening|after|von|ab|beginn|de|debut|desde",
    "latest": "to|until|till|end|close|closing|before|by|due|duedate|bis|ende|a|fin|hasta",
    "window": "hours|time|times|when|(delivery|liefer|uhr)(time|zeit)|zeit|heures?",
}
_FLEET_HEADINGS = {
    "name": f"name|nom|({_VEHICLE})(name|type|typ|id)?|type|typ|kind|id|label|bezeichnung",
    "count": f"count|number|quantity|qty|available|(numberof|noof|num)({_VEHICLE})s?|anzahl|nb"
    "|nombre",
    "start": "(start|home)(depot|city|location|place|point|ort|punkt)?|startsat|depot|base|from"
    "|origin|von|standort|depart",
    "end": "(end|finish)(depot|city|location|place|point|ort|punkt)?|endsat|to|destination|ende"
    "|ziel|nach|bis|arrivee|fin",
    "capacity": f"(vehicle|load)?capacity|cap|payload|{_MOST}({_LOADS})|({_LOADS}){_MOST}"
    "|(lade)?(kapazitat|kapazitaet)|nutzlast|zuladung|capacite|chargeutile|capacidad|capacita",
    "earliest": f"{_EARLIEST}|(shift|schicht|work|arbeits|dienst)(start|from|begin|beginn)|beginn"
    "|ab|debut",
    "latest": f"{_LATEST}|(shift|schicht|work|arbeits|dienst)(end|until|to|ende)|until",
    "window": f"shift|(working|work|shift)?hours|{_WINDOW}|schicht|arbeitszeit(en)?|horaires?",
    "max_duration": f"{_MOST}{_DURATION}|{_DURATION}{_MOST}",
    "min_length": f"{_LEAST}{_LENGTH}|{_LENGTH}{_LEAST}",
    "max_length": f"{_MOST}{_LENGTH}|{_LENGTH}{_MOST}|range|reichweite|autonomie",
    "min_stops": f"{_LEAST}{_STOPS}|{_STOPS}{_LEAST}",
    "max_stops": f"{_MOST}{_STOPS}|{_STOPS}{_MOST}",
    "cost": "(fixed|salesman|vehicle|daily)?costs?|(fix)?kosten|cout(fixe)?|coste?(fijo)?",
}
_FLEET_TITLE = re.compile(f"fleet|({_VEHICLE})[se]?|flotte|fuhrpark|flota")


class Heading(NamedTuple):
    role: str | None
    unit: str  # as in "Service (h)" and "weight_kg"; empty if it names none


def stop_heading(text: str) -> Heading:
    return _heading(text, _STOP_HEADINGS)


def vague_stop_heading(text: str) -> Heading:
    return _heading(text, _VAGUE_HEADINGS)


def fleet_heading(text: str) -> Heading:
    return _heading(text, _FLEET_HEADINGS)


def is_fleet_title(name: str) -> bool:
    return bool(_FLEET_TITLE.fullmatch("".join(words_of(name))))


def unit_in(heading: str) -> str:
    """The unit in brackets, or else the last word if that is one."""
    bracketed = [
        word for part in re.findall(r"[(\[](.*?)[)\]]", heading) for word in words_of(part)
    ]
    return next((word for word in bracketed + words_of(heading)[-1:] if word in _UNITS), "")


def _heading(text: str, patterns: dict[str, str]) -> Heading:
    if len(text) > 60 or text.endswith(NOTE_MARK):
        return Heading(None, "")
    words, unit = words_of(text), unit_in(text)
    if role := _role(words, patterns):
        is_bound = words[-1] == unit == "min"  # as in "tw_min"
        return Heading(role, "" if is_bound else unit)
    if words[-1:] == [unit]:
        role = _role(words[: -2 if words[-2:-1] in (["in"], ["en"]) else -1], patterns)
    return Heading(role, unit)


def _role(words: list[str], patterns: dict[str, str]) -> str | None:
    key = "".join(words)
    return next((role for role, pattern in patterns.items() if re.fullmatch(pattern, key)), None)
