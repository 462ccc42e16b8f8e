"""Seeded days with traffic, drivers' hours, breaks, ends and done-by. The benchmarks try many more."""

import math
from dataclasses import replace

import pytest

import solver
from benchmarks.times.mixed_days import broken_promises, steps_of
from benchmarks.times.small_days import verdict
from benchmarks.times.timetables import Day
from solver import Period, Travel
from tests.solver.days import customer, day, item, solved, truck


@pytest.mark.parametrize("seed", [3, 9, 15, 18, 21, 27, 33, 39, 48, 54, 57, 60, 72, 75])
def test_small_days_end_at_the_optimum(seed):
    assert verdict(seed, 500).startswith("optimal")


@pytest.mark.parametrize("seed", [5, 19])
def test_a_planners_day_keeps_every_rule_and_promise(seed):
    steps = list(steps_of(seed, iterations=50, seconds=0.2))
    assert any(trip.breaks for step in steps for trip in step.plan.trucks)
    for step in steps:
        assert [*solver.check(step.problem, step.plan), *broken_promises(step)] == [], step.name


@pytest.mark.parametrize(
    ("far", "rule", "factor", "minutes"),
    [
        (135, "eu", 1, 270),
        (150, "eu", 1, 345),
        (285, "eu", 1, math.inf),
        (255, "us", 1, 540),
        (120, "", 2, 300),
        (120, "eu", 2, 322.5),  # the break is taken in the rush
    ],
)
def test_the_enumeration_finds_days_that_are_known(far, rule, factor, minutes):
    shop = customer("A", window_start=far, window_end=far)
    van = truck(hours_rule=rule, shift_end=900, cost_per_hour=1)
    matrix = solver.Matrix(ids=("depot", "A"), distances=[[0, far], [far, 0]])
    travel = Travel(matrix=matrix, traffic=[Period(start=120, end=240, factor=factor)])
    assert Day(day([shop], van, travel=travel), van, [[shop]]).minutes(below=math.inf) == minutes


def test_a_locked_part_of_a_split_order_keeps_its_own_slot():
    problem = day([customer("A", 30, items=[item(100, 100, 100, quantity=2)])], truck(shift_start=480))
    plan = solver.promise_slots(problem, solved(problem, iterations=50), 60)
    trips = (
        replace(trip, stops=(replace(trip.stops[0], slot=slot),))
        for trip, slot in zip(plan.trucks, [(510, 570), (480, 540)], strict=True)
    )
    again = solved(problem, iterations=50, start_from=replace(plan, trucks=tuple(trips)), locked=[0])
    assert [trip.stops[0].slot for trip in again.trucks] == [(510, 570), (480, 540)]
