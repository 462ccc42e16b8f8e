"""Between the model and the packer's records."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise, permutations

import numpy as np

from solver._arrays import Ints, Record, Records
from solver.compiled.jit import new_record
from solver.model import Item, Rotation, Rules, Vehicle
from solver.packing.finish import seal
from solver.packing.packer import add_stop, pack, pack_what_fits, start_load, tidy
from solver.packing.records import HOLD, LINE, MILLION, PACKER, WEIGHT_TOLERANCE
from solver.plan import Box

NEAT_EFFORT = 16  # what the builder gets to replace a repaired load, which is legal but scattered
_MOST_BLOCKS_TIDIED = 256  # more would take tenths of a second, and were never scattered by the repair

Size = tuple[int, int, int]


def turns(item: Item) -> list[Size]:
    """The distinct (length, width, height) in which the item may be placed."""
    sizes = [(item.length, item.width, item.height)]
    if item.rotation is Rotation.UPRIGHT:
        sizes.append((item.width, item.length, item.height))
    elif item.rotation is Rotation.ANY:
        sizes += [(a, b, c) for a, b, c in permutations(sizes[0])]
    return list(dict.fromkeys(sizes))


def fits_inside(item: Item, vehicle: Vehicle) -> bool:
    return any(a <= vehicle.length and b <= vehicle.width and c <= vehicle.height for a, b, c in turns(item))


def takes_one(vehicle: Vehicle, item: Item) -> bool:
    return item.weight <= vehicle.payload + WEIGHT_TOLERANCE and fits_inside(item, vehicle)


def could_carry(vehicle: Vehicle, items: Sequence[Item]) -> bool:
    """By sizes, volume and weight; only the packer can say more."""
    return (
        all(fits_inside(item, vehicle) for item in items)
        and sum(item.volume * item.quantity for item in items) <= vehicle.volume
        and sum(item.weight * item.quantity for item in items) <= vehicle.payload + WEIGHT_TOLERANCE
    )


def line_records(items: Sequence[Item], rules: Rules) -> Records:
    """One line per item, whose id is its position."""
    lines = np.zeros(len(items), LINE)
    sizes = [turns(item) for item in items]
    lines["id"] = np.arange(len(items))
    lines["quantity"] = [item.quantity for item in items]
    lines["volume"] = [item.volume for item in items]
    lines["weight"] = [item.weight for item in items]
    lines["fragile"] = [item.fragile and rules.fragility for item in items]
    lines["stackable"] = [item.stackable or not rules.fragility for item in items]
    lines["turn_count"] = [len(allowed) for allowed in sizes]
    lines["turns"] = np.reshape([(allowed * 6)[:6] for allowed in sizes], (-1, 6, 3))
    return lines


def set_rules(packer: Record, rules: Rules) -> None:
    """Fragility is not among them: it is in the lines."""
    share = Fraction(str(float(rules.min_support))) if rules.support else 0
    packer["support"] = math.ceil(share * MILLION)
    packer["lifo"], packer["manual_lifo"] = rules.lifo, rules.manual_lifo


def hold_record(vehicle: Vehicle) -> Record:
    return np.array([(vehicle.length, vehicle.width, vehicle.height, vehicle.payload)], HOLD)[0]


def unpack_blocks(blocks: Records, labels: Sequence[tuple[str, str]]) -> Iterator[Box]:
    """The boxes of each block, layer by layer. `labels` gives the customer and item of each line."""
    for line, x, y, z, length, width, height, across, high in blocks.tolist():
        customer, item = labels[line]
        for layer in range(high):
            for column in range(across):
                yield Box(
                    customer=customer,
                    item=item,
                    x=x,
                    y=y + column * width,
                    z=z + layer * height,
                    length=length,
                    width=width,
                    height=height,
                )


def count_boxes(blocks: Records, line_count: int) -> Ints:
    """How many boxes of each line the blocks hold."""
    return np.bincount(blocks["line"], blocks["across"] * blocks["high"], line_count).astype(np.int64)


def with_quantities(items: Iterable[Item], quantities: Iterable[int]) -> tuple[Item, ...]:
    """The items in other numbers, without those of which there are none."""
    pairs = zip(items, quantities, strict=True)
    return tuple(item if n == item.quantity else replace(item, quantity=n) for item, n in pairs if n > 0)


class Packer:
    """The packer for Python callers; one thread at a time. Raising `halt` ends any search at once."""

    def __init__(self, rules: Rules, halt: Ints | None = None) -> None:
        self.record = new_record(PACKER)
        self._rules = rules
        set_rules(self.record, rules)
        self._halt = np.zeros(1, np.int64) if halt is None else halt

    @property
    def work(self) -> float:
        return float(self.record["work"])

    def load(
        self, vehicle: Vehicle, stops: Sequence[Records], effort: float, *, may_repair: bool = True
    ) -> Records | None:
        """Blocks for the lines of each stop, in visiting order, if a load is found. Weight is not checked.

        Without `may_repair`, only the builder's neat loads are accepted.
        """
        if self._start(vehicle, reversed(stops)) and pack(self.record, float(effort), may_repair, self._halt):
            return self._blocks()
        return None

    def load_boxes(
        self, vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]], effort: float, *, may_repair: bool = True
    ) -> tuple[Box, ...] | None:
        """Like `load`, for the items of each customer in visiting order, and with the gaps closed."""
        lines = line_records([item for items in cargo.values() for item in items], self._rules)
        ends = accumulate(map(len, cargo.values()), initial=0)
        blocks = self.load(
            vehicle, [lines[first:end] for first, end in pairwise(ends)], effort, may_repair=may_repair
        )
        labels = [(customer, item.id) for customer, items in cargo.items() for item in items]
        return None if blocks is None else tuple(unpack_blocks(self.tidied(vehicle, blocks), labels))

    def load_what_fits(self, vehicle: Vehicle, lines: Records) -> Records:
        """Blocks for as many of one stop's boxes as a single attempt gets in."""
        found = self._start(vehicle, [lines]) and pack_what_fits(self.record)
        return self._blocks()[: None if found else 0]

    def tidied(self, vehicle: Vehicle, blocks: Records) -> Records:
        if len(blocks) > _MOST_BLOCKS_TIDIED:
            return blocks
        self._start(vehicle, [])
        tidy(self.record, blocks)
        return self._blocks()

    def in_loading_order(self, blocks: Records, lines: Sequence[tuple[int, int]]) -> Records | None:
        """For a legal load made elsewhere; `lines` gives the id and stop of each. None if it has no order."""
        self.record["lines"][["id", "stop"]][: len(lines)] = lines
        self.record["blocks"][: len(blocks)], self.record["block_count"] = blocks, len(blocks)
        return self._blocks() if seal(self.record) else None

    def _start(self, vehicle: Vehicle, stops: Iterable[Records]) -> bool:
        start_load(self.record, hold_record(vehicle))
        return all(add_stop(self.record, lines) for lines in stops)

    def _blocks(self) -> Records:
        return np.array(self.record["blocks"][: self.record["block_count"]])
