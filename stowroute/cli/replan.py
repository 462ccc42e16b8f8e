"""`stowroute replan`."""

from __future__ import annotations

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

import solver
from solver import Event
from stowroute import exports, roads
from stowroute.actions import promises, publishing
from stowroute.actions.replanning import calls
from stowroute.actions.replanning.from_marks import marked_events
from stowroute.actions.replanning.planning_on import (
    SECONDS,
    has_begun,
    planned_on,
    require_no_contradiction,
    time_in,
)
from stowroute.cli import console, files, options
from stowroute.cli.events import broken_events, late_events, stop_events
from stowroute.cli.inputs import Inputs, read_into, with_new_orders
from stowroute.cli.solve import conclude, saver
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.store import Workspace
from stowroute.store.scenarios import checked
from stowroute.views.plans import summary
from stowroute.views.running.changes import cancelled_in, changes
from stowroute.views.running.progress import FAILED, closed_orders, doubt_about_time


def _happened(text: str, metavar: str | None, *names: str) -> Any:
    return typer.Option(*names, help=text, metavar=metavar, rich_help_panel="What has happened")


@with_new_orders
def replan(
    inputs: Inputs,
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="The plan file that is being driven.")],
    at: Annotated[str, typer.Option(metavar="10:30", help="Up to then, stops are done as planned.")],
    late: Annotated[list[str] | None, _happened("It is so far behind this plan.", "TRUCK=MINUTES")] = None,
    broken: Annotated[list[str] | None, _happened("Its stops go out again from the depot.", "TRUCK")] = None,
    fetch: Annotated[bool, _happened("An empty truck fetches a broken one's load.", None, "--fetch")] = False,
    fetch_minutes: Annotated[float | None, _happened("To move that load; 30 otherwise.", "MINUTES")] = None,
    failed: Annotated[list[str] | None, _happened("By id, name or order number.", "STOP")] = None,
    delivered: Annotated[list[str] | None, _happened("It is done, whatever the plan says.", "STOP")] = None,
    cancelled: Annotated[list[str] | None, _happened("No truck is to go there.", "STOP")] = None,
    out: options.Out = None,
    imperial: options.Imperial = False,
    time_limit: options.TimeLimitOrAuto = f"{SECONDS:g}",
    seed: options.Seed = 0,
    threads: options.Threads = None,
    save: Annotated[
        str | None, typer.Option(metavar="NAME", help="Also save the plan as a scenario of the app.")
    ] = None,
    publish: Annotated[
        bool, typer.Option("--publish", help="With --save: make it the day's published plan.")
    ] = False,
) -> None:
    """Plan on from a time of day, with any new orders. The past stays, and goods stay on their trucks."""
    settings, out = options.settings(time_limit, seed, threads, "default"), out or []
    if publish and save is None:
        raise InputError("--publish needs --save NAME, since it is a saved scenario that is published.")
    before, workspace = _opened(plan), Workspace()
    files.require_writable(out, [plan, *files.named_in(inputs)], before.problem)
    day, minutes = before.problem, time_in(at, before)
    events = [
        *stop_events("delivered", delivered, day),
        *stop_events("failed", failed, day),
        *stop_events("cancelled", cancelled, day),
        *late_events(late),
        *broken_events(broken, fetch, fetch_minutes),
    ]
    require_no_contradiction(day, events)
    traffic, has_bad_rows, keep = inputs.usual.traffic, False, None
    if save is not None:
        workspace.scenarios.require_writable()
        keep = saver(workspace, save, day, publish=publish)
        traffic = traffic or workspace.firm().value.settings.traffic
        events = [*_marks(workspace, before, minutes), *events]
    if inputs.files:
        gone = cancelled_in(before.plan) | {event.customer for event in events if event.kind == "cancelled"}
        failures = {key for key, fate in closed_orders(before.plan).items() if fate == FAILED}
        day, has_bad_rows = read_into(day, inputs, gone, traffic, failures)
    with console.progress() as show:
        solver.prepare(lambda now: show(now.message, now.share or 0.0))
    seconds = settings.in_seconds(day).time_limit
    after = roads.add_geometry(planned_on(before, day, minutes, events, seconds=seconds, seed=seed))
    if save is not None and after.plan.slot_minutes:
        told = workspace.day_of(before.problem).value
        after = replace(after, plan=promises.with_notices(after.problem, after.plan, told))
    units = Units.of(day, imperial or inputs.usual.imperial)
    try:
        files.write_all(out, partial(exports.render, after, units=units))
    finally:
        if keep:
            calls.record(workspace, workspace.day_of(before.problem).name, before, after)
            keep(after)
    _say_changes(before, after, units)
    if doubt := doubt_about_time(before, minutes, units):
        inputs.doubts.append(doubt)
    if not out and save is None:
        console.say("Nothing was saved: add --out plan.json, or --out report.html.")
    conclude(after, units, with_doubts=False)
    if has_bad_rows:
        raise typer.Exit(console.FELL_SHORT)


def _opened(path: Path) -> Result:
    content, _ = files.read_plans(path)
    if not isinstance(content, Result):
        raise InputError(f"{path} holds a comparison. Give the file of the one plan that is being driven.")
    if not content.problem.routed:
        raise InputError(f"{path} holds loads without routes, so it has no day to plan on.")
    return checked(replace(content, account=None), str(path))


def _marks(workspace: Workspace, before: Result, at: float) -> list[Event]:
    """What the drivers have said, if they drive this very plan."""
    published = publishing.published(workspace, workspace.day_of(before.problem).name)
    if published is None or not has_begun(before.plan, at):
        return []
    if publishing.result_of(workspace, published).plan.trucks != before.plan.trucks:
        console.say(
            f"Warning: the drivers have another plan, {published.name}. Their marks are not taken in."
        )
        return []
    events, waiting = marked_events(workspace, published.day, before, at)
    if events:
        console.say(f"Taking in {counted(len(events), 'mark')} from the app.")
    if waiting:
        console.say(f"Warning: {counted(waiting, 'mark')} left out, on trips that have not left by then.")
    return events


def _say_changes(before: Result, after: Result, units: Units) -> None:
    for figure in summary.headline(after, units):
        console.say(f"{figure.label + ': ':<18}{figure.value}", sys.stdout)
    sections = changes(before, after, units)
    for title, lines, is_trouble in sections:
        if not is_trouble:  # `conclude` tells of that
            console.say("\n  ".join([f"{title}:", *lines]), sys.stdout)
    if not sections:
        console.say("Every stop stays on its truck, and none is late.", sys.stdout)
