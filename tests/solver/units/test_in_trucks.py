"""Units suit the trucks, and behave in them as their goods demand."""

from dataclasses import replace

import pytest

import solver
from solver import Rotation, Rules
from tests.solver.days import NO_RULES, SAFE, customer, day, loaded, solved, truck
from tests.solver.units.orders import CAGE, LORRY, SKID, built, carton, order, sizes, top

VAN = truck(2500, 1700, 1400, name="van")  # takes three layers of four
STACKING = replace(SKID, stackable=True, max_height=950)


@pytest.mark.parametrize(
    "fleet",
    [
        [VAN],
        [replace(LORRY, door_height=1400)],
        [replace(LORRY, payload=140)],
        [VAN, replace(LORRY, available=False)],
        [VAN, replace(LORRY, door_width=790)],
        [VAN, replace(LORRY, compartments=["frozen"])],
    ],
)
def test_units_suit_the_trucks_that_can_take_them(fleet):
    assert sizes(built(order(carton(quantity=48), fleet=fleet))) == [12] * 4


@pytest.mark.parametrize("tie", [{"truck": "van"}, {"needs": ["tail lift"]}])
def test_units_suit_the_trucks_that_may_serve_the_customer(tie):
    shop = customer("A", items=[carton(quantity=48)], load_unit="skid", **tie)
    assert sizes(built(day([shop], LORRY, replace(VAN, has=["tail lift"]), load_units=[SKID]))) == [12] * 4


def test_units_are_low_enough_for_more_trucks_if_that_takes_no_more():
    assert sizes(built(order(carton(quantity=24), fleet=[LORRY, VAN]))) == [12, 12]
    assert sizes(built(order(carton(quantity=32), fleet=[LORRY, VAN]))) == [16, 16]


def test_units_suit_the_truck_that_can_bring_the_whole_order():
    both = replace(VAN, length=6000, compartments=["frozen", "ambient"])
    problem = order(carton(quantity=16), carton("ice", temperature="frozen"), fleet=[LORRY, both])
    assert sizes(built(problem)) == [12, 4, 1]


def test_units_that_no_truck_takes_any_more_are_built_again():
    before = built(order(carton(quantity=16)))
    assert max(map(top, built(order(carton(quantity=16), fleet=[VAN]), keep=before))) <= 1250


def scarce_day(lorries=1):
    shops = [
        customer(name, x=n, items=[carton(quantity=16)], load_unit="skid") for n, name in enumerate("ABCD", 1)
    ]
    return day(
        shops, truck(1300, 1700, 2000, name="tall", count=lorries), replace(VAN, count=2), load_units=[SKID]
    )


def test_orders_are_built_lower_for_idle_vans():
    plan = solved(scarce_day(), 200)
    assert (plan.unserved, sorted(sizes(plan.units)).count(16)) == ((), 2)
    assert not loaded(replace(scarce_day(), routed=False), 200).unserved


def test_a_lost_truck_lowers_only_the_units_that_would_stay_behind():
    before = solved(scarce_day(2), 200)
    after = solver.adapt(scarce_day(), before)
    assert (after.unserved, solver.check(scarce_day(), after)) == ((), [])
    assert len(set(before.units) & set(after.units)) == 2


def test_a_cage_that_is_too_high_is_named():
    (entry,) = solved(order(carton(), kind=CAGE, fleet=[VAN]), 10).unserved
    assert "the load unit cage, whose walls make it 1.75 m high" in entry.reason


def test_a_unit_at_the_payload_is_delivered_under_every_weight_rule():
    van = replace(VAN, payload=620)
    plan = solved(order(carton(quantity=20, weight=60), fleet=[van], rules=SAFE), 50)
    assert (plan.unserved, sizes(plan.units)) == ((), [10, 10])


def as_item(*items, kind=STACKING, rules=SAFE):
    problem = order(*items, kind=kind, rules=rules)
    return solver.with_units(problem, built(problem)).customers[0].items[0]


def test_a_level_unit_carries_what_its_lowest_goods_have_to_spare():
    item = as_item(carton(quantity=8, max_load=70))
    assert (item.stackable, item.max_load, item.weight, item.height) == (True, pytest.approx(240), 100, 950)
    assert as_item(carton(quantity=8, max_load=70), rules=Rules()).max_layers == 3


@pytest.mark.parametrize(
    "item",
    [
        carton(quantity=5),
        carton(quantity=4, stackable=False),
        carton(quantity=8, max_layers=2),
        carton(quantity=8, max_load=10),
    ],
)
def test_an_uneven_or_weak_top_carries_nothing_whatever_the_rules(item):
    assert as_item(item, rules=NO_RULES).max_layers == 1


def test_walls_carry_and_shield():
    item = as_item(carton(fragile=True), kind=replace(CAGE, stackable=True))
    assert (item.stackable, item.fragile, item.height) == (True, False, 1750)


def test_a_unit_with_goods_that_may_not_turn_does_not_turn():
    assert as_item(carton(rotation=Rotation.FIXED)).rotation is Rotation.FIXED


@pytest.mark.parametrize(("kind", "on_each", "trucks"), [(SKID, 16, 3), (CAGE, 6, 2)])
def test_units_take_pallet_places(kind, on_each, trucks):
    counted = solver.Vehicle(name="counted", max_pallets=2)
    plan = solved(order(carton(quantity=6 * on_each), kind=kind, fleet=[counted]), 50)
    assert (len(plan.units), len(plan.trucks), plan.unserved) == (6, trucks, ())
