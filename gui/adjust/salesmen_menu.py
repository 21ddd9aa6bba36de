"""The menu of those who could take a stop, each with his price."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from core.model.draft import Draft, Move, Salesman
from gui.icons import dot
from gui.model.by_hand import Trial, idle_name_of, name_of, tried
from gui.model.tasks import Latest
from gui.session import Session
from gui.theme import theme
from gui.widgets import literal, tip


class SalesmenMenu(QMenu):
    """The prices are worked out one after another, for as long as it is open."""

    def __init__(
        self,
        title: str,
        parent: QWidget,
        session: Session,
        stop: int,
        give: Callable[[Salesman], None],
    ) -> None:
        super().__init__(title, parent)
        self.setToolTipsVisible(True)
        self._pricing = Latest(session.tasks)
        self._unpriced: list[tuple[QAction, Draft, Move]] = []
        draft = session.adjuster.draft
        assert draft is not None
        for place, salesman in enumerate((*draft.salesmen, *draft.idle)):
            busy = place < len(draft.routes)
            name = (name_of if busy or not draft.routes else idle_name_of)(draft, salesman)
            title = name if draft.problem.fleet else name.capitalize()
            action = self.addAction(literal(title), partial(give, salesman))
            if busy:
                action.setIcon(dot(theme().series(place)))
            if draft.routes:
                self._unpriced.append((action, draft, Move(stop, salesman)))
        self.aboutToShow.connect(self._price_next)
        self.aboutToHide.connect(self._pricing.cancel)

    def _price_next(self) -> None:
        if self._unpriced:
            self._pricing.run(partial(tried, *self._unpriced[0][1:]), self._show_price)

    def _show_price(self, trial: Trial) -> None:
        action, draft, _ = self._unpriced.pop(0)
        price = trial.cost + ", breaks a rule" * bool(trial.breaks) if trial.draft else "no road"
        action.setText(f"{action.text()}\t{'as it is' if trial.leaves(draft) else price}")
        action.setToolTip(tip("\n".join(trial.breaks) or trial.place))
        self._price_next()
