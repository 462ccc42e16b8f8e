import random
from dataclasses import replace

import pytest

import solver
from benchmarks.inputs.parcels import parcel_day
from solver import Axles, Rotation, Rules
from solver.checking.loads import load_violations
from solver.packing.beam.search import Beam
from solver.packing.packer import Packer, labels_of, unpack_blocks
from tests.solver.days import (
    ALL_RULE_SETS,
    NO_RULES,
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


def mixed_day(seed):
    draw = random.Random(seed)
    rules = replace(
        draw.choice(ALL_RULE_SETS),
        min_support=draw.choice((0.4, 0.75, 1)),
        lift_weight=draw.choice((None, 30)),
        lift_height=600,
        **{rule: draw.random() < 0.5 for rule in WEIGHT_RULES},
    )
    kinds = draw.choice((2, 10))
    stops = [
        customer(f"C{n}", items=[mixed_item(draw, k) for k in range(kinds)])
        for n in range(draw.randint(1, 4))
    ]
    axles = Axles(wheelbase=2000, front_axle_limit=700, rear_axle_limit=1100, front_axle_to_body=100)
    return day(stops, truck(2400, 1500, 1500, payload=1500, axles=axles), rules=rules)


def mixed_item(draw, number):
    return item(
        *(100 * draw.randint(2, 7) for _ in range(3)),
        id=str(number),
        weight=draw.randint(0, 45),
        quantity=draw.randint(1, 6),
        fragile=draw.random() < 0.15,
        stackable=draw.random() < 0.9,
        floor_only=draw.random() < 0.1,
        max_load=draw.choice((None, None, 40)),
        rotation=draw.choice(list(Rotation)),
    )


def test_whatever_the_beam_loads_passes_the_checker_under_every_mix_of_rules():
    placed = 0
    for seed in range(120):
        problem = mixed_day(seed)
        items, packer = {c.id: c.items for c in problem.customers}, Packer(problem.rules)
        beam = Beam(problem.rules, packer.halt, variant=seed)
        assert beam.start(problem.fleet[0], packer.lines_of(items), 1)
        beam.search(2, lambda: False)
        if boxes := tuple(unpack_blocks(beam.blocks, labels_of(items))):
            assert (
                list(load_violations(problem, solver.build_truck(problem, "van", list(items), boxes))) == []
            ), seed
            assert sum(box.volume for box in boxes) == beam.volume
            assert sum(problem.customers_by_id[b.customer].items_by_id[b.item].weight for b in boxes) <= 1500
            assert_loading_order(boxes)
            placed += 1
    assert placed > 100


def test_four_pallets_go_as_a_pinwheel():
    pallets = item(800, 1200, 1400, weight=90, quantity=4)
    assert len(loaded(cargo([pallets], truck(2200, 2100, 2300, payload=1200), rules=SAFE)).trucks) == 1


@pytest.mark.parametrize(("rules", "least"), [(NO_RULES, 0.92), (Rules(min_support=1), 0.89)])
def test_one_container_is_filled_densely(rules, least):
    draw = random.Random(0)
    items = [
        item(*(draw.randint(25, 110) for _ in range(3)), id=str(n), quantity=10, rotation="any")
        for n in range(14)
    ]
    problem = cargo(items, truck(587, 233, 220, count=1), rules=rules)
    (full,) = loaded(problem, 10_000).trucks
    assert sum(box.volume for box in full.boxes) >= least * problem.fleet[0].volume


def test_a_route_that_the_quick_packers_fail_is_loaded():
    assert not solved(parcel_day(0.68, 0), 30_000).unserved


def test_the_cheapest_fleet_may_be_a_mix():
    fleet = (
        truck(name="small", fixed_cost=5),
        truck(300, name="large", fixed_cost=12),
        truck(400, name="huge", fixed_cost=30),
    )
    plan = loaded(cargo([item(100, 100, 100, quantity=7)], *fleet, cheapest=True))
    assert (sorted(each.vehicle for each in plan.trucks), plan.lower_bound) == (
        ["large", "large", "small"],
        None,
    )


def test_cheapest_needs_fixed_costs():
    with pytest.raises(ValueError, match="fixed_cost"):
        loaded(cargo([item()], cheapest=True))
