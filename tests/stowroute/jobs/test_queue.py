import importlib
import os
import time
from functools import partial

import psutil
import pytest

from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.jobs import Job, JobQueue, Status
from stowroute.jobs.solving import WarmStart, start_solve, why_it_ended_early
from stowroute.reading import demos
from stowroute.store import Store
from tests.stowroute.jobs import tasks

COMPILING_SECONDS = 300
ENDLESS = Settings(time_limit=600, threads=1)


@pytest.fixture(scope="module")
def queue():
    shared = JobQueue(patience=3)
    yield shared
    shared.close()


def submit(queue, task, **callbacks):
    return queue.submit(Job(key="key", title="A job", task=task, **callbacks))


def ended(job):
    assert job.ended.wait(COMPILING_SECONDS)
    return job


def eventually(look):
    deadline = time.monotonic() + COMPILING_SECONDS
    while not (found := look()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def solving(queue):
    """A solve that has saved a plan and would run for long."""
    scenario = start_solve(queue, Store(), "Day", demos.load("appliances"), ENDLESS)
    eventually(lambda: Store().get(scenario.id).figures)
    return scenario, queue.find(scenario.id)


def test_jobs_take_turns_in_another_process_and_a_stop_reaches_only_its_own(queue):
    first, second = submit(queue, tasks.until_stopped), submit(queue, partial(tasks.echo, 2))
    assert eventually(lambda: first.latest) != os.getpid()
    assert (queue.pending(), second.status) == ([first, second], Status.WAITING)
    first.stop()
    assert (ended(first).result, ended(second).result) == ("stopped", (2, False))


def test_a_waiting_solve_can_be_cancelled_at_once(queue):
    running = submit(queue, tasks.until_stopped)
    scenario = start_solve(queue, Store(), "Day", demos.load("small"), ENDLESS)
    queue.find(scenario.id).stop()
    assert ended(queue.find(scenario.id)).status is Status.CANCELLED
    assert "before it began" in Store().get(scenario.id).note
    assert queue.pending() == [running]
    running.stop()
    ended(running)


def test_failures_are_told_in_words_and_hold_nobody_up(queue):
    def full_disk(job):
        raise InputError("The disk is full.")

    refused = submit(queue, partial(tasks.fail, ValueError("Truck 1 no longer fits.")))
    crashed = submit(queue, partial(tasks.fail, KeyError("x")))
    unsaved = submit(queue, partial(tasks.echo, 1), on_end=full_disk)
    assert ended(submit(queue, partial(tasks.echo, 2))).status is Status.DONE
    assert (refused.error, unsaved.error) == ("Truck 1 no longer fits.", "The disk is full.")
    assert "unexpected error" in crashed.error


def test_a_job_that_ignores_stop_is_killed(queue):
    job = submit(queue, tasks.deaf)
    worker = eventually(lambda: job.latest)
    job.stop()
    assert ended(job).status is Status.FAILED
    assert "too busy to stop" in job.error
    assert not psutil.pid_exists(worker)


def test_stopping_a_solve_keeps_its_best_plan(queue):
    scenario, job = solving(queue)
    job.stop()
    best = ended(job).result
    saved = Store().get(scenario.id)
    assert (saved.finished, saved.note, Store().result(saved).plan) == (True, "", best)


def test_a_solver_that_dies_leaves_its_best_plan_and_a_message(queue):
    probe = submit(queue, tasks.until_stopped)
    worker = eventually(lambda: probe.latest)
    probe.stop()
    scenario, job = solving(queue)
    behind = submit(queue, partial(tasks.echo, 1))
    psutil.Process(worker).kill()
    ended(job)
    saved = Store().get(scenario.id)
    assert Store().result(saved).plan.trucks
    assert why_it_ended_early(queue, saved) == (
        "The solver's process ended unexpectedly. This is the best plan found until then."
    )
    assert ended(behind).status is Status.DONE


def test_a_solve_that_no_queue_knows_is_reported_as_interrupted(queue):
    orphan = Store().add("Day", demos.load("small"), ENDLESS)
    assert why_it_ended_early(queue, orphan).startswith("The app was closed")


def test_a_locked_truck_stays_as_loaded_and_comes_first(queue):
    problem, brief = demos.load("appliances"), Settings(time_limit=0.5, threads=1)
    scenario, job = solving(queue)
    job.stop()
    before = ended(job).result
    start = WarmStart(origin=scenario.id, plan=before, locked=(len(before.trucks) - 1,))
    again = start_solve(queue, Store(), "Again", problem, brief, start)
    assert ended(queue.find(again.id)).result.trucks[0] == before.trucks[-1]
    assert (again.origin, again.locked) == (scenario.id, 1)


def test_the_worker_imports_from_the_current_folder_if_the_server_does(tmp_path, monkeypatch):
    (tmp_path / "nearby.py").write_text("def task(report, should_stop):\n    return 'found'\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend("")
    queue = JobQueue()
    try:
        assert ended(submit(queue, importlib.import_module("nearby").task)).result == "found"
    finally:
        queue.close()
