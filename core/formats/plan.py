"""What exports and the terminal tell of a working day's routes, each part only where it applies."""

from collections.abc import Iterable, Iterator
from itertools import accumulate

from core.errors import InputError
from core.files.source import quoted
from core.model.checker import check
from core.model.problem import Problem
from core.model.schedule import speaks_of_time
from core.model.solution import Route, Routes
from core.model.text import clock, name_key, plain
from core.model.timetable import Timetable

Facts = dict[str, str | float]  # by the headings that a table gives them


class Plan:
    """Routes with their salesmen, loads and times. Those of a plain problem have no facts."""

    def __init__(self, problem: Problem, routes: Routes) -> None:
        self.problem = problem
        self.numbered = bool(problem.pins or problem.locks)  # alike salesmen are told apart
        self.named = bool(problem.fleet) or self.numbered
        self.loaded = problem.stop_data is not None and problem.stop_data.demand is not None
        self.timed = speaks_of_time(problem)
        self.is_plain = not (self.named or self.loaded or self.timed or problem.has_optional_stops)
        self.solution = None if self.is_plain else check(problem, routes)
        if self.solution and not self.solution.loads:  # the routes make no sense
            self.is_plain, self.solution = True, None

    @property
    def skipped(self) -> tuple[int, ...]:
        return self.solution.skipped if self.solution else ()

    def of_route(self, index: int) -> Facts:
        if self.solution is None:
            return {}
        route = self.solution.routes[index]
        facts = self._salesman(route)
        if self.loaded:
            facts["load"] = _tidy(self.solution.loads[index])
        if route.schedule:
            facts["start"], facts["finish"] = (self._times(route, at)["leave"] for at in (0, -1))
            facts["duration"] = _tidy(route.schedule.duration)
        return facts

    def of_visits(self, index: int) -> Iterator[Facts]:
        """For each city of a route. Its `load` is the sum of the demands up to there."""
        if self.solution is None:
            return
        route = self.solution.routes[index]
        demands, salesman = self.problem.demands[list(route)].tolist(), self._salesman(route)
        for stop, (demand, load) in enumerate(zip(demands, accumulate(demands), strict=True)):
            facts = salesman | self._times(route, stop)
            yield facts | ({"demand": plain(demand), "load": _tidy(load)} if self.loaded else {})

    def all_visits(self, routes: Routes) -> Iterator[Facts]:
        """In step with `itinerary.visits`."""
        for index, route in enumerate(routes):
            yield from self.of_visits(index) if self.solution else ({} for _ in route)

    def _salesman(self, route: Route) -> Facts:
        assert route.row is not None and route.number is not None
        facts: Facts = {"salesman": self.problem.rows[route.row].name} if self.named else {}
        return facts | ({"salesman_number": route.number + 1} if self.numbered else {})

    def _times(self, route: Route, stop: int) -> Facts:
        """Those on the clock are the very ones on screen and paper."""
        if route.schedule is None:
            return {}
        if not self.problem.in_minutes:
            return {name: _tidy(times[stop]) for name, times in route.schedule._asdict().items()}
        shown = Timetable(self.problem, route.schedule)
        moments = {"arrive": shown.arrive, "begin": shown.begin, "leave": shown.leave}
        return {name: clock(moment(stop)) for name, moment in moments.items()}


def staffed_route(
    problem: Problem, cities: Iterable[int], salesman: str, number: float | None
) -> Route:
    """The route in the hands that a file names, by his row and his number in it, from 1.

    Whatever these leave open is left to the checker.
    """
    if not salesman or not (problem.fleet or problem.pins or problem.locks):
        return Route(cities)
    rows = [at for at, row in enumerate(problem.rows) if name_key(row.name) == name_key(salesman)]
    if not rows and problem.fleet and not salesman.isdecimal():  # numbers come from no table
        known = ", ".join(dict.fromkeys(row.name for row in problem.rows))
        raise InputError(f"There is no salesman {quoted(salesman)}. The fleet has: {known}.")
    if len(rows) != 1:
        return Route(cities)
    exists = number is not None and number % 1 == 0 and 1 <= number <= problem.rows[rows[0]].count
    return Route(cities, rows[0], int(number or 0) - 1 if exists else None)


def _tidy(value: float) -> float:
    """Without the noise of binary fractions."""
    return plain(float(f"{value:.12g}"))
