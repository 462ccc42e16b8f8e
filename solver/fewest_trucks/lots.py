"""A problem as lots and loads, and the way back to a plan."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from solver.common.arrays import Flags, Floats, Ints
from solver.common.wording import Reason
from solver.compiled.records import Array, as_array, new_array
from solver.evaluation.apart import SPACE, TRIP, Clashes
from solver.evaluation.cold import cold_needed, needs_of
from solver.fewest_trucks.equipment import Equipment
from solver.fewest_trucks.working_load import Goods, LotData
from solver.loading import LoadingProblem, stays_together
from solver.model import Customer, Item, Priority, Temperature
from solver.packing.box_obstacles import box_obstacle, goods_obstacle, without_repeats
from solver.packing.cargo.cargo_space import cargo_space_of, could_carry, takes_one
from solver.packing.cargo.lines import line_records
from solver.packing.cargo.orders import Order, make_order
from solver.packing.packer import count_boxes, with_quantities
from solver.packing.records import ANY_LAYERS, Block, CargoSpace, Line
from solver.packing.splitting import Splitter

_MOST_PARTS = 10_000


@dataclass(frozen=True, eq=False)
class Load:
    """One truck. Each block names its line by its position in the consignment."""

    vehicle: int
    blocks: Array[Block]


@dataclass(frozen=True, eq=False)
class Lot:
    customer: str
    items: tuple[Item, ...]  # of one copy
    copies: int = 1
    proof: Load | None = None  # for an order; its blocks name their lines by position in `items`


class Consignment:
    """All boxes that some truck can take. `obstacles` says, by customer, why there are others."""

    def __init__(self, problem: LoadingProblem, splitter: Splitter) -> None:
        self.problem, self._splitter = problem, splitter
        fleet, self.equipment = problem.fleet, Equipment(problem)
        self.vehicles = sorted(
            (number for number, vehicle in enumerate(fleet) if vehicle.count != 0),
            key=lambda number: (-fleet[number].volume, -fleet[number].payload),
        )
        self.obstacles: defaultdict[str, list[str]] = defaultdict(list)
        self.divided: set[str] = set()  # customers whose boxes should share a truck, but cannot
        self.lots = [lot for customer in problem.customers for lot in self._lots_of(customer)]
        self.labels = [(lot.customer, item.id) for lot in self.lots for item in lot.items]
        self.lines = line_records([item for lot in self.lots for item in lot.items], problem.rules)
        self.lines["needs"] = [self.equipment.needs(lot.customer, i) for lot in self.lots for i in lot.items]
        self._starts = list(accumulate((len(lot.items) for lot in self.lots), initial=0))
        self.copies = np.array([lot.copies for lot in self.lots], np.int64)
        self.lot_of_line = np.repeat(np.arange(len(self.lots)), np.diff(self._starts))
        clashes = Clashes(lot.items if problem.separates_goods else () for lot in self.lots)
        self._kinds, self._clashes = clashes.kinds, clashes.between_kinds(TRIP | SPACE)
        self.goods = self._goods(self.lines, self._starts)
        self.precedence = self._precedence()
        # By lot: do only some types of truck take it, and which type is an order proven to fit?
        self.is_picky = np.array(
            [not all(self.could_take(vehicle, lot) for vehicle in self.vehicles) for lot in self.lots], bool
        )
        priorities = [problem.customers_by_id[lot.customer].priority for lot in self.lots]
        self.ranks = np.unique([list(Priority).index(each) for each in priorities], return_inverse=True)[1]
        self.weights = self._priority_weights()
        self.goods.lots["worth"] *= self.weights
        self.box_count = int(self.copies @ self.goods.lots["box_count"])
        self.proven_in = np.array([lot.proof.vehicle if lot.proof else -1 for lot in self.lots])
        self.limits = [int(self.copies.sum()) if v.count is None else v.count for v in fleet]

    def could_take(self, vehicle: int, lot: Lot) -> bool:
        is_equipped = self.equipment.allows(vehicle, lot.customer, lot.items)
        return is_equipped and could_carry(self.problem.fleet[vehicle], lot.items, self.problem.rules)

    def fitting(self, lines: Array[Line], vehicle: int) -> Flags:
        """The lines of which a box may go in the truck, by its sizes and its needs."""
        space = self.goods.spaces[vehicle]
        fits: Flags = (lines["turns"] <= (space.length, space.width, space.height)).all(axis=2).any(axis=1)
        fits &= (lines["turns"][:, :, 1:] <= (space.door_width, space.door_height)).all(axis=2).any(axis=1)
        fits &= lines["needs"] & space.lacks == 0
        return fits

    def together(self, lines: Array[Line], by_priority: bool) -> Flags:
        """Lines without a clash, for one truck. Kinds are taken by their precedence, then by their volume."""
        lots = self.lot_of_line[lines["id"]]
        kinds, is_taken = self._kinds[lots], np.zeros(len(self._clashes), bool)
        if not kinds.any():
            return np.ones(len(lines), bool)
        volumes = np.bincount(kinds, lines["volume"] * lines["quantity"])
        ranked = np.lexsort((volumes[kinds], self.precedence[lots], self.ranks[lots] * by_priority))
        for kind in dict.fromkeys(kinds[ranked[::-1]].tolist()):
            is_taken[kind] = not self._clashes[kind, is_taken].any()
        chosen: Flags = is_taken[kinds]
        return chosen

    def _precedence(self) -> Ints:
        """By lot. The coldest go first, while there are trucks for them; then those that clash with most."""
        if not self.problem.separates_goods:
            return np.zeros(len(self.lots), np.int64)
        customers = self.problem.customers_by_id
        cold = [cold_needed(self.problem, customers[lot.customer], lot.items) for lot in self.lots]
        levels = np.array([list(Temperature).index(each) for each in cold], np.int64)
        precedence: Ints = levels * len(self._clashes) + self._clashes.sum(axis=1)[self._kinds]
        return precedence

    def _priority_weights(self) -> Floats:
        """By lot: what its volume counts, so that it outweighs all lots of a lower priority together."""
        volumes, weights = self.goods.lots["volume"], np.ones(len(self.lots))
        for rank in range(1, self.ranks.max(initial=0) + 1):
            below = (volumes * weights * self.copies)[self.ranks < rank].sum()
            weights[self.ranks == rank] = 1 + below / volumes[self.ranks == rank].min()
        return weights

    def _lots_of(self, customer: Customer) -> list[Lot]:
        fleet, rules, items = self.problem.fleet, self.problem.rules, []
        takers = {
            item.temperature: [v for v in self.vehicles if self.equipment.allows(v, customer.id, [item])]
            for item in {item.temperature: item for item in customer.items}.values()
        }
        equipped = [vehicle for vehicle in self.vehicles if any(vehicle in each for each in takers.values())]
        misfits: list[tuple[Item, str]] = []
        for item in customer.items:
            if reason := self._unsuited(customer, item, takers[item.temperature]):
                misfits.append((item, reason))
            elif any(takes_one(fleet[vehicle], item, rules) for vehicle in takers[item.temperature]):
                items.append(item)
            elif any(takes_one(fleet[vehicle], item, rules) for vehicle in self.vehicles):
                needs = self._needs_in_words(customer, item)
                misfits.append((item, Reason.FITS_NO_EQUIPPED(item=item.id, needs=needs)))
            elif any(takes_one(vehicle, item, rules) for vehicle in fleet):
                misfits.append((item, Reason.FITS_NO_AVAILABLE(item=item.id)))
            else:
                misfits.append((item, box_obstacle(self.problem, item)))
        if misfits:
            self.obstacles[customer.id] = without_repeats(misfits)
        together = stays_together(self.problem, customer)
        if not items or (together and customer.id in self.obstacles):
            return []
        return self._orders_of(customer, equipped) if together else _loose(customer.id, items)

    def _unsuited(self, customer: Customer, item: Item, equipped: Sequence[int]) -> str:
        """Why no truck may take the item, whatever its size."""
        if self.vehicles and not equipped:
            return Reason.NEEDS(needs=self._needs_in_words(customer, item), trucks="available truck")
        if not self.problem.separates_goods:
            return ""
        return goods_obstacle(self.problem, customer, item, self.problem.fleet)

    def _needs_in_words(self, customer: Customer, item: Item) -> str:
        pin = [f"the name {customer.truck}"] if customer.truck else []
        return " and ".join([*needs_of(self.problem, customer, [item]), *pin])

    def _orders_of(self, customer: Customer, vehicles: list[int]) -> list[Lot]:
        """The whole order if one truck takes it; else as few parts as were found, and the rest loose."""
        whole = make_order(self.problem, customer, customer.items, vehicles)
        if proven := self._splitter.with_load(whole):
            return [_lot_of(proven)]
        parts = self._splitter.split(customer, vehicles, _MOST_PARTS)
        taken: Counter[str] = Counter()
        for part in parts:
            taken.update({item.id: item.quantity for item in part.items})
        rest = with_quantities(customer.items, (item.quantity - taken[item.id] for item in customer.items))
        if rest or len(parts) > 1:
            self.divided.add(customer.id)
        return [*map(_lot_of, parts), *_loose(customer.id, rest)]

    def _goods(self, lines: Array[Line], starts: Sequence[int]) -> Goods:
        lots = new_array(LotData, len(starts) - 1)
        lots["first_line"], lots["end_line"] = starts[:-1], starts[1:]
        for total, each in (("box_count", 1), ("volume", lines["volume"]), ("weight", lines["weight"])):
            lots[total] = np.add.reduceat(lines["quantity"] * each, lots["first_line"])
        spaces = as_array(
            [cargo_space_of(vehicle, self.problem.rules) for vehicle in self.problem.fleet], CargoSpace
        )
        lots["worth"], spaces["lacks"] = lots["volume"], self.equipment.lacks
        smallest = lines["turns"].min(axis=(0, 1), initial=2**30)
        is_layered = bool((lines["max_layers"] < ANY_LAYERS).any() or lines["is_unit"].any())
        return Goods(lines, lots, spaces, smallest, is_layered, self._kinds[self.lot_of_line], self._clashes)

    def bundled(self, bundles: Iterable[Sequence[int]]) -> Goods:
        """Goods whose lots each join one copy of some of these lots. The lines keep their ids."""
        numbers = [[line for lot in bundle for line in self.lines_of(lot)] for bundle in bundles]
        lines = self.lines[[line for bundle in numbers for line in bundle]]
        return self._goods(lines, list(accumulate(map(len, numbers), initial=0)))

    def divided_boxes(self) -> list[tuple[tuple[Item, ...], int]]:
        """The boxes of the divided orders, each on its own, as items and copies."""
        orders = (customer for customer in self.problem.customers if customer.id in self.divided)
        return [(lot.items, lot.copies) for customer in orders for lot in _loose(customer.id, customer.items)]

    def lines_of(self, lot: int) -> range:
        return range(self._starts[lot], self._starts[lot + 1])

    def alone(self, lot: int) -> Load | None:
        """The load that proved an order to fit a truck."""
        if (proof := self.lots[lot].proof) is None:
            return None
        blocks = proof.blocks.copy()
        blocks["line"] += self._starts[lot]
        return Load(proof.vehicle, blocks)

    def contents(self, loads: Iterable[Load]) -> Ints:
        """How many copies of each lot the loads hold together."""
        blocks = [load.blocks for load in loads]
        if not blocks:
            return np.zeros_like(self.copies)
        first = self.goods.lots["first_line"]
        boxes = count_boxes(as_array(np.concatenate(blocks), Block), len(self.lines))
        copies: Ints = boxes[first] // self.lines["quantity"][first]
        return copies


def _loose(customer: str, items: Iterable[Item]) -> list[Lot]:
    return [Lot(customer, (replace(item, quantity=1),), item.quantity) for item in items]


def _lot_of(order: Order) -> Lot:
    """Its items in the order in which to place them: sturdy before delicate, then large before small."""
    assert order.load is not None
    items, (vehicle, blocks) = order.items, order.load
    ranked = sorted(
        range(len(items)), key=lambda n: (items[n].fragile or not items[n].stackable, -items[n].volume)
    )
    blocks = blocks.copy()
    blocks["line"] = np.argsort(ranked)[blocks["line"]]
    return Lot(order.customer.id, tuple(items[n] for n in ranked), proof=Load(vehicle, blocks))
