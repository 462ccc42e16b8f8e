"""Load a trip that collects, as two loads that keep out of each other's way.

A collection is a delivery run backwards, so the collected boxes are packed as a cargo whose stops are
reversed. With a rear door, boxes of the two kinds that are aboard together must stand side by side: the
deliveries keep left and the collections right, and the line between them moves left as the truck empties.
With side doors it may instead run across the truck, and move towards the cab. One of the two loads is
built as narrow as it can be, and the other gets the room that is left at each stop.
"""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import kernel
from solver.compiled.random_draws import below
from solver.packing.geometry import block_width
from solver.packing.loading import append_line, clear_cargo, copy_space, find_load
from solver.packing.records import LEFT, MAX_BLOCKS, NO_LIMIT, REAR, RIGHT, MixedTrip, PackerState
from solver.packing.rules.axles import centre_range, moment_range, share_on_the_left
from solver.packing.rules.body import room_to_slide

_ALONG, _ACROSS, _NO_AXIS = 0, 1, -1  # on which the two loads are apart; on none if they never meet
_MISS_WITHOUT_ROOM = 4.0  # as `PackerState.miss`: some box does not fit beside the other load
_MISS_BY_WEIGHT = 0.3  # both loads were found, but together they are too much for an axle or a side


@kernel
def load_both_ways(packer: PackerState, effort: float, may_repair: bool, halt: Ints) -> bool:
    """As `find_load`. The blocks of the deliveries come first."""
    trip, miss, each = packer.trip, math.inf, math.sqrt(effort)
    copy_space(packer.space, trip.space)
    trip.line_count, trip.stop_count = packer.cargo.line_count, packer.cargo.stop_count
    for index in range(trip.line_count):
        trip.lines[index] = packer.cargo.lines[index]
    delivered, collected = _volumes_that_meet(trip)
    start = below(2)
    for attempt in range(2 * math.ceil(each) if collected else 1):
        axis = _choose_axis(packer, start + attempt + attempt // 2) if collected else _NO_AXIS
        collections_first = (collected < delivered) == (attempt % 2 == 0) and not trip.fixed_count
        trip.block_count, packer.miss = trip.fixed_count, 0.0
        for turn in range(int(trip.fixed_count > 0), 2):
            if not _take_part(packer, collections_first == (turn == 0), axis, turn == 0):
                packer.miss = _MISS_WITHOUT_ROOM
            elif packer.cargo.line_count and find_load(
                packer, each if collected else effort, may_repair, halt
            ):
                _keep_part(packer)
            if packer.miss:
                break
        if not packer.miss and _join(packer, axis):
            return True
        miss = min(miss, packer.miss or _MISS_BY_WEIGHT)
        if is_raised(halt):
            break
    packer.miss = miss
    return False


@kernel
def _volumes_that_meet(trip: MixedTrip) -> tuple[float, float]:
    """Of the deliveries, and of the collections, that are ever aboard with the other kind."""
    first_collection, last_delivery, delivered, collected = -1, trip.stop_count, 0.0, 0.0
    for line in trip.lines[: trip.line_count]:
        if line.collect:
            first_collection = max(first_collection, line.visit)
        else:
            last_delivery = min(last_delivery, line.visit)
    for line in trip.lines[: trip.line_count]:
        collected += line.quantity * line.volume * (line.collect and line.visit > last_delivery)
        delivered += line.quantity * line.volume * (not line.collect and line.visit < first_collection)
    return delivered, collected


@kernel
def _choose_axis(packer: PackerState, turn: int) -> int:
    doors = packer.trip.space.doors
    if packer.rules.lifo and doors in (REAR, LEFT, RIGHT):
        return _ACROSS if doors == REAR else _ALONG
    return turn % 2


@kernel
def _take_part(packer: PackerState, collect: bool, axis: int, is_first: bool) -> bool:
    """Make the collections or the deliveries the cargo. Collections get a mirror image of the truck."""
    trip, space = packer.trip, packer.space
    copy_space(trip.space, space)
    if axis == _ACROSS and packer.rules.lifo:
        space.doors = space.doors & REAR | LEFT * bool(space.doors & (RIGHT if collect else LEFT))
    elif axis == _ALONG:
        space.doors = space.doors & ~REAR or space.doors
        if collect:
            space.arch_start, space.arch_end = space.length - space.arch_end, space.length - space.arch_start
            space.axle_count = 0
    clear_cargo(packer)
    packer.rules.narrow = is_first and axis == _ACROSS
    _reserve_room(trip, collect, axis, is_first)
    visit, leg = -1, 0
    for position in range(trip.line_count):
        index = trip.line_count - 1 - position if collect else position
        line = trip.lines[index]
        if line.collect == collect:
            visit, leg = line.visit, leg if line.visit == visit else -packer.cargo.line_count
            reserved = trip.stops[visit].reserved
            line.x_limit = space.length - reserved if axis == _ALONG else NO_LIMIT
            line.y_limit = space.width - reserved if axis == _ACROSS else NO_LIMIT
            # In the mirror image, the rear door would be on the wrong side of the arches.
            is_misled = collect and axis == _ALONG and space.arch_height > 0 and space.doors == REAR
            if (is_misled and line.is_unit) or not append_line(packer, line, leg):
                return False
            packer.cargo.lines[packer.cargo.line_count - 1].id = index
    return True


@kernel
def _reserve_room(trip: MixedTrip, collect: bool, axis: int, is_first: bool) -> None:
    """For the other kind, at each stop: what its blocks take or, as yet unpacked, the least it needs."""
    for stop in trip.stops[: trip.stop_count]:
        stop.extent, stop.volume, stop.reserved = 0, 0.0, 0
    if axis == _NO_AXIS:
        return
    for line in trip.lines[: trip.line_count * is_first]:
        if line.collect != collect:
            stop, least = trip.stops[line.visit], NO_LIMIT
            for turn in range(line.turn_count):
                least = min(least, line.turns[turn, axis])
            stop.extent, stop.volume = max(stop.extent, least), stop.volume + line.quantity * line.volume
    for block in trip.blocks[: trip.block_count]:
        line, end = (
            trip.lines[block.line],
            block.y + block_width(block) if axis == _ACROSS else block.x + block.length,
        )
        trip.stops[line.visit].extent = max(trip.stops[line.visit].extent, end * (line.collect != collect))
    extent, volume = 0, 0.0
    section = trip.space.height * (trip.space.length if axis == _ACROSS else trip.space.width)
    for position in range(trip.stop_count):
        stop = trip.stops[position if collect else trip.stop_count - 1 - position]
        stop.reserved = max(extent, int(volume / section))
        extent, volume = max(extent, stop.extent), volume + stop.volume


@kernel
def _keep_part(packer: PackerState) -> None:
    trip = packer.trip
    if trip.block_count + packer.load.block_count > MAX_BLOCKS:
        packer.miss = _MISS_WITHOUT_ROOM
        return
    for index in range(packer.load.block_count):
        trip.blocks[trip.block_count + index] = packer.load.blocks[index]
    trip.block_count += packer.load.block_count


@kernel
def _join(packer: PackerState, axis: int) -> bool:
    """Make the two loads the packer's, with the collections as near to the cab as they may be."""
    trip, load, space = packer.trip, packer.load, packer.trip.space
    load.block_count = first_collected = 0
    for collect in (False, True):
        first_collected = load.block_count
        for index in range(trip.block_count):
            if trip.lines[trip.blocks[index].line].collect == collect:
                load.blocks[load.block_count] = trip.blocks[index]
                load.block_count += 1
    _reserve_room(trip, True, axis, False)
    least, most = -space.length, space.length
    for block in load.blocks[first_collected : load.block_count]:
        if axis == _ACROSS:
            block.y = space.width - block.y - block_width(block)
        elif axis == _ALONG:
            block.x = space.length - block.x - block.length
            least = max(least, trip.stops[trip.lines[block.line].visit].reserved - block.x)
        ahead, behind = room_to_slide(space, block, block.y, block_width(block))
        least, most = max(least, -ahead), min(most, behind)
    least, most = _shifts_for_weight(packer, least, most)
    for block in load.blocks[: load.block_count]:
        block.x += least * trip.lines[block.line].collect
        block.line = trip.lines[block.line].id
    return least <= most


@kernel
def _shifts_for_weight(packer: PackerState, least: int, most: int) -> tuple[int, int]:
    """Narrow down how far the collections may move, so that axles and sides hold on every leg."""
    trip, space = packer.trip, packer.trip.space
    weight = moment = on_the_left = collected = 0.0
    for stop in trip.stops[: trip.stop_count]:
        stop.weight = stop.moment = stop.on_the_left = stop.collected_weight = 0.0
    for block in packer.load.blocks[: packer.load.block_count]:
        line = trip.lines[block.line]
        own, stop = line.weight * block.across * block.high, trip.stops[line.visit]
        middle, left = block.x + block.length / 2, share_on_the_left(space, block.y, block_width(block))
        added = own if line.collect else -own
        stop.weight, stop.moment = stop.weight + added, stop.moment + added * middle
        stop.on_the_left, stop.collected_weight = (
            stop.on_the_left + added * left,
            stop.collected_weight + max(added, 0.0),
        )
        if not line.collect:
            weight, moment, on_the_left = weight + own, moment + own * middle, on_the_left + own * left
    for visit in range(trip.stop_count - 1, -1, -1):
        stop = trip.stops[visit]
        weight, moment, on_the_left = (
            weight + stop.weight,
            moment + stop.moment,
            on_the_left + stop.on_the_left,
        )
        collected += stop.collected_weight
        if max(on_the_left, weight - on_the_left) > space.side_limit:
            return 1, 0
        if collected and space.axle_count:
            low, high = moment_range(space, weight)
            least = math.ceil(min(max((low - moment) / collected, least), NO_LIMIT))
            most = math.floor(max(min((high - moment) / collected, most), -NO_LIMIT))
    low, high = centre_range(space, collected)  # of a container that comes back
    if low > 0:
        most = min(most, math.floor((high - moment) / collected))
        least = max(least, math.ceil((low - moment) / collected), min(most, 0))
    return least, most
