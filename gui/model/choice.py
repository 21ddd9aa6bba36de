"""The chosen city, which every view marks."""

from PySide6.QtCore import QObject, Signal

from core.model.instance import Instance
from gui.model.document import Document
from gui.model.runs import Runs


class Choice(QObject):
    """It outlasts runs and edits. Views may show different instances, so each names its own.

    A chosen route always holds the chosen stop: choosing either one corrects the other.
    """

    changed = Signal()

    def __init__(self, document: Document, runs: Runs, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._runs = document, runs
        self._chosen: tuple[Instance, int] | None = None
        document.replaced.connect(self.clear)
        runs.route_chosen.connect(self._yield_to_route)
        runs.shown.connect(self._lead_route)

    def choose(self, instance: Instance, city: int) -> None:
        if city != self.city_in(instance):
            self._chosen = instance, city
            self._lead_route()
            self.changed.emit()

    def clear(self) -> None:
        if self._chosen:
            self._chosen = None
            self.changed.emit()

    def city_in(self, instance: Instance) -> int | None:
        """Its number in that instance, unless an edit has removed it or made that uncertain."""
        if self._chosen is None:
            return None
        (origin, city), present = self._chosen, self._document.problem
        if instance is origin:
            return city
        if (places := self._document.places_since(origin)) is not None:
            kept = present and instance is present.instance and places[city] >= 0
            return int(places[city]) if kept else None
        alike = instance.size == origin.size and self._document.places_since(instance) is None
        return city if alike else None

    @property
    def stop(self) -> int | None:
        """Its number in the routes on show. A depot is no stop."""
        if (run := self._runs.current) is None:
            return None
        city = self.city_in(run.problem.instance)
        return None if city in run.problem.depots else city

    @property
    def route(self) -> int | None:
        """Which of the routes on show visits it."""
        if (stop := self.stop) is None:
            return None
        return next((k for k, route in enumerate(self._runs.routes) if stop in route), None)

    def _lead_route(self) -> None:
        if self._runs.route is not None and self.stop is not None:
            self._runs.choose_route(self.route)

    def _yield_to_route(self) -> None:
        if self.stop is not None and self._runs.route not in (None, self.route):
            self.clear()
