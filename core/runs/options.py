"""How to run a method."""

import math
from dataclasses import dataclass

from core.errors import InputError
from core.model.solution import Routes


@dataclass(frozen=True, kw_only=True)
class Options:
    """The settings of one run."""

    method: str = "auto"
    time_limit: float | None = 60.0  # seconds; compiling and pauses do not count
    iterations: int | None = None  # a limit that does not depend on the clock, for each worker
    workers: int | None = None  # by default, the usable cores
    seed: int = 0
    start: Routes | None = None  # the first incumbent
    patience: float | None = None  # the jump rule of path lexisearch, in seconds
    trace: bool = False  # report a published method's search table, from one worker

    def __post_init__(self) -> None:
        for name, seconds in (("time limit", self.time_limit), ("patience", self.patience)):
            if seconds is not None and not 0 < seconds < math.inf:
                raise InputError(f"The {name} must be a number of seconds above zero.")
        for name, count in (("iterations", self.iterations), ("workers", self.workers)):
            if count is not None and count < 1:
                raise InputError(f"The number of {name} must be at least 1.")
