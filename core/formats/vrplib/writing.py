"""A problem as a VRPLIB file, with a warning for each rule that the format cannot hold.

There a leg takes as long as it is, so times at a speed are written as the distances they equal.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np

from core.arrays import Floats
from core.formats.losses import lost_settings
from core.formats.tsplib import writing as tsplib_writing
from core.formats.vrplib.reading import ALLOWED, DEPOTS, VEHICLE_LIMITS
from core.formats.vrplib.vehicles import check_listed
from core.model.fleet import SalesmanKind
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.settings import settings_of
from core.model.text import figure, plain

_KEPT = (
    *("salesmen", "depot", "max_length", "salesman_cost", "required", "capacity", "shift"),
    *("max_duration", "service", "skip_cost", "speed", "clock", "stop_data", "fleet"),
)


def write_instance(file: BinaryIO, instance: Instance) -> list[str]:
    return write(file, instance, {"depot": instance.depot})


def write(file: BinaryIO, instance: Instance, settings: Mapping[str, Any]) -> list[str]:
    problem = Problem(instance, **settings)
    lost = lost_settings(settings_of(problem), *_KEPT)
    problem = replace(problem, pins=(), locks=(), open_routes=0, end=None)
    draft = _Draft(problem)
    draft.add_fleet()
    draft.add_stops()
    if not problem.has_time_table:
        draft.add_times()
    elif problem.timed:
        draft.warnings.append("Without the travel times, windows and limits on time are left out.")
    draft.sections["DEPOT_SECTION"] = [*([depot + 1] for depot in draft.depots), [-1]]
    kind = "VRPTW" if "TIME_WINDOW_SECTION" in draft.sections else "CVRP"
    kind = "MD" + kind.removeprefix("C") if len(draft.depots) > 1 else kind
    instance = replace(instance, depot=0, fixed_legs=problem.required_legs)
    warnings = tsplib_writing.write(file, instance, {"TYPE": kind, **draft.keywords}, draft.lines())
    return [*warnings, *lost, *dict.fromkeys(draft.warnings)]


class _Draft:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._pace = problem.travel.pace
        self.keywords: dict[str, object] = {}
        self.sections: dict[str, Iterable[Sequence[float]]] = {}
        self.warnings: list[str] = []
        starts = (row.start for row in problem.rows if row.start is not None)
        self.depots = list(dict.fromkeys([*starts, *sorted(problem.depots)]))

    def lines(self) -> Iterator[str]:
        for name, rows in self.sections.items():
            yield f"{name}\n"
            yield from (" ".join(str(plain(value)) for value in row) + "\n" for row in rows)

    def add_fleet(self) -> None:
        problem, kinds = self._problem, self._problem.kinds
        least, most = problem.asked_salesmen
        if least == most and (most > 1 or problem.fleet or problem.capacity is not None):
            self.keywords["SALESMEN"] = most
        elif least > 1:
            self.warnings.append(f"The file does not say that {least} salesmen must set out.")
        count = sum(kind.count for kind in kinds) if problem.fleet else most
        if count:
            self.keywords["VEHICLES"] = count
        if count and most and least < most < count:
            self.warnings.append(f"The file does not say that at most {most} salesmen set out.")
        for keyword, cell in VEHICLE_LIMITS.items():
            if cell != "max_duration":
                neutral = 0.0 if cell == "cost" else math.inf
                self._add_limit(keyword, [getattr(kind, cell) for kind in kinds], neutral)
        if len(self.depots) > 1:
            self._add_by_vehicle(DEPOTS, [[kind.start + 1] for kind in kinds])
        if any(kind.allowed is not None for kind in kinds):
            self._add_by_vehicle(ALLOWED, [self._clients(kind) for kind in kinds])
        if any(kind.end != kind.start for kind in kinds):
            self.warnings.append("In the file, every route returns to where it started.")
        rows = problem.fleet or ()
        if any(row.min_length or row.min_stops or row.max_stops for row in rows):
            self.warnings.append("The fleet's limits on stops and least lengths are not kept.")
        if any(row.name and not row.name.startswith(("vehicle", "none")) for row in rows):
            self.warnings.append("The fleet's names are not kept; their order is.")

    def add_stops(self) -> None:
        problem = self._problem
        self._add_by_city("DEMAND_SECTION", problem.demands)
        if problem.has_optional_stops:
            self._add_by_city("PRIZE_SECTION", np.nan_to_num(problem.skip_costs, posinf=0.0))
            if (problem.skip_costs == 0).any():
                self.warnings.append("Stops that cost nothing to leave out become compulsory.")

    def add_times(self) -> None:
        problem, pace = self._problem, self._pace
        limits = [kind.max_duration / pace for kind in problem.kinds]
        self._add_limit("VEHICLES_MAX_DURATION", limits, math.inf)
        if problem.services.any():
            self._add_by_city("SERVICE_TIME_SECTION", problem.services / pace)
        opens, closes = np.maximum(problem.opens, 0.0), problem.closes.copy()
        for depot in self.depots:
            shifts = {(k.earliest, k.latest) for k in problem.kinds if k.start == depot}
            if shifts:
                opens[depot], closes[depot] = min(shifts)[0], max(end for _, end in shifts)
            if len(shifts) > 1:
                self.warnings.append("Salesmen of one depot get one shift, which spans theirs.")
        if opens.any() or np.isfinite(closes).any():
            known = np.concatenate([opens, closes[np.isfinite(closes)]])
            busy = (known.max() + problem.services.sum()) / pace
            never = tsplib_writing.large_number(problem.instance.distances, busy)
            closes = np.where(np.isinf(closes), never, closes / pace)
            self._add_by_city("TIME_WINDOW_SECTION", opens / pace, closes)
        if pace != 1:
            self.warnings.append(
                f"The file has no speed, so times are in units of {figure(pace)} minutes, "
                "which is how long one unit of distance takes."
            )

    def _clients(self, kind: SalesmanKind) -> list[float]:
        stops = self._problem.stops
        allowed: list[float] = (
            1 + (stops if kind.allowed is None else stops[kind.allowed[stops]])
        ).tolist()
        return allowed

    def _add_limit(self, keyword: str, limits: list[float], neutral: float) -> None:
        if len(set(limits)) > 1 or min(limits) < 0:
            self._add_by_vehicle(f"{keyword}_SECTION", [[limit] for limit in limits])
        elif limits[0] != neutral:
            self.keywords[keyword] = plain(limits[0])

    def _add_by_vehicle(self, name: str, by_kind: list[list[float]]) -> None:
        check_listed(sum(kind.count for kind in self._problem.kinds))
        pairs = zip(self._problem.kinds, by_kind, strict=True)
        by_vehicle = (values for kind, values in pairs for _ in range(kind.count))
        self.sections[name] = ([number, *values] for number, values in enumerate(by_vehicle, 1))

    def _add_by_city(self, name: str, *columns: Floats) -> None:
        self.sections[name] = np.column_stack(
            [np.arange(self._problem.size) + 1, *columns]
        ).tolist()
