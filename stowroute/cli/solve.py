"""`stowroute solve`."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import solver
from solver import Plan, Problem, Progress
from stowroute import exports, roads
from stowroute.cli import console, files, options
from stowroute.cli.inputs import Inputs, read_problem, with_inputs
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals
from stowroute.common.provenance import ERROR
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result, Settings
from stowroute.common.units import Units, counted
from stowroute.views.plans import bounds, summary


@with_inputs
def solve(
    inputs: Inputs,
    out: options.Out = None,
    imperial: options.Imperial = False,
    time_limit: options.TimeLimit = 10.0,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    method: options.Method = "default",
    added: options.With = None,
    without: options.Without = None,
    manual_lifo: options.ManualLifo = False,
    support: options.Support = None,
    lift: options.Lift = None,
    start_from: Annotated[
        Path | None,
        typer.Option(metavar="PLAN", help="Go on from this plan file. Trucks keep their numbers."),
    ] = None,
) -> None:
    """Plan routes with loads. Ctrl-C stops the search and keeps the best plan so far."""
    settings, out = options.settings(time_limit, seed, threads, method), out or []
    files.require_writable(out, files.named_in(inputs))
    rules = options.RuleOptions(
        without=without, added=added, manual_lifo=manual_lifo, support=support, lift=lift
    )
    problem = rules.applied_to(read_problem(inputs), inputs)
    files.require_writable(out, files.named_in(inputs), problem)
    start = planfile.loads(files.read_bytes(start_from), str(start_from)) if start_from else None
    if start and not start.problem.routed:
        raise InputError(f"{start_from} holds loads without routes, so a solve cannot go on from it.")
    plan_and_write(problem, settings, out, imperial or inputs.usual.imperial, start.plan if start else None)


def plan_and_write(
    problem: Problem, settings: Settings, out: list[Path], imperial: bool, start: Plan | None = None
) -> None:
    units = Units.of(problem, imperial)
    search = partial(solver.solve, start_from=start) if problem.routed else solver.load
    with console.stop_on_interrupt() as interrupted:
        with console.progress() as show, refusals():
            plan = search(
                problem,
                **settings.keywords(),
                on_progress=lambda now: show(
                    _status(problem, now, units), min(1.0, now.elapsed / settings.time_limit)
                ),
                should_stop=interrupted,
            )
        if interrupted():
            console.say("Stopped early, with the best plan so far.")
        result = Result(problem, plan, settings)
        result = roads.add_geometry(result) if problem.routed else result
        files.write_all(out, partial(exports.render, result, units=units))
    for figure in summary.headline(result, units):
        console.say(f"{figure.label + ':':<18}{figure.value}", sys.stdout)
    if proven := bounds.in_words(result):
        console.say(proven, sys.stdout)
    if summary.was_still_improving(result):
        console.say(f"{summary.STILL_IMPROVING} To go on from its plan file, add --start-from plan.json.")
    if not out:
        console.say("Nothing was saved: add --out plan.json, or --out report.html.")
    conclude(result, units, with_doubts=False)
    if problem.provenance.left_out(ERROR):
        raise typer.Exit(console.FELL_SHORT)


def conclude(result: Result, units: Units, with_doubts: bool = True) -> None:
    """Say what must be known about a plan, and end with the status that it earns."""
    for notice in summary.notices(result, with_doubts=with_doubts):
        console.say(notice)
    left = {} if result.problem.routed else summary.left_in_words(result)
    for entry in reasons_in(result, units).plan.unserved:
        name = result.problem.customers_by_id[entry.customer].label
        if result.problem.routed:
            console.say(f"{'Partly unserved' if entry.partly else 'Unserved'}: {name}. {entry.reason}")
        else:
            console.say(f"Left behind: {left[entry.customer]}{name and f' for {name}'}. {entry.reason}")
    if result.plan.unserved:
        raise typer.Exit(console.FELL_SHORT)


def _status(problem: Problem, progress: Progress, units: Units) -> str:
    if (plan := progress.plan) is None:
        return progress.message
    if not problem.routed:
        return f"Best so far: {summary.loading_in_words(problem, plan)}"
    unserved = f", {len(plan.unserved):,} unserved" if plan.unserved else ""
    trucks = counted(len(plan.shifts), "truck")
    return f"Best so far: distance {units.distance(plan.distance)}, {trucks}{unserved}"
