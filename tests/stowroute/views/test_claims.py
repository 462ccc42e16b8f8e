"""What is said of the firm's own plan and of even hours is no more than is known."""

from dataclasses import replace

from solver import ByCarrier, OwnPlan, Plan, Unserved, build_truck
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.views.plans import own_plan
from stowroute.views.plans.brief import evenness_in_words
from tests.stowroute.samples import day, swap_day

PROBLEM = swap_day().problem


def beside(theirs, ours, **rest):
    trip = build_truck(PROBLEM, "Van", theirs, ())
    own = OwnPlan(distance=trip.distance, cost=trip.cost, trucks=1, routes=("North",), trips=(trip,))
    return Result(PROBLEM, Plan(trucks=(build_truck(PROBLEM, "Van", ours, ()),), own_plan=own, **rest))


def test_a_saving_says_what_a_carrier_takes():
    result = beside("AB", "A", by_carrier=(ByCarrier(customer="B", cost=5),))
    assert "hands 1 stop to a carrier, for 5.00" in own_plan.sentences(result, METRIC)[1]


def test_plans_with_no_stop_in_common_are_not_compared():
    result = beside("B", "A", unserved=(Unserved(customer="B", reason="Too long."),))
    assert own_plan.sentences(result, METRIC)[0].startswith("No saving can be given")
    assert own_plan.side_by_side(result, METRIC).empty


def test_an_adopted_route_in_another_order_is_named():
    assert own_plan.adopted_in_words(beside("AB", "AB")) == "Took your own routes"
    assert "North in another order" in own_plan.adopted_in_words(beside("AB", "BA"))


def test_only_a_search_may_say_that_it_found_no_more_even_plan():
    problem, plan = replace(day().problem, even=True), day().plan
    plan = replace(plan, trucks=(replace(plan.trucks[0], returns=1200), *plan.trucks[1:]))
    assert "Solve again" in evenness_in_words(Result(problem, plan), METRIC)
    searched = Result(problem, replace(plan, uneven_cost=plan.cost))
    assert evenness_in_words(searched, METRIC).endswith("No more even plan was found at a fair price.")


def test_the_stop_that_left_its_truck_is_the_one_that_is_named():
    problem = replace(PROBLEM, fleet=(*PROBLEM.fleet, replace(PROBLEM.fleet[0], name="Spare")))
    trucks = build_truck(problem, "Spare", "A", ()), build_truck(problem, "Van", "B", ())
    plan = Plan(trucks=trucks, own_plan=replace(beside("AB", "AB").plan.own_plan, adopted=True))
    assert own_plan.off_their_routes(Result(problem, plan)) == [problem.customers_by_id["A"].label]
    assert plan.route_names == {1: "North"}
