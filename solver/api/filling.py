"""How many of one item fit beside everything else, in no further truck.

The rest is loaded first, which settles the trucks. Loose boxes are then added truck by truck. Last, `load`
is asked whether those trucks take ever more. That is slower, but it may move goods between trucks, and it
knows load units, compartments and goods without sizes.
"""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from solver.api.counted_loads import capacities_may_bind
from solver.api.finding_items import line_named
from solver.api.loads import load, load_picked
from solver.api.picking import Picked
from solver.api.search_options import Search
from solver.checking.plans import checked
from solver.evaluation.capacity import most_pieces, peak_shares
from solver.evaluation.cold import with_items
from solver.loading import LoadingProblem
from solver.model import Customer, Item, Problem, Vehicle
from solver.picked import with_units
from solver.plan import Plan, Progress, Trip, pieces_of
from solver.runtime.budget import Budget
from solver.trips import cargo_of, with_boxes
from solver.warm_up.preparing import ARRANGING, FEWEST_TRUCKS, ROUTES, prepare_part

_REST_SHARE, _ARRANGING_SHARE = 0.4, 0.08  # of the time, at most
_ADDING_SHARE = 0.7  # of what is left, where `load` may do better
_MANY_BOXES = 64  # in a single truck: it does not
_SHARE_ON_UNITS, _FIRST_STEP = 0.5, 0.05  # of the room, for a first guess; of a quantity that fits
_LEAST_SECONDS, _LEAST_FOR_FIRST = 0.05, 0.25  # for one question to `load`; while none is known to fit
_MOST_BOXES, _MOST_PIECES = 100_000, 10**9  # that get a place; that are only counted


@dataclass(frozen=True, kw_only=True)
class Filled:
    """`problem` has the item in the `quantity` that `plan` loads, and lacks it if that is none."""

    problem: Problem
    plan: Plan
    customer: str
    item: Item  # as it was ordered
    quantity: int
    cut_short: bool = False  # it ended while it was still closing in on the quantity
    reason: str = ""  # if none fits: the rules that bar it from the trucks, where any do


def fill(
    problem: Problem,
    item: str,
    *,
    customer: str | None = None,
    time_limit: float = 10.0,
    seed: int = 0,
    threads: int | None = None,
    method: str = "default",
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Filled:
    """Load everything else, and then as many of `item` as are found to fit, in no further truck.

    `item` is an id or a description, and `customer` says whose if several have it. With nothing else to load,
    the truck that holds most is filled. The other arguments are those of `load`; `method` loads the rest.
    Reports have no plan.
    """
    LoadingProblem.of(problem)
    owner, line = line_named(problem, item, customer)
    if line.collect:
        raise ValueError(f"{line.id} is to be collected, so no truck can be filled with it.")
    search = Search(
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        method=method,
        on_progress=on_progress,
        should_stop=should_stop or (lambda: False),
    )
    if problem.places_boxes:
        prepare_part(FEWEST_TRUCKS, on_progress)
        prepare_part(ARRANGING, on_progress)
    has_compartments = any(vehicle.compartments for vehicle in problem.fleet)
    if has_compartments or not problem.is_measured or capacities_may_bind(LoadingProblem.of(problem)):
        prepare_part(ROUTES, on_progress)
    return _Filling(problem, owner, line, search).run()


class _Filling:
    """`_plan` is the best so far, and loads `_count` of the item."""

    def __init__(self, problem: Problem, customer: Customer, item: Item, search: Search) -> None:
        self._problem, self._customer, self._item, self._search = problem, customer, item, search
        self._time, self._plan, self._count = search.budget(), Plan(trucks=()), 0
        self._time.arranging = _ARRANGING_SHARE * search.time_limit
        self._reported, self._is_cut_short = -math.inf, False

    def run(self) -> Filled:
        rest = self._with(0)
        if rest.customers:
            start = self._plan = self._load(rest, _REST_SHARE * self._time.seconds)
        else:
            start = self._plan = self._roomiest_truck()
        rest = with_units(rest, start.units)
        rooms = [
            self._most_beside(self._vehicle_of(t), [*chain(*cargo_of(rest, t).values())])
            for t in start.trucks
        ]
        was_tried = self._add_boxes(rooms)
        if not (was_tried and len(rooms) == 1 and self._count == rooms[0]):
            self._ask_for_more(start, sum(rooms), must_answer=not was_tried)
        problem = self._with(self._count)
        if not problem.customers:
            raise ValueError(f"No way was found to load {self._item.id}. Try a longer time limit.")
        # A bound on the trucks would be taken for one on the quantity.
        plan = replace(self._arranged(problem, start), history=(), lower_bound=None)
        return Filled(
            problem=problem,
            plan=checked(LoadingProblem.of(problem), plan),
            customer=self._customer.id,
            item=self._item,
            quantity=self._count,
            cut_short=self._is_cut_short or self._search.should_stop(),
            reason="" if self._count else self._why_none(plan),
        )

    def _why_none(self, plan: Plan) -> str:
        from solver.finishing.barred_goods import why_barred  # loads Numba

        return why_barred(self._with(1), plan, self._customer.id, self._item.id)

    def _with(self, count: int, trucks: Sequence[Trip] = ()) -> Problem:
        """The problem with so many of the item and, if any are given, with just these trucks."""
        problem, customers = self._problem, []
        for customer in problem.customers:
            if customer is self._customer:
                counts = ((i, count if i is self._item else i.quantity) for i in customer.items)
                items = [item.with_quantity(n) for item, n in counts if n]
                customers += [with_items(problem, customer, items)] if items else []
            else:
                customers.append(with_items(problem, customer, customer.items) if trucks else customer)
        if not trucks:
            return replace(problem, customers=tuple(customers))
        used = Counter(truck.vehicle for truck in trucks)
        fleet = tuple(replace(v, count=used[v.name]) for v in problem.fleet if used[v.name])
        return replace(problem, customers=tuple(customers), fleet=fleet, cheapest=False)

    def _load(self, problem: Problem, seconds: float) -> Plan:
        search = self._search
        return load(
            problem,
            time_limit=seconds,
            seed=search.seed,
            threads=search.threads,
            method=search.method,
            should_stop=self._is_stopped,
        )

    def _try(self, count: int, start: Plan, seconds: float) -> Plan:
        """To load so many on the trucks of `start`. Units whose goods are the same are not built again."""
        picked = Picked(self._with(count, start.trucks), start)
        search = replace(
            self._search,
            time_limit=max(seconds, _LEAST_SECONDS if self._count else _LEAST_FOR_FIRST),
            until_loaded=True,
            method="default",
            on_progress=None,
            should_stop=self._is_stopped,
        )
        return picked.restored(load_picked(LoadingProblem.of(picked.problem), search))

    def _roomiest_truck(self) -> Plan:
        """Empty, of the types that take one piece."""
        available = [vehicle for vehicle in self._problem.fleet if vehicle.count_today != 0]
        seconds = _REST_SHARE * self._time.seconds / max(1, len(available))
        for vehicle in sorted(available, key=lambda v: (-self._most_beside(v, ()), v.fixed_cost)):
            truck = Trip(vehicle=vehicle.name, stops=(), boxes=(), distance=0, cost=0, leaves=0, returns=0)
            if trucks := self._load(self._with(1, [truck]), seconds).trucks:
                return Plan(trucks=(with_boxes(self._problem, trucks[0], ()),))
        left = self._load(self._with(1), seconds).unserved
        raise ValueError(
            left[0].reason if left else f"The search ended before any {self._item.id} was loaded."
        )

    def _vehicle_of(self, truck: Trip) -> Vehicle:
        return self._problem.vehicles_by_name[truck.vehicle]

    def _most_beside(self, vehicle: Vehicle, aboard: Sequence[Item]) -> int:
        """By weight and capacities."""
        rules, limit = self._problem.rules, _MOST_BOXES if vehicle.places(self._item) else _MOST_PIECES
        payload = vehicle.payload - math.fsum(item.weight * item.quantity for item in aboard)
        taken = peak_shares([aboard], vehicle, rules)
        if (most := most_pieces(self._item.with_quantity(limit), vehicle, rules, payload, taken)) < limit:
            return most
        raise ValueError(
            f"More than {limit:,} of {self._item.id} might fit {vehicle.name}. "
            "Check its sizes and weight, or give it by the carton."
        )

    def _add_boxes(self, rooms: Sequence[int]) -> bool:
        """To each truck, with the goods that it has. False if some truck cannot be filled in that way."""
        trucks, plain = self._plan.trucks, {}
        for number, truck in enumerate(trucks):
            if self._vehicle_of(truck).places(self._item) and not (truck.counted or truck.compartments):
                plain[number] = rooms[number]
        if self._customer.load_unit_of(self._item) or not plain:
            return False
        from solver.packing.topping_up import TopUps  # loads Numba

        is_dense = len(trucks) == 1 and len(trucks[0].boxes) + rooms[0] > _MANY_BOXES
        deadline = time.monotonic() + self._seconds_left() * (1 if is_dense else _ADDING_SHARE)
        problem = LoadingProblem.of(with_units(self._with(1), self._plan.units))
        top_ups = TopUps(problem, trucks, plain, self._customer.id, self._item)

        def is_over() -> bool:
            self._count = top_ups.count
            return self._is_stopped() or time.monotonic() > deadline

        filled, self._count = top_ups.run(self._search.seed, is_over), top_ups.count
        unserved = (
            replace(entry, partly=True) if self._count and entry.customer == self._customer.id else entry
            for entry in self._plan.unserved
        )
        self._plan = replace(self._plan, trucks=filled, unserved=tuple(unserved))
        return len(plain) == len(trucks)

    def _ask_for_more(self, start: Plan, room: int, *, must_answer: bool) -> None:
        """`start` loads the rest, and leaves `room` for so many by weight and capacities.

        After a success the step doubles. After a failure, what was left behind says how far to go back.
        """
        empty = sum(self._most_beside(self._vehicle_of(truck), ()) for truck in start.trucks)
        too_many = 1 + (room if len(start.trucks) == 1 else min(empty, self._most_by_weight(start)))
        guess = int(room * (_SHARE_ON_UNITS if self._customer.load_unit_of(self._item) else 1))
        count, step, rest = max(self._count + 1, guess if must_answer else 0), 0, _goods_in(start)
        while (count := min(count, too_many - 1)) > self._count and not self._is_stopped():
            if self._seconds_left() <= 0 and (self._count or not must_answer):
                self._is_cut_short = must_answer
                return
            plan = self._try(count, start, self._seconds_left() / (1 + math.log2(too_many - self._count)))
            lacking = rest + Counter({(self._customer.id, self._item.id): count}) - _goods_in(plan)
            if not lacking and {*plan.split} <= {*start.split}:
                self._plan, self._count = self._with_reasons_of(start, plan), count
                step = 2 * step or 1 + int(_FIRST_STEP * count)
                count = min(count + step, (count + too_many + 1) // 2)
            else:
                too_many, count = count, count - self._pieces_for(lacking)
                count = count if self._count < count < too_many else (self._count + too_many + 1) // 2

    def _pieces_for(self, goods: Counter[tuple[str, str]]) -> int:
        """How many of the item have their volume; 0 if that is not known."""
        orders = self._problem.customers_by_id
        volume = sum(count * orders[owner].items_by_id[item].volume for (owner, item), count in goods.items())
        return math.ceil(volume / self._item.volume) if self._item.volume else 0

    def _most_by_weight(self, start: Plan) -> int:
        """In all its trucks together."""
        problem = self._problem
        payload = sum(self._vehicle_of(truck).payload for truck in start.trucks)
        for (customer, item), count in _goods_in(start).items():
            payload -= count * problem.customers_by_id[customer].items_by_id[item].weight
        return int(min(_MOST_PIECES, payload / self._item.weight + 1e-6 if self._item.weight else math.inf))

    def _with_reasons_of(self, start: Plan, plan: Plan) -> Plan:
        """Those were given with the whole fleet in view."""
        reasons = {entry.customer: entry.reason for entry in start.unserved}
        unserved = (replace(e, reason=reasons.get(e.customer, e.reason)) for e in plan.unserved)
        return replace(plan, unserved=tuple(unserved))

    def _arranged(self, problem: Problem, start: Plan) -> Plan:
        if not problem.places_boxes or self._search.should_stop():
            return self._plan
        from solver.finishing.arranging import arranged, arranging_seconds

        loaded, budget = LoadingProblem.of(with_units(problem, self._plan.units)), Budget(self._time.seconds)
        budget.arranging = min(self._time.arranging, arranging_seconds(loaded, budget.seconds))
        return arranged(loaded, self._plan, budget, len(self._search.seeds()), start.trucks)

    def _seconds_left(self) -> float:
        return self._time.end - time.monotonic()

    def _is_stopped(self) -> bool:
        """It is asked often, so it also reports."""
        if self._search.on_progress and (now := self._time.elapsed) > self._reported + 0.2:
            found = f"{self._count:,} × {self._item.id} so far" if self._count else "Looking for room"
            self._reported = now
            self._search.on_progress(Progress(message=found, elapsed=now, plan=None))
        return self._search.should_stop()


def _goods_in(plan: Plan) -> Counter[tuple[str, str]]:
    """On its trucks, by customer and item, with those on units."""
    pieces = pieces_of(plan.trucks)
    for unit in plan.units:
        if pieces.pop((unit.customer, unit.id), 0):
            pieces.update((box.customer, box.item) for box in unit.boxes)
    return pieces
