"""`stowroute solve`."""

from __future__ import annotations

import sys

import typer

import solver
from planner import exports, roads
from planner.cli import console, files, options
from planner.cli.inputs import Inputs, read_problem, with_inputs
from planner.result import Result
from planner.rewording import reasons_in
from planner.units import Units, counted
from planner.views import summary
from solver import Progress


@with_inputs
def solve(
    inputs: Inputs,
    out: options.Out = None,
    imperial: options.Imperial = False,
    time_limit: options.TimeLimit = 10.0,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    method: options.Method = "default",
    without: options.Without = None,
    manual_lifo: options.ManualLifo = False,
    support: options.Support = None,
) -> None:
    """Plan routes with loads. Ctrl-C stops the search and keeps the best plan so far."""
    settings, out = options.settings(time_limit, seed, threads, method), out or []
    files.require_writable(out, files.named_in(inputs))
    problem = options.with_rules(read_problem(inputs), without, manual_lifo, support)
    files.require_writable(out, files.named_in(inputs), problem)
    units = Units.of(problem, imperial)
    with console.stop_on_interrupt() as interrupted:
        with console.progress() as show:
            plan = solver.solve(
                problem,
                time_limit=time_limit,
                seed=seed,
                threads=threads,
                method=method,
                on_progress=lambda now: show(_status(now, units), min(1.0, now.elapsed / time_limit)),
                should_stop=interrupted,
            )
        if interrupted():
            console.say("Stopped early, with the best plan so far.")
        result = roads.add_geometry(Result(problem, plan, settings))
        files.write_all(out, lambda extension: exports.render(result, extension, units=units))
    for figure in summary.headline(result, units):
        console.say(f"{figure.label + ':':<18}{figure.value}", sys.stdout)
    if not out:
        console.say("Nothing was saved: add --out plan.json, or --out report.html.")
    conclude(result, units)


def conclude(result: Result, units: Units) -> None:
    """Say what must be known about a plan, and end with the status that it earns."""
    for notice in summary.notices(result):
        console.say(notice)
    for entry in reasons_in(result, units).plan.unserved:
        name = result.problem.customers_by_id[entry.customer].label
        console.say(f"{'Partly unserved' if entry.partly else 'Unserved'}: {name}. {entry.reason}")
    if result.plan.unserved:
        raise typer.Exit(console.FELL_SHORT)


def _status(progress: Progress, units: Units) -> str:
    if (plan := progress.plan) is None:
        return progress.message
    unserved = f", {len(plan.unserved):,} unserved" if plan.unserved else ""
    trucks = counted(len(plan.trucks), "truck")
    return f"Best so far: distance {units.distance(plan.distance)}, {trucks}{unserved}"
