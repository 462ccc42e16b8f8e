"""Every change to a truck's day passes through here: its estimate, its times and its loads."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import NamedTuple

from solver.common.wording import Reason
from solver.editing.numbering import own_numbers
from solver.editing.timing import first_fault, is_slow_to_time
from solver.finishing.arranging import arranged, arranging_seconds
from solver.finishing.collection_places import with_collections_placed
from solver.model import Problem
from solver.moves import obstacles
from solver.moves.begun import Begun
from solver.moves.estimates import Estimate, Estimator
from solver.moves.loading import LAST_LEVEL, Loader
from solver.moves.obstacles import Obstacle
from solver.moves.timing import Broken, broken_slots, likely_broken, timed, untimely
from solver.moves.wanted import WantedShift, WantedTrip, blank_trip, stops_of
from solver.plan import Plan, Trip
from solver.replanning.editing import from_now
from solver.runtime.budget import Budget
from solver.trips import Shift
from solver.under_way import has_left

_SECONDS, _HURRIED_SECONDS = 2.0, 0.4  # arranging takes its share of these
_WORK_TO_TIME_A_STOP = 20, 1000  # in the packer's units: plainly, and with traffic or breaks
_WORK_TO_ESTIMATE_A_STOP = 10


class Place(NamedTuple):
    row: int
    turn: int  # among the trips that are not over; -1 for the last one that is
    stops_done: int


class Timed(NamedTuple):
    wanted: WantedShift
    shift: Shift  # its loads may be lacking
    added_cost: float
    broken: Broken


class Shifts:
    """Those of one plan. It remembers its answers, and `work` counts what they took."""

    def __init__(self, problem: Problem, plan: Plan, *, is_patient: bool) -> None:
        self.problem, self._plan, self._is_patient = from_now(problem, plan), plan, is_patient
        self._loader = Loader(problem, plan.trucks, is_patient=is_patient)
        self._trips = [WantedTrip(position, stops_of(trip)) for position, trip in enumerate(plan.trucks)]
        self.as_planned: list[WantedShift] = []
        self.places: list[Place] = []  # of each trip
        self._begun: dict[int, Begun] = {}
        self._numbers: list[int] = []
        for row, shift in enumerate(plan.shifts):
            first, over, done = len(self.places), 0, [0] * len(shift)
            wanted = WantedShift(row, shift[0].vehicle, tuple(self._trips[first : first + len(shift)]))
            if plan.now is not None and has_left(plan, first):
                begun = self._begun[row] = Begun(problem, shift, plan.now, wanted)
                wanted, over, done[begun.turn] = begun.wanted, begun.trips_over, begun.stops_done
            self.as_planned.append(wanted)
            self.places += [Place(row, turn - over, count) for turn, count in enumerate(done)]
            self._numbers.append(plan.numbers[first])
        taken = [0, *plan.numbers, *(event.number for event in plan.events)]
        self._own_numbers = own_numbers(problem, plan)
        self._free_number = 1 + max([*taken, *self._own_numbers.values()])
        self._work, self._faults = 0, dict[WantedShift, str]()
        self._estimator = cache(self._new_estimator)
        self.estimate, self.timed = cache(self._estimate), cache(self._timed)

    @property
    def work(self) -> float:
        return self._work + self._loader.work

    def has_begun(self, wanted: WantedShift) -> bool:
        return wanted.row in self._begun

    def is_changed(self, wanted: WantedShift) -> bool:
        before = self.as_planned[wanted.row].trips if wanted.row < len(self.as_planned) else ()
        return [trip.goods for trip in before] != [trip.goods for trip in wanted.trips]

    def estimator(self, wanted: WantedShift) -> Estimator:
        return self._estimator(wanted.row, wanted.vehicle, frozenset(stop.customer for stop in wanted.stops))

    def overload(self, wanted: WantedShift) -> Obstacle | None:
        """What is certain without placing a box."""
        if wanted.row in self._begun and (fault := self._begun[wanted.row].fault(wanted)):
            return Obstacle(
                obstacles.in_few_words(fault), Reason.ON_TRUCK(truck=self.name(wanted), fault=fault)
            )
        for turn, trip in self._changed_trips(wanted):
            clash, excess = self._loader.faults(wanted.vehicle, trip)
            if clash:
                return obstacles.cannot_drive(self.name(wanted, turn), clash)
            if excess:
                return obstacles.cannot_load(self.name(wanted, turn), excess)
        return None

    def fill(self, wanted: WantedShift) -> float:
        return max((self._loader.fill(wanted.vehicle, t) for _, t in self._changed_trips(wanted)), default=0)

    def likely_added_cost(self, wanted: WantedShift) -> float:
        before = [self.as_planned[wanted.row]] if wanted.row < len(self.as_planned) else []
        return self.estimate(wanted, False).cost - sum(self.estimate(each, False).cost for each in before)

    def likely_broken(self, wanted: WantedShift) -> Broken:
        return likely_broken(wanted, self.estimator(wanted))

    def why_untimed(self, wanted: WantedShift) -> str:
        """As far as that is known without further work."""
        return self._faults.get(wanted) or Reason.NO_TIMETABLE()

    def lateness(self, wanted: WantedShift) -> Obstacle:
        """Of a shift that cannot be timed."""
        shift = () if self.has_begun(wanted) else untimely(self.problem, wanted, self._number(wanted))
        if shift and (late := first_fault(self.problem, shift)):
            return obstacles.cannot_drive(self.name(wanted, late.truck or 0), late.message)
        fault = self.estimate(wanted, False).fault or self.why_untimed(wanted)
        return obstacles.cannot_drive(self.name(wanted), fault)

    def unloaded(self, wanted: WantedShift, level: int) -> int | None:
        """The first trip for which no load is found. One that only loses stops is worth every level."""
        for turn, trip in self._changed_trips(wanted):
            if not self._loader.is_loaded(wanted.vehicle, trip, LAST_LEVEL if self._shrinks(trip) else level):
                return turn
        return None

    def last_try(self, wanted: WantedShift) -> Obstacle | None:
        while (turn := self.unloaded(wanted, LAST_LEVEL)) is not None:
            if fault := self._loader.last_try(wanted.vehicle, wanted.trips[turn]):
                return obstacles.cannot_load(self.name(wanted, turn), fault)
        return None

    def finished(self, changed: Sequence[Timed]) -> list[Shift]:
        """For shifts that are timed and loaded: as few boxes moved as is found to do, or else neat loads."""
        pasts, trips, settled = [], [], list(self._plan.trucks)  # these loads are not to be arranged
        for wanted, shift, *_ in changed:
            waiting = [trip for trip in wanted.trips if not trip.is_on_the_road]
            left, number = len(shift) - len(waiting), self._number(wanted)
            pasts.append((tuple(replace(trip, number=number) for trip in shift[:left]), len(waiting)))
            for trip, own in zip(shift[left:], waiting, strict=True):
                loaded, is_new = self._load_of(wanted.vehicle, own)
                trips.append(_with_load_of(trip, loaded, number))
                settled += [] if is_new else trips[-1:]
        plan = with_collections_placed(self.problem, Plan(trucks=tuple(trips)), self._plan.trucks)
        settled += [new for old, new in zip(trips, plan.trucks, strict=True) if old in settled]
        budget = Budget(_SECONDS if self._is_patient else _HURRIED_SECONDS)
        budget.arranging = arranging_seconds(self.problem, budget.seconds)
        neat = iter(arranged(self.problem, plan, budget, 1, settled).trucks)
        return [(*past, *islice(neat, count)) for past, count in pasts]

    def name(self, wanted: WantedShift, turn: int | None = None) -> str:
        """Of that trip, or of the truck."""
        blank = blank_trip(self.problem.vehicles_by_name[wanted.vehicle], ())
        over = self._begun[wanted.row].trips_over if wanted.row in self._begun else 0
        turns = range(1, 2 if turn is None else over + len(wanted.trips) + 1)
        trips = tuple(replace(blank, number=self._number(wanted), turn=each) for each in turns)
        return Plan(trucks=trips).name_of(0 if turn is None else over + turn)

    def _new_estimator(self, row: int, vehicle: str, customers: frozenset[str]) -> Estimator:
        onward = self._begun[row].onward if row in self._begun else None
        return Estimator(self.problem, self.problem.vehicles_by_name[vehicle], customers, onward)

    def _estimate(self, wanted: WantedShift, with_slots: bool) -> Estimate:
        self._work += _WORK_TO_ESTIMATE_A_STOP * len(wanted.stops)
        released = frozenset(() if with_slots else (stop.customer for stop in wanted.stops))
        return self.estimator(wanted).estimate([trip.stops for trip in wanted.trips], released)

    def _timed(self, wanted: WantedShift, may_break_slots: bool, is_patient: bool = False) -> Timed | None:
        problem, begun = self.problem, self._begun.get(wanted.row)
        is_slow = bool(begun) or is_slow_to_time(problem, problem.vehicles_by_name[wanted.vehicle])
        self._work += _WORK_TO_TIME_A_STOP[is_slow] * len(wanted.stops)
        shift: Shift | str | None = ()
        if begun:
            shift = begun.continued(wanted, may_break_slots)
        elif wanted.trips:
            is_patient = is_patient or all(map(self._shrinks, wanted.trips))
            estimator = self.estimator(wanted)
            shift = timed(problem, wanted, estimator, may_break_slots=may_break_slots, is_patient=is_patient)
        if isinstance(shift, str):
            self._faults[wanted] = shift
            return None
        if shift is None or ((broken := broken_slots(wanted, shift)) and not may_break_slots):
            return None
        before = self._plan.shifts[wanted.row] if wanted.row < len(self.as_planned) else ()
        return Timed(wanted, shift, sum(t.cost for t in shift) - sum(t.cost for t in before), broken)

    def _changed_trips(self, wanted: WantedShift) -> Iterator[tuple[int, WantedTrip]]:
        for turn, trip in enumerate(wanted.trips):
            is_same = trip.earlier is not None and trip.goods == self._trips[trip.earlier].goods
            if not (is_same or trip.is_on_the_road):
                yield turn, trip

    def _shrinks(self, trip: WantedTrip) -> bool:
        before = iter(() if trip.earlier is None else self._trips[trip.earlier].goods)
        return all(each in before for each in trip.goods)

    def _load_of(self, vehicle: str, trip: WantedTrip) -> tuple[Trip, bool]:
        if trip.earlier is not None and trip.goods == self._trips[trip.earlier].goods:
            return self._plan.trucks[trip.earlier], False
        return self._loader.least_changed(vehicle, trip)

    def _number(self, wanted: WantedShift) -> int:
        if wanted.row < len(self._numbers):
            return self._numbers[wanted.row]
        return self._own_numbers.get(wanted.vehicle) or self._free_number


def _with_load_of(times: Trip, loaded: Trip, number: int) -> Trip:
    is_same_way = loaded.road and math.isclose(times.distance, loaded.distance)
    return replace(
        times,
        number=number,
        road=loaded.road if is_same_way else (),
        boxes=loaded.boxes,
        collected=loaded.collected,
        counted=loaded.counted,
        estimated=loaded.estimated,
        compartments=loaded.compartments,
    )
