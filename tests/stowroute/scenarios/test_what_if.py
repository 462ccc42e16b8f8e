import math
from dataclasses import replace

import numpy as np
import pytest

from solver import Matrix, Rules, Travel
from stowroute import roads
from stowroute.common.errors import InputError
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.scenarios import what_if
from stowroute.scenarios.differences import input_differences
from tests.stowroute.samples import CRATE, day

BASE = day("Van")
PROBLEM = BASE.problem
A, B, C, D = PROBLEM.customers
(VAN,) = PROBLEM.fleet
LATE = replace(B, id="E", name="Late")
ROADS = Matrix(ids=("depot", *"ABCD"), distances=np.full((5, 5), 10), minutes=np.full((5, 5), 20))
BY_ROAD = replace(PROBLEM, travel=Travel(matrix=ROADS))


def test_windows_widen_at_both_ends_or_go():
    wider, gone = (what_if.with_wider_windows([B, C], minutes) for minutes in (30, math.inf))
    assert [(c.window_start, c.window_end) for c in wider] == [(570, 690), (0, math.inf)]
    assert [(c.window_start, c.window_end) for c in gone] == [(0, math.inf)] * 2


def test_slower_roads_change_times_but_not_distances():
    slower = replace(BY_ROAD, travel=what_if.with_slower_roads(BY_ROAD.travel, 1.5))
    assert input_differences(BY_ROAD, slower, METRIC) == [("Driving times", "as given", "150 % of that")]


def test_a_late_order_never_silently_loses_the_distance_table(monkeypatch):
    monkeypatch.delenv(roads.OSRM_VARIABLE, raising=False)
    assert what_if.with_orders(BY_ROAD, [A, B]).travel.matrix == ROADS
    with pytest.raises(InputError, match="no row for Late"):
        what_if.with_orders(BY_ROAD, [A, LATE])


@pytest.mark.parametrize("customers", [[], [replace(B, items=(replace(CRATE, quantity=10**9),))]])
def test_an_empty_or_enormous_day_is_refused(customers):
    with pytest.raises(InputError):
        what_if.with_orders(PROBLEM, customers)


def test_a_late_order_breaks_no_lock():
    what_if.require_lockable(BASE, replace(PROBLEM, customers=(A, B, C, D, LATE)), [0, 1])


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"customers": (A, C, D)}, "which was dropped"),
        ({"customers": (A, replace(B, items=(replace(CRATE, quantity=9),)), C)}, "boxes of .* have changed"),
        ({"fleet": (replace(VAN, name="Lorry"),)}, "no longer has Van"),
        ({"fleet": (replace(VAN, payload=400),)}, "Truck 1 .* payload"),
        ({"fleet": (replace(VAN, count=1),)}, "need 2 × Van"),
        ({"travel": Travel(speed=5)}, "Truck 1 .* reaches"),
    ],
)
def test_a_change_that_breaks_a_lock_is_named(change, fault):
    with pytest.raises(InputError, match=fault):
        what_if.require_lockable(BASE, replace(PROBLEM, **change), [0, 1])


def test_every_kind_of_change_is_listed():
    changed = replace(
        PROBLEM,
        fleet=(replace(VAN, count=2),),
        rules=Rules(min_support=0.9, lifo=False),
        travel=Travel(speed=40),
        customers=(A, replace(B, window_end=720, items=(replace(CRATE, height=600),)), C, LATE),
    )
    assert input_differences(PROBLEM, PROBLEM, IMPERIAL) == []
    assert input_differences(PROBLEM, changed, METRIC) == [
        ("Van: number", "as many as needed", "2 trucks"),
        ("Support", "75 %", "90 %"),
        ("Unloading order", "on", "off"),
        ("Speed", "50 km per hour", "40 km per hour"),
        ("Мебель Łódź: window", "10:00–11:00", "10:00–12:00"),
        ("Мебель Łódź, crate: size", "100 × 100 × 50 cm", "100 × 100 × 60 cm"),
        ("Van (D): order dropped", "1 box, 80 kg", "–"),
        ("Late: order added", "–", "8 boxes, 400 kg"),
    ]


def test_a_what_if_is_named_after_its_own_change_only():
    changes = input_differences(PROBLEM, replace(PROBLEM, fleet=(replace(VAN, count=2),)), METRIC)
    assert what_if.suggested_name("Monday – support 90 %", changes) == "Monday – Van: 2 trucks"


def test_dropping_the_one_order_with_a_carrier_changes_no_price():
    before = replace(PROBLEM, customers=(replace(A, carrier_cost=40), B, C))
    found = input_differences(before, replace(PROBLEM, customers=(B, C)), METRIC)
    assert [entry.what for entry in found] == ["Van: order dropped"]
