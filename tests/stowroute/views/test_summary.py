import math
from dataclasses import replace

import pytest

from solver import Rules
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.views.loads.fill import fills
from stowroute.views.plans import display, summary, tables
from tests.stowroute.samples import day, loads, nothing_served


def test_fill_and_centre_of_gravity():
    result = day()
    truck = result.plan.trucks[0]
    load = fills(result.problem, [truck])
    assert (load["volume"].share, load["weight"].share) == (5 / 16, 0.5)
    # 400 kg of crates centred 1 m from the cab, and a mirror of 100 kg at 2.25 m.
    assert summary.centre_of_gravity(result.problem, truck.boxes) == pytest.approx((1250, 1000, 500))


def test_without_weights_or_payload():
    result = day()
    customers = [replace(c, items=[replace(i, weight=0) for i in c.items]) for c in result.problem.customers]
    problem = replace(
        result.problem, customers=customers, fleet=[replace(result.problem.fleet[0], payload=math.inf)]
    )
    assert fills(problem, result.plan.trucks)["weight"].share is None
    assert summary.centre_of_gravity(problem, result.plan.trucks[0].boxes)[0] == pytest.approx(1250)
    assert "Fill by weight (%)" not in display.for_display(
        tables.trucks_table(replace(result, problem=problem), METRIC)
    )


def test_cost_is_shown_only_when_trucks_have_prices():
    result = day()
    figures = {figure.label: figure.value for figure in summary.headline(result, METRIC)}
    assert (figures["Orders served"], figures["Trucks"], figures["Cost"]) == (
        "3 of 4",
        "3",
        f"{result.plan.cost:.2f}",
    )
    unpriced = replace(result.problem, fleet=[replace(result.problem.fleet[0], fixed_cost=0)])
    assert "Cost" not in [
        figure.label for figure in summary.headline(replace(result, problem=unpriced), METRIC)
    ]
    assert summary.headline(nothing_served(), METRIC)[0].value == "0 of 4"


def test_split_orders_and_theoretical_plans_are_announced():
    result = day()
    split = "The order of Stone yard is too large for one truck and is split over trucks 2 and 3."
    assert summary.notices(result) == [split]
    hovering = replace(result, problem=replace(result.problem, rules=Rules(support=False)))
    assert summary.notices(hovering) == [summary.THEORETICAL, split]


def test_tables():
    result = day()
    stops = tables.stops_table(result, METRIC)
    assert stops["Customer id"].tolist() == ["A", "B", "C", "C"]
    assert stops["Weight (kg)"].tolist() == [100, 400, 300, 300]  # each truck has its own part of C
    assert stops["Note"].tolist() == ["", "waits 19 min", "split order", "split order"]
    boxes = tables.boxes_table(result, IMPERIAL, truck=0)
    assert boxes["Loading step"].tolist() == [1] * 8 + [2]
    assert boxes.iloc[-1][["From cab (in)", "Stop", "Handling"]].tolist() == [78.7, 1, "fragile"]


@pytest.mark.parametrize(
    ("history", "improving"),
    [
        (((1, 110), (9, 100)), True),
        (((1, 110), (6, 100.5), (9, 100)), False),
        (((1, 110), (2, 100)), False),
        (((8, 100),), True),
    ],
)
def test_a_plan_was_still_improving_if_it_gained_much_towards_the_end(history, improving):
    result = day()
    assert (
        summary.was_still_improving(replace(result, plan=replace(result.plan, history=history))) == improving
    )


def test_an_order_split_over_trips_names_them():
    result = day()
    *others, second, third = result.plan.trucks
    plan = replace(result.plan, trucks=(*others, second, replace(third, turn=2)))
    (notice,) = summary.notices(replace(result, plan=plan))
    assert notice.endswith(f"over {second.vehicle} 2, first trip; {second.vehicle} 2, second trip.")


def test_a_load_from_before_needs_were_matched_says_so():
    result = loads()
    needy = replace(
        result.problem, customers=[replace(c, needs=("crane",)) for c in result.problem.customers]
    )
    assert not any("Needs" in notice for notice in summary.notices(replace(result, problem=needy)))
    old = replace(result, problem=replace(needy, ignores_needs=True))
    assert "Needs were not matched" in summary.notices(old)[-1]
