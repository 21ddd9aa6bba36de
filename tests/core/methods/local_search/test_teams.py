"""Two workers on one tour, taking turns in this process."""

import pickle
from collections import defaultdict
from itertools import islice

import pytest

from core.methods.local_search.engine import search
from core.methods.local_search.tour import search as tour_search
from core.methods.local_search.tour import segment_kicks
from core.methods.local_search.tour.eax import team
from core.runs.options import Options
from tests.support.problems import Recorder, scattered

OPTIONS = Options(time_limit=None)


class Mate(Recorder):
    """Letters get through, but no incumbents."""

    def __init__(self, problem, crew, worker):
        super().__init__(problem, OPTIONS, worker, 2)
        self.crew, self.letters, self.sent = crew, defaultdict(list), []

    def peers(self):
        return {1 - self.worker}

    def send(self, topic, message, to=None):
        self.sent.append(message)
        self.crew[1 - self.worker].letters[topic].append((self.worker, pickle.dumps(message)))

    def receive(self, topic, timeout=0.0):
        return [(sender, pickle.loads(letter)) for sender, letter in self.letters.pop(topic, [])]


def worked(problem, slices, workers=2):
    crew = []
    crew += [Mate(problem, crew, worker) for worker in range(2)]
    searches = [search(problem, OPTIONS, mate) for mate in crew[:workers]]
    list(islice(zip(*searches, strict=False), slices))
    for each in searches:
        each.close()
    return crew


def test_a_team_breeds_one_population_in_halves(monkeypatch):
    monkeypatch.setattr(tour_search, "_FEWEST_TO_SHARE", 0)
    crew = worked(scattered(300), 40)
    for mate in crew:
        shared = {len(letter.members) for letter in mate.sent if letter.members is not None}
        assert min(shared) == tour_search._FIRST_MEMBERS // 2
        assert all(solution.feasible for solution in mate.offered)
    assert crew[0].cutoff == pytest.approx(crew[1].cutoff, rel=0.002)


def test_a_worker_that_does_not_breed_is_sent_no_members(monkeypatch):
    monkeypatch.setattr(tour_search, "_FEWEST_TO_SHARE", 0)
    alone, _ = worked(scattered(300), 20, workers=1)
    assert alone.sent
    assert all(isinstance(each, team.Letter) and each.members is None for each in alone.sent)


def test_the_parts_of_a_huge_tour_add_up(monkeypatch):
    monkeypatch.setattr(tour_search, "_MOST_TO_BREED", 100)
    monkeypatch.setattr(segment_kicks, "_SEGMENT", 1000)
    problem = scattered(6000)
    first, second = worked(problem, 12)
    assert (first.sent[-1] != first.sent[0])[4000:].any()  # which is the other's part
    assert max(first.cutoff, second.cutoff) < worked(problem, 12, workers=1)[0].cutoff
