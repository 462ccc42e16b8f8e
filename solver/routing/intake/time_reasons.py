"""Which limit on time keeps an order from every truck, by how much, and what would help."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from solver.common import wording
from solver.common.travel import trip_legs
from solver.common.wording import LAWS, Reason, with_remedy
from solver.evaluation.time_windows import HORIZON, TOLERANCE
from solver.model import Customer, Problem, Site, Vehicle
from solver.routing.intake.reach import Easing, Limit, Reach, TripTimes

# A trip that must be late is timed to end as soon as it can, so its other figures may not be the least.
_SUREST_FIRST = {Limit.END: 0, Limit.WINDOW: 1}
_ON_HOURS = {Limit.DRIVING, Limit.DAY, Limit.LAST_DRIVING}
_SOMEWHAT_LATER = 120.0  # minutes: as much as a reader takes "a longer shift" or "a later window" to mean


def time_obstacle(customer: Customer, reaches: Iterable[Reach]) -> str:
    """For an order that none of these trucks can drive. It speaks of the one that comes nearest.

    A remedy is named only if it would be enough.
    """
    bounds = {reach: reach.least_times(customer) for reach in dict.fromkeys(reaches)}
    nearest = sorted(bounds, key=lambda reach: _excess(reach, customer, bounds[reach]))
    reach, times = nearest[0], bounds[nearest[0]]
    if broken := reach.broken_by(customer, times):
        words = _Words(reach, customer, times, is_bound=True)
        return _limit_on_hours_behind(broken[0], reach, customer) or words.reason(broken[0], nearest)
    if not sum(reach.paths.direct(customer)) < HORIZON:
        return Reason.NO_ROUTE()
    times = reach.times_alone(customer)
    if broken := sorted(reach.broken_by(customer, times), key=lambda limit: _SUREST_FIRST.get(limit, 2)):
        words = _Words(reach, customer, times, is_bound=False)
        return _limit_on_hours_behind(broken[0], reach, customer) or Reason.NOT_EVEN_ALONE(
            reason=words.reason(broken[0], nearest[:1])
        )
    return Reason.NO_ROUTE()


def _limit_on_hours_behind(limit: Limit, reach: Reach, customer: Customer) -> str:
    """For a trip that is late, and would be over the driver's hours if it were allowed to be.

    To name its lateness would suggest that a few minutes are lacking, where only a drive by night helps.
    """
    is_limited = reach.traffic.has_traffic and min(reach.hours.most_driving, reach.hours.longest) < HORIZON
    if limit not in _SUREST_FIRST or not is_limited or not sum(reach.paths.direct(customer)) < HORIZON:
        return ""
    times = reach.times_alone(customer)
    if _ON_HOURS.isdisjoint(reach.broken_by(customer, times)):
        return ""
    closes = times.start + customer.service_minutes + _SOMEWHAT_LATER
    patient = replace(customer, window_end=max(customer.window_end, closes))
    problem, vehicle = _with_open_end(*_with_open_depot(reach.problem, reach.vehicle))
    ends = max(reach.hours.closes, times.done + _SOMEWHAT_LATER)
    later = Reach(problem, replace(vehicle, shift_end=ends), reach.paths)
    if later.can_drive(patient):
        return ""
    times = later.times_alone(patient)
    if not (broken := later.broken_by(patient, times)) or not _ON_HOURS.issuperset(broken):
        return ""
    return Reason.NOT_EVEN_ALONE(reason=_Words(reach, customer, times, is_bound=False).reason(broken[0], ()))


def _excess(reach: Reach, customer: Customer, times: TripTimes) -> tuple[bool, bool, bool, float]:
    hours, broken = reach.hours, reach.broken_by(customer, times)
    minutes = max(times.done - hours.closes, times.day - hours.longest, times.driving - hours.most_driving)
    is_late = Limit.WINDOW in broken
    return bool(broken), Limit.ROAD in broken, is_late, times.start if is_late else minutes


class _Words:
    def __init__(self, reach: Reach, customer: Customer, times: TripTimes, is_bound: bool) -> None:
        self._reach, self._customer, self._times, self._is_bound = reach, customer, times, is_bound
        self._problem, self._vehicle, self._hours = reach.problem, reach.vehicle, reach.hours
        self._law = LAWS.get(reach.vehicle.hours_rule, "")

    def reason(self, limit: Limit, reaches: Iterable[Reach]) -> str:
        """A later window is tried with each of the `reaches`."""
        service = self._duration(self._customer.service_minutes)
        match limit:
            case Limit.STOP_IN_WINDOW:
                longest = self._duration(max(closes - opens for opens, closes in self._customer.windows))
                reason = Reason.STOP_OUTLASTS_WINDOW(time=service, limit=longest)
                return self._with_open_window(reason, "a longer window", reaches)
            case Limit.ROAD:
                return self._no_road()
            case Limit.DRIVING:
                return self._too_much_driving()
            case Limit.WORK_WITHOUT_BREAK:
                most = self._duration(self._hours.law.most_at_work)
                return Reason.STOP_NEEDS_BREAK(time=service, law=self._law, limit=most)
            case Limit.WINDOW:
                return self._with_open_window(self._late_for_window(), "a later window", reaches)
            case Limit.END:
                return self._ends_too_late()
            case Limit.DAY:
                return self._day_too_long()
            case Limit.LAST_DRIVING:
                time, most = map(self._duration, (self._times.until_last_drive, self._hours.law.last_driving))
                return self._allowing_for(Reason.DRIVES_TOO_LATE(time=time, law=self._law, limit=most))
            case Limit.DEPARTURE:
                time, closes = map(self._clock, (self._times.leaves, self._hours.depot_closes))
                reason = Reason.LEAVES_TOO_LATE(time=time, limit=closes)
                return self._with_remedy(reason, "longer depot hours", _with_open_depot)

    def _no_road(self) -> str:
        is_reached = self._reach.paths.quickest(self._customer, with_stays=True)[0] < HORIZON
        return (
            Reason.NO_ROAD_TO_END(end=self._other_end) if is_reached and self._other_end else Reason.NO_ROAD()
        )

    def _too_much_driving(self) -> str:
        driving, legal = self._times.driving, self._hours.law.most_driving
        is_direct = math.isclose(driving, sum(self._reach.paths.direct(self._customer)))
        time = self._duration(driving)
        if self._is_bound and (self._reach.traffic.has_traffic or not is_direct):
            time = f"at least {time}"
        way = f", with the way to {self._other_end}" if self._other_end else ""
        is_illegal = driving > legal + TOLERANCE
        reason: str = Reason.TOO_MUCH_DRIVING(
            time=time,
            way=way,
            rule=f"{self._law} allow" if is_illegal else "a truck may drive",
            limit=self._duration(legal if is_illegal else self._hours.most_driving),
        )
        if self._reach.traffic.has_traffic and not self._is_bound:
            reason = Reason.ALLOWING_FOR(reason=reason, what="the traffic")
        return self._with_remedy(reason, "a higher limit on driving", _with_any_driving)

    def _late_for_window(self) -> str:
        is_done_by = self._problem.rules.done_by
        service = self._customer.service_minutes if is_done_by else 0.0
        time, limit = self._times.start + service, self._problem.windows_of(self._customer)[-1][1] + service
        if self._is_bound and not is_done_by:
            return self._allowing_for(Reason.WINDOW_CLOSES(limit=self._clock(limit), time=self._clock(time)))
        verb = "end" if is_done_by else "begin"
        return self._allowing_for(
            Reason.UNLOADS_LATE(verb=verb, time=self._when(time), limit=self._clock(limit))
        )

    def _ends_too_late(self) -> str:
        state = f"at {self._other_end}" if self._other_end else "back" if self._vehicle.returns else "done"
        if self._hours.closes == self._vehicle.shift_end:
            deadline, remedy, easing = "its shift ends", "a longer shift", _with_open_shift
        elif self._other_end:
            deadline, remedy, easing = "that closes", f"longer hours at {self._other_end}", _with_open_end
        else:
            deadline, remedy, easing = "the depot closes", "longer depot hours", _with_open_depot
        time, limit = self._when(self._times.done), self._clock(self._hours.closes)
        reason = Reason.ENDS_TOO_LATE(state=state, time=time, deadline=deadline, limit=limit)
        return self._with_remedy(self._allowing_for(reason), remedy, easing)

    def _day_too_long(self) -> str:
        day, legal = self._times.day, self._hours.law.longest_day
        if day > legal + TOLERANCE:
            time, limit = self._duration(day), self._duration(legal)
            time = f"at least {time}" if self._is_bound else time
            return self._allowing_for(Reason.DAY_OVER_LAW(time=time, law=self._law, limit=limit))
        reason = Reason.DAY_TOO_LONG(hours=math.ceil(round(day / 6, 6)) / 10, limit=self._vehicle.max_hours)
        return self._with_remedy(self._allowing_for(reason), "a longer working day", _with_any_day)

    @property
    def _other_end(self) -> str:
        """Empty if the truck ends at its depot, or at its last stop."""
        end = self._problem.end_of(self._vehicle)
        return end.label if end and end is not self._problem.depot_of(self._vehicle) else ""

    def _allowing_for(self, reason: str) -> str:
        counted = {
            "the traffic": self._reach.traffic.has_traffic,
            "the driver's breaks": self._times.has_breaks,
        }
        what = " and ".join(name for name, is_counted in counted.items() if is_counted)
        return Reason.ALLOWING_FOR(reason=reason, what=what) if what else reason

    def _with_remedy(self, reason: str, remedy: str, easing: Easing) -> str:
        return with_remedy(reason, remedy if _can_go(self._reach.eased(easing), self._customer) else "")

    def _with_open_window(self, reason: str, remedy: str, reaches: Iterable[Reach]) -> str:
        always_open = replace(self._customer, window_end=math.inf)
        return with_remedy(reason, remedy if any(_can_go(reach, always_open) for reach in reaches) else "")

    def _when(self, time: float) -> str:
        may_be_later = self._hours.break_count or self._law or self._reach.traffic.has_traffic
        return f"{'no sooner than' if self._is_bound and may_be_later else 'at'} {self._clock(time)}"

    def _clock(self, time: float) -> str:
        return wording.clock(self._problem, time)

    def _duration(self, minutes: float) -> str:
        return wording.duration(self._problem, minutes)


def _can_go(reach: Reach, customer: Customer) -> bool:
    problem, vehicle = reach.problem, reach.vehicle
    if vehicle.max_km < math.inf:
        distances, _ = trip_legs(problem, problem.depot_of(vehicle), [customer], problem.end_of(vehicle))
        if sum(distances) > vehicle.max_km:
            return False
    return reach.can_drive(customer)


def _with_any_driving(problem: Problem, vehicle: Vehicle) -> tuple[Problem, Vehicle]:
    return problem, replace(vehicle, max_driving_hours=math.inf)


def _with_any_day(problem: Problem, vehicle: Vehicle) -> tuple[Problem, Vehicle]:
    return problem, replace(vehicle, max_hours=math.inf)


def _with_open_shift(problem: Problem, vehicle: Vehicle) -> tuple[Problem, Vehicle]:
    return problem, replace(vehicle, shift_end=math.inf)


def _with_open_depot(problem: Problem, vehicle: Vehicle) -> tuple[Problem, Vehicle]:
    return _with_open(problem, problem.depot_of(vehicle)), vehicle


def _with_open_end(problem: Problem, vehicle: Vehicle) -> tuple[Problem, Vehicle]:
    if isinstance(vehicle.ends_at, Site):
        return problem, replace(vehicle, ends_at=replace(vehicle.ends_at, window_end=math.inf))
    return _with_open(problem, problem.end_of(vehicle)), vehicle


def _with_open(problem: Problem, depot: Site | None) -> Problem:
    first, *others = (
        replace(each, window_end=math.inf) if each is depot else each for each in problem.depots
    )
    return replace(problem, depot=first, other_depots=tuple(others))
