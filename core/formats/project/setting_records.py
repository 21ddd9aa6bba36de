"""A problem's settings, to and from the `settings` of project.json."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from core.formats.project.arrays import Arrays
from core.formats.project.schema import (
    DistancesRecord,
    FleetRowRecord,
    ShiftRecord,
    StopsRecord,
    checked,
)
from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.metrics import Metric
from core.model.settings import SETTINGS, Settings, renumbered
from core.model.stop_data import NUMBER_COLUMNS, StopData

_NEVER = "never"  # the end of a shift without one, since JSON has no infinity


def city_from(number: int, size: int) -> int:
    if not 1 <= number <= max(1, size):
        raise ValueError(f"there is no city {number}")
    return number - 1


def distances_record(distances: Distances, arrays: Arrays) -> DistancesRecord:
    return {"metric": distances.metric.name.lower(), "values": arrays.put(distances.values)}


def distances_from(record: DistancesRecord, arrays: Arrays) -> Distances:
    metric, values = Metric[record["metric"].upper()], arrays.get(record["values"], np.float64)
    if metric is Metric.MATRIX:
        return Distances.from_matrix(values, copy=False)
    return Distances.from_points(values, metric)


def settings_record(settings: Mapping[str, Any], arrays: Arrays) -> dict[str, Any]:
    record = renumbered(settings, lambda city: int(city) + 1)
    if (durations := record.get("durations")) is not None:
        record["durations"] = distances_record(durations, arrays)
    if (data := record.get("stop_data")) is not None:
        columns = {name: getattr(data, name) for name in NUMBER_COLUMNS}
        stored = {name: arrays.put(cells) for name, cells in columns.items() if cells is not None}
        record["stop_data"] = stored | {"salesman": data.salesman}
    if fleet := record.get("fleet"):
        record["fleet"] = [asdict(row) | {"latest": _end_record(row.latest)} for row in fleet]
    if shift := record.get("shift"):
        record["shift"] = shift[0], _end_record(shift[1])
    return record


class SettingsReader:
    """Runs that shared a matrix of travel times share it again, and so are seen to be alike."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._durations: dict[tuple[str, str], Distances] = {}

    def read(self, record: dict[str, Any], size: int) -> Settings:
        settings = {name: self._value(name, value) for name, value in record.items()}
        return renumbered(settings, lambda number: city_from(number, size))

    def _value(self, name: str, value: Any) -> Any:
        if name not in SETTINGS:
            raise ValueError(f"there is no setting {name!r:.40}")
        if isinstance(value, float) and not math.isfinite(value):
            raise ValueError(f"{name} is not a finite number")
        if value is None and SETTINGS[name].default is None:
            return None
        match name:
            case "durations":
                return self._shared(checked(value, DistancesRecord, name))
            case "stop_data":
                return self._stop_data(checked(value, StopsRecord, name))
            case "fleet":
                rows = checked(value, list[FleetRowRecord], name)
                return tuple(FleetRow(**r | {"latest": _end_from(r.get("latest"))}) for r in rows)
            case "shift":
                start, end = checked(value, ShiftRecord, name)
                return start, _end_from(end)
        return checked(value, SETTINGS[name].type, name)

    def _shared(self, record: DistancesRecord) -> Distances:
        if (key := (record["metric"], record["values"])) not in self._durations:
            self._durations[key] = distances_from(record, self._arrays)
        return self._durations[key]

    def _stop_data(self, record: dict[str, Any]) -> StopData:
        salesman = record.pop("salesman", None)
        columns = {name: self._arrays.get(member, np.float64, 1) for name, member in record.items()}
        return StopData(**columns, salesman=salesman)


def _end_record(time: float | None) -> float | str | None:
    return _NEVER if time == math.inf else time


def _end_from(record: float | str | None) -> float | None:
    return math.inf if isinstance(record, str) else record
