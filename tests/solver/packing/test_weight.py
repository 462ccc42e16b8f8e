"""The packer against the checker, under every mix of rules."""

import importlib.util
import random
import sys
from dataclasses import replace
from itertools import product

import pytest

import solver
from benchmarks.inputs.pallet_day import pallet_day
from solver import Axles, Plan, Rotation, Rules, build_truck, check
from solver.compiled.random_draws import seed_thread
from solver.packing.final_load import rearranged
from solver.packing.packer import Packer
from stowroute.common import planfile
from stowroute.common.result import Result
from tests.solver.days import (
    ALL_RULE_SETS,
    SAFE,
    WEIGHT_RULES,
    assert_loading_order,
    cargo,
    customer,
    day,
    item,
    loaded,
    solved,
    truck,
)

MIXES = [dict(zip(WEIGHT_RULES, flags, strict=True)) for flags in product((False, True), repeat=4)]
AXLES = Axles(wheelbase=3600, front_axle_to_body=400, front_axle_limit=700, rear_axle_limit=1300)
VAN = truck(5000, 2000, 2200, payload=1800, axles=AXLES)


@pytest.fixture(scope="module", autouse=True)
def compiled():
    solver.prepare()


def goods(draw, most=6):
    return [
        item(
            *(draw.choice([300, 400, 600, draw.randint(250, 1300)]) for _ in range(3)),
            id=f"item {number}",
            weight=draw.choice([0, 3, 10, 25, 60, 140]),
            quantity=draw.randint(1, most),
            fragile=draw.random() < 0.1,
            stackable=draw.random() < 0.9,
            floor_only=draw.random() < 0.1,
            max_load=draw.choice([None, None, None, 0, 20, 120]),
            rotation=draw.choice(list(Rotation)),
        )
        for number in range(draw.randint(1, 3))
    ]


def random_cargo(draw, rules, most=6):
    while True:
        customers = [customer(f"C{stop}", items=goods(draw, most)) for stop in range(draw.randint(1, 5))]
        if (
            sum(c.weight for c in customers) <= VAN.payload
            and sum(c.volume for c in customers) < 0.5 * VAN.volume
        ):
            return day(customers, VAN, rules=rules)


def plan_of(problem, boxes):
    return Plan(trucks=(build_truck(problem, "van", list(problem.customers_by_id), boxes),))


def arranged(problem, packer, boxes, work):
    trip = build_truck(problem, problem.fleet[0].name, list(problem.customers_by_id), boxes)
    return rearranged(problem, packer, trip, work, only_slender=False).boxes


@pytest.mark.parametrize("mix", MIXES, ids=lambda mix: "+".join(filter(mix.get, mix)) or "none")
@pytest.mark.parametrize("lift", [None, 20])
def test_built_repaired_and_arranged_loads_pass_the_checker(mix, lift):
    draw, found = random.Random(str((mix, lift))), 0
    for base, most in product(ALL_RULE_SETS, (3, 6, 16)):
        rules = replace(base, **mix, min_support=draw.choice([0.3, 0.75]), lift_weight=lift, lift_height=700)
        problem = random_cargo(draw, rules, most)
        orders, packer = {c.id: c.items for c in problem.customers}, Packer(rules)
        seed_thread(0)
        if boxes := packer.load_boxes(VAN, orders, 2):
            found += 1
            for each in (boxes, arranged(problem, packer, boxes, 1500)):
                assert check(problem, plan_of(problem, each)) == []
                assert_loading_order(each)
    assert found >= 22  # of 36


@pytest.mark.parametrize("seed", range(8))
def test_a_load_that_stands_off_the_cab_is_rearranged_without_overlaps(seed):
    pallets, stops = pallet_day(30, 3), ["C20", "C4", "C9", "C3", "C6", "C5", "C18", "C29", "C17"]
    problem = replace(pallets, customers=tuple(pallets.customers_by_id[stop] for stop in stops))
    (trailer,), orders = problem.fleet, {c.id: c.items for c in problem.customers}
    packer = Packer(problem.rules)
    seed_thread(seed)
    boxes = packer.load_boxes(trailer, orders, 16)
    assert min(box.x for box in boxes) > 0
    boxes = arranged(problem, packer, boxes, 60_000)
    assert check(problem, Plan(trucks=(build_truck(problem, trailer.name, stops, boxes),))) == []


@pytest.fixture(scope="module")
def physics(shared):
    spec = importlib.util.spec_from_file_location("physics", shared / "tools" / "physics.py")
    sys.modules["physics"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_the_checker_agrees_with_an_outside_one_on_careless_loads(physics):
    draw, seen = random.Random(3), set()
    for _ in range(120):
        problem = random_cargo(draw, Rules(min_support=0.2, lifo=draw.random() < 0.8))
        seed_thread(0)
        boxes = Packer(problem.rules).load_boxes(VAN, {c.id: c.items for c in problem.customers}, 1)
        if boxes:
            strict = replace(
                problem, rules=replace(problem.rules, stability=True, bearing=problem.rules.lifo)
            )
            plan = plan_of(strict, boxes)
            theirs = {kind for _, kind, _ in physics.audit(planfile.to_document(Result(strict, plan)))}
            ours = {found.rule for found in check(strict, plan)}
            assert ("stability" in ours) == ("topples" in theirs)
            assert ("bearing" in ours) == ("crushed" in theirs and problem.rules.lifo)
            seen.add(frozenset(ours))
    assert len(seen) == 4


def busy_day(seed, rules, size):
    draw = random.Random(seed)
    customers = [
        customer(f"C{n}", draw.uniform(-30, 30), draw.uniform(-30, 30), goods(draw, 2)) for n in range(size)
    ]
    return day(customers, VAN, rules=replace(rules, lift_weight=20, lift_height=700))


@pytest.mark.parametrize("method", solver.METHODS)
@pytest.mark.parametrize("rules", [SAFE, replace(SAFE, lifo=False)], ids=["lifo", "no lifo"])
def test_every_routing_method_keeps_the_rules(method, rules):
    problem = busy_day(1, rules, 5 if method == "exact" else 14)
    plan = solved(problem, 300 if method == "default" else 3, method=method, time_limit=8)
    assert not plan.unserved
    assert (plan.lower_bound or 0) <= solved(problem, 300).cost + 1e-6


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
@pytest.mark.parametrize("together", [False, True])
def test_every_loading_method_keeps_the_rules(method, together):
    routed = busy_day(2, SAFE, 5 if method == "exact" else 25)
    problem = cargo(
        {c.id: c.items for c in routed.customers}, VAN, rules=routed.rules, keep_together=together
    )
    plan = loaded(problem, 300 if method == "default" else 2, method=method, time_limit=5)
    assert not plan.unserved
    assert plan.lower_bound <= len(loaded(problem, 300).trucks)


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_a_box_too_heavy_for_one_side_and_for_the_front_stands_in_the_middle(method):
    plan = loaded(cargo([item(900, 800, 1000, weight=1700)], VAN, rules=SAFE), 5, method=method)
    ((box,),) = (each.boxes for each in plan.trucks)
    assert box.x > 1000
    assert box.y < VAN.width / 2 < box.y + box.width


def test_a_box_too_heavy_for_the_axles_is_left_with_the_axle_and_the_kilograms():
    weak = replace(VAN, axles=replace(AXLES, rear_axle_limit=500))
    heavy = [item(900, 800, 1000, "safe", weight=1700)]
    for plan in (
        loaded(cargo(heavy, weak, rules=SAFE)),
        solved(day([customer("A", items=heavy)], weak, rules=SAFE)),
    ):
        (entry,) = plan.unserved
        assert all(part in entry.reason for part in ("safe", "1,700 kg", "axle is", "the limit is"))


def test_an_order_is_split_when_the_axles_take_less_than_the_payload():
    weak = replace(VAN, axles=replace(AXLES, rear_axle_limit=500))
    plan = solved(
        day([customer("A", items=[item(600, 600, 600, weight=150, quantity=11)])], weak, rules=SAFE)
    )
    assert (len(plan.trucks), plan.split, plan.unserved) == (2, ("A",), ())


CAGE = truck(1200, 800, 2400, count=1)
MACHINE, CUSHIONS = item(1200, 800, 1000, "machine", weight=900), item(1200, 800, 1100, "cushions", weight=15)


def test_a_refused_move_names_the_rule_the_boxes_and_the_kilograms():
    problem = day([customer("A", items=[CUSHIONS]), customer("B", items=[MACHINE])], CAGE, rules=SAFE)
    plan = solved(problem)
    assert plan.trucks[0].customers == ("A", "B")
    with pytest.raises(
        solver.MoveRefused, match=r"Bearing .* machine for B presses on cushions for A with 900 kg"
    ):
        solver.move_stop(problem, plan, "B", from_truck=0, to_truck=0, position=0)


def test_a_reason_names_the_rule_that_keeps_a_box_off_a_truck_with_room():
    boxes = [replace(MACHINE, quantity=2, max_load=100)]
    problem = day([customer(name, items=[replace(boxes[0], quantity=1)]) for name in "AB"], CAGE, rules=SAFE)
    for plan in (solved(problem), loaded(cargo(boxes, CAGE, rules=SAFE))):
        (entry,) = plan.unserved
        assert "Bearing is in the way" in entry.reason
        assert "carries 900 kg; it may carry 100 kg" in entry.reason


def test_the_shortest_load_keeps_its_axles_legal():
    problem = day([customer("A", items=[item(600, 600, 600, weight=200, quantity=8)])], VAN, rules=SAFE)
    trip = solved(problem).trucks[0]
    shortest = solver.shortest_load(problem, trip, time_limit=1)
    assert check(problem, Plan(trucks=(replace(trip, boxes=shortest.boxes),))) == []
    assert shortest.lower_bound < 1800 < shortest.length


def test_a_locked_or_unchanged_load_is_not_rearranged():
    problem = busy_day(3, SAFE, 12)
    plan = solved(problem, 300)
    assert solved(problem, 0, start_from=plan, seed=5).trucks == plan.trucks
    assert solved(problem, 300, start_from=plan, locked=[0], seed=5).trucks[0] == plan.trucks[0]
