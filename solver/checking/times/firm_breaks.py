"""Each of the firm's breaks that is due needs a planned break of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from solver.checking.times.driver_log import ROUNDING
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Break, Problem, Vehicle
from solver.plan import PlannedBreak, Trip, breaks_of


def break_violations(
    problem: Problem, vehicle: Vehicle, shift: Sequence[Trip], since: float
) -> Iterator[Violation]:
    """A break whose time had passed by `since` is not judged."""
    planned = [each for trip in shift for each in breaks_of(trip, vehicle)]
    due = [each for each in vehicle.all_breaks if is_due(each, shift[0].leaves, shift[-1].returns)]
    if planned and not (
        vehicle.limits_driving or vehicle.breaks
    ):  # then it takes no break but the firm's one
        due = list(vehicle.all_breaks)
        if len(planned) > len(due):
            yield broken("time", Fault.EXTRA_BREAK)
            return
    due = [each for each in due if each.end >= since]
    for missed in Counter(due) - Counter(breaks_served(due, planned).values()):
        earliest, latest = wording.clock(problem, missed.start), wording.clock(problem, missed.end)
        length = wording.duration(problem, missed.minutes)
        if earliest == latest:
            yield broken("time", Fault.FIXED_BREAK_MISSED, length=length, time=earliest)
        elif any(_begins_in_time(each, missed) for each in planned):
            yield broken("time", Fault.BREAK_SHORT, length=length, earliest=earliest, latest=latest)
        else:
            yield broken("time", Fault.BREAK_MISSED, earliest=earliest, latest=latest)


def is_due(wanted: Break, leaves: float, returns: float) -> bool:
    return returns > wanted.end + ROUNDING and leaves < wanted.start + wanted.minutes - ROUNDING


def _begins_in_time(planned: PlannedBreak, wanted: Break) -> bool:
    return wanted.start - ROUNDING <= planned.start <= wanted.end + ROUNDING


def breaks_served(wanted: Sequence[Break], planned: Sequence[PlannedBreak]) -> dict[int, Break]:
    """By position in `planned`, the firm's break that it serves: as many as can be, by augmenting paths."""
    served: dict[int, Break] = {}

    def serve(own: Break, tried: set[int]) -> bool:
        for number, each in enumerate(planned):
            suits = _begins_in_time(each, own) and each.minutes >= own.minutes - ROUNDING
            if suits and number not in tried:
                tried.add(number)
                if number not in served or serve(served[number], tried):
                    served[number] = own
                    return True
        return False

    for own in wanted:
        serve(own, set())
    return served
