"""First fit: fill one truck after another. It gives every method its first plan, and is one itself."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable
from itertools import product

import numpy as np

from solver.common.arrays import Ints
from solver.compiled.jit import new_record
from solver.fewest_trucks.board import Board
from solver.fewest_trucks.consignment import Load
from solver.fewest_trucks.goods import BENCH, clear_bench, fill
from solver.packing.cargo import Packer, set_rules
from solver.packing.finish import seal
from solver.packing.point_packer import CRITERIA, SORTING_RULES, VOLUME_HEIGHT, XYZ, sort_key
from solver.packing.records import MAX_BLOCKS

_NO_RIVALS = np.zeros(0, np.int64)
_ON_POINTS_SHARE = 0.3  # of the time, for the first plan
_MOST_BOXES_ON_POINTS = 300  # per truck, where the builder may do instead
_TRUCKLOADS_OFFERED, _LINES_OFFERED = 3, 100  # of a far larger cargo, the builder sees a sample

Filler = Callable[[int, Ints], Load | None]  # from a type of truck and the copies left of each lot


class Workshop:
    """Fills single trucks, for one thread."""

    def __init__(self, board: Board) -> None:
        consignment, self._halt, self._board = board.consignment, board.halt, board
        self._consignment, self._goods = consignment, consignment.goods
        self.bench = new_record(BENCH)
        set_rules(self.bench["packer"], consignment.problem.rules, routed=False)
        self._packer = Packer(consignment.problem.rules)

    def sealed(self, vehicle: int) -> Load | None:
        """What is on the bench, unless that is nothing or has no loading order."""
        packer = self.bench["packer"]
        if not packer["block_count"] or not seal(packer):
            return None
        return Load(vehicle, np.array(packer["blocks"][: packer["block_count"]]))

    def on_points(self, rule: int, criterion: int) -> Filler:
        goods, hold = self._goods, self._goods.holds[self._consignment.vehicles[0]]
        is_picky = self._consignment.is_picky  # first, while there are trucks that take them
        ranks = self._consignment.ranks * self._board.may_run_short

        def rank(lot: int) -> tuple[float, ...]:
            line = goods.lines[goods.lots["first_line"][lot]]
            sturdy = bool(line["stackable"] and not line["fragile"])
            if goods.lots["box_count"][lot] > 1:
                return ranks[lot], is_picky[lot], 2, goods.lots["volume"][lot]
            return ranks[lot], is_picky[lot], sturdy, *sort_key(hold, line, rule)

        queue = np.array(sorted(range(len(goods.lots)), key=rank, reverse=True), np.int64)

        def filler(vehicle: int, left: Ints) -> Load | None:
            self.bench["space"]["criterion"] = criterion
            clear_bench(goods, self.bench, vehicle)
            fill(goods, self.bench, queue[left[queue] > 0], left.copy(), _NO_RIVALS, self._halt)
            # No corner suits a box that must stand across the middle of the truck.
            return self.sealed(vehicle) or (
                self._in_blocks(vehicle, left) if self.bench["packer"]["weighs"] else None
            )

        return filler

    def quickly(self, vehicle: int, left: Ints) -> Load | None:
        """One order as it was proven to fit; once there are none, loose boxes by the block builder."""
        consignment = self._consignment
        orders = np.flatnonzero((left > 0) & (consignment.proven_in == vehicle))
        if len(orders):
            return consignment.alone(int(orders[consignment.ranks[orders].argmax()]))
        return self._in_blocks(vehicle, left)

    def _in_blocks(self, vehicle: int, left: Ints) -> Load | None:
        goods = self._goods
        lots = np.flatnonzero((left > 0) & (goods.lots["box_count"] == 1))
        truckloads = left[lots] @ goods.lots["volume"][lots] / self._consignment.problem.fleet[vehicle].volume
        stride = int(min(truckloads / _TRUCKLOADS_OFFERED, len(lots) / _LINES_OFFERED)) or 1
        lots = np.union1d(lots[::stride], lots[self._consignment.is_picky[lots]][:_LINES_OFFERED])
        lines = goods.lines[goods.lots["first_line"][lots]]
        lines["quantity"], lines["urgent"] = left[lots], self._consignment.is_picky[lots]
        if self._board.may_run_short and len(ranks := np.unique(self._consignment.ranks[lots])) > 1:
            lines["urgent"] = self._consignment.ranks[lots] == ranks[-1]
        fitting = self._consignment.fitting(lines, vehicle)
        blocks = self._packer.load_what_fits(
            self._consignment.problem.fleet[vehicle], lines[fitting][:MAX_BLOCKS]
        )
        return Load(vehicle, blocks) if len(blocks) else None


def first_fit(board: Board, filler: Filler, start: Iterable[Load] = ()) -> list[Load]:
    """Add trucks to `start`, each of the type, among those still to be had, that takes the most."""
    consignment, loads = board.consignment, list(start)
    left, spare = consignment.copies - consignment.contents(loads), list(consignment.limits)
    for load in loads:
        spare[load.vehicle] -= 1
    worths = consignment.goods.lots["worth"]
    while left.any() and not board.halted:
        tried = [filler(vehicle, left) for vehicle in consignment.vehicles if spare[vehicle]]
        if not any(tried):
            tried = [consignment.alone(lot) for lot in np.flatnonzero(left).tolist()]
        found = [(load, consignment.contents([load])) for load in tried if load and spare[load.vehicle]]
        if not found:
            break
        load, taken = max(found, key=lambda pair: pair[1] @ worths)
        repeats = min(spare[load.vehicle], int((left[taken > 0] // taken[taken > 0]).min()))
        loads += [load] * repeats
        left -= repeats * taken
        spare[load.vehicle] -= repeats
    return loads


def offer_first_plan(board: Board, workshop: Workshop, with_builder: bool) -> None:
    """Extreme points are slow with thousands of boxes, so the quick way comes first and takes over."""
    consignment, on_points = board.consignment, workshop.on_points(VOLUME_HEIGHT, XYZ)
    hurry_from = board.budget.deadline(_ON_POINTS_SHARE, math.inf)

    def in_time(vehicle: int, left: Ints) -> Load | None:
        return on_points(vehicle, left) if time.monotonic() < hurry_from else workshop.quickly(vehicle, left)

    if with_builder or consignment.problem.keep_together:
        board.offer(first_fit(board, workshop.quickly))
    must_choose = board.best.left_worth and consignment.ranks.any()  # only points follow every priority
    if not with_builder or must_choose or consignment.box_count <= _MOST_BOXES_ON_POINTS * board.bound:
        board.offer(first_fit(board, in_time))


def try_every_rule(board: Board, workshop: Workshop, thread: int, threads: int) -> None:
    """The extreme-point heuristic as a method: first fit under each sorting rule and position criterion."""
    for rule, criterion in list(product(range(SORTING_RULES), range(CRITERIA)))[thread::threads]:
        if not board.is_over(0):
            board.offer(first_fit(board, workshop.on_points(rule, criterion)))
