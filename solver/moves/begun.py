"""A shift whose first trip has left. Its past stays, and so does each box that is aboard."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Set
from dataclasses import replace
from functools import cache, cached_property
from itertools import combinations

from solver.common.wording import Reason
from solver.evaluation.replay import latest_end
from solver.model import Problem
from solver.moves.estimates import Onward
from solver.moves.wanted import WantedShift, WantedStop, WantedTrip, blank_trip, stops_of
from solver.packing.one_truck import proven_obstacle
from solver.plan import Stop, Trip
from solver.replanning.inserting import may_go_again
from solver.replanning.loads import Obstacles, is_collection, with_obstacles_named, with_stops
from solver.replanning.records import as_planned_until, record_of, with_trip
from solver.replanning.timing import keeps_firms_limits, stops_to_come, timed, without_lost_slots
from solver.trips import Shift, boxes_by_stop
from solver.under_way import as_loaded, untimed


class Begun:
    """`wanted` is what is left of it: the stops to come of a trip on the road, and the later trips."""

    def __init__(self, problem: Problem, shift: Shift, now: float, planned: WantedShift) -> None:
        self._problem, self._before = problem, as_planned_until(problem, shift, now)
        self.turn, self._so_far = record_of(self._before)  # of the last trip that has left
        self._trip, self.stops_done = self._before[self.turn], self._so_far.stops_done
        self._late = frozenset(stop.customer for stop in stops_to_come(self._before) if stop.late)
        self._unloading_order = {name: n for n, name in enumerate(as_loaded(self._trip).customers)}
        self.trips_over = self.turn + self._so_far.is_over
        trips = planned.trips[self.trips_over :]
        if not self._so_far.is_over:
            trips = WantedTrip(trips[0].earlier, trips[0].stops[self.stops_done :], True), *trips[1:]
        self.wanted = planned._replace(trips=trips)
        latest = max(latest_end(problem, self._before), shift[-1].returns)
        position = None if self._so_far.is_over else self._so_far.position
        self.onward = Onward(self._so_far.clock, position, self.trips_over, latest, self._late)

    def fault(self, wanted: WantedShift) -> str:
        """What is certain without times or loads."""
        if self._so_far.is_over:
            if wanted.trips and self._so_far.is_broken:
                return Reason.HAS_BROKEN_DOWN()
            is_done = not (self.wanted.trips or may_go_again(self._problem, self._before))
            return Reason.DAY_IS_OVER() if wanted.trips and is_done else ""
        own, other = (self._deliveries(each.trips[0]) for each in (self.wanted, wanted))
        for name, _ in own - other:
            return Reason.IS_ABOARD(customer=self._label(name))
        for name, _ in other - own:
            return Reason.HAS_LEFT(customer=self._label(name))
        for name in wanted.trips[0].customers:
            if name in self._unloading_order and name not in self.wanted.trips[0].customers:
                return Reason.IS_PAST(customer=self._label(name))
        return self._buried(wanted.trips[0])

    def continued(self, wanted: WantedShift, may_break_slots: bool) -> Shift | str:
        """The whole shift with its times, or why there is none. Trips that have not left have no loads yet.

        A stop whose slot is lost has none.
        """
        if fault := self.fault(wanted):
            return fault
        ways = self._ever_more_released(wanted, may_break_slots)
        if (found := next(filter(None, (self._timed(wanted, released) for released in ways)), None)) is None:
            return Reason.NO_TIME_LEFT()
        if not self._so_far.is_over and wanted.trips[0].goods != self.wanted.trips[0].goods:
            if isinstance(loaded := self._on_the_road(found[self.turn], wanted.trips[0]), str):
                return loaded
            found = with_trip(found, self.turn, loaded)
        return without_lost_slots(found)

    def _buried(self, trip: WantedTrip) -> str:
        order = self._unloading_order
        for name, other in combinations((name for name in trip.customers if name in order), 2):
            if order[other] < order[name] and self._blocks(other, name):
                return Reason.BURIED(customer=self._label(name), other=self._label(other))
        return ""

    @cached_property
    def _blocks(self) -> Callable[[str, str], bool]:
        return cache(Obstacles(self._problem, self._trip).blocks)

    def _timed(self, wanted: WantedShift, released: Set[WantedStop]) -> Shift | None:
        """No stop may become late."""
        found = timed(self._problem, self._untimed(wanted, released))
        if found is None or not keeps_firms_limits(self._problem, found, self._before):
            return None
        return found if {s.customer for s in stops_to_come(found) if s.late} <= self._late else None

    def _ever_more_released(self, wanted: WantedShift, may_break_slots: bool) -> Iterator[Set[WantedStop]]:
        """No stop begins before its slot, so waiting for one may be all that is in the way."""
        promised = [stop for stop in wanted.stops if stop.slots]
        ways = [(), [stop for stop in promised if stop.is_excused]]
        ways += [[stop for stop in promised if stop.is_moved or stop.is_excused], promised] * may_break_slots
        yield from dict.fromkeys(map(frozenset, ways))

    def _untimed(self, wanted: WantedShift, released: Set[WantedStop]) -> Shift:
        def stops(trip: WantedTrip) -> Iterator[Stop]:
            for stop in trip.stops:
                slots = () if stop in released else (*stop.owed, *stop.slots)
                yield untimed(stop.customer, slots[0] if slots else None)

        vehicle, trips = self._problem.vehicles_by_name[wanted.vehicle], list(self._before[: self.trips_over])
        for trip in wanted.trips:
            if trip.is_on_the_road:
                trips.append(replace(self._trip, stops=(*self._trip.stops[: self.stops_done], *stops(trip))))
            else:
                trips.append(
                    replace(blank_trip(vehicle, ()), stops=(*stops(trip),), number=self._trip.number)
                )
        return tuple(trips)

    def _on_the_road(self, trip: Trip, wanted: WantedTrip) -> Trip | str:
        """With places for what it would collect, if its load allows that order of stops."""
        problem, own, cargo = self._problem, boxes_by_stop(self._trip), wanted.cargo
        added = {
            name: Counter({item: n for item, n in pieces.items() if is_collection(problem, name, item)})
            for name, pieces in cargo.items()
            if pieces != own.get(name)
        }
        if found := with_stops(problem, trip, trip.stops, added=added, dropped=set(added)):
            return with_obstacles_named(problem, found)
        whole = WantedTrip(None, (*stops_of(self._trip)[: self.stops_done], *wanted.stops)).cargo
        return proven_obstacle(problem, problem.vehicles_by_name[trip.vehicle], whole) or (
            Reason.NO_ROOM_ON_ROAD() if added else Reason.LOAD_NEEDS_ORDER()
        )

    def _deliveries(self, trip: WantedTrip) -> Counter[tuple[str, str]]:
        pieces = ((stop.customer, item, count) for stop in trip.stops for item, count in stop.pieces)
        return Counter({(c, item): n for c, item, n in pieces if not is_collection(self._problem, c, item)})

    def _label(self, name: str) -> str:
        return self._problem.customers_by_id[name].label
