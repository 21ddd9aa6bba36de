"""What the smoke tests share: a problem with an evident answer, and a user with nothing set up."""

import json
import os
import random
import subprocess
import sys

SHORTEST_TOUR = 360  # of the grid: 36 legs, none shorter than 10, and such a tour exists
PATIENCE = 300  # seconds; only a failing test waits this long

_NOBODY = 65534


def write_grid(path):
    points = [(x, y) for x in range(0, 60, 10) for y in range(0, 60, 10)]
    random.Random(0).shuffle(points)
    head = ["TYPE: TSP", "DIMENSION: 36", "EDGE_WEIGHT_TYPE: EUC_2D", "NODE_COORD_SECTION"]
    rows = [f"{city} {x} {y}" for city, (x, y) in enumerate(points, 1)]
    path.write_text("\n".join([*head, *rows, "EOF\n"]), encoding="ascii")
    return path


def as_a_stranger(**variables):
    """Keywords for `subprocess`: no other variables, and not root, whom read-only does not bind."""
    if sys.platform == "win32":  # where sockets and the home folder are found through these
        variables |= {name: os.environ[name] for name in ("SYSTEMROOT", "USERPROFILE")}
        return {"env": variables}
    user = {"user": _NOBODY, "group": _NOBODY, "extra_groups": []} if os.geteuid() == 0 else {}
    return {"env": variables, **user}


def run(*command, **keywords):
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=keywords.pop("timeout", PATIENCE),
        **keywords,
    )
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}\n{done.stderr}"
    return done


def assert_proves_the_grid(done):
    answer = json.loads(done.stdout)
    assert (answer["status"], answer["value"]) == ("optimal", SHORTEST_TOUR)
    assert sorted(answer["routes"][0][1:]) == list(range(1, 37))
