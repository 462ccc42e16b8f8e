"""Build a load as a loader would: last stop first, big boxes first, identical boxes in blocks."""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import kernel
from solver.compiled.random_draws import uniform
from solver.evaluation.capacity import WEIGHT_TOLERANCE
from solver.packing.builder import parameters as params
from solver.packing.builder.bodies import room_across
from solver.packing.builder.heuristic_weights import draw_weights, queue_light_lines, queue_lines
from solver.packing.builder.spots import find_spot, stands
from solver.packing.records import MAX_BLOCKS, Block, PackerState
from solver.packing.rules.axles import axles_can_bear, back_to_the_cab, shifts_allowed
from solver.packing.rules.bracing import braced_boxes, free_boxes
from solver.packing.rules.centring import distance_off_centre
from solver.packing.rules.stacks import add_block, add_stack, boxes_taken, clear_stacks, remove_stacks


@kernel
def build(packer: PackerState, tries: int, halt: Ints) -> bool:
    """Add all boxes that are left, keeping the most compact of `tries` attempts at each stop."""
    first = 0
    while first < packer.cargo.line_count:
        end, left = first, 0
        while end < packer.cargo.line_count and packer.cargo.lines[end].leg == packer.cargo.lines[first].leg:
            left += packer.cargo.lines[end].left
            end += 1
        if left and not _load_stop(packer, first, end, tries, halt):
            return False
        first = end
    return True


@kernel
def keep_loadable_start(packer: PackerState) -> None:
    """Cut the blocks of an earlier load where they stop being the start of a load for this cargo."""
    back_to_the_cab(packer)
    resume(packer)


@kernel
def resume(packer: PackerState) -> None:
    """Like `keep_loadable_start`, but no block moves."""
    offered, packer.load.block_count = packer.load.block_count, 0
    unfinished = 0
    clear_stacks(packer)
    for index in range(offered):
        while unfinished < packer.cargo.line_count - 1 and packer.cargo.lines[unfinished].left == 0:
            unfinished += 1
        line = packer.load.blocks[index].line
        if line < 0 or packer.cargo.lines[line].leg != packer.cargo.lines[unfinished].leg:
            return
        if packer.rules.uses_stacks and not add_block(packer, index):
            return
        _commit_block(packer)


@kernel
def take_back(packer: PackerState, keep: int) -> None:
    """Unload all but the first `keep` blocks."""
    kept = 0
    for rank in range(packer.load.block_count):
        index = packer.load.by_reach[rank]
        if index < keep:
            packer.load.by_reach[kept] = index
            kept += 1
        else:
            block = packer.load.blocks[index]
            packer.cargo.lines[block.line].left += block.across * block.high
    packer.load.block_count = keep
    remove_stacks(packer, keep)


@kernel
def place_lines(packer: PackerState, first: int, end: int, payload: float, may_leave_out: bool) -> bool:
    """One attempt, with new weights, at the lines from `first` to `end`. Did all their boxes fit?"""
    draw_weights(packer)
    if packer.builder.weights.lead:
        for position in range(queue_light_lines(packer, first, end)):
            payload = _place_line(
                packer, packer.scratch.queue[position], payload, packer.builder.weights.lead
            )
    queue_lines(packer, first, end)
    complete = True
    for position in range(end - first):
        payload = _place_line(packer, packer.scratch.queue[position], payload, math.inf)
        complete &= not packer.cargo.lines[packer.scratch.queue[position]].left
        if not complete and not may_leave_out:
            break
    packer.builder.weights.floor_strength = math.inf  # blocks that are put back must not be judged by it
    return complete


@kernel
def place_what_fits(packer: PackerState) -> None:
    """Of a single stop. A container that stays off centre gives its last blocks back."""
    for _ in range(params.CENTRING_TRIES):
        take_back(packer, 0)
        place_lines(packer, 0, packer.cargo.line_count, packer.space.payload + WEIGHT_TOLERANCE, True)
        if _is_centred(packer):
            return
    while packer.load.block_count:
        least, most = shifts_allowed(packer, True)
        if least <= most:
            return
        take_back(packer, packer.load.block_count - 1)


@kernel
def _is_centred(packer: PackerState) -> bool:
    """Could the whole load be? If not, the next attempts learn how far back its dense goods belong."""
    if not distance_off_centre(packer):
        return True
    last, length = packer.load.stacks.each[packer.load.stacks.count], packer.space.length
    lead = packer.builder.weights.lead + params.LEAD_PER_OFFSET * (length / 2 - last.moment / last.total)
    packer.cargo.overloads_front, packer.cargo.lead = True, min(max(lead, 0.0), params.LONGEST_LEAD * length)
    return False


@kernel
def _place_line(packer: PackerState, index: int, payload: float, farthest: float) -> float:
    """As many of its boxes as find a place before `farthest`. Returns the payload that is left."""
    line = packer.cargo.lines[index]
    for turn in range(line.turn_count):
        packer.builder.weights.turn_noises[turn] = uniform(0.0, packer.builder.weights.turn_noise)
    while line.left:
        limit = line.left if line.left * line.weight <= payload else int(payload / line.weight)
        placed = _place_block(packer, index, limit, farthest) if limit > 0 else 0
        if not placed:
            break
        payload -= placed * line.weight
    return payload


@kernel
def _load_stop(packer: PackerState, first: int, end: int, tries: int, halt: Ints) -> bool:
    start, best_end, best_depth = packer.load.block_count, 0, math.inf
    for attempt in range(tries + params.EXTRA_TRIES):
        if (attempt >= tries and best_end) or is_raised(halt):
            break
        take_back(packer, start)
        if place_lines(packer, first, end, math.inf, False) and axles_can_bear(packer):
            if end == packer.cargo.line_count and not _is_centred(packer):
                continue
            if end == packer.cargo.line_count and not packer.rules.bracing:
                return True
            depth = _depth(packer, start)
            if depth < best_depth:
                best_end, best_depth = packer.load.block_count, depth
                for index in range(start, best_end):
                    packer.scratch.spare_blocks[index] = packer.load.blocks[index]
    if best_end:
        take_back(packer, start)
        for index in range(start, best_end):
            packer.load.blocks[index] = packer.scratch.spare_blocks[index]
            if packer.rules.uses_stacks and not add_block(packer, index):
                return False
            _commit_block(packer)
    return best_end > 0


@kernel
def _depth(packer: PackerState, start: int) -> float:
    """How far towards the door the newest blocks reach, weighted by their volume."""
    depth, room, loose = 0.0, 0.0, 0
    for index in range(start, packer.load.block_count):
        block = packer.load.blocks[index]
        volume = packer.cargo.lines[block.line].volume * block.across * block.high
        depth, room = depth + volume * (block.x + block.length), room + volume
        loose += free_boxes(packer, block)[0] if packer.rules.bracing else 0
    return depth + room * loose * params.DEPTH_PER_LOOSE_BOX


@kernel
def _place_block(packer: PackerState, index: int, limit: int, farthest: float) -> int:
    """Place one box, then up to `limit` in all above and beside it. Returns how many."""
    line, spot, space = packer.cargo.lines[index], packer.scratch.spot, packer.space
    if packer.load.block_count == MAX_BLOCKS or not find_spot(packer, line) or spot.x >= farthest:
        return 0
    block, size = packer.load.blocks[packer.load.block_count], line.turns[spot.turn]
    block.line, block.x, block.y, block.z = index, spot.x, spot.y, spot.z
    block.length, block.width, block.height = size[0], size[1], size[2]
    fitting = 1 + (min(space.height - block.height, line.highest) - spot.z) // block.height
    block.across, block.high = 0, min(limit, fitting) if line.stackable else 1
    block.high = _stack_height(packer, block, spot.y)
    y, (start, end) = spot.y, room_across(packer, line, block)
    while block.high:
        block.y, block.across = min(block.y, y), block.across + 1
        if packer.rules.uses_stacks:
            add_stack(packer, block, y, packer.load.block_count)
        if (block.across + 1) * block.high > limit:
            break
        y = block.y + block.across * block.width
        if y + block.width > end or _stack_height(packer, block, y) < block.high:
            y = block.y - block.width
            if y < start or _stack_height(packer, block, y) < block.high:
                break
    if block.across:
        _commit_block(packer)
    return int(block.across * block.high)


@kernel
def _stack_height(packer: PackerState, block: Block, y: int) -> int:
    """How many of `block`'s boxes, up to its own height, should stand on each other at `y`."""
    line, count = packer.cargo.lines[block.line], int(block.high)
    if not stands(packer, block, y):
        return 0
    if (
        packer.builder.weights.looseness
    ):  # the first box has paid for being loose, and those beside it have not
        count = min(count, max(braced_boxes(packer, block, y), block.across == 0))
    return boxes_taken(packer, line, block, y, count) if packer.rules.uses_stacks and count else count


@kernel
def _commit_block(packer: PackerState) -> None:
    """Make the block after the last one part of the load."""
    index = rank = packer.load.block_count
    block = packer.load.blocks[index]
    packer.cargo.lines[block.line].left -= block.across * block.high
    while rank:
        other = packer.load.blocks[packer.load.by_reach[rank - 1]]
        if other.x + other.length <= block.x + block.length:
            break
        packer.load.by_reach[rank] = packer.load.by_reach[rank - 1]
        rank -= 1
    packer.load.by_reach[rank] = index
    packer.load.block_count += 1
