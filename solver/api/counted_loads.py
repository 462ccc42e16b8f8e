"""The fewest trucks where capacities or compartments decide, and not the places of boxes alone.

The search for routes already holds every capacity, sets walls and keeps estimated room. So it is given the
goods as orders that all lie at the depot, with trucks that cost only for going out.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any, TypeVar

import numpy as np

from solver.api.planners import SEARCH
from solver.api.search_options import Search
from solver.checking.plans import checked
from solver.common import wording
from solver.common.messages import contains
from solver.common.wording import CROWDED_OUT, Reason
from solver.evaluation.apart import SPACE, TRIP, Clashes
from solver.evaluation.capacity import shares_of
from solver.evaluation.cold import needs_of
from solver.loading import LoadingProblem, stays_together
from solver.model import CUBIC_METRE, Customer, Item, Problem, Rules, Site, Vehicle
from solver.picked import UnitItem
from solver.plan import Box, Counted, Plan, Progress, Trip, Unserved, pieces_of

_FINEST_PART = 1 / 16  # of a truck: a line is dealt out in parts of this size, and the last in halves
_MOST_PARTS = 600
_ROUTE_FIELDS = (
    *("shift_start", "shift_end", "depot", "returns", "max_trips", "max_hours"),
    *("break_minutes", "max_stops", "max_km", "cost_per_hour"),
    *("breaks", "hours_rule", "max_driving_hours", "ends_at"),
)

_Piece = TypeVar("_Piece", bound=Box | Counted)


def capacities_may_bind(problem: LoadingProblem) -> bool:
    """Could a load of measured boxes fit a truck, and still exceed a capacity that it states?"""
    on_the_floor = any(item.pallets or item.loading_metres for c in problem.customers for item in c.items)
    return any(
        truck.max_units
        or (truck.max_volume or math.inf) * CUBIC_METRE < truck.volume
        or (on_the_floor and (truck.max_pallets or truck.max_loading_metres))
        for truck in problem.fleet
    )


def load_by_capacities(problem: LoadingProblem, search: Search) -> Plan:
    loading, report = _AsRoutes(problem), search.on_progress
    is_best = False

    def watch(now: Progress) -> None:
        nonlocal is_best
        plan = now.plan and loading.restored(now.plan)
        is_best = bool(plan and len(plan.trucks) == plan.lower_bound and not loading.has_prices)
        is_best |= bool(search.until_loaded and plan and not plan.unserved)
        if report is not None:
            report(replace(now, plan=plan))

    def should_stop() -> bool:
        return (is_best and search.max_iterations is None) or search.should_stop()

    routes = SEARCH.run(
        loading.day, replace(search, on_progress=watch, should_stop=should_stop, seeks_bound=False)
    )
    from solver.finishing.explaining import with_rules_named  # loads Numba

    plan = loading.restored(routes)
    return with_rules_named(problem, plan) if problem.separates_goods else plan


def _for(customer: str, item: Item) -> Item:
    """A unit names its customer."""
    if not isinstance(item, UnitItem):
        return item
    boxes = tuple(replace(box, customer=customer) for box in item.unit.boxes)
    return replace(item, unit=replace(item.unit, customer=customer, boxes=boxes))


class _AsRoutes:
    def __init__(self, problem: LoadingProblem) -> None:
        self._problem = problem
        self._fleet = [truck for truck in problem.fleet if truck.count_today != 0] or list(problem.fleet)
        self.has_prices = len({truck.fixed_cost for truck in self._fleet}) > 1
        lines = [item for customer in problem.customers for item in customer.items]
        self._truckloads = self._truckloads_of(lines)
        self._fewest = max(math.ceil(self._truckloads - 1e-6), self._fewest_apart(lines))
        parts = [(customer, items) for customer in problem.customers for items in self._parts(customer)]
        self._owners = {str(number): customer.id for number, (customer, _) in enumerate(parts)}
        orders = (
            Customer(
                id=name,
                x=0,
                y=0,
                items=tuple(_for(name, item) for item in items),
                priority=customer.priority,
                **self._needs(customer, items),
            )
            for name, (customer, items) in zip(self._owners, parts, strict=True)
        )
        # One truck fewer outweighs any difference in their prices.
        each = 0.0 if problem.cheapest else 1 + len(parts) * max(truck.fixed_cost for truck in problem.fleet)
        unlimited = {name: getattr(Vehicle, name) for name in _ROUTE_FIELDS}
        self.day = Problem(
            depot=Site(id="depot", x=0, y=0),
            customers=tuple(orders),
            fleet=tuple(replace(v, fixed_cost=each + v.fixed_cost, **unlimited) for v in problem.fleet),
            rules=Rules(**vars(problem.rules)),  # as for any day with routes
            unitless=problem.unitless,
        )

    def _needs(self, customer: Customer, items: Sequence[Item]) -> dict[str, Any]:
        if self._problem.ignores_needs:
            return {}
        return {"needs": needs_of(self._problem, customer, items), "truck": customer.truck}

    def _truckloads_of(self, lines: Iterable[Item]) -> float:
        shares = zip(*map(self._least_shares, lines), strict=True)
        return max(map(math.fsum, shares), default=0.0)

    def _fewest_apart(self, lines: Sequence[Item]) -> int:
        """Goods that can share no truck each need their own."""
        if not self._problem.separates_goods:
            return 0
        scopes = TRIP if any(truck.compartments for truck in self._fleet) else TRIP | SPACE
        sizes = np.array([max(self._least_shares(item)) for item in lines])
        sets = Clashes([item] for item in lines).exclusive_sets(scopes, sizes)
        return sum(max(1, math.ceil(self._truckloads_of(compress(lines, each)) - 1e-6)) for each in sets)

    def _least_shares(self, item: Item) -> list[float]:
        """Of the payload and each other capacity, in whichever truck has most of it."""
        weight, rules = item.weight * item.quantity, self._problem.rules
        shares = ((weight / truck.payload, *shares_of(item, truck, rules)) for truck in self._fleet)
        return [min(*each, item.quantity) for each in zip(*shares, strict=True)]

    def _parts(self, customer: Customer) -> Iterator[tuple[Item, ...]]:
        if stays_together(self._problem, customer):
            yield customer.items
            return
        finest = max(_FINEST_PART, self._truckloads / _MOST_PARTS)
        for item in customer.items:
            share, left = max(self._least_shares(item)), item.quantity
            size = max(1, min(left, int(left * finest / share))) if share else left
            while left:
                is_last = left <= size and share * left / item.quantity > finest / 4
                count = min(size, left if not is_last or left == 1 else max(1, left // 2))
                yield (item.with_quantity(count),)
                left -= count

    def restored(self, routes: Plan) -> Plan:
        problem, trucks = self._problem, tuple(map(self._truck_of, routes.trucks))
        reasons: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for entry in routes.unserved:
            names = ", ".join(item.id for item in self.day.customers_by_id[entry.customer].items)
            is_full = contains(entry.reason, CROWDED_OUT)
            reasons[self._owners[entry.customer]][
                Reason.NO_TRUCK_FOR(boxes=names) if is_full else entry.reason
            ] = None
        spread = Counter(name for truck in trucks for name in {name for name, _ in pieces_of([truck])})
        unserved = tuple(
            Unserved(customer=name, reason=wording.joined(list(why)[:3]), partly=name in spread)
            for name, why in reasons.items()
        )
        split = tuple(
            self._owners[name] for name in routes.split if self._owners[name] and problem.keep_together
        )
        is_bounded = not (unserved or problem.cheapest)
        bound = max(self._fewest, len(trucks[:1])) if is_bounded else None
        return checked(problem, Plan(trucks=trucks, unserved=unserved, split=split, lower_bound=bound))

    def _truck_of(self, trip: Trip) -> Trip:
        def owned(pieces: tuple[_Piece, ...]) -> tuple[_Piece, ...]:
            return tuple(replace(piece, customer=self._owners[piece.customer]) for piece in pieces)

        counts: Counter[tuple[str, str]] = Counter()
        for goods in owned(trip.counted):
            counts[goods.customer, goods.item] += goods.quantity
        return replace(
            trip,
            stops=(),
            boxes=owned(trip.boxes),
            counted=tuple(
                Counted(customer=c, item=item, quantity=count) for (c, item), count in counts.items()
            ),
            estimated=owned(trip.estimated),
            cost=self._problem.vehicles_by_name[trip.vehicle].fixed_cost,
            leaves=0.0,
            returns=0.0,
        )
