"""Where the orders and their units could be mistaken for each other."""

from dataclasses import replace

import pytest

import solver
from solver import Axles
from solver.for_app import repicked
from tests.solver.days import loaded, solved
from tests.solver.units.orders import CAGE, LORRY, SKID, built, carton, order, sizes

AXLES = Axles(wheelbase=5000, front_axle_limit=5000, rear_axle_limit=9000, front_axle_to_body=900)


@pytest.mark.parametrize(
    "call",
    [
        lambda problem, trip: solver.shortest_load(problem, trip, time_limit=0.1),
        lambda problem, trip: solver.axle_loads(problem, "lorry", iter(trip.boxes)),
        lambda problem, trip: solver.strength_used(problem, trip.boxes),
        lambda problem, trip: solver.build_truck(problem, "lorry", ["A"], trip.boxes),
        lambda problem, trip: solver.build_shift(problem, "lorry", [(["A"], trip)]),
    ],
)
def test_units_without_their_plan_point_to_with_units(call):
    problem = order(carton(), fleet=[replace(LORRY, axles=AXLES)])
    plan = solved(problem, 10)
    with pytest.raises(ValueError, match=r"A-U1.*with_units"):
        call(problem, plan.trucks[0])
    assert call(solver.with_units(problem, plan.units), plan.trucks[0])


def test_a_vehicle_is_given_by_its_name():
    with pytest.raises(ValueError, match="name of a vehicle"):
        solver.axle_loads(order(carton()), LORRY, [])


def test_like_units_share_one_reason():
    problem = order(carton(quantity=30), kind=CAGE, fleet=[replace(LORRY, door_height=1200)], routed=False)
    plan = loaded(problem)
    assert plan.unserved[0].reason.count("door") == 1
    assert plan.unserved[0].reason.endswith(f"In all, {len(plan.units)} × cage stay behind for that reason.")


def test_what_is_lacking_is_counted_in_cases():
    problem = order(carton(quantity=32))
    plan = solved(problem, 10)
    short = replace(plan, trucks=(replace(plan.trucks[0], boxes=plan.trucks[0].boxes[:1]),))
    assert "lacks 16 of 32 boxes" in solver.check(problem, short)[0].message


def test_only_a_changed_kind_of_unit_is_picked_again_and_only_to_save_units():
    def start(kind, fleet=(LORRY,)):
        changed = order(carton(quantity=32), kind=kind, fleet=fleet)
        return built(changed, keep=repicked(changed, earlier, plan).units)

    low = replace(SKID, max_height=1350)
    earlier = order(carton(quantity=32), kind=low, fleet=[replace(LORRY, height=1000)])
    plan = solved(earlier, 10)
    assert sizes(plan.units) == [8] * 4
    assert start(low) == start(SKID, earlier.fleet) == plan.units
    assert [unit.id for unit in start(SKID)] == ["A-U5", "A-U6"]
