"""The edits that a user can make, each one step of Undo."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from core.arrays import Cities
from core.errors import Cure, InputError, cures_of
from core.formats.network import passing_through
from core.formats.options import Reading
from core.formats.rounding import with_rounding
from core.model import editing
from core.model.cities import central_city
from core.model.editing import Edit
from core.model.instance import Instance, Leg
from core.model.problem import Problem
from core.model.settings import Settings, carry_settings, renumbered, settings_of
from core.model.stop_data import StopData
from gui.model.document import Document
from gui.model.state import Change, SpeedWanted

LegRule = Literal["forbidden", "required"]
Position = tuple[float, float]


class Revision(NamedTuple):
    """The fields of a problem that an edit changes, its instance perhaps among them."""

    fields: Settings
    message: str
    places: Cities | None = None


def revise(
    document: Document,
    name: str,
    revision: Callable[[Problem], Revision],
    *,
    slow: bool = False,
    answers: Settings | None = None,
) -> None:
    """An edit that brings in clock times has the user asked for a speed, and is then made."""

    def change(problem: Problem) -> Change:
        done = revision(problem)
        fields = {"instance": problem.instance, **settings_of(problem), **done.fields}
        fields |= answers or {}
        fields["clock"] = keeps_clock(fields)
        try:
            return Change(Problem(**fields), done.message, done.places)
        except InputError as error:
            if fields["speed"] is None and Cure("speed") in cures_of(error.message):
                again = partial(revise, document, name, revision, slow=slow)
                raise SpeedWanted(lambda told: again(answers=told)) from None
            raise

    document.edit(name, change, slow=slow)


def keeps_clock(settings: Settings) -> bool:
    """Once the last time is gone, nothing is left that needs a speed."""
    data, rows = settings["stop_data"] or StopData(), settings["fleet"] or ()
    times = (
        *(settings["service"] or None, settings["shift"], settings["max_duration"]),
        *(settings["durations"], data.service, data.earliest, data.latest),
        *(time for row in rows for time in (row.earliest, row.latest, row.max_duration)),
    )
    return settings["clock"] and any(time is not None for time in times)


def following(problem: Problem, done: Edit) -> Revision:
    """The problem's settings and tables follow their cities."""
    if done.instance.size == 0:
        raise InputError("At least one city must stay, as the depot.")
    if done.instance.size > problem.size and problem.durations is not None:
        raise InputError(
            "A new city would have no travel times. Remove them under “Loads and times”, "
            "add the city, and import them anew."
        )
    settings = carry_settings(settings_of(problem), done.places, done.instance.size)
    if problem.symmetric and (done.instance.streets or not done.instance.distances.symmetric):
        settings["forbidden"] = both_ways(settings["forbidden"])
    message = done.message
    for row, then, now in zip(
        problem.rows, problem.fleet or (), settings["fleet"] or (), strict=False
    ):
        if then.start is not None and now.start is None:
            message += f" '{row.name}' now starts at the depot."
        if then.end is not None and now.end is None:
            message += f" '{row.name}' now returns to the start."
    return Revision({"instance": done.instance, **settings}, message, done.places)


def both_ways(forbidden: Sequence[Leg]) -> tuple[Leg, ...]:
    """On symmetric distances a leg is closed both ways, and it must not reopen as they change."""
    return tuple(dict.fromkeys(leg for a, b in forbidden for leg in ((a, b), (b, a))))


def edit_instance(
    document: Document, name: str, edit: Callable[[Instance], Edit], *, slow: bool = False
) -> None:
    revise(document, name, lambda problem: following(problem, edit(problem.instance)), slow=slow)


def add_city(document: Document, position: Position | None = None) -> None:
    positions = position and [position]
    edit_instance(document, "Add City", lambda old: editing.add_cities(old, [""], positions))


def move_city(document: Document, city: int, position: Position) -> None:
    edit_instance(document, "Move City", lambda old: editing.move_cities(old, [city], [position]))


def rename_city(document: Document, city: int, name: str) -> None:
    edit_instance(document, "Rename City", lambda old: editing.rename_cities(old, {city: name}))


def remove_cities(document: Document, cities: Sequence[int]) -> None:
    if cities:
        edit_instance(document, "Remove Cities", lambda old: editing.remove_cities(old, cities))


def unround(document: Document) -> None:
    def edit(old: Instance) -> Edit:
        exact = replace(old, distances=old.distances.unrounded())
        return Edit(exact, "The distances are no longer rounded.")

    edit_instance(document, "Unround Distances", edit)


def cut_to_tenths(document: Document) -> None:
    def edit(old: Instance) -> Edit:
        cut = with_rounding(Reading(old), "tenths", lambda warning: None).instance
        return Edit(cut, "The distances are now cut off after one decimal.")

    edit_instance(document, "Cut Distances to Tenths", edit)


def allow_passing(document: Document) -> None:
    def edit(old: Instance) -> Edit:
        return Edit(passing_through(old), "Each leg now follows the shortest way along the roads.")

    edit_instance(document, "Pass Through Cities", edit, slow=True)


def set_depot(document: Document, city: int) -> None:
    if document.problem and not has_own_depot(document.problem):
        document.refused.emit("Each row of the fleet has its own start. Change it under Fleet.")
    elif document.problem:
        document.configure("Change of Depot", **depot_at(document.problem, city))


def depot_at(problem: Problem, city: int) -> Settings:
    """A stop that becomes the depot loses its pin, and its place in a locked route."""
    ties = {"pins": problem.pins, "locks": problem.locks} if city != problem.depot else {}
    return renumbered(ties, lambda other: None if other == city else other) | {"depot": city}


def has_own_depot(problem: Problem) -> bool:
    """Whether anybody starts at `Problem.depot`, and not where the fleet's table says."""
    return not problem.fleet or any(row.start is None for row in problem.fleet)


def choose_central_depot(document: Document) -> None:
    def change(problem: Problem) -> Change:
        city = central_city(problem.instance)
        message = f"The depot is {problem.instance.mention(city)}, the most central."
        return Change(replace(problem, **depot_at(problem, city)), message)

    document.edit("Change of Depot", change, slow=True)


def set_end(document: Document, city: int) -> None:
    if problem := document.problem:
        document.configure("Change of End", end=city, open_routes=problem.open_routes or "all")


def rule_of(problem: Problem, leg: Leg) -> LegRule | None:
    ways = {leg, leg[::-1]} if problem.symmetric else {leg}
    if ways & set(problem.forbidden_legs):
        return "forbidden"
    return "required" if ways & set(problem.required_legs) else None


def rule_leg(document: Document, leg: Leg, rule: LegRule | None) -> None:
    """Forbid or require a leg, or with None leave it free."""

    def change(problem: Problem) -> Change:
        ways = {leg, leg[::-1]} if problem.symmetric else {leg}

        def others(legs: tuple[Leg, ...]) -> tuple[Leg, ...]:
            return tuple(each for each in legs if each not in ways)

        instance = problem.instance
        if ways & set(instance.fixed_legs):
            instance = replace(instance, fixed_legs=others(instance.fixed_legs))
        forbidden = others(problem.forbidden) + (leg,) * (rule == "forbidden")
        required = others(problem.required) + (leg,) * (rule == "required")
        ruled = replace(problem, instance=instance, forbidden=forbidden, required=required)
        start, end = map(instance.mention, leg)
        return Change(ruled, f"The leg from {start} to {end} is now {rule or 'free'}.")

    names = {"forbidden": "Forbid Leg", "required": "Require Leg", None: "Free Leg"}
    document.edit(names[rule], change)
