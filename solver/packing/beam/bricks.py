"""The bricks of a cargo: grids of one kind of box, and pairs of bricks that together are nearly a cuboid."""

from __future__ import annotations

import math
from functools import cache
from itertools import product

import numpy as np

from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array, new_array
from solver.packing.beam import parameters as params
from solver.packing.beam.records import GRID, MAX_BRICKS, MAX_KINDS, BeamState, Brick
from solver.packing.records import Line, PackerState


def grids(lines: Array[Line], space: tuple[int, int, int]) -> Array[Brick]:
    kinds = [
        (
            number,
            box,
            quantity,
            _most_in_a_row(
                space, box, quantity, stackable, highest, min(carries / (weight or 1e-9), most - 1)
            ),
        )
        for number, (turns, count, quantity, stackable, highest, carries, weight, most) in enumerate(
            zip(*(lines[field].tolist() for field in _FIELDS), strict=True)
        )
        for box in turns[:count]
    ]
    for most in params.COUNTS_PER_AXIS:
        rows = [
            (number, *box, *counts)
            for number, box, quantity, limits in kinds
            for counts in _countings(limits, quantity, most)
        ]
        if len(rows) <= MAX_BRICKS:
            break
    table = np.array(rows, np.int64).reshape(-1, 7)
    table = table[np.argsort(table[:, 4:].prod(axis=1) > 1, kind="stable")[:MAX_BRICKS]]
    numbers, box, counts = table[:, 0], table[:, 1:4], table[:, 4:]
    bricks, own = new_array(Brick, len(table)), lines[numbers]
    bricks["axis"], bricks["kinds"], bricks["box"], bricks["size"] = GRID, 1, box, box * counts
    bricks["top"], bricks["slices"], bricks["leg"] = bricks["size"][:, :2], counts[:, 0], own["leg"]
    bricks["lines"][:, 0], bricks["boxes"] = numbers, counts.prod(axis=1)
    bricks["counts"][:, 0] = bricks["boxes"]
    bricks["volume"], bricks["weight"] = own["volume"] * bricks["boxes"], own["weight"] * bricks["boxes"]
    bricks["highest"] = own["highest"] - box[:, 2] * (counts[:, 2] - 1)
    bricks["plain"] = own["stackable"] & ~own["fragile"]
    bricks["mask"] = np.uint64(1) << (numbers % 64).astype(np.uint64)
    tags = np.random.default_rng(0).integers(1, 2**63, len(lines), np.uint64)
    bricks["key"] = tags[numbers] * bricks["boxes"].astype(np.uint64)
    return bricks


_FIELDS = ("turns", "turn_count", "quantity", "stackable", "highest", "max_load", "weight", "max_layers")


def _most_in_a_row(
    space: tuple[int, int, int], box: list[int], quantity: int, stackable: bool, highest: int, carried: float
) -> tuple[int, ...]:
    deep, across, high = (
        min(free_space // side, quantity) for free_space, side in zip(space, box, strict=True)
    )
    return deep, across, int(min(high, 1 + highest // box[2], 1 + carried, math.inf if stackable else 1))


@cache
def _countings(limits: tuple[int, ...], quantity: int, most: int) -> list[tuple[int, ...]]:
    """Along each axis: one box, as many as fit, and up to `most` counts in all."""
    steps = [
        {round(limit ** (n / (most - 1))) for n in range(most)} if limit > most else range(1, limit + 1)
        for limit in limits
    ]
    return [counts for counts in product(*map(sorted, steps)) if math.prod(counts) <= quantity]


@entry
def join_bricks(beam: BeamState, packer: PackerState, fullness: float, most: int) -> None:
    """Add pairs until there are `most` bricks, then pairs with those, and so on."""
    beam.seen[:] = 0
    for index in range(beam.brick_count):
        _is_new(beam, beam.bricks[index])
    first, end = 0, beam.brick_count
    while first < end:
        for one in range(first, end):
            for other in range(one):
                for axis in range(3):
                    if beam.brick_count >= most:
                        return
                    if _is_full(beam, beam.bricks[one], beam.bricks[other], axis, fullness):
                        beam.brick_count += _joined(beam, packer, one, other, axis)
            packer.work += 0.01 * one
        first, end = end, beam.brick_count


@kernel
def _is_full(beam: BeamState, a: Brick, b: Brick, axis: int, fullness: float) -> bool:
    free_space = 1.0
    for each in range(3):
        free_space *= a.size[each] + b.size[each] if each == axis else max(a.size[each], b.size[each])
    return bool(
        a.volume + b.volume >= fullness * free_space and a.size[axis] + b.size[axis] <= beam.space[axis]
    )


@kernel
def _joined(beam: BeamState, packer: PackerState, one: int, other: int, axis: int) -> bool:
    """Write the pair after the last brick. Is it one that can be made, and new?"""
    if (
        beam.bricks[one].top[0] * beam.bricks[one].top[1]
        < beam.bricks[other].top[0] * beam.bricks[other].top[1]
    ):
        one, other = other, one
    a, b = beam.bricks[one], beam.bricks[other]
    if not (a.plain and b.plain) or a.leg != b.leg or a.boxes + b.boxes > params.MOST_BOXES_JOINED:
        return False
    beam.bricks[beam.brick_count] = a
    pair = beam.bricks[beam.brick_count]
    pair.axis, pair.parts[0], pair.parts[1] = axis, one, other
    for each in range(3):
        pair.size[each] = a.size[each] + b.size[each] if each == axis else max(a.size[each], b.size[each])
    pair.boxes, pair.slices = a.boxes + b.boxes, a.slices + b.slices
    pair.volume, pair.weight = a.volume + b.volume, a.weight + b.weight
    pair.mask, pair.key = a.mask | b.mask, a.key + b.key
    pair.highest = min(a.highest, b.highest - a.size[2] * (axis == 2))
    stands = not beam.support or _level_top(pair, a, b)
    return stands and pair.highest >= 0 and _add_boxes(packer, pair, b) and _is_new(beam, pair)


@kernel
def _level_top(pair: Brick, a: Brick, b: Brick) -> bool:
    """False if the pair would not stand, or not have one flat top."""
    axis = pair.axis
    if axis == 2:
        pair.top[0], pair.top[1] = b.top[0], b.top[1]
        return bool(b.size[0] <= a.top[0] and b.size[1] <= a.top[1])
    pair.top[axis], pair.top[1 - axis] = a.top[axis] + b.top[axis], min(a.top[1 - axis], b.top[1 - axis])
    return bool(a.size[2] == b.size[2] and a.top[axis] == a.size[axis])


@kernel
def _add_boxes(packer: PackerState, pair: Brick, part: Brick) -> bool:
    for kind in range(part.kinds):
        place = 0
        while place < pair.kinds and pair.lines[place] != part.lines[kind]:
            place += 1
        if place == MAX_KINDS:
            return False
        pair.lines[place], pair.kinds = part.lines[kind], max(pair.kinds, place + 1)
        pair.counts[place] += part.counts[kind]
        if pair.counts[place] > packer.cargo.lines[pair.lines[place]].quantity:
            return False
    return True


@kernel
def _is_new(beam: BeamState, brick: Brick) -> bool:
    key = brick.key ^ np.uint64((brick.size[0] << 42) + (brick.size[1] << 21) + brick.size[2])
    slot = np.int64(key % np.uint64(len(beam.seen) - 1))
    while beam.seen[slot] and beam.seen[slot] != key:
        slot = (slot + 1) % len(beam.seen)
    is_new, beam.seen[slot] = beam.seen[slot] != key, key
    return bool(is_new)
