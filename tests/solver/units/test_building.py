"""Which goods go on which unit, and under which id."""

from dataclasses import replace

import pytest

import solver
from solver import Item, Rotation, Rules
from solver.for_app import unit_obstacle
from tests.solver.days import NO_RULES, customer, day
from tests.solver.units.orders import CAGE, LORRY, SKID, built, carton, mixed_orders, order, sizes


@pytest.mark.parametrize("seed", range(20))
def test_mixed_orders_keep_every_rule_and_their_units(seed):
    problem = mixed_orders(seed)
    units = built(problem)
    assert solver.build_units(problem, keep=units) == units
    assert solver.build_units(solver.with_units(problem, units)) == ()


def test_units_are_full():
    assert sizes(built(order(carton(quantity=64)))) == [16] * 4


def test_the_weight_limit_includes_the_tare():
    assert sizes(built(order(carton(quantity=24, weight=65)))) == [12, 12]


def test_a_few_cases_too_many_share_the_goods_of_a_full_unit():
    assert sizes(built(order(carton(quantity=34)))) == [16, 8, 10]


def test_cartons_are_laid_down_only_to_save_a_unit():
    tall = carton(size=(400, 400, 600), rotation=Rotation.ANY)
    (few,), (many,) = (built(order(tall.with_quantity(count))) for count in (12, 16))
    assert {box.height for box in few.boxes} == {600}
    assert 400 in {box.height for box in many.boxes}


@pytest.mark.parametrize(
    "other", [{"temperature": "chilled"}, {"collect": True, "load_unit": "skid"}, {"apart_from": ["ACIDS"]}]
)
def test_some_goods_share_no_unit(other):
    assert sizes(built(order(carton("a", group="acids"), carton("b", **other)))) == [1, 1]


def test_other_goods_fill_the_units_of_goods_that_are_kept_apart():
    problem = order(carton("a", weight=11), carton("b", weight=11, apart_from="a"), carton("c", quantity=30))
    assert sizes(built(problem)) == [16, 16]


@pytest.mark.parametrize(
    ("item", "words"),
    [
        (carton("odd", size=(1300, 400, 400)), "too large"),
        (carton("odd", size=(700, 1000, 400), rotation=Rotation.FIXED), "too large"),
        (carton("odd", size=(400, 400, 1601)), "too large"),
        (carton("odd", weight=781), "too heavy"),
        (Item(id="odd", piece_volume=0.1), "no sizes"),
    ],
)
def test_goods_that_cannot_go_on_their_unit_go_loose(item, words):
    (unit,) = built(order(carton(), item))
    assert [box.item for box in unit.boxes] == ["carton"]
    assert words in unit_obstacle(item, SKID)
    assert unit_obstacle(carton(size=(800, 1200, 1600), weight=780), SKID) == ""


def test_the_rules_hold_on_a_unit_when_they_are_off_for_trucks():
    assert sizes(built(order(carton(quantity=16, max_load=10), rules=NO_RULES))) == [8, 8]


def test_heavy_cases_are_not_lifted_high():
    rules = Rules(lift_weight=25, lift_height=900)  # the third layer would start at 950
    assert sizes(built(order(carton(quantity=16, weight=30), rules=rules))) == [8, 8]


def two_orders(first, second):
    customers = [
        customer(name, items=items, load_unit="skid") for name, items in (("A", first), ("B", second))
    ]
    return day(customers, LORRY, load_units=[SKID, CAGE])


def test_only_a_changed_group_is_built_again_under_new_ids():
    milk = carton("milk", temperature="chilled")
    before = built(two_orders([carton(quantity=20), milk], [carton()]))
    after = built(two_orders([carton(quantity=21), milk], [carton()]), keep=before)
    assert [unit.id for unit in before] == ["A-U1", "A-U2", "A-U3", "B-U1"]
    assert [unit.id for unit in after] == ["A-U4", "A-U5", "A-U3", "B-U1"]
    assert after[2:] == before[2:]


@pytest.mark.parametrize(
    "change", [{"weight": 60}, {"height": 390}, {"max_layers": 2}, {"load_unit": "cage"}]
)
def test_units_that_no_longer_hold_are_not_kept(change):
    before = built(two_orders([carton(quantity=16)], [carton()]))
    after = built(two_orders([replace(carton(quantity=16), **change)], [carton()]), keep=before)
    assert {unit.id for unit in after} & {unit.id for unit in before} == {"B-U1"}


def test_ids_are_short_and_belong_to_nothing_else():
    names = ["", "A", *(f"The Rose and Crown, {n} High Street" for n in range(3))]
    goods = {name: [carton("A-U1", load_unit="skid"), carton("U1", load_unit="skid")] for name in names}
    ids = [unit.id for unit in built(solver.Problem.for_loading(goods, [LORRY], load_units=[SKID]))]
    assert ids[:2] == ["U2", "A-U2"]
    assert len(set(ids)) == 5
    assert max(map(len, ids)) <= 16
