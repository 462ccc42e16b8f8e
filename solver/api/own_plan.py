"""Price and load the firm's own routes, and name the rules that they break."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from solver.api.planners import SEARCH
from solver.api.search_options import Search
from solver.api.truck_assignment import Option, Price, assigned
from solver.checking.driving import driving_violations
from solver.common.wording import Fault, joined
from solver.editing.equal_trucks import equal_groups, one_of_each
from solver.editing.insertion import boxes_left, idle_vehicles
from solver.evaluation import apart
from solver.finishing.collection_places import with_collections_placed
from solver.model import Customer, Item, Problem, Vehicle
from solver.packing.one_truck import Cargo, load_within, proven_obstacle, weight_rule_in_the_way
from solver.plan import Load, OwnPlan, Plan, load_of
from solver.trips import Shift, build_shift, trips_of, with_boxes

_WORK, _EXPLAINING_WORK = 100_000, 20_000  # for one load; the first is about a quarter of a second
_MOST_TYPES = 3  # that are tried for one route
_ITERATIONS_PER_STOP, _ORDERING_SECONDS = 150, 2.0
_MOST_ASSIGNMENTS = 4
_NO_LOAD = 0.5  # of a broken rule, since a load may exist
_NOTHING = Item(id="nothing")
_ROUTE_TERMS = "depot", "returns", "ends_at", "shift_start", "cost_per_km", "cost_per_hour"
_DRIVER_TERMS = "hours_rule", "max_driving_hours", "breaks", "break_minutes", "break_start", "break_end"

_Loads = dict[tuple[str, tuple[str, ...]], Load | None]  # by vehicle and stops, as far as they were tried


class _Route(NamedTuple):
    name: str
    ways: list[list[Customer]]  # its stops in order; both ways round if the firm gave no sequence
    kinds: Sequence[Vehicle]  # that it may go on


class _Choice(NamedTuple):
    """A truck for a route. The least is the best."""

    faults: int
    added_cost: float
    position: int  # of the shift that it lengthens, or of a new one
    shift: Shift
    obstacle: str
    is_extra: bool  # the fleet has no such truck left


@lru_cache(maxsize=4)  # a what-if solves the same two days again and again
def own_plan(problem: Problem) -> OwnPlan:
    routes: defaultdict[str, list[Customer]] = defaultdict(list)
    for customer in problem.customers:
        routes[customer.route.casefold()].append(customer)
    routes.pop("", None)
    in_turn = sorted(routes.values(), key=lambda own: (not _named(problem, own), -sum(c.volume for c in own)))
    ordered, loads = [_route(problem, stops) for stops in in_turn], _Loads()
    pricing = _Pricing(problem, loads)
    faults = sum(pricing.add(route) for route in ordered)
    return (faults and _reassigned(problem, ordered, loads, faults)) or pricing.outcome()


def _route(problem: Problem, stops: list[Customer]) -> _Route:
    kinds = _named(problem, stops) or problem.fleet
    if len(stops) > 1 and any(customer.sequence is None for customer in stops):
        ordered = _best_order(problem, stops)
        return _Route(stops[0].route, [ordered, ordered[::-1]], kinds)
    return _Route(stops[0].route, [sorted(stops, key=lambda c: c.sequence or 0)], kinds)


def _reassigned(problem: Problem, routes: Sequence[_Route], loads: _Loads, faults: float) -> OwnPlan | None:
    """With fewer `faults`, if one route has taken a truck that another needs more.

    Only trying shows whether a load is found, or a later trip is in time. The next assignment knows it.
    """
    prices, best = dict(_prices(problem, routes, loads)), None
    for _ in range(_MOST_ASSIGNMENTS):
        least: dict[int, float] = {}
        for option, price in prices.items():
            least[option.route] = min(price.faults, least.get(option.route, math.inf))
        options = assigned(problem, prices) if sum(least.values()) < faults else []
        if not options or sum(prices[option].faults for option in options) >= faults:
            break
        pricing = _Pricing(problem, loads)
        for option in sorted(options, key=lambda option: (not option.vehicle, option.is_later_trip)):
            route = routes[option.route]
            kinds = [problem.vehicles_by_name[option.vehicle]] if option.vehicle else route.kinds
            prices[option] = prices[option]._replace(faults=pricing.add(route._replace(kinds=kinds)))
        if (found := sum(prices[option].faults for option in options)) < faults:
            best, faults = pricing.outcome(), found
    return best


def _prices(problem: Problem, routes: Sequence[_Route], loads: _Loads) -> Iterator[tuple[Option, Price]]:
    """Of each route on each truck, as if it were that truck's only trip."""
    alone, groups = _Pricing(problem, loads), equal_groups(problem, problem.fleet)
    for number, route in enumerate(routes):
        allowed, own = {kind.name for kind in route.kinds}, []
        for kinds in filter(None, ([kind for kind in group if kind.name in allowed] for group in groups)):
            best = alone.choices(route._replace(kinds=kinds))[0]
            tried = ((kind.name, tuple(c.id for c in way)) for kind in kinds for way in route.ways)
            found = [loads[key] for key in tried if key in loads]
            no_load = _NO_LOAD if found and not any(found) else 0.0
            own.append(Price(best.faults - best.is_extra + no_load, best.added_cost))
            for kind in kinds:
                yield Option(number, kind.name), own[-1]
                if kind.max_trips > 1:
                    yield Option(number, kind.name, is_later_trip=True), own[-1]
        yield Option(number, ""), Price(min(own).faults + 1, min(own).cost)


def _named(problem: Problem, stops: Sequence[Customer]) -> list[Vehicle]:
    """The trucks that a route is named after, or to which its orders are pinned."""
    pinned = [
        kind for kind in problem.fleet if any(c.truck for c in stops) and all(map(kind.may_serve, stops))
    ]
    return [kind for kind in problem.fleet if kind.is_called(stops[0].route)] or pinned


class _Pricing:
    """Each route goes on the cheapest truck with which it breaks the fewest rules."""

    def __init__(self, problem: Problem, loads: _Loads) -> None:
        self._problem, self._shifts, self._loads = problem, list[Shift](), loads
        self._violations: list[str] = []
        self._not_loaded: list[str] = []
        self._reordered: list[str] = []

    def choices(self, route: _Route) -> list[_Choice]:
        """The best first."""
        choices = (each for way in route.ways for each in self._choices(way, route.kinds))
        return sorted(choices, key=lambda choice: (choice.faults, round(choice.added_cost, 6)))

    def add(self, route: _Route) -> float:
        """Returns how many faults that adds."""
        problem, name, choices = self._problem, route.name, self.choices(route)
        if is_free := len(route.ways) > 1:
            self._reordered.append(name)
        best, is_loaded = choices[0], False
        for choice in [c for c in choices if c.faults == best.faults and not c.obstacle][
            : _MOST_TYPES * (1 + is_free)
        ]:
            if shift := self._loaded(choice.shift, name):
                best, is_loaded = choice._replace(shift=shift), True
                break
        self._shifts[best.position : best.position + 1] = [best.shift]
        vehicle = problem.vehicles_by_name[best.shift[0].vehicle]
        if best.is_extra:
            self._violations.append(
                f"Route {name}: the fleet has no truck left for it. It is priced as {vehicle.name}."
            )
        if best.obstacle:
            self._violations.append(joined([f"Route {name}:", best.obstacle]))
        elif not is_loaded:
            cargo = self._cargo(best.shift[self._turn(best.shift, name)].customers)
            hint = weight_rule_in_the_way(problem, vehicle, cargo, _EXPLAINING_WORK)
            words = f"Route {name}: no load was found on {vehicle.name}, though one may exist."
            self._not_loaded.append(joined([words, hint]) if hint else words)
        return best.faults + (0.0 if is_loaded or best.obstacle else _NO_LOAD)

    def outcome(self) -> OwnPlan:
        shifts = [tuple(replace(t, number=n) for t in shift) for n, shift in enumerate(self._shifts, 1)]
        late = [
            joined([f"Route {self._name(shift[found.truck or 0].customers)}:", found.message])
            for shift in shifts
            for found in driving_violations(self._problem, shift)
            if getattr(found.message, "kind", None) is not Fault.WRONG_TOTALS
        ]
        plan = with_collections_placed(self._problem, Plan(trucks=trips_of(shifts)))
        return OwnPlan(
            distance=plan.distance,
            cost=plan.cost,
            trucks=len(shifts),
            violations=tuple(sorted([*late, *self._violations], key=lambda text: text.partition(":")[0])),
            not_loaded=tuple(sorted(self._not_loaded)),
            reordered=tuple(sorted(self._reordered)),
            routes=tuple(self._name(trip.customers) for trip in plan.trucks),
            trips=plan.trucks,
        )

    def _choices(self, stops: list[Customer], kinds: Sequence[Vehicle]) -> Iterator[_Choice]:
        problem, route = self._problem, [customer.id for customer in stops]
        idle = [kind for kind in idle_vehicles(problem, self._shifts) if kind in kinds]
        starts: list[tuple[Vehicle, int, Shift]] = [
            (k, len(self._shifts), ()) for k in one_of_each(problem, idle or kinds)
        ]
        starts += [
            (kind, position, shift)
            for position, shift in enumerate(self._shifts if not idle else ())
            if (kind := problem.vehicles_by_name[shift[0].vehicle]) in kinds and len(shift) < kind.max_trips
        ]
        for kind, position, before in starts:
            obstacles, is_extra = self._obstacles(kind, stops), not (idle or before)
            for turn in range(len(before) + 1):
                trips = [(list(trip.customers), load_of(trip)) for trip in before]
                shift = build_shift(problem, kind.name, [*trips[:turn], (route, ()), *trips[turn:]])
                faults = self._count_faults(shift) - self._count_faults(before) + len(obstacles) + is_extra
                added = sum(trip.cost for trip in shift) - sum(trip.cost for trip in before)
                yield _Choice(faults, added, position, shift, obstacles[0] if obstacles else "", is_extra)

    def _obstacles(self, kind: Vehicle, stops: Sequence[Customer]) -> list[str]:
        """One of each kind, so that a fault that the route has on any truck hides no other."""
        problem, goods = self._problem, {customer.id: customer.items for customer in stops}
        found = (
            apart.obstacle(problem, kind, goods),
            apart.clash_in_words(problem, goods, apart.scopes_in(kind)) if problem.separates_goods else None,
            proven_obstacle(problem, kind, self._cargo(list(goods))),
        )
        by_kind: dict[object, str] = {}
        for obstacle in filter(None, found):
            by_kind.setdefault(getattr(obstacle, "kind", None), obstacle)
        return list(by_kind.values())

    def _count_faults(self, shift: Shift) -> int:
        return sum(1 for _ in driving_violations(self._problem, shift)) if shift else 0

    def _loaded(self, shift: Shift, name: str) -> Shift:
        """Empty if no load is found for that route."""
        problem, trip = self._problem, shift[turn := self._turn(shift, name)]
        if (key := (trip.vehicle, trip.customers)) not in self._loads:
            vehicle = problem.vehicles_by_name[trip.vehicle]
            self._loads[key] = load_within(problem, vehicle, self._cargo(trip.customers), _WORK)
        boxes = self._loads[key]
        return (*shift[:turn], with_boxes(problem, trip, boxes), *shift[turn + 1 :]) if boxes else ()

    def _cargo(self, route: Sequence[str]) -> Cargo:
        return {stop: boxes_left(Plan(trucks=()), self._problem.customers_by_id[stop]) for stop in route}

    def _name(self, route: Sequence[str]) -> str:
        return self._problem.customers_by_id[route[0]].route

    def _turn(self, shift: Shift, name: str) -> int:
        return [self._name(trip.customers).casefold() for trip in shift].index(name.casefold())


def _best_order(problem: Problem, stops: list[Customer]) -> list[Customer]:
    """Within the windows and the driver's hours, or else the windows, or else the shortest.

    Boxes play no part.
    """
    model = min(_named(problem, stops) or problem.fleet, key=lambda kind: kind.shift_start)
    truck = Vehicle(name="any", count=1, **{name: getattr(model, name) for name in _ROUTE_TERMS})
    on_duty = replace(truck, **{name: getattr(model, name) for name in _DRIVER_TERMS})
    bare = [replace(c, items=(_NOTHING,), needs=(), truck="", carrier_cost=None) for c in stops]
    always_open = [replace(c, window_start=0.0, window_end=math.inf, closed=()) for c in bare]
    # With no capacity to limit its paths, a bound would take all the time.
    iterations = _ITERATIONS_PER_STOP * len(stops)
    search = Search(time_limit=_ORDERING_SECONDS, threads=1, max_iterations=iterations, seeks_bound=False)
    tries = [(bare, on_duty)] if on_duty != truck else []
    for customers, vehicle in (*tries, (bare, truck), (always_open, truck)):
        day = replace(problem, customers=tuple(customers), fleet=(vehicle,), even=False)
        if not (plan := SEARCH.run(day, search)).unserved:
            return [problem.customers_by_id[stop] for stop in plan.trucks[0].customers]
    return stops
