"""Where a box may stand: the cargo space, overlap, support, fragility and the unloading order."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.geometry import block_top
from solver.packing.records import LEFT, MILLION, REAR, RIGHT, Block, CargoSpace, Line, PackerState, Piece
from solver.packing.rules.body import area_over_arches, passes_door

ILLEGAL = -(REAR | LEFT | RIGHT)


@kernel
def area_to_carry(packer: PackerState, base: int) -> int:
    return int((base * packer.rules.support + MILLION - 1) // MILLION)


@kernel
def may_rest_on(upper: Line | Piece, lower: Line | Piece) -> bool:
    """For two lines or two pieces, with nothing else on either."""
    sturdy = lower.stackable & (upper.fragile | (not lower.fragile)) & (upper.pressure <= lower.strength)
    return bool(sturdy & (lower.leg >= upper.leg) & (lower.is_unit | (not upper.is_unit)))


@kernel
def admits(space: CargoSpace, line: Line) -> bool:
    """By its equipment and its door."""
    return line.needs & space.lacks == 0 and passes_door(space, line)


@kernel
def length_for(space: CargoSpace, line: Line) -> int:
    return min(space.length, line.x_limit)


@kernel
def width_for(space: CargoSpace, line: Line) -> int:
    return min(space.width, line.y_limit)


@kernel
def fits_space(space: CargoSpace, line: Line, turn: int) -> bool:
    size = line.turns[turn]
    fits = (
        size[0] <= length_for(space, line) and size[1] <= width_for(space, line) and size[2] <= space.height
    )
    return bool(fits and admits(space, line))


@kernel
def fitting_turns(space: CargoSpace, line: Line) -> int:
    count = 0
    for turn in range(line.turn_count):
        count += fits_space(space, line, turn)
    return count


@kernel
def ends_leg(packer: PackerState, index: int) -> bool:
    """Are the lines up to this one all that is aboard on some leg?"""
    return bool(
        index + 1 == packer.cargo.line_count
        or packer.cargo.lines[index + 1].leg != packer.cargo.lines[index].leg
    )


@kernel
def area_carried_by(packer: PackerState, block: Block, other: Block, overlap: tuple[int, int, int]) -> int:
    """For two blocks with these `overlaps`; negative, it is the doors that `other` bars, or `ILLEGAL`."""
    (along, across, up), line, its_line = (
        overlap,
        packer.cargo.lines[block.line],
        packer.cargo.lines[other.line],
    )
    if (across > 0) & (along > 0):
        upper, lower = (line, its_line) if block.z > other.z else (its_line, line)
        is_buried = upper.stop > lower.stop and not packer.rules.manual_lifo
        if up > 0 or is_buried or (up == 0 and not may_rest_on(upper, lower)):
            return ILLEGAL
        return along * across * (block_top(other) == block.z)
    if (up <= 0) | (its_line.stop <= line.stop):
        return 0
    side = LEFT if other.y < block.y else RIGHT
    return -(packer.space.doors & (REAR * ((across > 0) & (other.x > block.x)) | side * (along > 0)))


@kernel
def area_carried_by_arches(space: CargoSpace, block: Block, y: int, width: int) -> int:
    """For the part of `block` from `y`; `ILLEGAL` if it is in one."""
    if not space.arch_height or block.z > space.arch_height:
        return 0
    area = area_over_arches(space, block.x, block.length, y, width)
    return ILLEGAL if area and block.z < space.arch_height else area


@kernel
def tally(area: int, carried: int, doors: int) -> tuple[int, int]:
    """The area carried and the doors still free, after one more answer of the two functions above."""
    return carried + max(area, 0), doors & ~max(-area, 0)


@kernel
def is_supported(packer: PackerState, block: Block, carried: int) -> bool:
    """For one of its boxes in the lowest layer."""
    return block.z == 0 or carried >= area_to_carry(packer, block.length * block.width)
