"""What can be done with the chosen stop, or the chosen route, as things stand."""

from core.model import pinning
from core.model.draft import Move, Salesman
from gui.session import Session


class Chosen:
    def __init__(self, session: Session) -> None:
        self._session, self._adjuster = session, session.adjuster

    @property
    def stop(self) -> int | None:
        draft = self._adjuster.draft
        city = self._session.choice.city_in(draft.problem.instance) if draft else None
        return None if draft and city in draft.problem.depots else city

    @property
    def salesman(self) -> Salesman | None:
        """Of the stop, or without one of the route. With no routes on show, a lock names him."""
        draft, stop, route = self._adjuster.draft, self.stop, self._session.runs.route
        if draft is None:
            return None
        if not draft.routes:
            return next((Salesman(*k[1:]) for k in draft.problem.locks if stop in k.stops), None)
        if stop is not None:
            return draft.salesman_of(stop)
        return None if route is None else draft.salesmen[route]

    @property
    def movable(self) -> bool:
        return self.stop is not None and bool(self._adjuster.draft and self._adjuster.draft.routes)

    @property
    def pinned(self) -> bool:
        problem, stop = self._session.problem, self.stop
        return bool(problem and stop is not None and pinning.pinned_to(problem, stop))

    @property
    def pinnable(self) -> bool:
        return self.pinned or (self.stop is not None and bool(self.salesman) and not self.locked)

    @property
    def locked(self) -> bool:
        problem, salesman = self._session.problem, self.salesman
        return bool(problem and salesman and pinning.is_locked(problem, salesman))

    @property
    def may_be_left_out(self) -> bool:
        draft, stop = self._adjuster.draft, self.stop
        return bool(draft and stop is not None and draft.may_leave_out(stop))

    def may_shift(self, step: int) -> bool:
        draft, stop = self._adjuster.draft, self.stop
        return bool(draft and stop is not None and draft.shifted(stop, step))

    def shift(self, step: int) -> None:
        if (stop := self.stop) is not None:
            self._adjuster.shift(stop, step)

    def leave_out(self) -> None:
        if (stop := self.stop) is not None:
            self._adjuster.move(Move(stop, None))

    def toggle_pin(self) -> None:
        if (stop := self.stop) is not None:
            self._adjuster.pin(stop, None if self.pinned else self.salesman)

    def toggle_lock(self) -> None:
        if salesman := self.salesman:
            self._adjuster.lock(salesman, not self.locked)
