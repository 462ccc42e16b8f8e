"""Putting a plan's trucks under a law on drivers' hours, and planning again."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from solver.for_app import require_modelled
from stowroute.actions import planning, promises, reading, trucks
from stowroute.actions.open_draft import OpenDraft, draft_of
from stowroute.actions.replanning.planning_on import require_not_under_way
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.names import WHAT_IF_MARK, stem_of
from stowroute.jobs import JobQueue
from stowroute.reading.findings import some
from stowroute.scenarios.fair_comparison import WhatIf
from stowroute.scenarios.what_if import require_lockable
from stowroute.store import Scenario, Workspace
from stowroute.store.documents import Change
from stowroute.store.firm import Fleet, Trucks
from stowroute.store.scenarios import require_unchanged


class Adopted(NamedTuple):
    scenario: Scenario  # a what-if of the plan
    change: Change | None  # None if the stored trucks have the rule already, or are others


def adopt_hours_rule(
    workspace: Workspace,
    queue: JobQueue,
    origin: Scenario,
    names: Collection[str],
    rule: str,
    imperial: bool = False,
) -> Adopted:
    """Nothing is stored unless the day can be planned again with the rule."""
    require_unchanged(workspace.scenarios, origin)
    base = promises.result_of(workspace, origin)
    require_not_under_way(origin, base, "A new rule on drivers’ hours")
    changed, locked = (
        replace(base.problem, fleet=_with_rule(base.problem.fleet, names, rule)),
        range(origin.locked),
    )
    with refusals_as_input_errors():
        require_modelled(changed, base.settings.method)
    if locked:
        require_lockable(base, changed, locked)
    change = _keep(*_trucks_of(workspace, origin), names, rule)
    asked = WhatIf(
        base=base,
        against=origin.name,
        changed=changed,
        settings=base.settings,
        locked=tuple(locked),
        imperial=imperial,
    )
    name = f"{stem_of(origin.name)}{WHAT_IF_MARK}{rule.upper()} drivers’ hours"
    return Adopted(planning.solve_what_if(workspace, queue, name, origin, asked), change)


def _with_rule(fleet: Fleet, names: Collection[str], rule: str) -> Fleet:
    return tuple(replace(truck, hours_rule=rule) if truck.name in names else truck for truck in fleet)


def _trucks_of(workspace: Workspace, scenario: Scenario) -> tuple[OpenDraft, trucks.TruckSource]:
    """Those of its demo or its upload. A plan from the command or from a file has the usual ones."""
    problem, _ = workspace.scenarios.inputs(scenario.id)
    seen = draft_of(workspace, scenario)
    if not (seen.is_demo or seen.draft.value.files):
        return seen, trucks.TruckSource(seen.setup.fleet)
    seen = replace(seen, date=problem.date or None)
    return seen, trucks.source_of(seen, reading.read(seen))


def _keep(seen: OpenDraft, source: trucks.TruckSource, names: Collection[str], rule: str) -> Change | None:
    """The plan showed these trucks without a rule, so another rule that they have got since is a conflict."""
    now = trucks.shown_trucks(seen, source)
    new = [truck.name for truck in now.fleet if truck.name in names and truck.hours_rule != rule]
    if not new:
        return None
    if now.typed:
        raise InputError("The table of trucks has errors. Correct them on the Orders page, under Trucks.")
    shown, wanted = (Trucks(_with_rule(now.fleet, new, each)) for each in ("", rule))
    trucks.edit_trucks(seen, source, shown, wanted, f"{rule.upper()} drivers’ hours set for {some(new)}")
    return seen.workspace.documents.history(seen.history_group, most=1)[0]
