"""Real workers, with stand-ins for what Windows does differently."""

import ctypes
import multiprocessing
import os
import sys
from contextlib import ExitStack, closing
from multiprocessing.connection import wait
from types import SimpleNamespace

import numpy as np
import psutil
import pytest

from core.model.checker import check
from core.runs.options import Options
from tests.support.problems import scattered
from workers import interrupts, worker
from workers.events import Improved
from workers.messages import Failed, collect, transmit
from workers.pool import Pool
from workers.worker import Worker, with_news


def interrupted_each_time(call):
    """Ctrl-C breaks into every first attempt, which has then consumed nothing."""
    attempts = []

    def stand_in(*arguments):
        attempts.append(arguments)
        if len(attempts) % 2:
            raise InterruptedError
        return call(*arguments)

    return stand_in


def test_ctrl_c_during_a_wait_keeps_the_routes(monkeypatch):
    monkeypatch.setattr(worker, "wait", interrupted_each_time(wait))
    problem = scattered(3000)
    with Pool() as pool:
        run = pool.start(problem, Options(workers=1, time_limit=None))
        for event in run.events():
            if isinstance(event, Improved):
                run.stop()
    assert event.result.reason == "The run was stopped."
    assert check(problem, event.result.routes).feasible


def test_ctrl_c_in_the_middle_of_a_message_loses_none_of_it(monkeypatch):
    monkeypatch.setattr("workers.messages._CHUNK", 64)
    near, far = multiprocessing.Pipe()
    with near, far:
        transmit(near, np.arange(50))
        pipe = SimpleNamespace(
            recv=interrupted_each_time(far.recv),
            recv_bytes_into=interrupted_each_time(far.recv_bytes_into),
        )
        assert collect(pipe).tolist() == list(range(50))


def test_any_number_of_workers_is_watched_within_63_handles(monkeypatch):
    def wait_as_on_windows(handles, timeout):
        assert len(handles) <= 63
        return [handle for handle in handles if handle in (0, 131, 399)]

    monkeypatch.setattr(worker, "wait", wait_as_on_windows)
    crowd = [SimpleNamespace(handles=(2 * number, 2 * number + 1)) for number in range(200)]
    assert with_news(crowd, 1) == [crowd[0], crowd[65], crowd[199]]


@pytest.mark.skipif(sys.platform == "win32", reason="imitates Windows with a file descriptor")
def test_a_worker_that_dies_while_importing_is_missed_though_its_pipe_stays_open(monkeypatch):
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    monkeypatch.setattr(context, "Pipe", lambda: (ours, theirs))
    with ExitStack() as stack:
        stack.callback(os.close, os.dup(theirs.fileno()))
        victim = stack.enter_context(closing(Worker(polite=False)))
        psutil.Process(victim.pid).kill()
        assert with_news([victim], 60) == [victim]
        assert isinstance(victim.read(), Failed)


def test_ctrl_c_is_ignored_only_while_a_child_is_started_even_if_that_fails(monkeypatch):
    calls = []
    kernel = SimpleNamespace(SetConsoleCtrlHandler=lambda *arguments: calls.append(arguments))
    monkeypatch.setattr(interrupts, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(ctypes, "WinDLL", lambda name: kernel, raising=False)
    with pytest.raises(OSError), interrupts.shielding_children():
        calls.append("start")
        raise OSError
    assert calls == [(None, True), "start", (None, False)]
