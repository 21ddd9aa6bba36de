"""What a correction in a preview does to the options that the file is read with."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.formats.options import ADDRESS_ROLES, ALL_ROLES, STOP_ROLES, Column, ReadOptions

_LAYOUT = ("sheet", "separator", "encoding", "kind")  # after these, the columns are found anew
_OF_ADDRESSES = (*_LAYOUT, *ADDRESS_ROLES, "first_row", "header", "latitude", "longitude")


def corrected(asked: ReadOptions, name: str, value: Any) -> ReadOptions:
    """`name` is an option or a column's role. Earlier answers that it outdates are dropped."""
    if name in _LAYOUT:
        asked = replace(asked, columns={})
    if name in _OF_ADDRESSES:
        asked = replace(asked, geocode=None, left_out=())
    if name == "file_rules":
        kept = {role: at for role, at in asked.columns.items() if role not in STOP_ROLES}
        asked = replace(asked, columns=kept, fleet_sheet=None)
    if name in ALL_ROLES:
        return replace(asked, columns=_with_role(asked.columns, name, value))
    return replace(asked, **{name: value})


def _with_role(columns: Mapping[str, Column], role: str, column: Column) -> dict[str, Column]:
    """A rule that had the column gives it up."""
    taken = (other for other in STOP_ROLES if column is not None and columns.get(other) == column)
    return {**columns, **dict.fromkeys(taken), role: column}
