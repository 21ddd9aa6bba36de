"""Which city a file means for its depot."""

import re

from core.formats.tables.headings import DEPOT_NAMES
from core.model.instance import Instance
from core.model.text import name_key

_DEPOT = "d[eé]p[oôó](t|sito)?|warehouse|lager|entrep[oô]t|almac[eé]n|magazzino|magazijn|склад"
_HINTS = (  # the surest first
    re.compile(rf"\b({_DEPOT})(?![^\W\d_])"),
    re.compile(r"\b(hq|headquarters?|head office|distribution cent(er|re)|zentral(e|lager))\b"),
    re.compile(r"^(hub|base|home|start|office|yard)$"),
)
_KIND = re.compile(_DEPOT)
_MOST_SEARCHED = 20_000


def named_depots(instance: Instance) -> list[int]:
    """The cities that are called just that."""
    names = enumerate(instance.names or ())
    return [city for city, name in names if name[:1] in "dD" and name_key(name) in DEPOT_NAMES]


def likely_depot(instance: Instance) -> int:
    """One to propose, by a cell such as "depot" in its row or a name such as "Main warehouse"."""
    for cells in instance.notes.values():
        marked = [at for at, cell in enumerate(cells[:_MOST_SEARCHED]) if _is_depot(cell)]
        if 0 < len(marked) <= len(cells) / 2:
            return marked[0]
    names = [name.casefold().replace("_", " ") for name in (instance.names or ())[:_MOST_SEARCHED]]
    for hint in _HINTS:
        found = [city for city, name in enumerate(names) if hint.search(name)]
        if 0 < len(found) <= len(names) / 2:  # not in a list of warehouses
            return found[0]
    return instance.depot


def _is_depot(cell: str) -> bool:
    return bool(_KIND.fullmatch(cell.casefold()))
