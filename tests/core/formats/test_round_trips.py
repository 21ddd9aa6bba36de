"""Every format that is written is read back alike, and no damage gets past a plain error."""

import gzip
import io
import math
import random
import unicodedata
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.formats.catalogue import Use, formats_for
from core.formats.reading import read_instance
from core.formats.routes import read_routes, write_routes
from core.formats.writing import write_instance
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from tests.support.files import INPUTS, result_of

AWKWARD = ["x", "y", "1", "7", "-", "inf", "Total", "=A1", "'=A1", "name", "to", "a,b", "# a", "km"]
AWKWARD += ['"q"', "a;1;b", "a\tb", "a\nb", "lat", "1,5", "Note: 1", "<i>&", "東京", "---", "sep=;"]
NAMES = st.sampled_from(AWKWARD) | st.text(
    st.characters(categories=["L", "N", "P", "S", "Zs"]), min_size=1, max_size=6
).map(lambda name: unicodedata.normalize("NFC", name).strip() or "blank")
DAMAGES = 30


def suffixes(*uses):
    return [row.suffixes[0] for row in formats_for(uses[0]) if all(getattr(row, u) for u in uses)]


@st.composite
def instances(draw, metrics=tuple(Metric)):
    size, metric = draw(st.integers(2, 6)), draw(st.sampled_from(metrics))
    if draw(st.booleans()) and Metric.MATRIX in metrics:
        metric = Metric.MATRIX
    numbers = st.integers(-9, 80) | st.floats(-80, 80) | st.sampled_from([0, 1.234, 1e-7])
    width = size if metric is Metric.MATRIX else 2
    numbers |= st.just(math.inf) if metric is Metric.MATRIX else st.nothing()
    values = np.reshape(
        draw(st.lists(numbers, min_size=size * width, max_size=size * width)), (size, -1)
    )
    if metric is Metric.MATRIX:
        distances = Distances.from_matrix(values)
    else:
        distances = Distances.from_points(values, metric)
    names = draw(st.none() | st.lists(NAMES, min_size=size, max_size=size).map(tuple))
    return Instance(distances, names=names)


def labels(instance):
    return [instance.label(city) for city in range(instance.size)]


@pytest.mark.parametrize("suffix", suffixes(Use.WRITE_INSTANCE, Use.READ_INSTANCE))
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_an_instance_keeps_its_distances_and_names(tmp_path, suffix, data):
    on_a_map = suffix in (".gpx", ".geojson", ".kml", ".kmz")
    instance = data.draw(instances((Metric.GREAT_CIRCLE,)) if on_a_map else instances())
    warnings = write_instance(tmp_path / f"i{suffix}", instance)
    again = read_instance(tmp_path / f"i{suffix}").instance
    digits = 1e-12 if suffix == ".xlsx" else 0  # a workbook holds 16 of them
    np.testing.assert_allclose(
        again.distances.matrix(), instance.distances.matrix(), digits, digits
    )
    assert labels(again) == labels(instance) or "names are not kept" in " ".join(warnings)


@pytest.mark.parametrize("suffix", suffixes(Use.WRITE_ROUTES, Use.READ_ROUTES))
@settings(max_examples=settings().max_examples // 4)
@given(instance=instances((Metric.EUCLIDEAN,)), chance=st.randoms())
def test_routes_come_back_as_they_were(tmp_path, suffix, instance, chance):
    depot, *stops = chance.sample(range(instance.size), instance.size)
    count = chance.randint(1, len(stops))
    routes = tuple((depot, *stops[n::count], *[depot] * chance.randint(0, 1)) for n in range(count))
    open_routes = sum(route[-1] != depot for route in routes)
    problem = Problem(instance, depot=depot, salesmen=count, open_routes=open_routes)
    write_routes(tmp_path / f"r{suffix}", problem, result_of(problem, routes))
    assert read_routes(tmp_path / f"r{suffix}", problem) == (routes, ())


def test_tsplib_keeps_the_depot_the_fixed_legs_and_the_missing_roads(tmp_path):
    matrix = [[0, 7, math.inf], [1, 0, 2], [3, 4, 0]]
    instance = Instance(Distances.from_matrix(matrix), depot=2, fixed_legs=((1, 0),))
    assert "written as 100," in write_instance(tmp_path / "i.atsp", instance)[0]
    again = read_instance(tmp_path / "i.atsp").instance
    assert (again.distances.values.tolist(), again.depot) == (matrix, 2)
    assert again.fixed_legs == ((1, 0),)


def damaged(content, chance):
    if content.startswith(b"PK") and chance.random() < 0.8:  # else checksums catch it all
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
            victim = chance.choice([name for name in old.namelist() if "theme" not in name])
            for name in old.namelist():
                new.writestr(
                    name, damaged(old.read(name), chance) if name == victim else old.read(name)
                )
        return packed.getvalue()
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(content) + 1)
        stop = start + chance.choice([0, 1, 1, 1, 3, 20, len(content)])
        junk = [b"", b"", b"9", b"0", b"-", b",", b"\n", b'"', b" ", b"1e999", b"9" * 400, b"null"]
        junk += [chance.randbytes(2), content[start : start + 40], "²".encode()]
        content = content[:start] + chance.choice(junk) + content[stop:]
    return content


def assert_survives_damage(path, read):
    read(path)
    content, chance = path.read_bytes(), random.Random(path.name)
    for _ in range(DAMAGES * settings().max_examples // 60):
        path.write_bytes(damaged(content, chance))
        with suppress(InputError):
            read(path)


@pytest.mark.parametrize(
    "sample",
    [
        *("no_road.csv", "triangle.csv", "one_row_per_road.csv", "decimal_comma.csv"),
        *("bare_points.txt", "negative.csv", "unicode_text.txt", "numbers_as_text.xlsx"),
        *("upper_row.tsp", "packed.tsp.gz", "roads.graphml", "version1.toursmith"),
    ],
)
def test_a_damaged_file_is_read_or_refused(tmp_path, sample):
    (tmp_path / sample).write_bytes((INPUTS / sample).read_bytes())
    assert_survives_damage(tmp_path / sample, read_instance)


@pytest.mark.parametrize("suffix", suffixes(Use.WRITE_ROUTES))
def test_a_damaged_export_is_read_or_refused(tmp_path, suffix):
    problem = Problem(read_instance(INPUTS / "across_the_date_line.csv").instance, salesmen=2)
    path = tmp_path / f"r{suffix}"
    write_routes(path, problem, result_of(problem, [(0, 1, 2, 0), (0, 5, 4, 3, 0)]))
    holds_routes = suffix in suffixes(Use.READ_ROUTES)
    assert_survives_damage(
        path, lambda p: read_routes(p, problem) if holds_routes else read_instance(p)
    )


def test_packing_changes_nothing(tmp_path):
    (tmp_path / "t.csv.gz").write_bytes(gzip.compress((INPUTS / "unicode_text.txt").read_bytes()))
    assert read_instance(tmp_path / "t.csv.gz").instance.names[1] == "Évora"
