"""A GraphML file as a networkx graph.

networkx's own reader drops nested graphs and yEd's drawings, and refuses a mix of one-way and
two-way edges. So the elements are read here, a piece at a time.
"""

from contextlib import suppress
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.files import limits
from core.files.documents import xml_elements
from core.files.source import Source

Attributes = dict[str, str]
_BOX = ("x", "y", "width", "height")


class Edge(NamedTuple):
    start: str
    end: str
    directed: bool
    attributes: Attributes


class Graph(NamedTuple):
    network: Any  # a `MultiDiGraph` with the file's attributes; an edge's data is its `Edge`
    groups: set[str]  # the nodes that hold a graph

    def edges(self) -> list[Edge]:
        return [edge for _, _, edge in self.network.edges(data="edge")]


def graph_in(source: Source) -> Graph:
    from networkx import MultiDiGraph  # slow to import

    network, keys, count = MultiDiGraph(), _Keys(), 0
    groups: set[str] = set()
    edges = []  # added last, so that the nodes keep the file's order
    for parents, element in xml_elements(source, limits.MOST_DOCUMENT_BYTES):
        if not parents or parents[-1].tag not in ("graphml", "graph", "node", "edge"):
            continue  # the inside of a drawing
        if element.tag == "key":
            keys.add(element)
        elif element.tag == "hyperedge":
            raise InputError("It holds a hyperedge, and a road has only two ends.")
        elif element.tag == "graph" and len(parents) == 1:
            network.graph, count = keys.of(element), count + 1
        elif element.tag == "node":
            around = [_needed(parent, "id") for parent in parents if parent.tag == "node"]
            groups.update(around)
            node = _needed(element, "id"), keys.of(element) | _drawn(element)
            network.add_nodes_from([*around, node])
            limits.check_matrix(len(network))
        elif element.tag == "edge":
            edges.append(_edge(element, parents, keys.of(element)))
        if element.tag in ("node", "edge"):
            parents[-1].remove(element)  # so that the tree never grows
    if count != 1:
        raise InputError(f"It must hold one graph, and holds {count}.")
    for edge in edges:
        network.add_edge(edge.start, edge.end, edge=edge)
    limits.check_matrix(len(network))
    return Graph(network, groups)


class _Keys:
    """The names and defaults of attributes. A key without `for` serves everything."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}, "graph": {}}

    def add(self, key: Element) -> None:
        name = self._names[_needed(key, "id")] = key.get("attr.name") or _needed(key, "id")
        text = key.findtext("default", "").strip()
        for tag, defaults in self._defaults.items():
            if text and key.get("for", "all") in (tag, "all"):
                defaults[name] = text

    def of(self, element: Element) -> Attributes:
        attributes = dict(self._defaults[element.tag])
        for data in element:
            if data.tag == "data" and (text := (data.text or "").strip()):
                key = data.get("key", "")
                attributes[self._names.get(key, key)] = text
        return attributes


def _needed(element: Element, attribute: str) -> str:
    if (value := element.get(attribute)) is None:
        raise InputError(f"This is not valid GraphML: one {element.tag} has no {attribute}.")
    return value


def _edge(element: Element, parents: list[Element], attributes: Attributes) -> Edge:
    """yEd calls every graph directed, so there the arrows say which way an edge leads."""
    start, end = _needed(element, "source"), _needed(element, "target")
    defaults = (parent.get("edgedefault") for parent in reversed(parents))
    directed = next(filter(None, defaults), None) == "directed"
    directed = element.get("directed", str(directed)).strip().lower() in ("true", "1")
    drawings = [data for data in element if data.tag == "data" and len(data)]
    for drawing in drawings:
        attributes = _label(drawing, "edgelabel") | attributes
        for arrows in drawing.iter("arrows") if directed else ():
            back, forth = (arrows.get(side, "none") != "none" for side in ("source", "target"))
            directed = back != forth
            start, end = (end, start) if back and not forth else (start, end)
    return Edge(start, end, directed, attributes)


def _drawn(node: Element) -> Attributes:
    """yEd's label, and the middle of its box. Its y runs down the page, and a map's runs up."""
    attributes: Attributes = {}
    for drawing in (data for data in node if data.tag == "data" and len(data)):
        attributes = _label(drawing, "nodelabel") | attributes
        for box in [*drawing.iter("geometry"), *drawing.iterfind("rectd")][:1]:
            sizes = {name.lower(): text for name, text in box.items()}
            with suppress(ValueError):
                x, y, width, height = (float(sizes.get(name, 0)) for name in _BOX)
                attributes |= {"x": str(x + width / 2), "y": str(-y - height / 2)}
    return attributes


def _label(drawing: Element, tag: str) -> Attributes:
    """As yEd writes it, or yEd Live."""
    texts = [label.text for label in (*drawing.iter(tag), *drawing.iter("label.text"))]
    texts += [label.get("Text") for label in drawing.iter("label")]
    return next(({"label": " ".join(text.split())} for text in texts if text and text.strip()), {})
