"""Get as many boxes of one more item into loaded trucks as can be found, and leave none of theirs behind.

The builder first adds them around the boxes that stand. The beam search then loads each truck anew, with the
added boxes worth only a part of their volume. At a low worth they just fill what the others leave; at a high
one they take part in the layout, and may push others out. Which is best differs, so several are tried.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import product

import numpy as np

from solver.compiled.random_draws import seed_thread
from solver.evaluation.apart import obstacle
from solver.evaluation.cold import lacking
from solver.loading import stays_together
from solver.model import Item, Problem, Vehicle
from solver.packing.beam.search import Beam, widths
from solver.packing.packer import Packer, count_boxes, labels_of, unpack_blocks
from solver.plan import Box, Trip
from solver.trips import cargo_of, with_boxes

_WORTHS = (0.25, 0.55, 0.03, 1.0)
_STEP = 0.04  # at their full worth, only this share more than have fitted are offered
_EFFORT = 1

Cargo = Mapping[str, Sequence[Item]]


class TopUps:
    """Of a plan without routes. `rooms` says, by position, how many may go into a truck at most."""

    def __init__(
        self, problem: Problem, trucks: Sequence[Trip], rooms: Mapping[int, int], customer: str, item: Item
    ) -> None:
        self._problem, self._trucks, self._each = problem, trucks, {}
        owner, cargoes = problem.customers_by_id[customer], [cargo_of(problem, truck) for truck in trucks]
        for number in sorted(filter(rooms.get, rooms), key=lambda number: -rooms[number]):
            vehicle, most = (
                problem.vehicles_by_name[trucks[number].vehicle],
                item.with_quantity(rooms[number]),
            )
            top_up = _TopUp(vehicle, cargoes[number], trucks[number].boxes, customer, most)
            is_equipped = vehicle.may_serve(owner) and not lacking(problem, vehicle, owner, [item])
            if (is_equipped or problem.ignores_needs) and not obstacle(
                problem, vehicle, top_up.cargo_with(1)
            ):
                self._each[number] = top_up
        if stays_together(problem, owner):
            own = [number for number, cargo in enumerate(cargoes) if customer in cargo] or list(self._each)[
                :1
            ]
            self._each = {number: top_up for number, top_up in self._each.items() if number in own}

    @property
    def count(self) -> int:
        return sum(top_up.count for top_up in self._each.values())

    def run(self, seed: int, is_over: Callable[[], bool]) -> tuple[Trip, ...]:
        """All the trucks. The emptiest has its turn first, at each width of the beam."""
        seed_thread(seed % 2**32)
        packer, trucks = Packer(self._problem.rules), list(self._trucks)
        beam = Beam(self._problem.rules, packer.halt)
        for top_up in self._each.values():
            top_up.add_around(packer, is_over)
        for width, top_up in product(widths(), self._each.values()):
            top_up.load_anew(packer, beam, width, is_over)
        for number, top_up in self._each.items():
            trucks[number] = with_boxes(self._problem, trucks[number], top_up.boxes)
        return tuple(trucks)


class _TopUp:
    """For one truck. `boxes` is the best load so far, with `count` of the item."""

    def __init__(
        self, vehicle: Vehicle, cargo: Cargo, boxes: Sequence[Box], customer: str, most: Item
    ) -> None:
        """`most` is the item, in a quantity that cannot be exceeded."""
        self._vehicle, self._cargo, self._customer, self._item = vehicle, cargo, customer, most
        self.boxes, self.count = tuple(boxes), 0
        self._worths = list(_WORTHS if cargo else (1.0,))

    @property
    def could_gain(self) -> bool:
        return bool(self._worths) and self.count < self._item.quantity

    def add_around(self, packer: Packer, is_over: Callable[[], bool]) -> None:
        """In steps that double until one fails, and then halve."""
        step, is_growing = 1, True
        while step and self.could_gain and not (self.count and is_over()):
            count = min(self.count + step, self._item.quantity)
            if boxes := packer.load_from(self._vehicle, self.cargo_with(count), self.boxes, _EFFORT):
                self.boxes, self.count = boxes, count
            is_growing &= bool(boxes)
            step = 2 * step if is_growing else step // 2

    def load_anew(self, packer: Packer, beam: Beam, width: int, is_over: Callable[[], bool]) -> None:
        for worth in self._worths[:]:
            if not self.could_gain or is_over():
                return
            aim = math.ceil((1 + _STEP) * self.count) if worth == 1 and self._cargo else math.inf
            cargo = self.cargo_with(int(min(max(aim, 1), self._item.quantity)))
            labels, stops = labels_of(cargo), packer.lines_of(cargo)
            stops[-1]["volume"][-1] *= worth
            is_started = beam.start(self._vehicle, stops, width)
            if not (is_started and (beam.search(width, is_over) or beam.is_complete)):
                self._worths.remove(worth)
            *rest, added = count_boxes(beam.blocks, len(labels)).tolist()
            if added > self.count and rest == np.concatenate(stops)["quantity"][:-1].tolist():
                self.boxes = tuple(unpack_blocks(packer.tidied(self._vehicle, beam.blocks), labels))
                self.count = added

    def cargo_with(self, count: int) -> Cargo:
        """The item is the last line."""
        others = {customer: items for customer, items in self._cargo.items() if customer != self._customer}
        own = *self._cargo.get(self._customer, ()), self._item.with_quantity(count)
        return others | {self._customer: own}
