"""What was understood of a table, in a line that names the columns used and those left."""

from collections.abc import Collection

from core.files.source import quoted
from core.formats.losses import listed
from core.formats.options import ADDRESS_ROLES, Kind
from core.formats.tables.shapes import title_of
from core.formats.tables.table import Table, Understood

_NAMED = 12  # how many unused columns are named


def summary_of(
    table: Table, understood: Understood, missing: int, rules: Collection[int], sheets: int
) -> str:
    """So many roads are `missing`, `rules` are the columns that are obeyed as such."""
    layout, instance = table.layout, understood.instance
    sentences = [understood.summary]
    if missing:
        verb = "has" if missing == 1 else "have"
        legs = instance.size * (instance.size - 1)
        sentences += [f"{missing:,} of the {legs:,} legs {verb} no road."]
    if understood.decimal == ",":
        sentences += ["The decimal mark is a comma."]
    if sheets > 1:
        sentences += [f"The sheet is {quoted(table.sheet.name)}."]
    parts = {role: at for role, at in layout.addresses.items() if at in understood.used}
    if layout.kind is not Kind.MATRIX:
        sentences += [f"Columns: {_roles(table, {**layout.columns, **parts})}."]
    filled = {
        *layout.body.filled_columns,
        *(understood.extras.columns if understood.extras else ()),
    }
    if idle := sorted(filled - {*layout.columns.values(), *understood.used, *rules}):
        titles = listed([title_of(layout.header, at) for at in idle], _NAMED)
        sentences += [f"Not used for the routes: {titles}."]
    return " ".join(sentences)


def _roles(table: Table, columns: dict[str, int]) -> str:
    """As in "name, 'lat' as latitude, C as longitude"."""
    parts = []
    for at in sorted(set(columns.values())):
        roles = [role for role, column in columns.items() if column == at]
        roles = [role for role in roles if role not in ADDRESS_ROLES or roles[0] == role]
        title, what = title_of(table.layout.header, at), " and ".join(roles).replace("_", " ")
        parts += [title if title.lower().replace("_", " ") == f"'{what}'" else f"{title} as {what}"]
    return ", ".join(parts)
