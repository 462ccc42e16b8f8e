"""The default method: take a truck away, and trade its lots onto the others until none waits.

A trade stands if the truck gains value. A lot grows in value while it waits, so awkward lots push out
handy ones, which find a place more easily.
"""

from __future__ import annotations

import math

from solver.common.arrays import Ints, Record
from solver.compiled.atomics import is_raised
from solver.compiled.chance import below, happens, uniform
from solver.compiled.jit import entry, kernel
from solver.fewest_trucks.goods import Goods, capacity, clear_bench
from solver.fewest_trucks.reloading import Yard, offer, rebuild_in_blocks, refill_on_points, squeeze_in
from solver.fewest_trucks.trucks import Trucks, fits_store, store
from solver.packing.finish import seal
from solver.packing.records import WEIGHT_TOLERANCE

_MOST_OFFERED = 24  # waiting lots in one attempt
_MANY_BOXES, _BUILDER_SHARE = 24, 0.3  # of the attempts on a truck with more, the block builder gets these
_GROWTH = 0.2  # of a lot's size, by which its value grows while it is offered to every truck once
_HEAT = 0.04  # of a lot's value: the loss that a trade may mean
_MOST_SWAPS, _NOBODY_LEAVES = 8, 0.4
_NO_LOT = -1


@entry
def trade(
    goods: Goods, yard: Yard, trucks: Trucks, bench: Record, limits: tuple[float, int, float], halt: Ints
) -> int:
    """Until the work or the attempts of `limits` are used up, or less than its worth waits.

    Returns the number of attempts.
    """
    work, attempts, worth = limits
    packer, counts = bench.packer, yard.counts
    enough = packer.work + work
    for attempt in range(attempts):
        if packer.work > enough or is_raised(halt):
            return attempt
        lot = yard.pending[below(counts.pending)]
        traded = _attempt(goods, yard, trucks, bench, lot, halt)
        for other in yard.queue[: counts.queued]:
            yard.offered[other] = yard.from_waiting[other] = 0
        counts.queued = 0
        packer.work += 0.2
        if traded and _waiting_worth(goods, yard) < worth:
            return attempt + 1
        if yard.waiting[lot]:
            yard.values[lot] += yard.sizes[lot] * _GROWTH / len(trucks.heads)
    return attempts


@kernel
def _waiting_worth(goods: Goods, yard: Yard) -> float:
    worth = 0.0
    for lot in yard.pending[: yard.counts.pending]:
        worth += yard.waiting[lot] * goods.lots[lot].worth
    return worth


@kernel
def _attempt(goods: Goods, yard: Yard, trucks: Trucks, bench: Record, lot: int, halt: Ints) -> bool:
    number = below(len(trucks.heads))
    boxes = _loose_boxes(goods, yard, trucks, number) if goods.lots[lot].box_count == 1 else 0
    if not boxes:
        number = _plan_swap(goods, yard, trucks, lot)
        if number < 0:
            return False
    clear_bench(goods, bench, trucks.heads[number].vehicle)
    if not boxes:
        traded = squeeze_in(goods, yard, trucks, bench, number, halt)
    elif boxes > _MANY_BOXES and happens(_BUILDER_SHARE):
        _offer_waiting(goods, yard, lot)
        traded = rebuild_in_blocks(goods, yard, trucks, bench, number) and _gain(yard) >= 0
    else:
        _offer_waiting(goods, yard, lot)
        refill_on_points(goods, yard, trucks, bench, number, halt)
        traded = _gain(yard) >= _HEAT * yard.values[lot] * math.log(uniform(1e-9, 1.0)) and seal(bench.packer)
    if not traded or not bench.packer.block_count or not fits_store(trucks, bench):
        return False
    store(trucks, number, bench)
    _update_waiting(yard)
    return True


@kernel
def _loose_boxes(goods: Goods, yard: Yard, trucks: Trucks, number: int) -> int:
    """How many boxes the truck holds; 0 if any belongs to an order that is kept together."""
    boxes = 0
    for block in trucks.blocks[number, : trucks.heads[number].block_count]:
        if goods.lots[yard.lot_of_line[block.line]].box_count > 1:
            return 0
        boxes += block.across * block.high
    return boxes


@kernel
def _offer_waiting(goods: Goods, yard: Yard, first: int) -> None:
    pending = yard.counts.pending
    start = below(pending)
    for step in range(-1, min(pending, _MOST_OFFERED)):
        lot = first if step < 0 else yard.pending[(start + step) % pending]
        if goods.lots[lot].box_count == 1 and not yard.offered[lot]:
            copies = yard.waiting[lot]
            yard.from_waiting[lot] = copies if copies == 1 or happens(0.5) else 1 + below(copies)
            offer(yard, lot, yard.from_waiting[lot])


@kernel
def _plan_swap(goods: Goods, yard: Yard, trucks: Trucks, lot: int) -> int:
    """Of a few random swaps that would gain value, put the one that leaves most room in play.

    Returns its truck, or -1.
    """
    best, best_fill, best_first, best_second = -1, 1.0, _NO_LOT, _NO_LOT
    for _ in range(1 + below(_MOST_SWAPS)):
        number = below(len(trucks.heads))
        head = trucks.heads[number]
        first, second = _pick(yard, trucks, number, lot), _pick(yard, trucks, number, lot)
        second = _NO_LOT if second == first else second
        volume, weight = head.volume + goods.lots[lot].volume, head.weight + goods.lots[lot].weight
        gain = yard.values[lot]
        for leaving in (first, second):
            if leaving != _NO_LOT:
                volume -= goods.lots[leaving].volume
                weight -= goods.lots[leaving].weight
                gain -= yard.values[leaving]
        hold = goods.holds[head.vehicle]
        if gain >= 0 and weight <= hold.payload + WEIGHT_TOLERANCE and volume / capacity(hold) <= best_fill:
            best, best_fill, best_first, best_second = number, volume / capacity(hold), first, second
    offer(yard, lot, 1)
    yard.from_waiting[lot] = 1
    for leaving in (best_first, best_second):
        if leaving != _NO_LOT:
            offer(yard, leaving, 1)
    return best


@kernel
def _pick(yard: Yard, trucks: Trucks, number: int, newcomer: int) -> int:
    """A lot of the truck to make way, or none."""
    lot = yard.lot_of_line[trucks.blocks[number, below(trucks.heads[number].block_count)].line]
    return _NO_LOT if lot == newcomer or happens(_NOBODY_LEAVES) else int(lot)


@kernel
def _gain(yard: Yard) -> float:
    gain = 0.0
    for lot in yard.queue[: yard.counts.queued]:
        gain += (yard.from_waiting[lot] - yard.offered[lot]) * yard.values[lot]
    return gain


@kernel
def _update_waiting(yard: Yard) -> None:
    counts, kept = yard.counts, 0
    for lot in yard.queue[: counts.queued]:
        if yard.offered[lot] and not yard.waiting[lot]:
            yard.pending[counts.pending] = lot
            counts.pending += 1
        yard.waiting[lot] += yard.offered[lot] - yard.from_waiting[lot]
    for lot in yard.pending[: counts.pending]:
        yard.pending[kept] = lot
        kept += yard.waiting[lot] > 0
    counts.pending = kept
