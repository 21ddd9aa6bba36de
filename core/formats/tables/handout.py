"""What a salesman is told of his route, alike on paper and on his sheet of a workbook."""

import math
import re
from collections.abc import Sequence

from core.formats.tables.addresses import address_role
from core.formats.tables.placing import MATCH_NOTE
from core.geocoding.match import Grade
from core.model.checker import check
from core.model.figures import Scale, length_scale
from core.model.phrases import load_of, salesman_of, window_of
from core.model.problem import Problem
from core.model.solution import Routes
from core.model.text import counted
from core.model.timetable import Timetable

_ABOUT_A_ROUTE = re.compile(r"Route (\d+)\b")
_ADDRESS_LINES = (("address",), ("street", "house_number"), ("postcode", "town"))


class Handout:
    """The checker sees the routes again, so that no broken rule is left off a sheet."""

    def __init__(self, problem: Problem, routes: Routes) -> None:
        instance, self.problem = problem.instance, problem
        self.solution = check(problem, routes)
        self.routes = self.solution.routes
        self.loaded = problem.stop_data is not None and problem.stop_data.demand is not None
        self.scale = length_scale(instance, self.solution.total)
        self._table = instance.distances
        if instance.streets:  # a driver reads kilometres, even where time was minimised
            self.scale, self._table = Scale("km"), instance.streets.kilometres
        self._roles = {heading: address_role(heading) for heading in instance.notes}

    def name(self, route: int) -> str:
        name = salesman_of(self.problem, self.routes, route)
        return f"Salesman {name}" if name[0].isdigit() else name

    def legs(self, route: int) -> list[float]:
        """The length of the leg that leads to each of its cities."""
        cities = self.routes[route]
        return [0.0, *self._table.between(cities[:-1], cities[1:]).tolist()]

    def times(self, route: int) -> Timetable | None:
        schedule = self.routes[route].schedule
        return Timetable(self.problem, schedule) if schedule else None

    def visits(self, route: int) -> dict[str, Sequence[str]]:
        """Its times and windows by their headings. A visit begins on arrival unless he waits."""
        if (times := self.times(route)) is None:
            return {}
        problem, cities = self.problem, self.routes[route]
        rows = (times.texts(at, at_depot=city in problem.depots) for at, city in enumerate(cities))
        arrive, wait, begin, leave = zip(*rows, strict=True)
        windows = ["" if city in problem.depots else window_of(problem, city) for city in cities]
        columns: dict[str, Sequence[str]] = {"Open": windows} if any(windows) else {}
        columns |= {"Arrive": arrive} | ({"Wait": wait, "Begin": begin} if any(wait) else {})
        return columns | {"Leave": leave}

    def summary(self, route: int) -> str:
        """As in "12 stops · 14.7 km · 07:00–10:35 (3 h 35) · load 54 of 60"."""
        cities, length = self.routes[route], self.scale(math.fsum(self.legs(route)))
        parts = [
            counted(len(self.problem.stops_on(cities)), "stop"),
            length if self.scale.unit else f"length {length}",
        ]
        if times := self.times(route):
            parts.append(f"{times.hours} ({times.lasting(times.duration)})")
        if self.loaded:
            parts.append(f"load {load_of(self.problem, cities)}")
        return " · ".join(parts + ["does not return"] * (cities[0] != cities[-1]))

    def violations(self, route: int | None = None) -> list[str]:
        """Those of one route, or all. They name the salesman where the checker counts routes."""
        told = []
        for violation in self.solution.violations:
            about = _ABOUT_A_ROUTE.match(violation)
            if about and route in (None, whose := int(about[1]) - 1):
                told.append(f"The route of {self.name(whose)}{violation[about.end() :]}")
            elif route is None:
                told.append(violation)
        return told

    def address(self, city: int) -> str:
        """From whichever of the user's columns hold its parts."""
        notes = self.problem.instance.notes
        lines = (
            _joined(" ", [notes[key][city] for key, role in self._roles.items() if role in roles])
            for roles in _ADDRESS_LINES
        )
        return _joined(", ", list(lines))

    def remarks(self, city: int) -> list[tuple[str, str]]:
        """The user's other headings and cells, and where a doubtful address was placed."""
        told = []
        for heading, cells in self.problem.instance.notes.items():
            cell = cells[city].strip()
            if heading == MATCH_NOTE and cell.startswith(tuple(Grade)):
                grade, _, found = cell.partition(" ")
                told += [("Position uncertain", found)] * (grade != f"{Grade.HOUSE}:")
            elif cell and not self._roles[heading]:
                told.append((heading, cell))
        return told


def _joined(separator: str, parts: Sequence[str]) -> str:
    return separator.join(filter(None, map(str.strip, parts)))
