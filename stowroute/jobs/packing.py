"""The jobs that only pack: the fewest trucks, how many more would fit, and the shortest load of one truck."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import solver
from solver import Filled, Plan, Problem, Progress, ShortestLoad
from solver.for_app import Trip
from stowroute.common.result import Result, Settings
from stowroute.jobs.job import Job
from stowroute.jobs.queue import JobQueue
from stowroute.jobs.solving import SECONDS_BETWEEN_SAVES, only_new_plans
from stowroute.store.last_load import LastLoad

_KEY = "fewest trucks"


@dataclass(kw_only=True, eq=False)
class LoadJob(Job):
    problem: Problem
    settings: Settings
    best: Plan | None = None
    saved: Plan | None = None
    saved_at: float = 0.0


def start_load(queue: JobQueue, last_load: LastLoad, problem: Problem, settings: Settings) -> None:
    """The last loading plan stays as it is until this search has one to put in its place."""

    def save() -> None:
        if job.best is not None and job.best is not job.saved:
            last_load.save(Result(problem, job.best, settings))
            job.saved, job.saved_at = job.best, time.monotonic()

    def hear(progress: Progress) -> None:
        job.best = progress.plan or job.best
        if time.monotonic() - job.saved_at >= SECONDS_BETWEEN_SAVES:
            save()

    def end(_: Job) -> None:
        job.best = job.result or job.best
        save()

    job = LoadJob(
        key=_KEY,
        title=f"Fewest trucks for {problem.name}" if problem.name else "Fewest trucks",
        task=partial(_load, problem, settings),
        on_report=hear,
        on_end=end,
        problem=problem,
        settings=settings,
    )
    queue.submit(job)


def start_fill(
    queue: JobQueue, last_load: LastLoad, problem: Problem, settings: Settings, customer: str, item: str
) -> None:
    """Its result is a `Filled`, whose plan becomes the last loading plan."""

    def end(_: Job) -> None:
        if job.result is not None:
            last_load.save(Result(job.result.problem, job.result.plan, settings))
            job.saved = job.result.plan

    task = partial(_fill, problem, settings, customer, item)
    job = LoadJob(
        key=_KEY, title=f"Filling up with {item}", task=task, on_end=end, problem=problem, settings=settings
    )
    queue.submit(job)


def latest_load(queue: JobQueue) -> LoadJob | None:
    job = queue.find(_KEY)
    return job if isinstance(job, LoadJob) else None


def start_shortening(queue: JobQueue, problem: Problem, truck: Trip) -> None:
    job = shortening(queue, problem, truck)
    if job is None or job.ended.is_set():
        task = partial(_shorten, problem, truck)
        queue.submit(
            Job(key=_shortening_key(problem, truck), title="the shortest load of a truck", task=task)
        )


def shortening(queue: JobQueue, problem: Problem, truck: Trip) -> Job | None:
    """Its result is a `ShortestLoad`."""
    return queue.find(_shortening_key(problem, truck))


def _shortening_key(problem: Problem, truck: Trip) -> str:
    """All that the answer depends on, so that no other load is ever given it."""
    orders = tuple(problem.customers_by_id[name] for name in sorted({box.customer for box in truck.boxes}))
    return f"shortest {hash((problem.rules, problem.vehicles_by_name[truck.vehicle], orders, truck))}"


def _load(
    problem: Problem, settings: Settings, report: Callable[[Progress], None], should_stop: Callable[[], bool]
) -> Plan:
    return solver.load(
        problem,
        **settings.keywords(),
        on_progress=only_new_plans(report),
        should_stop=should_stop,
    )


def _fill(
    problem: Problem,
    settings: Settings,
    customer: str,
    item: str,
    report: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> Filled:
    return solver.fill(
        problem, item, customer=customer, **settings.keywords(), on_progress=report, should_stop=should_stop
    )


def _shorten(problem: Problem, truck: Trip, *_: object) -> ShortestLoad:
    return solver.shortest_load(problem, truck)
