"""The user's folder of TSPLIB files, which Toursmith may not carry, and their known optima."""

import os
from functools import cache
from pathlib import Path

from core.errors import Advice, InputError
from core.formats.reading import read_instance
from core.model.instance import Instance
from core.model.problem import Objective
from core.model.text import counted
from resources import reference

HOME = "http://comopt.ifi.uni-heidelberg.de/software/TSPLIB95/"
_SUFFIXES = (".tsp", ".atsp", ".tsp.gz", ".atsp.gz")


class Library:
    """Reads each instance once, and notes those that the folder lacks."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or Path(os.environ.get("TSPLIB_DIR") or Path.cwd())
        self._instances: dict[str, Instance | None] = {}

    def find(self, name: str) -> Path | None:
        places = (
            self.folder / part / (name + end) for part in ("", "tsp", "atsp") for end in _SUFFIXES
        )
        return next(filter(os.path.isfile, places), None)

    def instance(self, name: str) -> Instance | None:
        if name not in self._instances:
            path = self.find(name)
            self._instances[name] = read_instance(path).instance if path else None
        return self._instances[name]

    def warnings(self) -> tuple[str, ...]:
        """What was asked for in vain. Raises `InputError` if that was everything."""
        missing = [name for name, instance in self._instances.items() if instance is None]
        if not missing:
            return ()
        lack = "lacks" if self.folder.is_dir() else "is no folder, and so lacks"
        text = (
            f"{self.folder} {lack} {counted(len(missing), 'TSPLIB file')}: {', '.join(missing)}. "
            f"Get them from {HOME} (packed or not)"
        )
        if len(missing) == len(self._instances):
            raise InputError(Advice(f"{text}, and name their folder.", "data"))
        return (f"{text}. Their cases are left out.",)


@cache
def known_optima() -> dict[tuple[str, str, object, object], float]:
    """By instance, objective, salesmen and open routes, with no other rule and depot 1."""
    optima: dict[tuple[str, str, object, object], float] = {}
    for row in reference("single_tour"):
        optima[row["instance"], Objective.TOTAL, 1, 0] = float(row["total"])
        if (best := row["bottleneck_best_known"]) and best == row["bottleneck_lower_bound"]:
            optima[row["instance"], Objective.BOTTLENECK, 1, 0] = float(best)
    for row in (*reference("fleets"), *reference("published")):
        objective, fleet = row.get("objective", Objective.TOTAL), int(row["salesmen"])
        optima[row["instance"], objective, fleet, int(row.get("open", 0))] = float(row["optimum"])
    return optima
