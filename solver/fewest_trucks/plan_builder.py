"""From loads to a plan: the cheapest trucks, neat loads, and reasons for what is left."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from solver.common.wording import Reason, joined, pieces, with_remedy
from solver.compiled.random_draws import seed_thread
from solver.fewest_trucks.lots import Load
from solver.fewest_trucks.shared_best import LoadedFleet, SharedBest
from solver.model import Item, Vehicle
from solver.packing.cargo.cargo_space import could_carry, takes_one
from solver.packing.packer import NEAT_EFFORT, Packer, unpack_blocks
from solver.packing.records import MAX_PIECES
from solver.plan import Box, Plan, Trip, Unserved
from solver.runtime.threads import thinned
from solver.trips import build_truck, cargo_of, holds_in

_MOST_REASONS = 3  # for one customer
_EFFORTS = (1, 8)  # at a cheaper truck


class PlanBuilder:
    def __init__(self, shared: SharedBest) -> None:
        self._shared, self._consignment, self._problem = (
            shared,
            shared.consignment,
            shared.consignment.problem,
        )
        self._packer = Packer(self._problem.rules)

    def plan(self, polish_until: float = 0.0) -> Plan:
        """Of the best loads so far. Until the given time, trucks are made cheaper and their loads neater."""
        best, fleet = self._shared.best, self._problem.fleet
        trucks = sorted(
            map(self._truck, best.loads), key=lambda truck: -sum(box.volume for box in truck.boxes)
        )
        spare = Counter(dict(zip((vehicle.name for vehicle in fleet), self._consignment.limits, strict=True)))
        spare.subtract(truck.vehicle for truck in trucks)
        seed_thread(0)
        for position in reversed(range(len(trucks))):
            if time.monotonic() < polish_until:
                spare[trucks[position].vehicle] += 1
                trucks[position] = self._on_cheapest_truck(
                    trucks[position], [v for v in fleet if spare[v.name]]
                )
                spare[trucks[position].vehicle] -= 1
        receivers = Counter(
            customer for truck in trucks for customer in {box.customer for box in truck.boxes}
        )
        return Plan(
            trucks=tuple(trucks),
            unserved=tuple(self._unserved(best, receivers, spare)),
            split=tuple(
                c.id for c in self._problem.customers if c.id in self._consignment.divided and receivers[c.id]
            ),
            history=thinned(self._shared.history),
            lower_bound=None if best.left_worth else float(self._shared.bound),
        )

    def _truck(self, load: Load) -> Trip:
        vehicle = self._problem.fleet[load.vehicle]
        boxes = unpack_blocks(self._packer.tidied(vehicle, load.blocks), self._consignment.labels)
        return build_truck(self._problem, vehicle.name, (), boxes)

    def _on_cheapest_truck(self, truck: Trip, available: Sequence[Vehicle]) -> Trip:
        cargo = cargo_of(self._problem, truck)
        available = [vehicle for vehicle in available if self._is_equipped(vehicle, cargo)]
        for vehicle in sorted(
            available, key=lambda v: (v.fixed_cost, v.volume, v.payload, v.name != truck.vehicle)
        ):
            if could_carry(
                vehicle, [item for items in cargo.values() for item in items], self._problem.rules
            ) and (boxes := self._neatest(vehicle, cargo, truck)):
                return build_truck(self._problem, vehicle.name, (), boxes)
        return truck

    def _is_equipped(self, vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]]) -> bool:
        number = self._problem.fleet.index(vehicle)
        return all(self._consignment.equipment.allows(number, *goods) for goods in cargo.items())

    def _neatest(
        self, vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]], truck: Trip
    ) -> tuple[Box, ...] | None:
        """The builder's load for a few boxes; else the truck's as it stands, if that holds; else any."""
        boxes = truck.boxes
        few = len(boxes) <= MAX_PIECES
        if few and (neat := self._packer.load_boxes(vehicle, cargo, NEAT_EFFORT, may_repair=False)):
            return neat
        if vehicle.name == truck.vehicle or holds_in(
            self._problem, build_truck(self._problem, vehicle.name, (), boxes)
        ):
            return boxes
        return next(
            filter(None, (self._packer.load_boxes(vehicle, cargo, effort) for effort in _EFFORTS)), None
        )

    def _unserved(
        self, best: LoadedFleet, receivers: Counter[str], spare: Counter[str]
    ) -> Iterator[Unserved]:
        left: dict[str, list[tuple[Item, int]]] = {}
        for lot, copies in zip(self._consignment.lots, best.left.tolist(), strict=True):
            if copies:
                left.setdefault(lot.customer, []).extend((item, copies * item.quantity) for item in lot.items)
        for customer in self._problem.customers:
            reasons = self._consignment.obstacles.get(customer.id, [])
            if len(reasons) > _MOST_REASONS + 1:
                reasons = [*reasons[:_MOST_REASONS], Reason.MORE_MISFITS(count=len(reasons) - _MOST_REASONS)]
            if customer.id in left:
                reasons = [*reasons, self._why_left(customer.id, left[customer.id], spare)]
            if reasons:
                yield Unserved(customer=customer.id, reason=joined(reasons), partly=customer.id in receivers)

    def _why_left(self, customer: str, left: Sequence[tuple[Item, int]], spare: Counter[str]) -> str:
        what = pieces(left)
        goods = {customer: [item for item, _ in left]}
        idle = [v for v in self._problem.fleet if spare[v.name] and self._is_equipped(v, goods)]
        if self._shared.halted and any(
            all(takes_one(vehicle, item, self._problem.rules) for item, _ in left) for vehicle in idle
        ):
            return Reason.OUT_OF_TIME_FOR(boxes=what)
        return with_remedy(Reason.NO_TRUCK_FOR(boxes=what), "more trucks")
