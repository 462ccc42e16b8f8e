"""Grow a load brick by brick, last stop first, and judge a move by the load that greed then makes of it."""

from __future__ import annotations

from solver.common.arrays import Floats, Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array
from solver.packing.beam import parameters as params
from solver.packing.beam.choosing import choose
from solver.packing.beam.free_spaces import choose_anchor, cut_free_spaces, nearest_free_space
from solver.packing.beam.laying import lay, take_up
from solver.packing.beam.records import FAR, MAX_MOVES, BeamState, Brick, Move, PartialLoad
from solver.packing.records import PackerState
from solver.packing.rules.axles import axles_can_bear
from solver.packing.rules.centring import distance_off_centre


@entry
def expand(
    beam: BeamState, packer: PackerState, path: Array[Move], moves: Array[Move], worths: Floats, halt: Ints
) -> int:
    """Fill `moves` with the best after `path`, and `worths` with what each leads to. Returns how many.

    A worth that is given for the first is taken as known. The best of all loads is kept in the beam.
    """
    parent, child = beam.parent, beam.child
    _begin(beam, packer, parent)
    for index in range(len(path)):
        while parent.leg != beam.bricks[path[index].brick].leg:
            _next_leg(beam, parent)
        _place(beam, packer, parent, path[index])
    count, blocks = _advance(beam, packer, parent, len(moves)), packer.load.block_count
    for index in range(count):
        moves[index] = beam.choices[index]
    for index in range(int(worths[0] > 0), count):
        if is_raised(halt):
            return index
        _copy(packer, parent, child)
        move = moves[index]
        while _place(beam, packer, child, move) and _advance(beam, packer, child, 1):
            move = beam.choices[0]
        off_centre = distance_off_centre(packer) if child.next_brick == beam.brick_count else 0.0
        worths[index] = child.worth
        if off_centre:
            worths[index] *= 1 - params.OFF_CENTRE - params.PER_OFFSET * off_centre / beam.space[0]
            beam.off_centre_volume = max(beam.off_centre_volume, child.volume)
        elif child.volume > beam.best_volume and axles_can_bear(packer):
            beam.best_volume, beam.best_count = child.volume, child.move_count
            for step in range(child.move_count):
                beam.best[step] = beam.moves[step]
        take_up(packer, blocks)
    return count


@entry
def lay_best(beam: BeamState, packer: PackerState) -> None:
    """Leave the best load in the packer, ready for `validate_load`."""
    take_up(packer, 0)
    for index in range(beam.best_count):
        lay(beam, packer, beam.best[index])


@kernel
def _begin(beam: BeamState, packer: PackerState, partial: PartialLoad) -> None:
    take_up(packer, 0)
    partial.volume = partial.worth = partial.weight = 0.0
    partial.slices = partial.move_count = partial.next_brick = 0
    partial.free_count = 1
    for axis in range(3):
        partial.free_spaces[0].low[axis], partial.free_spaces[0].high[axis] = 0, beam.space[axis]
        partial.smallest[axis] = beam.smallest[axis]
    space, arch = packer.space, beam.trial
    for side in range(2 if space.arch_height else 0):  # no brick rests on one
        y = side * (space.width - space.arch_width)
        arch.low[0], arch.low[1], arch.low[2] = space.arch_start, y, 0
        arch.high[0], arch.high[1], arch.high[2] = space.arch_end, y + space.arch_width, space.arch_height
        cut_free_spaces(beam, partial, arch)
    for line in range(packer.cargo.line_count):
        partial.left[line] = packer.cargo.lines[line].quantity
    _next_leg(beam, partial)


@kernel
def _next_leg(beam: BeamState, partial: PartialLoad) -> None:
    """Its boxes leave the truck sooner, so none may go beneath or behind those that are in."""
    shadow = beam.trial
    for index in range(partial.move_count):
        if beam.bricks[beam.moves[index].brick].leg == partial.leg:
            for axis in range(3):
                shadow.low[axis], shadow.high[axis] = 0, beam.moves[index].high[axis]
            shadow.low[1] = beam.moves[index].low[1]
            cut_free_spaces(beam, partial, shadow)
    for index in range(partial.free_count):
        choose_anchor(beam, partial, partial.free_spaces[index], -1)
    partial.leg, partial.offer_count = beam.bricks[beam.ranked[partial.next_brick].brick].leg, 0
    while (
        partial.next_brick < beam.brick_count
        and beam.bricks[beam.ranked[partial.next_brick].brick].leg == partial.leg
    ):
        partial.offers[partial.offer_count] = beam.ranked[partial.next_brick]
        partial.offer_count += 1
        partial.next_brick += 1


@kernel
def _advance(beam: BeamState, packer: PackerState, partial: PartialLoad, most: int) -> int:
    """Choose for the nearest room that takes anything. Returns 0 once the load is finished."""
    count = 0
    while not count:
        index = nearest_free_space(partial) if partial.offer_count else -1
        packer.work += 0.002 * partial.free_count
        if index < 0:
            if partial.next_brick == beam.brick_count or partial.leg <= beam.horizon:
                break
            _next_leg(beam, partial)
            continue
        free_space = partial.free_spaces[index]
        count = choose(beam, packer, partial, free_space, most)
        if not count:
            choose_anchor(beam, partial, free_space, free_space.distance)
            if (
                free_space.distance == FAR and not beam.support
            ):  # with support, a later brick may level its floor
                partial.free_count -= 1
                partial.free_spaces[index] = partial.free_spaces[partial.free_count]
    return count


@kernel
def _place(beam: BeamState, packer: PackerState, partial: PartialLoad, move: Move) -> bool:
    """False once the load has as many bricks as it can."""
    brick = beam.bricks[move.brick]
    if partial.move_count == MAX_MOVES or (packer.rules.uses_stacks and not lay(beam, packer, move)):
        return False
    beam.moves[partial.move_count] = move
    partial.move_count += 1
    partial.volume += brick.volume
    depth, rise = (move.low[0] + move.high[0]) / beam.space[0], (move.low[2] + move.high[2]) / beam.space[2]
    partial.worth += brick.volume * (1 - (beam.weights.depth * depth + beam.weights.rise * rise) / 2)
    partial.weight += brick.weight
    partial.slices += brick.slices
    for kind in range(brick.kinds):
        partial.left[brick.lines[kind]] -= brick.counts[kind]
    packer.work += 0.005 * partial.offer_count + 0.15 * partial.free_count
    _withdraw_offers(beam, partial, brick)
    cut_free_spaces(beam, partial, move)
    return True


@kernel
def _withdraw_offers(beam: BeamState, partial: PartialLoad, used: Brick) -> None:
    kept, length, width, height = 0, FAR, FAR, FAR
    for index in range(partial.offer_count):
        offer = partial.offers[index]
        if not offer.mask & used.mask or _can_be_made(partial, beam.bricks[offer.brick]):
            length, width, height = (
                min(length, offer.size[0]),
                min(width, offer.size[1]),
                min(height, offer.size[2]),
            )
            partial.offers[kept] = offer
            kept += 1
    partial.offer_count = kept
    if kept and partial.next_brick == beam.brick_count:
        partial.smallest[0], partial.smallest[1], partial.smallest[2] = length, width, height


@kernel
def _can_be_made(partial: PartialLoad, brick: Brick) -> bool:
    enough = True
    for kind in range(brick.kinds):
        enough &= partial.left[brick.lines[kind]] >= brick.counts[kind]
    return enough


@kernel
def _copy(packer: PackerState, source: PartialLoad, target: PartialLoad) -> None:
    target.volume, target.weight, target.slices = source.volume, source.weight, source.slices
    target.move_count, target.next_brick, target.leg = source.move_count, source.next_brick, source.leg
    target.worth = source.worth
    target.free_count, target.offer_count = source.free_count, source.offer_count
    for axis in range(3):
        target.smallest[axis] = source.smallest[axis]
    for index in range(packer.cargo.line_count):
        target.left[index] = source.left[index]
    for index in range(source.free_count):
        target.free_spaces[index] = source.free_spaces[index]
    for index in range(source.offer_count):
        target.offers[index] = source.offers[index]
