"""Putting the problem on real roads, and taking it off them. The document fetches the tables."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from core.model.distances import Distances
from core.model.editing import Edit
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.settings import Settings
from core.model.streets import Cost, Travel
from core.streets.connection import host_of, is_address
from core.streets.tables import awaiting_streets, with_cost
from gui.model.document import Document
from gui.model.edits import Revision, both_ways, following, revise


class RoadChoice(NamedTuple):
    source: str
    travel: Travel = Travel.CAR
    cost: Cost = Cost.DISTANCE

    @property
    def title(self) -> str:
        if is_address(self.source):
            return host_of(self.source)
        how = "on foot" if self.travel is Travel.FOOT else f"by {self.travel}"
        return f"{Path(self.source).name}, {how}"


def choice_of(instance: Instance) -> RoadChoice | None:
    streets = instance.streets
    return RoadChoice(streets.source, streets.travel, streets.cost) if streets else None


def use_roads(document: Document, choice: RoadChoice) -> None:
    def revision(problem: Problem) -> Revision:
        before = choice_of(problem.instance)
        if before and before._replace(cost=choice.cost) == choice:
            instance = with_cost(problem.instance, choice.cost)
        else:
            instance = awaiting_streets(problem.instance, *choice)
        unit = "minutes" if choice.cost is Cost.TIME else "kilometres"
        done = f"Legs now cost their {unit} on the roads of {choice.title}."
        if problem.speed or problem.durations:
            done += " Travel times come from the roads too."
        fields: Settings = {"instance": instance, "speed": None, "durations": None}
        if problem.symmetric:
            fields["forbidden"] = both_ways(problem.forbidden)
        return Revision(fields, done)

    problem = document.problem
    if problem and choice_of(problem.instance) != choice:
        revise(document, "Use Real Roads", revision, slow=True)


def use_straight_lines(document: Document) -> None:
    def revision(problem: Problem) -> Revision:
        assert problem.instance.positions is not None
        straight = replace(
            problem.instance,
            distances=Distances.from_points(
                problem.instance.positions[:, ::-1], Metric.GREAT_CIRCLE
            ),
            display=None,
            display_geographic=False,
            predecessors=None,
            streets=None,
        )
        return following(problem, Edit(straight, "Distances are straight lines again."))

    if document.problem and document.problem.instance.streets:
        revise(document, "Use Straight Lines", revision)
