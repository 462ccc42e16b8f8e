"""Change the cargo of a loaded truck, and give as few of its boxes as possible another place.

Every box that can legally stay does. The others, and the new ones, go one by one to their best spots. A box
that finds no free spot takes the one that displaces fewest, and these go next: an ejection chain. In a tight
load that may never end, so the packer also tries, from the boxes that can stay. The load that moves
fewest wins.
"""

from __future__ import annotations

import math
import random
import time
from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from statistics import fmean

import numpy as np

from solver.checking.loads import load_violations
from solver.compiled.random_draws import seed_thread
from solver.compiled.records import Array
from solver.editing.spots import NEVER, Space, Spots, Stay, spaces_of
from solver.model import Problem, Temperature
from solver.packing.cargo.lines import TEMPERATURE_BITS
from solver.packing.cargo.turns import Size
from solver.packing.one_truck import Cargo, items_of
from solver.packing.packer import Packer, as_blocks, labels_of, unpack_blocks
from solver.packing.records import MAX_BLOCKS, Line
from solver.packing.rules.slender import is_slender
from solver.plan import Box, Trip, with_room_as_boxes
from solver.trips import counted_of, with_boxes

_MOST_MOVED = 0.75  # of the boxes: beyond that, a load that is built anew is as little work, and neater
_CHAINS, _EXTRA_PLACINGS, _SPOTS_TRIED = 8, 40, 12
_ORDERS_AROUND = 3
_PER_VOLUME, _PER_LIFT = 1.0, 1.0  # against the price of 1 for a box that gets another place
_WORK, _WORK_TO_RANK = 20_000, 100  # for all chains, in boxes shown to the checker
_PACKINGS, _EFFORTS, _PACKING_WORK = 60, (1, 3), 200_000  # a higher effort would let the builder start afresh
_PRODUCTS = 5e8  # the `Spots.size` of all rankings together


def refitted(
    problem: Problem,
    trip: Trip,
    cargo: Cargo,
    deadline: float = math.inf,
    lines: Sequence[Array[Line]] = (),
    *,
    share: float | None = None,
) -> Trip | None:
    """`trip` has the new stops and the old boxes. None if most would move. Capacities are not checked.

    `lines` are those of each stop, if boxes that get a new place have tighter limits than their items.
    With a `share`, it does so much of its usual work, and ranks no spots in a load too large for that.
    """
    if not trip.all_boxes or not problem.vehicles_by_name[trip.vehicle].is_measured:
        return None
    return _Refit(problem, trip, cargo, deadline, lines, share).best()


def around_standing(problem: Problem, trip: Trip, cargo: Cargo, staying: Set[str]) -> Trip | None:
    """As `refitted`, but no box makes way. The deliveries of those `staying` keep their room to the end."""
    if not trip.all_boxes or not problem.vehicles_by_name[trip.vehicle].is_measured:
        return None
    return _Refit(problem, trip, cargo, math.inf, (), 1.0).around_standing(staying)


def _label(box: Box) -> tuple[str, str]:
    return box.customer, box.item


class _Refit:
    def __init__(
        self,
        problem: Problem,
        trip: Trip,
        cargo: Cargo,
        deadline: float,
        given: Sequence[Array[Line]],
        share: float | None,
    ) -> None:
        self._problem, self._trip, self._vehicle = problem, trip, problem.vehicles_by_name[trip.vehicle]
        # These two judge a whole load, so they wait for its last box.
        self._unfinished = replace(problem, rules=replace(problem.rules, axles=False, balance=False))
        self._stops, self._packer = items_of(problem, cargo), Packer(problem.rules)
        self._visits = {customer: visit for visit, customer in enumerate(cargo)}
        self._labels = labels_of(dict(reversed(self._stops.items())))
        self._may_fit = self._packer.start(
            self._vehicle, reversed(given or self._packer.lines_of(self._stops))
        )
        lines = self._packer.record.cargo.lines[: len(self._labels)].copy()  # with the turns for this truck
        self._lines = dict(zip(self._labels, lines, strict=False))
        self._draw, self._work, self._deadline = random.Random(0), 0, deadline
        self._share, self._products_left = (share, share * _PRODUCTS) if share else (1.0, math.inf)
        self._staying: Set[str] = frozenset()

    def best(self) -> Trip | None:
        if not self._may_fit or sum(line.quantity for line in self._lines.values()) > MAX_BLOCKS:
            return None
        old, new = self._old_and_new()
        spots = self._spots(old)
        standing, loose = self._put_back([], sorted(old, key=lambda b: (len(spots.displaced_by(b)), b.z)))
        chains = (partial(self._by_chain, standing, loose, new, noise=min(n, 1)) for n in range(_CHAINS))
        best, most, places = None, math.ceil(_MOST_MOVED * len(old)), set(old)
        for attempt in (next(chains), partial(self._by_packer, standing), *chains):
            if not old or len(loose) > most or time.monotonic() > self._deadline:
                break
            if (load := attempt(places, most)) and (trip := self._finished(load)):
                best, most = trip, len(places.difference(load)) - 1
        return best

    def around_standing(self, staying: Set[str]) -> Trip | None:
        if not self._may_fit or sum(line.quantity for line in self._lines.values()) > MAX_BLOCKS:
            return None
        self._staying, (old, new) = staying, self._old_and_new()
        new.sort(key=lambda box: (self._visits[box.customer], -self._lines[_label(box)].volume))
        for _ in range(_ORDERS_AROUND if new[1:] else 1):
            standing = old
            for box in new:
                if not (found := self._placed(dict.fromkeys(standing, NEVER), box, 0.0, is_last=False)):
                    break
                standing = found[0]
            else:
                return self._finished(standing)
            if box is new[0] or self._is_spent():
                break
            new.sort(key=lambda other: _label(other) != _label(box))  # what found no place goes first
        return None

    def _old_and_new(self) -> tuple[list[Box], list[Box]]:
        """The boxes aboard that are still wanted, and those that have no place yet."""
        wanted, old = Counter({label: int(line.quantity) for label, line in self._lines.items()}), []
        for box in with_room_as_boxes(self._trip).all_boxes:
            if wanted[_label(box)] > 0:
                wanted[_label(box)] -= 1
                old.append(Box(**{name: getattr(box, name) for name in Box.__slots__}))
        nowhere = dict.fromkeys(("x", "y", "z", "length", "width", "height"), 0)
        return old, [Box(customer=customer, item=item, **nowhere) for customer, item in wanted.elements()]

    def _by_packer(self, standing: list[Box], old: set[Box], most: int) -> list[Box] | None:
        """The builder goes on from the first stop that is incomplete, and the repair mends what it leaves."""
        if any(line.collect for line in self._lines.values()):
            return None
        given = sorted(standing, key=lambda box: (-self._visits[box.customer], box.z, box.x, box.y))
        start, loads = self._packer.work, []
        seed_thread(0)
        for effort in islice(cycle(_EFFORTS), round(self._share * _PACKINGS)):
            if self._packer.work < start + self._share * _PACKING_WORK and (
                load := self._packer.load_from(self._vehicle, self._stops, given, effort)
            ):
                # For the axles the packer slides a load as a whole, often further than it must.
                slide = min((box.x for box in given), default=0) - min(box.x for box in load)
                loads += [[replace(box, x=box.x + by) for box in load] for by in {0, slide}]
        loads = [load for load in loads if len(old.difference(load)) <= most]
        return next(filter(self._finished, sorted(loads, key=lambda load: len(old.difference(load)))), None)

    def _by_chain(
        self, standing: list[Box], loose: list[Box], new: list[Box], old: set[Box], most: int, *, noise: float
    ) -> list[Box] | None:
        """One attempt. None if more than `most` of the `old` boxes would move."""
        luck = {label: self._draw.uniform(-noise, noise) for label in self._lines}
        mean_volume = fmean(box.volume for box in old)

        def urgency(box: Box) -> tuple[float, float]:
            """The last stop first, and in it the large and sturdy boxes."""
            line = self._lines[_label(box)]
            is_sturdy = line.stackable and not line.fragile
            return 2 * luck[_label(box)] - line.visit, line.volume * (1 + is_sturdy)

        def price(box: Box) -> float:
            """Of displacing it. A large box is hard to place, and one lifted often goes in circles."""
            return (box in old) + _PER_VOLUME * box.volume / mean_volume + _PER_LIFT * lifts[_label(box)]

        waiting, lifts = [*loose, *new], Counter[tuple[str, str]]()
        for _ in range(len(waiting) + _EXTRA_PLACINGS):
            if not waiting or len(old.difference(standing)) > most or self._is_spent():
                break
            waiting.sort(key=urgency)
            box, prices = waiting.pop(), {each: price(each) for each in standing}
            if not (found := self._placed(prices, box, noise, is_last=not waiting)):
                return None
            standing, displaced = found
            waiting += displaced
            lifts.update(map(_label, (box, *displaced)))
        return None if waiting or len(old.difference(standing)) > most else standing

    def _placed(
        self, standing: dict[Box, float], box: Box, noise: float, *, is_last: bool
    ) -> tuple[list[Box], list[Box]] | None:
        """The load with that box, and those that made way. `standing` has the price of lifting each."""
        line, spots = self._lines[_label(box)], self._spots(list(standing))
        self._products_left -= spots.size * int(line.turn_count)
        if self._products_left < 0:
            return None
        above = spots.resting_on()
        self._work += _WORK_TO_RANK
        prices = [
            math.fsum(standing[each] for each in (lower, *above[lower])) * (1 + self._draw.uniform(0, noise))
            for lower in standing
        ]
        turns: list[Size] = list(map(tuple, np.asarray(line.turns)[: line.turn_count].tolist()))
        no_bearers = {each for each in standing if self._is_poor_bearer(each, box)}
        ranked = spots.best_first(box, turns, int(line.highest), prices, no_bearers)
        for spot in islice(ranked, _SPOTS_TRIED):
            lifted = {each for other in spot.displaced for each in (other, *above[other])}
            load = [*(each for each in standing if each not in lifted), spot.box]
            if spot.bearer in lifted:
                continue
            if self._holds(load):
                on_top = [each for each in standing if each in lifted and each not in spot.displaced]
                load, loose = self._put_back(load, sorted(on_top, key=lambda each: each.z))
                if spot.displaced or not is_last or self._finished(load):
                    return load, [*spot.displaced, *loose]
            elif spot.bearer:
                no_bearers.add(spot.bearer)
        return None

    def _is_poor_bearer(self, lower: Box, upper: Box) -> bool:
        """Not worth asking the checker about."""
        below, above = self._lines[_label(lower)], self._lines[_label(upper)]
        is_delicate = not below.stackable or below.fragile > above.fragile or above.is_unit > below.is_unit
        is_weak = above.weight > below.max_load or above.pressure > below.strength
        return bool(is_delicate or is_weak or is_slender(lower.length, lower.width, lower.height))

    def _put_back(self, standing: list[Box], boxes: list[Box]) -> tuple[list[Box], list[Box]]:
        """The load with those of `boxes` that can stay where they were, and the others."""
        while boxes and len(load := self._with_most(standing, boxes)) > len(standing):
            standing, boxes = load, [box for box in boxes if box not in load]
        return standing, boxes

    def _with_most(self, standing: list[Box], boxes: list[Box]) -> list[Box]:
        if not self._is_spent() and self._holds(standing + boxes):
            return standing + boxes
        half = len(boxes) // 2
        return self._with_most(self._with_most(standing, boxes[:half]), boxes[half:]) if half else standing

    def _holds(self, load: Sequence[Box]) -> bool:
        """Estimated room is judged with the finished load."""
        self._work += len(load)
        boxes = (box for box in load if not self._lines[_label(box)].estimated)
        return not any(load_violations(self._unfinished, with_boxes(self._problem, self._trip, boxes)))

    def _finished(self, load: Sequence[Box]) -> Trip | None:
        """In loading order, if there is one and every rule holds."""
        self._work += len(load)
        ordered: list[Box] = []
        for collect, way in ((False, 1), (True, -1)):
            boxes = [box for box in load if self._lines[_label(box)].collect == collect]
            blocks = as_blocks(boxes, self._labels)
            lines = [(line, way * self._visits[stop]) for line, (stop, _) in enumerate(self._labels)]
            if (in_order := self._packer.in_loading_order(self._vehicle, blocks, lines)) is None:
                return None
            ordered += unpack_blocks(in_order, self._labels)
        trip = with_boxes(self._problem, self._trip, (*ordered, *counted_of(self._vehicle, self._stops)))
        return None if any(load_violations(self._problem, trip)) else trip

    def _is_spent(self) -> bool:
        return self._work > self._share * _WORK or time.monotonic() > self._deadline

    def _spots(self, standing: Sequence[Box]) -> Spots:
        vehicle = self._vehicle
        spaces = [(each, Space(0, vehicle.length, 0, vehicle.length)) for each in Temperature]
        if vehicle.compartments:
            trip = with_boxes(self._problem, self._trip, (*standing, *counted_of(vehicle, self._stops)))
            spaces = list(spaces_of(vehicle, trip))

        def spaces_for(box: Box) -> list[Space]:
            allowed = self._lines[_label(box)].temperatures
            return list(dict.fromkeys(space for each, space in spaces if allowed & TEMPERATURE_BITS[each]))

        return Spots(vehicle, self._problem.rules, standing, self._stay_of, spaces_for)

    def _stay_of(self, box: Box) -> Stay:
        visit = math.inf if box.customer in self._staying else self._visits[box.customer]
        return (visit, math.inf) if self._lines[_label(box)].collect else (-math.inf, visit)
