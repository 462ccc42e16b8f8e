"""Three ways to load one truck anew, with some of its own lots and some that wait for a place.

Each leaves a working load and, in `state.offered`, the copies that it did not take.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.common.arrays import Floats, Ints
from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, happens, uniform, within
from solver.compiled.records import Record
from solver.fewest_trucks import parameters as params
from solver.fewest_trucks.trucks import Trucks
from solver.fewest_trucks.working_load import Goods, WorkingLoad, add_line, fill, has_room_for, may_join
from solver.packing.entries import pack, pack_what_fits
from solver.packing.extreme_points.placing import CRITERIA, contact
from solver.packing.extreme_points.points import commit_block
from solver.packing.records import MAX_BLOCKS, Block, CargoSpace, PackerState
from solver.packing.rules.placement import ILLEGAL, fitting_turns
from solver.packing.rules.stacks import add_block


class Counts(Record):
    queued: int
    pending: int


class TradeState(NamedTuple):
    """The lots of a search. Arrays are by lot, but for `lot_of_line`, `pending`, `queue` and `keys`."""

    lot_of_line: Ints
    sizes: Floats  # the shares of a truck's volume and payload, added up
    values: Floats  # how much it matters to have one copy on a truck
    waiting: Ints  # copies on no truck
    pending: Ints  # the lots that have any
    offered: Ints  # copies in play in this attempt
    from_waiting: Ints  # how many of them were waiting
    leaving: Ints  # boxes still to be taken off the truck in a swap
    queue: Ints  # the lots in play
    keys: Floats  # to sort them by
    counts: Counts


@kernel
def offer(state: TradeState, lot: int, copies: int) -> None:
    if not state.offered[lot]:
        state.queue[state.counts.queued] = lot
        state.counts.queued += 1
    state.offered[lot] += copies


@kernel
def refill_on_points(
    goods: Goods, state: TradeState, trucks: Trucks, working: WorkingLoad, number: int, halt: Ints
) -> None:
    """Take out all or some loose boxes, and fill up on extreme points, the most valuable first.

    Those that clash with the first lot in play are always taken out.
    """
    packer, count = working.packer, trucks.heads[number].block_count
    excluded = goods.clashes[goods.kinds[goods.lots[state.queue[0]].first_line]]
    everything = happens(params.BOXES_REPACKED / count)
    centre, reach = trucks.blocks[number, below(count)], uniform(0.0, params.REACH) / math.sqrt(count)
    for index in range(count):
        block = trucks.blocks[number, index]
        boxes = block.across * block.high
        if (
            not everything
            and _distance(packer.space, block, centre) > reach
            and not excluded[goods.kinds[block.line]]
            and _stays(goods, working, block)
        ):
            commit_block(packer, working.extremes)
        else:
            offer(state, state.lot_of_line[block.line], boxes)
    _sort_queue(state)
    working.extremes.criterion, working.extremes.first_turn = below(CRITERIA), below(6)
    fill(goods, working, state.queue[: state.counts.queued], state.offered, state.queue[:0], halt)


@kernel
def _distance(space: CargoSpace, a: Block, b: Block) -> float:
    along = abs(2 * (a.x - b.x) + a.length - b.length) / space.length
    across = abs(2 * (a.y - b.y) + a.width - b.width) / space.width
    up = abs(2 * (a.z - b.z) + a.height - b.height) / space.height
    return float((along + across + up) * within(params.DISTANCE_NOISE))


@kernel
def _stays(goods: Goods, working: WorkingLoad, block: Block) -> bool:
    """Make `block` the packer's next, with a line of its own, unless what is left cannot carry it."""
    packer = working.packer
    packer.load.blocks[packer.load.block_count] = block
    placed = packer.load.blocks[packer.load.block_count]
    packer.cargo.lines[packer.cargo.line_count], placed.line = (
        goods.lines[block.line],
        packer.cargo.line_count,
    )
    if packer.rules.support and block.z and not _is_carried(packer, placed):
        return False
    if packer.rules.uses_stacks and not _holds_up(packer):
        return False
    add_line(working, goods.lines[block.line], block.across * block.high)
    return True


@kernel
def _holds_up(packer: PackerState) -> bool:
    """Would the next block? The axles can wait, since a part of a legal load need not be legal for them."""
    may_end_anywhere, packer.rules.may_end_anywhere = packer.rules.may_end_anywhere, False
    holds = add_block(packer, packer.load.block_count)
    packer.rules.may_end_anywhere = may_end_anywhere
    return holds


@kernel
def _is_carried(packer: PackerState, block: Block) -> bool:
    """Every stack of it."""
    y, across, carried = block.y, block.across, True
    block.across = 1
    for stack in range(across):
        block.y = y + stack * block.width
        carried = carried and contact(packer, block) != ILLEGAL
    block.y, block.across = y, across
    return carried


@kernel
def _sort_queue(state: TradeState) -> None:
    """By value, with noise. Half of the time, the lot that the attempt is for stays first."""
    queue, keys, noise = state.queue, state.keys, uniform(0.0, params.NOISE)
    thrift = uniform(0.0, params.SIZE_BIAS)
    for index in range(state.counts.queued):
        lot = queue[index]
        key = state.values[lot] / state.sizes[lot] ** thrift * uniform(1 - noise, 1 + noise)
        if index == 0 and happens(0.5):
            key = math.inf
        position = index
        while position and keys[position - 1] < key:
            keys[position], queue[position] = keys[position - 1], queue[position - 1]
            position -= 1
        keys[position], queue[position] = key, lot


@kernel
def rebuild_in_blocks(
    goods: Goods, state: TradeState, trucks: Trucks, working: WorkingLoad, number: int
) -> bool:
    """Empty the truck and give everything to the block builder. Loose boxes only."""
    packer, urgent = working.packer, state.queue[0] if happens(0.5) else -1
    for block in trucks.blocks[number, : trucks.heads[number].block_count]:
        offer(state, state.lot_of_line[block.line], block.across * block.high)
    for lot in state.queue[: min(state.counts.queued, MAX_BLOCKS)]:
        if not may_join(goods, working, goods.lots[lot]):
            continue
        line = packer.cargo.lines[
            add_line(working, goods.lines[goods.lots[lot].first_line], state.offered[lot])
        ]
        line.urgent = lot == urgent
    if not pack_what_fits(packer):
        return False
    working.weight = working.volume = 0.0
    for block in packer.load.blocks[: packer.load.block_count]:
        boxes = block.across * block.high
        state.offered[state.lot_of_line[block.line]] -= boxes
        working.weight += boxes * goods.lines[block.line].weight
        working.volume += boxes * goods.lines[block.line].volume
    return True


@kernel
def swap_in_by_repair(
    goods: Goods, state: TradeState, trucks: Trucks, working: WorkingLoad, number: int, halt: Ints
) -> bool:
    """Swap the first lot in play, which waits, for the others, which are on the truck; repair the load."""
    packer, newcomer = working.packer, state.queue[0]
    for lot in state.queue[1 : state.counts.queued]:
        state.leaving[lot] = state.offered[lot] * goods.lots[lot].box_count
    for block in trucks.blocks[number, : trucks.heads[number].block_count]:
        lot, boxes = state.lot_of_line[block.line], block.across * block.high
        leaving = min(boxes, state.leaving[lot])
        state.leaving[lot] -= leaving
        if not leaving and _stays(goods, working, block):
            packer.load.block_count += 1
        elif leaving < boxes:
            add_line(working, goods.lines[block.line], boxes - leaving)
    if not (has_room_for(working, goods.lots[newcomer]) and may_join(goods, working, goods.lots[newcomer])):
        return False
    for line in goods.lines[goods.lots[newcomer].first_line : goods.lots[newcomer].end_line]:
        if not fitting_turns(packer.space, line):
            return False
        add_line(working, line, line.quantity)
    state.offered[newcomer] -= 1
    return pack(packer, params.SWAP_EFFORT, True, halt)
