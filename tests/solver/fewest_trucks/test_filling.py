"""How many more of one item fit."""

from dataclasses import replace

import pytest

import solver
from solver import Compartment, Item, LoadUnit
from tests.solver.days import SAFE, cargo, customer, day, item, truck

BIG = item(50, 100, 100, id="big", weight=100)
SMALL = item(50, 50, 50, id="small", weight=10, description="Small carton")


def filled(problem, name="small", **options):
    found = solver.fill(problem, name, **{"time_limit": 1, "threads": 1, **options})
    assert solver.check(found.problem, found.plan) == []
    own = found.problem.customers_by_id.get(found.customer)
    assert sum(i.quantity for i in (own.items if own else ()) if i.id == found.item.id) == found.quantity
    return found


@pytest.mark.parametrize("ordered", [1, 30])
def test_the_room_that_is_left_is_filled_however_many_were_ordered(ordered):
    found = filled(cargo([BIG, replace(SMALL, quantity=ordered)], rules=SAFE))
    assert (found.quantity, found.item.quantity, len(found.plan.trucks)) == (4, ordered, 1)
    assert not found.plan.unserved


def test_every_truck_of_the_rest_is_filled():
    found = filled(cargo([item(75, 100, 100, quantity=3), item(25, 50, 100, id="small")]))
    assert (found.quantity, len(found.plan.trucks)) == (6, 3)


def test_goods_change_trucks_to_make_room():
    heavy, light = item(10, 100, 100, id="heavy", weight=50, quantity=2), item(45, 100, 100, quantity=3)
    found = filled(cargo([heavy, light, item(45, 100, 100, id="small", weight=10)], truck(payload=100)))
    assert (found.quantity, len(found.plan.trucks)) == (1, 2)


def test_with_no_room_the_item_is_left_out():
    found = filled(cargo({"A": [replace(BIG, quantity=2)], "B": [SMALL]}))
    assert (found.quantity, [c.id for c in found.problem.customers]) == (0, ["A"])


def test_with_nothing_else_the_truck_that_holds_most_is_filled():
    fleet = truck(), truck(200, name="long", fixed_cost=9), truck(300, name="away", count=0)
    found = filled(cargo([SMALL], *fleet))
    assert (found.quantity, [trip.vehicle for trip in found.plan.trucks]) == (16, ["long"])
    with pytest.raises(ValueError, match="too long"):
        filled(cargo([item(900, id="small")]))


@pytest.mark.parametrize(("limit", "count"), [({"payload": 130}, 3), ({"max_units": 3}, 2)])
def test_payload_and_stated_capacities_hold(limit, count):
    assert filled(cargo([BIG, SMALL], truck(**limit))).quantity == count


@pytest.mark.parametrize("trait", [{"apart_from": ("big",)}, {"temperature": "frozen"}])
def test_it_joins_nothing_that_it_must_be_kept_from(trait):
    assert filled(cargo([BIG, replace(SMALL, **trait)]), time_limit=0.2).quantity == 0


def test_an_order_that_is_kept_together_grows_in_its_own_truck():
    wide = item(50, 100, 100, weight=60)
    problem = cargo(
        {"A": [wide], "B": [wide, replace(SMALL, weight=1)]}, truck(payload=100), keep_together=True
    )
    assert filled(problem, time_limit=0.4).quantity == 4


def test_a_compartment_takes_its_own_goods():
    parts = Compartment(temperature="chilled", length=50), Compartment(temperature="ambient")
    problem = cargo([BIG, replace(SMALL, temperature="chilled")], truck(150, compartments=parts))
    assert filled(problem).quantity == 4


def test_goods_without_sizes_fill_the_capacity():
    goods = [Item(id="rest", piece_volume=7.5), Item(id="small", piece_volume=0.01)]
    assert filled(cargo(goods, solver.Vehicle(name="van", max_volume=12))).quantity == 450


def test_the_last_unit_may_be_part_full():
    cage = LoadUnit(name="cage", length=50, width=100, max_height=100, tare=5, walls=True)
    problem = cargo([BIG, replace(SMALL, load_unit="cage")], truck(150, payload=170), load_units=[cage])
    found = filled(problem)
    assert sorted(len(unit.boxes) for unit in found.plan.units) in ([2, 4], [3, 3])


def test_a_container_stays_balanced():
    steel = item(1000, 2000, 2000, id="steel", weight=9000)
    box = truck(5000, 2000, 2000, container=True)
    found = filled(cargo([steel, item(1000, 1000, 1000, id="small", weight=20)], box, rules=SAFE))
    assert found.quantity == 16
    assert [box.x for box in found.plan.trucks[0].boxes if box.item == "steel"] == [2000]


def test_a_search_that_is_stopped_says_so():
    assert filled(cargo([BIG, SMALL]), should_stop=lambda: True).cut_short
    assert not filled(cargo([BIG, SMALL])).cut_short


def test_what_fits_no_truck_stays_behind():
    found = filled(cargo([BIG, item(900, id="beam"), SMALL]))
    assert (found.quantity, [left.partly for left in found.plan.unserved]) == (4, [True])


def test_the_item_is_found_by_id_description_or_customer():
    problem = cargo({"A": [BIG, SMALL], "B": [SMALL]})
    assert filled(problem, "small carton for b").customer == filled(problem, customer="B").customer == "B"
    for name, words in [
        ("Small carton", 'Say which: "small for A", "small for B"'),
        ("smal", 'Did you mean "small"'),
        ("", 'There is "big", "small"'),
    ]:
        with pytest.raises(ValueError, match=words):
            filled(problem, name)


def test_a_day_with_routes_and_an_item_without_any_limit_are_refused():
    with pytest.raises(ValueError, match="routes"):
        filled(day([customer("A", items=[SMALL])]))
    with pytest.raises(ValueError, match="More than 100,000"):
        filled(cargo([BIG, item(1, 1, 1, id="small")]))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"apart_from": ["big"]}, "Truck 1: small must be kept apart from big."),
        ({"apart_from": ["big"], "load_unit": "tray"}, "Truck 1: small must be kept apart from big."),
        ({"temperature": "frozen"}, "small is frozen"),
        ({"weight": 60}, "the payload is 150 kg"),
        ({"height": 95, "rotation": "upright"}, "does not pass its door"),
        ({"length": 60, "width": 60, "height": 60}, ""),
    ],
)
def test_the_rule_that_lets_none_in_is_named(change, words):
    tray = LoadUnit(name="tray", length=50, width=50, max_height=60)
    goods = [item(60, 100, 80, id="big", weight=100), replace(SMALL, **change)]
    found = filled(cargo(goods, truck(payload=150, door_height=90), load_units=[tray]), time_limit=0.2)
    assert found.quantity == 0
    assert words in found.reason if words else not found.reason
