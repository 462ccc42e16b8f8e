"""Between the model and the packer's records."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, singledispatch
from itertools import accumulate, groupby, pairwise

import numpy as np

from solver.common.arrays import Ints
from solver.common.estimated_room import with_blocks
from solver.compiled.pointers import address_of
from solver.compiled.records import Array, as_array, new_array, new_record
from solver.loading import RulesWithoutStops
from solver.model import Item, Problem, Rules, Vehicle
from solver.packing.arranging.frontier import Frontier
from solver.packing.arranging.search import arrange
from solver.packing.cargo.cargo_space import cargo_space_of
from solver.packing.cargo.lines import line_records
from solver.packing.entries import add_stop, pack, pack_what_fits, start_load, tidy
from solver.packing.records import MAX_BLOCKS, MILLION, Block, Line, PackerState
from solver.packing.rules.validation import sort_for_loading
from solver.plan import Box

NEAT_EFFORT = 16  # what the builder gets to replace a repaired load, which is legal but scattered
_ARRANGING_PATIENCE = 150  # attempts
_MOST_BLOCKS_TIDIED = 256  # more would take tenths of a second, and were never scattered by the repair
_STEADYING_SUPPORT = Fraction(1, 3)  # stability without the support rule: boxes must still land on something


@singledispatch
def minds_stop_order(rules: Rules) -> bool:
    """Even without the unloading order, a load must stay legal as the stops take their boxes."""
    return rules.lifo or rules.bearing or rules.stability or rules.axles


@minds_stop_order.register
def _(rules: RulesWithoutStops) -> bool:
    return rules.lifo


def rules_in_force(problem: Problem) -> Rules:
    """Where no box is placed, none about loads can apply."""
    return problem.rules if problem.places_boxes else Rules(lifo=False, usable=problem.rules.usable)


def set_rules(packer: PackerState, rules: Rules) -> None:
    """The others are in the lines and the cargo space."""
    share = Fraction(str(float(rules.min_support))) if rules.support else _STEADYING_SUPPORT * rules.stability
    packer.rules.support = math.ceil(share * MILLION)
    packer.rules.lifo, packer.rules.manual_lifo = rules.lifo, rules.manual_lifo
    packer.rules.bearing, packer.rules.stability = rules.bearing, rules.stability
    packer.rules.ordered = minds_stop_order(rules)


@cache
def pack_address() -> int:
    """Of `pack`, for kernels that `call_at` it."""
    packer, halt = new_record(PackerState), np.ones(1, np.int64)
    pack(packer, 0.0, False, halt)
    return address_of(pack)


def unpack_blocks(blocks: Array[Block], labels: Sequence[tuple[str, str]]) -> Iterator[Box]:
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


def labels_of(cargo: Mapping[str, Sequence[Item]]) -> list[tuple[str, str]]:
    return [(customer, item.id) for customer, items in cargo.items() for item in with_blocks(items)]


def as_blocks(boxes: Sequence[Box], labels: Sequence[tuple[str, str]]) -> Array[Block]:
    """The reverse of `unpack_blocks`."""
    lines, blocks = {label: line for line, label in enumerate(labels)}, []
    for (line, x, z, length, width, height), row in groupby(
        boxes, lambda b: (lines[b.customer, b.item], b.x, b.z, b.length, b.width, b.height)
    ):
        for _, run in groupby(enumerate(row), lambda entry: entry[1].y - entry[0] * entry[1].width):
            side_by_side = [box for _, box in run]
            blocks.append([line, x, side_by_side[0].y, z, length, width, height, len(side_by_side), 1])
            below = blocks[-2] if len(blocks) > 1 else None
            if (
                below
                and below[:3] + below[4:8] == blocks[-1][:3] + blocks[-1][4:8]
                and below[3] + below[8] * height == z
            ):
                below[8] += blocks.pop()[8]
    return as_array(list(map(tuple, blocks)), Block)


def count_boxes(blocks: Array[Block], line_count: int) -> Ints:
    """How many boxes of each line the blocks hold."""
    return np.bincount(blocks["line"], blocks["across"] * blocks["high"], line_count).astype(np.int64)


def with_quantities(items: Iterable[Item], quantities: Iterable[int]) -> tuple[Item, ...]:
    """The items in other numbers, without those of which there are none."""
    pairs = zip(items, quantities, strict=True)
    return tuple(item.with_quantity(n) for item, n in pairs if n > 0)


class Packer:
    """The packer for Python callers; one thread at a time. Raising `halt` ends any search at once."""

    def __init__(self, rules: Rules, halt: Ints | None = None) -> None:
        self.record = new_record(PackerState)
        self._rules = rules
        set_rules(self.record, rules)
        self.halt = np.zeros(1, np.int64) if halt is None else halt

    @property
    def work(self) -> float:
        return float(self.record.work)

    def load(
        self, vehicle: Vehicle, stops: Sequence[Array[Line]], effort: float, *, may_repair: bool = True
    ) -> Array[Block] | None:
        """Blocks for the lines of each stop, in visiting order, if a load is found.

        Capacities are not checked. Without `may_repair`, only the builder's neat loads are accepted.
        """
        if self.start(vehicle, reversed(stops)) and pack(self.record, float(effort), may_repair, self.halt):
            return self._blocks()
        return None

    def load_boxes(
        self, vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]], effort: float, *, may_repair: bool = True
    ) -> tuple[Box, ...] | None:
        """Like `load`, for the items of each customer in visiting order, and with the gaps closed."""
        blocks = self.load(vehicle, self.lines_of(cargo), effort, may_repair=may_repair)
        if blocks is not None and not any(item.collect for items in cargo.values() for item in items):
            blocks = self.tidied(vehicle, blocks)
        return None if blocks is None else tuple(unpack_blocks(blocks, labels_of(cargo)))

    def load_from(
        self, vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]], given: Sequence[Box], effort: float
    ) -> tuple[Box, ...] | None:
        """For deliveries alone: a load that starts from the `given` boxes, which are in loading order."""
        blocks = as_blocks(given, labels_of(dict(reversed(list(cargo.items())))))
        if len(blocks) > MAX_BLOCKS or not self.start(vehicle, reversed(self.lines_of(cargo))):
            return None
        self.record.load.blocks[: len(blocks)], self.record.load.block_count = blocks, len(blocks)
        found = pack(self.record, float(effort), True, self.halt)
        return tuple(unpack_blocks(self._blocks(), labels_of(cargo))) if found else None

    def collections_around(
        self, vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]], delivered: Sequence[Box], effort: float
    ) -> Iterator[tuple[Box, ...]]:
        """Places for the cargo's collections, to the right of the given deliveries and then to their left.

        Whether the deliveries can still be reached by a side door is for the checker to say. With
        compartments there are none, and the load is refitted instead.
        """
        if vehicle.compartments:
            return
        labels, trip = labels_of(cargo), self.record.trip
        sides = {"left": "right", "right": "left"}
        mirrored = replace(vehicle, doors=tuple(sides.get(door, door) for door in vehicle.doors))
        for truck in (vehicle, mirrored):
            blocks = as_blocks(delivered, labels_of(dict(reversed(list(cargo.items())))))
            if truck is mirrored:
                blocks["y"] = truck.width - blocks["y"] - blocks["width"] * blocks["across"]
            if len(blocks) < MAX_BLOCKS and self.start(truck, reversed(self.lines_of(cargo))):
                trip.blocks[: len(blocks)], trip.fixed_count = blocks, len(blocks)
                if pack(self.record, float(effort), True, self.halt):
                    blocks = self._blocks()[len(blocks) :]
                    if truck is mirrored:
                        blocks["y"] = truck.width - blocks["y"] - blocks["width"] * blocks["across"]
                    yield tuple(unpack_blocks(blocks, labels))

    def arranged(
        self, vehicle: Vehicle, stops: Sequence[Array[Line]], blocks: Array[Block], work: float
    ) -> Array[Block] | None:
        """A better arrangement of a legal load, if one is found. The lines' ids count from the last stop."""
        best = new_array(Block, MAX_BLOCKS)
        if len(blocks) > MAX_BLOCKS or not self.start(vehicle, reversed(stops)):
            return None
        best[: len(blocks)] = blocks
        frontier = new_record(Frontier)
        count = arrange(self.record, frontier, best, len(blocks), float(work), _ARRANGING_PATIENCE, self.halt)
        return best[:count] if count else None

    def load_what_fits(self, vehicle: Vehicle, lines: Array[Line]) -> Array[Block]:
        """Blocks for as many of one stop's boxes as a single attempt gets in."""
        found = self.start(vehicle, [lines]) and pack_what_fits(self.record)
        return self._blocks()[: None if found else 0]

    def tidied(self, vehicle: Vehicle, blocks: Array[Block]) -> Array[Block]:
        """For deliveries alone."""
        needs_sides = self._rules.lifo and vehicle.doors != ("rear",)
        if (
            not 0 < len(blocks) <= _MOST_BLOCKS_TIDIED
            or needs_sides
            or vehicle.compartments  # each has had its gaps closed
            or cargo_space_of(vehicle, self._rules).axle_count
            or cargo_space_of(vehicle, self._rules).centred
        ):
            return blocks
        self.start(vehicle, [])
        tidy(self.record, blocks)
        return self._blocks()

    def in_loading_order(
        self, vehicle: Vehicle, blocks: Array[Block], lines: Sequence[tuple[int, int]]
    ) -> Array[Block] | None:
        """For a load that the checker has passed, with each line's id and stop. None if it has no order."""
        self.start(vehicle, [])
        self.record.cargo.lines[["id", "leg", "stop"]][: len(lines)] = [
            (line, stop, stop) for line, stop in lines
        ]
        self.record.load.blocks[: len(blocks)], self.record.load.block_count = blocks, len(blocks)
        if not sort_for_loading(self.record):
            return None
        blocks = self._blocks()
        blocks["line"] = self.record.cargo.lines["id"][blocks["line"]]
        return blocks

    def lines_of(self, cargo: Mapping[str, Sequence[Item]]) -> list[Array[Line]]:
        stops = [with_blocks(items) for items in cargo.values()]
        lines = line_records([item for items in stops for item in items], self._rules)
        return [lines[first:end] for first, end in pairwise(accumulate(map(len, stops), initial=0))]

    def start(self, vehicle: Vehicle, stops: Iterable[Array[Line]]) -> bool:
        start_load(self.record, cargo_space_of(vehicle, self._rules))
        return all(add_stop(self.record, lines) for lines in stops)

    def _blocks(self) -> Array[Block]:
        return self.record.load.blocks[: self.record.load.block_count].copy()
