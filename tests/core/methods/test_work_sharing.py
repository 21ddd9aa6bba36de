"""Several workers in one tree, taking turns in this process."""

import pickle
from collections import defaultdict

import pytest

from core.methods.branch_and_bound import work_sharing
from core.methods.branch_and_cut import engine as cutting
from core.methods.branch_and_price import engine as pricing
from core.methods.branch_and_price import strengthening
from core.runs.options import Options
from core.runs.work import no_work
from tests.support.problems import Recorder, scattered
from tests.support.rounds import deliveries

OPTIONS = Options(time_limit=None)
TREES = {
    "legs": (
        cutting.search_tree,
        cutting.assist,
        scattered(11, seed=2, salesmen=2, objective="longest-route"),
    ),
    "routes": (pricing.prove, pricing.assist, deliveries(14, seed=13, capacity=20)),
}


class Colleague(Recorder):
    """Letters get through, but no incumbents or bounds: they must carry all that matters."""

    def __init__(self, problem, crew, worker, workers):
        super().__init__(problem, OPTIONS, worker, workers)
        self.crew, self.letters, self.subtrees = crew, defaultdict(list), 0

    def seconds(self):
        """A subtree lasts a few nodes, however fast the machine."""
        return self.ledger.nodes[self.worker] * work_sharing.SUBTREE_SECONDS / 3

    def peers(self):
        return set(self.crew) - {self.worker}

    def send(self, topic, message, to=None):
        self.crew[to].letters[topic].append((self.worker, pickle.loads(pickle.dumps(message))))
        self.crew[to].subtrees += isinstance(message, work_sharing.Subtree)

    def receive(self, topic, timeout=0.0):
        return self.letters.pop(topic, [])


@pytest.fixture(scope="module", params=TREES)
def tree(request):
    prove, assist, problem = TREES[request.param]
    by_subsets = Recorder(problem, OPTIONS)
    by_subsets.drive(cutting.prove(problem, OPTIONS, by_subsets))
    return prove, assist, problem, by_subsets.cutoff


@pytest.mark.parametrize(("workers", "lost_at"), [(2, None), (4, None), (3, 1), (2, 2)])
def test_helpers_share_the_proof_and_a_lost_one_spoils_nothing(monkeypatch, tree, workers, lost_at):
    monkeypatch.setattr(work_sharing, "SLICE_SECONDS", 0.0)
    monkeypatch.setattr(strengthening, "PATIENCE", 0)  # no cuts, and so more nodes
    (prove, assist, problem, optimum), crew = tree, {}
    crew.update({worker: Colleague(problem, crew, worker, workers) for worker in range(workers)})
    owner, first_helper = crew[0], crew[1]
    helping = {w: assist(problem, OPTIONS, crew[w], no_work()) for w in range(1, workers)}
    for _ in prove(problem, OPTIONS, owner):
        if first_helper.subtrees == lost_at:
            crew.pop(1, None)
        for worker in owner.peers():
            next(helping[worker], None)
    assert first_helper.subtrees >= (lost_at or 1)
    assert lost_at or first_helper.ledger.nodes[1] > 0
    assert owner.proved
    assert owner.cutoff == pytest.approx(optimum)
    assert max(owner.bounds) <= optimum + 1e-9
