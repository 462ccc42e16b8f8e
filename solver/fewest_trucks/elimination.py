"""One thread of the default method: which truck to empty next, and when to take over another's plan."""

from __future__ import annotations

import numpy as np

from solver.compiled.records import new_record
from solver.fewest_trucks.first_fit import TruckFiller, first_fit
from solver.fewest_trucks.lots import Consignment, Load
from solver.fewest_trucks.reloading import Counts, TradeState
from solver.fewest_trucks.shared_best import LoadedFleet, SharedBest
from solver.fewest_trucks.trading import trade
from solver.fewest_trucks.trucks import loads_of, trucks_of
from solver.packing.extreme_points.placing import VOLUME_HEIGHT, XYZ
from solver.runtime.budget import SLICE_WORK

_STALE_ATTEMPTS = 20_000
_FIRST_ATTEMPTS = 2000  # in a mixed fleet, before another truck is taken away instead; it doubles


def eliminate_trucks(shared: SharedBest, truck_filler: TruckFiller) -> None:
    consignment, state = shared.consignment, _new_trade_state(shared.consignment)
    on_points = truck_filler.on_points(VOLUME_HEIGHT, XYZ)
    patience = _STALE_ATTEMPTS + 30 * int(consignment.copies.sum()) ** 4  # a few lots are soon exhausted
    attempts, seen, improved_at, sizes = 0, None, 0, state.sizes.copy()
    while not shared.is_over(attempts) and (loads := _to_keep(consignment, start := shared.best, state)):
        if start is not seen:
            seen, improved_at = start, attempts
        elif attempts - improved_at >= patience:
            return
        give_up = improved_at + patience
        if len(consignment.vehicles) > 1:  # the truck taken away may be the only one to take some lot
            give_up = min(give_up, 2 * attempts - improved_at + _FIRST_ATTEMPTS)
        trucks, goal = trucks_of(consignment, loads), max(start.left_worth * (1 - 1e-9), 0.5)
        _set_waiting(consignment, state, loads)
        if consignment.ranks.any():  # priorities count only while some lot has no place
            state.sizes[:] = state.values[:] = sizes * (consignment.weights if start.left_worth else 1)
        while shared.best is start and attempts < give_up and not shared.is_over(attempts):
            limits = SLICE_WORK, shared.budget.next_iterations(attempts), goal
            attempts += trade(consignment.goods, state, trucks, truck_filler.working, limits, shared.halt)
            if start.left_worth or not state.waiting.any():  # what waits now may suit a truck that is idle
                shared.offer(first_fit(shared, on_points, loads_of(trucks)))


def _new_trade_state(consignment: Consignment) -> TradeState:
    lots = consignment.goods.lots
    largest = consignment.problem.fleet[consignment.vehicles[0]]
    sizes = lots["volume"] / largest.volume + lots["weight"] / largest.payload
    waiting, pending, offered, from_waiting, leaving, queue = np.zeros((6, len(lots)), np.int64)
    return TradeState(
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
        counts=new_record(Counts),
    )


def _to_keep(consignment: Consignment, start: LoadedFleet, state: TradeState) -> list[Load]:
    """All loads if lots wait already; else all but the one of least value."""
    loads = list(start.loads)
    if not start.left_worth:
        per_box = (state.values / consignment.goods.lots["box_count"])[consignment.lot_of_line]
        blocks = [load.blocks for load in loads]
        del loads[
            int(np.argmin([per_box[each["line"]] @ (each["across"] * each["high"]) for each in blocks]))
        ]
    return loads


def _set_waiting(consignment: Consignment, state: TradeState, loads: list[Load]) -> None:
    state.waiting[:] = consignment.copies - consignment.contents(loads)
    pending = np.flatnonzero(state.waiting)
    state.pending[: len(pending)], state.counts.pending = pending, len(pending)
