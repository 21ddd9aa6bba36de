"""A working day that can be reckoned by hand: at the speed of 60, a leg takes as long as it is."""

from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.solution import Route
from core.model.stop_data import StopData

TOWN = Instance(
    Distances.from_points([(0, 0), (30, 0), (30, 40), (0, 40), (60, 40)]),
    names=("Yard", "Mill", "Quay", "Inn", "Dock"),
)
STOPS = StopData(
    demand=[None, 5, 7, 9, None],
    earliest=[None, 510, 600, None, None],
    latest=[None, 540, 660, None, None],
)
VAN = FleetRow("van", count=2, capacity=20, earliest=480)
BIKE = FleetRow("bike", start=4, end="anywhere", capacity=9, earliest=540)
DAY = {"stop_data": STOPS, "fleet": (VAN, BIKE), "speed": 60, "service": 10, "clock": True}
ROUTES = (Route((0, 1, 2, 0), 0, 1), Route((4, 3), 1, 0))
