"""The cargo as the kernels see it, and the one load on which they work at a time.

A lot is what cannot be divided between trucks: one box, or an order that is kept together.
"""

from __future__ import annotations

from typing import NamedTuple

from solver.common.arrays import Flags, Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array, Record
from solver.evaluation.capacity import has_capacity
from solver.fewest_trucks import parameters as params
from solver.packing.entries import start_load
from solver.packing.extreme_points.placing import place_box
from solver.packing.extreme_points.points import ExtremePoints, clear_space, restore_points, save_points
from solver.packing.loading import count_layers
from solver.packing.records import MAX_BLOCKS, CargoSpace, Line, PackerState
from solver.packing.rules.placement import admits
from solver.packing.rules.stacks import remove_stacks


class LotData(Record):
    """The quantities of its lines, like its figures, are those of one copy."""

    first_line: int
    end_line: int
    box_count: int
    volume: float
    weight: float
    worth: float  # what it counts to leave it behind: its volume, weighted by its priority


class WorkingLoad(Record):
    packer: PackerState
    extremes: ExtremePoints
    weight: float
    volume: float


class Goods(NamedTuple):
    lines: Array[Line]
    lots: Array[LotData]
    spaces: Array[CargoSpace]  # by type of truck
    smallest: Ints  # the least extent of any box along each axis
    layered: bool  # does any line limit its layers, or is any a unit?
    kinds: Ints  # by a line's id
    clashes: Flags  # for each two kinds: may they not share a truck?


@kernel
def capacity(space: CargoSpace) -> float:
    return float(space.length) * space.width * space.height


@entry
def clear_working_load(goods: Goods, working: WorkingLoad, vehicle: int) -> None:
    start_load(working.packer, goods.spaces[vehicle])
    if goods.layered:
        count_layers(working.packer)
    working.weight = working.volume = 0.0
    working.packer.rules.may_end_anywhere = True
    for axis in range(3):
        working.extremes.smallest[axis] = goods.smallest[axis]
    clear_space(working.packer, working.extremes)


@kernel
def add_line(working: WorkingLoad, line: Line, quantity: int) -> int:
    """Add boxes to the cargo, without places as yet. Returns the position of their line."""
    packer = working.packer
    packer.cargo.lines[packer.cargo.line_count] = line
    added = packer.cargo.lines[packer.cargo.line_count]
    added.quantity = added.left = quantity
    packer.cargo.line_count += 1
    packer.cargo.box_count += quantity
    working.weight += quantity * line.weight
    working.volume += quantity * line.volume
    return int(packer.cargo.line_count - 1)


@kernel
def has_room_for(working: WorkingLoad, lot: LotData) -> bool:
    """By weight and volume."""
    packer = working.packer
    fits = has_capacity(
        working.weight + lot.weight, packer.space.payload, working.volume + lot.volume, capacity(packer.space)
    )
    return fits and packer.cargo.line_count + lot.end_line - lot.first_line <= MAX_BLOCKS


@kernel
def may_join(goods: Goods, working: WorkingLoad, lot: LotData) -> bool:
    """Does it clash with nothing that is aboard, nor, if it joins several lots, with itself?"""
    cargo, checked = working.packer.cargo, 0
    for number in range(lot.first_line, lot.end_line):
        kind = goods.kinds[goods.lines[number].id]
        if kind and kind != checked:
            checked = kind
            for line in cargo.lines[: cargo.line_count]:
                if goods.clashes[kind, goods.kinds[line.id]]:
                    return False
            for line in goods.lines[lot.first_line : number]:
                if goods.clashes[kind, goods.kinds[line.id]]:
                    return False
    return True


@kernel
def take_lot(goods: Goods, working: WorkingLoad, lot: LotData, halt: Ints) -> bool:
    """Put all boxes of one copy on extreme points, or leave the load as it was."""
    packer, extremes = working.packer, working.extremes
    if lot.box_count > params.MOST_BOXES_IN_LOT or not has_room_for(working, lot):
        return False
    for line in goods.lines[lot.first_line : lot.end_line]:
        if not admits(packer.space, line):
            return False
    counts, weight, volume = (
        (packer.cargo.line_count, packer.cargo.box_count, packer.load.block_count),
        working.weight,
        working.volume,
    )
    if lot.box_count > 1:
        save_points(extremes)
    for number in range(lot.first_line, lot.end_line):
        index = add_line(working, goods.lines[number], goods.lines[number].quantity)
        for _ in range(goods.lines[number].quantity):
            if is_raised(halt) or not place_box(packer, extremes, index):
                remove_stacks(packer, counts[2])
                packer.cargo.line_count, packer.cargo.box_count, packer.load.block_count = counts
                working.weight, working.volume = weight, volume
                if lot.box_count > 1:
                    restore_points(extremes)
                return False
    return True


@entry
def fill(goods: Goods, working: WorkingLoad, queue: Ints, left: Ints, rivals: Ints, halt: Ints) -> None:
    """Take as many of the copies `left` as fit, of each lot in `queue`. Rivals are pairs of single lots.

    A lot stays behind once its rival is taken. The more boxes have not fitted, the more lots are skipped.
    """
    position, misses = 0, 0
    while position < len(queue):
        lot = queue[position]
        while left[lot] and not _has_lost(rivals, left, lot) and may_join(goods, working, goods.lots[lot]):
            if not take_lot(goods, working, goods.lots[lot], halt):
                misses += goods.lots[lot].box_count
                break
            left[lot] -= 1
        position += 1 + misses // params.MISSES_PER_STRIDE


@kernel
def _has_lost(rivals: Ints, left: Ints, lot: int) -> bool:
    lost = False
    for index in range(len(rivals)):
        lost |= rivals[index] == lot and not left[rivals[index ^ 1]]
    return lost
