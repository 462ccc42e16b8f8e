"""Plan on from now, in three steps.

1. Each truck that an event concerns gets its record, and the best timing of the stops that it keeps.
2. Empty trucks fetch the loads of broken ones, where the planner wants that.
3. Goods with no truck go on one that has begun its day, or by `adapt` on those still at the depot. Each
   of the two gets the first choice once, if time allows, and the better plan stands.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import count

from solver.api.adapting import ADAPT
from solver.api.ranking import rank
from solver.api.search_options import Search
from solver.checking.plans import shift_violations
from solver.common.priorities import priority_weights
from solver.editing.insertion import spare_vehicles
from solver.editing.numbering import own_numbers
from solver.editing.slots import slots_of
from solver.evaluation.time_windows import hours_of
from solver.model import Problem, Vehicle
from solver.model.events import CANCELLED, FAILED, Event
from solver.plan import ByCarrier, Plan, Unserved, pieces_of
from solver.replanning.accounts import (
    Pieces,
    by_customer,
    part_of_day,
    pieces_taken,
    wanted_pieces,
    with_unserved,
)
from solver.replanning.driving_on import driven_on
from solver.replanning.editing import from_now, with_promises
from solver.replanning.fetching import USUAL_TRANSFER_MINUTES, fetched
from solver.replanning.inserting import cheapest_with, may_go_again
from solver.replanning.loads import customers_with
from solver.replanning.records import (
    as_planned_until,
    as_reported,
    current_turn,
    loading_minutes,
    record_of,
    with_time_to_load,
)
from solver.replanning.reports import Report, reports_of, resolved
from solver.runtime.budget import Budget
from solver.trips import Shift, boxes_by_stop, trips_of
from solver.under_way import closed_orders, untimed

_SEARCH_SHARE, _INSERTION_SHARE = 0.25, 0.15  # of the time limit; each is spent at most twice


@dataclass
class _Trucks:
    """The day's shifts while they are changed."""

    begun: list[Shift] = field(default_factory=list)
    locked: list[Shift] = field(default_factory=list)  # they take no further stop
    waiting: list[Shift] = field(default_factory=list)  # at the depot
    by_carrier: tuple[ByCarrier, ...] = ()
    reasons: dict[str, str] = field(default_factory=dict)  # from the search, by customer

    @property
    def all(self) -> list[Shift]:
        return [*self.locked, *self.begun, *self.waiting]

    def copy(self) -> _Trucks:
        return replace(self, begun=list(self.begun), waiting=list(self.waiting), reasons=dict(self.reasons))


def rest_of_day(
    problem: Problem,
    plan: Plan,
    now: float,
    events: Sequence[Event],
    locked: Set[int],
    seconds: float,
    seed: int,
) -> Plan:
    trips = (replace(trip, number=number) for trip, number in zip(plan.trucks, plan.numbers, strict=True))
    plan = replace(plan, trucks=tuple(trips))
    return _RestOfDay(problem, plan, now, resolved(problem, plan, events), seconds, seed).planned(locked)


def _work_of(shift: Shift) -> tuple[object, ...]:
    return tuple((trip.number, trip.customers, trip.all_boxes, trip.counted) for trip in shift)


class _RestOfDay:
    def __init__(
        self, problem: Problem, earlier: Plan, now: float, events: Sequence[Event], seconds: float, seed: int
    ) -> None:
        self._problem, self._earlier, self._now, self._seconds, self._seed = (
            problem,
            earlier,
            now,
            seconds,
            seed,
        )
        self._budget = Budget(seconds)
        self._reports = reports_of(earlier, events)
        self._cancelled = {event.customer for event in events if event.kind == CANCELLED}
        dated = (replace(event, at=now if event.at is None else event.at) for event in events)
        self._is_under_way = (
            earlier.now is not None
            or any(event.kind != CANCELLED for event in events)
            or any(
                hours_of(problem, vehicle).opens < now
                for vehicle in problem.fleet
                if vehicle.count_today != 0
            )
        )
        self._frame = Plan(
            trucks=(),
            slot_minutes=earlier.slot_minutes,
            now=now if self._is_under_way else None,
            events=(*earlier.events, *dated),
        )
        self._wanted = wanted_pieces(problem, earlier, closed_orders(self._frame))

    def planned(self, locked: Set[int]) -> Plan:
        trucks, stranded = _Trucks(), []
        for shift in self._earlier.shifts:
            report, is_locked = self._reports[shift[0].number], shift[0].number in locked
            has_begun = current_turn(shift, self._now) is not None
            if has_begun or report.minutes_late or report.marks or report.breakdown:
                reported = self._reported(shift, report)
                stranded += [(shift, reported, report.breakdown)] if reported and report.breakdown else []
                if reported and reported is not shift:
                    reported = driven_on(self._problem, reported, self._kept_on_later_trips(shift))
                (trucks.locked if is_locked else trucks.begun).extend(filter(None, [reported]))
            elif is_locked and not pieces_of(shift) - self._wanted:
                trucks.locked.append(shift)
            else:
                trucks.waiting.append(shift)
        for shift, reported, breakdown in stranded:
            if breakdown.fetch:
                self._fetch(trucks, shift, reported, breakdown)
        trucks.by_carrier = tuple(
            entry
            for entry in self._earlier.by_carrier
            if entry.customer in self._problem.customers_by_id.keys() - self._cancelled
        )
        best = min(self._completions(trucks), key=lambda plan: rank(self._problem, plan))
        return best if self._is_under_way else replace(best, events=())

    def _completions(self, trucks: _Trucks) -> Iterator[Plan]:
        """A truck that is about to leave goes as it is, unless it pays to hold it back for other goods."""
        leaving = list(filter(self._is_about_to_leave, trucks.waiting))
        waiting = [shift for shift in trucks.waiting if shift not in leaving]
        punctual = replace(trucks, locked=[*trucks.locked, *leaving], waiting=waiting)
        for start in (punctual, trucks)[: 1 + bool(leaving and self._without_truck(trucks))]:
            self._search(depot_first := start.copy())
            self._insert(depot_first)
            yield self._plan_of(depot_first)
            if self._budget.progress(0) >= 1:
                return
        if self._insert(begun_first := punctual.copy()):
            self._search(begun_first)
            yield self._plan_of(begun_first)

    def _is_about_to_leave(self, shift: Shift) -> bool:
        vehicle = self._problem.vehicles_by_name.get(shift[0].vehicle)
        if not (vehicle and self._is_under_way) or shift[0].leaves >= self._now + loading_minutes(vehicle):
            return False
        return not pieces_of(shift) - self._wanted and not shift_violations(self._problem, shift)

    def _kept_on_later_trips(self, shift: Shift) -> set[str]:
        """A failed part of a split order does not take its other parts off their trips."""
        return {name for trip in shift for name in trip.customers} - self._cancelled

    def _reported(self, shift: Shift, report: Report) -> Shift:
        """The same object if nothing is new."""
        problem, name = self._problem, shift[0].label or f"Truck {shift[0].number}"
        if faults := shift_violations(problem, shift):
            raise ValueError(
                f"{name} has left, so its orders and its rules must stay as they were. {faults[0].message}"
            )
        stops = {stop.customer: stop for trip in shift for stop in trip.stops}
        confirms = all(
            name in stops and stops[name].start < self._now and stops[name].failed == (mark.kind == FAILED)
            for name, mark in report.marks.items()
        )
        if confirms and not (report.minutes_late or report.breakdown or self._cancelled & stops.keys()):
            return shift
        return as_reported(problem, shift, report, self._cancelled, self._now)

    def _from_now(self, trucks: _Trucks) -> Problem:
        begun = (shift for shift in trucks.all if current_turn(shift, self._now) is not None)
        return from_now(self._problem, replace(self._frame, trucks=trips_of(begun)))

    def _fetch(self, trucks: _Trucks, planned: Shift, broken: Shift, breakdown: Event) -> None:
        problem, now, (turn, so_far) = self._problem, self._now, record_of(broken)
        source, to_come = broken[turn], broken[turn].stops[so_far.stops_done :]
        if customers_with(problem, planned[turn], collections=False).isdisjoint(s.customer for s in to_come):
            return  # any truck can make its collections
        if (meant := planned[turn].so_far) and meant.fetch and not so_far.fetch:  # it never got the load
            source = next(shift[-1] for shift in trucks.all if shift[0].number == meant.fetch.truck)
        spare = spare_vehicles(self._from_now(trucks), trucks.all)  # with nothing to load, they leave at once
        empty: list[tuple[Vehicle, Shift]] = [(problem.vehicles_by_name[each.name], ()) for each in spare]
        home = (as_planned_until(problem, each, now) for each in trucks.begun if each[-1].returns <= now)
        empty += [
            (problem.vehicles_by_name[each[0].vehicle], each) for each in home if may_go_again(problem, each)
        ]
        goods, minutes = boxes_by_stop(planned[turn]), breakdown.minutes or USUAL_TRANSFER_MINUTES
        if not (found := fetched(problem, source, goods, to_come, empty, minutes, now)):
            raise ValueError(
                f"No empty truck at the depot can fetch the load of {breakdown.truck}. "
                "Send its stops out again from the depot instead."
            )
        trucks.begun = [each for each in trucks.begun if each[0].number != found[0].number]
        trucks.begun += [found] if found[1:] else self._with_numbers(trucks, [found])

    def _without_truck(self, trucks: _Trucks) -> Pieces:
        by_carrier = {entry.customer for entry in trucks.by_carrier}
        left = self._wanted - pieces_taken(trips_of(trucks.all))
        return Counter({label: number for label, number in left.items() if label[0] not in by_carrier})

    def _search(self, trucks: _Trucks) -> None:
        """Fit the shifts at the depot to the orders that they keep, and to those without a truck."""
        problem, new, planned = (
            self._problem,
            self._without_truck(trucks),
            pieces_of(trips_of(trucks.waiting)),
        )
        ordered = {(c.id, item.id): item.quantity for c in problem.customers for item in c.items}
        free = Counter(ordered) - pieces_taken(trips_of([*trucks.locked, *trucks.begun]))
        kept = Counter({label: n for label, n in (planned & free).items() if label[0] not in self._cancelled})
        if not new and kept == planned:
            return
        out = Counter(shift[0].vehicle for shift in (*trucks.locked, *trucks.begun))
        day, start = part_of_day(self._from_now(trucks), new + kept, out), trips_of(trucks.waiting)
        visits = Counter(name for trip in start for name in trip.customers)
        begun = [name for name in by_customer(new) if visits[name]]  # their other parts stay where they are
        earlier = Plan(
            trucks=start,
            split=tuple(name for name, number in visits.items() if number > 1 or name in begun),
            unserved=tuple(Unserved(customer=name, reason="", partly=True) for name in begun),
        )
        search = Search(
            time_limit=self._seconds * _SEARCH_SHARE,
            seed=self._seed,
            threads=1,
            start_from=earlier,
            promised=self._promised(day.customers_by_id.keys()),
        )
        found = ADAPT.run(day, search) if day.customers else Plan(trucks=())
        as_they_were = {_work_of(shift): shift for shift in trucks.waiting if self._is_about_to_leave(shift)}
        trucks.waiting = [as_they_were.get(_work_of(s), s) for s in self._with_numbers(trucks, found.shifts)]
        trucks.by_carrier += found.by_carrier
        trucks.reasons = {entry.customer: entry.reason for entry in found.unserved}

    def _promised(self, customers: Set[str]) -> Plan:
        trips = (
            replace(trip, stops=tuple(stop for stop in trip.stops if stop.customer in customers))
            for trip in self._earlier.trucks
        )
        return Plan(trucks=tuple(trips), slot_minutes=self._earlier.slot_minutes)

    def _insert(self, trucks: _Trucks) -> bool:
        """Into the shifts that have begun: within their slots, or else outside. Did any go in?"""
        problem, orders = self._problem, by_customer(self._without_truck(trucks))
        if not (orders and trucks.begun):
            return False
        shifts = [with_time_to_load(problem, shift, self._now) for shift in trucks.begun]
        budget, weights, slots = (
            Budget(self._seconds * _INSERTION_SHARE),
            priority_weights(problem),
            slots_of(self._earlier),
        )
        customers = sorted(
            map(problem.customers_by_id.__getitem__, orders), key=lambda c: (-weights[c.priority], -c.volume)
        )
        stops = [untimed(c.id, slots.get(c.id, (None,))[-1]) for c in customers]
        placed = set()
        for stop in (*stops, *(untimed(stop.customer) for stop in stops if stop.slot)):
            if stop.customer not in placed and (
                found := cheapest_with(problem, shifts, stop, orders[stop.customer], budget)
            ):
                position, shift = found
                shifts[position] = trucks.begun[position] = shift
                placed.add(stop.customer)
        return bool(placed)

    def _with_numbers(self, trucks: _Trucks, shifts: Iterable[Shift]) -> list[Shift]:
        """No number passes to another truck, not even that of one which has left the plan."""
        waiting = {(shift[0].number, shift[0].vehicle) for shift in trucks.waiting}
        taken = {
            *self._earlier.numbers,
            *(e.number for e in self._frame.events),
            *(s[0].number for s in trucks.all),
        }
        own = own_numbers(self._problem, self._earlier)
        unused, found = count(1 + max([0, *taken, *own.values()])), []
        for shift in shifts:
            number, vehicle = shift[0].number, shift[0].vehicle
            if (number, vehicle) not in waiting:
                number = own[vehicle] if own.get(vehicle, 0) not in {0, *taken} else next(unused)
            found.append(tuple(replace(trip, number=number) for trip in shift))
        return found

    def _plan_of(self, trucks: _Trucks) -> Plan:
        order = {number: position for position, number in enumerate(self._earlier.numbers)}
        shifts = sorted(
            trucks.all, key=lambda shift: (order.get(shift[0].number, len(order)), shift[0].number)
        )
        plan = replace(self._frame, trucks=trips_of(shifts), by_carrier=trucks.by_carrier)
        plan = with_unserved(self._problem, plan, self._earlier, trucks.reasons)
        return with_promises(self._problem, plan, self._earlier)
