"""Time what is left of a shift that has a record. Each stop to come brings the slot that it was promised."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from solver.checking.driving import driving_violations
from solver.editing.slot_windows import holds
from solver.evaluation.activities import Activity, Itinerary, Window
from solver.evaluation.replay import latest_end, replay
from solver.evaluation.resuming import Lenience, after_record, as_one_shift, itinerary_from, timetable_after
from solver.evaluation.time_windows import HORIZON
from solver.evaluation.timeline import TripTimeline, timeline
from solver.model import Problem
from solver.plan import Stop, Trip
from solver.replanning.records import record_of, with_record
from solver.trips import Shift, end_of_shift, times_of

_ROUNDING = 1e-6


def stops_to_come(shift: Shift) -> list[Stop]:
    turn, so_far = record_of(shift)
    return [
        *shift[turn].stops[so_far.stops_done :],
        *(stop for trip in shift[turn + 1 :] for stop in trip.stops),
    ]


def windows_for(problem: Problem, stop: Stop) -> tuple[Window, ...]:
    """Its customer's, but none that begins before its slot. There may be none."""
    begins = stop.slot[0] if stop.slot else 0.0
    windows = problem.windows_of(problem.customers_by_id[stop.customer])
    return tuple((max(opens, begins), closes) for opens, closes in windows if closes >= begins)


def deadline_of(problem: Problem, stop: Stop) -> float:
    windows = problem.windows_of(problem.customers_by_id[stop.customer])
    return min(windows[-1][1] if windows else 0.0, stop.slot[1] if stop.slot else math.inf)


def minutes_late(problem: Problem, stop: Stop) -> float:
    late = stop.start - deadline_of(problem, stop)
    return late if late > _ROUNDING else 0.0


def lateness(problem: Problem, shift: Shift) -> tuple[float, int]:
    """Of the stops to come: the minutes in all, and how many are late."""
    each = [minutes_late(problem, stop) for stop in stops_to_come(shift)]
    return sum(each), sum(map(bool, each))


def timed(problem: Problem, shift: Shift, *, may_be_late: bool = True) -> Shift | None:
    """None if the law, or a window of a trip that has not left, cannot be kept. Slots stay even if lost."""
    turn, so_far = record_of(shift)
    shift = with_record(shift, so_far := replace(so_far, is_out_of_hours=False))
    vehicle, trip, later = problem.vehicles_by_name[shift[0].vehicle], shift[turn], shift[turn + 1 :]
    recorded = replace(trip, stops=trip.stops[: so_far.stops_done], so_far=replace(so_far, is_back=True))
    *earlier, until_now = replay(problem, [*shift[:turn], recorded])
    if so_far.is_over and not later:
        return _with_timelines(problem, shift, [*earlier, until_now])
    past = [each for driven in (*earlier, until_now) for each in driven.activities]
    routes = [each.customers for each in later]
    if so_far.is_over:
        clock = max(so_far.clock, trip.returns + vehicle.reload_minutes)
        itinerary = itinerary_from(problem, vehicle, None, routes)
    else:
        clock, routes = so_far.clock, [trip.customers[so_far.stops_done :], *routes]
        itinerary = itinerary_from(problem, vehicle, so_far.position, routes)
    for keeps_slots, lenience in _ever_easier(shift, may_be_late):
        wanted = _with_windows(problem, itinerary, shift, keeps_slots)
        time_it = partial(
            timetable_after, past=past, clock=clock, is_at_depot=so_far.is_over, lenience=lenience
        )
        if (rest := time_it(wanted)) is None:
            continue
        if not keeps_slots and any(each.rests for each in rest):
            deadlines = [deadline_of(problem, stop) for stop in stops_to_come(shift)]
            rest = _with_stops_before_breaks(wanted.leaving_at(clock), deadlines, time_it, rest)
        current = until_now if so_far.is_over else after_record(problem, trip, so_far, rest.pop(0))
        flagged = with_record(shift, replace(so_far, is_out_of_hours=lenience.whole_day))
        found = _with_timelines(problem, flagged, [*earlier, current, *rest])
        if not any(driving_violations(problem, without_lost_slots(found))):
            return found
    return None


def _with_stops_before_breaks(
    itinerary: Itinerary,
    deadlines: Sequence[float],
    time_it: Callable[[Itinerary], list[TripTimeline] | None],
    found: list[TripTimeline],
) -> list[TripTimeline]:
    """The walker only seeks an early end, so the most first stops are held to their times with no break."""
    visits = [number for number, each in enumerate(itinerary.activities) if each.kind.is_stop]

    def starts(trips: Sequence[TripTimeline]) -> list[float]:
        return [stop.start for trip in trips for stop in trip.stops]

    def late(trips: Sequence[TripTimeline]) -> float:
        return sum(max(start - last, 0.0) for start, last in zip(starts(trips), deadlines, strict=True))

    soonest, fewest, most = starts(timeline(itinerary)), 0, len(visits)
    while fewest < most:
        count, activities = (fewest + most + 1) // 2, list(itinerary.activities)
        for number, start, deadline in zip(visits[:count], soonest, deadlines, strict=False):
            last, windows = max(start + _ROUNDING, deadline), activities[number].windows
            held = tuple((opens, min(closes, last)) for opens, closes in windows if opens <= last)
            activities[number] = activities[number]._replace(windows=held)
        if trips := time_it(itinerary._replace(activities=tuple(activities))):
            found, fewest = trips if late(trips) < late(found) - _ROUNDING else found, count
        else:
            most = count - 1
    return found


def _ever_easier(shift: Shift, may_be_late: bool) -> Iterator[tuple[bool, Lenience]]:
    """Whether the slots are kept, and what else is not."""
    turn, so_far = record_of(shift)
    # A driver who has stood at the depot has had the time for a break that is overdue.
    usual = Lenience(overtime=not shift[turn + 1 :], overdue_breaks=so_far.is_over)
    yield True, usual
    if may_be_late:
        yield False, usual
        if not usual.overdue_breaks:
            yield False, usual._replace(overdue_breaks=True)
        if not stops_to_come(shift):
            yield False, Lenience(overtime=True, overdue_breaks=True, whole_day=True)


def _with_windows(problem: Problem, itinerary: Itinerary, shift: Shift, keeps_slots: bool) -> Itinerary:
    turn, so_far = record_of(shift)
    stops, aboard = enumerate(stops_to_come(shift)), len(shift[turn].stops) - so_far.stops_done

    def narrowed(visit: Activity) -> Activity:
        number, stop = next(stops)
        windows = windows_for(problem, stop)
        if keeps_slots:
            last = deadline_of(problem, stop)
            windows = tuple((opens, min(closes, last)) for opens, closes in windows if opens <= last)
        elif number < aboard:
            *earlier, (opens, _) = windows or (stop.slot or (0.0, 0.0),)
            windows = (*earlier, (opens, HORIZON))
        return visit._replace(windows=windows)

    activities = tuple(narrowed(each) if each.kind.is_stop else each for each in itinerary.activities)
    return itinerary._replace(activities=activities)


def _with_timelines(problem: Problem, shift: Shift, timelines: Sequence[TripTimeline]) -> Shift:
    turn, so_far = record_of(shift)
    vehicle, trips = problem.vehicles_by_name[shift[0].vehicle], list(shift[:turn])
    for position, driven in list(enumerate(as_one_shift(vehicle, timelines)))[turn:]:
        old, done = shift[position], so_far.stops_done if position == turn else 0
        pairs = zip(driven.stops[done:], old.stops[done:], strict=False)
        stops = (replace(new, slot=stop.slot, late=_is_late(problem, new)) for new, stop in pairs)
        is_last, is_over = position == len(shift) - 1, position == turn and so_far.is_over
        end = end_of_shift(problem, vehicle) if is_last else None
        trip = replace(
            replace(old, **times_of(driven)),
            stops=(*old.stops[:done], *stops),
            turn=position + 1,
            end=(old.end if so_far.is_back else None) if is_over else end,
        )
        is_same_way = math.isclose(trip.distance, old.distance)
        trips.append(trip if is_same_way else replace(trip, road=()))
    return tuple(trips)


def _is_late(problem: Problem, stop: Stop) -> bool:
    windows = problem.windows_of(problem.customers_by_id[stop.customer])
    return not any(holds(window, stop.start) for window in windows)


def without_lost_slots(shift: Shift) -> Shift:
    def without(trip: Trip) -> Trip:
        done = trip.so_far.stops_done if trip.so_far else 0
        stops = (
            stop
            if number < done or not stop.slot or holds(stop.slot, stop.start)
            else replace(stop, slot=None)
            for number, stop in enumerate(trip.stops)
        )
        return replace(trip, stops=tuple(stops))

    return tuple(map(without, shift))


def keeps_firms_limits(problem: Problem, shift: Shift, before: Shift) -> bool:
    """Or is no further over them than it was. The checker spares a truck on the road these limits."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    stops, stops_before = (sum(len(trip.stops) for trip in each) for each in (shift, before))
    distance, distance_before = (sum(trip.distance for trip in each) for each in (shift, before))
    return (
        shift[-1].returns <= max(latest_end(problem, shift), before[-1].returns) + _ROUNDING
        and distance <= max(vehicle.max_km, distance_before) + _ROUNDING
        and stops <= max(vehicle.max_stops or stops, stops_before)
    )
