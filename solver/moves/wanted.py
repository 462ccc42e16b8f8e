"""Trucks' days as someone wants them, before they have times or loads."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.editing.slot_windows import Span
from solver.model import Vehicle
from solver.plan import Trip
from solver.trips import boxes_by_stop
from solver.under_way import untimed


class WantedStop(NamedTuple):
    customer: str
    pieces: tuple[tuple[str, int], ...]  # by item
    slots: tuple[Span, ...] = ()  # it should begin in one of these
    owed: tuple[Span, ...] = ()  # promised for these very goods
    is_moved: bool = False  # its slot yields first
    is_excused: bool = False  # its promise was broken earlier, so keeping it is only a wish


Stops = tuple[WantedStop, ...]


class WantedTrip(NamedTuple):
    earlier: int | None  # the position of the trip that it was
    stops: Stops
    is_on_the_road: bool = False  # then these are its stops to come

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.customer for stop in self.stops)

    @property
    def cargo(self) -> dict[str, Counter[str]]:
        return {stop.customer: Counter(dict(stop.pieces)) for stop in self.stops}

    @property
    def goods(self) -> tuple[tuple[str, tuple[tuple[str, int], ...]], ...]:
        """All that its load depends on."""
        return tuple(stop[:2] for stop in self.stops)


class WantedShift(NamedTuple):
    row: int  # its position in `Plan.shifts`, or the next one for an extra truck
    vehicle: str
    trips: tuple[WantedTrip, ...]  # without those that are over

    @property
    def stops(self) -> list[WantedStop]:
        return [stop for trip in self.trips for stop in trip.stops]

    def with_stops(self, turn: int, stops: Stops) -> WantedShift:
        trip = WantedTrip(self.trips[turn].earlier, stops, self.trips[turn].is_on_the_road)
        return WantedShift(self.row, self.vehicle, (*self.trips[:turn], trip, *self.trips[turn + 1 :]))

    def with_new_trip(self, turn: int) -> WantedShift:
        return self._replace(trips=(*self.trips[:turn], WantedTrip(None, ()), *self.trips[turn:]))

    def without_empty_trips(self) -> WantedShift:
        return WantedShift(
            self.row, self.vehicle, tuple(t for t in self.trips if t.stops or t.is_on_the_road)
        )


class Change(NamedTuple):
    """One way to do what was asked. The truck that was aimed at comes first."""

    shifts: tuple[WantedShift, ...]
    position: int = 0  # of the first stop that was moved
    is_run: bool = True  # the others follow it at once


def pieces_in(counts: Counter[str]) -> tuple[tuple[str, int], ...]:
    return tuple(sorted((+counts).items()))


def stops_of(trip: Trip) -> Stops:
    counts = boxes_by_stop(trip)
    slots = ((stop.slot,) if stop.slot else () for stop in trip.stops)
    return tuple(
        WantedStop(name, pieces_in(counts[name]), own, own)
        for name, own in zip(trip.customers, slots, strict=True)
    )


def merged(stops: Iterable[WantedStop]) -> Stops:
    """Parts of one order become one stop, in the place of the first."""
    found: dict[str, WantedStop] = {}
    for stop in stops:
        if first := found.get(stop.customer):
            stop = first._replace(
                pieces=pieces_in(Counter(dict(first.pieces)) + Counter(dict(stop.pieces))),
                slots=tuple(sorted({*first.slots, *stop.slots})),
                owed=tuple(sorted({*first.owed, *stop.owed})),
            )
        found[stop.customer] = stop
    return tuple(found.values())


def blank_trip(vehicle: Vehicle, customers: Sequence[str], earlier: Trip | None = None) -> Trip:
    """It has no times. Its load and walls are those of the `earlier` trip."""
    stops = tuple(map(untimed, customers))
    if earlier:
        return replace(earlier, stops=stops, road=())
    return Trip(
        vehicle=vehicle.name,
        stops=stops,
        boxes=(),
        distance=0,
        cost=0,
        leaves=0,
        returns=0,
        plate=vehicle.plate,
        driver=vehicle.driver,
        container=vehicle.container,
    )
