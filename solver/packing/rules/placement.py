"""Where a box may stand: the cargo space, overlap, support, fragility and the unloading order."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.geometry import block_top
from solver.packing.records import MILLION, Block, CargoSpace, Line, PackerState, Piece

ILLEGAL = -1


@kernel
def area_to_carry(packer: PackerState, base: int) -> int:
    return int((base * packer.rules.support + MILLION - 1) // MILLION)


@kernel
def may_rest_on(upper: Line | Piece, lower: Line | Piece) -> bool:
    """For two lines or two pieces, with nothing else on either."""
    sturdy = lower.stackable & (upper.fragile | (not lower.fragile)) & (upper.pressure <= lower.strength)
    return bool(sturdy & (lower.leg >= upper.leg))


@kernel
def is_equipped(space: CargoSpace, line: Line) -> bool:
    return bool(line.needs & space.lacks == 0)


@kernel
def fits_space(space: CargoSpace, line: Line, turn: int) -> bool:
    size = line.turns[turn]
    fits = size[0] <= space.length and size[1] <= space.width and size[2] <= space.height
    return bool(fits and is_equipped(space, line))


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
    """For two blocks with these `overlaps`; `ILLEGAL` if a rule forbids them to stand as they do."""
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
    is_blocked = (across > 0) & (up > 0) & ((line.stop - its_line.stop) * (block.x - other.x) > 0)
    return ILLEGAL if is_blocked else 0


@kernel
def is_supported(packer: PackerState, block: Block, carried: int) -> bool:
    """For one of its boxes in the lowest layer."""
    return block.z == 0 or carried >= area_to_carry(packer, block.length * block.width)
