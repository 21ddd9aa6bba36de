"""A road network in GraphML, read with networkx."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from core.arrays import Matrix
from core.errors import Advice, InputError
from core.files import limits
from core.files.documents import xml_elements
from core.files.source import Source, quoted
from core.formats.network import Network
from core.formats.options import AmbiguityError, Choice, Reading, ReadOptions
from core.formats.tables.cells import is_no_road, number_and_unit
from core.formats.tables.headings import meaning
from core.formats.tables.table import city_names
from core.model.distances import Distances
from core.model.instance import Instance

Attributes = dict[str, Any]
_BATCH = 2_000

warnings.filterwarnings("ignore", "No key type|GraphML port", module="networkx")


def read(source: Source, options: ReadOptions) -> Reading:
    graph = _graph(source)
    limits.check_matrix(len(graph))
    if not graph.number_of_edges():
        raise InputError("The graph has no edges.")
    places, network = {node: city for city, node in enumerate(graph)}, Network()
    edges = [(a, b, graph.graph["edge_default"] | given) for a, b, given in graph.edges(data=True)]
    key = _cost_key((attributes for _, _, attributes in edges), options)
    if key is None:
        source.warn("The edges have no lengths, so each counts as 1.")
    for start in range(0, len(edges), _BATCH):
        batch = edges[start : start + _BATCH]
        ends = np.array([(places[a], places[b]) for a, b, _ in batch])
        costs = np.array([1.0 if key is None else _cost(*edge, key) for edge in batch])
        costs[costs == options.no_road] = math.inf
        network.add(ends[:, 0], ends[:, 1], costs)
    two_way = bool(options.two_way) or not graph.is_directed()
    matrix, _ = network.matrix(range(len(places)), two_way, source.warn)
    nodes = [(node, graph.graph["node_default"] | given) for node, given in graph.nodes(data=True)]
    display, geographic = _positions([attributes for _, attributes in nodes], graph.graph)
    instance = Instance(
        Distances.from_matrix(matrix, copy=False),
        name=source.stem,
        names=city_names([_name(*node) for node in nodes]),
        display=display,
        display_geographic=geographic,
    )
    return Reading(instance)


def _graph(source: Source) -> Any:
    """Our parser builds the tree, safely and a piece at a time; networkx makes the graph of it."""
    from networkx import NetworkXError
    from networkx.readwrite.graphml import GraphMLReader

    reader, root, nodes = GraphMLReader(), None, 0
    for parents, element in xml_elements(source, limits.MOST_DOCUMENT_BYTES):
        nodes += element.tag == "node"
        limits.check_matrix(nodes)
        element.tag, root = f"{{{reader.NS_GRAPHML}}}{element.tag}", None if parents else element
    graphs = [] if root is None else root.findall(f"{{{reader.NS_GRAPHML}}}graph")
    if len(graphs) != 1:
        raise InputError(f"It must hold one graph, and holds {len(graphs)}.")
    try:
        return reader.make_graph(graphs[0], *reader.find_graphml_keys(root))
    except (NetworkXError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"This is not valid GraphML ({error}).") from error


def _cost_key(edges: Iterable[Attributes], options: ReadOptions) -> str | None:
    samples = {key: value for attributes in edges for key, value in attributes.items()}
    if isinstance(asked := options.columns.get("cost"), str):
        if asked not in samples:
            raise InputError(f"No edge has {quoted(asked)}. They have: {', '.join(samples)}.")
        return asked
    keys = [key for key, value in samples.items() if key != "id" and _number(value) is not None]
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
    return keys[0] if keys else None


def _number(value: object) -> float | None:
    found = number_and_unit(str(value), ".")
    return found[0] if found else None


def _cost(start: str, end: str, attributes: Attributes, key: str) -> float:
    value = attributes.get(key)
    if value is not None and is_no_road(str(value)):
        return math.inf
    if (cost := _number(value)) is None:
        has = f"no {key}" if value is None else f"{quoted(value)} as its {key}"
        raise InputError(f"The edge from {quoted(start)} to {quoted(end)} has {has}.")
    return cost


def _name(node: str, attributes: Attributes) -> str:
    names = (value for key, value in attributes.items() if meaning(key) == "name")
    return str(next(names, None) or node).strip()


def _positions(nodes: list[Attributes], graph: Attributes) -> tuple[Matrix | None, bool]:
    """Where to draw the cities, if every node says, and whether that is on the globe."""
    known = [{meaning(key): _number(value) for key, value in node.items()} for node in nodes]
    for east, north in (("longitude", "latitude"), ("x", "y")):
        points = np.array([(node.get(east), node.get(north)) for node in known], dtype=np.float64)
        if np.isfinite(points).all():
            in_degrees = east == "longitude" or "4326" in str(graph.get("crs"))
            return points, in_degrees and bool((np.abs(points) <= (360, 90)).all())
    return None, False
