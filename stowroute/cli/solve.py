"""`stowroute solve`."""

from __future__ import annotations

import secrets
import sys
import tempfile
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

import solver
from solver import Filled, Plan, Problem, Progress
from solver.for_app import repicked, require_slot_length, slots_of, with_slots_kept
from stowroute import exports, roads
from stowroute.actions import planning, promises, publishing
from stowroute.actions.replanning import calls
from stowroute.cli import console, files, options
from stowroute.cli.inputs import Inputs, read_inputs, read_problem, with_inputs
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.fewest_trucks import filled_in_words
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.names import trucks_in_words
from stowroute.common.provenance import ERROR
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result, Settings
from stowroute.common.units import Units
from stowroute.common.writing import write_atomically
from stowroute.store import Scenario, Workspace
from stowroute.store.publications import Publication
from stowroute.traffic.wording import traffic_in_words
from stowroute.views.drivers.hours_offer import offer_in_words, trucks_without_a_rule
from stowroute.views.plans import bounds, claims, own_plan, summary
from stowroute.views.plans.brief import evenness_in_words
from stowroute.views.running.changes import cancelled_in
from stowroute.views.running.progress import fates_of


@with_inputs
def solve(
    inputs: Inputs,
    out: options.Out = None,
    imperial: options.Imperial = False,
    time_limit: options.TimeLimitOrAuto = "10",
    seed: options.Seed = 0,
    threads: options.Threads = None,
    method: options.Method = "default",
    added: options.With = None,
    without: options.Without = None,
    manual_lifo: options.ManualLifo = False,
    support: options.Support = None,
    lift: options.Lift = None,
    usable: options.Usable = None,
    start_from: Annotated[
        Path | None,
        typer.Option(metavar="PLAN", help="Go on from this plan file. Trucks keep their numbers."),
    ] = None,
    even: options.Even = False,
    slots: Annotated[
        float | None, typer.Option(metavar="MINUTES", help="Promise each stop a slot of this length.")
    ] = None,
    own_routes: Annotated[
        bool, typer.Option("--own-routes", help="Keep the routes that the orders name, and plan the loads.")
    ] = False,
    save: Annotated[
        str | None, typer.Option(metavar="NAME", help="Also save the plan as a scenario of the app.")
    ] = None,
    publish: Annotated[
        bool, typer.Option("--publish", help="With --save: it becomes the day's published plan.")
    ] = False,
) -> None:
    """Plan routes with loads. Ctrl-C stops the search and keeps the best plan so far."""
    settings, out = options.settings(time_limit, seed, threads, method), out or []
    files.require_writable(out, files.named_in(inputs))
    if own_routes and (start_from or even or method != "default"):
        raise InputError(
            "--own-routes plans only loads, so it cannot go with --start-from, --even or --method."
        )
    if publish and save is None:
        raise InputError("--publish needs --save NAME, since only a saved scenario can be published.")
    if slots is not None:
        with refusals_as_input_errors():
            require_slot_length(slots)
    workspace = Workspace()
    if save is not None:
        workspace.scenarios.require_writable()
    rules = options.RuleOptions(
        without=without, added=added, manual_lifo=manual_lifo, support=support, lift=lift, usable=usable
    )
    problem = read_problem(inputs) if save is None else _read_for_the_app(workspace, inputs)
    problem = replace(rules.applied_to(problem, inputs), even=even)
    files.require_writable(out, files.named_in(inputs), problem)
    start = planfile.loads(files.read_bytes(start_from), str(start_from)) if start_from else None
    if start and not start.problem.routed:
        raise InputError(f"{start_from} holds loads without routes, so a solve cannot go on from it.")
    if start and start.problem.date and problem.date and start.problem.date != problem.date:
        # Another day's promises do not bind.
        start = replace(start, plan=solver.promise_slots(start.problem, start.plan, None))
    promised = None
    if save is not None:
        problem, promised = _with_what_the_app_knows(workspace, problem)

    def search(**keywords: Any) -> Plan:
        if own_routes:
            solver.prepare(keywords["on_progress"])
            plan = solver.adopt_routes(problem, time_limit=settings.in_seconds(problem).time_limit, seed=seed)
            console.say(f"{own_plan.adopted_in_words(Result(problem, plan))}.")
            if promised:
                plan = with_slots_kept(plan, slots_of(promised))
                plan = solver.promise_slots(problem, plan, slots or promised.slot_minutes)
        else:
            if promised:
                console.say("The slots that were promised for this day are kept wherever they can be.")
            plan = solver.solve(
                problem,
                start_from=repicked(problem, start.problem, start.plan) if start else None,
                promised=promised,
                **keywords,
            )
        if slots is not None:
            plan = replace(solver.promise_slots(problem, plan, slots), broken_slots=plan.broken_slots)
        if promised and plan.slot_minutes:
            plan = promises.with_notices(problem, plan, workspace.day_of(problem).value)
        return plan

    imperial = imperial or inputs.usual.imperial
    keep = None if save is None else saver(workspace, save, problem, inputs.off_road or (), publish=publish)
    plan_and_write(problem, settings, out, imperial, search, keep)


def plan_and_write(
    problem: Problem,
    settings: Settings,
    out: list[Path],
    imperial: bool,
    search: Callable[..., Plan | Filled],
    save: Callable[[Result], None] | None = None,
) -> None:
    units = Units.of(problem, imperial)
    with console.stop_on_interrupt() as interrupted:
        with console.progress() as show, refusals_as_input_errors():
            found = search(
                **settings.keywords(),
                on_progress=lambda now: show(_status(problem, now, units), settings.share_of(now)),
                should_stop=interrupted,
            )
        problem, plan = (found.problem, found.plan) if isinstance(found, Filled) else (problem, found)
        if interrupted():
            console.say("Stopped early, with the best plan so far.")
        result = Result(problem, plan, settings)
        result = roads.add_geometry(result) if problem.routed else result
        try:
            files.write_all(out, partial(exports.render, result, units=units))
        finally:
            if save is not None:
                save(result)
    for figure in summary.headline(result, units):
        console.say(f"{figure.label + ': ':<18}{figure.value}", sys.stdout)
    if traffic := traffic_in_words(problem):
        console.say(f"{'Traffic: ':<18}{traffic}", sys.stdout)
    if isinstance(found, Filled):
        console.say(filled_in_words(found, units), sys.stdout)
    if plan.units and plan.trucks:
        console.say(
            f"{'Loaded: ':<18}{summary.boxes_carried(result.as_loaded.problem, plan.trucks)}", sys.stdout
        )
    for position in range(len(plan.trucks)):
        if notes := summary.loading_notes(result, position, units):
            console.say("\n  ".join([f"{plan.name_of(position)}:", *notes]), sys.stdout)
    checked = claims.checked_in_words(result.as_loaded.problem, plan.trucks, units)
    for line in filter(None, (checked, bounds.in_words(result), evenness_in_words(result, units))):
        console.say(line, sys.stdout)
    for entry in plan.by_carrier:
        name = problem.customers_by_id[entry.customer].label
        console.say(f"By carrier: {name}, for {units.cost(entry.cost)}.", sys.stdout)
    if plan.own_plan:
        _print_own_plan(result, units)
    if heavy := trucks_without_a_rule(result):
        console.say(
            f"{offer_in_words(heavy)} To plan by the law, write eu or us in the fleet's column hours_rule."
        )
    if summary.was_still_improving(result):
        console.say(f"{summary.STILL_IMPROVING} To go on from its plan file, add --start-from plan.json.")
    if not out and save is None:
        console.say("Nothing was saved: add --out plan.json, or --out report.html.")
    conclude(result, units, with_doubts=False)
    if problem.provenance.left_out(ERROR):
        raise typer.Exit(console.FELL_SHORT)


def saver(
    workspace: Workspace,
    name: str,
    problem: Problem,
    off_road: Collection[str] = (),
    *,
    publish: bool = False,
) -> Callable[[Result], None]:
    """Made before the search, so that a plan which someone publishes meanwhile is not replaced unseen."""
    seen = publishing.published(workspace, workspace.day_of(problem).name)

    def save(result: Result) -> None:
        try:
            saved = planning.save_solved(workspace, name, result, off_road)
        except InputError as error:
            raise InputError(f"{error}\n{_rescued(result)}") from error
        console.say(f"Saved in the app as {saved.name}.")
        for sentence in calls.missing_in_words(workspace, saved.day, result):
            console.say(f"Warning: {sentence}")
        if publish:
            publish_saved(workspace, saved, seen)

    return save


def publish_saved(workspace: Workspace, saved: Scenario, seen: Publication | None) -> None:
    try:
        publishing.publish(workspace, saved, seen)
    except InputError as error:
        raise InputError(f"{error}\nIt can still be published in the app, on the page Routes.") from error
    console.say(f"Published in place of {seen.name}." if seen else "Published for its day.")
    if seen:
        affected = publishing.affected(workspace, saved, Units.of(workspace.scenarios.result(saved).problem))
        for sentence in (*affected.trucks, *affected.dock, *affected.sheets, *affected.customers):
            console.say(f"  {sentence}")


def _rescued(result: Result) -> str:
    """Where the plan has gone instead, in words. A night's search must not be lost to a full disk."""
    text, name = planfile.dumps(result), f"stowroute-plan-{secrets.token_hex(4)}.json"
    for folder in (Path.cwd, Path.home, tempfile.gettempdir):
        with suppress(OSError, RuntimeError):
            path = Path(folder()) / name
            write_atomically(path, text.encode(errors="replace"), private=True)
            return f"The plan is in {path}. Import it on the page Scenarios."
    print(text)
    return "No other folder took the plan either, so it is printed. Save that as a .json file, and import it."


def _read_for_the_app(workspace: Workspace, inputs: Inputs) -> Problem:
    """With the app's traffic, unless the set-up file has its own."""
    traffic = inputs.usual.traffic or workspace.firm().value.settings.traffic
    problem, reading = read_inputs(inputs, setup=replace(inputs.usual, traffic=traffic))
    if problem.travel.traffic and not (inputs.usual.traffic or reading.traffic):
        console.say("Your usual traffic is read as entered in the app.")
    return problem


def _with_what_the_app_knows(workspace: Workspace, problem: Problem) -> tuple[Problem, Plan | None]:
    """With the plan whose slots hold, if that day has promises."""
    problem, notes = planning.with_days_exceptions(workspace, problem)
    for note in notes:
        console.say(note)
    promised = promises.promised_for(workspace, problem, workspace.day_of(problem))
    return problem, promised.slots if promised else None


def _print_own_plan(result: Result, units: Units) -> None:
    console.say("", sys.stdout)
    if len(table := own_plan.side_by_side(result, units)):
        console.say_table([list(table.columns), *table.to_numpy().tolist()])
    for sentence in own_plan.sentences(result, units):
        console.say(sentence, sys.stdout)
    for heading, faults in own_plan.faults(result, units).items():
        console.say("\n  ".join([f"{heading}:", *faults]), sys.stdout)


def conclude(result: Result, units: Units, with_doubts: bool = True) -> None:
    """Say what must be known about a plan, and end with the status that it earns."""
    for notice in summary.notices(result, with_doubts=with_doubts):
        console.say(notice)
    left = {} if result.problem.routed else summary.left_in_words(result)
    cancelled = cancelled_in(result.plan)
    unserved = [entry for entry in reasons_in(result, units).plan.unserved if entry.customer not in cancelled]
    fates = fates_of(result.plan)
    for entry in unserved:
        name = result.problem.customers_by_id[entry.customer].label
        if result.problem.routed:
            console.say(f"{fates[entry.customer].capitalize()}: {name}. {entry.reason}")
        else:
            console.say(f"Left behind: {left[entry.customer]}{name and f' for {name}'}. {entry.reason}")
    if unserved:
        raise typer.Exit(console.FELL_SHORT)


def _status(problem: Problem, progress: Progress, units: Units) -> str:
    if (plan := progress.plan) is None:
        return progress.message
    if not problem.routed:
        return f"Best so far: {summary.loading_in_words(problem, plan)}"
    unserved = f", {len(plan.unserved):,} unserved" if plan.unserved else ""
    trucks = trucks_in_words(plan)
    best = f"Best so far: distance {units.distance(plan.distance)}, {trucks}{unserved}"
    return best if progress.elapsed else f"{progress.message}. {best}"
