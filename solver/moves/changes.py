"""From what was asked to the ways of doing it. No time and no load is settled here."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

from solver.common.wording import Fault, Reason
from solver.editing.insertion import boxes_left
from solver.editing.slots import broken_by_customer, slots_of
from solver.moves.estimates import Estimator, Verdict
from solver.moves.fixed import why_closed, why_fixed
from solver.moves.obstacles import Blocked, in_few_words
from solver.moves.shifts import Shifts
from solver.moves.terms import Carrier, Destination, NextTrip, NoTruck, Visit
from solver.moves.timing import Broken
from solver.moves.wanted import Change, Stops, WantedShift, WantedStop, WantedTrip, merged, pieces_in
from solver.plan import Plan

ALREADY_THERE = "Already here"
_ORDERS_KEPT, _FEW_STOPS = 3, 5  # while several stops are put in one by one; with more, only the best

_Rows = dict[int, WantedShift]  # the shifts that are being changed. Empty trips stay, so turns do not shift


@dataclass(frozen=True)
class Request:
    changes: list[Change]
    to_carrier: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    taken_on: tuple[str, ...] = ()  # these were unserved or with the carrier
    broken: Broken = ()  # by leaving the trucks
    as_it_is: list[int] = field(default_factory=list)  # the position at which nothing changes, if any


class Changes:
    """For one plan, whose first `locked` trips stay as they are. Each method may raise `Blocked`."""

    def __init__(self, shifts: Shifts, plan: Plan, locked: int) -> None:
        self._shifts, self._problem, self._plan, self._locked = shifts, shifts.problem, plan, locked
        self._places = shifts.places
        self._told, self._told_before = slots_of(plan), broken_by_customer(plan)

    def place_of(self, to: int | NextTrip) -> tuple[WantedShift, int]:
        """Of that trip, or of the one before the new one: its shift, and its turn in that."""
        if closed := why_closed(self._plan, to, self._locked):
            raise Blocked(*closed)
        row, turn, _ = self._places[to.after if isinstance(to, NextTrip) else to]
        if turn < 0 and not isinstance(to, NextTrip):
            raise Blocked("Trip is over", Reason.TRIP_IS_OVER())
        return self._shifts.as_planned[row], turn

    def move(self, visits: Sequence[Visit], to: Destination, position: int | None) -> Request:
        if isinstance(to, Carrier | NoTruck):
            return self._off_the_trucks(visits, to)
        rows, moved = self._taken_off(visits)
        shift, turn = self._target(rows, to)
        names = {stop.customer for stop in moved}
        moved = merged([*moved, *(stop for stop in shift.trips[turn].stops if stop.customer in names)])
        staying = tuple(stop for stop in shift.trips[turn].stops if stop.customer not in names)
        others = self._changed(each for row, each in rows.items() if row != shift.row)
        done = self._places[to].stops_done if isinstance(to, int) else 0
        if position is not None and max(position, 0) < done:
            raise Blocked("Past", f"By now {self._shifts.name(shift, turn)} is past that point of its trip.")
        places = range(len(staying) + 1) if position is None else [min(max(position - done, 0), len(staying))]
        runs = [staying[:at] + moved + staying[at:] for at in places]
        spread = self._spread(shift, turn, staying, moved) if position is None and moved[1:] else []
        changes, as_it_is = [], []
        for order in dict.fromkeys([*runs, *spread]):
            wanted, at = shift.with_stops(turn, order).without_empty_trips(), done + order.index(moved[0])
            if others or self._shifts.is_changed(wanted):
                changes.append(Change((wanted, *others), at, order in runs))
            else:
                as_it_is.append(at)
        return Request(changes, taken_on=_from_no_truck(visits), as_it_is=as_it_is)

    def swap(self, first: Visit, second: Visit, *, anywhere: bool) -> Request:
        """Each takes the other's place, or one `anywhere` on the other's trip."""
        if first == second or first.truck is second.truck is None:
            raise Blocked("Nothing to swap", "Choose two stops, of which at least one is on a truck.")
        if first.truck is None or second.truck is None:
            return self._exchange(*((first, second) if first.truck is None else (second, first)), anywhere)
        rows, moved = self._taken_off([first, second])
        if first.truck == second.truck:
            shift, turn = self.place_of(first.truck)
            other = {first.customer: moved[1], second.customer: moved[0]}
            order = tuple(other.get(stop.customer, stop) for stop in shift.trips[turn].stops)
            return Request([Change((shift.with_stops(turn, order),))])
        ways = [self._in_place_of(rows, *pair, anywhere) for pair in ((second, moved[0]), (first, moved[1]))]
        changes = []
        for orders in product(*ways):
            swapped = dict(rows)
            for trip, order in zip((second.truck, first.truck), orders, strict=True):
                row, turn, _ = self._places[trip]
                swapped[row] = swapped[row].with_stops(turn, order)
            if changed := self._changed(swapped.values()):
                changes.append(Change(changed))
        return Request(changes)

    def _exchange(self, waiting: Visit, aboard: Visit, anywhere: bool) -> Request:
        """The stop that makes way goes where the other was, or stays unserved if no carrier takes it."""
        if waiting.customer == aboard.customer:
            raise Blocked("Nothing to swap", "These are parts of one order. Move the one or the other.")
        is_priced = self._problem.customers_by_id[aboard.customer].carrier_cost is not None
        is_by_carrier = any(entry.customer == waiting.customer for entry in self._plan.by_carrier)
        is_whole = aboard.customer not in self._plan.split
        to = Carrier() if is_priced and is_by_carrier and is_whole else NoTruck()
        off = self._off_the_trucks([aboard], to)
        rows, (coming, _) = self._taken_off([waiting, aboard])
        row, turn, _ = self._places[aboard.truck or 0]
        orders = self._in_place_of(rows, aboard, coming, anywhere)
        changes = [Change((rows[row].with_stops(turn, order),)) for order in orders]
        return Request(changes, off.to_carrier, off.left_out, (waiting.customer,), off.broken)

    def _in_place_of(self, rows: _Rows, gone: Visit, stop: WantedStop, anywhere: bool) -> list[Stops]:
        row, turn, done = self._places[gone.truck or 0]
        shift, at = rows[row], self._plan.trucks[gone.truck or 0].customers.index(gone.customer) - done
        staying = shift.trips[turn].stops
        places = range(len(staying) + 1) if anywhere else [at]
        orders = list(dict.fromkeys(merged((*staying[:n], stop, *staying[n:])) for n in places))
        estimator = self._shifts.estimator(shift.with_stops(turn, orders[0]))
        return _most_likely(estimator, shift, turn, orders, _ORDERS_KEPT)

    def _off_the_trucks(self, visits: Sequence[Visit], to: Carrier | NoTruck) -> Request:
        plan, customers = self._plan, self._problem.customers_by_id
        self._taken_off(visits)  # refuses what cannot be picked up
        there = plan.by_carrier if isinstance(to, Carrier) else plan.unserved
        listed = {Visit(entry.customer, None) for entry in there}
        names = tuple(dict.fromkeys(visit.customer for visit in visits if visit not in listed))
        if not names:
            return Request([], as_it_is=[0])
        if isinstance(to, Carrier):
            if unpriced := [name for name in names if customers[name].carrier_cost is None]:
                raise Blocked("No price", f"No carrier's price is given for {customers[unpriced[0]].label}.")
            visits = [Visit(c, n) for n, trip in enumerate(plan.trucks) for c in trip.customers if c in names]
        rows, moved = self._taken_off(visits) if visits else ({}, ())
        left = (rows.get(shift.row, shift) for shift in self._shifts.as_planned)
        kept = {(stop.customer, slot) for shift in left for stop in shift.stops for slot in stop.owed}
        owed = ((stop.customer, slot) for stop in moved for slot in stop.owed)
        return Request(
            [Change(self._changed(rows.values()))],
            to_carrier=names if isinstance(to, Carrier) else (),
            left_out=() if isinstance(to, Carrier) else names,
            broken=tuple(promise for promise in owed if promise not in kept),
        )

    def _taken_off(self, visits: Sequence[Visit]) -> tuple[_Rows, Stops]:
        if not visits:
            raise Blocked("No stop", "Choose a stop to move.")
        rows: _Rows = {}
        moved = []
        for visit in dict.fromkeys(visits):
            if fixed := why_fixed(self._problem, self._plan, visit, self._locked):
                raise Blocked(*fixed)
            if visit.truck is None:
                moved.append(self._waiting(visit.customer))
                continue
            shift, turn = self.place_of(visit.truck)
            shift = rows.get(row := shift.row, shift)
            stops = shift.trips[turn].stops
            moved += [stop for stop in stops if stop.customer == visit.customer]
            rows[row] = shift.with_stops(turn, tuple(s for s in stops if s.customer != visit.customer))
        return rows, tuple(stop._replace(is_moved=True) for stop in moved)

    def _waiting(self, name: str) -> WantedStop:
        """The rest of a split order keeps to the slots of its other parts."""
        if not (left := boxes_left(self._plan, self._problem.customers_by_id[name])):
            raise Blocked("On a truck", f"All boxes for {name} are on a truck already.")
        slots = self._told.get(name) or self._told_before.get(name, ())
        return WantedStop(name, pieces_in(left), slots, is_excused=name not in self._told)

    def _target(self, rows: _Rows, to: int | str | NextTrip) -> tuple[WantedShift, int]:
        if isinstance(to, str):
            self._require_spare(rows, to)
            return WantedShift(len(self._shifts.as_planned), to, (WantedTrip(None, ()),)), 0
        shift, turn = self.place_of(to)
        shift = rows.get(shift.row, shift)
        return (shift.with_new_trip(turn + 1), turn + 1) if isinstance(to, NextTrip) else (shift, turn)

    def _require_spare(self, rows: _Rows, name: str) -> None:
        if (vehicle := self._problem.vehicles_by_name.get(name)) is None:
            raise Blocked("No such truck", f"The fleet has no {name}.")
        shifts = (rows.get(shift.row, shift) for shift in self._shifts.as_planned)
        used = (
            1
            + Counter(shift.vehicle for shift in shifts if shift.stops or self._shifts.has_begun(shift))[name]
        )
        if not vehicle.available:
            fault = Fault.UNAVAILABLE(truck=vehicle.label)
        elif vehicle.count is not None and used > vehicle.count:
            fault = Fault.EXTRA_TRUCK(used=used, truck=name, limit=vehicle.count)
        else:
            return
        raise Blocked(in_few_words(fault), fault)

    def _changed(self, shifts: Iterable[WantedShift]) -> tuple[WantedShift, ...]:
        return tuple(filter(self._shifts.is_changed, (shift.without_empty_trips() for shift in shifts)))

    def _spread(self, shift: WantedShift, turn: int, staying: Stops, moved: Stops) -> list[Stops]:
        """Each stop in turn goes to its cheapest places."""
        whole = shift.with_stops(turn, staying + moved).without_empty_trips()
        if not self._problem.collects and self._shifts.overload(whole):
            return []
        orders, most = [staying], _ORDERS_KEPT if len(moved) <= _FEW_STOPS else 1
        for stop in moved:
            longer = [(*order[:at], stop, *order[at:]) for order in orders for at in range(len(order) + 1)]
            orders = _most_likely(self._shifts.estimator(whole), shift, turn, longer, most)
        return orders


def _most_likely(
    estimator: Estimator, shift: WantedShift, turn: int, orders: Sequence[Stops], most: int
) -> list[Stops]:
    """Of these orders for that trip, the shortest that seem to be in time, or else the shortest."""
    shifts = (shift.with_stops(turn, order).without_empty_trips() for order in orders)
    days = {order: [trip.stops for trip in each.trips] for order, each in zip(orders, shifts, strict=True)}
    ranked = sorted(days, key=lambda order: estimator.distance(days[order]))
    likely = (order for order in ranked if estimator.estimate(days[order]).verdict is Verdict.LIKELY)
    return list(islice(likely, most)) or ranked[:most]


def _from_no_truck(visits: Sequence[Visit]) -> tuple[str, ...]:
    return tuple(visit.customer for visit in visits if visit.truck is None)
