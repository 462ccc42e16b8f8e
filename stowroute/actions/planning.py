"""Planning a day: in the app's queue, or by the command, which saves what it has found."""

from __future__ import annotations

import math
from collections.abc import Collection

from solver import Problem
from solver.for_app import require_modelled
from stowroute.actions import days, firm, promises
from stowroute.actions.open_draft import OpenDraft
from stowroute.actions.remembering import remember
from stowroute.actions.replanning.planning_on import require_not_under_way
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.result import Result, Settings
from stowroute.jobs import JobQueue
from stowroute.jobs.solving import WarmStart, start_solve, start_what_if
from stowroute.reading.contents.trucks.fleet import is_called
from stowroute.reading.day import Reading
from stowroute.scenarios.fair_comparison import WhatIf
from stowroute.scenarios.what_if import suggested_name
from stowroute.store import Scenario, Workspace
from stowroute.store.days import Day
from stowroute.store.documents import Stored
from stowroute.store.scenarios import require_unchanged

_LAST_OPENING = "last opening"


def solve(
    workspace: Workspace,
    queue: JobQueue,
    name: str,
    problem: Problem,
    settings: Settings,
    day: Stored[Day],
    *,
    keep_slots: bool = True,
) -> Scenario:
    with refusals_as_input_errors():
        require_modelled(problem, settings.method)
    promised = promises.promised_for(workspace, problem, day) if keep_slots else None
    start = None
    if promised:
        origin = promised.latest.id if promised.latest else None
        start = WarmStart(origin=origin, plan=promised.plan, promised=promised.slots)
    return start_solve(queue, workspace.scenarios, name, problem, settings, start, day=day.name)


def solve_draft(
    seen: OpenDraft,
    reading: Reading,
    queue: JobQueue,
    name: str,
    problem: Problem,
    settings: Settings,
    *,
    keep_slots: bool = True,
) -> Scenario:
    """`problem` is that of the reading, with the rules that were chosen for it. The firm remembers those."""
    workspace = seen.workspace
    remember(seen, reading)
    if seen.is_firms and reading.problem and not problem.unitless:
        firm.set_rules(workspace, reading.problem.rules, problem.rules)
        firm.settle_rules(workspace, problem)
    day = workspace.day_of(problem, seen.name)
    return solve(workspace, queue, name, problem, settings, day, keep_slots=keep_slots)


def solve_what_if(
    workspace: Workspace, queue: JobQueue, name: str, origin: Scenario, asked: WhatIf
) -> Scenario:
    require_unchanged(workspace.scenarios, origin)
    require_not_under_way(origin, asked.base, "A what-if")
    return start_what_if(queue, workspace.scenarios, name, origin.id, asked)


def solve_again(
    workspace: Workspace, queue: JobQueue, name: str, origin: Scenario, problem: Problem, settings: Settings
) -> Scenario:
    """A scenario that has no plan."""
    require_unchanged(workspace.scenarios, origin)
    promised = promises.promised_for(workspace, problem, workspace.day_of_scenario(origin))
    start = WarmStart(origin=origin.id, plan=None, promised=promised.slots if promised else None)
    return start_solve(queue, workspace.scenarios, name, problem, settings, start)


def search_on(workspace: Workspace, queue: JobQueue, scenario: Scenario, settings: Settings) -> Scenario:
    require_unchanged(workspace.scenarios, scenario)
    result = promises.result_of(workspace, scenario)
    require_not_under_way(scenario, result, "A longer search")
    start = WarmStart(origin=scenario.id, plan=result.plan, locked=tuple(range(scenario.locked)))
    name = suggested_name(scenario.name, ())
    return start_solve(queue, workspace.scenarios, name, result.problem, settings, start)


def with_days_exceptions(workspace: Workspace, problem: Problem) -> tuple[Problem, list[str]]:
    """For orders that come from outside the app. With a sentence on each thing that this changes."""
    exceptions = days.exceptions_since(workspace.day_of(problem).value, problem, math.inf)
    on_the_road, notes = (truck for truck in problem.fleet if truck.available), []
    if home := [t.label for t in on_the_road if any(is_called(t, name) for name in exceptions.off_road)]:
        notes.append(f"Off the road on this day, as entered in the app: {', '.join(home)}.")
    if exceptions.traffic_off and problem.travel.traffic:
        notes.append("Traffic is switched off for this day, as entered in the app.")
    return exceptions.applied_to(problem), notes


def save_solved(workspace: Workspace, name: str, result: Result, off_road: Collection[str] = ()) -> Scenario:
    """The app opens it next. Its slots are promises, and `off_road` holds for its day."""
    day = workspace.day_of(result.problem)
    scenario = workspace.scenarios.add(name, result.problem, result.settings, result.plan, day=day.name)
    workspace.scenarios.mark_opened(scenario.id)
    home = [t.name for t in result.problem.fleet if any(is_called(t, each) for each in off_road)]
    changed = days.with_off_road(workspace, day.value, home)
    if result.plan.slot_minutes:
        changed = promises.with_new_promises(changed, result)
    workspace.documents.change("", day.to(changed))
    return scenario


def open_scenario(workspace: Workspace, scenario_id: str) -> None:
    store = workspace.scenarios
    store.mark_opened(scenario_id)
    workspace.kept.write(_LAST_OPENING, repr(store.opened_at(scenario_id)).encode())


def saved_meanwhile(workspace: Workspace) -> Scenario | None:
    """What the command has saved since a scenario was last opened in the app."""
    newest, seen = workspace.scenarios.last_opened(), workspace.kept.read(_LAST_OPENING)
    if newest is None or newest.figures is None:
        return None
    return newest if seen is None or workspace.scenarios.opened_at(newest.id) > float(seen) else None
