"""How far the trips of a plan have come, once it has been planned on during its day."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from solver.model import Problem, Site
from solver.model.events import CANCELLED, FAILED, STOP_EVENTS, Position
from solver.plan import Plan, Stop, Trip, pieces_of


def has_left(plan: Plan, position: int) -> bool:
    """By `plan.now`. Its load is then fixed."""
    trip = plan.trucks[position]
    return plan.now is not None and (trip.so_far is not None or trip.leaves < plan.now)


def stops_done(plan: Plan, position: int) -> int:
    """By `plan.now`, from the first on. One that has begun counts, and so does one that failed."""
    return 0 if plan.now is None else stops_done_by(plan.trucks[position], plan.now)


def stops_done_by(trip: Trip, time: float) -> int:
    return max(sum(stop.start < time for stop in trip.stops), trip.so_far.stops_done if trip.so_far else 0)


def last_record(shift: Sequence[Trip]) -> int | None:
    """The position of the last trip that has `so_far`."""
    return max((n for n, trip in enumerate(shift) if trip.so_far), default=None)


def untimed(customer: str, slot: tuple[float, float] | None = None) -> Stop:
    return Stop(customer=customer, arrival=0.0, start=0.0, departure=0.0, slot=slot)


def as_loaded(trip: Trip) -> Trip:
    """With all that is aboard, and a stop for each customer in unloading order, whether it is made or not.

    A stop that is not made has no times.
    """
    if (so_far := trip.so_far) is None:
        return trip
    made = {stop.customer: stop for stop in trip.stops}
    return replace(
        trip,
        stops=tuple(made.get(customer) or untimed(customer) for customer in so_far.unloading_order),
        boxes=so_far.boxes,
        collected=so_far.collected,
        counted=so_far.counted,
        estimated=so_far.estimated,
    )


def not_served(trip: Trip) -> tuple[str, ...]:
    """The customers at whom it failed or no longer stops. Their deliveries stay aboard."""
    served = {stop.customer for stop in trip.stops if not stop.failed}
    return tuple(customer for customer in as_loaded(trip).customers if customer not in served)


def closed_orders(plan: Plan) -> dict[str, str]:
    """By customer, "failed" or "cancelled": no truck goes there again today."""
    last = {(event.customer, event.number): event.kind for event in plan.events if event.kind in STOP_EVENTS}
    closed = {customer: kind for (customer, _), kind in last.items() if kind == FAILED}
    return closed | {customer: kind for (customer, _), kind in last.items() if kind == CANCELLED}


def closed_among_unserved(plan: Plan) -> dict[str, str]:
    """They stand in `Plan.unserved`, though they lack no truck."""
    closed = closed_orders(plan)
    return {entry.customer: closed[entry.customer] for entry in plan.unserved if entry.customer in closed}


def count_unserved(plan: Plan) -> int:
    """Without the closed orders."""
    return len(plan.unserved) - len(closed_among_unserved(plan))


def served_pieces(trips: Sequence[Trip]) -> Counter[tuple[str, str]]:
    """As `pieces_of`, without those of stops that failed."""
    pieces = pieces_of(trips)
    for trip in trips:
        if failed := {stop.customer for stop in trip.stops if stop.failed}:
            pieces -= Counter({label: n for label, n in pieces_of([trip]).items() if label[0] in failed})
    return pieces


def ends_of(problem: Problem, position: Position) -> tuple[Site, Site]:
    def site(name: str) -> Site:
        return problem.customers_by_id.get(name) or next(s for s in problem.sites if s.id == name)

    return site(position.behind), site(position.ahead)


def point_of(problem: Problem, position: Position) -> tuple[float, float]:
    """Its x and y, taking the road for a straight line."""
    behind, ahead = ends_of(problem, position)
    return behind.x + position.share * (ahead.x - behind.x), behind.y + position.share * (ahead.y - behind.y)


def refuse_under_way(plan: Plan | None, what: str) -> None:
    if plan is not None and plan.now is not None:
        raise ValueError(
            f"This day is under way, and {what} would change its past. Plan on from now instead."
        )
