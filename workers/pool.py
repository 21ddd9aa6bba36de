"""The way to solve on several cores: a pool of warm workers, and one run at a time."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Self

from core.methods.run import admit
from core.model.problem import Problem
from core.model.result import Result
from core.runs.options import Options
from workers.crew import Crew, CrewError, usable_cores
from workers.events import Compiling, Finished
from workers.messages import Load
from workers.run import Run

_MOST_COMPILING = 6  # workers; more would only wait for the largest kernel


class Pool:
    """Workers are spawned, so a script that uses a pool needs `if __name__ == "__main__"`."""

    def __init__(self, *, polite: bool = False) -> None:
        """Polite workers run at a low priority, which keeps a window lively on busy cores."""
        self._crew = Crew(polite)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def solve(self, problem: Problem, options: Options | None = None) -> Result:
        *_, finished = (
            event for event in self.start(problem, options).events() if isinstance(event, Finished)
        )
        return finished.result

    def start(
        self, problem: Problem, options: Options | None = None, *, stepping: bool = False
    ) -> Run:
        """A run to watch and steer. With `stepping`, a traced run takes only the steps allowed.

        Raises `InputError` where the method cannot take the problem.
        """
        options = options or Options()
        method = admit(problem, options)
        wanted = options.workers or (1 if method.is_trifle(problem) else usable_cores())
        count = wanted if method.parallel and not options.trace else 1
        count = max(1, min(count, method.workers_that_fit(problem)))
        return Run(self._crew, problem, replace(options, workers=count), stepping)

    def warm_up(self, method: str = "auto", workers: int | None = None) -> None:
        """Let workers start and load a method's code in the background."""
        with contextlib.suppress(CrewError):  # the next run will say what is wrong
            for worker in self._crew.hire(workers or usable_cores()):
                worker.post(Load(method))

    def prepare(
        self, method: str, given_up: Callable[[], bool] = lambda: False
    ) -> Iterator[Compiling]:
        """Have workers compile a method now. Raises `CrewError` if they cannot."""
        workers = min(usable_cores(), _MOST_COMPILING)
        with self._crew.in_use:
            news = self._crew.ready(method, workers, lambda: self._crew.closed or given_up())
            yield from (event for event in news if isinstance(event, Compiling))

    def close(self) -> None:
        """End the workers, and with them any run."""
        self._crew.close()
