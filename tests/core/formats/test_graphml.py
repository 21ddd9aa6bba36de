"""GraphML beyond the plain case: nesting, mixed directions, defaults, and yEd's drawings."""

import math

import pytest

from core.errors import InputError
from core.formats.reading import read_text

WEIGHT = '<key id="w" for="edge" attr.name="weight"/>'


def graphml(*parts, keys=WEIGHT, default="undirected"):
    graph = f'<graph edgedefault="{default}">{"".join(parts)}</graph>'
    return read_text(f'<graphml xmlns:y="urn:yfiles">{keys}{graph}</graphml>')


def edge(a, b, cost=None, more=""):
    data = "" if cost is None else f'<data key="w">{cost}</data>'
    return f'<edge source="{a}" target="{b}" {more}>{data}</edge>'


def group(name, *parts):
    return f'<node id="{name}"><graph>{"".join(parts)}</graph></node>'


def test_nested_nodes_are_cities_and_so_is_a_group_that_a_road_ends_at():
    inner = group("frame", '<node id="b"/><node id="c"/>', edge("b", "c", 4))
    reading = graphml(group("a", inner), edge("a", "b", 1), edge("c", "a", 2))
    assert reading.instance.names == ("a", "b", "c")
    assert reading.instance.distances.values.tolist() == [[0, 1, 2], [1, 0, 4], [2, 4, 0]]
    assert "'frame'" in reading.warnings[0]


@pytest.mark.parametrize(
    ("default", "first", "second"),
    [("undirected", 'directed="true"', ""), ("directed", "", 'directed="false"')],
)
def test_an_edge_may_have_a_direction_of_its_own(default, first, second):
    reading = graphml(edge("a", "b", 1, first), edge("b", "c", 2, second), default=default)
    costs = reading.instance.distances.between([0, 1, 1, 2], [1, 0, 2, 1])
    assert costs.tolist() == [1, math.inf, 2, 2]


def test_a_key_without_for_gives_its_default_to_edges():
    keys = '<key id="w" attr.name="weight"><default>7</default></key>'
    reading = graphml(edge("a", "b"), edge("b", "c", 2), keys=keys)
    assert reading.instance.distances.between([0, 1], [1, 2]).tolist() == [7, 2]


def test_the_only_number_is_the_cost_and_a_warning_names_it():
    reading = graphml(edge("a", "b", 3), keys=WEIGHT.replace("weight", "lanes"))
    assert reading.instance.distances.values[0, 1] == 3 and "'lanes'" in reading.warnings[0]


def test_yed_gives_names_positions_costs_and_arrows():
    def node(key, name, x):
        box = f'<y:Geometry x="{x}" y="10" width="30" height="20"/>'
        shape = f"<y:ShapeNode>{box}<y:NodeLabel>{name}<y:LabelModel/></y:NodeLabel></y:ShapeNode>"
        return f'<node id="{key}"><data key="g">{shape}</data></node>'

    def line(a, b, label, head):
        inner = f'<y:Arrows source="none" target="{head}"/><y:EdgeLabel>{label}</y:EdgeLabel>'
        return f'<edge source="{a}" target="{b}"><data key="e"><y:Arc>{inner}</y:Arc></data></edge>'

    nodes = node("n0", "Yard", 0), node("n1", "Mill", 100), node("n2", "Quay", 50)
    lines = line("n0", "n1", "2,5 km", "none"), line("n1", "n2", "4 km", "standard")
    instance = graphml(*nodes, *lines, default="directed").instance
    assert instance.names == ("Yard", "Mill", "Quay")
    assert instance.positions.tolist() == [[15, -20], [115, -20], [65, -20]]
    assert instance.distances.between([1, 1, 2], [0, 2, 1]).tolist() == [2.5, 4, math.inf]


def test_an_edge_without_its_cost_is_named():
    with pytest.raises(InputError, match="from 'b' to 'c' has no weight"):
        graphml(edge("a", "b", 1), edge("b", "c"))
