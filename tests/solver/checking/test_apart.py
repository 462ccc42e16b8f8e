"""The checker's rules about temperatures and goods kept apart, and that the solver's own agree with them."""

import random

import pytest

import solver
from solver import Counted, Item, Plan, Temperature, Vehicle
from solver.checking.apart import goods_violations
from solver.evaluation.apart import SPACE, TRIP, Clashes, compatible_sets, obstacle
from tests.solver.days import customer, day

VAN, REEFER = Vehicle(name="Van"), Vehicle(name="Reefer", has=("Refrigerated",))
FREEZER = Vehicle(name="Freezer", has=("freezer",))
BEER, MILK, PEAS = (
    Item(id=id, temperature=t) for id, t in zip(("Beer", "Milk", "Peas"), Temperature, strict=True)
)


def trip_of(problem, vehicle):
    goods = [Counted(customer=c.id, item=i.id, quantity=1) for c in problem.customers for i in c.items]
    return solver.build_shift(problem, vehicle, [([c.id for c in problem.customers], goods)])[0]


def faults(orders, *fleet, **rest):
    """Of one trip of the first truck with everything aboard."""
    problem = day(
        [customer(name, items=items, **rest) for name, items in zip("AB", orders, strict=False)], *fleet
    )
    found = solver.check(problem, Plan(trucks=(trip_of(problem, fleet[0].name),)))
    return [(violation.rule, violation.message) for violation in found]


@pytest.mark.parametrize("name", ["OXIDISER", "bleach"])
def test_one_side_naming_a_group_or_an_article_is_enough(name):
    orders = [Item(id="Bleach", group="Oxidiser", collect=True)], [Item(id="Thinner", apart_from=(name,))]
    assert faults(orders, VAN) == [("apart", "Thinner for B must be kept apart from Bleach from A.")]


def test_a_trip_counts_and_not_a_leg():
    orders = [Item(id="Bleach")], [Item(id="Thinner", apart_from="bleach", collect=True)]
    assert [rule for rule, _ in faults(orders, VAN)] == ["apart"]


@pytest.mark.parametrize("other", [BEER, MILK])
def test_frozen_goods_share_one_space_with_no_others(other):
    message = f"Peas for A is frozen, and cannot share one space with {other.id} for B."
    assert faults([[PEAS], [other]], FREEZER) == [("temperature", message)]


def test_only_an_ambient_collection_rides_with_frozen_goods():
    assert not faults([[PEAS], [Item(id="Crates", collect=True)]], FREEZER)
    assert faults([[PEAS], [Item(id="Milk", temperature="chilled", collect=True)]], FREEZER)
    assert faults([[BEER], [Item(id="Fish", temperature="frozen", collect=True)]], FREEZER)


def test_goods_get_as_much_cold_as_the_fleet_has():
    assert not faults([[MILK, BEER]], VAN)
    assert faults([[MILK]], VAN, FREEZER) == [("equipment", "A needs refrigerated, which Van does not have.")]
    assert not faults([[MILK]], FREEZER, REEFER)
    assert not faults([[PEAS]], REEFER, VAN)
    assert faults([[PEAS]], REEFER, FREEZER) == [
        ("equipment", "A needs freezer, which Reefer does not have.")
    ]


def test_a_stated_need_holds_though_no_truck_has_it():
    assert len(faults([[MILK]], VAN, needs="refrigerated")) == 1


def test_a_need_without_cold_lines_holds_for_the_whole_order_and_to_the_letter():
    assert faults([[BEER]], FREEZER, needs="refrigerated")
    assert not faults([[BEER]], Vehicle(name="Two", compartments=("frozen", "ambient")), needs="refrigerated")


def random_line(draw, name):
    group, other = draw.sample("abcde", 2)
    apart_from = (other.upper(),) if draw.random() < 0.2 else ()
    cold = draw.choice([Temperature.AMBIENT, *Temperature])
    return Item(id=name, group=group, apart_from=apart_from, temperature=cold, collect=draw.random() < 0.3)


def test_the_solver_and_the_checker_agree():
    draw, verdicts = random.Random(0), set()
    for _ in range(300):
        everything = Vehicle(name="All", compartments=tuple(Temperature))
        fleet = draw.sample([VAN, REEFER, FREEZER, everything], 2)
        needs = draw.choice([(), (), ("freezer",), ("refrigerated",)])
        orders = [customer(name, items=[random_line(draw, "x")], needs=needs) for name in "ABC"]
        problem, stops = day(orders, *fleet), {order.id: order.items for order in orders}
        is_legal = not any(goods_violations(problem, trip_of(problem, fleet[0].name)))
        assert (obstacle(problem, fleet[0], stops) is None) == is_legal
        verdicts.add(is_legal)
        plain, clashes = day([customer(c.id, items=c.items) for c in orders], VAN), Clashes(stops.values())
        has_clash = clashes.between_kinds(TRIP | SPACE)[clashes.kinds][:, clashes.kinds].any()
        assert has_clash == any(goods_violations(plain, trip_of(plain, "Van")))
    assert verdicts == {True, False}


def test_sets_are_the_fewest_where_taking_lines_in_turn_needs_more():
    """Each of a side clashes with all of the other side but its partner: in turn, every pair needs a set."""
    lines = [
        Item(id=f"{side}{n}", apart_from=[f"{other}{m}" for m in range(4) if m != n])
        for n in range(4)
        for side, other in ("ab", "ba")
    ]
    sets = compatible_sets(lines)
    assert sorted("".join(item.id[0] for item in each) for each in sets) == ["aaaa", "bbbb"]
