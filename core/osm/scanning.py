"""Two passes of osmium over a map file, so that the order of its objects does not matter."""

import os
import sys
from collections.abc import Iterator
from typing import Any, BinaryIO

import osmium
from osmium.filter import IdFilter, KeyFilter, TagFilter
from osmium.osm import NODE, RELATION, WAY

from core.errors import InputError
from core.files.progress import Progress
from core.osm.contents import MapContents
from core.osm.gathering import Gatherer, Member
from core.osm.geometry import lines_of
from core.osm.pieces import DAMAGED, Piece, pieces_of
from core.osm.tags import NODE_KEYS, WAY_KEYS

_RELATIONS = ("multipolygon", "boundary", "associatedStreet")
_FIRST_PASS = 0.25  # of the time
_LARGE = 16 << 20  # bytes of a file whose nodes wait on the disk


def scan(file: BinaryIO, progress: Progress) -> MapContents:
    size = file.seek(0, os.SEEK_END)
    on_disk = size > _LARGE and sys.platform != "win32"  # where its temporary file may be refused
    store = osmium.index.create_map("sparse_file_array" if on_disk else "flex_mem")
    locations = osmium.NodeLocationsForWays(store)
    locations.ignore_errors()
    gatherer, pool = Gatherer(), osmium.io.ThreadPool(1)

    nodes = KeyFilter(*NODE_KEYS)
    relations = TagFilter(*(("type", kind) for kind in _RELATIONS))
    nodes.enable_for(NODE)
    relations.enable_for(RELATION)
    for piece in pieces_of(file):
        progress(_FIRST_PASS * file.tell() / size)
        if piece.may_hold("node", "relation"):
            for found in _objects(piece, pool, NODE | RELATION, locations, nodes, relations):
                _add_node_or_relation(gatherer, found)

    ways, members = KeyFilter(*WAY_KEYS), IdFilter(w for w in gatherer.member_ways if w > 0)
    first_way = None
    for piece in pieces_of(file):
        if not piece.may_hold("way"):
            continue
        for way in _objects(piece, pool, WAY, ways, locations):
            first_way = first_way or file.tell() - 1
            gatherer.add_way(way.id, _tags(way), lines_of(way))
        for way in _objects(piece, pool, WAY, members, locations) if gatherer.member_ways else ():
            gatherer.member_ways[way.id] = lines_of(way)
        share = (file.tell() - first_way) / (size - first_way) if first_way else 0
        progress(_FIRST_PASS + (1 - _FIRST_PASS) * share)
    return gatherer.contents()


def _objects(piece: Piece, pool: Any, entities: Any, *handlers: Any) -> Iterator[Any]:
    try:
        buffer = osmium.io.FileBuffer(piece.content, piece.format)
        with osmium.io.Reader(buffer, entities, thread_pool=pool) as reader:
            yield from osmium.OsmFileIterator(reader, *handlers)
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(DAMAGED) from error


def _tags(found: Any) -> dict[str, str]:
    return {tag.k: tag.v for tag in found.tags}


def _add_node_or_relation(gatherer: Gatherer, found: Any) -> None:
    if found.is_relation():
        members = [Member(each.type, each.ref, each.role) for each in found.members]
        gatherer.add_relation(found.id, _tags(found), members)
    elif (at := found.location).valid():
        gatherer.add_point(("n", found.id), _tags(found), at.lon, at.lat)
