import math
from dataclasses import replace

import numpy as np
import pytest

import solver
from solver import Matrix, Plan, Priority, Rules, Travel
from stowroute.common.result import Result, Settings
from stowroute.common.units import METRIC
from stowroute.common.what_if_effect import HARDER, LOOSER, SAME, Totals, WhatIfEffect
from stowroute.scenarios.comparing import amounts_changed, moved_stops
from stowroute.scenarios.direction import direction
from stowroute.scenarios.fair_comparison import WhatIf, only_orders_differ, solve_fairly
from stowroute.store import Store
from stowroute.views.plans.brief import what_if_in_words
from tests.solver.days import customer, day, item, random_day, solved, truck

DAY = random_day(1, size=10)
FIRST, *OTHERS = DAY.customers
LATE = replace(DAY, customers=[*DAY.customers, customer("late", FIRST.x + 1, FIRST.y, [item(2, 2, 2)])])


def with_truck(**changes):
    return replace(DAY, fleet=[replace(DAY.fleet[0], **changes)])


def outcome(plan, changed, seconds=1, **more):
    settings = Settings(time_limit=seconds, threads=1)
    return solve_fairly(
        WhatIf(base=Result(DAY, plan), against="Monday", changed=changed, settings=settings, **more)
    )


def a_truck_each():
    return Plan(trucks=tuple(solved(replace(DAY, customers=[c]), 1).trucks[0] for c in DAY.customers))


@pytest.mark.parametrize(
    "harder",
    [
        LATE,
        with_truck(payload=100),
        with_truck(count=3),
        with_truck(cost_per_km=2),
        replace(DAY, rules=Rules(min_support=0.9, bearing=True, lift_weight=10)),
        replace(DAY, travel=Travel(speed=30)),
        replace(DAY, customers=[replace(FIRST, window_end=500, needs=["crane"]), *OTHERS]),
    ],
)
def test_a_change_and_its_reverse_have_opposite_directions(harder):
    assert (direction(DAY, harder), direction(harder, DAY)) == (HARDER, LOOSER)


def test_a_mixed_change_has_no_direction_and_paperwork_is_no_change():
    assert direction(DAY, with_truck(payload=100, length=70)) == ""
    assert direction(DAY, replace(DAY, customers=[replace(FIRST, x=0), *OTHERS])) == ""
    assert direction(DAY, replace(DAY, customers=[replace(FIRST, phone="1"), *OTHERS])) == SAME


def test_what_more_search_finds_is_not_credited_to_a_harder_day():
    poor = a_truck_each()
    found = outcome(poor, harder := with_truck(payload=110), seconds=5)
    assert found.plan.cost < poor.cost
    assert found.improved.cost <= found.plan.cost
    assert solver.check(DAY, found.improved) == []
    result = Result(harder, found.plan, account=found.account)
    assert "saves" not in what_if_in_words(result, METRIC)[0]
    assert "More search also improved the baseline" in what_if_in_words(result, METRIC)[-1]
    assert not amounts_changed(Result(DAY, poor), result, METRIC)["Cost"].startswith("−")


def test_an_empty_change_shows_zero():
    assert outcome(a_truck_each(), DAY).account.effect == Totals(0, 0, 0, 0)


@pytest.mark.parametrize("changed", [LATE, replace(DAY, customers=OTHERS)])
def test_a_steady_plan_leaves_every_other_stop_on_the_truck_with_its_number(changed):
    def trucks(plan):
        return {
            c: n
            for n, t in zip(plan.numbers, plan.trucks, strict=True)
            for c in t.customers
            if c not in ("late", FIRST.id)
        }

    before = solved(DAY, 20)
    assert only_orders_differ(DAY, changed)
    found = outcome(before, changed, steady=True)
    assert not found.plan.unserved
    assert trucks(found.plan) == trucks(before)
    assert found.account.free.cost <= found.account.steady.cost


def test_a_lock_holds_on_both_sides():
    before = a_truck_each()
    found = outcome(before, LATE, locked=(3,))
    assert found.plan.trucks[0] == found.improved.trucks[0] == before.trucks[3]
    assert found.plan.numbers[0] == 4


@pytest.mark.parametrize(
    ("free", "words"),
    [
        (Totals(1003, 1003, 3, 0), "within the search’s noise"),
        (Totals(1100, 1100, 4, 0), "adds 100 km (10.0\u00a0%), with 1 more truck."),
        (Totals(900, 900, 3, 2), "The change leaves 2 more orders unserved."),
        (Totals(990, 990, 3, 0), "No effect"),
    ],
)
def test_the_effect_in_words(free, words):
    base = Totals(1000, 1000, 3, 0)
    account = WhatIfEffect(
        against="Monday", changes=("x",), direction=HARDER, saved=base, improved=base, free=free, noise=5
    )
    (sentence,) = what_if_in_words(Result(DAY, Plan(trucks=()), account=account), METRIC)
    assert words in sentence


def told(before, after):
    asked = WhatIf(
        base=Result(before, solved(before)), against="", changed=after, settings=Settings(time_limit=1)
    )
    found = solve_fairly(asked)
    return what_if_in_words(Result(after, found.plan, account=found.account), METRIC)[0]


def test_cancelling_an_unserved_order_serves_nobody():
    assert "No effect" in told(day([customer("A"), customer("B", needs=["crane"])]), day([customer("A")]))


def test_leaving_a_more_important_order_is_no_saving():
    stops = [
        customer("far", 90, items=[item(weight=9)], priority=Priority.HIGH),
        customer("near", items=[item(weight=5)]),
    ]
    assert "more important orders" in told(
        day(stops, truck(count=1, payload=9)), day(stops, truck(count=1, payload=8))
    )


def test_cancelling_a_stop_on_the_only_way_to_another_loses_that_one():
    roads = Travel(
        matrix=Matrix(ids=("depot", "A", "B"), distances=np.array([[0, 5, math.inf], [5, 0, 4], [6, 4, 0]]))
    )
    assert "1 more order unserved" in told(
        day([customer("A"), customer("B")], travel=roads), day([customer("B")], travel=roads)
    )


def test_a_trip_handed_to_another_truck_moves_its_stops():
    problem = day([customer(name) for name in "ABCDE"], truck(max_trips=2))

    def result(*trucks):
        shifts = (solver.build_shift(problem, "van", [(stops, ()) for stops in trips]) for trips in trucks)
        return Result(problem, Plan(trucks=sum(shifts, ())))

    moved = moved_stops(result(["AB", "C"], ["DE"]), result(["AB"], ["DE", "C"]))
    assert [(stop.customer, stop.change) for stop in moved] == [("C", "Another truck")]


def test_an_account_belongs_to_its_baseline_and_tells_of_a_move_by_hand():
    base = Result(DAY, solved(DAY, 20))
    found, store = outcome(base.plan, LATE), Store()
    scenario = store.add("Late", LATE, Settings(), found.plan, account=found.account)
    assert store.result(scenario).is_what_if_of(base)
    assert not store.result(scenario).is_what_if_of(replace(base, problem=with_truck(payload=121)))
    store.save_edit(scenario, solved(LATE, 0, seed=5, start_from=a_truck_each(), locked=[0, 1, 2]), "Moved")
    first, *_, last = what_if_in_words(store.result(store.get(scenario.id)), METRIC)
    assert first == what_if_in_words(store.result(scenario), METRIC)[0]
    assert "before stops were moved by hand" in last
    assert not store.result(scenario).account.edited


def test_a_dearer_baseline_that_delivers_more_is_told_of():
    saved, improved, free = Totals(800, 90, 3, 4), Totals(950, 99, 4, 4), Totals(1000, 99, 4, 1)
    account = WhatIfEffect(
        against="", changes=("x",), direction="", saved=saved, improved=improved, free=free
    )
    priced = day([customer("A")], truck(fixed_cost=1))
    effect, baseline = what_if_in_words(Result(priced, Plan(trucks=()), account=account), METRIC)
    assert effect.endswith("The change gets 3 more orders served, for 50.00 more.")
    assert "from 800.00 on 3 trucks" in baseline


def test_a_cancellation_sends_no_truck_for_part_of_an_order_that_was_left_anyway():
    half = item(50, 100, 100, quantity=2)
    stops = [
        customer("A", items=[half], priority="high"),
        customer("B", items=[half]),
        customer("C", items=[item(1, 1, 1)], needs=["crane"]),
    ]
    problem = day(stops, truck(count=1), truck(50, name="hired", count=1))
    before = solved(problem)
    after = solver.adapt(replace(problem, customers=stops[:2]), before, time_limit=1)
    assert (after.cost, [(left.customer, left.partly) for left in after.unserved]) == (
        before.cost,
        [("B", False)],
    )


def test_a_steady_plan_does_not_blame_locks_that_nobody_set():
    stops = [customer(name, items=[item(weight=60)]) for name in "AB"]
    problem = day(stops, truck(count=1, payload=100))
    (left,) = solver.adapt(problem, solved(problem), time_limit=1).unserved
    assert left.reason.startswith("No truck left: none was found")


def test_a_split_order_that_shrinks_stays_on_its_trucks():
    def with_crates(count):
        large = customer("A", items=[item(100, 100, 30, quantity=count)])
        small = [customer(name, x=11, items=[item(100, 100, 40)]) for name in "BC"]
        return day([large, *small])

    plans = [
        solved(day([customer("A", items=[item(100, 100, 30, quantity=2)]), other]))
        for other in with_crates(4).customers[1:]
    ]
    before = Plan(trucks=tuple(plan.trucks[0] for plan in plans), split=("A",))
    assert solver.check(with_crates(4), before) == []
    after = solver.adapt(with_crates(3), before)
    assert [trip.customers for trip in after.trucks] == [trip.customers for trip in before.trucks]
    assert sorted(len(trip.boxes) for trip in after.trucks) == [2, 3]
