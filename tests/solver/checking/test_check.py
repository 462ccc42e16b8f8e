"""Each rule on loads small enough to judge by eye."""

from dataclasses import replace

import pytest

from solver import Box, Plan, Rules, Unserved, build_truck, check
from tests.solver.days import customer, day, item, truck


def box(owner, x=0, y=0, z=0, size=(20, 10, 10)):
    return Box(customer=owner, item="box", x=x, y=y, z=z, length=size[0], width=size[1], height=size[2])


def two_stops(rules=None, van=None, first=None, **last):
    """A is visited first, so B's box goes in first."""
    customers = [
        customer("A", items=[item(20, weight=5)], **first or {}),
        customer("B", 20, items=[item(20, **last)]),
    ]
    return day(customers, van or truck(), rules=rules or Rules())


def plan_of(problem, *boxes):
    return Plan(trucks=(build_truck(problem, "van", ["A", "B"], boxes),))


def broken(problem, *boxes):
    return {violation.rule for violation in check(problem, plan_of(problem, *boxes))}


@pytest.mark.parametrize(
    ("a", "b", "rules"),
    [
        (box("A", x=20), box("B"), set()),
        (box("A", x=80, y=90), box("B"), set()),
        (box("A", x=81), box("B"), {"geometry"}),
        (box("A", y=-1, x=20), box("B"), {"geometry"}),
        (box("A", x=19), box("B"), {"geometry"}),
        (box("A", x=20, size=(20, 10, 9)), box("B"), {"geometry"}),
        (box("A", x=20, size=(10, 20, 10)), box("B"), set()),
        (box("A", x=20, size=(10, 10, 20)), box("B"), {"rotation"}),
        (box("A", x=5, z=10), box("B"), set()),
        (box("A", x=6, z=10), box("B"), {"support"}),
        (box("A", z=11), box("B"), {"support"}),
        (box("A"), box("B", x=50, y=9), {"lifo"}),
        (box("A"), box("B", x=50, y=10), set()),
        (box("A"), box("B", z=10), {"lifo"}),
    ],
)
def test_places(a, b, rules):
    assert broken(two_stops(), a, b) == rules


def test_the_share_of_support_is_exact():
    problem = two_stops(Rules(min_support=0.7))
    assert broken(problem, box("A", x=6, z=10), box("B")) == set()
    assert broken(problem, box("A", x=7, z=10), box("B")) == {"support"}


@pytest.mark.parametrize("delicate", [{"fragile": True}, {"stackable": False}])
def test_what_may_not_be_rested_on(delicate):
    stack = box("A", z=10), box("B")
    assert broken(two_stops(**delicate), *stack) == {"fragility"}
    assert broken(two_stops(Rules(fragility=False), **delicate), *stack) == set()


def test_a_fixed_box_may_not_turn_and_a_free_one_may_stand_on_end():
    assert broken(two_stops(rotation="fixed"), box("A", x=20), box("B", size=(10, 20, 10))) == {"rotation"}
    assert broken(two_stops(rotation="any"), box("A", x=20), box("B", size=(10, 10, 20))) == set()


def test_manual_unloading_allows_a_later_box_above_but_not_resting():
    manual = two_stops(Rules(support=False, manual_lifo=True))
    assert broken(manual, box("A"), box("B", z=11)) == set()
    assert broken(manual, box("A"), box("B", z=10)) == {"lifo"}
    assert broken(two_stops(Rules(support=False)), box("A"), box("B", z=11)) == {"lifo"}


@pytest.mark.parametrize(
    ("problem", "rules"),
    [
        (two_stops(van=truck(payload=10), weight=5), set()),
        (two_stops(van=truck(payload=10), weight=5.01), {"weight"}),
        (two_stops(van=truck(count=0)), {"fleet"}),
        (two_stops(van=truck(shift_end=40)), set()),
        (two_stops(van=truck(shift_end=39)), {"time"}),
        (two_stops(first={"window_end": 10}), set()),
        (two_stops(first={"window_end": 9}), {"time"}),
    ],
)
def test_weight_time_and_fleet(problem, rules):
    assert broken(problem, box("A", x=20), box("B")) == rules


def test_every_box_is_delivered_once_or_declared_unserved():
    problem = two_stops()
    only_a = build_truck(problem, "van", ["A"], [box("A")])
    left = (Unserved(customer="B", reason="No truck left."),)
    assert check(problem, Plan(trucks=(only_a,), unserved=left)) == []
    for plan in (
        Plan(trucks=(only_a,)),
        Plan(trucks=(only_a, only_a), unserved=left, split=("A",)),
        replace(plan_of(problem, box("A", x=20), box("B")), unserved=left),
        plan_of(problem, box("A")),
        plan_of(problem, box("A", x=20), box("B"), box("stranger", y=50)),
    ):
        assert {violation.rule for violation in check(problem, plan)} == {"orders"}


def test_an_order_on_two_trucks_must_be_marked_as_split():
    problem = day([customer("A", items=[item(20, quantity=2)])])
    plan = Plan(trucks=(build_truck(problem, "van", ["A"], [box("A")]),) * 2)
    assert [violation.rule for violation in check(problem, plan)] == ["orders"]
    assert check(problem, replace(plan, split=("A",))) == []


@pytest.mark.parametrize("figure", ["distance", "cost", "returns"])
def test_stated_figures_are_not_trusted(figure):
    problem = two_stops()
    honest = plan_of(problem, box("A", x=20), box("B")).trucks[0]
    violations = check(problem, Plan(trucks=(replace(honest, **{figure: 1.0}),)))
    assert [(violation.rule, violation.truck) for violation in violations] == [("totals", 0)]


@pytest.mark.parametrize(
    ("heights", "stackable", "rules"),
    [
        ((0, 10, 20), True, set()),
        ((0, 10, 20), False, {"fragility"}),
        ((0, 0, 10), True, {"geometry"}),
        ((0, 10, 21), True, {"support"}),
        ((1, 11, 21), True, {"support"}),
    ],
)
def test_a_stack_of_identical_boxes(heights, stackable, rules):
    problem = day([customer("A", items=[item(20, quantity=3, stackable=stackable)])])
    plan = Plan(trucks=(build_truck(problem, "van", ["A"], [box("A", z=z) for z in heights]),))
    assert {violation.rule for violation in check(problem, plan)} == rules
