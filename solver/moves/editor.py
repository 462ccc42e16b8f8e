"""One plan, and the changes that can be made to it by hand."""

from __future__ import annotations

import heapq
import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from solver.checking.plans import check
from solver.common.messages import contains
from solver.common.wording import Reason
from solver.editing.slots import Promises
from solver.model import Problem
from solver.moves import obstacles
from solver.moves.changes import ALREADY_THERE, Changes, Request
from solver.moves.fixed import CLOSED
from solver.moves.obstacles import Blocked, Obstacle
from solver.moves.ordering import Orders
from solver.moves.search import SHORT_SEARCH, Found, Search, insisting
from solver.moves.shifts import Shifts
from solver.moves.terms import Destination, Hint, MoveRefused, Visit
from solver.moves.wanted import Change
from solver.picked import with_units
from solver.plan import ByCarrier, Plan, Unserved
from solver.replanning.editing import with_promises
from solver.runtime.garbage import without_collection
from solver.trips import trips_of

_HINT_WORK, _WORK_FOR_FIRST_STEPS = 150_000, 120_000  # in the packer's units, for all destinations together
# A search is worth its next step as long as it is among those with the emptiest trucks.
_FILL_PER_STEP, _FILL_IF_FOUND = 0.015, 0.1
_MOST_SEARCHES = 1000  # that are remembered
_ORDERS_TRIED, _ROUNDS_OF_ORDERS, _LEAST_SAVING = 40, 3, 1e-6

_Key = tuple[tuple[Visit, ...], Destination, bool]


class Editor:
    """Each change starts from `plan`, whose first `locked` trips stay as they are.

    It remembers what it has found, so a move after its hint costs little. Unless it `is_patient`, it spends
    only moments on keeping boxes in their places and on explaining a refusal.
    """

    def __init__(self, problem: Problem, plan: Plan, *, locked: int = 0, is_patient: bool = True) -> None:
        self._problem, self._plan = with_units(problem, plan.units), plan
        self._locked, self._is_patient, self._lock = locked, is_patient, threading.Lock()
        self._start_afresh()

    def hints(
        self,
        visits: Sequence[Visit],
        destinations: Iterable[Destination],
        may_break_slots: bool = False,
        work: float = _HINT_WORK,
    ) -> dict[Destination, Hint]:
        """Asked again, it goes on where it has not found a load."""
        with self._lock, without_collection():
            if len(self._searches) > _MOST_SEARCHES and all(
                key[0] != tuple(visits) for key in self._searches
            ):
                self._start_afresh()
            before, hints, searches = self._shifts.work, {}, {}
            for to in (destinations := list(destinations)):
                try:
                    searches[to] = self._search(visits, to, may_break_slots)
                except Blocked as blocked:
                    hints[to] = _refusing(blocked.obstacle)
            self._share_work(
                [search for _, search in searches.values()], max(before + work, self._shifts.work + work / 4)
            )
            hints |= {to: self._hint(*each, may_break_slots) for to, each in searches.items()}
            return {to: hints[to] for to in destinations}

    def move(
        self, visits: Sequence[Visit], to: Destination, position: int | None, may_break_slots: bool = False
    ) -> Plan:
        """With no `position`, to the best one. The same plan if the stops are there already."""
        with self._refusals():
            if position is None:
                request, search = self._search(visits, to, may_break_slots)
                found = self._best_of(request, search)
            else:
                request = self._changes.move(visits, to, position)
                found = self._the_one(request)
            if found is None:
                return self._plan
            if isinstance(found := self._allowed(found, may_break_slots), Obstacle):
                raise found.refusal("" if position is None else self._advice(visits, to, may_break_slots))
            return self._plan_with(request, found)

    def swap(self, first: Visit, second: Visit, may_break_slots: bool = False) -> Plan:
        """Each takes the other's place or, if that fails, the best one on the other's trip."""
        with self._refusals():
            request = self._changes.swap(first, second, anywhere=False)
            if not request.changes:
                return self._plan
            found: Found | Obstacle | None = self._new_search(request, may_break_slots).run(SHORT_SEARCH)
            if not found and first.truck != second.truck:
                anywhere = self._changes.swap(first, second, anywhere=True)
                found = self._new_search(anywhere, may_break_slots).run(SHORT_SEARCH)
            found = found or insisting(self._shifts, request.changes[0], request.broken)
            if isinstance(found := self._allowed(found, may_break_slots), Obstacle):
                raise found.refusal()
            return self._plan_with(request, found)

    def reorder(self, trip: int) -> Plan:
        """With the cheapest order found for that trip's stops. The same plan if that is their own."""
        with self._refusals():
            shifts, (shift, turn) = self._shifts, self._changes.place_of(trip)
            orders, best, does_not_load = Orders(shifts.estimator(shift), shift, turn), None, False
            for cheaper in (orders.best, orders.nearest):
                changes = [Change((shift.with_stops(turn, o),)) for o in cheaper()[:_ORDERS_TRIED]]
                for _ in range(_ROUNDS_OF_ORDERS if changes else 0):  # estimates may be in the wrong order
                    limit = best.added_cost - _LEAST_SAVING if best else self._least_gain(shift.vehicle)
                    search = Search(shifts, changes, False, limit=limit, breadth=_ORDERS_TRIED)
                    if (found := search.run(2 if best else SHORT_SEARCH + 2)) is None:
                        does_not_load = does_not_load or search.most_promising() is not None
                        break
                    best = found
                if best:
                    return self._plan_with(Request(changes), best)
            if does_not_load:
                name = self._plan.name_of(trip)
                raise MoveRefused(f"{name} has a cheaper order of stops, but no way was found to load it.")
            return self._plan

    def _start_afresh(self) -> None:
        self._shifts = Shifts(self._problem, self._plan, is_patient=self._is_patient)
        self._changes = Changes(self._shifts, self._plan, self._locked)
        self._searches: dict[_Key, tuple[Request, Search]] = {}

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except Blocked as blocked:
                raise blocked.obstacle.refusal() from None

    def _least_gain(self, name: str) -> float:
        """Where nothing has a price, the shorter way is the better one."""
        vehicle = self._problem.vehicles_by_name[name]
        return -_LEAST_SAVING if vehicle.cost_per_km or vehicle.cost_per_hour else _LEAST_SAVING

    def _search(self, visits: Sequence[Visit], to: Destination, may_break: bool) -> tuple[Request, Search]:
        if (key := (tuple(visits), to, may_break)) not in self._searches:
            request = self._changes.move(visits, to, None)
            self._searches[key] = request, self._new_search(request, may_break)
        return self._searches[key]

    def _new_search(self, request: Request, may_break_slots: bool) -> Search:
        return Search(self._shifts, request.changes, may_break_slots, broken=request.broken)

    def _share_work(self, searches: Sequence[Search], until: float) -> None:
        """First steps come first, for the cheapest trucks, and may take a little more."""

        def entry(number: int) -> tuple[float, int]:
            search = searches[number]
            return fills[number] + _FILL_PER_STEP * search.steps + _FILL_IF_FOUND * bool(search.found), number

        for search in sorted(
            (each for each in searches if not each.steps), key=lambda each: each.likely_cost
        ):
            if self._shifts.work < until + _WORK_FOR_FIRST_STEPS:
                search.step()
        fills = {number: search.fill for number, search in enumerate(searches) if not search.is_finished}
        waiting = sorted(map(entry, fills))
        while waiting and self._shifts.work < until:
            _, number = heapq.heappop(waiting)
            if self._shifts.work + searches[number].next_work < until:
                searches[number].step()
                if not searches[number].is_finished:
                    heapq.heappush(waiting, entry(number))

    def _hint(self, request: Request, search: Search, may_break_slots: bool) -> Hint:
        in_time = tuple(sorted({*request.as_it_is, *(c.position for c in search.in_time() if c.is_run)}))
        if not request.changes:
            return replace(_refusing(Obstacle(ALREADY_THERE, "It is there already.")), in_time=in_time)
        if (found := search.found) is None:
            return replace(_refusing(search.obstacle()), in_time=in_time)
        carriers = sum(e.cost for e in self._by_carrier(request)) - sum(e.cost for e in self._plan.by_carrier)
        return Hint(
            fits=True,
            position=found.change.position,
            added_cost=found.added_cost + carriers,
            in_time=in_time,
            breaks_slots=bool(found.broken),
        )

    def _the_one(self, request: Request) -> Found | Obstacle | None:
        return insisting(self._shifts, request.changes[0], request.broken) if request.changes else None

    def _best_of(self, request: Request, search: Search) -> Found | Obstacle | None:
        if not request.changes:
            return None
        if found := search.run():
            return found
        if change := search.most_promising():
            return insisting(self._shifts, change, request.broken)
        return search.obstacle()

    def _allowed(self, found: Found | Obstacle, may_break_slots: bool) -> Found | Obstacle:
        if isinstance(found, Found) and found.broken and not may_break_slots:
            return obstacles.breaks_slots(self._problem, found.broken)
        return found

    def _advice(self, visits: Sequence[Visit], to: Destination, may_break_slots: bool) -> str:
        """After a refusal at one position."""
        if not isinstance(to, int):
            return ""
        if (found := self._search(visits, to, may_break_slots)[1].run(SHORT_SEARCH)) is None:
            return ""
        if len(visits) > 1:
            return "They fit on that trip if each goes to its best position."
        trip = next(trip for trip in found.change.shifts[0].trips if trip.earlier == to)
        if not found.change.position:
            return "It fits as the first stop."
        at = trip.customers.index(visits[0].customer)
        name = trip.customers[at - 1] if at else self._plan.trucks[to].customers[found.change.position - 1]
        before = self._problem.customers_by_id[name]
        return f"It fits after stop {self._plan.trucks[to].customers.index(before.id) + 1}, {before.label}."

    def _by_carrier(self, request: Request) -> tuple[ByCarrier, ...]:
        moved, customers = (
            {*request.to_carrier, *request.left_out, *request.taken_on},
            self._problem.customers_by_id,
        )
        new = (
            ByCarrier(customer=name, cost=customers[name].carrier_cost or 0.0) for name in request.to_carrier
        )
        return *(entry for entry in self._plan.by_carrier if entry.customer not in moved), *new

    def _plan_with(self, request: Request, found: Found) -> Plan:
        plan, numbers = self._plan, iter(self._plan.numbers)
        shifts = {
            row: tuple(replace(trip, number=next(numbers)) for trip in shift)
            for row, shift in enumerate(plan.shifts)
        }
        changed = found.change.shifts
        shifts |= zip((each.row for each in changed), self._shifts.finished(found.timed), strict=True)
        trips = trips_of(shifts.values())
        visits = Counter(stop.customer for trip in trips for stop in trip.stops if not stop.failed)
        settled = {*request.to_carrier, *request.taken_on}
        reasons = {entry.customer: entry.reason for entry in plan.unserved if entry.customer not in settled}
        reasons |= {
            name: Reason.LEFT_OUT() for name in request.left_out if not contains(reasons.get(name), CLOSED)
        }
        unserved = tuple(Unserved(customer=c, reason=why, partly=c in visits) for c, why in reasons.items())
        moved = replace(
            plan,
            trucks=trips,
            unserved=unserved,
            split=tuple(stop for stop, count in visits.items() if count > 1 or stop in reasons),
            by_carrier=self._by_carrier(request),
            history=(),
            lower_bound=None,
            uneven_cost=None,
            units=(),  # they are items of this problem
        )
        if plan.now is None:
            moved = Promises(self._problem, plan).restored(moved)
        else:
            moved = with_promises(self._problem, moved, plan)
        if violations := check(self._problem, moved):
            raise MoveRefused(violations[0].message)
        return replace(moved, units=plan.units)


def _refusing(obstacle: Obstacle) -> Hint:
    return Hint(
        fits=False,
        obstacle=obstacle.words,
        reason=obstacle.reason,
        is_certain=obstacle.is_certain,
        breaks_slots=obstacle.is_only_slots,
    )
