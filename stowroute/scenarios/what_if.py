"""Changes to a whole day, and the check that locked trucks survive them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from solver import Customer, Plan, Problem, Travel, Vehicle, build_truck, check
from stowroute import roads
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.reading.limits import MAX_BOXES, MAX_CUSTOMERS
from stowroute.scenarios.differences import Difference

# The page asks again after every click, and a road server takes seconds to answer.
_with_road_distances = lru_cache(maxsize=2)(roads.with_road_distances)
_slowdown = lru_cache(maxsize=2)(roads.slowdown)


def with_counts(fleet: Sequence[Vehicle], counts: Mapping[str, int | None]) -> tuple[Vehicle, ...]:
    return tuple(replace(kind, count=counts[kind.name]) for kind in fleet)


def without_orders(customers: Sequence[Customer], dropped: Collection[str]) -> tuple[Customer, ...]:
    return tuple(customer for customer in customers if customer.id not in dropped)


def with_wider_windows(customers: Sequence[Customer], minutes: float) -> tuple[Customer, ...]:
    """Each window opens that much earlier and closes that much later. Infinity removes them."""
    if not minutes:
        return tuple(customers)
    return tuple(
        replace(c, window_start=max(0.0, c.window_start - minutes), window_end=c.window_end + minutes)
        for c in customers
    )


def with_slower_roads(travel: Travel, factor: float) -> Travel:
    """Where a matrix gives the driving times, it is they that change, not the speed."""
    if factor == 1 or travel.matrix is None or travel.matrix.minutes is None:
        return travel
    return replace(travel, matrix=replace(travel.matrix, minutes=travel.matrix.minutes * factor))


def with_orders(problem: Problem, customers: Sequence[Customer]) -> Problem:
    """If the day's distances are the road server's, those to a new customer are fetched from it."""
    if not customers:
        raise InputError("Every order would be dropped. Keep at least one.")
    if len(customers) > MAX_CUSTOMERS or sum(customer.box_count for customer in customers) > MAX_BOXES:
        raise InputError(f"A day can have up to {MAX_CUSTOMERS:,} customers and {MAX_BOXES:,} boxes.")
    matrix = problem.travel.matrix
    if matrix is None or not (new := [c.label for c in customers if c.id not in matrix.index]):
        return replace(problem, customers=tuple(customers))
    if (slowdown := _slowdown(problem)) is None:
        raise InputError(
            f"This day's distance table has no row for {', '.join(new)}. "
            "Add the order and its distances to your files, and upload them on the Orders page."
        )
    estimated = replace(problem, customers=tuple(customers), travel=replace(problem.travel, matrix=None))
    changed = _with_road_distances(estimated)
    return replace(changed, travel=with_slower_roads(changed.travel, slowdown))


def require_lockable(base: Result, changed: Problem, locked: Sequence[int]) -> None:
    """Say before the solve, while the changes are still on screen, which locks they would break."""
    faults = [
        f"Truck {position + 1} cannot stay as loaded: {fault}"
        for position in locked
        if (fault := next(_lock_faults(base, changed, position), None))
    ]
    for name, count in Counter(base.plan.trucks[position].vehicle for position in locked).items():
        kind = changed.vehicles_by_name.get(name)
        if kind and count > (available := math.inf if kind.count is None else kind.count):
            faults.append(f"Locked trucks need {count} × {name}, but the fleet would have {available}.")
    if faults:
        raise InputError("\n".join([*faults, "Take the lock off, or take back that change."]))


def _lock_faults(base: Result, changed: Problem, position: int) -> Iterator[str]:
    truck = base.plan.trucks[position]
    if truck.vehicle not in changed.vehicles_by_name:
        yield f"the fleet no longer has {truck.vehicle}."
        return
    for key in truck.customers:
        old, new = base.problem.customers_by_id[key], changed.customers_by_id.get(key)
        if new is None:
            yield f"it carries the order of {old.label}, which was dropped."
            return
        if _boxes(old) != _boxes(new):
            yield f"the boxes of {old.label} have changed."
            return
    retimed = build_truck(changed, truck.vehicle, truck.customers, truck.boxes)
    yield from (found.message for found in check(changed, Plan(trucks=(retimed,))) if found.truck is not None)


def _boxes(customer: Customer) -> set[tuple[str, int, int, int, int]]:
    return {(item.id, item.quantity, item.length, item.width, item.height) for item in customer.items}


def suggested_name(origin: str, changes: Sequence[Difference]) -> str:
    """The day's name and what was changed, without piling up the changes of earlier what-ifs."""
    day = origin.partition(" – ")[0][:36].rstrip()
    if not changes:
        return f"{day} – more time"
    what, _, after = changes[0]
    if what.endswith(": number"):
        first = f"{what.removesuffix(': number')}: {after}"
    else:
        first = what if ":" in what else f"{what.lower()} {after}"
    return f"{day} – {first}" + (f" and {len(changes) - 1} more" if changes[1:] else "")
