import pytest

from tests.support.adjusting import Hand
from tests.support.town import DAY, ROUTES, TOWN


@pytest.fixture
def hand(user):
    return Hand(user)


@pytest.fixture
def planned(hand):
    """The second van takes Mill and Quay, and the bike Inn, for 120 and 60."""
    hand.plan(TOWN, ROUTES, **DAY)
    return hand
