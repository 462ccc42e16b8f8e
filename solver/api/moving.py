"""Change a plan by hand, and leave the other boxes in their places where that is legal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from solver.loading import require_routes
from solver.model import Problem
from solver.moves.terms import Carrier, Destination, MoveRefused, NextTrip, NoTruck, Visit
from solver.plan import Plan
from solver.warm_up.preparing import prepare

if TYPE_CHECKING:
    from solver.moves.editor import Editor


def move_stop(
    problem: Problem,
    plan: Plan,
    customer: str | Sequence[str],
    *,
    from_truck: int | Sequence[int | None] | None,
    to_truck: int | str | None,
    position: int | None = None,
    as_next_trip: bool = False,
    as_unserved: bool = False,
    may_break_slots: bool = False,
) -> Plan:
    """The checked plan with one stop moved, or several together. A truck that is left without stops
    disappears; the others keep their numbers.

    Args:
        from_truck: a position in `plan.trucks`, or None for boxes that are on no truck. For several
            customers, one for all or one for each.
        to_truck: a position in `plan.trucks`, the name of a vehicle to add to the plan, or None
            for the order's carrier.
        position: where the stop comes among those of its new truck, from 0; further stops follow it. With
            None, each goes to the cheapest position that is in time and for which a load is found.
        as_next_trip: the stop gets a trip of its own, which that truck makes after the trip `to_truck`.
        as_unserved: with no `to_truck`, the stop is left unserved instead of going by carrier.
        may_break_slots: a promised slot does not stand in the way, and is listed in `Plan.broken_slots`.
    """
    names = [customer] if isinstance(customer, str) else list(customer)
    trucks = list(from_truck) if isinstance(from_truck, Sequence) else [from_truck] * len(names)
    if len(trucks) != len(names):
        raise ValueError(f"from_truck names {len(trucks)} trucks for {len(names)} customers.")
    if as_unserved and to_truck is not None:
        raise ValueError("A stop that is left unserved has no to_truck.")
    to: Destination
    if to_truck is None:
        to = NoTruck() if as_unserved else Carrier()
    else:
        to = NextTrip(to_truck) if as_next_trip and not isinstance(to_truck, str) else to_truck
    return editor_of(problem, plan).move(list(map(Visit, names, trucks)), to, position, may_break_slots)


def swap_stops(
    problem: Problem,
    plan: Plan,
    first: tuple[str, int | None],
    second: tuple[str, int | None],
    *,
    may_break_slots: bool = False,
) -> Plan:
    """The checked plan in which two stops have changed places. If that fails between two trips, each goes to
    its best position on the other's.

    A stop is given as its customer and its position in `plan.trucks`. One of them may be on no truck: None.
    """
    return editor_of(problem, plan).swap(Visit(*first), Visit(*second), may_break_slots)


def reorder_stops(problem: Problem, plan: Plan, truck: int) -> Plan:
    """The checked plan with that trip's stops in the cheapest order found that loads and keeps every slot.

    It is `plan` itself if no order is cheaper. If one is, and does not load, this raises `MoveRefused`.
    """
    return editor_of(problem, plan).reorder(truck)


def editor_of(problem: Problem, plan: Plan, *, locked: int = 0, is_patient: bool = True) -> Editor:
    require_routes(problem, MoveRefused("This plan only loads trucks; it has no stops to move."))
    prepare()
    from solver.moves.editor import Editor  # loads Numba

    return Editor(problem, plan, locked=locked, is_patient=is_patient)
