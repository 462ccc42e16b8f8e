"""Rank the bricks for a room: large, in wide contact, and leaving gaps that other boxes can fill."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.evaluation.capacity import is_within_payload
from solver.packing.beam import parameters as params
from solver.packing.beam.free_spaces import find_bearers
from solver.packing.beam.laying import is_carried, lay, take_up
from solver.packing.beam.records import FILLABLE_CELLS, BeamState, FreeSpace, Move, Offer, PartialLoad
from solver.packing.geometry import shared
from solver.packing.records import MAX_BLOCKS, PackerState


@kernel
def choose(
    beam: BeamState, packer: PackerState, partial: PartialLoad, free_space: FreeSpace, most: int
) -> int:
    """Leave up to `most` moves in `beam.choices`, the best first. Returns how many."""
    trial, count, refused, least = beam.trial, 0, 0, 0.0
    length, width, height = (
        _extent(beam, free_space, 0),
        _extent(beam, free_space, 1),
        _extent(beam, free_space, 2),
    )
    has_neighbours, index = False, _first_no_larger(partial, float(length) * width * height)
    first = index
    while (
        index < partial.offer_count
        and partial.offers[index].volume > least
        and refused < params.MOST_TOO_HEAVY
    ):
        offer, index = partial.offers[index], index + 1
        if (offer.size[0] > length) | (offer.size[1] > width) | (offer.size[2] > height):
            continue
        merit = offer.merit * _kept_share(beam, partial, free_space, offer)
        if merit <= least or merit * _most_contact(beam, free_space, offer) ** 4 <= least:
            continue
        if not has_neighbours:
            has_neighbours = _find_neighbours(beam, partial, free_space)
        _put_at_anchor(trial, free_space, offer)
        if not _is_allowed(beam, packer, partial, free_space, trial):
            continue
        if 0 < beam.support < 1 and free_space.low[2]:
            _slide_to_the_walls(beam, packer, free_space, trial)
        trial.score = merit * _contact_score(beam, trial)
        if not beam.bricks[offer.brick].plain:  # what is above it is all but lost
            trial.score *= (offer.size[2] / height) ** params.ROOF_POWER
        packer.work += 0.08 + 0.016 * beam.neighbour_count
        if trial.score > least:
            if packer.rules.uses_stacks and not _bears_up(beam, packer, trial):
                refused += 1
                continue
            count = _rank(beam, trial, count, most)
            least = beam.choices[most - 1].score if count == most else 0.0
    packer.work += 0.3 + 0.008 * (index - first)
    return count


@kernel
def _extent(beam: BeamState, free_space: FreeSpace, axis: int) -> int:
    """How large a brick can be: as far as the bearers reach, and any overhang that the walls allow."""
    reach = free_space.reach[axis]
    free = (
        free_space.high[axis] - free_space.anchor[axis]
        if reach > 0
        else free_space.anchor[axis] - free_space.low[axis]
    )
    return int(min(free, abs(reach) / beam.support) if beam.support else free)


@kernel
def _first_no_larger(partial: PartialLoad, volume: float) -> int:
    low, high = 0, int(partial.offer_count)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if partial.offers[middle].volume > volume * 1.000001 else (low, middle)
    return low


@kernel
def _kept_share(beam: BeamState, partial: PartialLoad, free_space: FreeSpace, offer: Offer) -> float:
    """Of the room: the brick, and as much of the gap along each axis as other boxes could fill."""
    share = 1.0
    for axis in range(3):
        gap = abs(free_space.reach[axis]) - offer.size[axis]
        if 0 < gap < FILLABLE_CELLS * beam.cell:
            filled = beam.fillable[axis, int(gap / beam.cell)] if gap >= partial.smallest[axis] else 0
            share *= (offer.size[axis] + filled) / (offer.size[axis] + gap)
    return share * share if beam.weights.doubles_gaps else share


@kernel
def _most_contact(beam: BeamState, free_space: FreeSpace, offer: Offer) -> float:
    """A face that is far from the room's wall touches nothing."""
    touching = surface = 0.0
    for axis in range(3):
        face = float(offer.size[(axis + 1) % 3]) * offer.size[(axis + 2) % 3]
        gap = (
            free_space.high[axis] - free_space.anchor[axis]
            if free_space.reach[axis] > 0
            else free_space.anchor[axis] - free_space.low[axis]
        )
        touching += face * (1 + (gap <= offer.size[axis] * (1 + beam.weights.near)))
        surface += 2 * face
    return touching / surface


@kernel
def _find_neighbours(beam: BeamState, partial: PartialLoad, free_space: FreeSpace) -> bool:
    """Find the room's bearers, and the bricks that one in it could touch."""
    find_bearers(beam, partial, free_space)
    beam.neighbour_count = 0
    for index in range(partial.move_count):
        move, is_near = beam.moves[index], True
        for axis in range(3):
            margin = beam.weights.near * (free_space.high[axis] - free_space.low[axis])
            is_near &= (move.low[axis] <= free_space.high[axis] + margin) & (
                move.high[axis] >= free_space.low[axis] - margin
            )
        beam.neighbours[beam.neighbour_count] = move
        beam.neighbour_count += is_near
    return True


@kernel
def _put_at_anchor(move: Move, free_space: FreeSpace, offer: Offer) -> None:
    move.brick = offer.brick
    for axis in range(3):
        move.low[axis] = free_space.anchor[axis] - offer.size[axis] * (free_space.reach[axis] < 0)
        move.high[axis] = move.low[axis] + offer.size[axis]


@kernel
def _slide_to_the_walls(beam: BeamState, packer: PackerState, free_space: FreeSpace, move: Move) -> None:
    """Back over the edge of its bearer, where that closes a gap and it is still carried."""
    for axis in range(2):
        shift = (
            free_space.low[axis] - move.low[axis]
            if free_space.reach[axis] > 0
            else free_space.high[axis] - move.high[axis]
        )
        if 0 < abs(shift) <= (1 - beam.support) * (move.high[axis] - move.low[axis]):
            move.low[axis] += shift
            move.high[axis] += shift
            if not is_carried(beam, packer, move):
                move.low[axis] -= shift
                move.high[axis] -= shift


@kernel
def _is_allowed(
    beam: BeamState, packer: PackerState, partial: PartialLoad, free_space: FreeSpace, move: Move
) -> bool:
    brick = beam.bricks[move.brick]
    return bool(
        move.low[2] <= brick.highest
        and is_within_payload(partial.weight + brick.weight, packer.space.payload)
        and partial.slices + brick.slices <= MAX_BLOCKS
        and (not (beam.support and free_space.low[2]) or is_carried(beam, packer, move))
    )


@kernel
def _contact_score(beam: BeamState, move: Move) -> float:
    """From 0 to 1, and steep in the share of its surface that is against a wall or another brick."""
    touching, surface, is_level = 0.0, 0.0, False
    for axis in range(3):
        one, two = (axis + 1) % 3, (axis + 2) % 3
        first, second = move.high[one] - move.low[one], move.high[two] - move.low[two]
        face, margin = float(first) * second, int(beam.weights.near * (move.high[axis] - move.low[axis]))
        before = face * (move.low[axis] <= margin)
        after = face * (beam.space[axis] - move.high[axis] <= margin)
        for index in range(beam.neighbour_count):
            other = beam.neighbours[index]
            is_before = 0 <= move.low[axis] - other.high[axis] <= margin
            if is_before or 0 <= other.low[axis] - move.high[axis] <= margin:
                area = shared(move.low[one], first, other.low[one], other.high[one] - other.low[one])
                area *= shared(move.low[two], second, other.low[two], other.high[two] - other.low[two])
                before, after = before + area * is_before, after + area * (not is_before)
                is_level |= area > 0 and other.high[2] == move.high[2]
        touching, surface = touching + min(before, face) + min(after, face), surface + 2 * face
    return float((touching / surface) ** 4 * (1.0 if is_level else 1 / (1 + beam.weights.level)) + 1e-9)


@kernel
def _bears_up(beam: BeamState, packer: PackerState, move: Move) -> bool:
    start = packer.load.block_count
    bears = lay(beam, packer, move)
    take_up(packer, start)
    return bears


@kernel
def _rank(beam: BeamState, move: Move, count: int, most: int) -> int:
    place = min(count, most - 1)
    while place and beam.choices[place - 1].score < move.score:
        beam.choices[place] = beam.choices[place - 1]
        place -= 1
    beam.choices[place] = move
    return min(count + 1, most)
