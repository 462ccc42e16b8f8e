from dataclasses import replace

import pytest

from solver import Plan, build_shift, promise_slots
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.views.plans.brief import cost_in_words
from stowroute.views.plans.risks import lateness, risks
from tests.solver.days import customer, day, item, solved, truck


def test_the_cost_is_split_and_shared_over_the_stops():
    problem = day(
        [customer("A", 30), customer("B", 15)], truck(fixed_cost=100, cost_per_km=0.5, cost_per_hour=20)
    )
    assert cost_in_words(Result(problem, solved(problem)), replace(METRIC, currency="€")) == (
        "The day costs €150.00: €100.00 fixed, €30.00 for distance and €20.00 for time. "
        "That is €75.00 per stop."
    )


def test_what_is_tight_and_what_a_slower_day_makes_late():
    stop = customer("A", 100, items=[item(weight=97)], window_end=112)
    problem = day([stop], truck(payload=100, shift_end=210))
    assert risks(Result(problem, solved(problem)), METRIC) == [
        "1 stop with little slack: A (12 min).",
        "1 truck near the payload: Truck 1 (97 %).",
        "1 truck near the end of the shift: Truck 1 (10 min to spare).",
        "A day 10 % slower would make 1 truck finish late (Truck 1 by 10 min).",
        "A day 20 % slower would make 1 stop late (A by 8 min) and 1 truck finish late (Truck 1 by 30 min).",
    ]


@pytest.mark.parametrize("break_end", [50, 100, 150])
def test_a_break_and_a_reload_take_no_longer_on_a_slow_day(break_end):
    van = truck(
        max_trips=2, reload_minutes=20, break_minutes=30, break_start=40, break_end=break_end, shift_end=450
    )
    problem = day([customer("A", 100), customer("B", -100)], van)
    shift = build_shift(problem, van.name, [(["A"], ()), (["B"], ())])
    assert Plan(trucks=shift).trucks[-1].returns == 450
    assert [lateness(problem, shift, slower).overtime for slower in (0, 0.1)] == pytest.approx([0, 40])


def test_a_slow_day_still_waits_for_its_break_to_open():
    stops = [customer("A", 10, window_end=10), customer("B", 20, window_start=100, service_minutes=100)]
    problem = day(stops, truck(break_minutes=30, break_start=70, break_end=80, shift_end=220))
    assert lateness(problem, solved(problem).trucks, 0.1).overtime == pytest.approx(12)


def test_a_slow_day_names_the_stop_whose_window_is_missed():
    stops = [
        customer("A", 100, window_end=400, closed=((105, 300),)),
        customer("B", 110, window_start=105, window_end=150),
    ]
    problem = day(stops)
    plan = Plan(trucks=build_shift(problem, "van", [(["A", "B"], ())]))
    assert (
        "make 1 stop wait for a later window (A) and 1 stop late (B"
        in risks(Result(problem, plan), METRIC)[-1]
    )


def test_a_missed_slot_is_late_until_the_customer_opens_again():
    problem = day([customer("A", 100, closed=((105, 300),))])
    plan = promise_slots(problem, Plan(trucks=build_shift(problem, "van", [(["A"], ())])), 60)
    assert plan.trucks[0].stops[0].slot == (45, 105)
    assert lateness(problem, plan.trucks, 0.1).stops == [(problem.customers[0], 195)]


def test_customers_of_one_name_are_told_apart():
    twins = [customer(key, name="J Smith", order_id=f"SO-{key}", needs=["crane"]) for key in "12"]
    problem = day([*twins, customer("3", name="Lee", needs=["crane"])])
    assert (
        risks(Result(problem, solved(problem)), METRIC)[0]
        == "3 orders unserved: J Smith (SO-1), J Smith (SO-2), Lee."
    )
