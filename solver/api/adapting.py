"""Fit a plan to a changed day, and change as little as possible."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, tee

from solver.api import pipeline
from solver.api.planners import SEARCH
from solver.api.ranking import rank
from solver.api.search_options import Search
from solver.checking.driving import driving_violations
from solver.common.messages import contains
from solver.common.priorities import priority_weights
from solver.common.wording import CROWDED_OUT, Reason
from solver.editing.insertion import (
    boxes_left,
    cheapest_first,
    idle_vehicles,
    spare_vehicles,
    with_load,
    without_stops,
)
from solver.editing.refitting import refitted
from solver.editing.timing import legal_shift, with_times_kept
from solver.evaluation.apart import compatible_sets, may_take, scopes_in
from solver.evaluation.cold import with_items
from solver.finishing.arranging import arranged
from solver.finishing.collection_places import with_collections_placed
from solver.finishing.explaining import with_rules_named
from solver.finishing.remedies import with_remedies
from solver.model import Customer, Problem
from solver.packing.one_truck import Cargo
from solver.plan import ByCarrier, Plan, Trip, load_of
from solver.runtime.budget import Budget
from solver.trips import Shift, boxes_by_stop, trips_of, with_boxes

_WORK = (5_000, 60_000)  # for each load: all places get the first before any gets the second
_MOST_TRUCKS, _MOST_PLACES = 12, 16
_RESEQUENCED = 4  # the nearest trucks, whose stops may change their order to take one more
_SECONDS_EACH = 0.3


def _adapted(task: pipeline.Task) -> Plan:
    plan, budget, seed = task.search.start_from or Plan(trucks=()), task.budget, task.search.seed
    by_carrier = _still_by_carrier(task.problem, plan)
    handed_over = {entry.customer for entry in by_carrier}
    own = tuple(customer for customer in task.problem.customers if customer.id not in handed_over)
    day = replace(task.problem, customers=own, even=False)  # or the searches would even out the hours
    shifts = _kept_shifts(day, plan, list(plan.shifts))
    weights = priority_weights(day)
    aboard = {customer for shift in shifts for trip in shift for customer in trip.customers}
    for customer in sorted(day.customers, key=lambda c: (-weights[c.priority], -c.volume)):
        if customer.id not in aboard and budget.progress(0) < 1:
            _insert_order(day, shifts, customer, seed)
    steady = _completed(day, shifts, budget, seed)
    # What stayed behind before does not send out a truck now, unless all of it goes.
    waiting = {entry.customer for entry in plan.unserved if not entry.partly}
    if begun := {entry.customer for entry in steady.unserved if entry.partly} & waiting:
        steady = _without(day, steady, begun)
    steady = _with_places_kept(day, _explained(day, steady), plan, budget)
    return replace(steady, by_carrier=by_carrier + steady.by_carrier, history=(), lower_bound=None)


# These steps would move stops or boxes, or change trucks, for a gain. Only what finds no place goes through
# them, in the searches of `_completed`.
_IMPROVING_STEPS = {
    pipeline.even_hours,
    pipeline.arrange_loads,
    pipeline.choose_directions,
    pipeline.downsize_and_explain,
    pipeline.keep_better_start,
    pipeline.hand_to_carriers,
    pipeline.merge_equal_trucks,
}
ADAPT = pipeline.Planner(_adapted, skips=_IMPROVING_STEPS, second_try=lambda task, _: task.search)


def _still_by_carrier(day: Problem, plan: Plan) -> tuple[ByCarrier, ...]:
    """The carrier keeps every order for which it still has a price."""
    booked = {entry.customer for entry in plan.by_carrier}
    return tuple(
        ByCarrier(customer=customer.id, cost=customer.carrier_cost)
        for customer in day.customers
        if customer.id in booked and customer.carrier_cost is not None
    )


def _with_places_kept(day: Problem, plan: Plan, earlier: Plan, budget: Budget) -> Plan:
    """While time lasts, a load that was built anew gives way to the earlier one, refitted."""
    trips, settled = list(plan.trucks), list(earlier.trucks)
    for position, trip in enumerate(plan.trucks):
        if not (old := _predecessor(trip, earlier)) or budget.progress(0) >= 1:
            continue
        cargo, places = boxes_by_stop(trip), set(old.boxes)
        if places.issuperset(trip.boxes):
            continue
        aboard = with_boxes(day, trip, (box for box in load_of(old) if box.customer in cargo))
        refit = refitted(day, aboard, cargo, budget.end)
        if refit and len(places.intersection(refit.boxes)) > len(places.intersection(trip.boxes)):
            trips[position] = refit
        settled += [trips[position]] if refit else []
    plan = with_collections_placed(day, replace(plan, trucks=tuple(trips)), earlier.trucks)
    settled += [new for old, new in zip(trips, plan.trucks, strict=True) if old in settled]
    return arranged(day, plan, budget, 1, settled)


def _predecessor(trip: Trip, earlier: Plan) -> Trip | None:
    """The trip of the same vehicle that had most of its stops."""
    stops = set(trip.customers)
    alike = (old for old in earlier.trucks if old.vehicle == trip.vehicle and stops & set(old.customers))
    return max(alike, key=lambda old: len(stops & set(old.customers)), default=None)


def _kept_shifts(day: Problem, plan: Plan, old: list[Shift]) -> list[Shift]:
    """The trucks that are still there, each less the stops that it can no longer serve."""
    carried: dict[str, Counter[str]] = {}
    for trip in trips_of(old):
        for customer, boxes in boxes_by_stop(trip).items():
            carried[customer] = carried.get(customer, Counter()) + boxes
    ordered = {c.id: Counter({item.id: item.quantity for item in c.items}) for c in day.customers}
    changed = {name for name in carried if ordered.get(name) != carried[name]}
    # A split order stays on its trucks if it has shrunk, or a part of it was waiting anyway. Else one that
    # has grown is divided anew.
    begun = {entry.customer for entry in plan.unserved if entry.partly}
    split = set(plan.split) & carried.keys() & ordered.keys()
    to_share = {
        name: ordered[name].copy() for name in split if name in begun or ordered[name] <= carried[name]
    }

    def part_of(stop: str, aboard: Counter[str]) -> Counter[str]:
        if stop not in plan.split:
            return ordered.get(stop, Counter()) if stop in changed else aboard
        part = aboard & to_share.get(stop, Counter())
        to_share.get(stop, Counter()).subtract(part)
        return part

    shifts: list[Shift] = []
    without_truck = []
    for shift in sorted(old, key=lambda shift: -sum(len(trip.stops) for trip in shift)):
        cargoes = [
            {stop: part for stop, aboard in boxes_by_stop(trip).items() if (part := part_of(stop, aboard))}
            for trip in shift
        ]
        if any(kind.name == shift[0].vehicle for kind in idle_vehicles(day, shifts)):
            shifts += filter(None, [_fitted_by_dropping_stops(day, shift, cargoes, changed)])
        else:
            without_truck.append((shift, cargoes))
    for shift, cargoes in without_truck:
        on_spares = (_fitted(day, kind.name, shift, cargoes) for kind in spare_vehicles(day, shifts))
        shifts += sorted(filter(None, on_spares), key=lambda each: sum(trip.cost for trip in each))[:1]
    return shifts


def _fitted_by_dropping_stops(
    day: Problem, shift: Shift, cargoes: list[dict[str, Counter[str]]], changed: set[str]
) -> Shift:
    while stops := [stop for cargo in cargoes for stop in cargo]:
        if fitted := _fitted(day, shift[0].vehicle, shift, cargoes):
            return fitted
        stops.sort(key=lambda stop: (stop not in changed, day.customers_by_id[stop].volume))
        fewer = [
            [{s: boxes for s, boxes in cargo.items() if s != stop} for cargo in cargoes] for stop in stops
        ]
        if fitted := next(
            filter(None, (_fitted(day, shift[0].vehicle, shift, each, _WORK[0]) for each in fewer)), None
        ):
            return fitted
        cargoes = fewer[0 if stops[0] in changed else -1]
    return ()


def _fitted(
    day: Problem, vehicle: str, old: Shift, cargoes: Iterable[Cargo], work: float = _WORK[1]
) -> Shift | None:
    left = [(trip, cargo) for trip, cargo in zip(old, cargoes, strict=True) if cargo]
    if not left:
        return None
    if vehicle == old[0].vehicle and [tuple(cargo) for _, cargo in left] == [trip.customers for trip in old]:
        same = with_times_kept(day, old)
        shift = None if any(driving_violations(day, same)) else same
    else:
        trips = [(list(cargo), trip) for trip, cargo in left]
        shift = legal_shift(day, day.vehicles_by_name[vehicle], trips, old[0].number)
    if shift is None:
        return None
    for turn, (trip, cargo) in enumerate(left):
        if (loaded := with_load(day, shift, turn, cargo, work)) is None:
            return None
        road = trip.road if trip.customers == tuple(cargo) and trip.distance == loaded[turn].distance else ()
        shift = (*loaded[:turn], replace(loaded[turn], road=road), *loaded[turn + 1 :])
    return shift


def _nearest(day: Problem, shifts: list[Shift], customers: Iterable[Customer]) -> list[int]:
    points = [(customer.x, customer.y) for customer in customers]

    def away(position: int) -> float:
        stops = (day.customers_by_id[stop] for trip in shifts[position] for stop in trip.customers)
        return min(math.dist((stop.x, stop.y), point) for stop in stops for point in points)

    return sorted(range(len(shifts)), key=away)


def _insert_order(day: Problem, shifts: list[Shift], customer: Customer, seed: int) -> None:
    """Whole or, if no truck may take it so, part by part. A carrier's order goes in all its parts or none."""
    parts, changed = _parts_by_rule(day, customer), shifts.copy()
    for boxes in parts:
        _insert(day, changed, customer, boxes, seed)
    if parts[1:] and customer.carrier_cost is not None:
        before, after = (Plan(trucks=trips_of(each)) for each in (shifts, changed))
        if boxes_left(after, customer) or after.cost - before.cost > customer.carrier_cost:
            return
    shifts[:] = changed


def _parts_by_rule(day: Problem, customer: Customer) -> list[Counter[str]]:
    """Each has as many of the lines left as some truck may take together, whatever their size."""
    fleet = [kind for kind in day.fleet if kind.count_today != 0 and kind.is_equipped_for(customer)]
    left, parts = list(customer.items), []
    while left and day.separates_goods:
        suited = ((kind, [item for item in left if may_take(day, kind, customer, [item])]) for kind in fleet)
        sets = (each for kind, items in suited for each in compatible_sets(items, scopes_in(kind)))
        if not (largest := max(sets, key=len, default=[])):
            break
        parts.append(Counter({item.id: item.quantity for item in largest}))
        left = [item for item in left if item.id not in parts[-1]]
    return [boxes_left(Plan(trucks=()), customer)] if left else parts


def _insert(day: Problem, shifts: list[Shift], customer: Customer, boxes: Counter[str], seed: int) -> None:
    """Into a truck that is out already, if any takes it for less than a truck of its own or its carrier."""
    near = _nearest(day, shifts, [customer])[:_MOST_TRUCKS]
    alone = cheapest_first(day, [(kind, ()) for kind in spare_vehicles(day, shifts)], customer, boxes)
    limit = next((each.added_cost for _, each in alone), math.inf)
    limit = limit if customer.carrier_cost is None else min(limit, customer.carrier_cost)
    trucks = [(day.vehicles_by_name[shifts[position][0].vehicle], shifts[position]) for position in near]
    tries = [(_MOST_PLACES, _WORK[0], True), (_MOST_PLACES // 2, _WORK[1], True)]
    if all(item.collect for item in customer.items):  # a detour is better than reloading a truck
        tries.insert(0, (8 * _MOST_PLACES, _WORK[0], False))
    found = tee(cheapest_first(day, trucks, customer, boxes, limit), len(tries))
    for places, (most, work, may_reload) in zip(found, tries, strict=True):
        for truck, each in islice(places, most):
            if loaded := with_load(day, each.shift, each.turn, each.cargo, work, may_reload=may_reload):
                shifts[near[truck]] = loaded
                return
    for position in near[:_RESEQUENCED] if boxes.total() == customer.box_count else ():
        for shift in _resequenced(day, shifts[position], customer, seed):
            if sum(trip.cost for trip in shift) - sum(trip.cost for trip in shifts[position]) <= limit:
                shifts[position] = shift
                return


def _resequenced(day: Problem, shift: Shift, customer: Customer, seed: int) -> Iterator[Shift]:
    stops = [day.customers_by_id[stop] for trip in shift for stop in trip.customers]
    if sum(stop.box_count for stop in stops) == sum(trip.piece_count for trip in shift):  # no order is split
        one_truck = (replace(day.vehicles_by_name[shift[0].vehicle], count=1),)
        orders = (replace(with_items(day, c, c.items), carrier_cost=None) for c in (*stops, customer))
        own_day = replace(day, customers=tuple(orders), fleet=one_truck)
        found = SEARCH.run(
            own_day, Search(time_limit=_SECONDS_EACH, seed=seed, start_from=Plan(trucks=shift))
        )
        if not found.unserved and not found.split:
            yield found.trucks


def _completed(day: Problem, shifts: list[Shift], budget: Budget, seed: int) -> Plan:
    """Spare trucks take the rest. While orders are left, ever more of the nearest trucks are planned anew."""

    def with_free(free: list[int], seconds: float) -> Plan:
        kept = trips_of(shift for position, shift in enumerate(shifts) if position not in free)
        start = Plan(trucks=(*kept, *trips_of(shifts[position] for position in free)))
        search = Search(time_limit=seconds, seed=seed, start_from=start, locked=tuple(range(len(kept))))
        return SEARCH.run(day, search)

    best, count = with_free([], max(_SECONDS_EACH, budget.seconds / 4)), 1
    while count < len(shifts) and budget.progress(0) < 1:
        left = [
            day.customers_by_id[e.customer]
            for e in best.unserved
            if contains(e.reason, (*CROWDED_OUT, Reason.NO_ROUTE, Reason.TIME_RAN_OUT, Reason.OUT_OF_TIME))
        ]
        if not left:
            break
        found = with_free(_nearest(day, shifts, left)[:count], max(_SECONDS_EACH, budget.seconds / 8))
        best, count = found if rank(day, found)[0] < rank(day, best)[0] else best, count + 1 + count // 2
    return best


def _without(day: Problem, plan: Plan, customers: set[str]) -> Plan:
    """As it is, if a truck's day would not hold without them."""
    if (shifts := without_stops(day, plan.shifts, customers)) is None:
        return plan
    return replace(
        plan,
        trucks=trips_of(shifts),
        unserved=tuple(replace(e, partly=e.partly and e.customer not in customers) for e in plan.unserved),
        split=tuple(customer for customer in plan.split if customer not in customers),
    )


def _explained(day: Problem, plan: Plan) -> Plan:
    """The reasons so far speak of the locks that kept the plan steady, which the planner never set."""
    unserved = tuple(
        replace(entry, reason=Reason.NO_TRUCK_LEFT()) if contains(entry.reason, CROWDED_OUT) else entry
        for entry in plan.unserved
    )
    return with_rules_named(day, with_remedies(day, replace(plan, unserved=unserved), is_timed=True))
