import gzip
import random
from types import SimpleNamespace

import numpy as np
import osmium
import psutil
import pytest

from core.errors import InputError
from core.osm import pieces, reading, scanning
from core.osm.contents import Layer, degrees
from core.osm.reading import read_map
from tests.support.alderford import ISLAND, MAP, spot


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr("core.osm.store.cache_folder", lambda: tmp_path)
    reading._latest.clear()
    return tmp_path / "maps"


def names(contents, layer):
    return {contents.texts[name] for name in contents.layers[layer].names}


def houses(contents):
    rows = zip(
        contents.houses.streets, contents.houses.numbers, contents.houses.points, strict=True
    )
    return {(contents.texts[s], contents.texts[n]): tuple(degrees(at)) for s, n, at in rows}


def written(tmp_path, body):
    (path := tmp_path / "small.osm").write_text(f'<osm version="0.6">{body}</osm>', "utf-8")
    return path


def nodes(*points):
    return "".join(f'<node id="{k}" lon="{x}" lat="{y}"/>' for k, (x, y) in enumerate(points, 1))


def way(number, refs, **tags):
    inside = [f'<nd ref="{ref}"/>' for ref in refs]
    inside += [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]
    return f'<way id="{number}">{"".join(inside)}</way>'


def area(ring):
    x, y = degrees(ring - ring[0]).T
    return (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def test_the_town_has_its_layers_and_names():
    town = read_map(MAP)
    assert names(town, Layer.PRIMARY) == {"High Street", "Mere Road", "Drovers Road"}
    assert names(town, Layer.RIVER) == {"River Wend"}
    assert names(town, Layer.WATER) == {"Heron Mere", "Swan Pond"}
    assert "Jubilee Park" in names(town, Layer.GREEN)
    assert {"Alderford", "Southbank"} < {town.texts[name] for name in town.places.names}
    assert town.extent()[0] == pytest.approx(spot(-2900, 0)[0])
    water = town.layers[Layer.WATER]
    (hole,) = [k for k in range(3) if area(water.line(k)) < 0]
    box = degrees(np.r_[water.line(hole).min(axis=0), water.line(hole).max(axis=0)])
    assert (box[:2] < ISLAND).all() and (box[2:] > ISLAND).all()


def test_houses_are_found_however_they_are_mapped():
    found = houses(read_map(MAP))
    for street in ("High Street", "Station Road", "Weavers Row", "Orchard Way", "Foxholes"):
        assert {(street, "1"), (street, "2"), (street, "3"), (street, "4")} < found.keys()
    one, three, five = (np.array(found["Orchard Way", number]) for number in "135")
    assert three == pytest.approx((one + five) / 2, abs=1e-4)


@pytest.mark.parametrize("name", ["town.osm", "town.osm.gz", "town.osm.bz2"])
def test_xml_in_many_pieces_gives_what_pbf_gives(tmp_path, monkeypatch, name):
    with osmium.SimpleWriter(tmp_path / name) as writer:
        osmium.apply(MAP, writer)
    monkeypatch.setattr(pieces, "_XML_BLOCK", 20_000)
    monkeypatch.setattr(scanning, "_LARGE", 0)
    shares = []
    xml, pbf = read_map(tmp_path / name, shares.append), read_map(MAP)
    assert houses(xml) == houses(pbf)
    for layer in Layer:
        assert np.array_equal(xml.layers[layer].points, pbf.layers[layer].points)
    assert shares == sorted(shares) and len(shares) > 20 and shares[-1] == 1


def test_ways_may_come_first_leave_the_extract_and_form_rings_together(tmp_path):
    members = '<member type="way" ref="2" role="outer"/><member type="way" ref="3" role="outer"/>'
    tags = '<tag k="type" v="multipolygon"/><tag k="natural" v="water"/>'
    body = way(1, [1, 2, 99, 3, 4], highway="primary") + way(2, [1, 2, 3]) + way(3, [1, 4, 3])
    body += f'<relation id="1">{members}{tags}</relation>' + nodes((0, 0), (0, 1), (1, 1), (1, 0))
    contents = read_map(written(tmp_path, body))
    assert contents.layers[Layer.PRIMARY].starts.tolist() == [0, 2, 4]
    assert area(contents.layers[Layer.WATER].line(0)) == 1


def test_a_map_is_scanned_once_unless_its_cache_is_damaged(cache, monkeypatch):
    first, scans, scan = houses(read_map(MAP)), [], scanning.scan
    monkeypatch.setattr(scanning, "scan", lambda *given: scans.append(1) or scan(*given))
    reading._latest.clear()
    assert houses(read_map(MAP)) == first and not scans
    (stored,) = cache.iterdir()
    content = stored.read_bytes()
    stored.write_bytes(content[:5000] + bytes(100) + content[5100:])
    reading._latest.clear()
    assert houses(read_map(MAP)) == first and scans


def test_cancelling_keeps_nothing(cache):
    def cancel(share):
        if share > 0.2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_map(MAP, cancel)
    assert not cache.exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not an OpenStreetMap extract"),
        (b"name,x,y\n", "not an OpenStreetMap extract"),
        (b'<osmChange version="0.6"/>', "not an OpenStreetMap extract"),
        (MAP.read_bytes()[:-500], "damaged or cut short"),
        (b'<osm version="0.6"><node id="1" lon="1" lat="1"/>', "damaged or cut short"),
        (b'<osm version="0.6"><node id="1" lon="x" lat="1"/></osm>', "damaged or cut short"),
        (gzip.compress(b'<osm version="0.6"></osm>')[:-9], "damaged or cut short"),
        (b'<osm version="0.6"></osm>', "holds no streets"),
    ],
    ids=range(8),
)
def test_a_wrong_file_is_refused_by_name(tmp_path, content, cause):
    (path := tmp_path / "wrong.osm.pbf").write_bytes(content)
    with pytest.raises(InputError, match=f"wrong.osm.pbf: .*{cause}"):
        read_map(path)


def test_a_changed_byte_is_noticed(tmp_path):
    rng = random.Random(1)
    for draw in range(8):
        content = bytearray(MAP.read_bytes())
        content[rng.randrange(200, len(content))] ^= 0x55
        (path := tmp_path / f"{draw}.osm.pbf").write_bytes(content)
        with pytest.raises(InputError, match="damaged"):
            read_map(path)


def test_a_map_too_large_for_the_memory_is_refused_beforehand(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=1000))
    with pytest.raises(InputError, match="smaller region"):
        read_map(MAP)
