"""The rules that differ between a plan with routes and one that only loads trucks."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.driving import driving_violations, equipment_violations
from solver.checking.violation import Violation, broken
from solver.common.wording import Fault
from solver.model import Customer, Problem
from solver.plan import Trip, pieces_of


class WithRoutes:
    for_nobody, serves, spread = Fault.NO_STOPS, "It stops at", "visited more than once"

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def receivers(self, trip: Trip) -> tuple[str, ...]:
        return trip.customers

    def belongs_together(self, customer: Customer) -> bool:
        return True

    def carrier_cost(self, customer: Customer) -> float | None:
        return customer.carrier_cost

    def as_driven(self, trip: Trip) -> Trip:
        return trip

    def journey_violations(self, shift: Sequence[Trip]) -> Iterator[Violation]:
        return driving_violations(self.problem, shift)


class WithoutRoutes:
    for_nobody, serves, spread = Fault.EMPTY, "It carries boxes for", "on more than one truck"

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def receivers(self, trip: Trip) -> tuple[str, ...]:
        return tuple({customer: None for customer, _ in pieces_of([trip])})

    def belongs_together(self, customer: Customer) -> bool:
        return self.problem.keep_together and bool(customer.id)

    def carrier_cost(self, customer: Customer) -> float | None:
        return None

    def as_driven(self, trip: Trip) -> Trip:
        """Stops that it states are a fault, and no box comes off at them."""
        return replace(trip, stops=())

    def journey_violations(self, shift: Sequence[Trip]) -> Iterator[Violation]:
        for position, trip in enumerate(shift):
            yield from (replace(found, truck=position) for found in self._of_trip(trip))

    def _of_trip(self, trip: Trip) -> Iterator[Violation]:
        vehicle = self.problem.vehicles_by_name[trip.vehicle]
        if not self.problem.ignores_needs:
            yield from equipment_violations(self.problem, vehicle, self.receivers(trip))
        has_fixed_cost = math.isclose(trip.cost, vehicle.fixed_cost, abs_tol=1e-3)
        if trip.turn != 1 or trip.stops or trip.distance or not has_fixed_cost:
            yield broken("totals", Fault.TRIP_STATED)


PlanKind = WithRoutes | WithoutRoutes


def plan_kind(problem: Problem) -> PlanKind:
    return WithRoutes(problem) if problem.routed else WithoutRoutes(problem)
