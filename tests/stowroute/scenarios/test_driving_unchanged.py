"""A plan made on free roads, driven in traffic. One van leaves at 07:00 and drives a kilometre a minute."""

from dataclasses import replace

import numpy as np
import pytest

from solver import Box, Break, Matrix, Period, Plan, Rules, Travel, build_shift, promise_slots
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.scenarios.driving_unchanged import driven_unchanged
from stowroute.views.comparisons.driven_unchanged import unchanged_in_brief, unchanged_in_words
from stowroute.views.comparisons.late_stops import late_table
from tests.solver.days import customer, day, truck

RUSH = Travel(traffic=[Period(start=420, end=540, factor=1.5)])
VAN = truck(shift_start=420)


def planned(*customers, van=VAN):
    problem = day(customers, van)
    boxes = [
        Box(customer=c.id, item="box", x=10 * n, y=0, z=0, length=10, width=10, height=10)
        for n, c in enumerate(reversed(customers))
    ]
    return Result(problem, Plan(trucks=build_shift(problem, "van", [([c.id for c in customers], boxes)])))


def said(base, **changes):
    return unchanged_in_words(driven_unchanged(base, replace(base.problem, **changes)), "Monday", METRIC)


def test_late_stops_are_named_with_their_minutes_the_latest_first():
    base = planned(customer("A", 40, window_end=470), customer("B", 60, window_end=485), customer("C", 70))
    assert said(base, travel=RUSH) == [
        "If “Monday” were driven unchanged, 2 stops would be late: B by 25 min; A by 10 min."
    ]
    table = late_table(driven_unchanged(base, replace(base.problem, travel=RUSH)), METRIC)
    assert table.to_dict("records")[0] == {
        "Customer": "B",
        "Truck": "Truck 1",
        "Planned": "08:00",
        "Would begin": "08:30",
        "Late for its window": "25 min",
    }


def test_a_change_that_moves_no_time_says_nothing():
    base = planned(customer("A", 40))
    assert driven_unchanged(base, replace(base.problem, fleet=[replace(VAN, payload=9)])) is None
    assert said(base, travel=RUSH) == ["If “Monday” were driven unchanged, no stop would be late."]


@pytest.mark.parametrize(("minutes", "words"), [(15, "A by 5 min"), (500, "A by 8 h 10 min")])
def test_done_by_counts_the_unloading(minutes, words):
    base = planned(customer("A", 40, window_end=470, service_minutes=minutes))
    assert words in said(base, rules=Rules(done_by=True))[0]


def test_a_promised_slot_is_missed_within_the_window():
    base = planned(customer("A", 60))
    base = replace(base, plan=promise_slots(base.problem, base.plan, 15))
    assert base.plan.trucks[0].stops[0].slot == (475, 490)
    assert "late for the promised slot: A by 20 min" in said(base, travel=RUSH)[0]


def test_a_missed_window_is_told_apart_from_a_missed_slot():
    base = planned(customer("A", 60), customer("B", 70, window_end=500))
    base = replace(base, plan=promise_slots(base.problem, base.plan, 15))
    assert said(base, travel=RUSH)[0].endswith(
        "2 stops would be late. For the window: B by 25 min. Only for the promised slot: A by 20 min."
    )


def test_a_stop_that_waits_for_its_next_window_is_late():
    base = planned(customer("A", 40, window_end=1000, closed=((470, 840),)))
    assert "A by 10 min (it waits until 14:00)" in said(base, travel=RUSH)[0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"shift_end": 690}, "1 driver would overrun the shift: Truck 1 by 30 min."),
        ({"max_driving_hours": 4.75}, "1 driver would pass the firm’s limit on driving: Truck 1 by 15 min."),
        (
            {"hours_rule": "eu"},
            "1 driver would break the law on hours: "
            "Truck 1 with 30 min too much driving without a 45-minute break.",
        ),
        (
            {"breaks": (Break(start=660, end=700, minutes=30),)},
            "1 driver would miss one of the firm’s breaks: Truck 1.",
        ),
    ],
)
def test_a_driver_who_is_within_the_limits_on_free_roads_passes_them_in_traffic(change, words):
    base = planned(customer("A", 130), van=replace(VAN, **change))
    assert base.plan.trucks[0].returns == 680
    assert said(base, travel=RUSH)[1:] == [f"Driven unchanged, {words}"]


def test_the_laws_longest_day_is_not_called_the_end_of_the_shift():
    base = planned(customer("A", 20, window_end=440), customer("B", 30, window_start=1200))
    _, drivers = said(base, fleet=[replace(VAN, hours_rule="eu", shift_end=1410)])
    assert drivers.endswith("break the law on hours: Truck 1 with 30 min too much duty in the shift.")


def test_beside_another_plan_no_truck_is_named():
    base = planned(customer("A", 130, window_end=560), van=replace(VAN, hours_rule="eu"))
    assert unchanged_in_brief(
        driven_unchanged(base, replace(base.problem, travel=RUSH)), "Monday", METRIC
    ) == (
        "If the earlier plan, “Monday”, were kept in spite of the change, "
        "1 stop would be late (A by 30 min) and 1 driver would break the law on hours."
    )


def test_a_dropped_order_is_passed_by():
    base = planned(customer("A", 20, service_minutes=30), late := customer("B", 60, window_end=510))
    assert "B by 30 min" in said(base, travel=RUSH)[0]
    assert "no stop" in said(base, travel=RUSH, customers=[late])[0]


def test_stops_that_cannot_be_driven_at_all_are_not_called_punctual():
    base, aside = planned(customer("A", 40)), "That leaves aside 1 stop whose truck or road is gone."
    assert said(base, travel=RUSH, fleet=[replace(VAN, name="lorry")])[-1] == aside
    no_road = Matrix(ids=("depot", "A"), distances=np.array([[0, np.inf], [40, 0]]))
    assert said(base, travel=replace(RUSH, matrix=no_road))[-1] == aside
