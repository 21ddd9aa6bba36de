"""The same searches with two builds: one worker, one seed and a fixed number of iterations.

    python -m benchmarks.repeats portable-target    the bundle's kernels against this CPU's
    OTHER_CHECKOUT=folder python -m benchmarks.repeats other-checkout

A change that is meant to alter no answer must give the same routes as the checkout before it.
"""

import argparse
import json
import os
import runpy
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import Table, chosen, run_parts, tsplib_path

_ROOT = Path(__file__).parents[1]
_SEARCH = "--method local-search --iterations"
_KERNEL_CASES = (
    ("pr1002", f"{_SEARCH} 20000"),
    ("usa13509", f"{_SEARCH} 2000"),
    ("ftv170", f"{_SEARCH} 20000"),
    ("kroA200", f"{_SEARCH} 50000 --salesmen 5 --objective longest-route"),
    ("lin318", "--method branch-and-cut"),
    ("gr17", "--method path-lexisearch --salesmen 2"),
)
_OTHER_CASES = (
    ("lin318", f"{_SEARCH} 200000 --salesmen any --max-stops 25"),
    ("ftv70", f"{_SEARCH} 200000 --salesmen 4 --open 2 --max-length 600"),
    ("a280", "--salesmen 3"),
    ("gr17", "--salesmen 3 --objective longest-route"),
    ("pcb442", "--objective bottleneck"),
    ("eil51", "--method branch-and-cut --salesmen 2 --min-stops 23 --max-stops 27"),
    ("swiss42", "--method adjacency-lexisearch --objective bottleneck --iterations 50000000"),
    ("ftv33", "--method pattern-lexisearch --salesmen 4 --open 1 --iterations 200000000"),
    ("ftv33", "--method savings-branch-and-bound --salesmen 2 --iterations 5000000"),
    ("pcb3038", "--method savings --salesmen 4"),
    ("usa13509", "--method shortest-path-insertion --salesmen 4"),
)


class Build(NamedTuple):
    title: str
    root: Path = _ROOT
    variables: dict[str, str] | None = None


def portable_target(arguments: argparse.Namespace) -> None:
    portable = runpy.run_path(str(_ROOT / "packaging" / "portable.py"))["build_environment"]()
    builds = Build("this CPU"), Build(portable["NUMBA_CPU_NAME"], variables=portable)
    _compare(builds, _KERNEL_CASES, arguments)


def other_checkout(arguments: argparse.Namespace) -> None:
    if not (folder := os.environ.get("OTHER_CHECKOUT")):
        sys.exit("Name the checkout to compare with in OTHER_CHECKOUT.")
    builds = Build("the other checkout", Path(folder)), Build("this one")
    _compare(builds, _KERNEL_CASES + _OTHER_CASES, arguments)


def _compare(
    builds: tuple[Build, Build], cases: Sequence[tuple[str, str]], arguments: argparse.Namespace
) -> None:
    table = Table(
        f"Seconds, the least of {arguments.seeds} runs",
        *("instance", "options", builds[0].title, builds[1].title, "ratio", "same routes"),
    )
    for name, options in cases:
        if chosen([name], arguments):
            # In turns, so that a drift in the machine's speed falls on both alike.
            pairs = [[_solve(b, name, options) for b in builds] for _ in range(arguments.seeds)]
            (before, old), (after, new) = map(min, zip(*pairs, strict=True))
            same = "yes" if old and old == new else "no"
            table.row(name, f"`{options}`", before, after, after / before, same)


def _solve(build: Build, name: str, options: str) -> tuple[float, list[list[int]]]:
    words = [*options.split(), "--workers", "1", "--time-limit", "none", "--json"]
    command = [sys.executable, str(build.root / "main.py"), "solve", str(tsplib_path(name)), *words]
    environment = os.environ | (build.variables or {})
    answer = json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE).stdout)
    return answer["seconds"], answer["routes"]


if __name__ == "__main__":
    run_parts(__doc__, [portable_target, other_checkout])
