"""What is meant for users' eyes: the one exception, and messages that know their cure."""

from collections.abc import Callable
from typing import NamedTuple, Self


class Cure(NamedTuple):
    """A setting that would help, by its keyword in a script."""

    setting: str
    value: object = None  # None leaves the choice to the user


class Advice(str):
    """An error's or a warning's text, whose last sentence says in plain words what would help.

    The settings that it means come along as data, for each front end to name in its own terms:

        Advice("Clock times need a speed.", "speed")
        Advice("If 0 means no road, say so.", no_road=0)
    """

    cures: tuple[Cure, ...]

    def __new__(cls, text: str, /, *settings: str, **values: object) -> Self:
        advice = super().__new__(cls, text)
        advice.cures = (*map(Cure, settings), *map(Cure._make, values.items()))
        return advice


class InputError(ValueError):
    """A bad file, option or request. The message is a plain sentence that names the cause."""

    @property
    def message(self) -> str:
        """Like `str(error)`, but an `Advice` stays one."""
        return self.args[0] if self.args and isinstance(self.args[0], Advice) else str(self)


def cures_of(message: str) -> tuple[Cure, ...]:
    return message.cures if isinstance(message, Advice) else ()


def located(place: str, message: str) -> Advice:
    """The message, opening with the file, row or field that it is about."""
    advice = Advice(f"{place}: {message}")
    advice.cures = cures_of(message)
    return advice


def worded(message: str, name: Callable[[Cure], str | None]) -> str:
    """The message, ending with a front end's names for those of its cures that it offers."""
    names = ", ".join(filter(None, map(name, cures_of(message))))
    return f"{message.removesuffix('.')} ({names})." if names else str(message)
