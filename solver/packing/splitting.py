"""Divide an order that no truck takes whole, for its size or its goods, into as few loads as possible."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solver.common.estimated_room import with_blocks
from solver.common.similar_trucks import one_per_class, size_classes
from solver.compiled.records import Array, new_array
from solver.evaluation.apart import TRIP, Clashes, compatible_sets, may_take, scopes_in
from solver.evaluation.capacity import all_shares_of, most_pieces, peak_shares, shares_of, states_capacities
from solver.evaluation.cold import with_items
from solver.loading import RulesWithoutStops
from solver.model import Customer, Item, Problem, Temperature, Vehicle
from solver.packing.beam.search import Beam, widths
from solver.packing.cargo.cargo_space import payload_of
from solver.packing.cargo.fleet_fit import FleetFit
from solver.packing.cargo.lines import line_records
from solver.packing.cargo.orders import Order
from solver.packing.packer import NEAT_EFFORT, Packer, count_boxes, with_quantities
from solver.packing.records import MAX_BLOCKS, Block, Line

_FILL_ATTEMPTS = 24
_FILL_WORK = 50_000  # the packer's units for one truck; large loads get fewer attempts
_EFFORTS = ((16, False), (1, True), (8, True), (64, True), (512, True))  # and whether to repair
_PROOF_WORK = 100_000
_BEAM_WORK = 60_000
_FEW_BOXES = 3
_MOST_SETS = 3  # of goods that may travel together, tried for one part
_TOPPING_SHARES = (1.0, 0.8, 0.6, 0.4, 0.2)

SentOn = Mapping[Temperature, int]  # for some temperatures of an order, a type of truck


class Splitter:
    """After `hurry_from`, on the monotonic clock, it makes single attempts; once `expired`, none."""

    def __init__(
        self, problem: Problem, packer: Packer, hurry_from: float, expired: Callable[[], bool]
    ) -> None:
        self._problem, self._packer = problem, packer
        self._hurry_from, self._expired = hurry_from, expired
        self._filled: Counter[int] = Counter()  # trucks of each type that parts fill on their own
        self.fit, self._classes = FleetFit(problem), size_classes(problem.fleet)

    def order_of(self, customer: Customer, items: Sequence[Item], vehicles: Sequence[int]) -> Order:
        lines = line_records(with_blocks(items), self._problem.rules)
        suited = self._suited(customer, items, vehicles)
        return Order(customer, tuple(items), lines, self.fit.carriers(items, suited))

    def _suited(self, customer: Customer, items: Sequence[Item], vehicles: Sequence[int]) -> list[int]:
        """By temperatures and by what is kept apart."""
        return [v for v in vehicles if may_take(self._problem, self._problem.fleet[v], customer, items)]

    def with_load(self, order: Order) -> Order | None:
        """The order with proof that one truck can take it, if the packer finds any."""
        enough, vehicles = self._packer.work + _PROOF_WORK, one_per_class(order.vehicles, self._classes)
        for effort, may_repair in _EFFORTS:
            for vehicle in vehicles:
                truck = self._problem.fleet[vehicle]
                blocks = self._packer.load(truck, [order.lines], effort, may_repair=may_repair)
                if blocks is not None:
                    return replace(order, load=(vehicle, blocks))
            if may_repair and self._has_had(enough):
                break
        for vehicle in vehicles if order.box_count > _FEW_BOXES and not self._beam_limit()() else ():
            if (
                blocks := self._beam.load(self._problem.fleet[vehicle], [order.lines], self._beam_limit())
            ) is not None:
                return replace(order, load=(vehicle, blocks))
        return None

    @cached_property
    def _beam(self) -> Beam:
        return Beam(RulesWithoutStops.of(self._problem.rules), self._packer.halt)  # for one order

    def _beam_limit(self) -> Callable[[], bool]:
        enough = self._beam.work + _BEAM_WORK
        return lambda: self._beam.work > enough or time.monotonic() > self._hurry_from

    def _fillings(self, vehicle: int, lines: Array[Line]) -> Iterator[Array[Block]]:
        """Loads of as many of these boxes as the builder gets in, and then the beam search."""
        truck, enough = self._problem.fleet[vehicle], self._packer.work + _FILL_WORK
        for _ in range(_FILL_ATTEMPTS):
            yield self._packer.load_what_fits(truck, lines)
            if self._has_had(enough):
                break
        is_over = self._beam_limit()
        if not is_over() and self._beam.start(truck, [lines], 1):
            for width in widths():
                if not self._beam.search(width, is_over):
                    break
            yield self._beam.blocks

    def split(self, customer: Customer, vehicles: Sequence[int], most: int) -> list[Order]:
        """Up to `most` parts. Boxes for which the fleet has no truck are in none."""
        if len({item.collect for item in customer.items}) > 1:
            return self._split_both_ways(customer, vehicles, most)
        parts, filled = self._fullest_first(customer, vehicles, vehicles, most)
        # A small truck with compartments takes some of everything, and may leave some of everything.
        plain = [vehicle for vehicle in vehicles if not self._problem.fleet[vehicle].compartments]
        if len(parts) > 2 and 0 < len(plain) < len(vehicles):
            others, fills = self._fullest_first(customer, plain, vehicles, len(parts) - 1)
            parts, filled = (parts, filled) if _rest(customer.items, others) else (others, fills)
        while not _rest(customer.items, parts) and len(parts) > 1 and time.monotonic() < self._hurry_from:
            if not (fewer := self._even_parts(customer, vehicles, len(parts) - 1)):
                break
            parts = fewer
        self._filled += filled
        return parts

    def split_by_temperature(
        self, customer: Customer, vehicles: Sequence[int], most: int, sent: SentOn
    ) -> list[Order]:
        """Parts that are sized for the types to which they are `sent`, after one with all other goods."""
        moved: list[Order] = []
        for vehicle in (vehicle for vehicle in vehicles if vehicle in sent.values()):
            lines = [item for item in customer.items if sent.get(item.temperature) == vehicle]
            moved += self._split_part(customer, lines, [vehicle], most - 1 - len(moved))
        parts = [replace(self.order_of(customer, part.items, vehicles), load=part.load) for part in moved]
        if not (rest := _rest(customer.items, parts)):
            return parts
        proven = self.with_load(self.order_of(customer, rest, vehicles))
        return [
            *([proven] if proven else self._split_part(customer, rest, vehicles, most - len(parts))),
            *parts,
        ]

    def _split_part(
        self, customer: Customer, items: Sequence[Item], vehicles: Sequence[int], most: int
    ) -> list[Order]:
        parts = self.split(with_items(self._problem, customer, items), vehicles, most)
        return [replace(part, customer=customer) for part in parts]

    def _fullest_first(
        self, customer: Customer, sized_for: Sequence[int], vehicles: Sequence[int], most: int
    ) -> tuple[list[Order], Counter[int]]:
        """The parts, and how many trucks of each type they fill. A part that only a rule ends does not."""
        parts: list[Order] = []
        used: Counter[int] = Counter()
        filled: Counter[int] = Counter()
        left, spoken_for = customer.items, self._filled + self._reserved(customer)
        while left and len(parts) < most and not self._expired():
            spare = self._spare(sized_for, spoken_for + used)
            part = parts[-1] if parts and _can_repeat(parts[-1], left, spare) else None
            if all(
                self.fit.takers(item).intersection(self._suited(customer, [item], spare)) for item in left
            ):
                part = part or self._fullest(customer, left, spare, vehicles)
            for taken in (used,) if used == filled else (used, filled):
                part = part or self._fullest(customer, left, self._spare(sized_for, taken), vehicles)
            if part is None or part.load is None:
                break
            parts.append(part)
            left, vehicle = _rest(left, [part]), part.load[0]
            used[vehicle] += 1
            filled[vehicle] += any(self._suited(customer, [*part.items, item], [vehicle]) for item in left)
        return parts, filled

    def _split_both_ways(self, customer: Customer, vehicles: Sequence[int], most: int) -> list[Order]:
        """A truck that has brought one part of the deliveries takes one of the collections, if it can."""
        before, halves = self._filled.copy(), []
        for collect in (False, True):
            self._filled, items = before.copy(), [item for item in customer.items if item.collect == collect]
            halves.append(self._split_part(customer, items, vehicles, most))
        deliveries, collections = halves
        parts: list[Order] = []
        for part in deliveries:
            suited = (c for c in collections if self._suited(customer, part.items + c.items, vehicles))
            if (other := next(suited, None)) is None:
                parts.append(part)
                continue
            collections.remove(other)
            both = self.with_load(self.order_of(customer, part.items + other.items, vehicles))
            parts += [both] if both else [part, other]
        return (parts + collections)[:most]

    @cached_property
    def _tied(self) -> dict[str, int]:
        """Customers with a box that only one type of truck takes, and that type."""
        fleet, tied = self._problem.fleet, {}
        available = {number for number, vehicle in enumerate(fleet) if vehicle.count != 0}
        for customer in self._problem.customers if len(fleet) > 1 else ():
            for item in customer.items:
                able = available & self.fit.takers(item)
                if len(able) == 1:
                    tied[customer.id] = min(able)
        return tied

    def _reserved(self, customer: Customer) -> Counter[int]:
        """One truck of each type that another customer cannot do without."""
        return Counter({vehicle for other, vehicle in self._tied.items() if other != customer.id})

    def _has_had(self, work: float) -> bool:
        return self._packer.work > work or time.monotonic() > self._hurry_from

    def _spare(self, vehicles: Sequence[int], used: Counter[int]) -> list[int]:
        return [
            vehicle
            for vehicle in vehicles
            if used[vehicle]
            < (self._problem.fleet[vehicle].count or math.inf) * self._problem.fleet[vehicle].max_trips
        ]

    def _fullest(
        self, customer: Customer, items: Sequence[Item], spare: Sequence[int], vehicles: Sequence[int]
    ) -> Order | None:
        """The largest part that a `spare` type can take.

        Goods whose temperature suits the fewest types count first. Then come boxes that not every type
        takes, and those that are kept apart from others.
        """
        best, best_score = None, (0, 0, 0, 0.0, 0)
        suited = {item.id: set(self._suited(customer, [item], vehicles)) for item in items}
        takers = {item.id: self.fit.takers(item) & suited[item.id] for item in items}
        clashes = Clashes([item] for item in items)
        is_apart = clashes.between_kinds(TRIP).any(axis=1)[clashes.kinds]
        urgent = {i.id for n, i in enumerate(items) if is_apart[n] or len(takers[i.id]) < len(vehicles)}
        for vehicle in one_per_class(spare, self._classes):
            fitting = [item for item in items if vehicle in takers[item.id]]
            sets = compatible_sets(fitting, scopes_in(self._problem.fleet[vehicle]))[:_MOST_SETS]
            for part, blocks in (load for each in sets for load in self._loads(vehicle, each, urgent)):
                score = (
                    max((len(vehicles) - len(suited[item.id]) for item in part), default=0),
                    sum(max(item.volume, 1) * item.quantity for item in part if item.id in urgent),
                    sum(item.volume * item.quantity for item in part),
                    sum(item.weight * item.quantity for item in part if not item.is_measured),
                    sum(item.quantity for item in part if not item.is_measured),
                )
                if score > best_score:
                    best = replace(self.order_of(customer, part, vehicles), load=(vehicle, blocks))
                    best_score = score
        return best

    def _loads(
        self, vehicle: int, items: Sequence[Item], urgent: Container[str]
    ) -> Iterator[tuple[tuple[Item, ...], Array[Block]]]:
        """Parts of these items, with their blocks. Boxes go first, and the last of them share a truck."""
        truck, rules = self._problem.fleet[vehicle], self._problem.rules
        counted = sorted((item for item in items if not truck.places(item)), key=lambda i: i.id not in urgent)
        boxes: Sequence[Item] = [item for item in items if truck.places(item)][:MAX_BLOCKS]
        if not boxes:
            yield self._within_capacities(truck, (), counted), new_array(Block, 0)
            return
        if states_capacities(truck):
            boxes = self._within_capacities(truck, (), boxes)
        lines = line_records(boxes, rules)
        lines["collect"] = False  # at a single stop, the same places serve in either direction
        lines["urgent"] = [item.id in urgent for item in boxes]
        for blocks in self._fillings(vehicle, lines):
            counts = count_boxes(blocks, len(boxes)).tolist()
            blocks["line"] = (np.cumsum(np.array(counts) > 0) - 1)[blocks["line"]]
            yield with_quantities(boxes, counts), blocks
            if counts == lines["quantity"].tolist():
                yield from self._topped_up(truck, boxes, counted)
                return

    def _topped_up(
        self, truck: Vehicle, boxes: Sequence[Item], counted: Sequence[Item]
    ) -> Iterator[tuple[tuple[Item, ...], Array[Block]]]:
        """The boxes with as many of the other goods as find room beside them, if any do."""
        most = self._within_capacities(truck, boxes, counted)
        for share in _TOPPING_SHARES:
            if more := with_quantities(most, (int(share * item.quantity) for item in most)):
                lines = line_records(with_blocks([*boxes, *more]), self._problem.rules)
                if (blocks := self._packer.load(truck, [lines], NEAT_EFFORT)) is not None:
                    yield (*boxes, *more), blocks
                    return

    def _within_capacities(
        self, truck: Vehicle, aboard: Sequence[Item], items: Iterable[Item]
    ) -> tuple[Item, ...]:
        """Of each item in turn, as many pieces as the truck still holds."""
        rules, taken = self._problem.rules, []
        payload = payload_of(truck, rules) - sum(item.weight * item.quantity for item in aboard)
        shares = list(peak_shares([aboard], truck, rules))
        for item in items:
            if count := most_pieces(item, truck, rules, payload, shares):
                taken.append(part := item.with_quantity(count))
                payload -= part.weight * count
                shares = [a + b for a, b in zip(shares, all_shares_of(part, truck, rules), strict=True)]
        return tuple(taken)

    def _even_parts(self, customer: Customer, vehicles: Sequence[int], count: int) -> list[Order]:
        """Deal the boxes out over `count` trucks, mixing heavy and light goods; empty unless all load."""
        items = customer.items
        shares = [[item.quantity // count for item in items] for _ in range(count)]
        truck, burdens = self._problem.fleet[vehicles[0]], [0.0] * count
        pieces, rules = [item.with_quantity(1) for item in items], self._problem.rules
        sizes = [max(shares_of(piece, truck, rules)) + piece.weight / truck.payload for piece in pieces]
        for line in sorted(range(len(items)), key=lambda line: -sizes[line]):
            for share in sorted(range(count), key=burdens.__getitem__)[: items[line].quantity % count]:
                shares[share][line] += 1
                burdens[share] += sizes[line]
        parts: list[Order] = []
        used: Counter[int] = Counter()
        for quantities in filter(any, shares):
            order = self.order_of(customer, with_quantities(items, quantities), vehicles)
            proof = self.with_load(replace(order, vehicles=tuple(self._spare(order.vehicles, used))))
            if proof is None or proof.load is None:
                return []
            parts.append(replace(order, load=proof.load))
            used[proof.load[0]] += 1
        return parts


def _rest(items: Sequence[Item], parts: Iterable[Order]) -> tuple[Item, ...]:
    taken: Counter[str] = Counter()
    for part in parts:
        taken.update({item.id: item.quantity for item in part.items})
    return with_quantities(items, (item.quantity - taken[item.id] for item in items))


def _can_repeat(part: Order, left: Sequence[Item], spare: Sequence[int]) -> bool:
    """Is there a truck for the same load again, and are there enough boxes?"""
    quantities = {item.id: item.quantity for item in left}
    enough = all(quantities.get(item.id, 0) >= item.quantity for item in part.items)
    return enough and part.load is not None and part.load[0] in spare
