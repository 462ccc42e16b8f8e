import math
import random
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest

import solver
from solver import METHODS, Matrix, Rules, Travel
from solver.checking.driving import driving_violations
from solver.packing.cargo.orders import make_order
from solver.packing.packer import Packer
from solver.routing.bounds.labels import MAX_LABELS
from solver.routing.bounds.paths import PathFinder, graph_of
from solver.routing.draft.day import build_day
from tests.solver.days import ALL_RULE_SETS, customer, day, item, random_day, routes, solved, truck

ITERATIONS = {"default": 2000, "tabu": 60}


def by_method(problem, method, **options):
    return solved(problem, ITERATIONS.get(method, 50 if method == "exact" else 2), method=method, **options)


@pytest.mark.parametrize("method", METHODS)
def test_the_example_of_the_thesis_gives_16(method):
    no = math.inf
    distances = [[0, 14, 3, 5], [3, 0, no, no], [4, 4, 0, no], [10, 1, 6, 0]]
    travel = Travel(matrix=Matrix(ids=("depot", "1", "2", "3"), distances=distances))
    plan = by_method(day([customer(name) for name in "123"], truck(count=2), travel=travel), method)
    assert (plan.cost, plan.lower_bound, routes(plan)) == (16, 16, [("2",), ("3", "1")])


def small_day(seed, size=6):
    """Rods in a truck one rod wide, so that volume decides what loads; with weights, windows and wages."""
    draw = random.Random(seed)
    customers = []
    for number in range(size):
        opens = draw.uniform(0, 80) if seed % 2 else 0
        rod = item(draw.randint(10, 50), weight=draw.randint(1, 9))
        hours = {"window_start": opens, "window_end": opens + 70, "service_minutes": 5} if seed % 2 else {}
        customers.append(customer(f"C{number}", draw.uniform(-30, 30), draw.uniform(-30, 30), [rod], **hours))
    van = truck(100, 10, 10, payload=18, fixed_cost=10, cost_per_hour=30 * (seed % 4 == 3))
    return day(customers, *[van, truck(60, 10, 10, "bike", count=1, cost_per_km=0.5)][: 1 + (seed % 3 == 0)])


def legal_routes(problem, vehicle):
    for size in range(1, len(problem.customers) + 1):
        for stops in combinations(problem.customers, size):
            if (
                sum(c.volume for c in stops) <= vehicle.volume
                and sum(c.weight for c in stops) <= vehicle.payload
            ):
                routes = (
                    solver.build_truck(problem, vehicle.name, [c.id for c in order], ())
                    for order in permutations(stops)
                )
                yield from (route for route in routes if not any(driving_violations(problem, [route])))


def optimum_by_enumeration(problem):
    best = {(frozenset(), 0): 0.0}  # by customers served and bikes used
    routes = [route for vehicle in problem.fleet for route in legal_routes(problem, vehicle)]
    for route in routes:
        for (served, bikes), cost in list(best.items()):
            state = served.union(route.customers), bikes + (route.vehicle == "bike")
            if served.isdisjoint(route.customers) and state[1] <= 1:
                best[state] = min(best.get(state, math.inf), cost + route.cost)
    return min(cost for (served, _), cost in best.items() if len(served) == len(problem.customers))


@pytest.mark.parametrize("seed", range(8))
def test_the_exact_method_agrees_with_enumeration(seed):
    problem = small_day(seed)
    plan = by_method(problem, "exact")
    assert plan.cost == pytest.approx(optimum_by_enumeration(problem)) == plan.lower_bound
    assert solved(problem, 0).lower_bound <= plan.cost + 1e-9


@pytest.mark.parametrize("seed", [1, 2, 4, 5, 8, 10])
def test_label_correcting_agrees_with_enumeration(seed):
    problem, draw = small_day(seed, 7), random.Random(seed)
    van, prizes = problem.fleet[0], {c.id: draw.uniform(10, 70) for c in problem.customers}
    arrays = build_day(problem, [make_order(problem, c, c.items, [0]) for c in problem.customers])
    graph = graph_of(arrays, np.arange(8), 0, van)
    paths, is_exact = PathFinder(np.zeros(1, np.int64)).find(
        graph, np.array([0, *prizes.values()]), MAX_LABELS, 1e9
    )
    costs = {
        route.customers: route.cost - sum(map(prizes.get, route.customers))
        for route in legal_routes(problem, van)
    }
    assert is_exact
    assert paths[0].reduced_cost == pytest.approx(min(costs.values()))
    for path in paths:
        assert path.reduced_cost == pytest.approx(costs[tuple(f"C{stop - 1}" for stop in path.stops)])


@pytest.mark.parametrize("seed", range(6))
def test_bounds_below_and_heuristics_above_the_exact_method(seed):
    draw = random.Random(seed)
    boxes = [item(*(draw.randint(4, 9) for _ in range(3)), fragile=draw.random() < 0.3) for _ in range(6)]
    customers = [
        customer(str(n), draw.uniform(10, 30), draw.uniform(-9, 9), [box]) for n, box in enumerate(boxes)
    ]
    problem = day(customers, truck(14, 10, 10), rules=Rules(support=seed % 2 == 0))
    exact = by_method(problem, "exact")
    assert exact.lower_bound == exact.cost
    for method in METHODS[:-1]:
        plan = by_method(problem, method)
        assert plan.lower_bound - 1e-6 <= exact.cost <= plan.cost + 1e-6


def cubes():
    """By volume all three share a truck, but no two fit beside each other."""
    return day([customer(name, y=y, items=[item(60, 60, 60)]) for y, name in enumerate("ABC")])


def test_optimality_needs_every_cut_to_be_proven(monkeypatch):
    proven = by_method(cubes(), "exact")
    assert proven.lower_bound == proven.cost
    monkeypatch.setattr("solver.exact.one_truck.MOST_BOXES", 0)
    unproven = by_method(cubes(), "exact")
    assert unproven.cost == pytest.approx(proven.cost)
    assert unproven.lower_bound == pytest.approx(solved(cubes(), 0).lower_bound) and unproven.lower_bound < 30


def test_a_cut_that_the_exact_packer_disproves_is_withdrawn(monkeypatch):
    problem = small_day(2)

    class Clumsy(Packer):
        def load(self, vehicle, stops, effort):
            return super().load(vehicle, stops, effort) if len(stops) < 2 else None

    monkeypatch.setattr("solver.routing.methods.exact.Packer", Clumsy)
    plan = by_method(problem, "exact")
    assert plan.cost == pytest.approx(optimum_by_enumeration(problem)) == plan.lower_bound
    assert plan.cost < solved(problem, 0).cost


@pytest.mark.parametrize("method", METHODS[1:-1])
@pytest.mark.parametrize("seed", range(0, len(ALL_RULE_SETS), 2))
def test_every_method_keeps_every_rule_and_improves_its_first_plan(method, seed):
    problem = random_day(seed, size=18, rules=ALL_RULE_SETS[seed])
    plan = by_method(problem, method, seed=seed)
    assert not plan.unserved
    assert plan.cost < solved(problem, 0, seed=seed).cost


@pytest.mark.parametrize("method", METHODS[1:])
def test_split_orders_scarce_trucks_and_two_threads(method):
    customers = [
        customer("A", items=[item(50, 50, 50, quantity=10)]),
        customer("B", items=[item(50, 50, 50)]),
    ]
    plan = by_method(day(customers), method, threads=2)
    assert (len(plan.trucks), plan.split, plan.lower_bound) == (2, ("A",), None)
    short = by_method(replace(cubes(), fleet=[truck(count=2)]), method)
    assert (len(short.unserved), short.lower_bound) == (1, None)


def test_a_bound_is_not_carried_over_to_another_problem():
    problem = small_day(0)
    before = solved(problem)
    cheaper = replace(problem, fleet=[replace(v, cost_per_km=v.cost_per_km / 10) for v in problem.fleet])
    after = solved(cheaper, 0, start_from=before)
    assert after.lower_bound <= after.cost < before.lower_bound
    assert solved(problem, 0, start_from=before, locked=[0]).lower_bound is None


def test_the_exact_method_refuses_a_large_day():
    with pytest.raises(ValueError, match="at most 40 customers"):
        solver.solve(random_day(0, size=41), method="exact")


def test_the_exact_method_serves_everyone_even_if_its_model_finds_nothing(monkeypatch):
    monkeypatch.setattr("solver.routing.methods.exact.optimize", lambda *_: -math.inf)
    lengths = [26, 28, 46, 31, 33, 36, 22, 37, 41, 24, 29, 47]
    customers = [customer(str(n), n, n * n % 7, [item(length)]) for n, length in enumerate(lengths)]
    problem = day(customers, truck(100, 10, 10, count=4))
    assert solved(problem, 0).unserved
    assert not by_method(problem, "exact").unserved


@pytest.mark.parametrize("method", ["default", "cg-heuristic", "cg-espprc"])
def test_a_stop_with_no_road_from_the_depot_is_reached_by_way_of_another(method):
    distances = [[0, 5, 6, math.inf], [4, 0, 3, 10], [7, 6, 0, 4], [8, 10, 9, 0]]
    travel = Travel(matrix=Matrix(ids=("depot", *"ABC"), distances=distances))
    customers = [customer(name, items=[item(weight=5)]) for name in "ABC"]
    plan = solved(day(customers, truck(payload=10), travel=travel), 200, method=method)
    assert (plan.unserved, plan.cost) == ((), 27)
