"""What each stack of a load stands on, and how much more it can take.

Bearing: a weight passes down by area of contact, so its share on every stack beneath is fixed once it stands.
Stability: a box's middle must be over firm ground, from which any weight reaches the floor without tipping
anything. Such a load needs no counterweight, so it stands at every moment of loading and unloading.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.packing.geometry import shared
from solver.packing.records import (
    ANY_LAYERS,
    LEVELS,
    MAX_CONTACTS,
    MAX_STACKS,
    Block,
    Line,
    PackerState,
    Stack,
    Stacks,
)
from solver.packing.rules.axles import boxes_within_limits, may_move, share_on_the_left
from solver.packing.rules.body import room_to_slide
from solver.packing.rules.units import unit_may_stand

_MOST_INSET = 0.45  # of a side: firm ground reaches a little past the middle of a box
_LIGHT_TOPPING = 0.3  # of its own weight: what a stack takes, however low `floor_strength` is
_X, _X_END, _Y, _Y_END = range(4)


@kernel
def clear_stacks(packer: PackerState) -> None:
    stacks = packer.load.stacks
    stacks.count, stacks.each[0].start = 0, packer.space.length
    for level in range(LEVELS if packer.rules.uses_stacks else 0):
        stacks.chains[level] = 0
    for line in packer.cargo.lines[: packer.cargo.line_count]:
        line.placed_weight = line.placed_moment = 0.0


@kernel
def boxes_taken(packer: PackerState, line: Line, block: Block, y: int, most: int) -> int:
    """How many of `block`'s boxes, up to `most`, weight and layers allow on each other at `y`."""
    stacks = packer.load.stacks
    if stacks.count == MAX_STACKS or stacks.each[stacks.count].end_contact > MAX_CONTACTS - MAX_STACKS:
        return 0
    stack = _set_down(packer, block, y)
    if packer.rules.stability and not is_firm(stack):
        return 0
    if packer.rules.layered:
        most = min(most, line.max_layers, stack.layers_left)
        if most <= 0 or (line.is_unit and not unit_may_stand(packer, line, stack, block.z)):
            return 0
    if not line.weight:
        return boxes_within_limits(packer, line, block, y, most)
    weight = min(line.weight + _own_limit(line, block), stack.most_weight)
    if not block.z:
        weight = min(
            weight, max(line.weight, packer.builder.weights.floor_strength * block.length * block.width)
        )
    elif weight >= line.weight and _passes_weight_down(packer):
        weight = min(weight, _pass_down(packer, stack, 0.0))
    return boxes_within_limits(packer, line, block, y, int(min(weight / line.weight, float(most))))


@kernel
def add_block(packer: PackerState, index: int) -> bool:
    """Add the stacks of a block: all, or none if the rules do not allow it."""
    block = packer.load.blocks[index]
    for column in range(block.across):
        y = block.y + column * block.width
        if boxes_taken(packer, packer.cargo.lines[block.line], block, y, int(block.high)) < block.high:
            remove_stacks(packer, index)
            return False
        add_stack(packer, block, y, index)
    return True


@kernel
def add_stack(packer: PackerState, block: Block, y: int, index: int) -> Stack:
    """One of the block numbered `index`, whatever the rules say."""
    stacks, line, stack = packer.load.stacks, packer.cargo.lines[block.line], _set_down(packer, block, y)
    stack.top, stack.weight = block.z + block.height * block.high, line.weight * block.high
    stack.block, stack.line = index, block.line
    stack.layers_left = min(stack.layers_left, line.max_layers) - block.high
    limit = _own_limit(line, block) + line.weight if block.high > 1 else line.max_load + line.weight
    if not block.z:
        on_the_floor = packer.builder.weights.floor_strength * block.length * block.width
        limit = min(limit, max(on_the_floor, (1 + _LIGHT_TOPPING) * stack.weight))
    stack.spare = min(limit, stack.most_weight) - stack.weight
    if _passes_weight_down(packer):
        _pass_down(packer, stack, stack.weight)
    before, moment = stacks.each[stacks.count], stack.weight * (stack.x + stack.x_end) / 2
    ahead, behind = room_to_slide(packer.space, block, y, block.width)
    stack.start, stack.reach = min(before.start, ahead), max(before.reach, packer.space.length - behind)
    stack.total, stack.moment = before.total + stack.weight, before.moment + moment
    stack.on_the_left = before.on_the_left + stack.weight * share_on_the_left(packer.space, y, block.width)
    line.placed_weight += stack.weight
    line.placed_moment += moment
    stacks.count += 1
    stack.earlier, stacks.chains[stack.top % LEVELS] = stacks.chains[stack.top % LEVELS], stacks.count
    return stack


@kernel
def remove_stacks(packer: PackerState, keep: int) -> None:
    """Those of all blocks but the first `keep`."""
    stacks = packer.load.stacks
    if not keep:
        clear_stacks(packer)
    while stacks.count and stacks.each[stacks.count].block >= keep:
        stack = stacks.each[stacks.count]
        if _passes_weight_down(packer):
            _pass_down(packer, stack, -stack.weight)
        packer.cargo.lines[stack.line].placed_weight -= stack.weight
        packer.cargo.lines[stack.line].placed_moment -= stack.weight * (stack.x + stack.x_end) / 2
        stacks.chains[stack.top % LEVELS] = stack.earlier
        stacks.count -= 1


@kernel
def is_firm(stack: Stack) -> bool:
    along = max(stack.firm[_X] - stack.x, stack.x_end - stack.firm[_X_END]) / (stack.x_end - stack.x)
    across = max(stack.firm[_Y] - stack.y, stack.y_end - stack.firm[_Y_END]) / (stack.y_end - stack.y)
    return bool(max(along, across) <= _MOST_INSET)


@kernel
def _passes_weight_down(packer: PackerState) -> bool:
    return bool(packer.rules.bearing or may_move(packer.space))


@kernel
def _own_limit(line: Line, block: Block) -> float:
    """What a box can carry under one of its own kind."""
    return float(min(line.max_load, line.strength * block.length * block.width))


@kernel
def _set_down(packer: PackerState, block: Block, y: int) -> Stack:
    """Find the contacts of the stack after the last one."""
    stacks = packer.load.stacks
    stack, weakest = stacks.each[stacks.count + 1], math.inf
    stack.x, stack.x_end, stack.y, stack.y_end = block.x, block.x + block.length, y, y + block.width
    stack.first_contact = stack.end_contact = stacks.each[stacks.count].end_contact
    stack.carried, stack.layers_left = 0.0, ANY_LAYERS
    number = stacks.chains[block.z % LEVELS] if block.z else 0
    while number and stacks.each[number].reach > block.x:
        other = stacks.each[number]
        along = shared(block.x, block.length, other.x, other.x_end - other.x)
        area = along * shared(y, block.width, other.y, other.y_end - other.y)
        if area and other.top == block.z:
            contact = stacks.contacts[stack.end_contact]
            contact.stack, contact.area = number, area
            stack.end_contact += 1
            stack.carried += area
            stack.layers_left = min(stack.layers_left, other.layers_left)
            weakest = min(weakest, packer.cargo.lines[other.line].strength)
        number = other.earlier
        packer.work += 0.003
    stack.most_weight = weakest * stack.carried if stack.carried else math.inf
    stack.firm[_X], stack.firm[_X_END], stack.firm[_Y], stack.firm[_Y_END] = (
        stack.x,
        stack.x_end,
        y,
        stack.y_end,
    )
    if packer.rules.stability and block.z:
        for corner in range(4):
            _cut_to_firm_ground(
                packer, stack, block.z == packer.space.arch_height, _X + corner % 2, _Y + corner // 2
            )
    packer.work += 0.03
    return stack


@kernel
def _cut_to_firm_ground(packer: PackerState, stack: Stack, is_on_arches: bool, end: int, side: int) -> None:
    """Draw two edges of its firm part in to the firm point nearest their corner.

    With such a point beyond each of its corners, the whole part lies between points of support.
    """
    length, width = stack.x_end - stack.x, stack.y_end - stack.y
    least_along, least_across = length, width
    space, stacks = packer.space, packer.load.stacks
    for number in range(stack.first_contact, stack.end_contact + 2 * is_on_arches):
        if number < stack.end_contact:
            firm = stacks.each[stacks.contacts[number].stack].firm
            x, x_end, y, y_end = firm[_X], firm[_X_END], firm[_Y], firm[_Y_END]
        else:
            y = (number - stack.end_contact) * (space.width - space.arch_width)
            x, x_end, y_end = space.arch_start, space.arch_end, y + space.arch_width
        x, x_end, y, y_end = (
            max(x, stack.x),
            min(x_end, stack.x_end),
            max(y, stack.y),
            min(y_end, stack.y_end),
        )
        along = x - stack.x if end == _X else stack.x_end - x_end
        across = y - stack.y if side == _Y else stack.y_end - y_end
        if x < x_end and y < y_end and (along - least_along) * width < (least_across - across) * length:
            least_along, least_across = along, across
    firm = stack.firm
    firm[end] = (
        max(firm[_X], stack.x + least_along) if end == _X else min(firm[end], stack.x_end - least_along)
    )
    firm[side] = (
        max(firm[_Y], stack.y + least_across) if side == _Y else min(firm[side], stack.y_end - least_across)
    )


@kernel
def _pass_down(packer: PackerState, stack: Stack, weight: float) -> float:
    """Put `weight` on all that carries `stack`. Returns the most that they could have taken."""
    stacks, most = packer.load.stacks, math.inf
    count = _hand_on(stacks, stack, 1.0, 0)
    while count:
        lower = stacks.each[stacks.pending[count - 1]]
        share, lower.share = lower.share, 0.0
        most = min(most, lower.spare / share)
        lower.spare -= weight * share
        count = _hand_on(stacks, lower, share, count - 1)
        packer.work += 0.01
    return max(most, 0.0)


@kernel
def _hand_on(stacks: Stacks, stack: Stack, share: float, count: int) -> int:
    """Divide a share among the bearers, which wait in order until all above them have had their turn."""
    for contact in stacks.contacts[stack.first_contact : stack.end_contact]:
        lower = stacks.each[contact.stack]
        if not lower.share:
            position = count
            while position and stacks.pending[position - 1] > contact.stack:
                stacks.pending[position] = stacks.pending[position - 1]
                position -= 1
            stacks.pending[position] = contact.stack
            count += 1
        lower.share += max(share * contact.area / stack.carried, 1e-300)
    return count
