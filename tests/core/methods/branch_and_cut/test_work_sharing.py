"""Several workers in one tree, taking turns in this process."""

import pickle
from collections import defaultdict

import pytest

from core.methods.branch_and_cut import engine
from core.methods.branch_and_cut.work_sharing import SUBTREES
from core.runs.options import Options
from core.runs.work import no_work
from tests.support.problems import Recorder, scattered

OPTIONS = Options(time_limit=None)
PROBLEM = scattered(11, seed=2, salesmen=2, objective="longest-route")


class Colleague(Recorder):
    """Letters get through, but no incumbents or bounds: they must carry all that matters."""

    def __init__(self, crew, worker, workers):
        super().__init__(PROBLEM, OPTIONS, worker, workers)
        self.crew, self.letters, self.subtrees = crew, defaultdict(list), 0

    def seconds(self):
        """A subtree lasts a few nodes, however fast the machine."""
        return self.ledger.nodes[self.worker] * engine.SUBTREE_SECONDS / 3

    def peers(self):
        return set(self.crew) - {self.worker}

    def send(self, topic, message, to=None):
        self.crew[to].letters[topic].append((self.worker, pickle.loads(pickle.dumps(message))))
        self.crew[to].subtrees += topic == SUBTREES

    def receive(self, topic, timeout=0.0):
        return self.letters.pop(topic, [])


@pytest.fixture(scope="module")
def optimum():
    by_subsets = Recorder(PROBLEM, OPTIONS)
    by_subsets.drive(engine.prove(PROBLEM, OPTIONS, by_subsets))
    return by_subsets.cutoff


@pytest.mark.parametrize(("workers", "lost_at"), [(2, None), (4, None), (3, 1), (2, 2)])
def test_helpers_share_the_proof_and_a_lost_one_spoils_nothing(
    monkeypatch, optimum, workers, lost_at
):
    monkeypatch.setattr(engine, "SLICE_SECONDS", 0.0)
    crew = {}
    crew.update({worker: Colleague(crew, worker, workers) for worker in range(workers)})
    owner, first_helper = crew[0], crew[1]
    helping = {w: engine.assist(PROBLEM, OPTIONS, crew[w], no_work()) for w in range(1, workers)}
    for _ in engine.search_tree(PROBLEM, OPTIONS, owner):
        if first_helper.subtrees == lost_at:
            crew.pop(1, None)
        for worker in owner.peers():
            next(helping[worker], None)
    assert first_helper.subtrees >= (lost_at or 1)
    assert lost_at or first_helper.ledger.nodes[1] > 0
    assert owner.proved
    assert owner.cutoff == pytest.approx(optimum)
    assert max(owner.bounds) <= optimum + 1e-9
