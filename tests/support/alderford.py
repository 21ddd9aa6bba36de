"""The made-up town of packaging/town_plan.py, with a few spots as longitude and latitude."""

import math

from resources import EXAMPLES

MAP = EXAMPLES / "alderford.osm.pbf"
SHORTEST_DAY = 31.4103  # km on its roads, for three vans of 70 parcels


def spot(east, north):
    """From the plan's metres."""
    return -2.9 + east / 111_195 / math.cos(math.radians(52.45)), 52.45 + north / 111_195


MARKET = spot(0, 0)
ONE_WAY_START, ONE_WAY_END = spot(20, 192), spot(300, 145)  # on Market Street
NORTH_BANK, SOUTH_BANK = spot(-450, -250), spot(-250, -640)  # Mill Lane and Ferry Road
BRIDGE = spot(60, -380)
ISLAND = spot(-1830, -470)  # on Island Walk, which meets no other street
