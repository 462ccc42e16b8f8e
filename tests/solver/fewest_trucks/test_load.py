import random
from collections import Counter
from dataclasses import replace

import pytest

import solver
from solver import LOADING_METHODS, Rules
from tests.solver.days import NO_RULES, cargo, customer, day, item, loaded, random_items, truck

HEURISTICS = [method for method in LOADING_METHODS if method != "exact"]
ITERATIONS = {"default": 3000, "tabu": 200}


def by_method(problem, method, **options):
    return loaded(problem, ITERATIONS.get(method, 2), method=method, **options)


def rods(*lengths):
    return [item(length, 10, 10, id=f"rod {n}", rotation="fixed") for n, length in enumerate(lengths)]


def random_cargo(seed, customers=10, **rest):
    draw = random.Random(seed)
    fleet = [truck(60, 25, 30, payload=120, count=2), truck(40, 25, 20, name="small", payload=90)]
    return cargo({f"C{n}": random_items(draw) for n in range(customers)}, *fleet[: 1 + seed % 2], **rest)


@pytest.mark.parametrize("method", LOADING_METHODS)
def test_a_plan_has_loads_and_no_stops(method):
    plan = by_method(cargo([item(50, 50, 50, quantity=9)], truck(fixed_cost=70)), method)
    assert sorted(len(each.boxes) for each in plan.trucks) in ([1, 8], [2, 7], [3, 6], [4, 5])
    assert (plan.lower_bound, plan.distance, plan.cost) == (2, 0, 140)
    assert not any(each.stops for each in plan.trucks)


@pytest.mark.parametrize("method", ["default", "cg-diving", "cg-ryan-foster", "exact"])
def test_the_search_does_better_than_first_fit(method):
    problem = cargo(rods(50, 50, 40, 40, 30, 30), truck(120, 10, 10))
    assert len(by_method(problem, "extreme-points").trucks) == 3
    plan = by_method(problem, method)
    assert (len(plan.trucks), plan.lower_bound, plan.history[-1][1]) == (2, 2, 2)


def test_tabu_search_does_better_than_first_fit():
    problem = cargo(rods(50, 50, 40, 40, 30, 30, 60, 60), truck(120, 10, 10))
    assert [len(by_method(problem, method).trucks) for method in ("extreme-points", "tabu")] == [4, 3]


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize("keep_together", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_every_method_keeps_every_rule(method, keep_together, seed):
    rules = Rules(support=seed < 2, fragility=seed != 2)
    plan = by_method(random_cargo(seed, 16, rules=rules, keep_together=keep_together), method, seed=seed)
    assert plan.trucks
    assert plan.lower_bound is None or plan.lower_bound <= len(plan.trucks)
    assert (plan.lower_bound is None) == bool(plan.unserved)


@pytest.mark.parametrize("method", LOADING_METHODS)
def test_keeping_orders_together_can_cost_a_truck(method):
    orders = {name: [item(20, 10, 10, quantity=2, rotation="fixed")] for name in "ABC"}
    for keep_together, trucks in ((False, 2), (True, 3)):
        plan = by_method(cargo(orders, truck(60, 10, 10), keep_together=keep_together), method)
        assert (len(plan.trucks), plan.lower_bound, plan.split) == (trucks, trucks, ())


def test_the_checker_minds_an_order_on_two_trucks():
    problem = cargo({name: [item(20, 10, 10, quantity=2)] for name in "ABC"}, truck(60, 10, 10))
    (violation,) = solver.check(replace(problem, keep_together=True), loaded(problem))[:1]
    assert "is on more than one truck" in violation.message


def test_the_checker_minds_stops_and_strangers_in_a_load():
    problem = cargo([item()])
    plan = loaded(problem)
    (van,) = plan.trucks
    for wrong, words in (
        (replace(van, distance=1.0), "states a trip"),
        (replace(van, boxes=()), "It is empty"),
        (replace(van, boxes=(replace(van.boxes[0], item="piano"),)), "not among the items"),
        (replace(van, boxes=(replace(van.boxes[0], z=5),)), "of its base carried"),
    ):
        assert words in " ".join(map(str, solver.check(problem, replace(plan, trucks=(wrong,)))))


def test_an_order_too_large_for_a_truck_is_split_and_boxes_of_nobody_go_anywhere():
    orders = {"A": [item(50, 50, 50, quantity=10)], "": [item(50, 50, 50, quantity=6)]}
    plan = loaded(cargo(orders, keep_together=True))
    assert (len(plan.trucks), plan.split, plan.unserved) == (2, ("A",), ())


def test_orders_of_thousands_of_boxes_share_trucks():
    orders = {name: [item(5, 5, 5, quantity=3000)] for name in "ABCD"}
    plan = loaded(cargo(orders, keep_together=True), 200)
    assert (len(plan.trucks), plan.lower_bound, plan.unserved) == (2, 2, ())


def test_what_fits_no_truck_is_left_with_a_reason():
    orders = {"A": [item(id="lamp"), item(460, 10, 10, id="sofa")], "B": [item()]}
    for keep_together in (False, True):
        plan = loaded(cargo(orders, keep_together=keep_together))
        (entry,) = plan.unserved
        assert (entry.customer, entry.partly, plan.lower_bound) == ("A", not keep_together, 1)
        assert entry.reason.startswith("sofa is too long")
    assert loaded(cargo([item(460, 10, 10)])).trucks == ()


@pytest.mark.parametrize("method", LOADING_METHODS)
def test_too_few_trucks_leave_boxes_behind(method):
    plan = by_method(cargo([item(50, 50, 50, quantity=11)], truck(count=1)), method)
    assert (len(plan.trucks[0].boxes), plan.lower_bound) == (8, None)
    assert plan.unserved[0].reason == "No truck left for 3 boxes. More trucks would help."


def test_the_last_boxes_go_on_the_cheapest_truck_that_takes_them():
    fleet = truck(fixed_cost=100), truck(50, 50, 100, "small", fixed_cost=40), truck(10, 10, 10, "tiny")
    plan = loaded(cargo([item(50, 50, 50, quantity=10)], *fleet))
    assert [each.vehicle for each in plan.trucks] == ["van", "small"]


def test_the_only_long_truck_takes_the_long_box():
    fleet = truck(200, 50, 50, "long", count=1), truck(100, 50, 50)
    plan = loaded(cargo([item(50, 50, 50, quantity=7), item(150, 5, 5, id="pipe")], *fleet))
    assert not plan.unserved
    assert Counter(each.vehicle for each in plan.trucks) == {"long": 1, "van": 3}


def test_heavy_and_light_goods_are_mixed():
    tiles, pillows = (
        item(id="tiles", weight=25, quantity=120),
        item(20, 20, 20, id="pillows", weight=2, quantity=400),
    )
    plan = loaded(cargo([tiles, pillows], truck(payload=1000)), 3000)
    assert len(plan.trucks) == plan.lower_bound == 4


def test_a_seed_repeats_itself_and_threads_agree_on_the_rules():
    problem = random_cargo(1, 30)
    assert loaded(problem, seed=3).trucks == loaded(problem, seed=3).trucks
    assert not loaded(problem, threads=2).unserved


def test_progress_is_checked_and_a_stop_keeps_the_best_plan():
    problem, reports = random_cargo(1, 60), []
    plan = loaded(
        problem, None, on_progress=reports.append, should_stop=lambda: any(report.plan for report in reports)
    )
    assert solver.check(problem, reports[-1].plan) == []
    assert solver.rank(problem, plan)[0] <= solver.rank(problem, reports[-1].plan)[0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: solver.load(day([customer("A")])), "Use `solve`"),
        (lambda: solver.solve(cargo([item()])), "Use `load`"),
        (lambda: solver.load(cargo([item()]), method="magic"), "choose from default, extreme-points"),
        (lambda: solver.load(cargo([item()]), time_limit=0), "above zero"),
        (lambda: solver.load(cargo([item(quantity=81)]), method="exact"), "at most 80 boxes"),
        (lambda: solver.load(cargo([item(quantity=1001)], rules=NO_RULES), method="tabu"), "at most 1,000"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()
