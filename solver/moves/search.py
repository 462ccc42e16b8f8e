"""Of several ways to make a change, find the cheapest that is in time and loads.

They are ranked by their estimates, and tried in steps that take ever longer. A hint stops after a few steps
and a move goes on, so whatever a hint has found, the move finds too.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from solver.common.wording import Reason, joined
from solver.moves import obstacles
from solver.moves.estimates import Verdict
from solver.moves.loading import LAST_LEVEL, usual_work
from solver.moves.obstacles import Obstacle
from solver.moves.shifts import Shifts, Timed
from solver.moves.timing import Broken
from solver.moves.wanted import Change, WantedShift

# The ranks of the changes that are tried, and the level of their packing.
_STEPS = (
    (range(1), 0),
    (range(1, 1000), 0),
    (range(1), 1),
    (range(1, 3), 1),
    (range(1), 2),
    (range(1), 3),
    (range(1, 3), 2),
    (range(1, 2), 3),
    (range(1), 4),
    (range(2, 3), 3),
    (range(1), LAST_LEVEL),
)
SHORT_SEARCH = 5  # steps. A move spends no more on cheaper changes than the one that it has
_BREADTH, _MOST_MISSES = 6, 2


class Found(NamedTuple):
    change: Change
    timed: tuple[Timed, ...]
    broken: Broken

    @property
    def added_cost(self) -> float:
        return sum((each.added_cost for each in self.timed), 0.0)


@dataclass(eq=False)
class _Ranking:
    """The changes that are not known to fail, the most promising first."""

    keeps_slots: bool
    changes: list[Change] = field(default_factory=list)
    misses: int = 0  # changes that could not be timed


class Search:
    """`broken` are slots that every one of the changes breaks. With a `limit`, a change must add less than
    that, and keep every slot.
    """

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
        stops = (stop for change in changes[:1] for shift in change.shifts for stop in shift.stops)
        self._has_slots = limit == math.inf and bool(broken or any(stop.slots for stop in stops))
        if self._has_slots:
            others = [c for c in self._possible if broken or self._verdict(c, True) is not Verdict.LIKELY]
            self._breaking.changes = self._ranked(others, with_slots=False)

    @property
    def is_finished(self) -> bool:
        return self.steps == len(_STEPS) or not any(ranking.changes for ranking in self._rankings())

    @property
    def fill(self) -> float:
        """Of the truck that was aimed at."""
        return self._shifts.fill(self._possible[0].shifts[0]) if self._possible[0].shifts else 0.0

    @property
    def likely_cost(self) -> float:
        change = self.most_promising()
        return sum(map(self._shifts.likely_added_cost, change.shifts)) if change else math.inf

    @property
    def next_work(self) -> float:
        """About what the next step takes."""
        return usual_work(_STEPS[self.steps][1]) * len(_STEPS[self.steps][0][:2])

    def step(self) -> None:
        ranks, level = _STEPS[self.steps]
        for ranking in (self._keeping, self._breaking):
            for rank in ranks[: self._breadth]:
                if ranking in self._rankings():
                    self._try(ranking, rank, level)
        self.steps += 1

    def run(self, most_steps: float = math.inf) -> Found | None:
        """What an earlier step has found stands, since someone may have been shown it."""
        if not self.found:
            while not self.is_finished and self.steps < (SHORT_SEARCH if self.found else most_steps):
                self.step()
        return self.found

    def most_promising(self) -> Change | None:
        return next(
            filter(None, [*self._keeping.changes, self._but_for_slots, *self._breaking.changes]), None
        )

    def in_time(self) -> Iterator[Change]:
        for change in self._possible:
            is_likely = self._verdict(change, not self._may_break) is Verdict.LIKELY
            if (is_likely and change not in self._failed) or (self.found and change is self.found.change):
                yield change

    def obstacle(self) -> Obstacle:
        """Of a search that has found nothing."""
        shifts = self._shifts
        if not self._possible:
            overloads = ((each, shifts.overload(each)) for each in self._changes[0].shifts)
            return next(self._naming(each, obstacle) for each, obstacle in overloads if obstacle)
        if self._but_for_slots:
            return obstacles.breaks_slots(shifts.problem, self._slots_missed(self._but_for_slots))
        if (change := self.most_promising()) is None:
            return self._lateness()
        if not self.steps:
            return obstacles.NOT_TRIED
        turns = ((each, shifts.unloaded(each, 0)) for each in change.shifts)
        wanted, turn = next((pair for pair in turns if pair[1] is not None), (change.shifts[0], None))
        no_load = self._naming(wanted, obstacles.no_load_found(shifts.name(wanted, turn)))
        if self._keeping.changes or self._may_break:
            return no_load
        slots = obstacles.breaks_slots(shifts.problem, self._slots_missed(change), is_all=False)
        return slots._replace(reason=joined([slots.reason, no_load.reason]))

    def _rankings(self) -> list[_Ranking]:
        """Those that break slots may also be tried just to say whether leave to break them would help."""
        is_asked = (
            not (self._keeping.changes or self._but_for_slots or self.found) and self.steps < SHORT_SEARCH
        )
        return [self._keeping, self._breaking] if self._may_break or is_asked else [self._keeping]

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
                is_sure = is_likely and not any(map(self._shifts.has_begun, change.shifts))
                if is_sure or self._timed(change, ranking):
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
        if ranking.keeps_slots and was_likely and self._has_slots:
            self._breaking.changes.insert(0, change)
        ranking.misses += 1
        if ranking.misses >= _MOST_MISSES * (self._breadth // 2 if was_likely else 1):
            self._failed += ranking.changes[rank:]
            del ranking.changes[rank:]

    def _loads(self, change: Change, level: int) -> bool:
        return all(self._shifts.unloaded(each, level) is None for each in change.shifts)

    def _timed(self, change: Change, ranking: _Ranking) -> Found | None:
        found = Found(change, (), self._broken)
        for wanted in change.shifts:
            if (timed := self._shifts.timed(wanted, not ranking.keeps_slots)) is None:
                return None
            found = Found(change, (*found.timed, timed), found.broken + timed.broken)
        return found if found.added_cost < self._limit else None

    def _slots_missed(self, change: Change) -> Broken:
        if likely := (*self._broken, *chain(*map(self._shifts.likely_broken, change.shifts))):
            return likely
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
        late = late or [
            (each, shifts.why_untimed(each)) for each, _ in faults if not shifts.timed(each, True)
        ]
        wanted, fault = late[0] if late else (change.shifts[0], Reason.NO_TIMETABLE())
        return self._naming(wanted, obstacles.cannot_drive(shifts.name(wanted), fault))

    def _naming(self, wanted: WantedShift, obstacle: Obstacle) -> Obstacle:
        """Its few words name the truck, unless that is the one that was aimed at."""
        if wanted.row == self._changes[0].shifts[0].row:
            return obstacle
        return obstacle._replace(words=f"{self._shifts.name(wanted)}: {obstacle.words.lower()}")


def insisting(shifts: Shifts, change: Change, broken: Broken = ()) -> Found | Obstacle:
    """For the one change that was asked for: no estimate decides, and a refusal says exactly why."""
    found = Found(change, (), broken)
    for wanted in change.shifts:
        timed = shifts.timed(wanted, False) or shifts.timed(wanted, False, True)
        if (timed := timed or shifts.timed(wanted, True) or shifts.timed(wanted, True, True)) is None:
            return shifts.overload(wanted) or shifts.lateness(wanted)
        found = Found(change, (*found.timed, timed), found.broken + timed.broken)
    for find in (shifts.overload, shifts.last_try):
        if obstacle := next(filter(None, map(find, change.shifts)), None):
            return obstacle
    return found
