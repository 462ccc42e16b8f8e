"""First fit: fill one truck after another. It gives every method its first plan, and is one itself."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable
from itertools import product

import numpy as np

from solver.common.arrays import Ints
from solver.compiled.records import new_record
from solver.fewest_trucks import parameters as params
from solver.fewest_trucks.lots import Load
from solver.fewest_trucks.shared_best import SharedBest
from solver.fewest_trucks.working_load import WorkingLoad, clear_working_load, fill
from solver.packing.extreme_points.placing import CRITERIA, SORTING_RULES, VOLUME_HEIGHT, XYZ, sort_key
from solver.packing.packer import Packer, set_rules
from solver.packing.records import MAX_BLOCKS
from solver.packing.rules.validation import validate_load

_NO_RIVALS = np.zeros(0, np.int64)

Filler = Callable[[int, Ints], Load | None]  # from a type of truck and the copies left of each lot


class TruckFiller:
    """Fills single trucks, for one thread."""

    def __init__(self, shared: SharedBest) -> None:
        consignment, self._halt, self._shared = shared.consignment, shared.halt, shared
        self._consignment, self._goods = consignment, consignment.goods
        self.working = new_record(WorkingLoad)
        set_rules(self.working.packer, consignment.problem.rules)
        self._packer = Packer(consignment.problem.rules)

    def finished_load(self, vehicle: int) -> Load | None:
        """The working load, unless it is empty or breaks a rule."""
        packer = self.working.packer
        if not packer.load.block_count or not validate_load(packer):
            return None
        return Load(vehicle, packer.load.blocks[: packer.load.block_count].copy())

    def on_points(self, rule: int, criterion: int) -> Filler:
        goods, space = self._goods, self._goods.spaces[self._consignment.vehicles[0]]
        is_picky = self._consignment.is_picky  # first, while there are trucks that take them
        ranks = self._consignment.ranks * self._shared.may_run_short
        precedence = self._consignment.precedence

        def rank(lot: int) -> tuple[float, ...]:
            line = goods.lines[goods.lots["first_line"][lot]]
            sturdy = bool(line["stackable"] and not line["fragile"])
            if goods.lots["box_count"][lot] > 1:
                return ranks[lot], precedence[lot], is_picky[lot], 2, goods.lots["volume"][lot]
            return ranks[lot], precedence[lot], is_picky[lot], sturdy, *sort_key(space, line, rule)

        queue = np.array(sorted(range(len(goods.lots)), key=rank, reverse=True), np.int64)

        def filler(vehicle: int, left: Ints) -> Load | None:
            self.working.extremes.criterion = criterion
            clear_working_load(goods, self.working, vehicle)
            fill(goods, self.working, queue[left[queue] > 0], left.copy(), _NO_RIVALS, self._halt)
            # No corner suits a box that must stand across the middle of the truck.
            return self.finished_load(vehicle) or (
                self._in_blocks(vehicle, left) if self.working.packer.rules.uses_stacks else None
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
        stride = int(min(truckloads / params.TRUCKLOADS_OFFERED, len(lots) / params.LINES_OFFERED)) or 1
        lots = np.union1d(lots[::stride], lots[self._consignment.is_picky[lots]][: params.LINES_OFFERED])
        lines = goods.lines[goods.lots["first_line"][lots]]
        lines["quantity"], lines["urgent"] = left[lots], self._consignment.is_picky[lots]
        if self._shared.may_run_short and len(ranks := np.unique(self._consignment.ranks[lots])) > 1:
            lines["urgent"] = self._consignment.ranks[lots] == ranks[-1]
        lines = lines[self._consignment.fitting(lines, vehicle)]
        lines = lines[self._consignment.together(lines, self._shared.may_run_short)]
        if not lines["urgent"].any() or lines["urgent"].all():
            precedence = self._consignment.precedence[self._consignment.lot_of_line[lines["id"]]]
            if len(np.unique(precedence)) > 1:
                lines["urgent"] = precedence > precedence.min()
        blocks = self._packer.load_what_fits(self._consignment.problem.fleet[vehicle], lines[:MAX_BLOCKS])
        return Load(vehicle, blocks) if len(blocks) else None


def first_fit(shared: SharedBest, filler: Filler, start: Iterable[Load] = ()) -> list[Load]:
    """Add trucks to `start`, each of the type, among those still to be had, that takes the most."""
    consignment, loads = shared.consignment, list(start)
    left, spare = consignment.copies - consignment.contents(loads), list(consignment.limits)
    for load in loads:
        spare[load.vehicle] -= 1
    worths = consignment.goods.lots["worth"]
    while left.any() and not shared.halted:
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


def offer_first_plan(shared: SharedBest, truck_filler: TruckFiller, with_builder: bool) -> None:
    """Extreme points are slow with thousands of boxes, so the quick way comes first and takes over."""
    consignment, on_points = shared.consignment, truck_filler.on_points(VOLUME_HEIGHT, XYZ)
    hurry_from = shared.budget.deadline(params.ON_POINTS_SHARE, math.inf)

    def in_time(vehicle: int, left: Ints) -> Load | None:
        return (
            on_points(vehicle, left) if time.monotonic() < hurry_from else truck_filler.quickly(vehicle, left)
        )

    if with_builder or consignment.problem.keep_together:
        shared.offer(first_fit(shared, truck_filler.quickly))
    must_choose = shared.best.left_worth and consignment.ranks.any()  # only points follow every priority
    if not with_builder or must_choose or consignment.box_count <= params.MOST_BOXES_ON_POINTS * shared.bound:
        shared.offer(first_fit(shared, in_time))


def try_every_rule(shared: SharedBest, truck_filler: TruckFiller, thread: int, threads: int) -> None:
    """The extreme-point heuristic as a method: first fit under each sorting rule and position criterion."""
    for rule, criterion in list(product(range(SORTING_RULES), range(CRITERIA)))[thread::threads]:
        if not shared.is_over(0):
            shared.offer(first_fit(shared, truck_filler.on_points(rule, criterion)))
