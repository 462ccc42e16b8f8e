"""Loading without routes, as types of its own.

Callers say what they want with `Problem.routed`. The public functions read that flag, and pass on a
`LoadingProblem`. `dataclasses.replace` keeps these types.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import singledispatch

from solver.model import Customer, Problem, Rules


@dataclass(frozen=True, kw_only=True)
class RulesWithoutStops(Rules):
    """For a load that comes off all at once, and so need only be legal as a whole."""

    @classmethod
    def of(cls, rules: Rules) -> RulesWithoutStops:
        return cls(**{each.name: getattr(rules, each.name) for each in fields(rules)})


@dataclass(frozen=True, kw_only=True)
class LoadingProblem(Problem):
    """Boxes and trucks. Its trips have no stops, so places and times play no part."""

    @classmethod
    def of(cls, problem: Problem) -> LoadingProblem:
        if problem.routed:
            raise ValueError("This problem has routes to plan. Use `solve`, or set `routed` to False.")
        given = {each.name: getattr(problem, each.name) for each in fields(problem)}
        given["rules"] = RulesWithoutStops.of(problem.rules)
        return cls(**given)


def as_its_type(problem: Problem) -> Problem:
    """For a public function that takes both kinds."""
    return problem if problem.routed else LoadingProblem.of(problem)


def require_routes(problem: Problem, refusal: ValueError | None = None) -> None:
    if not problem.routed:
        raise refusal or ValueError("This problem has no routes to plan. Use `load`.")


@singledispatch
def stops_for(problem: Problem, customers: Iterable[str]) -> list[str]:
    """Where a truck stops that carries goods for these customers."""
    return list(customers)


@stops_for.register
def _(problem: LoadingProblem, customers: Iterable[str]) -> list[str]:
    return []


@singledispatch
def stays_together(problem: Problem, customer: Customer) -> bool:
    """Must this order go on one truck, if any can take it?"""
    return True


@stays_together.register
def _(problem: LoadingProblem, customer: Customer) -> bool:
    return problem.keep_together and bool(customer.id)
