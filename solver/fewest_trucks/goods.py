"""The cargo as the kernels see it, and the bench on which they load one truck at a time.

A lot is what cannot be divided between trucks: one box, or an order that is kept together.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.common.arrays import Ints, Record, Records
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel, record_type
from solver.packing.packer import count_layers, start_load
from solver.packing.point_packer import place_box
from solver.packing.points import SPACE, clear_space, restore_points, save_points
from solver.packing.records import MAX_BLOCKS, PACKER, WEIGHT_TOLERANCE, is_equipped
from solver.packing.stacks import remove_stacks

# The quantities of its lines, like its figures, are those of one copy.
LOT = record_type(
    first_line=np.int64,
    end_line=np.int64,
    box_count=np.int64,
    volume=np.float64,
    weight=np.float64,
    worth=np.float64,  # what it counts to leave it behind: its volume, weighted by its priority
)

BENCH = record_type(packer=PACKER, space=SPACE, weight=np.float64, volume=np.float64)

_MISSES_PER_STRIDE = 200  # boxes
_MOST_BOXES_IN_LOT = 200  # a larger order takes too long box by box; it is left to the builder


class Goods(NamedTuple):
    lines: Records
    lots: Records
    holds: Records  # by type of truck
    smallest: Ints  # the least extent of any box along each axis
    layered: bool  # does any line limit its layers?


@kernel
def capacity(hold: Record) -> float:
    return float(hold.length) * hold.width * hold.height  # type: ignore[no-any-return]


@entry
def clear_bench(goods: Goods, bench: Record, vehicle: int) -> None:
    start_load(bench.packer, goods.holds[vehicle])
    if goods.layered:
        count_layers(bench.packer)
    bench.weight = bench.volume = 0.0
    bench.packer.piecemeal = True
    for axis in range(3):
        bench.space.smallest[axis] = goods.smallest[axis]
    clear_space(bench.packer, bench.space)


@kernel
def add_line(bench: Record, line: Record, quantity: int) -> int:
    """Add boxes to the cargo, without places as yet. Returns the position of their line."""
    packer = bench.packer
    packer.lines[packer.line_count] = line
    added = packer.lines[packer.line_count]
    added.quantity = added.left = quantity
    packer.line_count += 1
    packer.box_count += quantity
    bench.weight += quantity * line.weight
    bench.volume += quantity * line.volume
    return int(packer.line_count - 1)


@kernel
def has_capacity(bench: Record, lot: Record) -> bool:
    """By weight and volume."""
    packer = bench.packer
    return bool(
        bench.weight + lot.weight <= packer.hold.payload + WEIGHT_TOLERANCE
        and bench.volume + lot.volume <= capacity(packer.hold)
        and packer.line_count + lot.end_line - lot.first_line <= MAX_BLOCKS
    )


@kernel
def take_lot(goods: Goods, bench: Record, lot: Record, halt: Ints) -> bool:
    """Put all boxes of one copy on extreme points, or leave the bench as it was."""
    packer, space = bench.packer, bench.space
    if lot.box_count > _MOST_BOXES_IN_LOT or not has_capacity(bench, lot):
        return False
    if not is_equipped(packer.hold, goods.lines[lot.first_line]):
        return False
    counts, weight, volume = (
        (packer.line_count, packer.box_count, packer.block_count),
        bench.weight,
        bench.volume,
    )
    if lot.box_count > 1:
        save_points(space)
    for number in range(lot.first_line, lot.end_line):
        index = add_line(bench, goods.lines[number], goods.lines[number].quantity)
        for _ in range(goods.lines[number].quantity):
            if is_raised(halt) or not place_box(packer, space, index):
                remove_stacks(packer, counts[2])
                packer.line_count, packer.box_count, packer.block_count = counts
                bench.weight, bench.volume = weight, volume
                if lot.box_count > 1:
                    restore_points(space)
                return False
    return True


@entry
def fill(goods: Goods, bench: Record, queue: Ints, left: Ints, rivals: Ints, halt: Ints) -> None:
    """Take as many of the copies `left` as fit, of each lot in `queue`. Rivals are pairs of single lots.

    A lot stays behind once its rival is taken. The more boxes have not fitted, the more lots are skipped.
    """
    position, misses = 0, 0
    while position < len(queue):
        lot = queue[position]
        while left[lot] and not _has_lost(rivals, left, lot):
            if not take_lot(goods, bench, goods.lots[lot], halt):
                misses += goods.lots[lot].box_count
                break
            left[lot] -= 1
        position += 1 + misses // _MISSES_PER_STRIDE


@kernel
def _has_lost(rivals: Ints, left: Ints, lot: int) -> bool:
    lost = False
    for index in range(len(rivals)):
        lost |= rivals[index] == lot and not left[rivals[index ^ 1]]
    return lost
