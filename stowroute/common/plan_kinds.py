"""The two kinds of plan, with what each is called and measured by. Views and exports dispatch on these."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping

from solver import Plan, Problem, Site
from stowroute.common.methods import LOADING_METHODS, ROUTING_METHODS, Method


class PlanKind(ABC):
    title: str
    unserved_heading: str
    checked_if_measured: str
    checked_if_counted: str
    methods: Mapping[str, Method]

    @abstractmethod
    def objective(self, plan: Plan) -> float:
        """What the plan's history and its lower bound count."""

    @abstractmethod
    def has_costs(self, problem: Problem) -> bool:
        """False when the fleet has no prices, so that a cost would tell nothing more."""

    @abstractmethod
    def depots(self, problem: Problem) -> tuple[Site, ...]:
        """From which its trucks leave."""

    @abstractmethod
    def chosen_grouping(self, problem: Problem) -> str:
        """In words, if the planner chose which goods share a truck."""

    def method_label(self, name: str) -> str:
        """A plan file may name a method that this version does not have."""
        return self.methods[name].label if name in self.methods else name


class _WithRoutes(PlanKind):
    title, unserved_heading, methods = "Delivery plan", "Unserved orders", ROUTING_METHODS
    checked_if_measured = "fit, payload and delivery hours"
    checked_if_counted = "delivery hours and the trucks’ capacities"

    def objective(self, plan: Plan) -> float:
        return plan.cost

    def has_costs(self, problem: Problem) -> bool:
        rates = {(truck.fixed_cost, truck.cost_per_km, truck.cost_per_hour) for truck in problem.fleet}
        return bool(rates - {(0, 1, 0)}) or any(c.carrier_cost is not None for c in problem.customers)

    def depots(self, problem: Problem) -> tuple[Site, ...]:
        return problem.depots

    def chosen_grouping(self, problem: Problem) -> str:
        return ""


class _WithoutRoutes(PlanKind):
    title, unserved_heading, methods = "Loading plan", "Left behind", LOADING_METHODS
    checked_if_measured = "fit and payload"
    checked_if_counted = "the trucks’ capacities"

    def objective(self, plan: Plan) -> float:
        return len(plan.trucks)

    def has_costs(self, problem: Problem) -> bool:
        return any(truck.fixed_cost for truck in problem.fleet)

    def depots(self, problem: Problem) -> tuple[Site, ...]:
        return ()

    def chosen_grouping(self, problem: Problem) -> str:
        return "each customer on one truck" if problem.keep_together else ""


WITH_ROUTES: PlanKind = _WithRoutes()
WITHOUT_ROUTES: PlanKind = _WithoutRoutes()


def plan_kind(problem: Problem) -> PlanKind:
    return WITH_ROUTES if problem.routed else WITHOUT_ROUTES
