"""Where a picked unit may stand, so that a pallet truck or a forklift can put it there and take it out.

It stands on the floor or wholly on one other unit, and goes straight through a door over free floor. The
verdict holds wherever the load is moved along the truck afterwards.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.records import LEFT, REAR, RIGHT, CargoSpace, Line, PackerState, Stack
from solver.packing.rules.body import width_over_arches


@kernel
def doors_past_arches(space: CargoSpace, x: int, y: int, width: int) -> int:
    """A unit between the lines of the arches may come to stand beside one, so it keeps to the rear door."""
    if not space.arch_height:
        return space.doors
    if not width_over_arches(space, y, width):
        return space.doors & REAR
    return space.doors & ~REAR if x < space.arch_end else space.doors


@kernel
def unit_may_stand(packer: PackerState, line: Line, stack: Stack, z: int) -> bool:
    """For a stack whose contacts are known, among those of the later stops."""
    stacks, lines, width = packer.load.stacks, packer.cargo.lines, stack.y_end - stack.y
    if z:
        is_square = stack.end_contact - stack.first_contact == 1
        if not (is_square and stack.carried == (stack.x_end - stack.x) * width):
            return False
        if not lines[stacks.each[stacks.contacts[stack.first_contact].stack].line].is_unit:
            return False
    doors = doors_past_arches(packer.space, stack.x, stack.y, width)
    if packer.rules.lifo and (z or packer.space.arch_height):  # else the unloading order has seen to it
        for other in stacks.each[1 : stacks.count + 1]:
            if lines[other.line].stop > line.stop:
                in_line = (other.y < stack.y_end) & (stack.y < other.y_end)
                abreast = (other.x < stack.x_end) & (stack.x < other.x_end)
                doors &= ~(REAR * (in_line & (other.x >= stack.x_end)))
                doors &= ~(LEFT * (abreast & (other.y_end <= stack.y)))
                doors &= ~(RIGHT * (abreast & (other.y >= stack.y_end)))
        packer.work += 0.003 * stacks.count
    return doors > 0
