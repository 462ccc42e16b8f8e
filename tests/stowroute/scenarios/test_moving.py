from dataclasses import replace

import pytest

from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.scenarios import moving
from stowroute.scenarios.moving import NoTruck, Visit
from stowroute.store import Store, Workspace
from tests.stowroute.samples import day

BASE = day("Van")


def saved(locked=0):
    return Store().add("Monday", BASE.problem, Settings(), BASE.plan, locked=locked)


def test_a_move_is_saved_and_can_be_undone():
    scenario = saved()
    plan_edits.move(Workspace(), scenario, Visit("B", 0), "Van", 0)
    moved = Store().get(scenario.id)
    assert [truck.customers for truck in Store().result(moved).plan.trucks] == [
        ("A",),
        ("C",),
        ("C",),
        ("B",),
    ]
    assert moved.edit == "Moved Мебель Łódź to truck 4, stop 1"
    Store().undo(moved)
    assert Store().result(Store().get(scenario.id)).plan == BASE.plan


@pytest.mark.parametrize(
    ("visit", "truck", "position", "locked", "obstacle"),
    [
        (Visit("A", 0), 0, 1, 0, "09:00"),
        (Visit("D", None), "Van", 0, 0, "beam"),
        (Visit("A", 0), 0, 0, 0, "already there"),
        (Visit("A", 0), "Van", 0, 1, "locked"),
    ],
)
def test_a_refused_move_names_the_obstacle_and_changes_nothing(visit, truck, position, locked, obstacle):
    scenario = saved(locked)
    with pytest.raises(InputError, match=f"(?i){obstacle}"):
        plan_edits.move(Workspace(), scenario, visit, truck, position)
    assert Store().get(scenario.id) == scenario


def test_locked_trucks_and_trucks_that_the_fleet_lacks_are_not_offered():
    assert list(moving.movable(BASE, locked=1)) == [("D", None), ("C", 1), ("C", 2)]
    assert list(moving.destinations(BASE, locked=1)) == [1, 2, "Van", NoTruck()]
    all_out = replace(BASE.problem, fleet=(replace(BASE.problem.fleet[0], count=3),))
    assert list(moving.destinations(replace(BASE, problem=all_out), locked=0)) == [0, 1, 2, NoTruck()]
