"""Of several ways to make a change, find the cheapest that is in time and loads.

They are ranked by their estimates, and tried in steps that take ever longer. A hint stops after a few steps
and a move goes on, so whatever a hint has found, the move finds too.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.common.wording import Reason, joined
from solver.moves import obstacles
from solver.moves.estimates import Verdict
from solver.moves.loading import LAST_LEVEL, usual_work
from solver.moves.obstacles import Obstacle
from solver.moves.shifts import Shifts
from solver.moves.timing import Broken
from solver.moves.wanted import Change, WantedShift

# After one quick attempt at each: the rank of a change, and the level of its packing.
_STEPS = ((0, 1), (1, 1), (2, 1), (0, 2), (0, 3), (1, 2), (2, 2), (1, 3), (0, 4), (2, 3), (0, LAST_LEVEL))
_STEPS_TO_IMPROVE = 4  # that a move spends on cheaper changes than the one that it has
_BREADTH, _MOST_MISSES = 6, 2


class Found(NamedTuple):
    change: Change
    added_cost: float
    broken: Broken


@dataclass
class _Ranking:
    """The changes that are not known to fail, the most promising first."""

    keeps_slots: bool
    changes: list[Change] = field(default_factory=list)
    misses: int = 0  # changes that could not be timed


class Search:
    """`broken` are slots that every one of the changes breaks. A change must add less than `limit`."""

    def __init__(
        self,
        shifts: Shifts,
        changes: Sequence[Change],
        may_break_slots: bool,
        *,
        broken: Broken = (),
        limit: float = math.inf,
        breadth: int = _BREADTH,
    ) -> None:
        self._shifts, self._changes, self._may_break, self._broken = shifts, changes, may_break_slots, broken
        self._limit, self._breadth = limit, breadth
        self.found: Found | None = None
        self.steps = 0
        self._but_for_slots: Change | None = None  # it loads, and is likely to be in time
        self._failed: list[Change] = []
        self._possible = [c for c in changes if not any(map(shifts.overload, c.shifts))]
        self._keeping = _Ranking(True, [] if broken else self._ranked(self._possible, with_slots=True))
        self._breaking = _Ranking(False)
        if broken or any(stop.slots for c in self._possible[:1] for s in c.shifts for stop in s.stops):
            others = [c for c in self._possible if broken or self._verdict(c, True) is not Verdict.LIKELY]
            self._breaking.changes = self._ranked(others, with_slots=False)

    @property
    def is_finished(self) -> bool:
        return self.steps > len(_STEPS) or (self.steps > 0 and not any(r.changes for r in self._rankings()))

    @property
    def fill(self) -> float:
        """Of the truck that was aimed at."""
        return self._shifts.fill(self._possible[0].shifts[0]) if self._possible[0].shifts else 0.0

    @property
    def next_work(self) -> float:
        """About what the next step takes."""
        return usual_work(_STEPS[self.steps - 1][1])

    def step(self) -> None:
        if self.steps:
            for ranking in self._rankings():
                self._try(ranking, *_STEPS[self.steps - 1])
        else:
            for ranking in (self._keeping, self._breaking):
                for rank in range(self._breadth):
                    if not (self.found or self._but_for_slots):
                        self._try(ranking, rank, 0)
        self.steps += 1

    def run(self, most_steps: float = math.inf) -> Found | None:
        """What an earlier step has found stands, since someone may have been shown it."""
        if not self.found:
            while not self.is_finished and self.steps <= (_STEPS_TO_IMPROVE if self.found else most_steps):
                self.step()
        return self.found

    def most_promising(self) -> Change | None:
        return next(iter([*self._keeping.changes, *self._breaking.changes]), self._but_for_slots)

    def in_time(self) -> Iterator[Change]:
        for change in self._possible:
            is_likely = self._verdict(change, not self._may_break) is Verdict.LIKELY
            if (is_likely and change not in self._failed) or (self.found and change is self.found.change):
                yield change

    def obstacle(self) -> Obstacle:
        """Of a search that has found nothing."""
        shifts = self._shifts
        if not self._possible:
            return self._first([(each, shifts.overload(each)) for each in self._changes[0].shifts])
        if self._but_for_slots:
            return obstacles.breaks_slots(shifts.problem, self._slots_missed(self._but_for_slots))
        if (change := self.most_promising()) is None:
            return self._lateness()
        turns = [(each, shifts.unloaded(each, 0)) for each in change.shifts]
        no_load = self._first(
            [
                (each, obstacles.no_load_found(shifts.name(each, turn)))
                for each, turn in turns
                if turn is not None
            ]
            or [(change.shifts[0], obstacles.no_load_found(shifts.name(change.shifts[0])))]
        )
        if self._keeping.changes or self._may_break:
            return no_load
        slots = obstacles.breaks_slots(shifts.problem, self._slots_missed(change), is_all=False)
        return slots._replace(reason=joined([slots.reason, no_load.reason]))

    def _rankings(self) -> list[_Ranking]:
        return [self._keeping, self._breaking] if self._may_break else [self._keeping]

    def _verdict(self, change: Change, with_slots: bool) -> Verdict:
        estimate = self._shifts.estimate
        return max((estimate(each, with_slots).verdict for each in change.shifts), default=Verdict.LIKELY)

    def _ranked(self, changes: Sequence[Change], *, with_slots: bool) -> list[Change]:
        estimate = self._shifts.estimate

        def promise(change: Change) -> tuple[Verdict, int, float]:
            missed = 0 if with_slots else sum(len(estimate(each, True).missed) for each in change.shifts)
            cost = sum(estimate(each, with_slots).cost for each in change.shifts)
            return self._verdict(change, with_slots), missed, cost

        keyed = sorted((promise(change), number) for number, change in enumerate(changes))
        return [changes[number] for key, number in keyed if key[0] is not Verdict.RULED_OUT]

    def _try(self, ranking: _Ranking, rank: int, level: int) -> None:
        """Timing takes longer than the first attempt at packing, and less long than the others."""
        while rank < len(ranking.changes):
            change = ranking.changes[rank]
            is_likely = self._verdict(change, ranking.keeps_slots) is Verdict.LIKELY
            if level == 0 and is_likely and not self._loads(change, 0):
                return
            if not (ranking.keeps_slots or self._may_break):  # only to say whether breaking them would help
                if is_likely or self._timed(change, ranking):
                    self._but_for_slots = change if self._loads(change, level) else None
                    return
            elif found := self._timed(change, ranking):
                if self._loads(change, level):
                    self.found, ranking.changes = found, ranking.changes[:rank]
                    self._breaking.changes = [] if ranking.keeps_slots else self._breaking.changes
                return
            self._give_up(ranking, rank, is_likely)

    def _give_up(self, ranking: _Ranking, rank: int, was_likely: bool) -> None:
        """Timing is slow. After a few misses, those that promise still less are not tried."""
        self._failed.append(change := ranking.changes.pop(rank))
        if ranking.keeps_slots and was_likely and all(self._shifts.timed(each) for each in change.shifts):
            self._breaking.changes += [change] if self._limit == math.inf else []
        ranking.misses += 1
        if ranking.misses >= _MOST_MISSES * (self._breadth // 2 if was_likely else 1):
            self._failed += ranking.changes[rank:]
            del ranking.changes[rank:]

    def _loads(self, change: Change, level: int) -> bool:
        return all(self._shifts.unloaded(each, level) is None for each in change.shifts)

    def _timed(self, change: Change, ranking: _Ranking) -> Found | None:
        added, broken = 0.0, self._broken
        for wanted in change.shifts:
            if (timed := self._shifts.timed(wanted)) is None or (ranking.keeps_slots and timed.broken):
                return None
            added, broken = added + timed.added_cost, broken + timed.broken
        return Found(change, added, broken) if added < self._limit else None

    def _slots_missed(self, change: Change) -> Broken:
        missed = [stop for each in change.shifts for stop in self._shifts.estimate(each, True).missed]
        if missed or self._broken:
            return (*self._broken, *((stop.customer, slot) for stop in missed for slot in stop.slots))
        if found := self._timed(change, self._breaking):
            return found.broken
        return tuple((stop.customer, slot) for stop in change.shifts[0].stops for slot in stop.owed)

    def _lateness(self) -> Obstacle:
        shifts = self._shifts

        def promise(change: Change) -> tuple[Verdict, float]:
            distance = sum(shifts.estimator(s).distance([t.stops for t in s.trips]) for s in change.shifts)
            return self._verdict(change, False), distance

        change = min(self._possible, key=promise)
        faults = [(each, shifts.estimate(each, False).fault) for each in change.shifts]
        late = [(each, fault) for each, fault in faults if fault]
        late = late or [(each, Reason.NO_TIMETABLE()) for each, _ in faults if not shifts.timed(each)]
        wanted, fault = late[0] if late else (change.shifts[0], Reason.NO_TIMETABLE())
        return self._first([(wanted, obstacles.cannot_drive(shifts.name(wanted), fault))])

    def _first(self, found: Sequence[tuple[WantedShift, Obstacle | None]]) -> Obstacle:
        """Its few words name the truck, unless that is the one that was aimed at."""
        wanted, obstacle = next((wanted, each) for wanted, each in found if each)
        if wanted.row == self._changes[0].shifts[0].row:
            return obstacle
        return obstacle._replace(words=f"{self._shifts.name(wanted)}: {obstacle.words.lower()}")


def insisting(shifts: Shifts, change: Change, broken: Broken = ()) -> Found | Obstacle:
    """For the one change that was asked for: no estimate decides, and a refusal says exactly why."""
    added = 0.0
    for wanted in change.shifts:
        if (timed := shifts.timed(wanted, is_patient=True)) is None:
            return shifts.overload(wanted) or shifts.lateness(wanted)
        added, broken = added + timed.added_cost, broken + timed.broken
    for find in (shifts.overload, shifts.last_try):
        if obstacle := next(filter(None, map(find, change.shifts)), None):
            return obstacle
    return Found(change, added, broken)
