"""How soon Stop, the time limit and Ctrl-C take effect, at moments spread over a run's phases."""

import argparse
import os
import signal
import subprocess
import sys
import threading
import time

from benchmarks.harness import Table, run_parts, tsplib, tsplib_path
from core.model.problem import Objective, Problem
from core.runs.options import Options
from workers.events import Finished, Started
from workers.pool import Pool

_MOMENTS = (0.02, 0.3, 1.0, 2.5)  # seconds into the run
_CASES = (
    ("pla85900", "auto", Objective.TOTAL, 1),
    ("pla85900", "auto", Objective.LONGEST_ROUTE, 5),
    ("pla85900", "auto", Objective.BOTTLENECK, 1),
    ("pla85900", "shortest-path-insertion", Objective.TOTAL, 5),
    ("u1060", "branch-and-cut", Objective.TOTAL, 1),
    ("pcb3038", "pattern-lexisearch", Objective.TOTAL, 1),
)


def stop(arguments: argparse.Namespace) -> None:
    columns = ("Instance", "Method", "Objective", "After Stop, s", "Past the limit, s")
    table = Table(f"The worst delay of {len(_MOMENTS)} moments", *columns)
    with Pool() as pool:
        for name, method, objective, salesmen in _CASES:
            problem = Problem(tsplib(name), objective=objective, salesmen=salesmen)
            delays = (
                max(_delay(pool, problem, method, moment, by_hand) for moment in _MOMENTS)
                for by_hand in (True, False)
            )
            table.row(name, method, objective, *delays)


def ctrl_c(arguments: argparse.Namespace) -> None:
    if sys.platform == "win32":
        print("Ctrl-C is not measured on Windows, which has no process groups to signal.")
        return
    table = Table("From Ctrl-C to the end of the command", "Instance", "Seconds", "Exit status")
    command = [sys.executable, "main.py", "solve", str(tsplib_path("pla85900")), "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True
    ) as process:
        assert process.stderr is not None
        next(line for line in process.stderr if b"best" in line)
        pressed = time.perf_counter()
        os.killpg(process.pid, signal.SIGINT)
        status = process.wait()
        table.row("pla85900", time.perf_counter() - pressed, status)


def _delay(pool: Pool, problem: Problem, method: str, moment: float, by_hand: bool) -> float:
    run = pool.start(problem, Options(method=method, time_limit=60 if by_hand else moment))
    timer = threading.Timer(moment, run.stop)
    started = finished = 0.0
    for event in run.events():
        if isinstance(event, Started):
            started = time.perf_counter()
            if by_hand:
                timer.start()
        elif isinstance(event, Finished):
            finished = time.perf_counter()
    timer.cancel()
    return max(0.0, finished - started - moment)


if __name__ == "__main__":
    run_parts(__doc__, [stop, ctrl_c])
