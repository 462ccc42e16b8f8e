"""Copy an OpenStreetMap extract's addresses into a gazetteer.

It runs as a program, so that it can be cancelled and gives its memory back: `python -m ... FILE FOLDER`.
"""

from __future__ import annotations

import json
import re
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import EntityFilter, IdFilter, KeyFilter

from stowroute.places.gazetteer import Writer, writing
from stowroute.places.geometry import Point

_RADII = {  # km
    **{"city": 12.0, "town": 5.0, "municipality": 5.0, "borough": 4.0, "village": 3.0, "suburb": 2.5},
    **{"quarter": 1.5, "hamlet": 1.5, "neighbourhood": 1.0},
}
_LEVELS = ("4", "5", "6", "7", "8", "9", "10")  # from a city that is a state, to a part of a town
_NAMES = ("name", "alt_name", "official_name", "short_name", "old_name", "name:en", "name:left", "name:right")
_LIMIT = re.compile("hgv|max(?!speed)")
_FOR_TRUCKS = (
    *("motorway", "trunk", "primary", "secondary", "tertiary"),
    *("unclassified", "residential", "living_street", "service"),
)


@dataclass
class _Relations:
    boundaries: list[tuple[list[str], int, list[int]]] = field(default_factory=list)  # names, level and ways
    streets: dict[tuple[str, int], str] = field(default_factory=dict)  # of houses that name none themselves
    buildings: dict[int, dict[str, str]] = field(default_factory=dict)  # their tags, by an outer way


def copy_addresses(path: Path, folder: Path) -> Counter[str]:
    """How many houses and roads it has, and whether a road has a limit for trucks."""
    relations, counts = _read_relations(path), Counter[str]()
    index = folder / "nodes"  # on disk: a state has a hundred million
    locations: Any = osmium.index.create_map(f"sparse_file_array,{index}")
    objects = osmium.FileProcessor(path, osmium.osm.NODE | osmium.osm.WAY).with_locations(locations)
    with writing(folder) as writer:
        each: Any
        for each in objects.with_filter(KeyFilter("addr:housenumber", "highway", "place")):
            tags = each.tags
            if "addr:housenumber" in tags and (point := _centre(each)):
                counts["houses"] += _add_house(
                    writer, tags, point, relations.streets.get((each.type_str(), each.id))
                )
            if each.is_way() and (kind := tags.get("highway")):
                counts["roads"] += kind in _FOR_TRUCKS
                if not counts["limits"]:
                    counts["limits"] += any(_LIMIT.match(tag.k) for tag in tags)
                if (
                    "name" in tags
                    and len(each.nodes)
                    and (node := each.nodes[len(each.nodes) // 2]).location.valid()
                ):
                    for name in _names(tags):
                        writer.add_spot(name, "", (node.lon, node.lat))
            elif (radius := _RADII.get(tags.get("place"))) and (point := _centre(each)):
                for name in _names(tags):
                    writer.add_town(name, point, radius)
        _add_relations(path, locations, relations, writer)
    return counts


def _names(tags: Any) -> list[str]:
    """Where two languages are spoken, a name holds both."""
    written = (tags.get(key, "").replace(" - ", ";").replace(" / ", ";") for key in _NAMES)
    return list(dict.fromkeys(name.strip() for each in written for name in each.split(";") if name.strip()))


def _centre(each: Any) -> Point | None:
    if each.is_node():
        return (each.lon, each.lat) if each.location.valid() else None
    return _mean(_points(each))


def _points(way: Any) -> list[Point]:
    return [(place.lon, place.lat) for node in way.nodes if (place := node.location).valid()]


def _mean(points: list[Point]) -> Point | None:
    corners = set(points)
    return (
        (sum(x for x, _ in corners) / len(corners), sum(y for _, y in corners) / len(corners))
        if corners
        else None
    )


def _add_house(writer: Writer, tags: Any, point: Point, street: str | None) -> bool:
    if street := tags.get("addr:street") or street or tags.get("addr:place"):
        writer.add_spot(
            street, tags["addr:housenumber"], point, tags.get("addr:city", ""), tags.get("addr:postcode", "")
        )
    return bool(street)


def _read_relations(path: Path) -> _Relations:
    found = _Relations()
    each: Any
    for each in osmium.FileProcessor(path, osmium.osm.RELATION):
        tags, kind = each.tags, each.tags.get("type")
        if tags.get("boundary") == "administrative" and tags.get("admin_level") in _LEVELS:
            ways = [member.ref for member in each.members if member.type == "w"]
            found.boundaries.append((_names(tags), int(tags["admin_level"]), ways))
        elif kind in ("associatedStreet", "street") and "name" in tags:
            found.streets |= {(m.type, m.ref): tags["name"] for m in each.members if m.role != "street"}
        elif kind == "multipolygon" and "addr:housenumber" in tags:
            for way in [m.ref for m in each.members if m.type == "w" and m.role != "inner"][:1]:
                found.buildings[way] = dict(tags)
    return found


def _add_relations(path: Path, locations: Any, relations: _Relations, writer: Writer) -> None:
    wanted = {way for *_, ways in relations.boundaries for way in ways} | relations.buildings.keys()
    ways = osmium.FileProcessor(path, osmium.osm.WAY).with_filter(EntityFilter(osmium.osm.WAY))
    lines = {}
    way: Any
    for way in ways.with_filter(IdFilter([each for each in wanted if each > 0])):
        try:
            places = [locations.get(node.ref) for node in way.nodes]
        except KeyError:  # it leaves the extract
            continue
        lines[way.id] = np.array([(place.lon, place.lat) for place in places], np.float32).reshape(-1, 2)
    for number, tags in relations.buildings.items():
        if number in lines and (point := _mean([(x, y) for x, y in lines[number].tolist()])):
            _add_house(writer, tags, point, None)
    for names, level, members in relations.boundaries:
        own = [lines[number] for number in dict.fromkeys(members) if len(lines.get(number, ())) > 1]
        ends = Counter(tuple(line[end]) for line in own for end in (0, -1))
        if own and not any(count % 2 for count in ends.values()):
            edges = np.vstack([np.hstack((line[:-1], line[1:])) for line in own])
            for name in names:
                writer.add_area(name, level, edges)


if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    try:
        (target / "counts.json").write_text(json.dumps(copy_addresses(source, target)))
    except RuntimeError as error:  # how osmium reports a damaged file
        print(error, file=sys.stderr)
        sys.exit(65)
