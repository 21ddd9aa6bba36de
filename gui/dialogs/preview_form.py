"""The fields of a preview that say how a table is laid out. Only those that apply are shown."""

from collections.abc import Collection
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from core.formats.options import (
    ADDRESS_ROLES,
    KIND_TITLES,
    OPTIONAL_ROLES,
    ROLES,
    SEPARATORS,
    Kind,
    Preview,
    ReadOptions,
)
from gui.panels.fields import Amount, Count, Form, Pick

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1256", "gb18030", "shift_jis")
_OFFERS: dict[str, dict[Any, str]] = {
    "kind": dict(KIND_TITLES),
    "separator": {mark: name.title() for name, mark in SEPARATORS.items()},
    "decimal": {".": "Point: 1.5", ",": "Comma: 1,5"},
    "encoding": {name: name for name in _ENCODINGS},
    "header": {True: "Headings", False: "Data"},
    "two_way": {True: "Lead both ways", False: "Are one-way"},
}


class LayoutForm(QWidget):
    corrected = Signal(str, object)  # an option or a role, and a function that gives its value

    def __init__(self) -> None:
        super().__init__()
        self.picks = {name: Pick() for name in (*_OFFERS, "sheet", "folder")}
        self.columns = {
            role: Pick() for roles in (*ROLES.values(), ADDRESS_ROLES) for role in roles
        }
        self.first_row, self.no_road = Count(1), Amount("Only empty, -, x, inf")
        self.pass_through = QCheckBox("Routes may pass through other cities")
        self.pass_through.setToolTip("Each leg then follows the shortest path along the roads")
        self.pass_through.clicked.connect(
            lambda: self.corrected.emit("pass_through", self.pass_through.isChecked)
        )
        self.titles: dict[str, str] = {}  # by which a message points to a setting's field
        self.advised: set[str] = set()  # settings that a message has named, which stay on show
        self.rows = Form()
        self._holders: dict[str, QWidget] = {"pass_through": self.pass_through}
        for name, (title, hint, field) in self._fields().items():
            self.add(name, title, hint, field)
            option = "sheet" if name == "folder" else name
            field.edited.connect(partial(self.corrected.emit, option, field.value))
        self.rows.addRow(self.pass_through)
        self.setLayout(self.rows)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 47)
        self.hide()

    def add(self, name: str, title: str, hint: str, field: QWidget) -> None:
        self._holders[name], self.titles[name] = self.rows.add(title, hint, field), title

    def put(self, preview: Preview, shown: Collection[str]) -> None:
        settled = preview.options
        for name, titles in _OFFERS.items():
            self.picks[name].offer(titles, getattr(settled, name))
        self.picks["sheet"].offer({name: name for name in preview.sheets}, settled.sheet)
        folders: dict[Any, str] = {None: "All folders"} | {name: name for name in preview.folders}
        self.picks["folder"].offer(folders, settled.sheet)
        for role, pick in self.columns.items():
            nothing: dict[Any, str] = {None: "None"} if role in OPTIONAL_ROLES else {}
            pick.offer(nothing | dict(enumerate(preview.headings)), settled.columns.get(role))
        self.first_row.put(settled.first_row)
        self.no_road.put(settled.no_road)
        self.pass_through.setChecked(settled.pass_through)
        for name, holder in self._holders.items():
            self.rows.setRowVisible(holder, name in shown)
        self.show()

    def applying(self, preview: Preview, asked: ReadOptions) -> set[str]:
        """The fields that apply to a file of cities."""
        settled, kind = preview.options, preview.options.kind
        if not (preview.sheets or settled.separator):  # a map's places, which have no layout
            return {"folder"} if preview.folders else set()
        shown = {"kind", "first_row", "header", "decimal", *(ROLES[kind] if kind else ())}
        if kind is Kind.GEOGRAPHIC and {*settled.columns, *asked.columns} & {*ADDRESS_ROLES}:
            shown |= set(ADDRESS_ROLES)
        shown |= {"sheet"} if preview.sheets else {"separator", "encoding"}
        shown |= {"no_road", "pass_through"} if kind in (Kind.MATRIX, Kind.ROADS) else set()
        shown |= {"two_way"} if kind is Kind.ROADS else set()
        return shown | self.advised

    def _fields(self) -> dict[str, tuple[str, str, Pick | Count | Amount]]:
        picks = self.picks
        return {
            "sheet": ("Sheet", "The sheet of the workbook", picks["sheet"]),
            "folder": ("Folder", "The folder or layer whose points are cities", picks["folder"]),
            "kind": ("It holds", "What kind of table this is", picks["kind"]),
            **{
                role: (
                    f"{role.split('_')[-1].title()} column",
                    f"The column that holds '{role}'",
                    pick,
                )
                for role, pick in self.columns.items()
            },
            "two_way": ("Roads", "Whether a listed road also leads back", picks["two_way"]),
            "no_road": ("No road", "A number that means no road, such as 0 or 999", self.no_road),
            "first_row": ("First row", "Where the table begins, with its headings", self.first_row),
            "header": ("That row has", "Whether the table has headings", picks["header"]),
            "separator": ("Separator", "What stands between two cells", picks["separator"]),
            "decimal": ("Decimals", "The decimal mark", picks["decimal"]),
            "encoding": ("Encoding", "Change it if names look garbled", picks["encoding"]),
        }
