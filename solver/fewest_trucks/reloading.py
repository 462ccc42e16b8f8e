"""Three ways to load one truck anew, with some of its own lots and some that wait for a place.

Each leaves a load on the bench and, in `yard.offered`, the copies that it did not take.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.common.arrays import Floats, Ints, Record
from solver.compiled.chance import below, happens, uniform
from solver.compiled.jit import kernel, record_type
from solver.fewest_trucks.goods import Goods, add_line, fill, has_capacity
from solver.fewest_trucks.trucks import Trucks
from solver.packing.packer import pack, pack_what_fits
from solver.packing.point_packer import CRITERIA, ILLEGAL, contact
from solver.packing.points import commit_block
from solver.packing.records import MAX_BLOCKS, fitting_turns
from solver.packing.stacks import add_block

COUNTS = record_type(queued=np.int64, pending=np.int64)

_BOXES_REPACKED = 6.0  # a truck with more is emptied whole only now and then
_REACH = 3.0  # of the hole made in a load of one box, in sizes of the truck
_NOISE = 0.8
_THRIFT = 0.5  # how much the room that a lot takes may count against its value
_SQUEEZING_EFFORT = 1.0


class Yard(NamedTuple):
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
    counts: Record


@kernel
def offer(yard: Yard, lot: int, copies: int) -> None:
    if not yard.offered[lot]:
        yard.queue[yard.counts.queued] = lot
        yard.counts.queued += 1
    yard.offered[lot] += copies


@kernel
def refill_on_points(
    goods: Goods, yard: Yard, trucks: Trucks, bench: Record, number: int, halt: Ints
) -> None:
    """Take out all or some loose boxes, and fill up on extreme points, the most valuable first."""
    packer, count = bench.packer, trucks.heads[number].block_count
    everything = happens(_BOXES_REPACKED / count)
    centre, reach = trucks.blocks[number, below(count)], uniform(0.0, _REACH) / math.sqrt(count)
    for index in range(count):
        block = trucks.blocks[number, index]
        boxes = block.across * block.high
        if not everything and _distance(packer.hold, block, centre) > reach and _stays(goods, bench, block):
            commit_block(packer, bench.space)
        else:
            offer(yard, yard.lot_of_line[block.line], boxes)
    _sort_queue(yard)
    bench.space.criterion, bench.space.first_turn = below(CRITERIA), below(6)
    fill(goods, bench, yard.queue[: yard.counts.queued], yard.offered, yard.queue[:0], halt)


@kernel
def _distance(hold: Record, a: Record, b: Record) -> float:
    along = abs(2 * (a.x - b.x) + a.length - b.length) / hold.length
    across = abs(2 * (a.y - b.y) + a.width - b.width) / hold.width
    up = abs(2 * (a.z - b.z) + a.height - b.height) / hold.height
    return float((along + across + up) * uniform(0.25, 0.75))


@kernel
def _stays(goods: Goods, bench: Record, block: Record) -> bool:
    """Make `block` the packer's next, with a line of its own, unless what is left cannot carry it."""
    packer = bench.packer
    packer.blocks[packer.block_count] = block
    placed = packer.blocks[packer.block_count]
    packer.lines[packer.line_count], placed.line = goods.lines[block.line], packer.line_count
    if packer.support and block.z and not _is_carried(packer, placed):
        return False
    if packer.weighs and not _holds_up(packer):
        return False
    add_line(bench, goods.lines[block.line], block.across * block.high)
    return True


@kernel
def _holds_up(packer: Record) -> bool:
    """Would the next block? The axles can wait, since a part of a legal load need not be legal for them."""
    piecemeal, packer.piecemeal = packer.piecemeal, False
    holds = add_block(packer, packer.block_count)
    packer.piecemeal = piecemeal
    return holds


@kernel
def _is_carried(packer: Record, block: Record) -> bool:
    """Every stack of it."""
    y, across, carried = block.y, block.across, True
    block.across = 1
    for stack in range(across):
        block.y = y + stack * block.width
        carried = carried and contact(packer, block) != ILLEGAL
    block.y, block.across = y, across
    return carried


@kernel
def _sort_queue(yard: Yard) -> None:
    """By value, with noise. Half of the time, the lot that the attempt is for stays first."""
    queue, keys, noise = yard.queue, yard.keys, uniform(0.0, _NOISE)
    thrift = uniform(0.0, _THRIFT)
    for index in range(yard.counts.queued):
        lot = queue[index]
        key = yard.values[lot] / yard.sizes[lot] ** thrift * uniform(1 - noise, 1 + noise)
        if index == 0 and happens(0.5):
            key = math.inf
        position = index
        while position and keys[position - 1] < key:
            keys[position], queue[position] = keys[position - 1], queue[position - 1]
            position -= 1
        keys[position], queue[position] = key, lot


@kernel
def rebuild_in_blocks(goods: Goods, yard: Yard, trucks: Trucks, bench: Record, number: int) -> bool:
    """Empty the truck and give everything to the block builder. Loose boxes only."""
    packer, urgent = bench.packer, yard.queue[0] if happens(0.5) else -1
    for block in trucks.blocks[number, : trucks.heads[number].block_count]:
        offer(yard, yard.lot_of_line[block.line], block.across * block.high)
    for lot in yard.queue[: min(yard.counts.queued, MAX_BLOCKS)]:
        line = packer.lines[add_line(bench, goods.lines[goods.lots[lot].first_line], yard.offered[lot])]
        line.urgent = lot == urgent
    if not pack_what_fits(packer):
        return False
    bench.weight = bench.volume = 0.0
    for block in packer.blocks[: packer.block_count]:
        boxes = block.across * block.high
        yard.offered[yard.lot_of_line[block.line]] -= boxes
        bench.weight += boxes * goods.lines[block.line].weight
        bench.volume += boxes * goods.lines[block.line].volume
    return True


@kernel
def squeeze_in(goods: Goods, yard: Yard, trucks: Trucks, bench: Record, number: int, halt: Ints) -> bool:
    """Swap the first lot in play, which waits, for the others, which are on the truck; repair the load."""
    packer, newcomer = bench.packer, yard.queue[0]
    for lot in yard.queue[1 : yard.counts.queued]:
        yard.leaving[lot] = yard.offered[lot] * goods.lots[lot].box_count
    for block in trucks.blocks[number, : trucks.heads[number].block_count]:
        lot, boxes = yard.lot_of_line[block.line], block.across * block.high
        leaving = min(boxes, yard.leaving[lot])
        yard.leaving[lot] -= leaving
        if not leaving and _stays(goods, bench, block):
            packer.block_count += 1
        elif leaving < boxes:
            add_line(bench, goods.lines[block.line], boxes - leaving)
    if not has_capacity(bench, goods.lots[newcomer]):
        return False
    for line in goods.lines[goods.lots[newcomer].first_line : goods.lots[newcomer].end_line]:
        if not fitting_turns(packer.hold, line):
            return False
        add_line(bench, line, line.quantity)
    yard.offered[newcomer] -= 1
    return pack(packer, _SQUEEZING_EFFORT, True, halt)
