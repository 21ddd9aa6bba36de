import multiprocessing
import subprocess
import sys

from core.model.generate import random_instance
from core.model.problem import Problem
from core.runs.options import Options
from tests.support.data import ROOT
from tests.support.problems import assert_proved
from workers.pool import Pool
from workers.spawning import head_start


def children():
    return set(multiprocessing.active_children())


def test_a_pool_takes_over_the_worker_with_a_head_start():
    problem, before = Problem(random_instance(7)), children()
    with head_start("auto"), Pool() as pool:
        early = children() - before
        assert_proved(problem, pool.solve(problem, Options(workers=1)))
        assert len(early) == 1
        assert children() - before == early


def test_a_worker_that_nobody_asked_for_is_ended():
    before = children()
    with head_start("auto"):
        assert children() > before
    assert children() <= before


def test_the_command_line_can_start_a_worker_before_it_loads_numpy():
    code = "import sys, cli.app; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
