"""The checker on units that were made by hand, or changed in a file."""

import random
from dataclasses import replace

import pytest

import solver
from solver import Box, Plan, Unit, Unserved
from solver.common.messages import contains
from solver.for_app import Fault
from tests.solver.days import NO_RULES
from tests.solver.units.orders import CAGE, SKID, built, carton, faults, mixed_orders, order

LOWER = Box(customer="A", item="a", x=0, y=0, z=0, length=600, width=400, height=400)
UPPER = replace(LOWER, item="b", z=400)
UNIT = Unit(id="U", customer="A", load_unit="skid", boxes=(LOWER, UPPER))


def two_cartons(lower=None, upper=None, kind=SKID, **rest):
    problem = order(carton("a", **lower or {}), carton("b", **upper or {}), kind=kind, rules=NO_RULES, **rest)
    return replace(problem, load_units=[kind, CAGE])


def with_upper(**change):
    return replace(UNIT, boxes=(LOWER, replace(UPPER, **change)))


def has(violations, fault):
    return any(contains(found.message, [fault]) for found in violations)


def test_a_sound_unit_passes():
    assert faults(two_cartons(), [UNIT]) == []


@pytest.mark.parametrize(
    ("units", "fault"),
    [
        ([], Fault.ON_NO_UNIT),
        ([replace(UNIT, boxes=(LOWER,))], Fault.ON_NO_UNIT),
        ([replace(UNIT, load_unit="crate")], Fault.UNKNOWN_UNIT),
        ([replace(UNIT, load_unit="cage")], Fault.ON_OTHER_UNIT),
        ([replace(UNIT, customer="Z")], Fault.UNKNOWN_CUSTOMER),
        ([replace(UNIT, id="a")], Fault.UNIT_TWICE),
        ([UNIT, UNIT], Fault.UNIT_TWICE),
        ([UNIT, replace(UNIT, id="V")], Fault.NOT_ORDERED_ON_UNIT),
        ([UNIT, replace(UNIT, id="V", boxes=())], Fault.EMPTY_UNIT),
        ([replace(UNIT, boxes=(UPPER, LOWER))], Fault.BUILT_TOO_SOON),
        ([with_upper(item="c")], Fault.NOT_ORDERED_ON_UNIT),
        ([with_upper(customer="B")], Fault.UNIT_MIXES),
        ([with_upper(z=0, x=601)], Fault.OVERHANGS),
        ([with_upper(z=0, x=599)], Fault.OVERLAP),
        ([with_upper(x=200)], Fault.SUPPORT),
        ([with_upper(height=300)], Fault.WRONG_SIZE),
        ([with_upper(length=400, height=600)], Fault.NOT_UPRIGHT),
    ],
)
def test_a_changed_unit_is_found(units, fault):
    assert has(faults(two_cartons(), units), fault)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"lower": {"fragile": True}}, Fault.ON_DELICATE),
        ({"lower": {"max_load": 9}}, Fault.CRUSHED),
        ({"lower": {"weight": 1}}, Fault.PRESSES),
        ({"lower": {"max_layers": 1}}, Fault.LAYERS),
        ({"upper": {"floor_only": True}}, Fault.OFF_FLOOR),
        ({"upper": {"temperature": "chilled"}}, Fault.UNIT_MIXES),
        ({"upper": {"collect": True, "load_unit": "skid"}}, Fault.UNIT_MIXES),
        ({"upper": {"apart_from": "A"}}, Fault.UNIT_MIXES),
        ({"upper": {"load_unit": "loose"}}, Fault.ON_OTHER_UNIT),
        ({"kind": replace(SKID, max_height=949)}, Fault.UNIT_TOO_HIGH),
        ({"kind": replace(SKID, max_weight=39)}, Fault.UNIT_TOO_HEAVY),
    ],
)
def test_its_rules_hold_though_those_of_the_trucks_are_off(change, fault):
    assert has(faults(two_cartons(**change), [UNIT]), fault)


def test_a_box_that_tips_is_found():
    problem = replace(two_cartons(), rules=replace(NO_RULES, min_support=0.3))
    assert has(faults(problem, [with_upper(x=350)]), Fault.TOPPLES_WEIGHED)


def test_units_are_judged_in_a_problem_that_holds_them():
    problem = solver.with_units(two_cartons(), [with_upper(x=200)])
    assert has(faults(problem, []), Fault.SUPPORT)
    assert faults(solver.with_units(two_cartons(), [UNIT]), [UNIT]) == []


def test_a_unit_has_its_own_size_and_weight_in_the_truck():
    problem = two_cartons()
    problem = replace(problem, fleet=[replace(problem.fleet[0], payload=39)])
    box = replace(LOWER, item="U", length=1200, width=800, height=800)
    trip = solver.build_truck(solver.with_units(problem, [UNIT]), "lorry", ["A"], [box])
    found = solver.check(problem, Plan(trucks=(trip,), units=(UNIT,)))
    assert has(found, Fault.WRONG_SIZE) and has(found, Fault.PAYLOAD)


@pytest.mark.parametrize("seed", range(4))
def test_any_number_in_a_unit_is_a_fault_and_no_crash(seed):
    draw, problem = random.Random(seed), mixed_orders(seed)
    problem = replace(problem, load_units=[replace(kind, stackable=True) for kind in problem.load_units])
    first, *others = built(problem)
    waiting = tuple(Unserved(customer=each.id, reason="") for each in problem.customers)
    for name in ("x", "y", "z", "length", "width", "height"):
        for value in (-(2**63), -1, 2**63, *([0] if len(name) > 1 else [])):
            boxes = list(first.boxes)
            boxes[n] = replace(boxes[n := draw.randrange(len(boxes))], **{name: value})
            units = replace(first, boxes=tuple(boxes)), *others
            assert solver.check(problem, Plan(trucks=(), unserved=waiting, units=units))
