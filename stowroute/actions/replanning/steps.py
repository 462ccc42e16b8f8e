"""Each planning-on is saved as a scenario of its own, a step, which knows the one before it."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass

from solver import Customer, Event
from stowroute import roads
from stowroute.actions import promises, publishing
from stowroute.actions.replanning import calls
from stowroute.actions.replanning.from_marks import marked_events
from stowroute.actions.replanning.planning_on import SECONDS, has_begun, planned_on, require_no_contradiction
from stowroute.common.errors import InputError
from stowroute.common.names import WHAT_IF_MARK, stem_of
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.scenarios.new_orders import numbers_of, with_new_orders
from stowroute.store import Scenario, Workspace, links
from stowroute.store.publications import Publication
from stowroute.store.scenarios import checked, decoded, encoded, require_unchanged

_STEP = "step"  # among a scenario's studies
_NO_ROADS = "A new place needs its distances: `stowroute replan` takes them with --matrix."
_saving = threading.Lock()  # two tabs, or a double click, must not both go on from one plan


@dataclass(frozen=True, kw_only=True)
class Step:
    scenario: str  # its own; a copy has another id, and is no step
    title: str  # the end of its name
    earlier: tuple[str, ...]  # the scenarios that led to it, the latest first
    publication: int  # the number of the published plan from which it goes on; 0 if it has none


@dataclass(frozen=True)
class Obstacle:
    """Why a scenario cannot be planned on, and the plan that can."""

    reason: str
    instead: Scenario | Publication | None = None


def step_of(workspace: Workspace, scenario: Scenario) -> Step | None:
    text = workspace.scenarios.study(scenario.id, _STEP)
    return step if text and (step := decoded(Step, text)).scenario == scenario.id else None


def waiting(workspace: Workspace, published: Publication) -> Scenario | None:
    """The latest step from the published plan. The drivers do not have it yet."""
    of_day = (each for each in workspace.scenarios.all() if each.day == published.day)
    steps = ((each, step_of(workspace, each)) for each in of_day)
    return next((each for each, step in steps if step and step.publication == published.number), None)


def obstacle(workspace: Workspace, scenario: Scenario, at: float) -> Obstacle | None:
    """Once trucks have left, only the plan that they were loaded by says what is aboard."""
    if not scenario.finished and scenario.figures is None:
        return Obstacle("This scenario has no plan yet.")
    if (published := publishing.published_for(workspace, scenario)) is None:
        return None
    latest = waiting(workspace, published)
    if latest and latest.id == scenario.id:
        return None
    has_left = has_begun(publishing.result_of(workspace, published).plan, at)
    if latest and (has_left or _follows(workspace, scenario, published)):
        return Obstacle(f"{latest.name} is newer than this plan, and is not published yet.", latest)
    if not has_left or publishing.is_current(published, scenario):
        return None
    if scenario.is_published:
        return Obstacle(
            "The drivers do not have your changes to this plan. Publish them, or undo them, first."
        )
    return Obstacle(f"The trucks have left with another plan, {published.name}.", published)


def plan_on(
    workspace: Workspace,
    scenario: Scenario,
    at: float,
    events: Sequence[Event] = (),
    orders: Sequence[Customer] = (),
    *,
    with_marks: bool = True,
    seconds: float = SECONDS,
) -> Scenario:
    """The new scenario. Raises `InputError`, and saves nothing, if it cannot be planned."""
    setup = workspace.setup()
    _require_open_to(workspace, scenario, at)
    before, day = promises.result_of(workspace, scenario), workspace.day_of_scenario(scenario)
    published = publishing.published(workspace, day.name)
    follows = published.number if published and _follows(workspace, scenario, published) else 0
    problem = with_new_orders(before.problem, orders, setup.load_units, setup.traffic, _NO_ROADS)
    require_no_contradiction(problem, events)
    if with_marks and follows:
        events = [*marked_events(workspace, day.name, before, at)[0], *events]
    after = planned_on(before, problem, at, events, locked=range(scenario.locked), seconds=seconds)
    after = checked(roads.add_geometry(after), "The new plan")
    with _saving:
        _require_open_to(workspace, scenario, at)
        if publishing.published(workspace, day.name) != published:
            raise InputError("Another plan has just been published for this day. Look at it, then try again.")
        locked = _still_locked(before, scenario.locked, after)
        return _save(workspace, scenario, after, _title(before, after), follows, locked)


def _save(
    workspace: Workspace, scenario: Scenario, after: Result, title: str, publication: int, locked: int
) -> Scenario:
    """As the step after `scenario`."""
    store, day = workspace.scenarios, workspace.day_of_scenario(scenario)
    before, last = store.result(scenario), step_of(workspace, scenario)
    workspace.documents.keep(day)  # or one without a date would be known by its orders, which change
    saved = store.add(
        stem_of(scenario.name) + WHAT_IF_MARK + title,
        after.problem,
        after.settings,
        after.plan,
        origin=scenario.id if after.plan.now is None else None,  # a day under way is no what-if
        day=day.name,
        locked=locked,
    )
    earlier = (scenario.id, *(last.earlier if last else ()))
    step = Step(scenario=saved.id, title=title, earlier=earlier, publication=publication)
    store.save_study(saved.id, _STEP, encoded(step))
    calls.record(workspace, day.name, before, after, saved.id)
    _delete_superseded(workspace, step)
    return saved


def take_in(workspace: Workspace, scenario: Scenario, at: float, missing: Sequence[calls.Call]) -> Scenario:
    """Calls that went into another plan of its day."""
    result, events, orders = workspace.scenarios.result(scenario), [], []
    for call in missing:
        alike = calls.alike_in(result, call.order)
        if not call.is_cancelled:
            orders += [call.order] * (call.alike - len(alike))
        for order in alike[call.alike :] if call.is_cancelled else ():
            if call.order.order_id and not numbers_of(order) <= numbers_of(call.order):
                raise InputError(
                    f"{order.label} has other orders beside {call.order.order_id} in this plan. "
                    "Delete that one’s rows on the Orders page, and plan again."
                )
            events.append(Event(kind="cancelled", customer=order.id))
    return plan_on(workspace, scenario, at, events, orders)


def plan_before(workspace: Workspace, scenario: Scenario, step: Step) -> Result | None:
    """What the drivers had when it was made, or else the plan that it came from."""
    for publication in publishing.history(workspace, scenario.day):
        if publication.number == step.publication:
            return publishing.result_of(workspace, publication)
    before = workspace.scenarios.get(step.earlier[0])
    return workspace.scenarios.result(before) if before and before.figures else None


def take_back(workspace: Workspace, scenario: Scenario) -> Scenario:
    """Returns the scenario to go on with.

    A step that is not published is deleted. One that is stays with the drivers, and the plan before it
    becomes the next step, to be published or planned on.
    """
    store = workspace.scenarios
    with _saving:
        require_unchanged(store, scenario)
        step = step_of(workspace, scenario)
        if step is None or (before := store.get(step.earlier[0])) is None:
            raise InputError("The plan before this one has been deleted.")
        steps = ((each, step_of(workspace, each)) for each in store.all() if each.day == scenario.day)
        if later := next((each for each, own in steps if own and scenario.id in own.earlier), None):
            raise InputError(f"{later.name} has been planned on from this plan. Take that back first.")
        if (store.get(scenario.id) or scenario).is_published != scenario.is_published:
            raise InputError("The day’s published plan has just changed. Look at it, then try again.")
        published = publishing.published(workspace, scenario.day)
        if published and scenario.is_published:
            return _save(
                workspace, scenario, store.result(before), "taken back", published.number, before.locked
            )
        if any(each.scenario == scenario.id for each in publishing.history(workspace, scenario.day)):
            raise InputError("This plan is no longer the published one, so there is nothing to take back.")
        calls.take_back(workspace, scenario.day, scenario.id)
        store.delete(scenario.id)
    return before


def _require_open_to(workspace: Workspace, scenario: Scenario, at: float) -> None:
    require_unchanged(workspace.scenarios, scenario)
    if found := obstacle(workspace, workspace.scenarios.get(scenario.id) or scenario, at):
        raise InputError(f"{found.reason} Nothing was changed.")


def _follows(workspace: Workspace, scenario: Scenario, published: Publication) -> bool:
    step = step_of(workspace, scenario)
    return published.scenario == scenario.id or (step is not None and step.publication == published.number)


def _title(before: Result, after: Result) -> str:
    if after.plan.now is not None:
        return f"from {Units.of(after.problem).clock(after.plan.now)}"
    old, new = before.problem.customers_by_id, after.problem.customers_by_id
    titles = [f"with {' '.join(c.label[:24].split())}" for key, c in new.items() if key not in old]
    titles += [f"without {' '.join(c.label[:24].split())}" for key, c in old.items() if key not in new]
    return titles[0] if len(titles) == 1 else "with today’s changes"


def _still_locked(before: Result, locked: int, after: Result) -> int:
    """Locked trucks come first in a plan."""
    numbers = set(before.plan.numbers[:locked])
    return next((n for n, own in enumerate(after.plan.numbers) if own not in numbers), len(after.plan.trucks))


def _delete_superseded(workspace: Workspace, step: Step) -> None:
    """Earlier steps that nobody needs. What was published is kept as a copy in any case."""
    store = workspace.scenarios
    scenarios = {each.id: each for each in store.all()}
    own_line = {step.scenario, *step.earlier}
    wanted = {each.origin for each in scenarios.values() if each.id not in own_line}
    wanted.update(key for target in links.comparisons(store).values() for key in target.scenarios)
    for old in (scenarios[key] for key in step.earlier[1:] if key in scenarios and key not in wanted):
        is_in_use = old.is_published or old.link or links.secrets_of(store, [old.id])
        if not is_in_use and (own := step_of(workspace, old)) and own.title in old.name:
            store.delete(old.id)
