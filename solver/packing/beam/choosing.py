"""Rank the bricks for a room: large, in wide contact, and leaving gaps that other boxes can fill."""

from __future__ import annotations

from solver.common.arrays import Record
from solver.compiled.jit import kernel
from solver.packing.beam.records import FILLABLE_CELLS
from solver.packing.beam.rooms import find_bearers
from solver.packing.beam.standing import is_carried, lay, take_up
from solver.packing.records import MAX_BLOCKS, WEIGHT_TOLERANCE, shared

_ROOF = 2.5  # how steeply a delicate brick is wanted near the roof
_MOST_TOO_HEAVY = 24  # after so many bricks that the rules about weight refuse, the ranking ends


@kernel
def choose(beam: Record, packer: Record, stage: Record, room: Record, most: int) -> int:
    """Leave up to `most` moves in `beam.choices`, the best first. Returns how many."""
    trial, count, refused, least = beam.trial, 0, 0, 0.0
    length, width, height = _extent(beam, room, 0), _extent(beam, room, 1), _extent(beam, room, 2)
    is_surveyed, index = False, _first_no_larger(stage, float(length) * width * height)
    first = index
    while index < stage.offer_count and stage.offers[index].volume > least and refused < _MOST_TOO_HEAVY:
        offer, index = stage.offers[index], index + 1
        if (offer.size[0] > length) | (offer.size[1] > width) | (offer.size[2] > height):
            continue
        merit = offer.merit * _kept_share(beam, stage, room, offer)
        if merit <= least or merit * _most_contact(beam, room, offer) ** 4 <= least:
            continue
        if not is_surveyed:
            is_surveyed = _survey(beam, stage, room)
        _put_at_anchor(trial, room, offer)
        if not _is_allowed(beam, packer, stage, room, trial):
            continue
        if 0 < beam.support < 1 and room.low[2]:
            _slide_to_the_walls(beam, packer, room, trial)
        trial.score = merit * _snugness(beam, trial)
        if not beam.bricks[offer.brick].plain:  # what is above it is all but lost
            trial.score *= (offer.size[2] / height) ** _ROOF
        packer.work += 0.08 + 0.016 * beam.neighbour_count
        if trial.score > least:
            if packer.weighs and not _bears_up(beam, packer, trial):
                refused += 1
                continue
            count = _rank(beam, trial, count, most)
            least = beam.choices[most - 1].score if count == most else 0.0
    packer.work += 0.3 + 0.008 * (index - first)
    return count


@kernel
def _extent(beam: Record, room: Record, axis: int) -> int:
    """How large a brick can be: as far as the bearers reach, and any overhang that the walls allow."""
    reach = room.reach[axis]
    free = room.high[axis] - room.anchor[axis] if reach > 0 else room.anchor[axis] - room.low[axis]
    return int(min(free, abs(reach) / beam.support) if beam.support else free)


@kernel
def _first_no_larger(stage: Record, volume: float) -> int:
    low, high = 0, int(stage.offer_count)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if stage.offers[middle].volume > volume * 1.000001 else (low, middle)
    return low


@kernel
def _kept_share(beam: Record, stage: Record, room: Record, offer: Record) -> float:
    """Of the room: the brick, and as much of the gap along each axis as other boxes could fill."""
    share = 1.0
    for axis in range(3):
        gap = abs(room.reach[axis]) - offer.size[axis]
        if 0 < gap < FILLABLE_CELLS * beam.cell:
            filled = beam.fillable[axis, int(gap / beam.cell)] if gap >= stage.smallest[axis] else 0
            share *= (offer.size[axis] + filled) / (offer.size[axis] + gap)
    return share * share if beam.taste.fears_gaps else share


@kernel
def _most_contact(beam: Record, room: Record, offer: Record) -> float:
    """A face that is far from the room's wall touches nothing."""
    touching = surface = 0.0
    for axis in range(3):
        face = float(offer.size[(axis + 1) % 3]) * offer.size[(axis + 2) % 3]
        gap = (
            room.high[axis] - room.anchor[axis]
            if room.reach[axis] > 0
            else room.anchor[axis] - room.low[axis]
        )
        touching += face * (1 + (gap <= offer.size[axis] * (1 + beam.taste.near)))
        surface += 2 * face
    return touching / surface


@kernel
def _survey(beam: Record, stage: Record, room: Record) -> bool:
    """Find the room's bearers, and the bricks that one in it could touch."""
    find_bearers(beam, stage, room)
    beam.neighbour_count = 0
    for index in range(stage.move_count):
        move, is_near = beam.moves[index], True
        for axis in range(3):
            margin = beam.taste.near * (room.high[axis] - room.low[axis])
            is_near &= (move.low[axis] <= room.high[axis] + margin) & (
                move.high[axis] >= room.low[axis] - margin
            )
        beam.neighbours[beam.neighbour_count] = move
        beam.neighbour_count += is_near
    return True


@kernel
def _put_at_anchor(move: Record, room: Record, offer: Record) -> None:
    move.brick = offer.brick
    for axis in range(3):
        move.low[axis] = room.anchor[axis] - offer.size[axis] * (room.reach[axis] < 0)
        move.high[axis] = move.low[axis] + offer.size[axis]


@kernel
def _slide_to_the_walls(beam: Record, packer: Record, room: Record, move: Record) -> None:
    """Back over the edge of its bearer, where that closes a gap and it is still carried."""
    for axis in range(2):
        shift = room.low[axis] - move.low[axis] if room.reach[axis] > 0 else room.high[axis] - move.high[axis]
        if 0 < abs(shift) <= (1 - beam.support) * (move.high[axis] - move.low[axis]):
            move.low[axis] += shift
            move.high[axis] += shift
            if not is_carried(beam, packer, move):
                move.low[axis] -= shift
                move.high[axis] -= shift


@kernel
def _is_allowed(beam: Record, packer: Record, stage: Record, room: Record, move: Record) -> bool:
    brick = beam.bricks[move.brick]
    return bool(
        move.low[2] <= brick.highest
        and stage.weight + brick.weight <= packer.hold.payload + WEIGHT_TOLERANCE
        and stage.slices + brick.slices <= MAX_BLOCKS
        and (not (beam.support and room.low[2]) or is_carried(beam, packer, move))
    )


@kernel
def _snugness(beam: Record, move: Record) -> float:
    """From 0 to 1, and steep in the share of its surface that is against a wall or another brick."""
    touching, surface, is_level = 0.0, 0.0, False
    for axis in range(3):
        one, two = (axis + 1) % 3, (axis + 2) % 3
        first, second = move.high[one] - move.low[one], move.high[two] - move.low[two]
        face, margin = float(first) * second, int(beam.taste.near * (move.high[axis] - move.low[axis]))
        before = face * (move.low[axis] <= margin)
        after = face * (beam.hold[axis] - move.high[axis] <= margin)
        for index in range(beam.neighbour_count):
            other = beam.neighbours[index]
            is_before = 0 <= move.low[axis] - other.high[axis] <= margin
            if is_before or 0 <= other.low[axis] - move.high[axis] <= margin:
                area = shared(move.low[one], first, other.low[one], other.high[one] - other.low[one])
                area *= shared(move.low[two], second, other.low[two], other.high[two] - other.low[two])
                before, after = before + area * is_before, after + area * (not is_before)
                is_level |= area > 0 and other.high[2] == move.high[2]
        touching, surface = touching + min(before, face) + min(after, face), surface + 2 * face
    return float((touching / surface) ** 4 * (1.0 if is_level else 1 / (1 + beam.taste.level)) + 1e-9)


@kernel
def _bears_up(beam: Record, packer: Record, move: Record) -> bool:
    start = packer.block_count
    bears = lay(beam, packer, move)
    take_up(packer, start)
    return bears


@kernel
def _rank(beam: Record, move: Record, count: int, most: int) -> int:
    place = min(count, most - 1)
    while place and beam.choices[place - 1].score < move.score:
        beam.choices[place] = beam.choices[place - 1]
        place -= 1
    beam.choices[place] = move
    return min(count + 1, most)
