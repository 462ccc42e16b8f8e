"""The free space as overlapping cuboids, each of them as large as it can be."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.beam.records import FAR, MAX_FREE_SPACES, BeamState, FreeSpace, Move, PartialLoad


@kernel
def cut_free_spaces(beam: BeamState, partial: PartialLoad, move: Move) -> None:
    """Where boxes need support, the space beneath an overhang is given up: nothing is slid under a box."""
    kept = count = touching = 0
    for index in range(partial.free_count):
        free_space = partial.free_spaces[index]
        if _overlap(free_space, move, 0) and _overlap(free_space, move, 1):
            if _overlap(free_space, move, 2):
                count = _split(beam, partial, free_space, move, count)
                continue
            if beam.support and free_space.low[2] == move.high[2]:
                choose_anchor(beam, partial, free_space, -1)
        beam.touching[touching] = kept  # only a space that touches the move can hold a piece beside it
        touching += _touch(free_space, move, 0) & _touch(free_space, move, 1) & _touch(free_space, move, 2)
        partial.free_spaces[kept] = free_space
        kept += 1
    partial.free_count = kept
    for index in range(count):
        piece = beam.pieces[index]
        if partial.free_count < MAX_FREE_SPACES and _is_maximal(beam, partial, index, count, touching):
            choose_anchor(beam, partial, piece, -1)
            partial.free_spaces[partial.free_count] = piece
            partial.free_count += 1


@kernel
def _overlap(a: FreeSpace, b: Move, axis: int) -> bool:
    return bool((a.low[axis] < b.high[axis]) & (b.low[axis] < a.high[axis]))


@kernel
def _touch(a: FreeSpace, b: Move, axis: int) -> bool:
    return bool((a.low[axis] <= b.high[axis]) & (b.low[axis] <= a.high[axis]))


@kernel
def _split(beam: BeamState, partial: PartialLoad, free_space: FreeSpace, move: Move, count: int) -> int:
    for axis in range(3):
        if move.low[axis] - free_space.low[axis] >= partial.smallest[axis] and not (
            axis == 2 and beam.support
        ):
            beam.pieces[count] = free_space
            beam.pieces[count].high[axis] = move.low[axis]
            count += 1
        if free_space.high[axis] - move.high[axis] >= partial.smallest[axis]:
            beam.pieces[count] = free_space
            beam.pieces[count].low[axis] = move.high[axis]
            count += 1
    return count


@kernel
def _is_maximal(beam: BeamState, partial: PartialLoad, index: int, count: int, touching: int) -> bool:
    """Of equal pieces, the first is."""
    piece = beam.pieces[index]
    for other in range(count):
        if _holds(beam.pieces[other], piece) and (other < index or not _holds(piece, beam.pieces[other])):
            return False
    other = 0
    while other < touching and not _holds(partial.free_spaces[beam.touching[other]], piece):
        other += 1
    return other == touching


@kernel
def _holds(outer: FreeSpace, inner: FreeSpace) -> bool:
    holds = True
    for axis in range(3):
        holds &= (outer.low[axis] <= inner.low[axis]) & (outer.high[axis] >= inner.high[axis])
    return holds


@kernel
def find_bearers(beam: BeamState, partial: PartialLoad, free_space: FreeSpace) -> None:
    """The parts of its floor that can carry: all of it, or the flat tops of the bricks beneath."""
    beam.bearer_count = 0
    if not (beam.support and free_space.low[2]):
        floor = beam.bearers[0]
        for axis in range(3):
            floor.low[axis], floor.high[axis] = free_space.low[axis], free_space.high[axis]
        floor.brick, beam.bearer_count = -1, 1
        return
    for index in range(partial.move_count):
        move = beam.moves[index]
        if move.high[2] == free_space.low[2]:
            top = beam.bearers[beam.bearer_count]
            for axis in range(2):
                top.low[axis] = max(move.low[axis], free_space.low[axis])
                top.high[axis] = min(
                    move.low[axis] + beam.bricks[move.brick].top[axis], free_space.high[axis]
                )
            top.low[2], top.high[2], top.brick = free_space.low[2], free_space.high[2], move.brick
            beam.bearer_count += (top.low[0] < top.high[0]) & (top.low[1] < top.high[1])


@kernel
def choose_anchor(beam: BeamState, partial: PartialLoad, free_space: FreeSpace, beyond: int) -> None:
    """Anchor the room at the bearer's corner nearest a corner of the hold, if farther than `beyond`."""
    find_bearers(beam, partial, free_space)
    free_space.distance = FAR
    for index in range(beam.bearer_count):
        bearer, distance = beam.bearers[index], 0
        for axis in range(3):
            far = beam.space[axis] - bearer.high[axis] if beam.weights.either_end[axis] else FAR
            distance += beam.weights.pull[axis] * min(bearer.low[axis], far)
        if beyond < distance < free_space.distance:
            free_space.distance = distance
            for axis in range(3):
                _anchor(beam, free_space, bearer, axis)


@kernel
def _anchor(beam: BeamState, free_space: FreeSpace, bearer: Move, axis: int) -> None:
    is_far = beam.weights.either_end[axis] and beam.space[axis] - bearer.high[axis] < bearer.low[axis]
    free_space.anchor[axis] = end = bearer.high[axis] if is_far else bearer.low[axis]
    for index in range(beam.bearer_count):
        other = beam.bearers[index]
        end = min(end, other.low[axis]) if is_far else max(end, other.high[axis])
    free_space.reach[axis] = end - free_space.anchor[axis]


@kernel
def nearest_free_space(partial: PartialLoad) -> int:
    """-1 if none has an anchor. Of equally near ones, the largest."""
    best, least, largest = -1, FAR - 1, 0.0
    for index in range(partial.free_count):
        free_space = partial.free_spaces[index]
        if free_space.distance <= least:
            volume = abs(float(free_space.reach[0]) * free_space.reach[1] * free_space.reach[2])
            if free_space.distance < least or volume > largest:
                best, least, largest = index, free_space.distance, volume
    return best
