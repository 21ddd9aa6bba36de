"""A working day in words: the rules that were read, what they still need, and those left unused."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import Advice
from core.files.source import quoted
from core.formats.losses import listed
from core.formats.options import FoundRules
from core.formats.tables.stops import TITLES
from core.model.instance import Instance
from core.model.stop_data import StopData
from core.model.text import counted


def described(found: FoundRules, instance: Instance, settings: Mapping[str, Any]) -> FoundRules:
    """With the summary of these keywords of `Problem`, and the questions that they raise."""
    data, fleet = settings.get("stop_data") or StopData(), settings.get("fleet", ())
    depot, clock = settings.get("depot", instance.depot), settings.get("clock", False)
    sentences = [of_stops(data)]
    if "depot" in settings:
        sentences += [f"The depot is city {depot + 1}."]
    if fleet:
        salesmen = counted(sum(row.count for row in fleet), "salesman", "salesmen")
        sentences += [f"The fleet has {salesmen}."]
    starts = [depot if row.start is None else row.start for row in fleet if row.earliest is None]
    unsaid = np.isnan(data.filled("earliest", instance.size, np.nan)[starts if fleet else [depot]])
    has_windows = data.earliest is not None or data.latest is not None
    return replace(
        found,
        summary=" ".join(filter(None, sentences)),
        needs_speed=clock and "durations" not in settings,
        needs_start=bool(clock and has_windows and unsaid.any()),
    )


def of_stops(data: StopData) -> str:
    roles = [role for role, column in vars(data).items() if column is not None]
    parts = ["salesmen" if role == "salesman" else f"{TITLES[role]}s" for role in roles]
    return f"Stops have {listed(parts)}." if parts else ""


def unused(found: FoundRules, instance: Instance) -> Advice:
    parts = []
    if found.headings:
        noun = "columns" if len(found.headings) > 1 else "column"
        parts += [f"the {noun} {listed([*map(quoted, found.headings)])}"]
    if found.fleet_sheet:
        parts += [f"the fleet in the sheet {quoted(found.fleet_sheet)}"]
    if found.depot:
        name = quoted(instance.label(found.depot))
        parts += [f"the name {name}, which would make city {found.depot + 1} the default depot"]
    return Advice(
        f"Left unused: {'; '.join(parts)}. To plan with them, turn on the file's rules.",
        file_rules=True,
    )
