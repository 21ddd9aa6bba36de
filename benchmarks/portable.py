"""What the bundle's portable kernels cost in speed, against kernels compiled for this CPU.

Each case makes the same search with both: one worker, one seed, a fixed number of iterations.
"""

import argparse
import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import Table, chosen, run_parts, tsplib_path

_ROOT = Path(__file__).parents[1]
_CASES = {
    "pr1002": "--method local-search --iterations 20000",
    "usa13509": "--method local-search --iterations 2000",
    "ftv170": "--method local-search --iterations 20000",
    "kroA200": "--method local-search --iterations 50000 --salesmen 5 --objective longest-route",
    "lin318": "--method branch-and-cut",
    "gr17": "--method path-lexisearch --salesmen 2",
}


def portable_target(arguments: argparse.Namespace) -> None:
    portable = runpy.run_path(str(_ROOT / "packaging" / "portable.py"))["build_environment"]()
    table = Table(
        f"Seconds, the least of {arguments.seeds} runs",
        *("instance", "options", "this CPU", portable["NUMBA_CPU_NAME"], "ratio", "same routes"),
    )
    for name in chosen(_CASES, arguments):
        # In turns, so that a drift in the machine's speed falls on both alike.
        pairs = [(_solve(name, {}), _solve(name, portable)) for _ in range(arguments.seeds)]
        (native_time, native_routes), (portable_time, routes) = map(min, zip(*pairs, strict=True))
        same = "yes" if routes == native_routes else "no"
        ratio = portable_time / native_time
        table.row(name, f"`{_CASES[name]}`", native_time, portable_time, ratio, same)


def _solve(name: str, variables: dict[str, str]) -> tuple[float, list[list[int]]]:
    options = [*_CASES[name].split(), "--workers", "1", "--time-limit", "none", "--json"]
    command = [sys.executable, str(_ROOT / "main.py"), "solve", str(tsplib_path(name)), *options]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True, check=True)
    answer = json.loads(done.stdout)
    return answer["seconds"], answer["routes"]


if __name__ == "__main__":
    run_parts(__doc__, [portable_target])
