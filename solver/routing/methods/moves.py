"""The neighbourhood of the tabu search. A move edits the trial, and names an order and one other number."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.evaluator import can_carry
from solver.routing.draft.routes import ABSENT, empty_slot, insert, remove
from solver.routing.draft.state import SearchState, append, is_free, touch

# The other number is an order for the first four kinds, and a type of truck for the next two.
AFTER, BEFORE, SWAP, RELINK, OWN_TRUCK, OTHER_TRUCK, LEAVE_OUT = range(7)


@kernel
def apply(day: Day, search: SearchState, kind: int, order: int, other: int) -> bool:
    """False if the move means nothing here, or plainly overloads a truck; the trial is then unchanged."""
    trial = search.trial
    slot = trial.visits[order].route
    if kind <= RELINK:
        return trial.visits[other].route != ABSENT and _apply_to_pair(day, search, kind, order, other)
    if kind == LEAVE_OUT:
        if slot != ABSENT:
            _lift(search, order)
            append(search.waiting, order)
        return bool(slot != ABSENT)
    if not is_free(day, search, other):
        return False
    if kind == OWN_TRUCK and (slot == ABSENT or trial.routes[slot].size > 1):
        slot = empty_slot(trial)
        _lift(search, order)
        _put(search, slot, DEPOT, order)
    elif (
        kind == OWN_TRUCK
        or slot == ABSENT
        or trial.routes[slot].first != order
        or trial.routes[slot].vehicle == other
    ):
        return False
    touch(search, slot)
    trial.routes[slot].vehicle = other
    return True


@kernel
def _apply_to_pair(day: Day, search: SearchState, kind: int, order: int, other: int) -> bool:
    visits = search.trial.visits
    slot, its_slot = visits[order].route, visits[other].route
    if kind == RELINK:
        return slot != ABSENT and visits[order].next != other and _relink(search, order, other)
    route = search.trial.routes[its_slot]
    added = day.orders[order].weight - (day.orders[other].weight if kind == SWAP else 0.0)
    if slot != its_slot and not can_carry(day.vehicles[route.vehicle], route.weight + added, 0.0):
        return False
    if kind == SWAP:
        if slot == its_slot and order in (visits[other].previous, visits[other].next):
            return False
        _swap(search, order, other)
        return True
    previous = other if kind == AFTER else visits[other].previous
    if slot == its_slot and previous in (order, visits[order].previous):
        return False
    _lift(search, order)
    _put(search, its_slot, previous, order)
    return True


@kernel
def _lift(search: SearchState, order: int) -> None:
    if search.trial.visits[order].route != ABSENT:
        touch(search, search.trial.visits[order].route)
        remove(search.trial, order)


@kernel
def _put(search: SearchState, slot: int, previous: int, order: int) -> None:
    touch(search, slot)
    insert(search.trial, slot, previous, order)


@kernel
def _swap(search: SearchState, order: int, other: int) -> None:
    """If `order` was on no truck, `other` is now."""
    visits = search.trial.visits
    slot, previous = visits[order].route, visits[order].previous
    _lift(search, order)
    _put(search, visits[other].route, other, order)
    _lift(search, other)
    if slot == ABSENT:
        append(search.waiting, other)
    else:
        _put(search, slot, previous, other)


@kernel
def _relink(search: SearchState, order: int, other: int) -> bool:
    """Make `other` follow `order`: two routes exchange their tails, and one turns round the part between."""
    visits = search.trial.visits
    slot, its_slot, tail = visits[order].route, visits[other].route, visits[order].next
    if slot == its_slot:
        later = tail
        while later and later != other:
            later = visits[later].next
        while later and visits[order].next != other:
            moving = visits[tail].next
            _lift(search, moving)
            _put(search, slot, order, moving)
        return bool(later)
    head_end = visits[other].previous
    _move_tail(search, other, slot, order)
    _move_tail(search, tail, its_slot, head_end)
    return True


@kernel
def _move_tail(search: SearchState, first: int, slot: int, previous: int) -> None:
    while first:
        following = search.trial.visits[first].next
        _lift(search, first)
        _put(search, slot, previous, first)
        previous, first = first, following
