from dataclasses import replace

import pytest

from solver import Period, ShortestLoad
from stowroute.common.units import METRIC
from stowroute.views.plans import bounds, summary
from stowroute.views.plans.convergence import convergence_figure
from tests.stowroute.samples import day, loads


def bounded(result, bound):
    return replace(result, plan=replace(result.plan, lower_bound=bound))


@pytest.mark.parametrize(
    ("ratio", "verdict"),
    [
        (1, "optimal"),
        (1.0000001, "optimal"),
        (1.00001, "at most 0.1 % above the best possible"),
        (1.0401, "at most 4.1 % above the best possible"),
        (1.25, "at most 25.0 % above the best possible"),
        (0.9, ""),
    ],
)
def test_the_gap_is_measured_from_the_bound_and_rounded_up(ratio, verdict):
    assert bounds.verdict(bounded(day(), day().plan.cost / ratio)) == verdict


@pytest.mark.parametrize("result", [day(), loads()])
@pytest.mark.parametrize("bound", [None, 0.0])
def test_no_bound_no_word(result, bound):
    assert bounds.in_words(bounded(result, bound)) == ""


def test_a_gap_says_what_its_bound_leaves_out():
    result = bounded(day(), day().plan.cost / 1.1)
    assert "ignores the boxes’ shapes, so" in bounds.in_words(result)
    fleet = [replace(truck, hours_rule="eu") for truck in result.problem.fleet]
    travel = replace(result.problem.travel, traffic=[Period(start=420, end=540, factor=1.5)])
    result = replace(result, problem=replace(result.problem, fleet=fleet, travel=travel))
    assert "shapes, rush hours and drivers’ hours, so" in bounds.in_words(result)


def test_trucks_are_optimal_only_when_they_meet_the_bound():
    assert [bounds.verdict(bounded(loads(), n)) for n in (1.0, 2.0)] == ["at least 1 truck", "optimal"]


def test_the_chart_shows_the_history_and_the_bound_when_there_is_one():
    best, bound = convergence_figure(loads(), METRIC).data
    assert (best.x[:2], best.y[:2], bound.y) == ((0.1, 0.4), (3, 2), (1, 1))
    assert len(convergence_figure(bounded(loads(), None), METRIC).data) == 1


def test_loading_metres_are_rounded_to_the_safe_side():
    words = bounds.shortest_in_words(ShortestLoad(length=3201, lower_bound=2999, boxes=()), METRIC)
    assert "takes 3.21 m" in words
    assert "at least 2.99 m" in words
    assert "proven" in bounds.shortest_in_words(ShortestLoad(length=70, lower_bound=70, boxes=()), METRIC)
    assert ("Loading metres", "2.5 m", "of 4 m, as loaded") in summary.truck_figures(day(), 0, METRIC)


def test_a_weak_bound_is_not_shown():
    weak = bounded(day(), day().plan.cost / 1.501)
    assert (bounds.verdict(weak), bounds.in_words(weak), bounds.proven_bound(weak)) == ("", "", None)


def test_an_optimal_plan_is_not_still_improving():
    cost, limit = day().plan.cost, day().settings.time_limit
    late = replace(day(), plan=replace(day().plan, history=((0.1, 2 * cost), (limit, cost))))
    assert summary.was_still_improving(late)
    assert not summary.was_still_improving(bounded(late, cost))
