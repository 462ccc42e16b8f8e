"""Find an address in the firm's table, or else at its house, its street, its postcode or its town."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rapidfuzz import process
from rapidfuzz.distance import OSA

from stowroute.places.addresses import Address, parse_address, possible_addresses
from stowroute.places.candidates import HOUSE, MOST_CANDIDATES, STREET, Match, by_locality
from stowroute.places.gazetteer import Gazetteer
from stowroute.places.geometry import Point, kilometres
from stowroute.places.locality import Locality, find_locality, is_town
from stowroute.places.sources import MAP, TABLE, Source
from stowroute.places.spelling import street_key
from stowroute.places.street_search import StreetSearch

_A_DAYS_REACH_KM = 150


class Finder:
    def __init__(self, sources: Sequence[Source], country: str = "") -> None:
        self.sources, self._country = sources, country
        self._localities: dict[tuple[object, ...], Locality] = {}

    def find(self, text: str, near: Point | None = None) -> Match:
        """Of places with one name, those far from `near` give way."""
        matches = []
        for address in (
            each for reading in possible_addresses(text) for each in self._with_street_apart(reading)
        ):
            matches.append(match := self._find(address, near))
            if match.best and match.best.level in (TABLE, HOUSE) and not match.remark:
                return match
        levels = (TABLE, HOUSE, STREET)  # of those that fall back on the locality, the first reading holds
        on_a_street = [m for m in matches if m.candidates and any(c.level in levels for c in m.candidates)]
        return min(
            on_a_street, key=lambda m: all(c.level == STREET for c in m.candidates), default=matches[0]
        )

    def is_part_of_an_address(self, line: str) -> bool:
        """A second line is for the door, but some hold the village, or the street below a firm's name."""
        address = parse_address(line)
        return is_town(self.sources, line) or bool(address.street and self._is_street(address.street))

    def _find(self, address: Address, near: Point | None) -> Match:
        key = address.names, address.postcode, address.country
        if key not in self._localities:
            self._localities[key] = find_locality(self.sources, *key[:2], address.country or self._country)
        locality = self._localities[key]
        with_houses = (source for source in self.sources if address.street and source.kind in (TABLE, MAP))
        found = (self._on_a_street(source, address, locality) for source in with_houses)
        match = next(filter(None, found), None) or _within_reach(by_locality(locality), near)
        if locality.is_respelled and not (locality.postcode_points or match.remark):
            return replace(match, remark=f"Its town is read as {locality.name}.")
        return match

    def _with_street_apart(self, address: Address) -> Iterator[Address]:
        """The sources tell where "12 Broadway Leeds" is divided, and that "Mill Lane" is no town."""
        if not address.street:
            for at, name in enumerate(address.names):
                others = (*address.names[at + 1 :], *address.names[:at])
                is_last_town = is_town(self.sources, name) and not any(
                    is_town(self.sources, each) for each in others
                )
                if not is_last_town and (
                    self._is_street(name)
                    or (
                        at == 0
                        and not is_town(self.sources, name)
                        and (others or address.postcode or " " in name)
                    )
                ):
                    yield from self._with_street_apart(replace(address, street=name, names=others))
        elif not any(is_town(self.sources, name) for name in address.names) and not self._is_street(
            address.street
        ):
            words = address.street.split()
            spans = ((s, e) for e in range(len(words), 0, -1)[:3] for s in range(bool(address.number), e))
            for start, end in spans:
                if is_town(self.sources, town := " ".join(words[start:end])):
                    yield replace(
                        address, street=" ".join(words[:start]), names=(town, *words[end:], *address.names)
                    )
                    return
        yield address

    def _is_street(self, name: str) -> bool:
        key = street_key(name)
        return any(key in source.gazetteer.streets_with_stem(key.stem) for source in self.sources)

    def _on_a_street(self, source: Source, address: Address, locality: Locality) -> Match | None:
        gazetteer, fallback = source.gazetteer, None
        for step, keys in enumerate(_spellings(gazetteer, address.street)):
            box = (locality.box,) if locality.is_known else ()
            spots = [spot for key in keys for spot in gazetteer.spots(key, *box)]
            if match := StreetSearch(source, address, locality).among(spots):
                if step >= 2 and match.best and not match.remark:
                    match = replace(match, remark=f"It is read as {match.best.label}.")
                if not match.remark or step >= 2 or match.candidates[0].level != STREET:
                    return match
                fallback = fallback or match
        return fallback or StreetSearch(source, address, locality).beyond_its_town()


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


def _within_reach(match: Match, near: Point | None) -> Match:
    if near is None or match.is_likely or not match.candidates:
        return match
    ordered = sorted(match.candidates, key=lambda candidate: kilometres(candidate.point, near))
    if len(close := [each for each in ordered if kilometres(each.point, near) <= _A_DAYS_REACH_KM]) == 1:
        return Match(
            tuple(close), remark=f"Of several such places, {close[0].label} is taken: it is near the depot."
        )
    return replace(match, candidates=tuple(ordered[:MOST_CANDIDATES]))
