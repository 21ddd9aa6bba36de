"""Brings the many ways of writing a name to one key.

The map's names and the user's pass through the same steps, so a step may be crude if it is even:
"ü", "ue" and "u" all become "u". An abbreviation with several meanings gives several keys.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import islice, product

Words = tuple[str, ...]

_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "ı": "i", "·": "", "–": "-", "—": "-"}
    | dict.fromkeys("’‘´`", "'")
    | {"°": "o "}
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\b(d|l|dell|all)'", r"\1 "),
        (r"'", ""),
        (r"\bc/o\b", "co"),
        (r"\bs/n\b", ""),  # sin número
        (r"\b(d|a|b|f|i|ch|de|at|nl)-(?=\d{4})|(?<=\d{5})-\d{4}\b", ""),  # D-95463, ZIP+4
        (r"(?<=\d)(st|nd|rd|th)\b", ""),  # 5th Avenue
        (r"(?<=[^\W\d]{3})(?=\d)|(?<=\d)(?=[^\W\d]{3})", " "),  # Hauptstr12, but not SW1A
        (r"\b(no|nr|num|number|nummer|numero)\W*(?=\d)", ""),
        (r"(?<=\d) ?([-/]) ?(?=\d)", r"\1"),
        (r"(?<=[aou])e+", ""),
    )
]
_WORD = re.compile(r"\d+[a-z]?(?:[-/]\d+[a-z]?)+\b|[^\W_]+")


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(text: str) -> Words:
    text = _plain(text)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return tuple(_WORD.findall(text))


def _meanings(table: str) -> dict[str, Words]:
    entries = (entry.split("=") for entry in table.split())
    return {word: words_of(long) for short, long in entries for word in words_of(short)}


_KINDS_OF_STREET = _meanings(
    "str=strasse,straat,street rd=road ln=lane,laan av,ave=avenue,avenida,avinguda "
    "avda,avgda,avd=avenida,avinguda blvd,bd,boul,bvd=boulevard cl=close,calle ct=court "
    "cres=crescent sq=square ter,terr,tce=terrace hwy=highway pkwy=parkway gdns=gardens "
    "gr,gro=grove cir=circle wy=way pl=place,platz,plaza,placa,plein,plac "
    "pza,plza,pca=plaza,piazza,placa "
    "c=calle,carrer,corso cr=carrer,crescent ctra,crta,carr=carretera cno=camino pg,psg=passeig "
    "ptge,pge=passatge trav=travessia,travesia urb=urbanitzacio,urbanizacion r=rue,rua "
    "ch,chem=chemin imp=impasse rte=route all=allee v=via vle=viale al=aleja,allee "
    "calle=calle,carrer avenida=avenida,avinguda plaza=plaza,placa paseo=paseo,passeig"
)
_SHORT = _KINDS_OF_STREET | _meanings(
    "n=north s=south,saint e=east w=west mt=mount ft=fort gt=great upr=upper lwr=lower "
    "sankt,sant,san,sint,st=saint ste,sta,santa=sainte dr,doktor,docteur=doctor prof=professor "
    "bgm=burgermeister"
)
_AT_THE_END = _meanings("st=street,strasse dr=drive")
_ENDINGS = _meanings("str=strasse,straat pl=platz,plein")  # of a compound: Hauptstr.
_COMPASS = frozenset(words_of("n s e w ne nw se sw north south east west"))
_PARTICLES = frozenset(  # Polish maps leave out the word for a street
    words_of("the of de del dels des du d la le les l el els los las di da do ul ulica")
)
_COMPOUNDS = words_of("strasse straat weg gasse platz plein allee laan gatan vagen veien vej")
_KINDS = frozenset(
    (*_COMPOUNDS, *words_of("drive cami paseo"), *(w for k in _KINDS_OF_STREET.values() for w in k))
)
_MOST_KEYS = 12


def keys_of(words: Sequence[str], *, particles: bool = False) -> list[str]:
    """Abbreviations are written out. Spaces, hyphens and particles such as "de" are left out."""
    choices = []
    for at, word in enumerate(words):
        ends = at > 0 and _COMPASS.issuperset(words[at + 1 :])
        if particles or word not in _PARTICLES or at == len(words) - 1:
            choices.append((ends and _AT_THE_END.get(word)) or _written_out(word))
    return ["".join(parts) for parts in islice(product(*choices), _MOST_KEYS)]


def forms_of(words: Sequence[str]) -> list[str]:
    """The keys and their like, since a slip may fall in a particle or in an abbreviation."""
    keys = [*keys_of(words), *keys_of(words, particles=True), "".join(words)]
    return [*dict.fromkeys((*keys, *(re.sub("strasse$", "str", key) for key in keys)))]


def _written_out(word: str) -> Words:
    if word in _SHORT:
        return _SHORT[word]
    for short, endings in _ENDINGS.items():
        if word.endswith(short):
            return tuple(word.removesuffix(short) + ending for ending in endings)
    return (word,)


def stem_of(words: Sequence[str]) -> str:
    """What tells a street from others of its kind: "mill" of Mill Lane, "berg" of Bergstraße."""
    kept = []
    for at, word in enumerate(words):
        long = ((at > 0 and _AT_THE_END.get(word)) or _written_out(word))[0]
        if long not in _KINDS and word not in _PARTICLES:
            kept.append(next((long.removesuffix(e) for e in _COMPOUNDS if long.endswith(e)), long))
    return "".join(kept)


def has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))


def postcode_key(text: str) -> str:
    """Without the leading zeros that a spreadsheet drops."""
    return "".join(words_of(text)).replace("-", "").lstrip("0")
