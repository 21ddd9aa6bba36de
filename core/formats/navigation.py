"""Links that open a route's stops in a phone's navigation. Making them needs no network.

They are Google's "Maps URLs", which Android, iOS and browsers all open, and which begin wherever
the phone is. A phone's browser drops all but three waypoints, so a route takes several links.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from core.model.instance import Instance
from core.model.streets import Travel

STOPS_A_LINK = 4  # three waypoints and the destination

_DIRECTIONS = "https://www.google.com/maps/dir/"
_MODES = {Travel.CAR: "driving", Travel.BICYCLE: "bicycling", Travel.FOOT: "walking"}


class Stage(NamedTuple):
    places: range  # along the route
    link: str


def stages(instance: Instance, route: Sequence[int]) -> Iterator[Stage]:
    """All of a route after its start. There are none without latitudes and longitudes."""
    if not instance.geographic or instance.positions is None:
        return
    for first in range(1, len(route), STOPS_A_LINK):
        places = range(first, min(first + STOPS_A_LINK, len(route)))
        *waypoints, destination = (_spot(*instance.positions[route[at]]) for at in places)
        query = {"api": "1", "destination": destination}
        if waypoints:
            query["waypoints"] = "|".join(waypoints)
        if instance.streets:
            query["travelmode"] = _MODES[instance.streets.travel]
        yield Stage(places, f"{_DIRECTIONS}?{urlencode(query, safe=',')}")


def _spot(longitude: float, latitude: float) -> str:
    """To about a metre."""
    return f"{latitude:.5f},{(longitude + 180) % 360 - 180:.5f}"
