"""In a truck with compartments, collections get the one nearest their temperature, and stand low.

The search puts them wherever they fit. Here the packer loads the finished trip again under ever tighter
limits for them, and the checker judges each load, so no trip is lost.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.checking.capacities import capacity_violations
from solver.checking.loads import load_violations
from solver.common.estimated_room import with_blocks
from solver.compartments import collection_gaps, temperature_gap
from solver.compiled.random_draws import seed_thread
from solver.compiled.records import Array
from solver.editing.refitting import refitted
from solver.model import Problem
from solver.packing.cargo.lines import TEMPERATURE_BITS
from solver.packing.packer import NEAT_EFFORT, Packer, labels_of, unpack_blocks
from solver.packing.records import NO_LIMIT, Line
from solver.plan import Box, Load, Plan, Trip, load_of, with_room_as_boxes
from solver.trips import boxes_by_stop, cargo_of, counted_of, with_boxes

_STACK_HEIGHTS = 1200, 1600  # mm: what a driver stacks with ease, and what is still below the head
_WORK_FOR_ONE, _WORK_FOR_ALL = 60_000, 400_000  # trips
_EFFORTS = ((NEAT_EFFORT, False), (1, True), (4, True))  # and whether to repair

_Label = tuple[str, str]
_Place = tuple[str, str, str, int, int]


class _Flaws(NamedTuple):
    """Of a trip's collections. The least is the best."""

    temperature: int
    height: int


class _Limits(NamedTuple):
    gaps: Mapping[_Label, int]  # the largest `temperature_gap` for each line that is collected
    stack_height: int = NO_LIMIT


def with_collections_placed(problem: Problem, plan: Plan, known: Iterable[Trip] = ()) -> Plan:
    """The `known` trips may be loaded already. One that collects just as they do stays as it is."""
    collecting = {n: t for n, t in enumerate(plan.trucks) if t.compartments and _collected(t)}
    if not collecting:
        return plan
    at_the_dock = {_place(trip, box) for trip in known for box in with_room_as_boxes(trip).all_boxes}
    trips, work = list(plan.trucks), min(_WORK_FOR_ONE, _WORK_FOR_ALL / len(collecting))
    for position, trip in collecting.items():
        if any(_place(trip, box) not in at_the_dock for box in _collected(trip)):
            trips[position] = _Placing(problem, trip, work).best(at_the_dock)
    return replace(plan, trucks=tuple(trips))


def _collected(trip: Trip) -> tuple[Box, ...]:
    return with_room_as_boxes(trip).collected


def _place(trip: Trip, box: Box) -> _Place:
    return trip.vehicle, box.customer, box.item, box.x, box.y


class _Placing:
    """`_best` is the best load so far, and was found under `_limits`."""

    def __init__(self, problem: Problem, trip: Trip, work: float) -> None:
        self._problem, self._vehicle = problem, problem.vehicles_by_name[trip.vehicle]
        self._cargo, self._packer, self._work = cargo_of(problem, trip), Packer(problem.rules), work
        self._temperatures = {
            (stop, item.id): item.temperature
            for stop, items in reversed(self._cargo.items())
            for item in with_blocks(items)
            if item.collect
        }
        self._given = self._best = self._with_best_walls(trip)
        self._limits = _Limits(self._gaps_in(self._best))

    def best(self, at_the_dock: Set[_Place]) -> Trip:
        """Deliveries that stand `at_the_dock` move as little as is found to do, and only for temperature."""
        seed_thread(0)
        self._suit_temperatures()
        for height in _STACK_HEIGHTS:
            if not self._flaws(self._best).height or self._try(self._limits._replace(stack_height=height)):
                break
        given, anew = self._given, self._best
        if anew is given or not any(_place(given, box) in at_the_dock for box in given.boxes):
            return anew
        refit = self._refitted()
        if self._flaws(anew).temperature < self._flaws(given).temperature:
            return (
                refit if refit and self._flaws(refit).temperature <= self._flaws(anew).temperature else anew
            )
        return min(given, refit, key=self._flaws) if refit and {*refit.boxes} == {*given.boxes} else given

    def _suit_temperatures(self) -> None:
        """All lines at once, or else one by one: the coldest first, and of those the last to come aboard."""
        spaces = {part.temperature for part in self._vehicle.compartments}
        steps = {
            label: sorted({temperature_gap(own, space) for space in spaces})
            for label, own in self._temperatures.items()
        }
        least = {label: gaps[0] for label, gaps in steps.items()}
        if self._limits.gaps == least or self._try(_Limits(least)):
            return
        for label in sorted(steps, key=self._temperatures.__getitem__, reverse=True):
            for gap in steps[label]:
                if gap < self._limits.gaps[label] and self._packer.work < self._work:
                    self._try(_Limits({**self._limits.gaps, label: gap}))

    def _try(self, limits: _Limits) -> bool:
        """One quick attempt in any case, and more for up to half of the work that is left."""
        lines, enough = self._lines(limits), (self._packer.work + self._work) / 2
        for effort, may_repair in _EFFORTS:
            if (blocks := self._packer.load(self._vehicle, lines, effort, may_repair=may_repair)) is not None:
                load: Load = (
                    *unpack_blocks(blocks, labels_of(self._cargo)),
                    *counted_of(self._vehicle, self._cargo),
                )
                trip = with_boxes(self._problem, replace(self._given, compartments=()), load)
                if self._flaws(trip) < self._flaws(self._best) and self._holds(trip):
                    self._best, self._limits = trip, limits._replace(gaps=self._gaps_in(trip))
                    return True
            if self._packer.work > enough:
                break
        return False

    def _refitted(self) -> Trip | None:
        """The given load, with new places for the collections that are beyond the limits."""
        given, limits = self._given, self._limits
        beyond = {
            box
            for box, gap in collection_gaps(self._problem, given).items()
            if gap > limits.gaps.get((box.customer, box.item), gap)
            or (box.z and box.z + box.height > limits.stack_height)
        }
        rest = with_boxes(self._problem, given, (piece for piece in load_of(given) if piece not in beyond))
        refit = refitted(self._problem, rest, boxes_by_stop(given), lines=self._lines(limits))
        return self._with_best_walls(refit) if refit and self._holds(refit) else None

    def _lines(self, limits: _Limits) -> list[Array[Line]]:
        stops = self._packer.lines_of(self._cargo)
        for label, line in zip(labels_of(self._cargo), (each for own in stops for each in own), strict=True):
            if own := self._temperatures.get(label):
                allowed = (t for t in TEMPERATURE_BITS if temperature_gap(own, t) <= limits.gaps[label])
                line.temperatures = sum(TEMPERATURE_BITS[each] for each in allowed)
                tallest = int(np.asarray(line.turns)[:, 2].max())
                line.highest = min(line.highest, max(0, limits.stack_height - tallest))
        return stops

    def _with_best_walls(self, trip: Trip) -> Trip:
        """Walls otherwise stay where they stood, whatever is collected between them."""
        moved = with_boxes(self._problem, replace(trip, compartments=()), load_of(trip))
        return moved if self._flaws(moved) < self._flaws(trip) and self._holds(moved) else trip

    def _gaps_in(self, trip: Trip) -> dict[_Label, int]:
        gaps = dict.fromkeys(self._temperatures, 0)
        for box, gap in collection_gaps(self._problem, trip).items():
            if (label := (box.customer, box.item)) in gaps:
                gaps[label] = max(gaps[label], gap)
        return gaps

    def _flaws(self, trip: Trip) -> _Flaws:
        too_high = sum(max(0, box.z + box.height - _STACK_HEIGHTS[0]) for box in trip.collected if box.z)
        return _Flaws(sum(collection_gaps(self._problem, trip).values()), too_high)

    def _holds(self, trip: Trip) -> bool:
        return not (
            any(load_violations(self._problem, trip)) or any(capacity_violations(self._problem, trip))
        )
