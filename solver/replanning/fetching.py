"""An empty truck fetches the load of a broken one, and makes its stops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver.checking.times.drivers_hours import hours_violations
from solver.checking.times.trips import DrivenTrip
from solver.common.detours import distance_of, minutes_of, way_to
from solver.editing.insertion import with_load
from solver.evaluation.legs import arrival_after, traffic_table
from solver.evaluation.resuming import areas_between
from solver.evaluation.time_windows import hours_of
from solver.model import Problem, Vehicle
from solver.model.events import Fetch, Spell
from solver.packing.one_truck import Cargo
from solver.plan import SoFar, Stop, Trip
from solver.replanning.driving_on import WORK_TO_LOAD, driven_on
from solver.replanning.records import record_at_depot, record_of
from solver.replanning.timing import lateness
from solver.trips import Shift, build_shift
from solver.under_way import as_loaded, ends_of

USUAL_TRANSFER_MINUTES = 30.0


def fetched(
    problem: Problem,
    broken: Trip,
    goods: Cargo,
    to_come: Sequence[Stop],
    empty: Sequence[tuple[Vehicle, Shift]],
    minutes: float,
    now: float,
) -> Shift | None:
    """The shift of that `empty` truck which serves most of those stops, and least late."""
    so_far, found = record_of((broken,))[1], []
    for number, (vehicle, before) in enumerate(empty):
        stops = [stop for stop in to_come if vehicle.is_equipped_for(problem.customers_by_id[stop.customer])]
        while stops:
            shift = _fetching(problem, broken, so_far, vehicle, before, goods, stops, minutes, now)
            if shift and len(shift[-1].stops) == len(stops):
                found.append((-len(stops), lateness(problem, shift), shift[-1].cost, number, shift))
                break
            stops = [stop for stop in stops if stop.customer in shift[-1].customers] if shift else stops[:-1]
    return min(found)[-1] if found else None


def _fetching(
    problem: Problem,
    broken: Trip,
    stranded: SoFar,
    vehicle: Vehicle,
    before: Shift,
    goods: Cargo,
    stops: Sequence[Stop],
    minutes: float,
    now: float,
) -> Shift | None:
    hours, depot, place = hours_of(problem, vehicle), problem.depot_of(vehicle), stranded.position
    free = (max(record_of(before)[1].clock, before[-1].returns + vehicle.reload_minutes),) if before else ()
    leaves, way = float(max(now, hours.opens, *free)), way_to(problem, depot, place)
    areas = areas_between(problem, depot, ends_of(problem, place)[0])
    arrival = arrival_after(traffic_table(problem.travel.traffic), areas, leaves, minutes_of(way))
    start = max(arrival, stranded.clock)
    if leaves > hours.depot_closes or start >= hours.closes:
        return None
    names, whole = [stop.customer for stop in stops], replace(as_loaded(broken), so_far=None)
    cargo = {name: goods[name] for name in names}
    if not (
        loaded := with_load(
            problem, build_shift(problem, vehicle.name, [(names, whole)]), 0, cargo, WORK_TO_LOAD
        )
    ):
        return None
    trip = replace(loaded[0], stops=tuple(stops), leaves=leaves, turn=len(before) + 1)
    fetch = Fetch(truck=broken.number, position=place, start=start, end=start + minutes)
    log = (
        Spell(kind="drive", start=leaves, end=arrival, distance=distance_of(way)),
        *([Spell(kind="wait", start=arrival, end=start)] if start > arrival else []),
        Spell(kind="transfer", start=start, end=fetch.end),
    )
    so_far = replace(record_at_depot(problem, trip), clock=fetch.end, position=place, log=log, fetch=fetch)
    number = before[0].number if before else 0
    shift = driven_on(problem, (*before, replace(trip, so_far=so_far, number=number)), set())
    # The way there is in the record, which the checker does not judge, although it is still to be driven.
    entries = [entry for turn in range(len(shift)) for entry in DrivenTrip(problem, shift, turn).log]
    return None if any(hours_violations(problem, vehicle, entries)) else shift
