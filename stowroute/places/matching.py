"""Find an address in the firm's table, or else at its house, its street, its postcode or its town."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from stowroute.places.addresses import Address, parse_address
from stowroute.places.gazetteer import Gazetteer, Spot
from stowroute.places.geometry import Point, clusters, kilometres, middle
from stowroute.places.locality import Fit, Locality, find_locality, is_town
from stowroute.places.sources import MAP, TABLE, Source
from stowroute.places.spelling import house_numbers, leading_number, street_key

HOUSE, STREET, POSTCODE, TOWN = "house", "street", "postcode", "town"
ROUGH = (STREET, POSTCODE, TOWN)
MOST_CANDIDATES = 8
_ONE_HOUSE_KM, _ONE_STREET_KM, _ONE_TOWN_KM = 0.2, 1.0, 8.0
_SAME_STREET_KM = 0.7  # from a house to its street's last piece in the next town
_A_DAYS_REACH_KM = 150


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


class Finder:
    def __init__(self, sources: Sequence[Source], country: str = "") -> None:
        self.sources, self._country = sources, country
        self._localities: dict[tuple[object, ...], Locality] = {}

    def find(self, text: str, near: Point | None = None) -> Match:
        """Of places with one name, those far from `near` give way."""
        address = self._with_town_apart(parse_address(text))
        key = address.names, address.postcode, address.country
        if key not in self._localities:
            self._localities[key] = find_locality(self.sources, *key[:2], address.country or self._country)
        locality = self._localities[key]
        with_houses = (source for source in self.sources if address.street and source.kind in (TABLE, MAP))
        found = (self._on_a_street(source, address, locality) for source in with_houses)
        match = next(filter(None, found), None) or _within_reach(_by_locality(locality), near)
        if locality.has_a_slip and not (locality.postcode_points or match.remark):
            return replace(match, remark=f"Its town is read as {locality.name}.")
        return match

    def _with_town_apart(self, address: Address) -> Address:
        """The sources tell where "12 High St Leeds" is divided, and that "Mill Lane" is no town."""
        if not address.street and address.names:
            first, *others = address.names
            if is_town(self.sources, first):
                is_street = bool(others) and self._is_street(first) and is_town(self.sources, others[0])
            else:
                is_street = bool(others or address.postcode) or " " in first
            if is_street:
                address = replace(address, street=first, names=tuple(others))
        words = address.street.split()
        if not any(is_town(self.sources, name) for name in address.names) and not self._is_street(
            address.street
        ):
            for start, end in (
                (s, e) for e in (len(words), len(words) - 1) for s in range(bool(address.number), e)
            ):
                if is_town(self.sources, town := " ".join(words[start:end])):
                    return replace(
                        address, street=" ".join(words[:start]), names=(town, *words[end:], *address.names)
                    )
        return address

    def _is_street(self, name: str) -> bool:
        key = street_key(name)
        return any(key in source.gazetteer.streets_with_stem(key.stem) for source in self.sources)

    def _on_a_street(self, source: Source, address: Address, locality: Locality) -> Match | None:
        gazetteer, fallback = source.gazetteer, None
        for step, keys in enumerate(_spellings(gazetteer, address.street)):
            box = (locality.box,) if locality.is_known else ()
            spots = [spot for key in keys for spot in gazetteer.spots(key, *box)]
            if match := _Search(source, address, locality).among(spots):
                if step >= 2 and match.best and not match.remark:
                    match = replace(match, remark=f"It is read as {match.best.label}.")
                if not match.remark or step >= 2 or match.candidates[0].level != STREET:
                    return match
                fallback = fallback or match
        return fallback


def _spellings(gazetteer: Gazetteer, street: str) -> Iterator[list[str]]:
    """The street's own key; then those with a type or a direction more or less; then those a slip away."""
    key = street_key(street)
    yield [key.text]
    yield [
        other.text
        for other in gazetteer.streets_with_stem(key.stem)
        if other != key and all(a == b or not (a and b) for a, b in zip(key[1:], other[1:], strict=True))
    ]
    slips = (len(key.stem) >= 5) + (len(key.stem) >= 12)
    alike = process.extract(
        key.text, gazetteer.street_keys, scorer=OSA.distance, score_cutoff=slips, limit=20
    )
    # A slip changes no number and no direction.
    exact = re.compile(r"\d+| \w+$")
    near = [(d, other) for other, d, _ in alike if d and exact.findall(other) == exact.findall(key.text)]
    for distance in (1, 2):
        yield [other for own, other in near if own == distance]


@dataclass
class _Search:
    """Among the spots of one street name, in one source."""

    source: Source
    address: Address
    locality: Locality

    def among(self, spots: list[Spot]) -> Match | None:
        houses = self._numbered(spots)
        if self.source.kind == TABLE:
            houses = houses if self.address.number else [spot for spot in spots if not spot.number]
            is_free = not (self.address.names or self.address.postcode)
            fitting = [h for h in houses if is_free or not (h.town or h.postcode) or self._agrees(h)]
            return self._one_of(fitting, TABLE) if fitting else None
        if not self.locality.is_known:
            return self._anywhere(houses, spots)
        house_fit, houses = self._best(houses)
        if house_fit <= Fit.NEAR:
            return self._one_of(houses, HOUSE)
        street_fit, pieces = self._best(spots)
        if house_fit is Fit.NEIGHBOURING:
            match = self._elsewhere(self._one_of(houses, HOUSE))
            gap = min(kilometres(house.point, piece.point) for house in houses for piece in pieces)
            if street_fit <= Fit.NEAR and gap > _SAME_STREET_KM:
                # The map may lack the house in the right town, and streets in two towns may share a name.
                own = self._one_of(pieces, STREET).candidates
                remark = f"The map has that street there, but that house only as {match.candidates[0].label}."
                return Match((*own, *match.candidates), len(own) == 1, remark)
            return match
        if street_fit is Fit.ELSEWHERE:
            return None
        match = self._one_of(pieces, STREET)
        return self._elsewhere(match, is_sure=False) if street_fit is Fit.NEIGHBOURING else match

    def _agrees(self, house: Spot) -> bool:
        if house.postcode and self.address.postcode:
            return house.postcode.lstrip("0").startswith(self.address.postcode.district.lstrip("0"))
        return self.locality.fit(house) <= Fit.NEAR or not (house.town and self.address.names)

    def _numbered(self, spots: list[Spot]) -> list[Spot]:
        """12a stands in for 12, and the reverse."""
        wanted = house_numbers(self.address.number)
        if not wanted:
            return []
        first = leading_number(wanted[0])
        houses = [spot for spot in spots if spot.number in wanted or leading_number(spot.number) == first]
        exact = [house for house in houses if house.number in wanted]
        return [
            h
            for h in houses
            if h in exact or all(kilometres(h.point, e.point) > _ONE_STREET_KM for e in exact)
        ]

    def _best(self, spots: list[Spot]) -> tuple[Fit, list[Spot]]:
        best = min(map(self.locality.fit, spots), default=Fit.ELSEWHERE)
        fitting = [spot for spot in spots if self.locality.fit(spot) is best]
        return best, fitting

    def _anywhere(self, houses: list[Spot], spots: list[Spot]) -> Match | None:
        """The address names no place that the sources know."""
        if not spots:
            return None
        match = self._one_of(houses or spots, HOUSE if houses else STREET)
        names = " ".join(self.address.names)
        if names and self.source.gazetteer.town_keys:
            return replace(
                match, is_likely=False, remark=f"{names} is not on the map, which has only this street."
            )
        if self.address.postcode and any(spot.postcode for spot in houses):
            return replace(match, is_likely=False, remark="The map has it only under another postcode.")
        return self._elsewhere(match) if self.address.postcode and self.source.gazetteer.town_keys else match

    def _elsewhere(self, match: Match, is_sure: bool = True) -> Match:
        first = match.candidates[0]
        others = () if is_sure else _by_locality(self.locality).candidates[:1]
        return replace(
            match, candidates=(*match.candidates, *others), remark=f"The map has it as {first.label}."
        )

    def _one_of(self, spots: list[Spot], level: str) -> Match:
        """The postcode decides between several, where it clearly can."""
        apart = _ONE_STREET_KM if level == STREET else _ONE_HOUSE_KM
        groups = [[spots[n] for n in group] for group in clusters([spot.point for spot in spots], apart)]
        groups = [group for group in groups if any(map(self.locality.has_postcode_of, group))] or groups
        anchor = self.locality.postcode_point or next((town.point for town, _ in self.locality.towns), None)
        if anchor and groups[1:]:
            away = [min(kilometres(spot.point, anchor) for spot in group) for group in groups]
            groups = [groups[n] for n in sorted(range(len(groups)), key=away.__getitem__)]
            nearest, second, *_ = sorted(away)
            if self.locality.postcode_point and second > 2 * nearest + 1:
                return Match(
                    (self._candidate(groups[0], level),),
                    remark="Of several such addresses, the one nearest to its postcode is taken.",
                )
        return Match(
            tuple(self._candidate(group, level) for group in groups[:MOST_CANDIDATES]), len(groups) == 1
        )

    def _candidate(self, group: list[Spot], level: str) -> Candidate:
        point, wanted = middle([spot.point for spot in group]), leading_number(self.address.number)
        numbers = [(number, spot) for spot in group if (number := leading_number(spot.number)) is not None]
        if level == STREET and wanted is not None and numbers:
            point = min(numbers, key=lambda pair: abs(pair[0] - wanted) + 3 * ((pair[0] - wanted) % 2))[
                1
            ].point
        gazetteer, spot = self.source.gazetteer, group[0]
        street = f"{gazetteer.street_name(spot.street)} {spot.number * (level != STREET)}".strip()
        label = ", ".join(filter(None, (street, spot.town or gazetteer.town_at(point))))
        return Candidate(point, level, label, self.source.credit)


def _by_locality(locality: Locality) -> Match:
    towns = locality.towns
    groups = [towns[min(group)] for group in clusters([town.point for town, _ in towns], _ONE_TOWN_KM)]
    by_town = tuple(
        Candidate(
            town.point,
            TOWN,
            " ".join((town.name, *town.region.upper().split()[1:] * (len(groups) > 1))),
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


def _within_reach(match: Match, near: Point | None) -> Match:
    if near is None or match.is_likely or not match.candidates:
        return match
    ordered = sorted(match.candidates, key=lambda candidate: kilometres(candidate.point, near))
    if len(close := [each for each in ordered if kilometres(each.point, near) <= _A_DAYS_REACH_KM]) == 1:
        return Match(
            tuple(close), remark=f"Of several such places, {close[0].label} is taken: it is near the depot."
        )
    return replace(match, candidates=tuple(ordered[:MOST_CANDIDATES]))
