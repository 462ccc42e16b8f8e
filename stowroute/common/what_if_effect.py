"""What a what-if found, apart from what more search found."""

from __future__ import annotations

from dataclasses import astuple, dataclass, replace

from solver import Plan
from solver.for_app import count_unserved

HARDER, LOOSER, SAME = "harder", "looser", "same"


@dataclass(frozen=True)
class Totals:
    cost: float
    distance: float
    trucks: int
    unserved: int

    @staticmethod
    def of(plan: Plan) -> Totals:
        return Totals(plan.cost, plan.distance, len(plan.shifts), count_unserved(plan))

    def less(self, other: Totals) -> Totals:
        return Totals(*(mine - theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True)))


@dataclass(frozen=True)
class DriverTime:
    """In minutes, over all trucks."""

    driving: float
    breaks: float


@dataclass(frozen=True, kw_only=True)
class LateStop:
    customer: str  # its id
    name: str
    truck: str
    planned: float  # when unloading was to begin
    begins: float
    past_window: float  # minutes, or 0
    past_slot: float
    waits: bool = False  # for a later window, having missed its own

    @property
    def minutes(self) -> float:
        return max(self.past_window, self.past_slot)


@dataclass(frozen=True, kw_only=True)
class Overrun:
    """A driver goes so many `minutes` over a limit."""

    truck: str
    minutes: float
    what: str = ""  # as in `HoursUsed`; empty for the end of the shift
    law: str = ""


@dataclass(frozen=True, kw_only=True)
class DrivenUnchanged:
    """The saved baseline on the changed day, with its departures, routes and breaks as they were."""

    late: tuple[LateStop, ...] = ()  # the latest first
    overruns: tuple[Overrun, ...] = ()
    without_break: tuple[str, ...] = ()  # the trucks that miss one of the firm's own
    left_aside: int = 0  # stops whose truck or road is gone

    @property
    def has_faults(self) -> bool:
        return bool(self.late or self.overruns or self.without_break)


@dataclass(frozen=True, kw_only=True)
class WhatIfEffect:
    against: str  # the name of the baseline
    changes: tuple[str, ...]
    direction: str  # HARDER, LOOSER or SAME where that is certain, and else empty
    saved: Totals  # the baseline, as it was saved
    improved: Totals  # the same day after as much search as the changed one had
    free: Totals  # the changed day, freely optimised
    steady: Totals | None = None  # the changed day, with as little changed as possible
    moved: int = 0  # stops that the steady plan gives to another truck, to the carrier or back
    noise: float = 0.0  # a smaller difference in cost says nothing
    baseline: str = ""  # the `Result.fingerprint` of the saved baseline
    cancelled: int = 0  # orders that the improved baseline leaves, and the changed day no longer has
    outranked: int = 0  # 1 if the changed day leaves more important orders unserved, -1 if less important
    stopped: bool = False  # before both sides had had their search
    edited: bool = False  # stops were moved by hand afterwards
    steady_cancelled: int = 0  # as above, but of the steady plan against the saved one
    steady_outranked: int = 0
    switches_even: bool = False  # the change turns even hours on or off, so its effect holds their price
    dropped_units: tuple[str, ...] = ()  # the ids of the saved baseline's that the plan on show lacks
    new_units: tuple[str, ...] = ()
    unchanged: DrivenUnchanged | None = None  # if the change is to driving times, drivers' hours or done-by
    saved_time: DriverTime | None = None  # of the saved baseline, if either day has traffic or drivers' hours

    @property
    def reference(self) -> Totals:
        """The baseline after as much search as the plan on show had. A steady plan had none."""
        return self.saved if self.steady else self.improved

    @property
    def ranking(self) -> int:
        """`outranked`, for the plan on show."""
        return self.steady_outranked if self.steady else self.outranked

    @property
    def effect(self) -> Totals:
        """Of the change alone, in the plan on show.

        A difference of the impossible sign is the search's, and counts as none.
        """
        change = (self.steady or self.free).less(self.reference)
        cancelled = self.steady_cancelled if self.steady else self.cancelled
        change = replace(change, unserved=change.unserved + cancelled)
        worse = (self.ranking, change.unserved, change.cost) > (0, 0, 0)
        is_impossible = self.direction == SAME or self.direction == (LOOSER if worse else HARDER)
        return Totals(0.0, 0.0, 0, 0) if is_impossible else change
