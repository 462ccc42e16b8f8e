"""Find a load for a wanted trip, by attempts that take ever longer and come out the same every time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from solver.checking.capacities import capacity_violations
from solver.checking.loads import load_violations
from solver.compiled.random_draws import seed_thread
from solver.editing.refitting import refitted
from solver.editing.unloading import with_only
from solver.evaluation.apart import obstacle
from solver.evaluation.capacity import peak_of
from solver.model import Problem
from solver.moves.wanted import WantedTrip, blank_trip
from solver.packing.one_truck import (
    around_deliveries,
    items_of,
    load_or_explain,
    load_within,
    proven_obstacle,
    why_no_load,
)
from solver.packing.packer import NEAT_EFFORT, Packer
from solver.plan import Load, Trip, load_of
from solver.trips import counted_of, with_boxes


class _Attempt(NamedTuple):
    effort: int
    from_earlier: bool = False  # it starts from the load that the trip had
    may_repair: bool = True


_ATTEMPTS = (
    _Attempt(NEAT_EFFORT, may_repair=False),
    _Attempt(1, from_earlier=True),
    _Attempt(3, from_earlier=True),
    _Attempt(8),
    _Attempt(24),
)
LAST_LEVEL = len(_ATTEMPTS)  # the beam search joins in
_LAST_WORK, _WORK_AROUND, _HURRIED_EXPLAINING = 40_000, 20_000, 8_000
# Shares of its usual work. A large plan needs more of a drop's second for checking, saving and drawing.
_HURRIED_REFITTING, _MANY_BOXES = (0.5, 0.2), 600
_WORK_PER_EFFORT, _WORK_TO_START, _WORK_TO_CHECK_A_BOX = 4000, 800, 30

_Key = tuple[object, ...]


@dataclass
class _Progress:
    given: Trip  # the new stops, and those of the old boxes that are for them
    level: int = -1  # the last that was tried
    loaded: Trip | None = None


def usual_work(level: int) -> float:
    """Of an attempt that fails."""
    if level == LAST_LEVEL:
        return 4 * _LAST_WORK
    return _WORK_PER_EFFORT * _ATTEMPTS[level].effort if _ATTEMPTS[level].may_repair else _WORK_TO_START


class Loader:
    """It remembers its answers. `work` counts what they took, in the packer's units."""

    def __init__(self, problem: Problem, trips: tuple[Trip, ...], *, is_patient: bool) -> None:
        self._problem, self._trips, self._is_patient = problem, trips, is_patient
        self._packer = Packer(problem.rules)
        self._share = _HURRIED_REFITTING[sum(len(trip.all_boxes) for trip in trips) > _MANY_BOXES]
        self._progress: dict[_Key, _Progress] = {}
        self._faults: dict[_Key, tuple[str, str]] = {}
        self._work = 0

    @property
    def work(self) -> float:
        return self._packer.work + self._work

    def faults(self, vehicle: str, trip: WantedTrip) -> tuple[str, str]:
        """Why these goods may not share that truck, and why they cannot fit. Empty where a load may exist."""
        problem = self._problem
        key = vehicle, trip.goods if problem.collects else frozenset(trip.goods)
        if key not in self._faults:
            kind, cargo = problem.vehicles_by_name[vehicle], trip.cargo
            clash = problem.separates_goods and obstacle(problem, kind, items_of(problem, cargo))
            self._faults[key] = clash or "", proven_obstacle(problem, kind, cargo)
        return self._faults[key]

    def fill(self, vehicle: str, trip: WantedTrip) -> float:
        """The lower it is, the likelier a load."""
        kind = self._problem.vehicles_by_name[vehicle]
        volume = peak_of(items_of(self._problem, trip.cargo).values(), "volume")
        return volume / kind.volume if kind.is_measured else 0.0

    def is_loaded(self, vehicle: str, trip: WantedTrip, level: int) -> bool:
        """By an attempt up to that level, or by any that was made before."""
        progress = self._progress_of(vehicle, trip)
        while progress.loaded is None and progress.level < level:
            progress.level += 1
            progress.loaded = next(
                filter(self._holds, self._tried(progress.given, trip, progress.level)), None
            )
        return progress.loaded is not None

    def last_try(self, vehicle: str, trip: WantedTrip) -> str:
        """For a trip that no level loads. Why not, or nothing if it is loaded after all."""
        problem, progress = self._problem, self._progress_of(vehicle, trip)
        kind = problem.vehicles_by_name[vehicle]
        if refit := self._refitted(progress.given, trip):
            progress.loaded = refit
        elif not self._is_patient:
            return why_no_load(problem, kind, trip.cargo, _HURRIED_EXPLAINING)
        elif isinstance(boxes := load_or_explain(problem, kind, trip.cargo), str):
            return boxes
        else:
            progress.loaded = with_boxes(problem, progress.given, boxes)
        return ""

    def least_changed(self, vehicle: str, trip: WantedTrip) -> tuple[Trip, bool]:
        """Of a trip that is loaded: the load that moves fewest boxes, and whether it is a new one."""
        problem, progress = self._problem, self._progress_of(vehicle, trip)
        given, found = progress.given, progress.loaded
        assert found is not None

        def moved(loaded: Trip) -> int:
            return len(set(given.all_boxes).difference(loaded.all_boxes))

        if as_loaded := with_only(problem, given, trip.cargo):
            return as_loaded, False
        if around := around_deliveries(problem, given, trip.cargo, _WORK_AROUND):
            return with_boxes(problem, given, around), False
        if moved(found) and (refit := self._refitted(given, trip)) and moved(refit) <= moved(found):
            return refit, False
        return found, 2 * moved(found) >= len(given.all_boxes)

    def _progress_of(self, vehicle: str, trip: WantedTrip) -> _Progress:
        if (key := (vehicle, trip.earlier, trip.goods)) not in self._progress:
            earlier, names = None if trip.earlier is None else self._trips[trip.earlier], trip.customers
            blank = blank_trip(self._problem.vehicles_by_name[vehicle], names, earlier)
            staying = (box for box in load_of(blank) if box.customer in names)
            self._progress[key] = _Progress(with_boxes(self._problem, blank, staying))
        return self._progress[key]

    def _tried(self, given: Trip, trip: WantedTrip, level: int) -> Iterator[Trip]:
        problem, cargo = self._problem, trip.cargo
        has_all = {box.customer for box in given.all_boxes} >= set(cargo)
        if (
            level == 0
            and (has_all or not problem.is_measured)
            and (as_loaded := with_only(problem, given, cargo))
        ):
            yield as_loaded
        if level == 1 and (around := around_deliveries(problem, given, cargo, 1)):
            yield with_boxes(problem, given, around)
        if (load := self._packed(given, trip, level)) is not None:
            yield with_boxes(problem, given, load)

    def _packed(self, given: Trip, trip: WantedTrip, level: int) -> Load | None:
        problem, vehicle = self._problem, self._problem.vehicles_by_name[given.vehicle]
        if level == LAST_LEVEL:
            return load_within(problem, vehicle, trip.cargo, _LAST_WORK)
        stops, attempt = items_of(problem, trip.cargo), _ATTEMPTS[level]
        is_plain = not vehicle.compartments and all(
            vehicle.places(item) and not item.collect for items in stops.values() for item in items
        )
        seed_thread(level)
        self._work += _WORK_TO_START
        if attempt.from_earlier and is_plain and given.boxes:
            visits = {customer: visit for visit, customer in enumerate(stops)}
            standing = sorted(given.boxes, key=lambda box: (-visits[box.customer], box.z, box.x, box.y))
            return self._packer.load_from(vehicle, stops, standing, attempt.effort)
        boxes = self._packer.load_boxes(vehicle, stops, attempt.effort, may_repair=attempt.may_repair)
        return None if boxes is None else boxes + counted_of(vehicle, stops)

    def _refitted(self, given: Trip, trip: WantedTrip) -> Trip | None:
        return refitted(self._problem, given, trip.cargo, share=None if self._is_patient else self._share)

    def _holds(self, trip: Trip) -> bool:
        self._work += _WORK_TO_CHECK_A_BOX * len(trip.all_boxes)
        return not (
            any(load_violations(self._problem, trip)) or any(capacity_violations(self._problem, trip))
        )
