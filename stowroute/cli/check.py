"""`stowroute check`."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, NoReturn

import typer

import solver
from stowroute.batches import Batch
from stowroute.cli import console, files, options
from stowroute.cli.inputs import DoneBy
from stowroute.common.errors import InputError
from stowroute.common.names import trucks_in_words
from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.reading import krebs
from stowroute.views.plans.summary import loading_in_words
from stowroute.views.running.progress import left_in_words

_CLAIM_TOLERANCE = 0.02  # published solutions state rounded distances


def check(
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan file, or a Krebs instance.")],
    solution: Annotated[
        Path | None, typer.Argument(metavar="SOLUTION", help="The solution to a Krebs instance.")
    ] = None,
    added: options.With = None,
    without: options.Without = None,
    manual_lifo: options.ManualLifo = False,
    support: options.Support = None,
    lift: options.Lift = None,
    usable: options.Usable = None,
    done_by: DoneBy = None,
) -> None:
    """Check a plan against every rule, and list each one that it breaks."""
    content, faults = files.read_plans(plan) if solution is None else _read_krebs(plan, solution)
    rules = options.RuleOptions(
        without=without,
        added=added,
        manual_lifo=manual_lifo,
        support=support,
        lift=lift,
        usable=usable,
        done_by=done_by,
    )
    results = [
        (prefix, replace(result, problem=rules.applied_to(result.problem)))
        for prefix, result in labelled(content)
    ]
    require_valid(results, faults)
    for prefix, result in results:
        console.say(f"{prefix}valid, {_IN_WORDS[result.kind](result.problem, result.plan)}", sys.stdout)


def _routes_in_words(problem: solver.Problem, plan: solver.Plan) -> str:
    distance = f"{plan.distance:.2f} {Units.of(problem).distance.symbol}".rstrip()
    left = f", {left_in_words(plan)}" if plan.unserved else ""
    return f"distance {distance}, {trucks_in_words(plan)}{left}"


_IN_WORDS = {WITH_ROUTES: _routes_in_words, WITHOUT_ROUTES: loading_in_words}


def labelled(content: Result | Batch) -> list[tuple[str, Result]]:
    """A file's plans, each after the words that start a line about it."""
    if isinstance(content, Result):
        return [("", content)]
    return [(f"{variant.label}: ", variant.result) for variant in content.variants]


def require_valid(results: list[tuple[str, Result]], faults: list[str]) -> None:
    for prefix, result in results:
        faults = [*faults, *(f"{prefix}{found}" for found in solver.check(result.problem, result.plan))]
    if faults:
        _reject(faults)


def _reject(faults: list[str]) -> NoReturn:
    console.say("\n".join(faults), sys.stdout)
    console.say(f"The plan is not valid: {counted(len(faults), 'fault')}.")
    raise typer.Exit(console.FELL_SHORT)


def _read_krebs(instance: Path, solution: Path) -> tuple[Result, list[str]]:
    text, answer = (files.read_bytes(path).decode(errors="replace") for path in (instance, solution))
    if not krebs.is_instance(text):
        raise InputError(
            f"{instance} is not a Krebs instance. Give one plan file, or INSTANCE.txt SOLUTION.txt."
        )
    problem = krebs.read_instance(text, str(instance))
    try:
        plan, claimed = krebs.read_solution(answer, problem, str(solution))
    except krebs.BrokenSolution as broken:
        _reject([str(broken)])
    honest = abs(claimed - plan.distance) <= _CLAIM_TOLERANCE
    fault = f"The file claims a distance of {claimed:g}; its routes are {plan.distance:.2f} long. [totals]"
    return Result(problem, plan), [] if honest else [fault]
