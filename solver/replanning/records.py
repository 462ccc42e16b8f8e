"""Turn what a shift was planned to do until now, and what is reported of it, into its record.

The trip that left last gets `so_far`. Its stops to come keep their old times until `timing.py` has seen them.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from dataclasses import replace

from solver.common.detours import along, at_site, distance_of, minutes_of, way_from, way_to
from solver.common.wording import clock
from solver.evaluation.activities import ActivityKind
from solver.evaluation.legs import free_minutes_between, traffic_table
from solver.evaluation.replay import replay
from solver.evaluation.resuming import areas_between
from solver.model import Problem, Site, Vehicle
from solver.model.events import FAILED, Fetch, Position, Spell
from solver.plan import SoFar, Stop, Trip
from solver.replanning.reports import Report
from solver.trips import Shift
from solver.under_way import as_loaded, ends_of, last_record

_USUAL_LOADING = 15.0  # minutes; no truck leaves in the minute in which its goods are asked for
_MOMENT = 1e-6


def loading_minutes(vehicle: Vehicle) -> float:
    return vehicle.reload_minutes or _USUAL_LOADING


def current_turn(shift: Sequence[Trip], time: float) -> int | None:
    """The position of the last trip that has left."""
    return max((n for n, trip in enumerate(shift) if trip.so_far or trip.leaves < time), default=None)


def with_trip(shift: Shift, turn: int, trip: Trip) -> Shift:
    return *shift[:turn], trip, *shift[turn + 1 :]


def record_of(shift: Shift) -> tuple[int, SoFar]:
    """Of a shift that has one."""
    turn = last_record(shift)
    so_far = None if turn is None else shift[turn].so_far
    assert turn is not None and so_far is not None
    return turn, so_far


def with_record(shift: Shift, so_far: SoFar) -> Shift:
    turn = record_of(shift)[0]
    return with_trip(shift, turn, replace(shift[turn], so_far=so_far))


def record_at_depot(problem: Problem, trip: Trip) -> SoFar:
    return SoFar(
        clock=trip.leaves,
        position=at_site(problem.depot_of(problem.vehicles_by_name[trip.vehicle])),
        stops_done=0,
        log=(),
        unloading_order=trip.customers,
        boxes=trip.boxes,
        collected=trip.collected,
        counted=trip.counted,
        estimated=trip.estimated,
    )


def as_planned_until(problem: Problem, shift: Shift, time: float) -> Shift:
    """A stop or a break that has begun by then is seen through."""
    turn = current_turn(shift, time) or 0
    trip, vehicle = shift[turn], problem.vehicles_by_name[shift[0].vehicle]
    so_far = trip.so_far or record_at_depot(problem, trip)
    if not so_far.is_over and so_far.clock < time:
        so_far = _followed(problem, shift, turn, so_far, time)
    if so_far.is_back:
        free = min([time + loading_minutes(vehicle), *(each.leaves for each in shift[turn + 1 : turn + 2])])
        so_far = replace(so_far, clock=max(so_far.clock, free))
    return with_trip(shift, turn, replace(trip, so_far=so_far))


def with_time_to_load(problem: Problem, shift: Shift, now: float) -> Shift:
    """As planned until `now`, but a truck at the depot leaves no sooner than other goods can be put on."""
    so_far = record_of(shift := as_planned_until(problem, shift, now))[1]
    ready = now + loading_minutes(problem.vehicles_by_name[shift[0].vehicle])
    return with_record(shift, replace(so_far, clock=max(so_far.clock, ready))) if so_far.is_back else shift


def _followed(problem: Problem, shift: Shift, turn: int, so_far: SoFar, time: float) -> SoFar:
    trip, vehicle = shift[turn], problem.vehicles_by_name[shift[0].vehicle]
    end = problem.depot_of(vehicle) if shift[turn + 1 :] else problem.end_of(vehicle)
    sites: list[Site] = [*(problem.customers_by_id[name] for name in trip.customers), *filter(None, [end])]
    log, position, done = list(so_far.log), so_far.position, so_far.stops_done
    for each in replay(problem, shift)[turn].activities[1 + len(log) :]:
        if each.start >= time:
            break
        if each.kind is ActivityKind.DRIVE:
            until = min(each.end, time)
            position, distance = _driven(problem, position, sites[done], each.start, until)
            log.append(Spell(kind="drive", start=each.start, end=until, distance=distance))
        elif each.kind.is_stop:
            stop = trip.stops[done]
            log.append(Spell(kind="stop", start=stop.start, end=stop.departure))
            position, done = at_site(sites[done]), done + 1
        elif each.kind is ActivityKind.REST:
            log.append(Spell(kind="break", start=each.start, end=each.end))
        else:
            log.append(Spell(kind="wait", start=each.start, end=min(each.end, time)))
    until = max([min(time, trip.returns), *(spell.end for spell in log[-1:])])
    is_back = trip.returns <= time and done == len(trip.stops)
    if is_back and sites:
        position = at_site(sites[-1])
    return replace(so_far, clock=until, position=position, stops_done=done, log=tuple(log), is_back=is_back)


def _driven(
    problem: Problem, position: Position, site: Site, start: float, end: float
) -> tuple[Position, float]:
    areas = areas_between(problem, ends_of(problem, position)[0], site)
    minutes = free_minutes_between(traffic_table(problem.travel.traffic), areas, start, end)
    return along(way_from(problem, position, site), minutes)


def as_reported(problem: Problem, shift: Shift, report: Report, cancelled: Set[str], now: float) -> Shift:
    """Empty if the truck broke down before it left. Its loads are still those of the earlier plan."""
    if report.breakdown and not report.marks:
        if shift[0].leaves >= now:
            return ()
        shift = tuple(trip if trip.leaves < now else replace(trip, so_far=None) for trip in shift)
    visited = report.known_visits | report.marks.keys()
    starts = (s.start for trip in shift for s in trip.stops if s.customer in visited and s.start < now)
    # A late truck is where it should have been so much earlier, but past every stop that was marked.
    time = max([now - report.minutes_late, *(start + _MOMENT for start in starts)])
    if shift[0].leaves > now and shift[0].so_far is None and not report.minutes_late:
        shift = with_trip(shift, 0, replace(shift[0], leaves=now))  # a mark shows that it has left early
    shift = as_planned_until(problem, _reopened(problem, shift, time) if report.minutes_late else shift, time)
    shift = _marked(problem, shift, report, now)
    shift = _without_cancelled(problem, shift, cancelled)
    if report.minutes_late:
        shift = _delayed(problem, shift, report.minutes_late, now)
    return _broken_down(problem, shift, now) if report.breakdown else shift


def _reopened(problem: Problem, shift: Shift, time: float) -> Shift:
    """Without what an earlier record took for done from `time` on."""
    turn = current_turn(shift, time)
    if turn is None or (so_far := shift[turn].so_far) is None:
        return shift
    trip = shift[turn]
    stops = [n for n, spell in enumerate(so_far.log) if spell.kind == "stop"]
    done = sum(so_far.log[n].start < time for n in stops)
    if stops[done:]:
        stop = trip.stops[done]
        place = at_site(problem.customers_by_id[stop.customer])
        so_far = replace(
            so_far, clock=stop.start, position=place, stops_done=done, log=so_far.log[: stops[done]]
        )
    elif so_far.is_back and time < trip.returns:
        so_far = replace(so_far, clock=trip.returns)
    else:
        return shift
    return with_trip(shift, turn, replace(trip, so_far=replace(so_far, is_back=False)))


def _marked(problem: Problem, shift: Shift, report: Report, now: float) -> Shift:
    """A stop that is marked before its time is done now. The truck goes on from there."""
    turn, so_far = record_of(shift)
    trips, trip = list(shift), shift[turn]
    done, to_come = list(trip.stops[: so_far.stops_done]), list(trip.stops[so_far.stops_done :])
    unmatched = dict(report.marks)
    for name in as_loaded(trip).customers:
        stop = next((each for each in to_come if each.customer == name), None)
        if name not in unmatched or any(each.customer == name for each in done):
            continue
        to_come = [each for each in to_come if each is not stop]
        mark = unmatched[name]
        if mark.kind == FAILED and mark.at is None and (stop is None or stop.start >= now):
            del unmatched[name]  # nothing says that the truck was there, so it need not go
            continue
        so_far, time = _called_at(problem, trip, so_far, problem.customers_by_id[name])
        slot = stop.slot if stop else None
        done.append(Stop(customer=name, arrival=time, start=time, departure=time, slot=slot))
    trips[turn] = replace(trip, stops=(*done, *to_come), so_far=so_far)
    for position in range(turn, -1, -1):
        stops = (
            replace(stop, failed=unmatched.pop(stop.customer).kind == FAILED)
            if stop.customer in unmatched
            else stop
            for stop in trips[position].stops
        )
        trips[position] = replace(trips[position], stops=tuple(stops))
    for name, mark in unmatched.items():
        if not any(name in as_loaded(each).customers for each in trips[:turn]):
            raise ValueError(
                f"By {clock(problem, now)} {mark.truck} has not left with the goods for "
                f"{problem.customers_by_id[name].label}. If they are not wanted, cancel the order."
            )
    return tuple(trips)


def _called_at(problem: Problem, trip: Trip, so_far: SoFar, site: Site) -> tuple[SoFar, float]:
    """The time for it has gone into what the record took for done as planned."""
    time = trip.returns if so_far.is_over else so_far.clock
    distance = 0.0 if so_far.is_over else distance_of(way_from(problem, so_far.position, site))
    spells = (
        Spell(kind="drive", start=time, end=time, distance=distance),
        Spell(kind="stop", start=time, end=time),
    )
    place = so_far.position if so_far.is_over else at_site(site)
    return replace(so_far, position=place, stops_done=so_far.stops_done + 1, log=(*so_far.log, *spells)), time


def _without_cancelled(problem: Problem, shift: Shift, cancelled: Set[str]) -> Shift:
    turn, so_far = record_of(shift)
    trip = shift[turn]
    done, to_come = trip.stops[: so_far.stops_done], trip.stops[so_far.stops_done :]
    for stop in (*(stop for each in shift[:turn] for stop in each.stops), *done):
        if stop.customer in cancelled and not stop.failed:
            raise ValueError(
                f"{problem.customers_by_id[stop.customer].label} was served at {clock(problem, stop.start)}, "
                "so it is too late to cancel. If it was not, report the stop as failed or the truck as late."
            )
    stops = (*done, *(stop for stop in to_come if stop.customer not in cancelled))
    return with_trip(shift, turn, replace(trip, stops=stops))


def _delayed(problem: Problem, shift: Shift, minutes: float, now: float) -> Shift:
    turn, so_far = record_of(shift)
    trip = shift[turn]
    if so_far.is_back:
        if not shift[turn + 1 :]:
            name = trip.label or f"{trip.noun.capitalize()} {trip.number}"
            raise ValueError(
                f"{name} was to be done by {clock(problem, trip.returns)}. "
                f"At {clock(problem, now)} it is done even if it is {minutes:g} minutes late."
            )
        return with_record(shift, replace(so_far, clock=max(shift[turn + 1].leaves + minutes, now)))
    if so_far.fetch and now - minutes < so_far.fetch.end and not so_far.stops_done:
        return with_record(shift, _fetching_later(so_far, so_far.fetch, minutes, now - minutes))
    until = max(so_far.clock + minutes, now)
    if not so_far.log and trip.leaves >= now:
        return with_trip(shift, turn, replace(trip, leaves=until, so_far=replace(so_far, clock=until)))
    # On the road it counts as driving, which is the safe side for the driver's hours.
    is_on_the_road = not so_far.log or so_far.log[-1].kind == "drive"
    spell = Spell(kind="drive" if is_on_the_road else "delay", start=so_far.clock, end=until)
    return with_record(shift, replace(so_far, clock=until, log=(*so_far.log, spell)))


def _fetching_later(so_far: SoFar, fetch: Fetch, minutes: float, time: float) -> SoFar:
    """The way there takes longer or, if the truck is there at `time`, the moving of the load."""
    longer = next(n for n, spell in enumerate(so_far.log) if spell.end > time)
    log = (
        replace(spell, start=spell.start + minutes * (n > longer), end=spell.end + minutes * (n >= longer))
        for n, spell in enumerate(so_far.log)
    )
    fetch = replace(fetch, start=fetch.start + minutes * (time < fetch.start), end=fetch.end + minutes)
    return replace(so_far, clock=so_far.clock + minutes, log=tuple(log), fetch=fetch)


def _short_of_its_load(problem: Problem, trip: Trip, so_far: SoFar, fetch: Fetch, now: float) -> SoFar:
    """Of a fetching truck that breaks down empty."""
    depot, drive = problem.depot_of(problem.vehicles_by_name[trip.vehicle]), so_far.log[0]
    way = way_to(problem, depot, fetch.position)
    share = min((now - drive.start) / (drive.end - drive.start), 1.0) if drive.end > drive.start else 1.0
    position, distance = along(way, share * minutes_of(way))
    log = (replace(drive, distance=distance), *so_far.log[1:])
    return SoFar(clock=now, position=position, stops_done=0, log=log, unloading_order=())


def _broken_down(problem: Problem, shift: Shift, now: float) -> Shift:
    """Its stops to come stay for now, so that they can be fetched."""
    turn, so_far = record_of(shift)
    trip = shift[turn]
    if so_far.fetch and now < so_far.fetch.end and not so_far.stops_done:
        so_far = _short_of_its_load(problem, trip, so_far, so_far.fetch, now)
        trip = replace(trip, boxes=(), collected=(), counted=(), estimated=())
    if not so_far.is_back:
        log = list(so_far.log)
        while log and log[-1].kind != "stop" and log[-1].start >= now:
            log.pop()
        if log and log[-1].kind not in ("stop", "break"):
            log[-1] = replace(log[-1], end=min(log[-1].end, now))
        until = max([now, *(spell.end for spell in log[-1:])])
        so_far = replace(so_far, clock=until, log=tuple(log))
        trip = replace(trip, leaves=min(trip.leaves, until), returns=until)
    return *shift[:turn], replace(trip, so_far=replace(so_far, is_broken=True))
