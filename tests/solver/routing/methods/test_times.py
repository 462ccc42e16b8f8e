"""What the thesis's methods and the bound make of traffic, drivers' hours and done-by."""

import re
from dataclasses import replace

import pytest

import solver
from solver import Break, Period, Rules, Travel
from tests.solver.days import customer, day, solved, truck

RUSH = Travel(traffic=[Period(start=0, end=600, factor=2)])
LUNCH = Break(start=20, end=30, minutes=30)
REFUSED = {
    "traffic": day([customer("A")], travel=RUSH),
    "the law on drivers' hours (hours_rule)": day([customer("A")], truck(hours_rule="eu")),
    "a limit on driving (max_driving_hours)": day([customer("A")], truck(max_driving_hours=9)),
    "breaks": day([customer("A")], truck(breaks=[LUNCH])),
    "trucks that end elsewhere (ends_at)": day([customer("A")], truck(ends_at="5,5")),
}


@pytest.mark.parametrize("method", solver.METHODS[1:])
@pytest.mark.parametrize("name", REFUSED)
def test_a_method_refuses_by_name(method, name):
    with pytest.raises(ValueError, match=re.escape(f"The method {method} cannot plan {name}. Use")):
        solver.solve(REFUSED[name], method=method)


@pytest.mark.parametrize("method", solver.METHODS)
def test_every_method_is_done_by_the_end_of_the_window(method):
    orders = [customer(name, service_minutes=30, window_end=60) for name in "AB"]
    problem = day([*orders, customer("C", service_minutes=30, window_end=20)], truck(ends_at="depot"))
    assert len(solved(replace(problem, customers=orders), 3, method=method).trucks) == 1
    done_by = replace(problem, rules=Rules(done_by=True))
    plan = solved(done_by, 3, method=method)
    assert (len(plan.trucks), [entry.customer for entry in plan.unserved]) == (2, ["C"])
    assert solved(replace(done_by, customers=orders), 3, method=method).lower_bound == pytest.approx(40)


def test_the_bound_allows_for_roads_that_are_quicker_than_usual():
    """At the usual speed each stop would need a truck of its own."""
    orders = [customer(name, x=x, area="bypass", window_end=50) for name, x in (("A", 30), ("B", -20))]
    travel = Travel(traffic=[Period(start=0, end=600, factor=0.2, area="bypass")])
    plan = solved(day(orders, truck(fixed_cost=100), travel=travel), 50)
    assert (plan.cost, plan.lower_bound) == pytest.approx((200, 200))


def test_a_paid_break_keeps_a_plan_from_meeting_the_bound():
    plan = solved(day([customer("A", x=150)], truck(hours_rule="eu", cost_per_hour=60)), 50)
    assert (plan.cost, plan.lower_bound) == pytest.approx((645, 600))


def test_no_bound_is_sought_with_traffic_and_paid_hours():
    assert solved(day([customer("A")], truck(cost_per_hour=60), travel=RUSH), 50).lower_bound is None
