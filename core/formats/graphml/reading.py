"""From a graph's nodes and edges to cities and roads."""

import math
import unicodedata
from collections import Counter
from dataclasses import replace

import numpy as np

from core.arrays import Matrix
from core.errors import Advice, InputError
from core.files.source import Source, quoted
from core.formats.graphml.parsing import Attributes, Edge, Graph, graph_in
from core.formats.losses import listed
from core.formats.network import Network
from core.formats.options import AmbiguityError, Choice, Reading, ReadOptions
from core.formats.tables.cells import is_no_road, is_number, number_and_unit
from core.formats.tables.headings import meaning
from core.formats.tables.table import city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import counted

_BATCH = 2_000
_SAMPLE = 1_000  # of an attribute's values, which show whether it holds numbers
_NAMED = 5  # how many groups a warning names


def read(source: Source, options: ReadOptions) -> Reading:
    graph = graph_in(source)
    if not (edges := graph.edges()):
        raise InputError("The graph has no edges.")
    nodes = _cities(graph, source)
    key = _cost_key(edges, options, source)
    display, geographic = _positions(list(nodes.values()), graph.network.graph)
    matrix = _matrix(edges, list(nodes), key, options, source)
    instance = Instance(
        Distances.from_matrix(matrix, copy=False),
        name=source.stem,
        names=city_names([_name(*node) for node in nodes.items()]),
        display=display,
        display_geographic=geographic,
    )
    one_way = 0 if options.two_way else sum(edge.directed for edge in edges)
    summary = f"{counted(len(nodes), 'city', 'cities')} and {counted(len(edges), 'road')}"
    summary += f", {one_way:,} of them one-way." if one_way else ", each leading both ways."
    return Reading(instance, summary=summary + f" The cost is {quoted(key)}." * bool(key))


def _cities(graph: Graph, source: Source) -> dict[str, Attributes]:
    """A node that holds others is a city only if a road ends there."""
    nodes = graph.network.nodes
    frames = {group for group in graph.groups if graph.network.degree(group) == 0}
    if frames:
        names = [quoted(_name(*node)) for node in nodes.items() if node[0] in frames]
        source.warn(f"Groups that no edge touches are not cities: {listed(names, _NAMED)}.")
    return {node: attributes for node, attributes in nodes.items() if node not in frames}


def _cost_key(edges: list[Edge], options: ReadOptions, source: Source) -> str | None:
    samples: dict[str, list[str]] = {}
    for edge in edges:
        for key, text in edge.attributes.items():
            if len(texts := samples.setdefault(key, [])) < _SAMPLE:
                texts.append(text)
    if isinstance(asked := options.columns.get("cost"), str):
        if asked not in samples:
            raise InputError(f"No edge has {quoted(asked)}. They have: {', '.join(samples)}.")
        return asked
    keys = [key for key, texts in samples.items() if _may_be_cost(key, texts)]
    for wanted in ("cost", "time"):
        keys = [key for key in keys if meaning(key) == wanted] or keys
    if len(keys) > 1:
        raise AmbiguityError(
            Advice(
                f"The cost of a road may be its {' or its '.join(keys)}. Choose one.",
                columns={"cost": keys[0]},
            ),
            *(Choice(f"The cost is {k}", replace(options, columns={"cost": k})) for k in keys),
        )
    if not keys:
        source.warn("The edges have no lengths, so each counts as 1.")
    elif meaning(keys[0]) not in ("cost", "time"):
        source.warn(f"The only number on the edges, {quoted(keys[0])}, is taken as their cost.")
    return keys[0] if keys else None


def _may_be_cost(key: str, texts: list[str]) -> bool:
    if meaning(key) == "cost":
        return any(map(is_number, texts))
    numbers = Counter(is_number(text) for text in texts if not is_no_road(text))
    return key.lower() not in ("id", "edge id", "edgeid") and numbers[True] > numbers[False]


def _matrix(
    edges: list[Edge], nodes: list[str], key: str | None, options: ReadOptions, source: Source
) -> Matrix:
    places, network = {node: city for city, node in enumerate(nodes)}, Network()
    texts = (edge.attributes.get(key or "", "") for edge in edges)
    commas = any("," in text and not number_and_unit(text, ".") for text in texts)
    decimal = options.decimal or ("," if commas else ".")
    for start in range(0, len(edges), _BATCH):
        source.report(start / len(edges))
        batch = edges[start : start + _BATCH]
        ends = np.array([(places[edge.start], places[edge.end]) for edge in batch])
        costs = np.array([1.0 if key is None else _cost(edge, key, decimal) for edge in batch])
        costs[costs == options.no_road] = math.inf
        back = np.array([not edge.directed for edge in batch])
        network.add(ends[:, 0], ends[:, 1], costs)
        network.add(ends[back, 1], ends[back, 0], costs[back])
    return network.matrix(range(len(nodes)), bool(options.two_way), source.warn)[0]


def _cost(edge: Edge, key: str, decimal: str) -> float:
    text = edge.attributes.get(key)
    if text is not None and is_no_road(text):
        return math.inf
    if (found := number_and_unit(text or "", decimal)) is None:
        has = f"no {key}" if text is None else f"{quoted(text)} as its {key}"
        raise InputError(f"The edge from {quoted(edge.start)} to {quoted(edge.end)} has {has}.")
    return found[0]


def _name(node: str, attributes: Attributes) -> str:
    name = next((text for key, text in attributes.items() if meaning(key) == "name"), node)
    return unicodedata.normalize("NFC", name.strip())


def _positions(nodes: list[Attributes], graph: Attributes) -> tuple[Matrix | None, bool]:
    """Where to draw the cities, if every node says, and whether that is on the globe."""
    meanings = {key: meaning(key) for key in set().union(*nodes)}
    known = [{meanings[key]: text for key, text in node.items()} for node in nodes]
    for axes in (("longitude", "latitude"), ("x", "y")):
        points = np.array([[_coordinate(node.get(axis, "")) for axis in axes] for node in known])
        if np.isfinite(points).all():
            in_degrees = "longitude" in axes or "4326" in graph.get("crs", "")
            return points, in_degrees and bool((np.abs(points) <= (360, 90)).all())
    return None, False


def _coordinate(text: str) -> float:
    found = number_and_unit(text, ".") or number_and_unit(text, ",")
    return found[0] if found else math.nan
