"""The truck's body: its rear opening and its wheel arches."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.geometry import shared
from solver.packing.records import Block, CargoSpace, Line


@kernel
def passes_door(space: CargoSpace, line: Line) -> bool:
    """A block for goods without sizes is not carried in as one."""
    turn = 0
    while turn < line.turn_count and (
        line.turns[turn, 1] > space.door_width or line.turns[turn, 2] > space.door_height
    ):
        turn += 1
    return turn < line.turn_count or line.estimated


@kernel
def width_over_arches(space: CargoSpace, y: int, width: int) -> int:
    return shared(y, width, 0, space.arch_width) + shared(
        y, width, space.width - space.arch_width, space.arch_width
    )


@kernel
def area_over_arches(space: CargoSpace, x: int, length: int, y: int, width: int) -> int:
    return shared(x, length, space.arch_start, space.arch_end - space.arch_start) * width_over_arches(
        space, y, width
    )


@kernel
def room_to_slide(space: CargoSpace, block: Block, y: int, width: int) -> tuple[int, int]:
    """How far the walls and arches let this part of a block move: towards the cab, and towards the door."""
    x, x_end = int(block.x), int(block.x + block.length)
    if not space.arch_height or block.z > space.arch_height or not width_over_arches(space, y, width):
        return x, space.length - x_end
    if x >= space.arch_end:
        return x - space.arch_end, space.length - x_end
    return (x, space.arch_start - x_end) if x_end <= space.arch_start else (0, 0)
