"""One thread of the default method: which truck to empty next, and when to take over another's plan."""

from __future__ import annotations

import numpy as np

from solver.compiled.jit import new_record
from solver.fewest_trucks.board import Board, Stowage
from solver.fewest_trucks.consignment import Consignment, Load
from solver.fewest_trucks.emptying import trade
from solver.fewest_trucks.first_fit import Workshop, first_fit
from solver.fewest_trucks.reloading import COUNTS, Yard
from solver.fewest_trucks.trucks import loads_of, trucks_of
from solver.packing.point_packer import VOLUME_HEIGHT, XYZ
from solver.runtime.budget import SLICE_WORK

_STALE_ATTEMPTS = 20_000
_FIRST_ATTEMPTS = 2000  # in a mixed fleet, before another truck is taken away instead; it doubles


def empty_trucks(board: Board, workshop: Workshop) -> None:
    consignment, yard = board.consignment, _new_yard(board.consignment)
    on_points = workshop.on_points(VOLUME_HEIGHT, XYZ)
    patience = _STALE_ATTEMPTS + 30 * int(consignment.copies.sum()) ** 4  # a few lots are soon exhausted
    attempts, seen, improved_at, sizes = 0, None, 0, yard.sizes.copy()
    while not board.is_over(attempts) and (loads := _to_keep(consignment, start := board.best, yard)):
        if start is not seen:
            seen, improved_at = start, attempts
        elif attempts - improved_at >= patience:
            return
        give_up = improved_at + patience
        if len(consignment.vehicles) > 1:  # the truck taken away may be the only one to take some lot
            give_up = min(give_up, 2 * attempts - improved_at + _FIRST_ATTEMPTS)
        trucks, goal = trucks_of(consignment, loads), max(start.left_worth * (1 - 1e-9), 0.5)
        _set_waiting(consignment, yard, loads)
        if consignment.ranks.any():  # priorities count only while some lot has no place
            yard.sizes[:] = yard.values[:] = sizes * (consignment.weights if start.left_worth else 1)
        while board.best is start and attempts < give_up and not board.is_over(attempts):
            limits = SLICE_WORK, board.budget.next_iterations(attempts), goal
            attempts += trade(consignment.goods, yard, trucks, workshop.bench, limits, board.halt)
            if start.left_worth or not yard.waiting.any():  # what waits now may suit a truck that is idle
                board.offer(first_fit(board, on_points, loads_of(trucks)))


def _new_yard(consignment: Consignment) -> Yard:
    lots = consignment.goods.lots
    largest = consignment.problem.fleet[consignment.vehicles[0]]
    sizes = lots["volume"] / largest.volume + lots["weight"] / largest.payload
    waiting, pending, offered, from_waiting, leaving, queue = np.zeros((6, len(lots)), np.int64)
    return Yard(
        lot_of_line=consignment.lot_of_line,
        sizes=sizes,
        values=sizes.copy(),
        waiting=waiting,
        pending=pending,
        offered=offered,
        from_waiting=from_waiting,
        leaving=leaving,
        queue=queue,
        keys=np.zeros(len(lots)),
        counts=new_record(COUNTS),
    )


def _to_keep(consignment: Consignment, start: Stowage, yard: Yard) -> list[Load]:
    """All loads if lots wait already; else all but the one of least value."""
    loads = list(start.loads)
    if not start.left_worth:
        per_box = (yard.values / consignment.goods.lots["box_count"])[consignment.lot_of_line]
        blocks = [load.blocks for load in loads]
        del loads[
            int(np.argmin([per_box[each["line"]] @ (each["across"] * each["high"]) for each in blocks]))
        ]
    return loads


def _set_waiting(consignment: Consignment, yard: Yard, loads: list[Load]) -> None:
    yard.waiting[:] = consignment.copies - consignment.contents(loads)
    pending = np.flatnonzero(yard.waiting)
    yard.pending[: len(pending)], yard.counts["pending"] = pending, len(pending)
