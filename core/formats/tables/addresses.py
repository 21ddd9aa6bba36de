"""Which columns of a table hold an address: by their headings, or without any by their cells."""

import re

from core.formats.options import ADDRESS_ROLES, ReadOptions, Row
from core.formats.tables.columns import column_named
from core.formats.tables.headings import NOTE_MARK, words_of
from core.formats.tables.shapes import Body

_WHOSE = (
    "(ship(ping|to)?|delivery|customer|client|site|stop|store|location|home|physical|property"
    "|business|mailing|full|complete|formatted|addr|address|liefer|kunden)?"
)
_HEADINGS = {  # matched whole, so that "Email address" is nothing
    "address": "(street|postal)?(address|addr)(line)?1?|adresse(1|complete|postale|delivraison)?"
    "|anschrift|adres|adress|adresa|direccion|domicilio|indirizzo|endereco|morada|osoite|адрес"
    "|住所|地址",
    "street": "street(name|1)?|road(name)?|(strasse|str)((und|u)?(haus)?(nr|nummer))?|rue|voie"
    "|nom(de)?(la)?(rue|voie)|calle|via|straat(naam)?|rua|logradouro|ulica|ulice|gata|gate|vej"
    "|улица",
    "house_number": "(house|street|building|door)(number|no|nr|num)|house|haus(nummer|nr)|hnr"
    "|huis(nummer|nr)|numero(de)?(rue|voie)|(numero)?civico|husnummer|nrdomu|дом",
    "postcode": "post(al)?code|postal|zip(code|5)?|plz|postleitzahl|codepostal|cp|codigopostal"
    "|cap|cep|postnummer|postnr|kodpocztowy|psc|pincode|индекс|郵便番号",
    "town": "(town|city)(name)?|towncity|citytown|village|locality|municipality|suburb|(wohn)?ort"
    "|stadt|gemeinde|ville|commune|localite|ciudad|localidad|municipio|poblacion|citta|comune"
    "|localita|(woon)?plaats|stad|cidade|miasto|miejscowosc|mesto|obec|poststed|postort|город",
}
_BARE_NUMBER = re.compile("no|nr|n|num|number|nummer|numero")  # of a house, if beside the street
_STREET_WORD = re.compile(
    r"(?i)\b(street|st|road|rd|lane|ln|avenue|ave|av|drive|dr|way|boulevard|blvd|close|court|ct"
    r"|place|pl|square|sq|terrace|crescent|highway|hwy|parkway|pkwy|row|rue|chemin|allée|impasse"
    r"|calle|avenida|plaza|via|viale|piazza|corso|rua|ul|ulica)\b"
    r"|(stra(ss|ß)e|str|weg|gasse|platz|allee|ring|damm|straat|laan|gracht|gatan|vägen|veien|vej)\b"
)
_HOUSE_FIRST = re.compile(r"[0-9]{1,5}[a-zA-Z]?,? [^\W\d]{2,}\.? [^\W\d]")  # "12 Upper Green"
_POSTCODE = re.compile(
    r"[0-9]{4,6}(-[0-9]{3,4})?|[0-9]{2,3}[- ][0-9]{2,4}|[0-9]{4} ?[A-Z]{2}"
    r"|[A-Z]{1,2}[0-9][A-Z0-9]? ?[0-9][A-Z][A-Z0-9]"
)


def address_columns(header: Row | None, body: Body, options: ReadOptions) -> dict[str, int]:
    """The column of each part that the table has."""
    asked = {role: at for role, at in options.columns.items() if role in ADDRESS_ROLES}
    chosen = {role: column_named(at, header) for role, at in asked.items() if at is not None}
    found = headed_addresses(header) if header else {}
    if found.keys().isdisjoint(("address", "street")):
        by_cells = _unheaded_addresses(body).items()
        found |= {role: at for role, at in by_cells if role == "address" or not header}
    free = {r: at for r, at in found.items() if r not in asked and at not in chosen.values()}
    return free | chosen


def address_role(heading: str) -> str | None:
    """One of `ADDRESS_ROLES`."""
    if len(heading) > 60 or heading.endswith(NOTE_MARK):
        return None
    key = "".join(words_of(heading))
    return next(
        (r for r, words in _HEADINGS.items() if re.fullmatch(f"{_WHOSE}({words})", key)), None
    )


def headed_addresses(header: Row) -> dict[str, int]:
    """The first column of each role."""
    found: dict[str, int] = {}
    for at, heading in enumerate(header.cells):
        if role := address_role(heading):
            found.setdefault(role, at)
    for at in (found["street"] + 1, found["street"] - 1) if "street" in found else ():
        # In the first column, "No" numbers the rows.
        if 0 < at < len(header.cells) and _BARE_NUMBER.fullmatch(
            "".join(words_of(header.cells[at]))
        ):
            found.setdefault("house_number", at)
    return found


def _unheaded_addresses(body: Body) -> dict[str, int]:
    """A column of streets with their numbers, and the postcodes and towns that follow it."""
    streets = (at for at in body.word_columns if body.mostly(at, is_street_address))
    if (first := next(streets, None)) is None:
        return {}
    found = {"address": first}
    for at in (first + 1, first + 2, first + 3):
        if body.mostly(at, _POSTCODE.fullmatch):
            found.setdefault("postcode", at)
        elif at in body.word_columns and at - 1 in found.values():
            found.setdefault("town", at)
    return found


def is_street_address(cell: str) -> bool:
    has_number = any(map(str.isdigit, cell))
    return has_number and bool(_STREET_WORD.search(cell) or _HOUSE_FIRST.match(cell))
