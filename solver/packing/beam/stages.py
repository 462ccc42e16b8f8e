"""Grow a load brick by brick, last stop first, and judge a move by the load that greed then makes of it."""

from __future__ import annotations

from solver.common.arrays import Floats, Ints, Record, Records
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.packing.beam.choosing import choose
from solver.packing.beam.records import FAR, MAX_MOVES
from solver.packing.beam.rooms import aim, cut_rooms, nearest_room
from solver.packing.beam.standing import lay, take_up
from solver.packing.levers import axles_can_bear


@entry
def expand(beam: Record, packer: Record, path: Records, moves: Records, worths: Floats, halt: Ints) -> int:
    """Fill `moves` with the best after `path`, and `worths` with what each leads to. Returns how many.

    A worth that is given for the first is taken as known. The best of all loads is kept in the beam.
    """
    parent, child = beam.parent, beam.child
    _begin(beam, packer, parent)
    for index in range(len(path)):
        while parent.leg != beam.bricks[path[index].brick].leg:
            _next_leg(beam, parent)
        _place(beam, packer, parent, path[index])
    count, blocks = _advance(beam, packer, parent, len(moves)), packer.block_count
    for index in range(count):
        moves[index] = beam.choices[index]
    for index in range(int(worths[0] > 0), count):
        if is_raised(halt):
            return index
        _copy(packer, parent, child)
        move = moves[index]
        while _place(beam, packer, child, move) and _advance(beam, packer, child, 1):
            move = beam.choices[0]
        worths[index] = child.worth
        if child.volume > beam.best_volume and axles_can_bear(packer):
            beam.best_volume, beam.best_count = child.volume, child.move_count
            for step in range(child.move_count):
                beam.best[step] = beam.moves[step]
        take_up(packer, blocks)
    return count


@entry
def lay_best(beam: Record, packer: Record) -> None:
    """Leave the best load in the packer, ready for `seal`."""
    take_up(packer, 0)
    for index in range(beam.best_count):
        lay(beam, packer, beam.best[index])


@kernel
def _begin(beam: Record, packer: Record, stage: Record) -> None:
    take_up(packer, 0)
    stage.volume = stage.worth = stage.weight = 0.0
    stage.slices = stage.move_count = stage.next_brick = 0
    stage.room_count = 1
    for axis in range(3):
        stage.rooms[0].low[axis], stage.rooms[0].high[axis] = 0, beam.hold[axis]
        stage.smallest[axis] = beam.smallest[axis]
    for line in range(packer.line_count):
        stage.left[line] = packer.lines[line].quantity
    _next_leg(beam, stage)


@kernel
def _next_leg(beam: Record, stage: Record) -> None:
    """Its boxes leave the truck sooner, so none may go beneath or behind those that are in."""
    shadow = beam.trial
    for index in range(stage.move_count):
        if beam.bricks[beam.moves[index].brick].leg == stage.leg:
            for axis in range(3):
                shadow.low[axis], shadow.high[axis] = 0, beam.moves[index].high[axis]
            shadow.low[1] = beam.moves[index].low[1]
            cut_rooms(beam, stage, shadow)
    for index in range(stage.room_count):
        aim(beam, stage, stage.rooms[index], -1)
    stage.leg, stage.offer_count = beam.bricks[beam.ranked[stage.next_brick].brick].leg, 0
    while (
        stage.next_brick < beam.brick_count
        and beam.bricks[beam.ranked[stage.next_brick].brick].leg == stage.leg
    ):
        stage.offers[stage.offer_count] = beam.ranked[stage.next_brick]
        stage.offer_count += 1
        stage.next_brick += 1


@kernel
def _advance(beam: Record, packer: Record, stage: Record, most: int) -> int:
    """Choose for the nearest room that takes anything. Returns 0 once the load is finished."""
    count = 0
    while not count:
        index = nearest_room(stage) if stage.offer_count else -1
        packer.work += 0.002 * stage.room_count
        if index < 0:
            if stage.next_brick == beam.brick_count or stage.leg <= beam.horizon:
                break
            _next_leg(beam, stage)
            continue
        room = stage.rooms[index]
        count = choose(beam, packer, stage, room, most)
        if not count:
            aim(beam, stage, room, room.distance)
            if room.distance == FAR and not beam.support:  # with support, a later brick may level its floor
                stage.room_count -= 1
                stage.rooms[index] = stage.rooms[stage.room_count]
    return count


@kernel
def _place(beam: Record, packer: Record, stage: Record, move: Record) -> bool:
    """False once the load has as many bricks as it can."""
    brick = beam.bricks[move.brick]
    if stage.move_count == MAX_MOVES or (packer.weighs and not lay(beam, packer, move)):
        return False
    beam.moves[stage.move_count] = move
    stage.move_count += 1
    stage.volume += brick.volume
    depth, rise = (move.low[0] + move.high[0]) / beam.hold[0], (move.low[2] + move.high[2]) / beam.hold[2]
    stage.worth += brick.volume * (1 - (beam.taste.depth * depth + beam.taste.rise * rise) / 2)
    stage.weight += brick.weight
    stage.slices += brick.slices
    for kind in range(brick.kinds):
        stage.left[brick.lines[kind]] -= brick.counts[kind]
    packer.work += 0.005 * stage.offer_count + 0.15 * stage.room_count
    _withdraw_offers(beam, stage, brick)
    cut_rooms(beam, stage, move)
    return True


@kernel
def _withdraw_offers(beam: Record, stage: Record, used: Record) -> None:
    kept, length, width, height = 0, FAR, FAR, FAR
    for index in range(stage.offer_count):
        offer = stage.offers[index]
        if not offer.mask & used.mask or _can_be_made(stage, beam.bricks[offer.brick]):
            length, width, height = (
                min(length, offer.size[0]),
                min(width, offer.size[1]),
                min(height, offer.size[2]),
            )
            stage.offers[kept] = offer
            kept += 1
    stage.offer_count = kept
    if kept and stage.next_brick == beam.brick_count:
        stage.smallest[0], stage.smallest[1], stage.smallest[2] = length, width, height


@kernel
def _can_be_made(stage: Record, brick: Record) -> bool:
    enough = True
    for kind in range(brick.kinds):
        enough &= stage.left[brick.lines[kind]] >= brick.counts[kind]
    return enough


@kernel
def _copy(packer: Record, source: Record, target: Record) -> None:
    target.volume, target.weight, target.slices = source.volume, source.weight, source.slices
    target.move_count, target.next_brick, target.leg = source.move_count, source.next_brick, source.leg
    target.worth = source.worth
    target.room_count, target.offer_count = source.room_count, source.offer_count
    for axis in range(3):
        target.smallest[axis] = source.smallest[axis]
    for index in range(packer.line_count):
        target.left[index] = source.left[index]
    for index in range(source.room_count):
        target.rooms[index] = source.rooms[index]
    for index in range(source.offer_count):
        target.offers[index] = source.offers[index]
