"""The default method: take a truck away, and trade its lots onto the others until none waits.

A trade stands if the truck gains value. A lot grows in value while it waits, so awkward lots push out
handy ones, which find a place more easily.
"""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import below, happens, uniform
from solver.evaluation.capacity import is_within_payload
from solver.fewest_trucks import parameters as params
from solver.fewest_trucks.reloading import (
    TradeState,
    offer,
    rebuild_in_blocks,
    refill_on_points,
    swap_in_by_repair,
)
from solver.fewest_trucks.trucks import Trucks, fits_store, store
from solver.fewest_trucks.working_load import Goods, WorkingLoad, capacity, clear_working_load
from solver.packing.rules.validation import validate_load

_NO_LOT = -1


@entry
def trade(
    goods: Goods,
    state: TradeState,
    trucks: Trucks,
    working: WorkingLoad,
    limits: tuple[float, int, float],
    halt: Ints,
) -> int:
    """Until the work or the attempts of `limits` are used up, or less than its worth waits.

    Returns the number of attempts.
    """
    work, attempts, worth = limits
    packer, counts = working.packer, state.counts
    enough = packer.work + work
    for attempt in range(attempts):
        if packer.work > enough or is_raised(halt):
            return attempt
        lot = state.pending[below(counts.pending)]
        traded = _attempt(goods, state, trucks, working, lot, halt)
        for other in state.queue[: counts.queued]:
            state.offered[other] = state.from_waiting[other] = 0
        counts.queued = 0
        packer.work += 0.2
        if traded and _waiting_worth(goods, state) < worth:
            return attempt + 1
        if state.waiting[lot]:
            state.values[lot] += state.sizes[lot] * params.GROWTH / len(trucks.heads)
    return attempts


@kernel
def _waiting_worth(goods: Goods, state: TradeState) -> float:
    worth = 0.0
    for lot in state.pending[: state.counts.pending]:
        worth += state.waiting[lot] * goods.lots[lot].worth
    return worth


@kernel
def _attempt(
    goods: Goods, state: TradeState, trucks: Trucks, working: WorkingLoad, lot: int, halt: Ints
) -> bool:
    number = below(len(trucks.heads))
    boxes = _loose_boxes(goods, state, trucks, number) if goods.lots[lot].box_count == 1 else 0
    if not boxes:
        number = _plan_swap(goods, state, trucks, lot)
        if number < 0:
            return False
    clear_working_load(goods, working, trucks.heads[number].vehicle)
    if not boxes:
        traded = swap_in_by_repair(goods, state, trucks, working, number, halt)
    elif boxes > params.MANY_BOXES and happens(params.BUILDER_SHARE):
        _offer_waiting(goods, state, trucks, number, lot)
        traded = rebuild_in_blocks(goods, state, trucks, working, number) and _gain(state) >= 0
    else:
        _offer_waiting(goods, state, trucks, number, lot)
        refill_on_points(goods, state, trucks, working, number, halt)
        least_gain = params.HEAT * state.values[lot] * math.log(uniform(1e-9, 1.0))
        traded = _gain(state) >= least_gain and validate_load(working.packer)
    if not traded or not working.packer.load.block_count or not fits_store(trucks, working):
        return False
    store(trucks, number, working)
    _update_waiting(state)
    return True


@kernel
def _loose_boxes(goods: Goods, state: TradeState, trucks: Trucks, number: int) -> int:
    """How many boxes the truck holds; 0 if any belongs to an order that is kept together."""
    boxes = 0
    for block in trucks.blocks[number, : trucks.heads[number].block_count]:
        if goods.lots[state.lot_of_line[block.line]].box_count > 1:
            return 0
        boxes += block.across * block.high
    return boxes


@kernel
def _clashes(goods: Goods, trucks: Trucks, number: int, lot: int) -> bool:
    """With anything on the truck."""
    kind = goods.kinds[goods.lots[lot].first_line]
    for block in trucks.blocks[number, : trucks.heads[number].block_count if kind else 0]:
        if goods.clashes[kind, goods.kinds[block.line]]:
            return True
    return False


@kernel
def _offer_waiting(goods: Goods, state: TradeState, trucks: Trucks, number: int, first: int) -> None:
    """Lots that clash with the truck's are offered only if the first does, which drives those out."""
    pending, drives_out = state.counts.pending, _clashes(goods, trucks, number, first)
    start = below(pending)
    for step in range(-1, min(pending, params.MOST_OFFERED)):
        lot = first if step < 0 else state.pending[(start + step) % pending]
        is_welcome = drives_out or not _clashes(goods, trucks, number, lot)
        if goods.lots[lot].box_count == 1 and not state.offered[lot] and is_welcome:
            copies = state.waiting[lot]
            state.from_waiting[lot] = copies if copies == 1 or happens(0.5) else 1 + below(copies)
            offer(state, lot, state.from_waiting[lot])


@kernel
def _plan_swap(goods: Goods, state: TradeState, trucks: Trucks, lot: int) -> int:
    """Of a few random swaps that would gain value, put the one that leaves most room in play.

    Returns its truck, or -1.
    """
    best, best_fill, best_first, best_second = -1, 1.0, _NO_LOT, _NO_LOT
    for _ in range(1 + below(params.MOST_SWAPS)):
        number = below(len(trucks.heads))
        head = trucks.heads[number]
        first, second = _pick(state, trucks, number, lot), _pick(state, trucks, number, lot)
        second = _NO_LOT if second == first else second
        volume, weight = head.volume + goods.lots[lot].volume, head.weight + goods.lots[lot].weight
        gain = state.values[lot]
        for leaving in (first, second):
            if leaving != _NO_LOT:
                volume -= goods.lots[leaving].volume
                weight -= goods.lots[leaving].weight
                gain -= state.values[leaving]
        space = goods.spaces[head.vehicle]
        if gain >= 0 and is_within_payload(weight, space.payload) and volume / capacity(space) <= best_fill:
            best, best_fill, best_first, best_second = number, volume / capacity(space), first, second
    offer(state, lot, 1)
    state.from_waiting[lot] = 1
    for leaving in (best_first, best_second):
        if leaving != _NO_LOT:
            offer(state, leaving, 1)
    return best


@kernel
def _pick(state: TradeState, trucks: Trucks, number: int, newcomer: int) -> int:
    """A lot of the truck to make way, or none."""
    lot = state.lot_of_line[trucks.blocks[number, below(trucks.heads[number].block_count)].line]
    return _NO_LOT if lot == newcomer or happens(params.NOBODY_LEAVES) else int(lot)


@kernel
def _gain(state: TradeState) -> float:
    gain = 0.0
    for lot in state.queue[: state.counts.queued]:
        gain += (state.from_waiting[lot] - state.offered[lot]) * state.values[lot]
    return gain


@kernel
def _update_waiting(state: TradeState) -> None:
    counts, kept = state.counts, 0
    for lot in state.queue[: counts.queued]:
        if state.offered[lot] and not state.waiting[lot]:
            state.pending[counts.pending] = lot
            counts.pending += 1
        state.waiting[lot] += state.offered[lot] - state.from_waiting[lot]
    for lot in state.pending[: counts.pending]:
        state.pending[kept] = lot
        kept += state.waiting[lot] > 0
    counts.pending = kept
