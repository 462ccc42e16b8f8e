"""Between the search's routes and the planner's trucks."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from solver.common.estimated_room import with_blocks
from solver.common.wording import Reason
from solver.compiled.random_draws import seed_thread
from solver.model import Problem
from solver.packing.cargo.orders import Order
from solver.packing.packer import NEAT_EFFORT, Packer, unpack_blocks
from solver.packing.records import MAX_PIECES
from solver.plan import Load, Plan, Trip, Unserved
from solver.routing.draft.day import Day
from solver.routing.intake.reach import Reach, reaches_of
from solver.routing.intake.reasons import undrivable
from solver.routing.pool.pool import Pool, Route, Solution, shifts_of
from solver.trips import Shift, boxes_by_stop, build_truck, counted_of, retimed, trips_of


class Translator:
    def __init__(
        self, problem: Problem, orders: Sequence[Order], day: Day, pool: Pool, is_neat: bool
    ) -> None:
        self._problem, self._day, self._pool, self._is_neat = problem, day, pool, is_neat
        self.orders = dict(enumerate(orders, 1))
        self._labels = [(order.customer.id, item.id) for order in orders for item in with_blocks(order.items)]
        self._vehicles = {vehicle.name: number for number, vehicle in enumerate(problem.fleet)}
        self._numbers: defaultdict[str, list[int]] = defaultdict(list)
        for number, order in self.orders.items():
            self._numbers[order.customer.id].append(number)
        self._packer = Packer(problem.rules)
        self._trucks: dict[tuple[int, tuple[int, ...]], Trip] = {}  # the last plan's routes, driven alone
        self._obstacles: dict[Order, str] = {}
        self.outside_loads: dict[int, Load] = {}  # by key, for the pool's routes without blocks

    def route_of(self, truck: Trip, taken: set[int]) -> tuple[Route | None, bool]:
        """The truck's stops as orders that are not `taken`, and whether these are exactly its cargo."""
        stops, exact = [], True
        for customer, counts in boxes_by_stop(truck).items():
            free = [number for number in self._numbers.get(customer, ()) if number not in taken]
            same = [n for n in free if counts == {item.id: item.quantity for item in self.orders[n].items}]
            stops += (same or free)[:1]
            exact = exact and bool(same)
        if not stops or truck.vehicle not in self._vehicles:
            return None, False
        return Route(self._vehicles[truck.vehicle], tuple(stops)), exact

    def truck_of(self, route: Route, neat: bool) -> Trip:
        vehicle = self._problem.fleet[route.vehicle]
        cargo = {self.orders[order].customer.id: self.orders[order].items for order in route.stops}
        blocks, counted = self._pool.blocks(route.key), counted_of(vehicle, cargo)
        if not len(blocks):
            load = self.outside_loads.get(route.key, counted)
            return build_truck(self._problem, vehicle.name, list(cargo), load)
        boxes, box_count = None, sum(self.orders[order].lines["quantity"].sum() for order in route.stops)
        may_be_repaired = len(blocks) == box_count <= MAX_PIECES
        if neat and may_be_repaired:
            seed_thread(route.key % 2**32)  # the same route looks the same, whenever it is asked for
            boxes = self._packer.load_boxes(vehicle, cargo, NEAT_EFFORT, may_repair=False)
        if boxes is None:
            if not self._day.orders["collected_share"][list(route.stops)].any():
                blocks = self._packer.tidied(vehicle, blocks.copy())
            boxes = tuple(unpack_blocks(blocks, self._labels))
        return build_truck(self._problem, vehicle.name, list(cargo), boxes + counted)

    def plan_of(self, solution: Solution, refused: Mapping[str, str], is_cut_short: bool) -> Plan:
        known, self._trucks = self._trucks, {}
        for route in solution.routes:
            identity = route.key, route.stops
            self._trucks[identity] = known.get(identity) or self.truck_of(route, neat=self._is_neat)
        served = {order for route in solution.routes for order in route.stops}
        visited = {self.orders[order].customer.id for order in served}
        used = Counter(route.vehicle for route in solution.routes if not route.follows)
        why = {
            order.customer.id: self._obstacle(order)
            or (Reason.TIME_RAN_OUT() if is_cut_short else self._why(order, used))
            for n, order in self.orders.items()
            if n not in served
        }
        why = {**refused, **why}  # a refusal counts only the boxes that never reached the search
        customers = self._problem.customers_by_id
        divided = {
            order.customer.id for order in self.orders.values() if order.box_count < order.customer.box_count
        }
        return Plan(
            trucks=trips_of(map(self._shift_of, shifts_of(solution.routes))),
            unserved=tuple(
                Unserved(customer=c, reason=why[c], partly=c in visited) for c in customers if c in why
            ),
            split=tuple(customer for customer in customers if customer in divided and customer in visited),
        )

    def _shift_of(self, routes: Sequence[Route]) -> Shift:
        alone = tuple(self._trucks[route.key, route.stops] for route in routes)
        return retimed(self._problem, alone) if alone[1:] else alone

    @cached_property
    def _reaches(self) -> list[Reach]:
        return reaches_of(self._problem)

    def _obstacle(self, order: Order) -> str:
        """Empty if some truck could drive it, for then more time or more trucks may help."""
        if order not in self._obstacles:
            self._obstacles[order] = undrivable(self._problem, order, self._reaches)
        return self._obstacles[order]

    def _why(self, order: Order, used: Counter[int]) -> str:
        able = order.vehicles if order.load is None else (order.load[0],)
        free = (vehicle for vehicle in able if used[vehicle] < self._day.vehicles["count"][vehicle])
        if any(self._reaches[vehicle].can_drive(order.customer) for vehicle in free):
            return Reason.OUT_OF_TIME()
        return Reason.NO_TRUCK_LEFT()
