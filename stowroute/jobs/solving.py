"""A solve as a job whose best plan so far is always in the store."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import solver
from solver import Plan, Problem, Progress
from stowroute import roads
from stowroute.common.result import Result, Settings
from stowroute.jobs.job import Job, Status
from stowroute.jobs.queue import JobQueue
from stowroute.scenarios.fair_comparison import Outcome, WhatIf, solve_fairly
from stowroute.scenarios.what_if import whole_trucks
from stowroute.store import Scenario, Store, what_ifs

SECONDS_BETWEEN_SAVES = 1.0
_FINISHING = "Finishing"  # its plan is saved at once, as the road server may keep the job waiting


@dataclass(frozen=True, kw_only=True)
class WarmStart:
    origin: str | None  # the id of the scenario that the plan comes from
    plan: Plan | None
    locked: tuple[int, ...] = ()
    promised: Plan | None = None  # its slots hold, in place of the plan's


def start_solve(
    queue: JobQueue,
    store: Store,
    name: str,
    problem: Problem,
    settings: Settings,
    start: WarmStart | None = None,
    day: str = "",
) -> Scenario:
    """Save a new scenario and queue its solve. The job's key is the scenario's id."""
    locked = len(whole_trucks(start.plan, start.locked)) if start and start.plan else 0
    scenario = store.add(
        name, problem, settings, origin=start.origin if start else None, day=day, locked=locked
    )
    return _submitted(
        queue, store, scenario, partial(_solve, problem, settings, start), starts_uncompiled=True
    )


def start_what_if(queue: JobQueue, store: Store, name: str, origin: str, what_if: WhatIf) -> Scenario:
    """The same for a change to the scenario `origin`, which stays as it is."""
    what_if = replace(what_if, locked=whole_trucks(what_if.base.plan, what_if.locked))
    scenario = store.add(name, what_if.changed, what_if.settings, origin=origin, locked=len(what_if.locked))
    return _submitted(queue, store, scenario, partial(_solve_what_if, what_if))


def _submitted(
    queue: JobQueue,
    store: Store,
    scenario: Scenario,
    task: Callable[..., Plan | Outcome],
    starts_uncompiled: bool = False,
) -> Scenario:
    keeper = _Keeper(store, scenario.id)
    queue.submit(
        Job(
            key=scenario.id,
            title=scenario.name,
            task=task,
            on_report=keeper.hear,
            on_end=keeper.end,
            starts_uncompiled=starts_uncompiled,
        )
    )
    return scenario


def running_solve(queue: JobQueue, scenario: Scenario) -> Job | None:
    job = queue.find(scenario.id)
    return job if job and not job.ended.is_set() else None


def why_it_ended_early(queue: JobQueue, scenario: Scenario) -> str:
    """Empty for a solve that is still running, or that used its time."""
    job = queue.find(scenario.id)
    if scenario.finished or (job and not job.error):
        return scenario.note
    cause = job.error if job else "The app was closed before this solve ended."
    return _with_outcome(cause, scenario.revision is not None)


def _with_outcome(cause: str, has_plan: bool) -> str:
    outcome = "This is the best plan found until then." if has_plan else "The orders and settings are saved."
    return f"{cause} {outcome}"


def only_new_plans(report: Callable[[Progress], None]) -> Callable[[Progress], None]:
    """A report carries a plan only when it is new, as plans can be large."""
    sent: Plan | None = None

    def relay(progress: Progress) -> None:
        nonlocal sent
        report(replace(progress, plan=None) if progress.plan is sent else progress)
        sent = progress.plan

    return relay


def _solve(
    problem: Problem,
    settings: Settings,
    start: WarmStart | None,
    report: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> Plan:
    """Runs in the worker."""
    relay = only_new_plans(report)
    plan = solver.solve(
        problem,
        **settings.keywords(),
        start_from=start.plan if start else None,
        locked=start.locked if start else (),
        promised=start.promised if start else None,
        on_progress=relay,
        should_stop=should_stop,
    )
    relay(Progress(message=_FINISHING, elapsed=0.0, plan=plan, share=1.0))
    return roads.add_geometry(Result(problem, plan, settings)).plan


def _solve_what_if(
    what_if: WhatIf, report: Callable[[Progress], None], should_stop: Callable[[], bool]
) -> Outcome:
    relay = only_new_plans(report)
    outcome = solve_fairly(what_if, relay, should_stop)
    relay(Progress(message=_FINISHING, elapsed=0.0, plan=outcome.plan, share=1.0))
    return outcome._replace(plan=roads.add_geometry(Result(what_if.changed, outcome.plan)).plan)


@dataclass
class _Keeper:
    """Runs in the server, which outlives a worker that dies."""

    store: Store
    scenario_id: str
    unsaved: Plan | None = None
    saved_at: float | None = None
    lacks_orders: bool = False  # the saved plan does

    def hear(self, progress: Progress) -> None:
        self.unsaved = progress.plan or self.unsaved
        due = self.saved_at is None or time.monotonic() - self.saved_at >= SECONDS_BETWEEN_SAVES
        completed = self.lacks_orders and self.unsaved is not None and not self.unsaved.unserved
        if due or completed or progress.message == _FINISHING:
            self._save()

    def end(self, job: Job) -> None:
        if isinstance(outcome := job.result, Outcome):
            self.store.save_account(self.scenario_id, outcome.account)
            what_ifs.keep(self.store, self.scenario_id, what_ifs.IMPROVED, outcome.improved)
            if outcome.account.steady:
                what_ifs.keep(self.store, self.scenario_id, what_ifs.FREE, outcome.free)
            self.unsaved = outcome.plan
        else:
            self.unsaved = job.result or self.unsaved
        self._save()
        cause = job.error
        if job.status is Status.CANCELLED:
            cause = "This solve was stopped before it began."
        self.store.finish(self.scenario_id, cause and _with_outcome(cause, self.saved_at is not None))

    def _save(self) -> None:
        if self.unsaved is not None:
            self.store.save_best(self.scenario_id, self.unsaved)
            self.lacks_orders = bool(self.unsaved.unserved)
            self.unsaved, self.saved_at = None, time.monotonic()
