import math
import random
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

import solver
from solver import Matrix, Rules, Travel, build_truck, check, rank
from tests.solver.days import (
    ALL_RULE_SETS,
    customer,
    day,
    item,
    random_day,
    random_items,
    routes,
    solved,
    truck,
)


def cheapest_by_enumeration(problem):
    """For days on which only weight and time limit a trip, with as many trucks as needed."""
    best = {frozenset(): 0.0}
    ids = list(problem.customers_by_id)
    trips = {}
    for size in range(1, len(ids) + 1):
        for stops in permutations(ids, size):
            customers = [problem.customers_by_id[stop] for stop in stops]
            for vehicle in problem.fleet:
                if sum(c.weight for c in customers) <= vehicle.payload:
                    trip = build_truck(problem, vehicle.name, stops, [])
                    punctual = all(
                        s.start <= c.window_end for s, c in zip(trip.stops, customers, strict=True)
                    )
                    if punctual and trip.returns <= vehicle.shift_end:
                        trips[frozenset(stops)] = min(trip.cost, trips.get(frozenset(stops), math.inf))
    for _ in ids:
        for served, cost in list(best.items()):
            for stops, more in trips.items():
                if not served & stops:
                    best[served | stops] = min(cost + more, best.get(served | stops, math.inf))
    return best[frozenset(ids)]


@pytest.mark.parametrize("seed", range(8))
def test_mixed_fleet_windows_and_one_way_roads_reach_the_optimum(seed):
    draw = random.Random(seed)
    customers = []
    for number in range(6):
        opens = draw.choice([0, 480, 540, 600])
        window = {"window_start": opens, "window_end": opens + draw.choice([90, 600]) if opens else math.inf}
        customers.append(
            customer(f"C{number}", items=[item(weight=draw.randint(2, 9))], service_minutes=15, **window)
        )
    roads = np.random.default_rng(seed).uniform(20, 40, (2, 7, 7))
    matrix = Matrix(ids=("depot", *(c.id for c in customers)), distances=roads[0], minutes=roads[1])
    van = truck(payload=10, fixed_cost=20, cost_per_hour=20, shift_start=420)
    lorry = truck(
        name="lorry",
        payload=25,
        fixed_cost=45,
        cost_per_km=1.4,
        cost_per_hour=25,
        shift_start=480,
        shift_end=700,
    )
    problem = day(customers, van, lorry, travel=Travel(matrix=matrix))
    assert solved(problem).cost == pytest.approx(cheapest_by_enumeration(problem))


@pytest.mark.parametrize("rules", ALL_RULE_SETS, ids=repr)
def test_everyone_is_served_under_every_rule_set(rules):
    plan = solved(random_day(1, rules=rules), 400)
    assert not plan.unserved
    assert len(plan.trucks) < 8


@pytest.mark.parametrize("seed", range(25))
def test_awkward_days_give_valid_plans(seed):
    """Scarce mixed trucks, orders to split, shut roads and tight hours, all at once."""
    draw = random.Random(seed)
    customers = [
        customer(
            f"C{number}",
            items=[replace(box, quantity=draw.choice([1, 1, 2, 30])) for box in random_items(draw)],
            window_start=(opens := draw.choice([0, 100, 200])),
            window_end=opens + draw.choice([20, 100, math.inf]),
        )
        for number in range(draw.randint(1, 9))
    ]
    size = len(customers) + 1
    roads = np.array(
        [[draw.choice([0, math.inf, *range(5, 60, 5)]) for _ in range(size)] for _ in range(size)]
    )
    fleet = [
        truck(
            draw.randint(25, 70),
            25,
            30,
            f"T{n}",
            count=draw.choice([0, 1, 3, None]),
            payload=draw.choice([15, 200]),
            shift_end=draw.choice([150, 400]),
            cost_per_km=draw.choice([0, 1]),
            fixed_cost=draw.choice([0, 50]),
        )
        for n in range(draw.randint(1, 3))
    ]
    matrix = Matrix(ids=("depot", *(c.id for c in customers)), distances=roads)
    problem = day(customers, *fleet, travel=Travel(matrix=matrix), rules=draw.choice(ALL_RULE_SETS))
    plan = solved(problem, 300)
    assert all("more time" not in entry.reason for entry in plan.unserved)
    assert rank(problem, solved(problem, 50, start_from=plan, seed=1)) <= rank(problem, plan)


@pytest.mark.parametrize(
    ("box", "van"),
    [(item(100, 100, 50), truck()), (item(100, 100, 50, stackable=False), truck(200))],
    ids=["by volume", "by floor"],
)
def test_a_truck_is_filled_exactly(box, van):
    assert solved(day([customer("A", items=[box]), customer("B", items=[box])], van)).distance == 20


def test_a_tiny_day_ends_early_but_not_before_its_tight_load_is_tried():
    crates = customer("A", 3, 4, [item(650, 660, 830, quantity=27)])
    on_top = customer("B", -6, 8, [item(400, 300, 300, quantity=3, fragile=True)], window_start=480)
    plan = solver.solve(day([crates, on_top], truck(2000, 2000, 3000)), time_limit=3600)
    assert routes(plan) == [("B", "A")]


def test_a_day_without_orders():
    assert solved(day([])).trucks == ()


def test_a_seed_and_an_iteration_limit_repeat_the_plan():
    problem = random_day(2, size=25)
    first, other = solved(problem, 1500, seed=7), solved(problem, 1500, seed=8)
    assert solved(problem, 1500, seed=7, on_progress=lambda progress: None).trucks == first.trucks
    assert other.trucks != first.trucks


def test_stopping_returns_the_best_plan_reported():
    problem, plans = random_day(3, size=40), []
    plan = solver.solve(
        problem,
        time_limit=600,
        threads=2,
        on_progress=lambda progress: plans.extend([progress.plan] if progress.plan else []),
        should_stop=lambda: len(plans) >= 3,
    )
    assert len(plans) == 3
    assert all(check(problem, reported) == [] for reported in [*plans, plan])
    assert rank(problem, plan) <= min(rank(problem, reported) for reported in plans)


def test_stopping_at_once_says_why_nothing_is_served():
    plan = solved(random_day(3), should_stop=lambda: True)
    assert {entry.reason for entry in plan.unserved} == {
        "The search ended before this order was placed. Solve again with more time."
    }


def test_an_error_in_a_callback_ends_the_search():
    def fail(progress):
        if progress.plan:
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        solver.solve(random_day(3, size=40), time_limit=600, on_progress=fail)


def test_a_plan_that_breaks_a_rule_never_leaves(monkeypatch):
    monkeypatch.setattr("solver.routing.pool.translation.unpack_blocks", lambda *_: iter(()))
    with pytest.raises(RuntimeError, match="withheld"):
        solver.solve(random_day(1), max_iterations=10)


@pytest.mark.parametrize(
    "options",
    [{"time_limit": 0}, {"time_limit": math.nan}, {"threads": 0}, {"method": "magic"}, {"locked": [0]}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError, match=r"must be|no method|can be locked"):
        solver.solve(random_day(1), **options)


def test_a_warm_start_is_kept_without_any_search():
    problem = random_day(4, size=25)
    good = solved(problem, 3000)
    assert solved(problem, 0).cost > good.cost
    assert solved(problem, 0, start_from=good).trucks == good.trucks


def test_a_warm_start_survives_changed_orders_and_trucks():
    problem = random_day(4)
    first, second, *others = problem.customers
    larger = replace(second, items=[replace(box, width=box.width + 5) for box in second.items])
    changed = replace(problem, customers=[larger, *others, customer("late")], fleet=[truck(55, 25, 30)])
    plan = solved(changed, 0, start_from=solved(problem))
    assert {stop for route in routes(plan) for stop in route} == {*problem.customers_by_id, "late"} - {
        first.id
    }


def test_locked_trucks_stay_as_loaded_when_an_order_comes_late():
    problem = random_day(5)
    before = solved(problem, 0)
    grown = replace(problem, customers=[*problem.customers, customer("late")])
    after = solved(grown, start_from=before, locked=[2, 0])
    assert after.trucks[:2] == (before.trucks[0], before.trucks[2])
    assert not after.unserved


def test_more_boxes_for_a_locked_stop_go_on_another_truck():
    before = solved(day([customer("A")]))
    after = solved(day([customer("A", items=[item(quantity=3)])]), start_from=before, locked=[0])
    assert ([len(truck.boxes) for truck in after.trucks], after.split) == ([1, 2], ("A",))


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        (day([customer("B")]), "not a customer"),
        (day([customer("A", items=[item(quantity=2)])], truck(count=0)), "the fleet has 0"),
        (day([customer("A")]), "more than A now orders"),
        (day([customer("A", items=[item(quantity=2)], window_end=5)]), "reaches A at 00:10"),
    ],
)
def test_a_lock_that_cannot_hold_is_explained(changed, words):
    before = solved(day([customer("A", items=[item(quantity=2)])]))
    with pytest.raises(ValueError, match=words):
        solver.solve(changed, start_from=before, locked=[0])


def test_routes_of_other_solves_are_used_only_where_they_hold():
    strict, loose = random_day(6), random_day(6, rules=Rules(lifo=False, support=False, fragility=False))
    found = []
    good = solved(strict, on_routes=found.extend)
    loosest = solved(loose, start_from=good, on_routes=found.extend)
    poor = solved(strict, 0)
    mixed = solver.recombine(strict, poor, found, time_limit=60)
    assert check(strict, mixed) == []
    assert check(strict, loosest) != []
    assert mixed.cost <= good.cost + 1e-6 < poor.cost
