"""What floats over the window during a drag: its price tag, and the places that no view shows."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QWidget

from core.model.draft import Draft, Move, Salesman
from core.model.text import sentence
from gui.adjust.drag import Drag
from gui.model.by_hand import idle_name_of
from gui.widgets import column, label, set_role

_ASIDE = 18  # pixels between the pointer and the tag
_WIDEST = 380
_MOST_IDLE = 11  # the menu has them all
_ABREAST = 3


class PriceTag(QFrame):
    """Follows the pointer, and tells what the move would cost and which rules it would break."""

    def __init__(self, drag: Drag, parent: QWidget) -> None:
        super().__init__(parent)
        self._drag = drag
        self.setProperty("role", "floating")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.place, self.cost, self.rules = label(), label(role="figure"), label()
        self._lines = self.place, self.cost, self.rules
        self.setLayout(column(*self._lines, margin=7, spacing=2))
        self.hide()
        drag.changed.connect(self._refresh)

    def _refresh(self) -> None:
        drag, trial = self._drag, self._drag.trial
        if drag.held is None:
            self.hide()
            return
        name = sentence(drag.held[0].problem.instance.mention(drag.held[1]))
        texts = name, "", "Drop it on a leg, a stop or a route. Esc lets go."
        if trial:
            rules = "\n".join(trial.breaks) or trial.mends or "Breaks no rule."
            texts = f"{name} {trial.place}", trial.cost, rules
        set_role(self.rules, "muted" if not trial else "bad" if trial.breaks else "good")
        if texts != tuple(line.text() for line in self._lines):
            self._fill(texts)
        self._keep_beside(drag.pointer)
        self.show()
        self.raise_()

    def _fill(self, texts: tuple[str, ...]) -> None:
        for line, text in zip(self._lines, texts, strict=True):
            line.setText(text)
            line.setVisible(bool(text))
        widest = max(line.fontMetrics().size(0, line.text()).width() for line in self._lines)
        width = min(_WIDEST, widest + 22)
        self.resize(width, self.heightForWidth(width))

    def _keep_beside(self, pointer: QPoint) -> None:
        if room := self.parentWidget():
            at = room.mapFromGlobal(pointer)
            x, y = at.x() + _ASIDE, at.y() + _ASIDE
            if x + self.width() > room.width():
                x = at.x() - _ASIDE - self.width()
            if y + self.height() > room.height():
                y = at.y() - _ASIDE - self.height()
            self.move(max(0, x), max(0, y))


class Shelf(QFrame):
    """The salesmen who are at home, and the stops that are left out, as places to drop on."""

    def __init__(self, drag: Drag, parent: QWidget) -> None:
        super().__init__(parent)
        self._drag = drag
        self.setProperty("role", "floating")
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(5, 5, 5, 5)
        self._grid.setSizeConstraint(QGridLayout.SizeConstraint.SetFixedSize)
        self.places: dict[Salesman | None, QLabel] = {}
        self.hide()
        drag.targets[self] = self._move_at
        drag.changed.connect(self._refresh)

    def offer(self, top: QPoint, *, upward: bool) -> None:
        """Its middle is at that pixel of the screen, and it reaches down or up from there."""
        if self._drag.held is None or (room := self.parentWidget()) is None:
            return
        draft, city = self._drag.held
        titles: dict[Salesman | None, str] = {
            each: f"To {idle_name_of(draft, each)}" for each in draft.idle[:_MOST_IDLE]
        }
        if draft.may_leave_out(city):
            titles[None] = "Leave out"
        for place, (salesman, title) in enumerate(titles.items()):
            self.places[salesman] = label(title, "place", wrap=False)
            self._grid.addWidget(self.places[salesman], *divmod(place, _ABREAST))
        self.setVisible(bool(titles))
        self.raise_()
        at = room.mapFromGlobal(top) - QPoint(self.width() // 2, self.height() * upward)
        self.move(max(0, min(at.x(), room.width() - self.width())), at.y())

    def _move_at(self, draft: Draft, city: int, at: QPoint) -> Move | None:
        under = (who for who, place in self.places.items() if place.geometry().contains(at))
        return next((Move(city, who) for who in under), None)

    def _refresh(self) -> None:
        move = self._drag.move if self._drag.over is self else None
        for salesman, place in self.places.items():
            set_role(place, "aimed" if move and move.salesman == salesman else "place")
        if self._drag.held is None:
            self.hide()
            for place in self.places.values():
                self._grid.removeWidget(place)
                place.deleteLater()
            self.places = {}
