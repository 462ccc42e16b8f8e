import threading
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.routing.named_trucks import with_named_trucks
from solver import Priority
from solver.common.similar_trucks import size_classes
from solver.common.wording import Reason
from solver.packing.cargo.orders import make_order
from solver.routing.draft.day import build_day
from solver.routing.pool.pool import Route
from solver.routing.search import district_annealer
from solver.routing.search.districts import Districts, is_large
from tests.solver.days import random_day, solved

# Splitting the largest orders and arranging the loads would take most of the time.
DAY = furniture_day(210)
DAY = replace(
    DAY, customers=[c for c in DAY.customers if c.volume < 0.4 * DAY.fleet[0].volume], rules=solver.Rules()
)


def with_trucks(**changes):
    return replace(DAY, fleet=[replace(DAY.fleet[0], **changes)])


def test_this_day_is_planned_by_districts():
    assert is_large(build_day(DAY, [make_order(DAY, c, c.items, [0]) for c in DAY.customers]))


def test_short_shifts_from_anywhere_meet_in_a_district():
    problem = with_trucks(max_trips=2)
    day = build_day(problem, [make_order(problem, c, c.items, [0]) for c in problem.customers])
    far = [int(day.distances[0].argmax())]
    far.append(int(day.distances[far[0]].argmax()))
    others = [order for order in range(1, len(day.orders)) if order not in far]
    routes = [Route(0, (order,), follows=n % 2 == 1) for n, order in enumerate(others)]
    districts, random = Districts(day), np.random.default_rng(0)
    whole = districts.lend(random, len(day.orders))
    districts.give_back(whole, (*routes, *(Route(0, (order,)) for order in far)))
    assert set(far) <= set(districts.lend(random).orders.tolist())


def test_more_search_improves_a_complete_first_plan_and_a_restart_loses_nothing():
    first, later = solved(DAY, 1), solved(DAY, 40_000, threads=2)
    assert not first.unserved
    assert later.cost < 0.97 * first.cost
    assert solved(DAY, 1, start_from=later).cost <= later.cost + 1e-6


@pytest.mark.parametrize(
    "changes, is_grown",
    [({}, True), ({"payload": 1300}, False), ({"count": 30}, False), ({"max_trips": 2}, True)],
)
def test_a_first_plan_is_grown_where_space_alone_limits_the_trucks(monkeypatch, changes, is_grown):
    grow = Mock(wraps=district_annealer.grow_routes)
    monkeypatch.setattr(district_annealer, "grow_routes", grow)
    plan = solved(with_trucks(**changes), 1)
    assert grow.called == is_grown
    if is_grown:
        assert not plan.unserved
        assert sum(c.volume for c in DAY.customers) > 0.58 * len(plan.trucks) * DAY.fleet[0].volume


@pytest.mark.parametrize("trips", [1, 3])
def test_districts_share_a_scarce_fleet_and_serve_high_priorities_first(trips):
    problem = with_trucks(count=30 // trips, max_trips=trips)
    urgent = {c.id for c in problem.customers[::12] if c.volume < problem.fleet[0].volume / 3}
    customers = [replace(c, priority=Priority.HIGH) if c.id in urgent else c for c in problem.customers]
    plan = solved(replace(problem, customers=customers), 30_000, threads=2)
    assert len(plan.trucks) == 30
    assert not urgent & {entry.customer for entry in plan.unserved}


def test_no_order_is_left_for_lack_of_time_while_a_truck_is_free():
    small = replace(DAY, customers=[c for c in DAY.customers if c.volume < DAY.fleet[0].volume / 3])
    assert not solver.solve(small, time_limit=0.01).unserved


def test_a_solve_that_is_stopped_at_once_blames_the_time():
    problem = random_day(1, size=600)
    problem = replace(problem, fleet=[replace(problem.fleet[0], count=200)])

    def should_stop():
        return any(thread.name.startswith("searcher") for thread in threading.enumerate())

    plan = solver.solve(problem, time_limit=60, should_stop=should_stop)
    assert plan.unserved
    assert {entry.reason for entry in plan.unserved} == {Reason.TIME_RAN_OUT()}


def test_districts_share_trucks_that_all_differ_a_little():
    problem = with_named_trucks(DAY, 60, seed=1, are_equal=False)
    assert len(set(size_classes(problem.fleet))) == 1
    plan = solved(problem, 1, threads=2)
    assert not plan.unserved
    assert plan.cost < 1.1 * solved(DAY, 1).cost
