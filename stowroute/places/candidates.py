"""What a search for an address finds, and what is left when it finds no street."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from stowroute.places.geometry import Point, clusters, kilometres
from stowroute.places.locality import Locality

HOUSE, STREET, POSTCODE, TOWN = "house", "street", "postcode", "town"
ROUGH = (STREET, POSTCODE, TOWN)
MOST_CANDIDATES = 8
_ONE_TOWN_KM = 8.0


class Candidate(NamedTuple):
    point: Point
    level: str  # TABLE, HOUSE or one of ROUGH
    label: str
    credit: str


@dataclass(frozen=True)
class Match:
    """With no candidate it was not found. With several, the first is the likeliest if `is_likely`."""

    candidates: tuple[Candidate, ...] = ()
    is_likely: bool = True
    remark: str = ""  # what the planner should know

    @property
    def best(self) -> Candidate | None:
        return self.candidates[0] if self.candidates and self.is_likely else None


def by_locality(locality: Locality) -> Match:
    towns = locality.towns
    groups = [towns[min(group)] for group in clusters([town.point for town, _ in towns], _ONE_TOWN_KM)]
    by_town = tuple(
        Candidate(
            town.point,
            TOWN,
            " ".join((town.name, *town.region.upper().split()[1:])) if len(groups) > 1 else town.name,
            source.credit,
        )
        for town, source in groups
    )
    if not (locality.postcode and locality.postcode_source and (point := locality.postcode_point)):
        return Match(by_town, len(by_town) == 1)
    countries = {each.country: each for each in locality.postcode_points}
    is_named = any(kilometres(town.point, point) <= town.radius + 10 for town, _ in towns)
    if len(countries) > 1 and not is_named:
        places = (
            Candidate((p.x, p.y), POSTCODE, f"{p.town}, {p.country}", locality.postcode_source.credit)
            for p in countries.values()
        )
        return Match(tuple(places), False)
    own = min(locality.postcode_points, key=lambda each: kilometres((each.x, each.y), point))
    by_code = Candidate(
        point, POSTCODE, f"{locality.postcode.code} {own.town}".strip(), locality.postcode_source.credit
    )
    if towns and not is_named:
        nearest = min(by_town, key=lambda town: kilometres(town.point, point))
        apart = kilometres(nearest.point, point)
        return Match((by_code, nearest), remark=f"Its postcode and its town lie {apart:,.0f} km apart.")
    return Match((by_code,))
