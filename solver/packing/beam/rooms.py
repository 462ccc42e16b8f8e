"""The free space as overlapping cuboids, each of them as large as it can be."""

from __future__ import annotations

from solver.common.arrays import Record
from solver.compiled.jit import kernel
from solver.packing.beam.records import FAR, MAX_ROOMS


@kernel
def cut_rooms(beam: Record, stage: Record, move: Record) -> None:
    """Where boxes need support, the space beneath an overhang is given up: nothing is slid under a box."""
    kept = count = 0
    for index in range(stage.room_count):
        room = stage.rooms[index]
        if _overlap(room, move, 0) and _overlap(room, move, 1):
            if _overlap(room, move, 2):
                count = _split(beam, stage, room, move, count)
                continue
            if beam.support and room.low[2] == move.high[2]:
                aim(beam, stage, room, -1)
        stage.rooms[kept] = room
        kept += 1
    stage.room_count = kept
    for index in range(count):
        piece = beam.pieces[index]
        if stage.room_count < MAX_ROOMS and _is_maximal(beam, stage, index, count, kept):
            aim(beam, stage, piece, -1)
            stage.rooms[stage.room_count] = piece
            stage.room_count += 1


@kernel
def _overlap(a: Record, b: Record, axis: int) -> bool:
    return bool((a.low[axis] < b.high[axis]) & (b.low[axis] < a.high[axis]))


@kernel
def _split(beam: Record, stage: Record, room: Record, move: Record, count: int) -> int:
    for axis in range(3):
        if move.low[axis] - room.low[axis] >= stage.smallest[axis] and not (axis == 2 and beam.support):
            beam.pieces[count] = room
            beam.pieces[count].high[axis] = move.low[axis]
            count += 1
        if room.high[axis] - move.high[axis] >= stage.smallest[axis]:
            beam.pieces[count] = room
            beam.pieces[count].low[axis] = move.high[axis]
            count += 1
    return count


@kernel
def _is_maximal(beam: Record, stage: Record, index: int, count: int, kept: int) -> bool:
    """Of equal pieces, the first is."""
    piece = beam.pieces[index]
    for other in range(count):
        if _holds(beam.pieces[other], piece) and (other < index or not _holds(piece, beam.pieces[other])):
            return False
    other = 0
    while other < kept and not _holds(stage.rooms[other], piece):
        other += 1
    return other == kept


@kernel
def _holds(outer: Record, inner: Record) -> bool:
    holds = True
    for axis in range(3):
        holds &= (outer.low[axis] <= inner.low[axis]) & (outer.high[axis] >= inner.high[axis])
    return holds


@kernel
def find_bearers(beam: Record, stage: Record, room: Record) -> None:
    """The parts of its floor that can carry: all of it, or the flat tops of the bricks beneath."""
    beam.bearer_count = 0
    if not (beam.support and room.low[2]):
        floor = beam.bearers[0]
        for axis in range(3):
            floor.low[axis], floor.high[axis] = room.low[axis], room.high[axis]
        floor.brick, beam.bearer_count = -1, 1
        return
    for index in range(stage.move_count):
        move = beam.moves[index]
        if move.high[2] == room.low[2]:
            top = beam.bearers[beam.bearer_count]
            for axis in range(2):
                top.low[axis] = max(move.low[axis], room.low[axis])
                top.high[axis] = min(move.low[axis] + beam.bricks[move.brick].top[axis], room.high[axis])
            top.low[2], top.high[2], top.brick = room.low[2], room.high[2], move.brick
            beam.bearer_count += (top.low[0] < top.high[0]) & (top.low[1] < top.high[1])


@kernel
def aim(beam: Record, stage: Record, room: Record, beyond: int) -> None:
    """Anchor the room at the bearer's corner nearest a corner of the hold, if farther than `beyond`."""
    find_bearers(beam, stage, room)
    room.distance = FAR
    for index in range(beam.bearer_count):
        bearer, distance = beam.bearers[index], 0
        for axis in range(3):
            far = beam.hold[axis] - bearer.high[axis] if beam.taste.either_end[axis] else FAR
            distance += beam.taste.pull[axis] * min(bearer.low[axis], far)
        if beyond < distance < room.distance:
            room.distance = distance
            for axis in range(3):
                _anchor(beam, room, bearer, axis)


@kernel
def _anchor(beam: Record, room: Record, bearer: Record, axis: int) -> None:
    is_far = beam.taste.either_end[axis] and beam.hold[axis] - bearer.high[axis] < bearer.low[axis]
    room.anchor[axis] = end = bearer.high[axis] if is_far else bearer.low[axis]
    for index in range(beam.bearer_count):
        other = beam.bearers[index]
        end = min(end, other.low[axis]) if is_far else max(end, other.high[axis])
    room.reach[axis] = end - room.anchor[axis]


@kernel
def nearest_room(stage: Record) -> int:
    """-1 if none has an anchor. Of equally near ones, the largest."""
    best, least, largest = -1, FAR - 1, 0.0
    for index in range(stage.room_count):
        room = stage.rooms[index]
        if room.distance <= least:
            volume = abs(float(room.reach[0]) * room.reach[1] * room.reach[2])
            if room.distance < least or volume > largest:
                best, least, largest = index, room.distance, volume
    return best
