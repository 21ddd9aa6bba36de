"""A memetic search, for when there is time for many annealings: SREX, and SISR as its education.

One long annealing soon settles how many routes there are and which serves which region, and seldom
changes that. A population keeps several such answers alive. An offspring replaces the member that
it resembles, by the broken-pairs distance, and only one that resembles none replaces the worst.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Score
from core.methods.local_search.fleet.annealing import Annealing, Setting
from core.methods.local_search.fleet.srex import srex
from core.methods.local_search.fleet.starts import fresh_plan
from core.methods.local_search.fleet.tuning import for_breeding
from core.runs.work import Work

_MEMBERS = 20
_FOUNDING = 20  # iterations a stop
_FOUNDING_HEAT = 2.0  # in typical legs
_EDUCATION = 10
_EDUCATION_HEAT = 0.3
_ALIKE = 0.15  # plans that differ in no larger share of their legs resemble each other
_PATIENCE = 20  # offspring for each member, without a new best one


class Member(NamedTuple):
    score: Score
    plan: Cities
    before: Cities  # each city's neighbours, with one number for all terminals and one for the pool
    after: Cities


class Population:
    def __init__(self, setting: Setting) -> None:
        self.setting, self.context = setting, setting.context
        self.members: list[Member] = []

    def found(self) -> Work[None]:
        for _ in range(_MEMBERS):
            plan = yield from fresh_plan(self.setting, turned=True)
            self.members.append((yield from self._annealed(plan, _FOUNDING, _FOUNDING_HEAT)))

    def evolve(self) -> Work[None]:
        """Until it has long bred nothing better than its best."""
        context, members, fruitless = self.context, self.members, 0
        while fruitless < _PATIENCE * len(members) and not context.monitor.proved:
            receiver, donor = (members[k] for k in context.random.permutation(len(members))[:2])
            plan = srex(context, receiver.plan, donor.plan)
            offspring = yield from self._annealed(plan, _EDUCATION, _EDUCATION_HEAT)
            fruitless = 0 if offspring.score < min(m.score for m in members) else fruitless + 1
            self._admit(offspring)

    def welcome(self, score: Score, plan: Cities) -> bool:
        """Take in a plan from elsewhere, if it is better than any member."""
        better = score < min(member.score for member in self.members)
        return better and self._admit(self._member(score, plan))

    def _annealed(self, plan: Cities, effort: int, heat: float) -> Work[Member]:
        annealing = Annealing(self.setting, plan)
        annealing.tuning = for_breeding(annealing.tuning)
        yield from annealing.cool(heat, effort * len(self.setting.tour), math.inf)
        member = self._member(annealing.score, annealing.best())
        self.context.pass_on(member.plan, member.score)
        return member

    def _admit(self, newcomer: Member) -> bool:
        members = self.members
        distances = [self._broken_pairs(newcomer, member) for member in members]
        rival = int(np.argmin(distances))
        if distances[rival] > _ALIKE * len(self.setting.tour):
            rival = max(range(len(members)), key=lambda k: members[k].score)
        if admitted := newcomer.score < members[rival].score and distances[rival] > 0:
            members[rival] = newcomer
        return bool(admitted)

    def _member(self, score: Score, plan: Cities) -> Member:
        size = self.context.problem.size
        nodes = np.minimum(plan, size)
        before, after = np.full((2, size + 1), -1, np.int32)
        before[nodes[1:]], after[nodes[:-1]] = nodes[:-1], nodes[1:]
        return Member(score, plan, before[:size], after[:size])

    def _broken_pairs(self, one: Member, other: Member) -> int:
        """How many cities have an onward leg in one plan that is not in the other."""
        turned = (one.after == other.before) & self.context.graph.reversible
        return int(np.count_nonzero((one.after != other.after) & ~turned))
