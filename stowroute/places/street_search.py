"""Choose among the houses and the pieces of the streets that have one name."""

from __future__ import annotations

from dataclasses import dataclass, replace

from stowroute.places.addresses import Address
from stowroute.places.candidates import HOUSE, MOST_CANDIDATES, STREET, Candidate, Match, by_locality
from stowroute.places.gazetteer import Spot
from stowroute.places.geometry import box_around, clusters, kilometres, middle
from stowroute.places.locality import Fit, Locality
from stowroute.places.postcodes import as_postcode
from stowroute.places.sources import MAP, TABLE, Source
from stowroute.places.spelling import house_numbers, leading_number, street_key

_ONE_HOUSE_KM, _ONE_STREET_KM, _POSTAL_TOWN_KM = 0.2, 1.0, 20
_SAME_STREET_KM = 0.7  # from a house to its street's last piece in the next town


@dataclass
class StreetSearch:
    """Among the spots of one street name, in one source."""

    source: Source
    address: Address
    locality: Locality

    def among(self, spots: list[Spot]) -> Match | None:
        houses = self._numbered(spots)
        if self.source.kind == TABLE:
            houses = houses if self.address.number else [spot for spot in spots if not spot.number]
            if fitting := [house for house in houses if self._agrees(house)]:
                return self._one_of(fitting, TABLE)
            unsure = [house for house in houses if self._agrees(house) is None]
            return (
                replace(
                    self._one_of(unsure, TABLE),
                    remark="Your table has that street and number; check the town.",
                )
                if unsure
                else None
            )
        if not self.locality.is_known:
            return self._anywhere(houses, spots)
        house_fit, houses = self._best(houses)
        if house_fit <= Fit.NEAR:
            return self._checked(self._one_of(houses, HOUSE), houses)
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

    def beyond_its_town(self) -> Match | None:
        """A postal town can reach far past its boundary."""
        rough = by_locality(self.locality).candidates[:1]
        if self.source.kind != MAP or not rough:
            return None
        box = box_around([rough[0].point], _POSTAL_TOWN_KM)
        if not (
            houses := self._numbered(self.source.gazetteer.spots(street_key(self.address.street).text, box))
        ):
            return None
        far = self._one_of(houses, HOUSE).candidates
        return Match((*rough, *far), remark=f"The map has that house only as {far[0].label}.")

    def _checked(self, match: Match, houses: list[Spot]) -> Match:
        """A house in a town of the right name may still contradict its postcode."""
        postcode, best = self.address.postcode, match.best
        if not (postcode and best) or any(map(self.locality.has_postcode_of, houses)):
            return match
        if self.locality.kilometres_from_postcode(best.point):
            others = by_locality(self.locality).candidates[:1]
            return Match((best, *others), remark="The house lies far from its postcode.")
        areas = {house.postcode[:2] for house in houses} - {""}
        if not (areas or self.locality.postcode_points):
            areas = self.source.gazetteer.postcode_areas(box_around([best.point], _POSTAL_TOWN_KM))
        if areas and areas.isdisjoint(code[:2] for code in postcode.spellings()):
            return replace(
                match, is_likely=False, remark=f"On the map, postcodes there begin with {min(areas)}."
            )
        return match

    def _agrees(self, house: Spot) -> bool | None:
        """For a row of the firm's table. None if nothing tells."""
        address = self.address
        if house.postcode and address.postcode:
            return as_postcode(house.postcode).district.lstrip("0") == address.postcode.district.lstrip("0")
        if not (address.names or address.postcode) or not (house.town or house.postcode):
            return True
        if self.locality.is_known:
            return self.locality.fit(house) <= Fit.NEAR
        return False if house.town and address.names else None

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
        return (
            replace(match, remark="The map does not show whether it is in that town.")
            if names or self.address.postcode
            else match
        )

    def _elsewhere(self, match: Match, is_sure: bool = True) -> Match:
        first = match.candidates[0]
        others = () if is_sure else by_locality(self.locality).candidates[:1]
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
        street = f"{gazetteer.street_name(spot.street)} {'' if level == STREET else spot.number}".strip()
        label = ", ".join(filter(None, (street, spot.town or gazetteer.town_at(point))))
        return Candidate(point, level, label, self.source.credit)
