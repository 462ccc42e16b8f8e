"""Give a search its plan: from given trips, from nothing, or from a blind search."""

from __future__ import annotations

import math

from solver._arrays import Ints, Record, Records
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.routing.day import DEPOT, Day
from solver.routing.loading import FIRST_EFFORT, load_tour
from solver.routing.memory import remember_hope, remember_load
from solver.routing.recreate import recreate
from solver.routing.ruin import shed_one, shed_until_possible
from solver.routing.state import append, commit, keep_if_best, touch
from solver.routing.tours import ABSENT, insert, refresh

_FILL_ROUNDS = 6
_TRIES_BEFORE_SHEDDING = 2


@entry
def clear_trial(day: Day, search: Record) -> None:
    """Empty every tour, ready for `add_trip`."""
    trial = search.trial
    for slot in range(trial.count):
        touch(search, slot)
        trial.tours[slot].first = trial.tours[slot].last = trial.tours[slot].size = 0
        refresh(day, trial, trial.tours[slot])
    trial.count = 0
    for order in range(len(day.orders)):
        trial.visits[order].tour = ABSENT


@entry
def add_trip(day: Day, search: Record, vehicle: int, stops: Ints) -> None:
    trial, slot = search.trial, search.trial.count
    trial.count += 1
    touch(search, slot)
    trial.tours[slot].vehicle = vehicle
    for index in range(len(stops)):
        insert(trial, slot, stops[index - 1] if index else DEPOT, stops[index])
    refresh(day, trial, trial.tours[slot])


@entry
def remember_trip(
    day: Day, memory: Record, search: Record, vehicle: int, stops: Ints, blocks: Records, loaded: bool
) -> int:
    """Put a trip in memory, as loaded or as worth a try, by way of the first tour of an empty trial."""
    trial, tour = search.trial, search.trial.tours[0]
    add_trip(day, search, vehicle, stops)
    if tour.cost < math.inf and loaded:
        remember_load(memory, trial, tour, blocks)
    elif tour.cost < math.inf:
        remember_hope(memory, trial, tour)
    trial.count = tour.first = tour.last = tour.size = 0
    return tour.key  # type: ignore[no-any-return]  # int() would make it signed


@entry
def settle(day: Day, memory: Record, search: Record) -> None:
    """Make the trial a loaded plan and the current one: shed what does not load, and place what is absent."""
    search.patience = FIRST_EFFORT
    for attempt in range(_FILL_ROUNDS + 1):
        for slot in range(search.trial.count):
            _shed_until_loaded(day, memory, search, slot)
        search.waiting.count = 0
        for order in range(1, len(day.orders)):
            if search.trial.visits[order].tour == ABSENT:
                append(search.waiting, order)
        if not search.waiting.count or attempt == _FILL_ROUNDS or is_raised(memory.halt):
            break
        search.least_log_odds = 1.0 + attempt * attempt / 2  # ever safer
        recreate(day, memory, search, False)
    search.absent.count = 0
    commit(day, search)
    keep_if_best(day, search)


@kernel
def _shed_until_loaded(day: Day, memory: Record, search: Record, slot: int) -> None:
    tour, failures = search.trial.tours[slot], 0
    touch(search, slot)
    shed_until_possible(day, search, slot)
    while tour.size and not load_tour(day, memory, search, tour, memory.routes[0]):
        failures += 1
        if failures % _TRIES_BEFORE_SHEDDING == 0:
            search.waiting.count = 0
            shed_one(day, search, tour)
            shed_until_possible(day, search, slot)
    search.waiting.count = 0
