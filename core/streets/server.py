"""OSRM's table and route services, in kilometres and minutes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, Matrix
from core.streets.connection import Answer, Connection, Patience, ServerError

USUAL_PLACES = 100  # what a server takes in one request, unless it was told otherwise

_USUAL_PATIENCE = Patience()
_FEWEST_PLACES = 10


class Block(NamedTuple):
    """Infinity stands for no way."""

    kilometres: Matrix
    minutes: Matrix
    offsets: Floats  # the metres from each row's place to its road


class TooManyPlacesError(ServerError):
    """`Server.most_places` has been lowered, so that asking again may work."""


class Server:
    """Places are rows of (longitude, latitude). `tick` is called while waiting, and may raise."""

    def __init__(
        self, address: str, most_places: int = USUAL_PLACES, patience: Patience = _USUAL_PATIENCE
    ) -> None:
        self.most_places = most_places
        self._connection = Connection(address, patience)

    def table(self, places: Matrix, rows: Ints, columns: Ints, tick: Callable[[], None]) -> Block:
        from core.streets.answers import Table, parsed

        asked = np.union1d(rows, columns)
        query = "annotations=distance,duration"
        for name, cities in (("sources", rows), ("destinations", columns)):
            query += f"&{name}=" + ";".join(map(str, np.searchsorted(asked, cities).tolist()))
        listed = places[np.resize(asked, max(2, len(asked)))]  # OSRM wants two at least
        table = parsed(self._ask("table", listed, query, tick), Table, self._connection.name)
        for cells in (table.distances, table.durations):
            heights, widths = {len(cells), len(table.sources)}, set(map(len, cells))
            if (heights, widths) != ({len(rows)}, {len(columns)}):
                raise self._incomplete()
        # Between near places, OSRM's sums can come out slightly negative.
        metres, seconds = (
            np.maximum(np.array(cells, np.float64), 0.0)
            for cells in (table.distances, table.durations)
        )
        no_way = np.isnan(metres + seconds)
        metres[no_way] = seconds[no_way] = np.inf
        offsets = np.array([waypoint.distance for waypoint in table.sources])
        return Block(np.round(metres / 1000, 4), seconds / 60, offsets)

    def ways(self, places: Matrix, tick: Callable[[], None]) -> list[Matrix]:
        """The line from each place to the next. As in a table, a leg may begin with a U-turn."""
        from core.streets.answers import Routes, parsed

        query = "steps=true&geometries=geojson&overview=false&continue_straight=false"
        found = parsed(self._ask("route", places, query, tick), Routes, self._connection.name)
        lines = [
            np.array([point for step in leg.steps for point in step.geometry.coordinates])
            for route in found.routes[:1]
            for leg in route.legs
        ]
        usable = all(len(line) and np.abs(line).max() <= 180 for line in lines)
        if len(lines) != len(places) - 1 or not usable:
            raise self._incomplete()
        return [line[np.append(True, np.diff(line, axis=0).any(axis=1))] for line in lines]

    def _ask(self, service: str, places: Matrix, query: str, tick: Callable[[], None]) -> Answer:
        from core.streets.answers import outcome_of

        listed = ";".join(
            f"{(east + 180) % 360 - 180:.6f},{north:.6f}" for east, north in places.tolist()
        )
        request = f"{service}/v1/driving/{listed}?{query}&generate_hints=false"
        answer = self._connection.get(request, tick)
        if answer.status != 200 and len(places) > _FEWEST_PLACES:
            outcome = outcome_of(answer)
            if answer.status in (413, 414) or (outcome and outcome.code == "TooBig"):
                self.most_places = max(_FEWEST_PLACES, len(places) // 2)
                raise TooManyPlacesError(f"{self._connection.name} takes fewer places at once.")
        return answer

    def _incomplete(self) -> ServerError:
        return ServerError(f"{self._connection.name} left out a part of what was asked for.")
