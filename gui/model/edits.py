"""The edits that a user can make, each one step of Undo."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

from core.errors import InputError
from core.formats.network import passing_through
from core.model import editing
from core.model.cities import central_city
from core.model.editing import Edit
from core.model.instance import Instance, Leg
from core.model.problem import Problem
from core.model.settings import carry_settings, settings_of
from gui.model.document import Change, Document

LegRule = Literal["forbidden", "required"]
Position = tuple[float, float]


def edit_instance(
    document: Document, name: str, edit: Callable[[Instance], Edit], *, slow: bool = False
) -> None:
    """The problem's settings follow their cities."""

    def change(problem: Problem) -> Change:
        done = edit(problem.instance)
        if done.instance.size == 0:
            raise InputError("At least one city must stay, as the depot.")
        settings = carry_settings(settings_of(problem), done.places, done.instance.size)
        if problem.symmetric and not done.instance.distances.symmetric:
            # A forbidden leg was closed both ways, and must not reopen unasked.
            both = [leg for a, b in settings["forbidden"] for leg in ((a, b), (b, a))]
            settings["forbidden"] = tuple(dict.fromkeys(both))
        return Change(Problem(done.instance, **settings), done.message, done.places)

    document.edit(name, change, slow=slow)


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
        return Edit(exact, "The distances are no longer rounded to whole numbers.")

    edit_instance(document, "Unround Distances", edit)


def allow_passing(document: Document) -> None:
    def edit(old: Instance) -> Edit:
        return Edit(passing_through(old), "Each leg now follows the shortest way along the roads.")

    edit_instance(document, "Pass Through Cities", edit, slow=True)


def set_depot(document: Document, city: int) -> None:
    document.configure("Change of Depot", depot=city)


def choose_central_depot(document: Document) -> None:
    def change(problem: Problem) -> Change:
        city = central_city(problem.instance)
        message = f"The depot is {problem.instance.mention(city)}, the most central."
        return Change(replace(problem, depot=city), message)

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
