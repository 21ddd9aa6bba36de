"""Shows what was understood of a table of stops, a fleet or travel times before it is imported."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from core.files.progress import Progress
from core.formats.options import Preview, ReadOptions
from gui.dialogs.preview_base import BasePreview
from gui.dialogs.rules import ROLE_TEXTS
from gui.model.importing import Imported
from gui.panels.fields import Pick
from gui.session import Session

_CORRECTABLE = {"sheet", "decimal", "encoding"}  # the rest of a layout follows from the headings


class SidePreview(BasePreview[Imported]):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        name: str,
        read: Callable[[ReadOptions, Progress], Imported],
        first: Imported | Exception,
        roles: Sequence[str],
    ) -> None:
        """The user may choose the columns of these `roles`."""
        super().__init__(parent, session, name, read, ReadOptions(), "Import")
        self.picks = {role: Pick() for role in roles}
        for role, pick in self.picks.items():
            self.form.add(role, *ROLE_TEXTS[role], pick)
            pick.edited.connect(partial(self._correct, role, pick.value))
        self.form.titles = {
            name: title
            for name, title in self.form.titles.items()
            if name in {*_CORRECTABLE, *roles}
        }
        self._show(first)

    def _messages(self) -> tuple[Sequence[str], Sequence[str]]:
        return ([self.reading.summary], self.reading.warnings) if self.reading else ((), ())

    def _show(self, outcome: Imported | Exception) -> None:
        super()._show(outcome)
        preview: Preview | None = getattr(outcome, "preview", None)
        if preview:
            idle = "encoding" if preview.sheets else "sheet"
            self.form.put(preview, {*_CORRECTABLE, *self.picks} - {idle})
            self.table.put(preview, with_rules=True)
            columns: dict[Any, str] = {None: "None", **dict(enumerate(preview.headings))}
            for role, pick in self.picks.items():
                pick.offer(columns, self._asked.columns.get(role, preview.rules.columns.get(role)))
        if self.reading:
            self._allow()
