"""Where a block of cells goes in the Cities tab: under the cursor, or where its headings say."""

from collections.abc import Sequence

from core.errors import InputError
from core.formats.options import ReadOptions, Row
from core.formats.tables import day_cells, stops
from core.formats.tables.headings import meaning
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.text import counted, name_key
from gui.model.cells import Field, Rows, Typed
from gui.model.city_cells import NAME, ROLE, STOP_FIELDS, Block, axes_of, write_block, write_cells
from gui.model.edits import Revision

_TEXTS = ("name", "note", "salesman")


def paste_cities(
    problem: Problem, top: int, fields: Sequence[Field], rows: Rows, decimal: str
) -> Revision:
    """Cells go to `fields`, from row `top` on. Cities are added to make room."""
    fields = [field for field in fields if field != ROLE]
    if len(rows) > 1 and _is_heading(problem.instance, rows[0], fields):
        if revision := _by_headings(problem, top, rows, decimal):
            return revision
        rows = rows[1:]
    if len(rows[0]) > len(fields):
        raise InputError(
            f"The block does not fit there: there is room for {counted(len(fields), 'column')}. "
            "Copy it with its headings to add columns."
        )
    return write_cells(problem, range(top, top + len(rows)), fields, rows, decimal)


def _is_heading(instance: Instance, cells: list[str], fields: Sequence[Field]) -> bool:
    """Whether a row has words where numbers belong, or no room, or the tab's own headings."""
    if any(cell[:1].isdigit() for cell in cells):
        return False
    titles = (*(field.title for field in (NAME, *STOP_FIELDS)), *instance.notes)
    if len(cells) > len(fields) or set(map(name_key, cells)) & set(map(name_key, titles)):
        return True
    try:
        for field, cell in zip(fields, cells, strict=False):
            if field.role not in _TEXTS:
                Typed(".").values(field.role, cell)
    except InputError:
        return True
    return False


def _by_headings(problem: Problem, top: int, rows: Rows, decimal: str) -> Revision | None:
    """Columns with unknown headings become the user's own. None if no heading is known."""
    instance, header, options = problem.instance, rows[0], ReadOptions(decimal=decimal)
    numbers, warnings = range(2, len(rows) + 1), list[str]()
    columns = {
        at: day_cells.Cells(heading, at, numbers, [row[at] for row in rows[1:]])
        for at, heading in enumerate(header)
    }
    places = _own_columns(instance, header)
    free = {at: cells for at, cells in columns.items() if at not in places}
    roles = stops.assigned(free, Row(1, header), options, places)
    if not (roles or places):
        return None
    reader = day_cells.CellReader(options, "\t", warnings.append)
    data = stops.read_stops({role: columns[at] for role, at in roles.items()}, reader)[0]
    notes = {
        at: Field("note", header[at]) for at in free if at not in roles.values() and header[at]
    }
    texts = {field: columns[at].texts for at, field in (places | notes).items() if field != ROLE}
    cities: Sequence[int] = range(top, top + len(numbers))
    if named := _named(instance, texts):  # whose names stay as they are spelt
        cities, old = named, instance.names or ("",) * instance.size
        pairs = zip(named, texts[NAME], strict=True)
        texts[NAME] = [old[city] if city < len(old) else name for city, name in pairs]
    asked = {
        field: dict(zip(cities, column, strict=True))
        for field in STOP_FIELDS
        if (column := getattr(data, field.role)) is not None
    }
    revision = write_block(problem, Block(cities, texts, asked, reader.clock), decimal)
    return revision._replace(message=" ".join((revision.message, *warnings)))


def _own_columns(instance: Instance, header: list[str]) -> dict[int, Field]:
    """Those that hold the names, the coordinates and the notes that there are."""
    places: dict[int, Field] = {}
    known = [*(Field("note", heading) for heading in instance.notes), ROLE]
    for field in known:
        for at in [at for at, cell in enumerate(header) if name_key(cell) == name_key(field.title)][
            :1
        ]:
            places[at] = field
    roles = {field.role: field for field in (NAME, *axes_of(instance)[:2])} | {"place": NAME}
    for role, field in roles.items():
        found = [at for at, cell in enumerate(header) if meaning(cell) == role and at not in places]
        if found and field not in places.values():
            places[found[0]] = field
    return places


def _named(instance: Instance, texts: dict[Field, Sequence[str]]) -> list[int] | None:
    """The rows' cities, if their names tell them. Strangers are new cities."""
    known = {name_key(instance.label(city)): city for city in range(instance.size)}
    found = [known.get(name_key(name), -1) for name in texts.get(NAME, ())]
    if max(found, default=-1) < 0 or len(known) < instance.size:
        return None
    if -1 in found and not any(axis in texts for axis in axes_of(instance)):
        raise InputError(f"There is no city named '{texts[NAME][found.index(-1)]}'.")
    newcomers = iter(range(instance.size, instance.size + len(found)))
    cities = [next(newcomers) if city < 0 else city for city in found]
    if len(set(cities)) < len(cities):
        twice = next(city for city in cities if cities.count(city) > 1)
        raise InputError(f"Two rows are about {instance.mention(twice)}. Give each city one row.")
    return cities
