"""What real roads say of the legs between an instance's cities."""

from dataclasses import dataclass, field
from enum import StrEnum

from core.arrays import Floats, Matrix
from core.model.distances import Distances

CREDIT = "© OpenStreetMap contributors"

Ends = tuple[float, float, float, float]  # the longitude and latitude of a leg's start, and its end


class Travel(StrEnum):
    CAR = "car"
    BICYCLE = "bicycle"
    FOOT = "foot"


class Cost(StrEnum):
    DISTANCE = "distance"  # in kilometres
    TIME = "time"  # in minutes


@dataclass(frozen=True, eq=False, kw_only=True)
class Streets:
    """The instance's distances are one of the two tables, and its `display` is where stops lie."""

    source: str  # the path of a map file, or the address of a server
    travel: Travel
    cost: Cost
    kilometres: Distances
    minutes: Distances
    places: Matrix  # the (longitude, latitude) that each row was fetched for; NaN if it never was
    offsets: Floats  # the metres from each place to its road
    # Encoded polylines, for `core.model.ways`. This alone grows in place, as routes need more legs.
    # It goes by positions, so an edited instance shares it with the one before.
    ways: dict[Ends, str] = field(default_factory=dict)

    @property
    def costs(self) -> Distances:
        return self.minutes if self.cost is Cost.TIME else self.kilometres
