"""How full trips are, by each capacity in which their goods are known."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from solver import Item, Problem
from solver.for_app import Trip, capacities_of, cargo_of, shares_of, with_room_as_boxes
from stowroute.common.units import Units, counted, percent
from stowroute.views.loads import goods
from stowroute.views.loads.floor import FLOOR, area_taken, area_unit, floor_of
from stowroute.views.loads.goods import LOADING_METRES, PALLETS, PIECES, SPACE, VOLUME, WEIGHT
from stowroute.views.loads.steps import boxes_by_leg
from stowroute.views.units.names import picked_among

_CAPACITIES = (*SPACE, PIECES, WEIGHT)


@dataclass(frozen=True, kw_only=True)
class Fill:
    """What is aboard of one capacity, against what could be."""

    capacity: str
    amount: float
    limit: float  # infinite if there is none
    is_partial: bool = False  # it is not known for some of the goods
    is_guessed: bool = False
    trips: int = 1  # for which it is known
    place: int = 0  # of the floor: the area that each unit takes, if they are all alike

    @property
    def share(self) -> float | None:
        """None where there is no limit to measure against."""
        return self.amount / self.limit if 0 < self.limit < math.inf else None

    def label(self, units: Units) -> str:
        return f"by {goods.title_of(self.capacity, units).lower()}"

    def share_in_words(self) -> str:
        share = self.share or 0.0
        if self.is_partial:
            return f"at least {percent(share)}" if share >= 0.005 else "partly known"
        return "under 1 %" if 0 < share < 0.005 else percent(share)

    def in_words(self, units: Units) -> str:
        """As in "7.5 of 12 m³"."""
        if self.place:
            return f"{self.amount / self.place:,.0f} of {counted(round(self.limit / self.place), 'place')}"
        if self.capacity == FLOOR:
            area = area_unit(units)
            return f"{area.number(self.amount)} of {area(self.limit)}"
        least = "at least " if self.is_partial else ""
        if self.share is None:
            return least + goods.amount_in_words(self.amount, self.capacity, units)
        number = goods.number_in_words(self.amount, goods.unit_of(self.capacity, units))
        return f"{least}{number} of {goods.amount_in_words(self.limit, self.capacity, units)}"


class Leg(NamedTuple):
    delivered: float  # still aboard
    collected: float
    unknown: int  # lines aboard of which this capacity is not known


@dataclass(frozen=True, kw_only=True)
class FillByLeg:
    """One capacity of one trip: as it leaves, and after each stop."""

    capacity: str
    limit: float
    legs: list[Leg]
    is_guessed: bool
    is_converted: bool  # some goods take their share of it by another measure of the space
    place: int = 0

    def after(self, stops_made: int) -> Fill:
        leg = self.legs[stops_made]
        return self._fill(leg.delivered + leg.collected, bool(leg.unknown))

    @property
    def fullest(self) -> Fill:
        most = max(leg.delivered + leg.collected for leg in self.legs)
        return self._fill(most, any(leg.unknown for leg in self.legs))

    def _fill(self, amount: float, is_partial: bool) -> Fill:
        return Fill(
            capacity=self.capacity,
            amount=amount,
            limit=self.limit,
            is_partial=is_partial,
            is_guessed=self.is_guessed,
            place=self.place,
        )


def fill_by_leg(problem: Problem, trip: Trip) -> dict[str, FillByLeg]:
    """By capacity, with weight last. One of which nothing is known is left out."""
    trip = goods.whole_load(trip)
    vehicle, cargo = problem.vehicles_by_name[trip.vehicle], _cargo_by_stop(problem, trip)
    items = [item for stop in cargo for item in stop]
    limits = capacities_of(vehicle, problem.rules, not trip.counted)._asdict() | {WEIGHT: vehicle.payload}
    if trip.all_boxes:  # the goods without sizes have their room, so the whole space counts
        limits[VOLUME] = capacities_of(vehicle, problem.rules, True).volume

    # For placed boxes alone, the floor that a truck has by its sizes is told by the length of the load.
    on_the_floor = any((item.pallets or item.loading_metres) and not item.is_measured for item in items)
    floor = vehicle.max_pallets or vehicle.max_loading_metres or on_the_floor
    stated = {PALLETS: floor, LOADING_METRES: floor, PIECES: vehicle.max_units}

    def is_shown(capacity: str) -> bool:
        if problem.is_measured and capacity in (VOLUME, WEIGHT):
            return True
        if capacity == PIECES or (capacity in stated and trip.all_boxes):
            return bool(stated[capacity] and limits[capacity] < math.inf and goods.total_of(items, capacity))
        return bool(goods.total_of(items, capacity))

    def taken(item: Item, capacity: str) -> float:
        amount = goods.amount_of(item, capacity)
        if amount or trip.all_boxes or capacity not in SPACE or limits[capacity] == math.inf:
            return amount
        return float(getattr(shares_of(item, vehicle, problem.rules), capacity) * limits[capacity])

    found = {FLOOR: _floor_by_leg(problem, trip)} if trip.all_boxes and picked_among(items) else {}
    for capacity in filter(is_shown, _CAPACITIES):
        stops = [[(item, taken(item, capacity)) for item in stop] for stop in cargo]
        found[capacity] = FillByLeg(
            capacity=capacity,
            limit=limits[capacity],
            legs=_legs(stops, may_be_unknown=bool(trip.counted))[: len(trip.stops) + 1],
            is_guessed=any(capacity in item.estimated for item in items),
            is_converted=any(
                amount and not goods.amount_of(item, capacity) for stop in stops for item, amount in stop
            ),
        )
    return found


def _cargo_by_stop(problem: Problem, trip: Trip) -> list[Sequence[Item]]:
    """What is delivered or collected at each. Deliveries that stay aboard follow the last."""
    cargo = cargo_of(problem, trip)
    served: list[Sequence[Item]] = [() if stop.failed else cargo.pop(stop.customer) for stop in trip.stops]
    staying = [[item for item in items if not item.collect] for items in cargo.values()]
    return served + staying if trip.stops or trip.so_far else list(cargo.values())


def _floor_by_leg(problem: Problem, trip: Trip) -> FillByLeg:
    limit, place = floor_of(problem, trip)
    taken, legs = set(with_room_as_boxes(trip).collected), []
    for boxes in boxes_by_leg(trip):
        collected = area_taken(box for box in boxes if box in taken)
        legs.append(Leg(area_taken(boxes) - collected, collected, 0))
    return FillByLeg(
        capacity=FLOOR, limit=limit, legs=legs, is_guessed=False, is_converted=False, place=place
    )


def _legs(stops: Sequence[Sequence[tuple[Item, float]]], *, may_be_unknown: bool) -> list[Leg]:
    def aboard(collect: bool) -> list[tuple[float, int]]:
        """Deliveries add up from the last stop back, and collections from the first on."""
        each = [[amount for item, amount in stop if item.collect == collect] for stop in stops]
        way = 1 if collect else -1
        sums = accumulate(map(math.fsum, each[::way]), initial=0.0)
        unknown = accumulate((amounts.count(0) for amounts in each[::way]), initial=0)
        return list(zip(sums, unknown, strict=True))[::way]

    return [
        Leg(delivered, collected, some + more if may_be_unknown else 0)
        for (delivered, some), (collected, more) in zip(aboard(False), aboard(True), strict=True)
    ]


def fills(problem: Problem, trips: Sequence[Trip]) -> dict[str, Fill]:
    """Of these trips together, each at its fullest."""
    if not trips and problem.is_measured:
        return {VOLUME: Fill(capacity=VOLUME, amount=0.0, limit=0.0, trips=0)}
    each = [{name: by_leg.fullest for name, by_leg in fill_by_leg(problem, trip).items()} for trip in trips]
    return {
        capacity: Fill(
            capacity=capacity,
            amount=math.fsum(fill.amount for fill in known),
            limit=sum(fill.limit for fill in known),
            is_partial=any(fill.is_partial for fill in known),
            is_guessed=any(fill.is_guessed for fill in known),
            trips=len(known),
            place=known[0].place if len({fill.place for fill in known}) == 1 else 0,
        )
        for capacity in (FLOOR, *_CAPACITIES)
        if (known := [of_trip[capacity] for of_trip in each if capacity in of_trip])
    }


def main_fill(problem: Problem, known: Mapping[str, Fill]) -> Fill | None:
    """The one figure for a plan: of those best known, the fullest measure of space, or else the weight."""
    if problem.is_measured:
        floor, volume = known.get(FLOOR), known[VOLUME]
        return floor if floor and 2 * floor.trips >= volume.trips else volume
    limited = [fill for fill in known.values() if fill.share is not None]
    return max(
        limited,
        key=lambda fill: (fill.trips, not fill.is_partial, fill.capacity != WEIGHT, fill.share or 0.0),
        default=None,
    )
