"""Where one more box could go in a load, and which boxes would have to make way for it.

This only ranks the spots, all at once: two boxes meet if they overlap on each axis, so a product of one
matrix for each axis counts the boxes that every spot meets. The checker says whether a spot is legal.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model import Rules, Temperature, Vehicle
from solver.packing.cargo.turns import Size
from solver.packing.rules.bracing import SLIDING_GAP
from solver.packing.rules.slender import is_slender
from solver.plan import Box, Trip, with_room_as_boxes

# Each against the price of 1 for a box that gets another place:
_IN_THE_WAY = 0.3  # a box that must come out to let this one in, and then goes back
_COULD_SLIDE, _SLENDER = 0.45, 0.6
_DEPTH, _HEIGHT = 0.2, 0.1  # at the door, and at the roof
NEVER = 1e6  # the price of what cannot make way
_SPOTS_PER_LEVEL = 8

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Stay = tuple[float, float]  # the stops at which a box comes aboard and leaves; infinite for the depot


class Spot(NamedTuple):
    box: Box
    displaced: list[Box]
    bearer: Box | None  # that carries most of it


class Space(NamedTuple):
    """A compartment that a box may go into, or else the whole truck."""

    start: int  # these two are where its walls stand
    end: int
    least: int  # and these as far out as they could be moved
    most: int


class _Axis(NamedTuple):
    """By position on trial and standing box."""

    shared: Floats  # the length; negative for a gap
    before: Mask  # the standing box ends before the position
    beyond: Mask  # it begins after the end of the new box


_Term = tuple[Mask, Mask, Mask]  # for each axis


class Spots:
    """Around the `standing` boxes. Wheel arches count as boxes that stay to the end."""

    def __init__(
        self,
        vehicle: Vehicle,
        rules: Rules,
        standing: Sequence[Box],
        stay_of: Callable[[Box], Stay],
        spaces_for: Callable[[Box], Sequence[Space]],
    ) -> None:
        self._spaces_for = spaces_for
        self._vehicle, self._rules, self._boxes, self._stay_of = vehicle, rules, standing, stay_of
        spaces: list[tuple[float, ...]] = [
            (b.x, b.y, b.z, b.length, b.width, b.height, *stay_of(b)) for b in standing
        ]
        spaces += [(x, y, 0, *size, -math.inf, math.inf) for x, y, *size in vehicle.arches]
        table = np.array(spaces, float).reshape(-1, 8).T
        self._starts, self._ends, (self._on, self._off) = table[:3], table[:3] + table[3:6], table[6:]

    def displaced_by(self, box: Box) -> list[Box]:
        """Those that share its space or break the unloading order with it, by the door with fewest."""
        masks = (sum((x & y & z)[0] for x, y, z in terms) for terms in self._clashes(box, self._axes_at(box)))
        mask = np.asarray(min(masks, key=np.count_nonzero))
        return [other for other, clashes in zip(self._boxes, mask, strict=False) if clashes and other != box]

    def resting_on(self) -> dict[Box, set[Box]]:
        """For each box, all that it carries, directly or through others."""
        starts, ends = self._starts[:, :, None], self._ends[:, None, :]
        reaches = (starts < ends)[:2].all(0) & (self._on[:, None] < self._off)
        rests = reaches & reaches.T & (starts[2] == ends[2])
        above: dict[Box, set[Box]] = {box: set() for box in self._boxes}
        pairs = np.argwhere(rests[: len(self._boxes), : len(self._boxes)]).tolist()
        for upper, lower in sorted(pairs, key=lambda pair: -self._boxes[pair[0]].z):
            above[self._boxes[lower]].update(above[self._boxes[upper]], [self._boxes[upper]])
        return above

    @property
    def size(self) -> int:
        """About how many products `best_first` takes for each turn of a box."""
        x, y = (2 * len(np.unique([self._starts[axis], self._ends[axis]])) for axis in (0, 1))
        return x * y * len(np.unique(self._ends[2])) * len(self._boxes)

    def best_first(
        self, box: Box, turns: Sequence[Size], highest: int, prices: Sequence[float], no_bearers: set[Box]
    ) -> Iterator[Spot]:
        """`prices` are for displacing each standing box. The caller may add to `no_bearers` meanwhile."""
        arches = len(self._vehicle.arches)
        price = np.array([*prices, *[NEVER] * arches])
        may_bear = np.array([*(each not in no_bearers for each in self._boxes), *[True] * arches], bool)
        turned = [replace(box, length=length, width=width, height=height) for length, width, height in turns]
        ranked = sorted(
            (cost, turn, place)
            for turn, each in enumerate(turned)
            for cost, place in self._cheapest(each, highest, price, may_bear & self._outlasts(box))
        )
        for _, turn, (x, y, z) in ranked:
            placed = replace(turned[turn], x=x, y=y, z=z)
            contacts = self._contacts(placed)[: len(self._boxes)]
            bearer = self._boxes[int(contacts.argmax())] if contacts.any() else None
            if bearer not in no_bearers:
                yield Spot(placed, self.displaced_by(placed), bearer)

    def _cheapest(
        self, box: Box, highest: int, price: Floats, may_bear: Mask
    ) -> Iterator[tuple[float, Size]]:
        vehicle = self._vehicle
        levels = np.unique([0, *self._ends[2, may_bear]])
        spans = [(space.least, space.most) for space in self._spaces_for(box)]
        xs, ys = self._edges(0, box.length, spans), self._edges(1, box.width, [(0, vehicle.width)])
        zs = levels[levels <= min(highest, vehicle.height - box.height)]
        x, y, z = self._along(box, xs), self._axis(1, ys, box.width), self._axis(2, zs, box.height)
        axes = x, y, z
        by_door = [np.sum([_total(*term, price) for term in terms], 0) for terms in self._clashes(box, axes)]
        costs: Floats = np.min(by_door, 0)
        is_under = z.before & (z.shared == 0)
        carried = _total(x.shared.clip(0), y.shared.clip(0), is_under, may_bear) / (box.length * box.width)
        is_raised, depth = (zs > 0)[:, None, None], xs[:, None]
        costs += NEVER * (is_raised & (carried < (self._rules.min_support if self._rules.support else 0.5)))
        costs += NEVER * (_total(x.shared > 0, y.shared > 0, is_under, ~may_bear & self._meets(box)) > 0)
        is_loaded = np.isinf(self._on) & (price < NEVER) & math.isinf(self._stay_of(box)[0])
        costs += _IN_THE_WAY * np.min([_total(*way, is_loaded) for way in self._ways_out(axes)], 0)
        is_close = x.before & (x.shared >= -SLIDING_GAP)
        is_held = _total(is_close, y.shared > 0, z.shared > 0, self._outlasts(box)) > 0
        for least, _ in spans:
            is_held |= (least <= depth) & (depth <= least + SLIDING_GAP)
        costs += _COULD_SLIDE * (~is_held & (is_raised | (box.height > 2 * box.length)))
        costs += _SLENDER * is_slender(box.length, box.width, box.height) * (1 + is_raised)
        costs += _DEPTH * (depth + box.length) / vehicle.length + _HEIGHT * is_raised * (2 - carried)
        for z_at, level in zip(zs.tolist(), costs, strict=True):
            free = np.flatnonzero(level < NEVER)
            for index in free[np.argsort(level.flat[free], kind="stable")[:_SPOTS_PER_LEVEL]].tolist():
                yield level.flat[index], (int(xs[index // len(ys)]), int(ys[index % len(ys)]), int(z_at))

    def _edges(self, axis: int, size: int, spans: Sequence[tuple[int, int]]) -> Floats:
        """Against a wall or a box, or flush with a box."""
        sides = np.concatenate([*spans, self._starts[axis], self._ends[axis]])
        positions = np.unique(np.concatenate([sides, sides - size]))
        is_inside = np.zeros(len(positions), bool)
        for least, most in spans:
            is_inside |= (positions >= least) & (positions <= most - size)
        return positions[is_inside]

    def _along(self, box: Box, positions: Floats) -> _Axis:
        """A box beyond a wall is in nobody's way."""
        axis, starts = self._axis(0, positions, box.length), self._starts[0]
        is_with = np.ones_like(axis.before)
        for space in self._spaces_for(box) if self._vehicle.compartments else ():
            is_inside = (positions >= space.least) & (positions <= space.most - box.length)
            is_with[is_inside] = (starts >= space.start) & (starts < space.end)
        return _Axis(axis.shared, axis.before & is_with, axis.beyond & is_with)

    def _axis(self, axis: int, positions: Floats, size: int) -> _Axis:
        start, starts, ends = positions[:, None], self._starts[axis], self._ends[axis]
        shared = np.minimum(start + size, ends) - np.maximum(start, starts)
        return _Axis(shared, ends <= start, starts >= start + size)

    def _axes_at(self, box: Box) -> tuple[_Axis, ...]:
        x, y, z = (np.array([at], float) for at in (box.x, box.y, box.z))
        return self._along(box, x), self._axis(1, y, box.width), self._axis(2, z, box.height)

    def _contacts(self, box: Box) -> Floats:
        """The area on which it rests on each."""
        x, y, _ = self._axes_at(box)
        areas: Floats = x.shared[0].clip(0) * y.shared[0].clip(0) * (self._ends[2] == box.z)
        return areas * self._meets(box)

    def _meets(self, box: Box) -> Mask:
        on, off = self._stay_of(box)
        return np.asarray((self._on < off) & (self._off > on), bool)

    def _outlasts(self, box: Box) -> Mask:
        on, off = self._stay_of(box)
        return np.asarray((self._on <= on) & (self._off >= off), bool)

    def _ways_out(self, axes: Sequence[_Axis], *, reverse: bool = False) -> Iterator[_Term]:
        """For each door, the boxes between it and the new one; in `reverse`, those behind the new one."""
        x, y, z = axes
        for door in self._vehicle.doors:
            if door == "rear":
                yield x.before if reverse else x.beyond, y.shared > 0, z.shared > 0
            else:
                yield x.shared > 0, y.before if (door == "left") != reverse else y.beyond, z.shared > 0

    def _clashes(self, box: Box, axes: Sequence[_Axis]) -> Iterator[list[_Term]]:
        """For each door, ways to clash, of which no two hold for the same box."""
        (x, y, z), (on, off), meets = axes, self._stay_of(box), self._meets(box)
        is_ordered = meets & self._rules.lifo & (np.isfinite(self._on) | np.isfinite(self._off))
        stays = is_ordered & ((self._on < on) | (self._off > off))  # while the new box is moved
        leaves = is_ordered & ((self._on > on) | (self._off < off))  # while the new box stays
        column = x.shared > 0, y.shared > 0, (z.shared > 0) & meets | z.beyond & stays | z.before & leaves
        for out, behind in zip(self._ways_out(axes), self._ways_out(axes, reverse=True), strict=True):
            yield [column, (*out[:2], out[2] & stays), (*behind[:2], behind[2] & leaves)]


def spaces_of(vehicle: Vehicle, trip: Trip) -> Iterator[tuple[Temperature, Space]]:
    """A wall between two compartments that move can go as far as the next box."""
    boxes, parts = with_room_as_boxes(trip).all_boxes, trip.compartments
    fixed = [part for part, own in zip(parts, vehicle.compartments, strict=True) if own.length]
    solid = [(part.start, part.end) for part in fixed] + [(box.x, box.x + box.length) for box in boxes]
    for part in parts:
        least = max((end for _, end in solid if end <= part.start), default=0)
        most = min((start for start, _ in solid if start >= part.end), default=vehicle.length)
        reach = (part.start, part.end) if part in fixed else (least, most)
        yield part.temperature, Space(part.start, part.end, *reach)


def _total(x: Floats | Mask, y: Floats | Mask, z: Mask, weights: Floats | Mask) -> Floats:
    """By z, x and y: the sum over the standing boxes of the product of all four."""
    own = z * weights
    near = np.flatnonzero(own.any(0))
    totals: Floats = (own[:, None, near] * x[:, near].astype(float)) @ y[:, near].T.astype(float)
    return totals
