"""The first rows of a table, under the roles that their columns were given."""

from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from core.formats.options import STOP_ROLES, Kind, Preview
from gui.theme import theme
from gui.widgets import tidy_table


class PreviewTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The first rows of the table")
        tidy_table(self)
        self.verticalHeader().show()
        self.setShowGrid(True)

    def put(self, preview: Preview, *, with_rules: bool) -> None:
        """Whatever is left out of the reading is greyed."""
        settled = preview.options
        rules = preview.rules.columns if with_rules else {}
        columns = {role: at for role, at in settled.columns.items() if role not in STOP_ROLES}
        roles = {place: role.replace("_", " ") for role, place in {**columns, **rules}.items()}
        other = "note" if preview.keeps_notes else ""
        self.clear()
        self.setRowCount(len(preview.rows))
        self.setColumnCount(len(preview.headings))
        self.setVerticalHeaderLabels([str(each.number) for each in preview.rows])
        self.setHorizontalHeaderLabels(
            [roles.get(place, other).capitalize() for place in range(len(preview.headings))]
        )
        first = settled.first_row or 1
        for line, (number, cells) in enumerate(preview.rows):
            for place, text in enumerate(cells[: len(preview.headings)]):
                item = QTableWidgetItem(text[:80])
                if number < first or not (settled.kind is Kind.MATRIX or place in roles or other):
                    item.setForeground(theme().tint(theme().muted, 0.6))
                if number == first and settled.header:
                    item.setBackground(theme().tint(theme().accent, 0.12))
                self.setItem(line, place, item)
        self.horizontalHeader().setMinimumSectionSize(64)
        self.resizeColumnsToContents()
