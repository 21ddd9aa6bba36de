"""What OpenStreetMap's tags mean to Toursmith."""

from collections.abc import Mapping

from core.osm.contents import Layer

Tags = Mapping[str, str]

_VALUES = {
    "highway": {
        Layer.MOTORWAY: "motorway motorway_link trunk trunk_link",
        Layer.PRIMARY: "primary primary_link",
        Layer.SECONDARY: "secondary secondary_link",
        Layer.TERTIARY: "tertiary tertiary_link",
        Layer.RESIDENTIAL: "residential unclassified living_street road pedestrian",
        Layer.SERVICE: "service",
        Layer.PATH: "track path footway cycleway bridleway steps",
    },
    "railway": {Layer.RAILWAY: "rail light_rail narrow_gauge"},
    "waterway": {Layer.RIVER: "river canal", Layer.STREAM: "stream", Layer.WATER: "riverbank dock"},
    "natural": {
        Layer.WATER: "water",
        Layer.COAST: "coastline",
        Layer.GREEN: "wood scrub heath grassland",
    },
    "leisure": {Layer.GREEN: "park garden golf_course common"},
    "landuse": {
        Layer.WATER: "reservoir basin",
        Layer.GREEN: "forest meadow grass village_green recreation_ground cemetery allotments",
        Layer.BUILT_UP: "residential commercial retail industrial",
    },
}
_LAYERS = {
    (key, value): layer
    for key, layers in _VALUES.items()
    for layer, values in layers.items()
    for value in values.split()
}
_OTHER_NAMES = ("alt_name", "official_name", "short_name", "name:left", "name:right")

NODE_KEYS = ("addr:housenumber", "place")
WAY_KEYS = (*_VALUES, *NODE_KEYS, "addr:interpolation", "boundary")


def layer_of(tags: Tags) -> Layer | None:
    return next((_LAYERS[k, tags[k]] for k in _VALUES if (k, tags.get(k)) in _LAYERS), None)


def boundary_of(tags: Tags) -> tuple[Layer, str] | None:
    """A municipality or a part of one with its name, or a postcode's district with its code."""
    if tags.get("boundary") == "postal_code" and "postal_code" in tags:
        return Layer.POSTCODE_BOUNDARY, tags["postal_code"]
    if _admin_level(tags) >= 6 and "name" in tags:
        return Layer.TOWN_BOUNDARY, tags["name"]
    return None


def is_wider_than_a_town(tags: Tags) -> bool:
    return 0 < _admin_level(tags) <= 6 or tags.get("place") in ("country", "state", "county")


def _admin_level(tags: Tags) -> int:
    level = tags.get("admin_level", "") if tags.get("boundary") == "administrative" else ""
    return int(level) if level.isdecimal() else 0


def other_names(tags: Tags) -> list[str]:
    """Those in other languages too."""
    keys = (k for k in tags if k in _OTHER_NAMES or (k.startswith("name:") and len(k) <= 8))
    return [name for key in keys for name in tags[key].split(";") if name != tags.get("name")]
