"""Take strings of nearby stops out of the trial, after Christiaens and Vanden Berghe's string removal."""

from __future__ import annotations

import math

from solver._arrays import Record
from solver.compiled.chance import below, happens, uniform
from solver.compiled.jit import kernel
from solver.routing.day import Day
from solver.routing.room import ceiling
from solver.routing.state import append, count_trucks, is_free, take_out, touch
from solver.routing.tours import ABSENT, all_allowed, nth_stop, refresh, reverse

_MEAN_REMOVED = 8.0
_LONGEST_STRING = 10
_ABSENT_PER_TRIAL = 6


@kernel
def ruin(day: Day, search: Record) -> None:
    trial = search.trial
    _call_absent(search)
    near_absent = search.waiting.count and happens(0.5)
    centre = search.waiting.values[0] if near_absent else 1 + below(len(day.orders) - 1)
    longest = min(_LONGEST_STRING, len(day.orders) / max(1, trial.count))
    strings = int(uniform(1.0, max(3.0, 4 * _MEAN_REMOVED / (1 + longest))))
    for order in day.neighbours[centre]:
        slot = trial.visits[order].tour
        if slot != ABSENT and not search.is_touched[slot]:
            size = trial.tours[slot].size
            whole = search.touched.count == 0 and size < 4 * _LONGEST_STRING and happens(0.02)
            _remove_string(search, order, size if whole else int(uniform(1.0, min(size, longest) + 1)))
            if search.touched.count >= strings:
                break
    if search.touched.count:
        _vary_tour(day, search, search.touched.values[below(search.touched.count)])
    for index in range(search.touched.count):
        shed_until_possible(day, search, search.touched.values[index])


@kernel
def _call_absent(search: Record) -> None:
    absent = search.absent
    for index in range(min(absent.count, _ABSENT_PER_TRIAL)):
        other = index + below(absent.count - index)
        absent.values[index], absent.values[other] = absent.values[other], absent.values[index]
        append(search.waiting, absent.values[index])


@kernel
def _remove_string(search: Record, member: int, length: int) -> None:
    """Remove `length` stops around `member`; half of the time, some in the middle stay."""
    visits = search.trial.visits
    tour = search.trial.tours[visits[member].tour]
    staying = 1 + below(tour.size - length) if 1 < length < tour.size and happens(0.5) else 0
    start = end = member
    for _ in range(length + staying - 1):
        if visits[start].previous and (not visits[end].next or happens(0.5)):
            start = visits[start].previous
        else:
            end = visits[end].next
    stay_from = 1 + below(length - 1)
    for position in range(length + staying):
        order, start = start, visits[start].next
        if not stay_from <= position < stay_from + staying:
            take_out(search, order)


@kernel
def _vary_tour(day: Day, search: Record, slot: int) -> None:
    """Now and then turn a tour round, or change its type of truck, which insertion never does."""
    trial = search.trial
    tour = trial.tours[slot]
    if not day.reversible and happens(0.05):
        reverse(trial, tour)
    if len(day.vehicles) > 1 and happens(0.2):
        count_trucks(day, search)
        vehicle, other = below(len(day.vehicles)), below(trial.count)
        if is_free(day, search, vehicle):
            _change_vehicle(day, search, slot, vehicle)
        elif trial.tours[other].size and tour.size:
            vehicle = trial.tours[other].vehicle
            _change_vehicle(day, search, other, tour.vehicle)
            _change_vehicle(day, search, slot, vehicle)


@kernel
def _change_vehicle(day: Day, search: Record, slot: int, vehicle: int) -> None:
    tour = search.trial.tours[slot]
    if tour.vehicle != vehicle:
        touch(search, slot)
        tour.vehicle = vehicle
        refresh(day, search.trial, tour)
        while tour.size > 1 and tour.bulk > ceiling(day.vehicles[vehicle], search.least_log_odds):
            shed_one(day, search, tour)


@kernel
def shed_one(day: Day, search: Record, tour: Record) -> None:
    take_out(search, nth_stop(search.trial, tour, below(tour.size)))
    refresh(day, search.trial, tour)


@kernel
def shed_until_possible(day: Day, search: Record, slot: int) -> None:
    """Even a shorter tour can be impossible: a matrix need not make the direct road the quickest."""
    tour = search.trial.tours[slot]
    refresh(day, search.trial, tour)
    while tour.cost == math.inf or not all_allowed(day, search.trial, tour, tour.vehicle):
        shed_one(day, search, tour)
