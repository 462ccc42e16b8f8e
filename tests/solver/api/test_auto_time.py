"""The automatic time limit counts work, and goes on only while that pays."""

import time
from dataclasses import replace

import pytest

import solver
from solver.runtime import auto_budget
from solver.runtime.auto_budget import CEILING_SECONDS, AutoBudget, least_seconds
from tests.solver.days import cargo, item, random_day, truck


@pytest.fixture
def little_work(monkeypatch):
    monkeypatch.setattr(auto_budget, "_WORK_PER_SECOND", 2e4)


def test_a_slow_computer_gives_the_same_plan(little_work, monkeypatch):
    problem = random_day(3, size=30)
    quick = solver.solve(problem, time_limit="auto", threads=1)
    real, started = time.monotonic, time.monotonic()
    monkeypatch.setattr(time, "monotonic", lambda: started + 4 * (real() - started))
    slow = solver.solve(problem, time_limit="auto", threads=1)
    assert not quick.unserved
    assert slow.trucks == quick.trucks


@pytest.mark.parametrize("even", [False, True])
def test_progress_only_rises_and_counts_real_seconds(little_work, even):
    seen, started = [], time.monotonic()
    solver.solve(replace(random_day(4, size=30), even=even), time_limit="auto", on_progress=seen.append)
    shares = [now.share for now in seen if now.elapsed]
    assert shares and shares == sorted(shares) and shares[-1] <= 1
    assert seen[-1].elapsed <= time.monotonic() - started


def rounds(gain, orders=100):
    budget, lengths = AutoBudget(CEILING_SECONDS), []
    budget.watch(orders, lambda: 0.0)
    while not lengths or budget.goes_on_after(gain):
        lengths.append(budget.planned_seconds)
    return lengths


def test_rounds_double_while_they_gain_up_to_the_ceiling():
    assert rounds(gain=0.001) == [5]
    assert rounds(gain=0.01) == [5, 5, 10, 20, 40]
    assert rounds(gain=0.01, orders=5000) == [40, 40]
    assert least_seconds(5) < least_seconds(100) < least_seconds(2000)


def test_the_clock_ends_it_at_the_ceiling():
    budget = AutoBudget(CEILING_SECONDS, started=time.monotonic() - CEILING_SECONDS)
    assert budget.progress(0) >= 1
    assert not budget.goes_on_after(1.0)


@pytest.mark.parametrize(
    "options, words",
    [({"method": "tabu"}, "tabu"), ({"max_iterations": 5}, "iterations"), ({"time_limit": "soon"}, "soon")],
)
def test_what_cannot_go_with_it_is_refused_by_name(options, words):
    with pytest.raises(ValueError, match=words):
        solver.solve(random_day(1), **{"time_limit": "auto", **options})


def test_load_wants_seconds():
    with pytest.raises(ValueError, match="number of seconds"):
        solver.load(cargo([item()], truck()), time_limit="auto")
