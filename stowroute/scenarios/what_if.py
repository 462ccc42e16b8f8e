"""Changes to a whole day, and the check that locked trucks survive them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from solver import (
    Customer,
    Item,
    LoadUnit,
    Plan,
    Problem,
    Travel,
    Vehicle,
    build_units,
    check,
    with_units,
)
from solver.for_app import LOOSE, Promises, joined, with_times_kept
from stowroute import roads
from stowroute.common.errors import InputError
from stowroute.common.names import WHAT_IF_MARK, stem_of
from stowroute.common.result import Result
from stowroute.reading.contents.customers.windows import as_window
from stowroute.reading.contents.goods.kept_apart import with_names_matched
from stowroute.reading.findings import Findings
from stowroute.reading.limits import MAX_BOXES, MAX_CUSTOMERS
from stowroute.roads.updating import MAP_IS_MISSING
from stowroute.scenarios.differences import Difference
from stowroute.views.comparisons.driver_time import driving_matters

_PALLET_BASE = 1150 * 750  # mm²; goods with such a base are taken to be a ready pallet

# The page asks again after every click, and a road server takes seconds to answer.
_with_road_distances = lru_cache(maxsize=2)(roads.with_road_distances)
_slowdown = lru_cache(maxsize=2)(roads.slowdown)

_UPLOAD = "Add the order and its distances to your files, and upload them on the Orders page."
_RETIMED = "That is even with its departure and breaks chosen anew."


def with_counts(fleet: Sequence[Vehicle], counts: Mapping[str, int | None]) -> tuple[Vehicle, ...]:
    return tuple(replace(kind, count=counts.get(kind.name, kind.count)) for kind in fleet)


def with_trucks_at_home(fleet: Sequence[Vehicle], names: Collection[str]) -> tuple[Vehicle, ...]:
    return tuple(replace(kind, available=kind.name not in names) for kind in fleet)


def without_orders(customers: Sequence[Customer], dropped: Collection[str]) -> tuple[Customer, ...]:
    return tuple(customer for customer in customers if customer.id not in dropped)


def with_carrier(customers: Sequence[Customer], price: float | None) -> tuple[Customer, ...]:
    """Who takes any order for that much. None changes nothing."""
    return tuple(c if price is None else replace(c, carrier_cost=price) for c in customers)


def with_pins(customers: Sequence[Customer], pins: Mapping[str, str]) -> tuple[Customer, ...]:
    return tuple(replace(c, truck=pins[c.id]) if c.id in pins else c for c in customers)


def with_load_unit(problem: Problem, kind: LoadUnit | None) -> Problem:
    """Every delivery but a ready pallet is picked onto that unit. With None, all goods go loose."""

    def line(item: Item) -> Item:
        if kind and item.collect:
            return item
        return replace(item, load_unit=LOOSE if kind and item.length * item.width >= _PALLET_BASE else "")

    def picked(customer: Customer) -> Customer:
        if kind is None and not customer.load_unit_names:
            return customer
        return replace(customer, items=tuple(map(line, customer.items)), load_unit=kind.name if kind else "")

    added = [kind] if kind and not problem.load_unit_named(kind.name) else []
    customers = tuple(map(picked, problem.customers))
    return replace(problem, customers=customers, load_units=(*problem.load_units, *added))


def with_wider_windows(customers: Sequence[Customer], minutes: float) -> tuple[Customer, ...]:
    """Each window opens that much earlier and closes that much later. Infinity removes them."""
    if not minutes:
        return tuple(customers)
    widened = (
        as_window((max(0.0, start - minutes), end + minutes) for start, end in c.windows) for c in customers
    )
    return tuple(
        replace(c, window_start=start, window_end=end, closed=closed)
        for c, (start, end, closed) in zip(customers, widened, strict=True)
    )


def whole_trucks(plan: Plan, positions: Sequence[int]) -> tuple[int, ...]:
    """The positions of all trips of the trucks that make these."""
    numbers = {plan.numbers[position] for position in positions}
    return tuple(position for position, number in enumerate(plan.numbers) if number in numbers)


def with_slower_roads(travel: Travel, factor: float) -> Travel:
    """Where a matrix gives the driving times, it is they that change, not the speed."""
    if factor == 1 or travel.matrix is None or travel.matrix.minutes is None:
        return travel
    return replace(travel, matrix=replace(travel.matrix, minutes=travel.matrix.minutes * factor))


def with_orders(
    problem: Problem,
    customers: Sequence[Customer],
    load_units: Sequence[LoadUnit] = (),
    remedy: str = _UPLOAD,
) -> Problem:
    """`load_units` are those that the orders may name, besides the day's and the presets.

    `remedy` is the advice if an uploaded matrix lacks one of them.
    """
    named = {name for customer in customers for name in customer.load_unit_names}
    if new := [kind for kind in load_units if kind.name in named and not problem.load_unit_named(kind.name)]:
        problem = replace(problem, load_units=(*problem.load_units, *new))
    changed = _with_customers(problem, customers, remedy)
    has_new_goods = any(_lines_of(c) != _lines_of(problem.customers_by_id.get(c.id)) for c in customers)
    return with_names_matched(changed, (), Findings()) if has_new_goods else changed


def _lines_of(customer: Customer | None) -> tuple[Item, ...]:
    return customer.items if customer else ()


def _with_customers(problem: Problem, customers: Sequence[Customer], remedy: str) -> Problem:
    """If the day's distances are a map's or the road server's, so are those to a new customer."""
    if not customers:
        raise InputError("Every order would be dropped. Keep at least one.")
    boxes = sum(item.quantity for customer in customers for item in customer.items if item.is_measured)
    if len(customers) > MAX_CUSTOMERS or boxes > MAX_BOXES:
        raise InputError(f"A day can have up to {MAX_CUSTOMERS:,} customers and {MAX_BOXES:,} boxes.")
    customers, matrix = _with_late_orders_priced(problem, customers), problem.travel.matrix
    if matrix is None or not (new := [c.label for c in customers if c.id not in matrix.index]):
        return replace(problem, customers=tuple(customers))
    if (slowdown := _slowdown(problem)) is None:
        remedy = remedy if problem.provenance.road_size is None else MAP_IS_MISSING
        raise InputError(f"This day's distance table has no row for {', '.join(new)}. {remedy}")
    estimated = replace(problem, customers=tuple(customers), travel=replace(problem.travel, matrix=None))
    return _with_road_distances(estimated, slowdown)


def _with_late_orders_priced(problem: Problem, customers: Sequence[Customer]) -> Sequence[Customer]:
    """A carrier who takes every order of the day at one price also takes a late one that names none."""
    before = problem.customers_by_id
    each_order = {c.carrier_cost and round(c.carrier_cost / _order_count(c), 6) for c in problem.customers}
    each_stop = {c.carrier_cost for c in problem.customers}

    def priced(stop: Customer) -> Customer:
        old = before.get(stop.id)
        if old and (old.order_id == stop.order_id or stop.carrier_cost not in (None, old.carrier_cost)):
            return stop
        if not old and stop.carrier_cost is not None:
            return stop
        if len(each_order) == 1 and (price := next(iter(each_order))):
            return replace(stop, carrier_cost=price * _order_count(stop))
        return replace(stop, carrier_cost=next(iter(each_stop))) if len(each_stop) == 1 else stop

    return [priced(stop) for stop in customers]


def _order_count(stop: Customer) -> int:
    return len(stop.order_id.split(", "))


def require_lockable(base: Result, changed: Problem, locked: Sequence[int]) -> None:
    """Say before the solve, while the changes are still on screen, which locks they would break."""
    picked = with_units(changed, build_units(changed, keep=base.plan.units))
    faults, with_slots = [], Promises(picked, base.plan).problem
    locked = whole_trucks(base.plan, locked)
    for position in locked:
        name = base.plan.name_of(position)
        if fault := next(_lock_faults(base, changed, picked, position), None):
            faults.append(joined([f"{name} cannot stay as loaded:", fault]))
        elif with_slots is not picked and (
            fault := next(_lock_faults(base, changed, with_slots, position), None)
        ):
            faults.append(joined([f"{name} cannot stay as loaded and keep its promised slots:", fault]))
    for name, count in Counter(
        trip.vehicle for n in locked if (trip := base.plan.trucks[n]).turn == 1
    ).items():
        kind = changed.vehicles_by_name.get(name)
        if kind and kind.available and count > (available := math.inf if kind.count is None else kind.count):
            faults.append(f"Locked trucks need {count} × {name}, but the fleet would have {available}.")
    if faults:
        raise InputError(joined([*faults, "Take the lock off, or take back that change."], "\n"))


def _lock_faults(base: Result, changed: Problem, picked: Problem, position: int) -> Iterator[str]:
    """`picked` is the changed day with its units as items."""
    truck = base.plan.trucks[position]
    if truck.vehicle not in changed.vehicles_by_name:
        yield f"the fleet no longer has {truck.vehicle}."
        return
    if not changed.vehicles_by_name[truck.vehicle].available:
        yield "it would stay home."
        return
    for key in truck.customers:
        old, new = base.problem.customers_by_id[key], changed.customers_by_id.get(key)
        if new is None:
            yield f"it carries the order of {old.label}, which was dropped."
            return
        if _boxes(old) != _boxes(new):
            yield f"the boxes of {old.label} have changed."
            return
        if _boxes(base.as_loaded.problem.customers_by_id[key]) != _boxes(picked.customers_by_id[key]):
            yield f"the goods of {old.label} would have to be picked again."
            return
    trips = [base.plan.trucks[n] for n in whole_trucks(base.plan, [position])]
    if all(stop in changed.customers_by_id for trip in trips for stop in trip.customers):
        retimed = with_times_kept(picked, trips)
        # The form also says how late it is with its times as planned, which would read as a contradiction.
        planned, chosen = ([(trip.leaves, trip.breaks) for trip in shift] for shift in (trips, retimed))
        is_retimed = planned != chosen and driving_matters([picked])
        for found in check(picked, Plan(trucks=retimed)):
            if found.truck == truck.turn - 1:
                is_told = is_retimed and found.rule == "time"
                yield joined([found.message, _RETIMED]) if is_told else found.message


def _boxes(customer: Customer) -> set[tuple[str, bool, int, int, int, int]]:
    return {(i.id, i.collect, i.quantity, i.length, i.width, i.height) for i in customer.items}


def suggested_name(origin: str, changes: Sequence[Difference]) -> str:
    """The day's name and what was changed, without piling up the changes of earlier what-ifs."""
    day = stem_of(origin) + WHAT_IF_MARK
    if not changes:
        return f"{day}more time"
    what, _, after = changes[0]
    after = after.partition(" (")[0] if what == "Traffic" else after
    if what.endswith(": number"):
        first = f"{what.removesuffix(': number')}: {after}"
    else:
        first = (
            what
            if what.endswith(("dropped", "removed"))
            else f"{what if ':' in what else what.lower()} {after}"
        )
    return day + first + (f" and {len(changes) - 1} more" if changes[1:] else "")
