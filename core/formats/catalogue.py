"""The one table of formats, which the file dialogs, `convert` and the help texts all read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from core.errors import InputError
from core.files.source import Source
from core.formats import answer, geojson, gpx
from core.formats.graphml import reading as graphml
from core.formats.kml import reading as kml_reading
from core.formats.kml import writing as kml_writing
from core.formats.matrix_json import reading as matrix_json
from core.formats.options import Reading, ReadOptions
from core.formats.project import SUFFIX, archive
from core.formats.tables import reading as table_reading
from core.formats.tables import routes as table_routes
from core.formats.tables import writing as table_writing
from core.formats.tsplib import tours
from core.formats.tsplib import writing as tsplib_writing
from core.formats.vrplib import cordeau, solomon, solutions
from core.formats.vrplib import reading as vrplib_reading
from core.formats.vrplib import writing as vrplib_writing
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Routes


class Use(StrEnum):
    """What can be done with a format. The values are the fields of `Format` that do it."""

    READ_INSTANCE = "read_instance"
    WRITE_INSTANCE = "write_instance"
    READ_ROUTES = "read_routes"
    WRITE_ROUTES = "write_routes"


@dataclass(frozen=True)
class Format:
    """A new format is one module and one row. A writer returns a warning for each loss."""

    title: str
    suffixes: tuple[str, ...]  # the first is the usual one
    read_instance: Callable[[Source, ReadOptions], Reading] | None = None
    write_instance: Callable[[BinaryIO, Instance], list[str]] | None = None
    read_routes: Callable[[Source, Problem], Routes] | None = None
    write_routes: Callable[[BinaryIO, Problem, Result], None] | None = None
    # Writes an instance with the keywords of `Problem`, where the format holds rules.
    write_rules: Callable[[BinaryIO, Instance, Mapping[str, Any]], list[str]] | None = None
    signature: str | None = None  # a pattern for the file's opening, which outweighs its suffix
    geographic: bool = False  # it holds only latitudes and longitudes
    misnamed: bool = False  # plain text often bears its suffix, which therefore proves nothing

    @property
    def filter(self) -> str:
        """As a file dialog lists it."""
        return f"{self.title} ({' '.join('*' + suffix for suffix in self.suffixes)})"


_NESTED_JSON = re.compile(r'\[\s*\{\s*"|\{\s*"[^}]*[{\[]')
_CSV = Format(
    "CSV",
    (".csv",),
    table_reading.read_text,
    table_writing.write_text,
    table_routes.read_text,
    table_routes.write_text,
    table_writing.write_text,
)
FORMATS = (
    _CSV,
    Format(
        "Excel workbook",
        (".xlsx",),
        table_reading.read_workbook,
        table_writing.write_workbook,
        table_routes.read_workbook,
        table_routes.write_workbook,
        table_writing.write_workbook,
        signature=r"(?s)\A(PK\x03\x04(?!.{,40}arrays/|.{,90}\.kml)|.{1,2}\x11.{1,3}\x1a)",
    ),
    Format(
        "Excel 97 or OpenDocument workbook",
        (".xls", ".ods"),
        table_reading.read_workbook,
        read_routes=table_routes.read_workbook,
        misnamed=True,
    ),
    Format(
        "Tab-separated text",
        (".tsv", ".txt"),
        table_reading.read_text,
        partial(table_writing.write_text, separator="\t"),
        table_routes.read_text,
        partial(table_routes.write_text, separator="\t"),
        partial(table_writing.write_text, separator="\t"),
    ),
    Format(
        "TSPLIB",
        (".tsp", ".atsp"),
        vrplib_reading.read,
        tsplib_writing.write,
        signature=r"(?im)^[ \t]*(EDGE_WEIGHT_(TYPE|SECTION)|NODE_COORD_SECTION)\b",
    ),
    Format(
        "VRPLIB",
        (".vrp",),
        vrplib_reading.read,
        vrplib_writing.write_instance,
        write_rules=vrplib_writing.write,
    ),
    Format("Solomon's layout", (".txt",), solomon.read, signature=solomon.SIGNATURE),
    Format("Cordeau's layout", (".txt",), cordeau.read, signature=cordeau.SIGNATURE),
    Format(
        "VRPLIB solution",
        (".sol",),
        read_routes=solutions.read,
        write_routes=solutions.write,
        signature=solutions.SIGNATURE,
    ),
    Format(
        "TSPLIB tour",
        (".tour",),
        read_routes=tours.read,
        write_routes=tours.write,
        signature=r"(?im)^[ \t]*TOUR_SECTION",
    ),
    Format(
        "JSON answer",
        (".json",),
        read_routes=answer.read,
        write_routes=answer.write,
        signature=r'\A\{[^{]*"routes"\s*:',
    ),
    Format(
        "GPX",
        (".gpx",),
        gpx.read,
        gpx.write_instance,
        write_routes=gpx.write_routes,
        signature=r"(?is)\A(<[?!].*)?<(\w+:)?gpx\b",
        geographic=True,
    ),
    Format(
        "GeoJSON",
        (".geojson",),
        geojson.read,
        geojson.write_instance,
        write_routes=geojson.write_routes,
        signature=r'(?s)\A[{\[].*"(features|geometry|coordinates)"\s*:',
        geographic=True,
    ),
    Format(
        "JSON matrix",
        (".json",),
        matrix_json.read,
        signature=r'(?is)\A(\[\s*\[\s*\n|[{\[].*"(distances|durations|sources|destinations'
        r'|elements|(origin|destination)_?(index|addresses)|distance_?matrix)"\s*:)',
    ),
    Format(
        "KML",
        (".kml",),
        kml_reading.read,
        kml_writing.write_instance,
        write_routes=kml_writing.write_routes,
        signature=r"(?is)\A(<[?!].*)?<(\w+:)?kml\b",
        geographic=True,
    ),
    Format(
        "KMZ",
        (".kmz",),
        kml_reading.read,
        kml_writing.write_packed_instance,
        write_routes=kml_writing.write_packed_routes,
        signature=r"(?s)\APK\x03\x04.{,90}\.kml",
        geographic=True,
    ),
    Format("GraphML", (".graphml",), graphml.read, signature=r"(?is)\A(<[?!].*)?<(\w+:)?graphml\b"),
    Format(
        "Toursmith project",
        (SUFFIX,),
        archive.read_instance,
        archive.write_instance,
        archive.read_routes,
        archive.write_routes,
        archive.write_rules,
        signature=r"(?s)\APK.{,40}arrays/",
    ),
)


def formats_for(use: Use, instance: Instance | None = None) -> list[Format]:
    """The formats that serve `use`, and that can hold `instance` if one is given."""
    geographic = instance is None or instance.geographic
    return [row for row in FORMATS if getattr(row, use) and (geographic or not row.geographic)]


def suffixes_for(use: Use) -> list[str]:
    return list(dict.fromkeys(suffix for row in formats_for(use) for suffix in row.suffixes))


def dialog_filter(use: Use, instance: Instance | None = None) -> str:
    """The filter of a Qt file dialog."""
    filters = [row.filter for row in formats_for(use, instance)]
    if use in (Use.READ_INSTANCE, Use.READ_ROUTES):
        known = Format("All known formats", (*suffixes_for(use), ".gz"))
        filters = [known.filter, *filters, "All files (*)"]
    return ";;".join(filters)


def format_to_write(path: Path | str, use: Use, instance: Instance | None = None) -> Format:
    """The format that the suffix picks. Ask before a long run, so that a bad name fails early."""
    suffix = Path(path).suffix.lower()
    for row in formats_for(use):
        if suffix in row.suffixes:
            if row not in formats_for(use, instance):
                raise InputError(f"{row.title} needs cities with latitude and longitude.")
            return row
    what = "routes" if use is Use.WRITE_ROUTES else "an instance"
    raise InputError(
        f"Cannot write {what} to {path}: the name must end in one of "
        f"{', '.join(suffixes_for(use))}."
    )


def format_of(source: Source, use: Use) -> Format:
    """What a file holds, by its contents, else by its suffix, else as a table."""
    if not source.opening and len(source.head) < 1024:
        raise InputError("The file is empty.")
    rows = sorted(FORMATS, key=lambda row: getattr(row, use) is None)
    signed = (row for row in rows if row.signature and re.search(row.signature, source.opening))
    named = (row for row in rows if source.suffix in row.suffixes and not row.misnamed)
    if source.suffix in (SUFFIX, ".kmz"):  # however its members are ordered
        return next(named)
    found = next(signed, None)
    if found and not getattr(found, use) and source.suffix in found.suffixes:
        found = None  # an answer and a matrix share their suffix, and some of their words
    is_json = source.suffix != ".geojson" and _NESTED_JSON.match(source.opening)
    as_json = (row for row in rows if is_json and ".json" in row.suffixes)  # to be told what it is
    return found or next(chain(as_json, named), _CSV)
