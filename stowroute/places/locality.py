"""Where an address's town and postcode say that it lies."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from rapidfuzz import process
from rapidfuzz.distance import OSA

from stowroute.places.gazetteer import VILLAGE_KM, PostcodePoint, Spot, Town
from stowroute.places.geometry import Area, Point, box_around, kilometres, middle
from stowroute.places.postcodes import Postcode
from stowroute.places.sources import MAP, Source
from stowroute.places.spelling import short_names, town_key

_NEIGHBOURING_KM = 2.5  # beyond a boundary or a radius
_SHORTEST_WITH_A_SLIP = 5  # letters
_SMALL_POSTCODE_KM = 0.5
_WIDEST_POSTCODE = 3  # times the usual radius
_COUNTY_LEVEL = 6


class Fit(IntEnum):
    """Of a house to a locality, the best first."""

    INSIDE = 0  # by its own town or postcode, or by the boundary
    NEAR = 1  # where no boundary is known
    NEIGHBOURING = 2
    ELSEWHERE = 3


@dataclass
class Locality:
    name: str = ""  # of the town; empty unless a source knows it
    is_respelled: bool = False  # the address has a slip in it, or an addition that no source knows
    towns: list[tuple[Town, Source]] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    neighbours: list[Town] = field(default_factory=list)  # where there are no areas
    postcode: Postcode | None = None
    postcode_points: list[PostcodePoint] = field(default_factory=list)
    postcode_source: Source | None = None
    postcode_km: float = VILLAGE_KM
    _fits: dict[Spot, Fit] = field(default_factory=dict)

    @property
    def is_known(self) -> bool:
        return bool(self.towns or self.areas or self.postcode_points)

    @property
    def postcode_point(self) -> Point | None:
        """Of a postcode's several villages, the one that the address names."""
        named = [p for p in self.postcode_points if self.name and town_key(p.town) == town_key(self.name)]
        return middle([(p.x, p.y) for p in points]) if (points := named or self.postcode_points) else None

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Around all that is not `ELSEWHERE`."""
        circles = list(self._circles())
        points = [point for point, _ in circles] + [corner for area in self.areas for corner in area.corners]
        return box_around(points, max((km for _, km in circles), default=0) + 2 * _NEIGHBOURING_KM)

    def fit(self, spot: Spot) -> Fit:
        if spot not in self._fits:
            self._fits[spot] = self._fit(spot)
        return self._fits[spot]

    def has_postcode_of(self, spot: Spot) -> bool:
        return self.postcode is not None and spot.postcode in self.postcode.spellings()

    def _fit(self, spot: Spot) -> Fit:
        is_its_town = bool(spot.town and self.name) and town_key(spot.town) in map(
            town_key, short_names(self.name)
        )
        if is_its_town or self.has_postcode_of(spot) or any(area.holds(spot.point) for area in self.areas):
            return Fit.INSIDE
        beyond = min((kilometres(spot.point, point) - km for point, km in self._circles()), default=1e9)
        names_another = bool(spot.town and self.name) or bool(
            spot.postcode and self.postcode and not self.name
        )
        if beyond <= 0 and not (self.areas or names_another or self._is_nearer_a_neighbour(spot.point)):
            return Fit.NEAR
        is_close = beyond <= (0 if self.areas else _NEIGHBOURING_KM) or any(
            area.kilometres_to(spot.point) <= _NEIGHBOURING_KM for area in self.areas
        )
        return Fit.NEIGHBOURING if is_close else Fit.ELSEWHERE

    def _is_nearer_a_neighbour(self, point: Point) -> bool:
        own = min(kilometres(point, centre) for centre, _ in self._circles())
        return any(own > 2 * kilometres(point, town.point) + 1 for town in self.neighbours)

    def kilometres_from_postcode(self, point: Point) -> float:
        """Beyond its likely edge. A map's few houses say little about that."""
        is_listed = self.postcode_source is not None and self.postcode_source.kind != MAP
        away = (kilometres(point, (p.x, p.y)) for p in self.postcode_points if is_listed)
        return max(0.0, min(away, default=0.0) - _WIDEST_POSTCODE * self.postcode_km)

    def _circles(self) -> Iterator[tuple[Point, float]]:
        yield from ((town.point, town.radius) for town, _ in self.towns)
        yield from (((p.x, p.y), self.postcode_km) for p in self.postcode_points[:50])


def find_locality(
    sources: Sequence[Source], names: Sequence[str], postcode: Postcode | None, country: str
) -> Locality:
    """`names` may hold a village, its town and its state, in that order."""
    locality = Locality(postcode=postcode)
    # A map knows a postcode only from the few houses that name it.
    by_trust = sorted(sources, key=lambda source: source.kind == MAP)
    for code, source in ((code, s) for code in (postcode.spellings() if postcode else ()) for s in by_trust):
        if points := [
            p for p in source.gazetteer.postcodes(code) if not country or p.country in ("", country)
        ]:
            locality.postcode_points, locality.postcode_source = points, source
            if postcode and code == postcode.code != postcode.district:
                locality.postcode_km = _SMALL_POSTCODE_KM
            break
    for key, is_as_written in _town_keys(sources, names):
        towns = [
            (t, s)
            for s in sources
            for t in s.gazetteer.towns(key)
            if not country or t.country in ("", country)
        ]
        areas = _areas_of(sources, key)
        if towns or areas:
            regions = {town_key(word) for each in names for word in (each, each.split()[-1])} - {key, ""}
            locality.towns = [pair for pair in towns if regions & set(pair[0].region.split())] or towns
            if len(locality.towns) < len(towns):  # its state is named
                areas = [
                    a
                    for a in areas
                    if any(a.kilometres_to(t.point) < t.radius + 10 for t, _ in locality.towns)
                ]
            # A county is often named after its town.
            finest = min(8, max((area.level for area in areas), default=0))
            locality.areas = [area for area in areas if area.level >= finest]
            locality.name = towns[0][0].name if towns else areas[0].name
            locality.is_respelled = not is_as_written
            break
    _keep_the_postcodes_town(locality)
    if locality.towns and not locality.areas:
        maps = (source for source in sources if source.kind == MAP)
        around = (town for source in maps for town in source.gazetteer.settlements(locality.box))
        locality.neighbours = [town for town in around if town.name != locality.name]
    return locality


def is_town(sources: Sequence[Source], name: str) -> bool:
    key = town_key(name)
    return any(source.gazetteer.towns(key) for source in sources) or bool(_areas_of(sources, key))


def _areas_of(sources: Sequence[Source], key: str) -> list[Area]:
    """A county or a state counts only if it is a city."""
    is_city = any(source.gazetteer.towns(key) for source in sources)
    return [
        a for source in sources for a in source.gazetteer.areas(key) if is_city or a.level > _COUNTY_LEVEL
    ]


def _town_keys(sources: Sequence[Source], names: Sequence[str]) -> Iterator[tuple[str, bool]]:
    """As written; then the pieces of "Gamprin-Bendern" and "Mauren FL"; then with a slip. Is each as good?"""
    yield from ((town_key(name), True) for name in names if len(name) > 2)
    for name in names:
        yield town_key(re.sub(r"( [A-Za-z]{2}| \d+| (?i:cedex).*)$", "", name)), True
        halves = re.split(r" ?[-/] ?| OT ", name)
        yield from (
            (town_key(half), all(is_town(sources, h) for h in halves))
            for half in halves[::-1]
            if len(half) > 2
        )
        words = name.split()
        yield from (
            (town_key(" ".join(words[:count])), False)
            for count in range(len(words) - 1, 0, -1)
            if len(words[0]) > 2
        )
    for name, source in ((name, source) for name in names for source in sources):
        if len(key := town_key(name)) >= _SHORTEST_WITH_A_SLIP:
            alike = process.extract(
                key, source.gazetteer.town_keys, scorer=OSA.distance, score_cutoff=1, limit=2
            )
            if len(alike) == 1:
                yield alike[0][0], False


def _keep_the_postcodes_town(locality: Locality) -> None:
    """Of several towns with one name."""
    if point := locality.postcode_point:
        near = [pair for pair in locality.towns if kilometres(pair[0].point, point) <= pair[0].radius + 10]
        locality.towns = near or locality.towns
        locality.areas = [
            a for a in locality.areas if a.holds(point) or a.kilometres_to(point) < 10
        ] or locality.areas
