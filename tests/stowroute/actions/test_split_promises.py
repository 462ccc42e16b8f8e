"""An order on two trucks has two slots. A notice names both, and the order list agrees."""

from dataclasses import replace

import pytest

import solver
from solver import Box, MoveRefused, Plan, Unserved
from solver.for_app import Promises
from stowroute.actions import promises
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.store.days import Day
from stowroute.views.plans.orders import orders_table
from stowroute.views.plans.summary import broken_slots
from tests.solver.days import customer, day, item, truck

TOLD = "last told 08:05–08:35 and 10:05–10:35."


def split_day(minutes_at_b=120, slot=30):
    """Ash gets one box at once, and the other after the second truck has served B."""
    ash = customer("A", items=[item(quantity=2)], name="Ash", order_id="SO-7", carrier_cost=9)
    problem = day([ash, customer("B", service_minutes=minutes_at_b)], truck(shift_start=480))

    def trip(stops):
        sizes = {"length": 10, "width": 10, "height": 10}
        boxes = [
            Box(customer=stop, item="box", x=10 * n, y=0, z=0, **sizes) for n, stop in enumerate(stops[::-1])
        ]
        return solver.build_truck(problem, "van", stops, boxes)

    return problem, solver.promise_slots(problem, Plan(trucks=(trip("A"), trip("BA")), split=("A",)), slot)


def said(problem, plan):
    """What the notice and the order list both say of Ash."""
    result, start = Result(problem, plan), "Tell Ash about order SO-7: they were "
    (notice,) = (each for each in broken_slots(result) if each.startswith(start))
    assert orders_table(result, METRIC)["Note"][0].startswith(f"They were {notice.removeprefix(start)}")
    return notice.removeprefix(start)


def with_b_taking(problem, minutes):
    return replace(problem, customers=[problem.customers[0], customer("B", service_minutes=minutes)])


def test_both_slots_are_named_however_often_one_changes():
    problem, plan = split_day()
    told = promises.with_new_promises(Day(), Result(problem, plan))
    for minutes, second in ((180, "11:05–11:35"), (240, "12:05–12:35")):
        longer = with_b_taking(problem, minutes)
        trips = (solver.build_truck(longer, "van", t.customers, t.boxes) for t in plan.trucks)
        plan = Promises(longer, plan).restored(replace(plan, trucks=tuple(trips)))
        assert said(longer, plan) == f"{TOLD} The slots are now 08:05–08:35 and {second}."
        assert promises.with_notices(longer, plan, told).broken_slots == plan.broken_slots
        assert promises.with_new_promises(Day(), Result(longer, plan)) == told


def test_a_slot_does_not_vanish_when_the_parts_are_joined():
    problem, plan = split_day()
    move = {"from_truck": 1, "to_truck": 0, "position": 0}
    with pytest.raises(MoveRefused, match=r"Ash \(10:05–10:35\)"):
        solver.move_stop(problem, plan, "A", **move)
    moved = solver.move_stop(problem, plan, "A", **move, may_break_slots=True)
    assert said(problem, moved) == f"{TOLD} The slot is now 08:05–08:35."


def test_a_part_waits_for_its_own_slot():
    problem, plan = split_day()
    moved = solver.move_stop(problem, plan, "B", from_truck=1, to_truck="van", position=0)
    assert (promises.slots_of(moved), moved.broken_slots) == (promises.slots_of(plan), ())


def test_slots_that_overlap_both_stay():
    problem, plan = split_day(minutes_at_b=60, slot=120)
    assert len(promises.slots_of(plan)["A"]) == 2
    again = solver.adapt(problem, plan)
    assert (promises.slots_of(again), again.broken_slots) == (promises.slots_of(plan), ())


def test_an_order_with_no_stop_is_said_to_be_with_the_carrier_or_left_out():
    problem, plan = split_day()
    moved = solver.move_stop(
        problem, plan, "A", from_truck=0, to_truck=None, position=0, may_break_slots=True
    )
    assert said(problem, moved) == f"{TOLD} A carrier now takes the order, with no slot."
    left = replace(moved, by_carrier=(), unserved=(Unserved(customer="A", reason="Full."),))
    assert said(problem, left) == f"{TOLD} The order is now left out of this day’s plan."
