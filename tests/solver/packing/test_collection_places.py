"""Collections in a truck with compartments: at their own temperature, and low."""

from dataclasses import replace

import pytest

import solver
from solver import Plan, Rules
from solver.compartments import collection_gaps
from solver.finishing.collection_places import with_collections_placed
from solver.packing.packer import Packer
from solver.plan import pieces_of
from solver.trips import counted_of
from tests.solver.days import SAFE, customer, day, item, solved
from tests.solver.reefers import pallets, random_cold_day, reefer

TRUCK = reefer("frozen 1500; chilled; ambient", length=6200, count=1)


def kegs(temperature="ambient", quantity=6):
    rest = {"collect": True, "rotation": "upright", "temperature": temperature}
    return item(400, 400, 530, id="kegs", weight=12, quantity=quantity, **rest)


def pubs(returns, vehicle=TRUCK, rules=SAFE):
    """The first hands over while the second's goods are aboard."""
    goods = [pallets("frozen", width=800, weight=200), pallets("ambient", 2, weight=200)]
    first = customer("first", x=5, items=[returns], window_end=30)
    return day([first, customer("second", items=goods, window_start=60)], vehicle, rules=rules)


def spaces(plan):
    (trip,) = plan.trucks
    return {p.temperature for box in trip.collected for p in trip.compartments if p.start <= box.x < p.end}


@pytest.mark.parametrize("rules", [SAFE, Rules()])
@pytest.mark.parametrize("temperature", ["ambient", "chilled", "frozen"])
def test_a_collection_rides_low_at_its_own_temperature(temperature, rules):
    plan = solved(pubs(kegs(temperature), rules=rules), 50)
    assert spaces(plan) == {temperature}
    assert max(box.z + box.height for box in plan.trucks[0].collected) <= 1200


def test_a_cold_collection_goes_colder_rather_than_warm():
    assert spaces(solved(pubs(kegs("chilled"), reefer("frozen; ambient", count=1)), 50)) == {"frozen"}


def test_with_its_own_compartment_full_it_takes_the_nearest():
    tight = reefer("frozen 2500; chilled; ambient 1000", count=1)
    assert spaces(solved(pubs(kegs(), tight), 50)) == {"chilled"}


@pytest.mark.parametrize("temperature", ["ambient", "chilled"])
def test_so_it_does_after_a_move_and_as_a_late_order(temperature):
    problem = pubs(kegs(temperature))
    before = solved(replace(problem, customers=problem.customers[1:]), 50)
    moved = solver.move_stop(problem, before, "first", from_truck=None, to_truck=0, position=0)
    assert spaces(moved) == spaces(solver.adapt(problem, before, time_limit=1)) == {temperature}


def test_no_load_gets_worse_or_breaks_a_rule():
    gains = 0
    for problem in (random_cold_day(seed, size=3) for seed in range(40)):
        vehicle, cargo = problem.fleet[0], {order.id: order.items for order in problem.customers}
        if (boxes := Packer(problem.rules).load_boxes(vehicle, cargo, 1)) is None:
            continue
        given = solver.build_truck(problem, vehicle.name, list(cargo), boxes + counted_of(vehicle, cargo))
        plan = Plan(trucks=(given,))
        better = with_collections_placed(problem, plan)
        assert len(solver.check(problem, better)) <= len(solver.check(problem, plan))
        assert pieces_of(better.trucks) == pieces_of(plan.trucks)
        assert with_collections_placed(problem, plan, [given]) == plan
        old, new = (sum(collection_gaps(problem, trip).values()) for trip in (given, *better.trucks))
        assert new <= old
        gains += new < old
    assert gains
