"""Each change on the board is one saved edit, in words, that Undo takes back."""

import pytest

import solver
from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.scenarios.moving import Carrier, NextTrip, NoTruck, Visit
from stowroute.store import Store, Workspace
from tests.solver.days import day
from tests.solver.moves.plans import order, planned, van, written

STOPS = [order("A", 10, name="Ash", carrier_cost=3), order("B", 10, 10, name="Birch"), order("C", 0, 10)]
PROBLEM = day([*STOPS, order("D", -10, service_minutes=60)], van(max_trips=2))
PLAN = planned(PROBLEM, "BAC", "D")
A, B, D = Visit("A", 0), Visit("B", 0), Visit("D", 1)


def saved(plan=PLAN, locked=0):
    return Store().add("Monday", PROBLEM, Settings(), plan, locked=locked)


@pytest.mark.parametrize(
    ("action", "arguments", "words", "trips"),
    [
        (plan_edits.move, ([A, B], 1, 1), "Moved 2 stops to truck 2", ["C", "DAB"]),
        (plan_edits.move, ([A, B], 0, 1), "Moved 2 stops within truck 1", ["CAB", "D"]),
        (plan_edits.move, (D, NextTrip(0)), "Moved D to van 1, second trip, stop 1", ["BAC D"]),
        (plan_edits.move, (A, Carrier()), "Moved Ash to the carrier", ["BC", "D"]),
        (plan_edits.move, ([A, D], NoTruck()), "Left 2 stops unserved", ["BC"]),
        (plan_edits.swap, (B, D), "Swapped Birch and D", ["DAC", "B"]),
        (plan_edits.reorder, (0,), "Put the stops of truck 1 into their best order", ["ABC", "D"]),
    ],
)
def test_a_change_is_saved_in_words_and_undone(action, arguments, words, trips):
    scenario = saved()
    action(Workspace(), scenario, *arguments)
    changed = Store().get(scenario.id)
    assert (changed.edit, written(Store().result(changed).plan)) == (words, trips)
    with pytest.raises(InputError, match="another tab"):
        action(Workspace(), scenario, *arguments)
    plan_edits.undo(Workspace(), changed)
    assert Store().get(scenario.id) == scenario


def test_the_best_order_saves_nothing_if_the_stops_are_in_it():
    scenario = saved(planned(PROBLEM, "ABC", "D"))
    assert not plan_edits.reorder(Workspace(), scenario, 0)
    assert Store().get(scenario.id) == scenario


@pytest.mark.parametrize(
    ("action", "arguments"),
    [(plan_edits.move, (D, NextTrip(0))), (plan_edits.swap, (D, A)), (plan_edits.reorder, (0,))],
)
def test_a_locked_truck_stays_as_it_is(action, arguments):
    with pytest.raises(InputError, match="Truck 1 is locked"):
        action(Workspace(), saved(locked=1), *arguments)


def test_hints_follow_the_locks_and_the_plan():
    scenario = saved(locked=1)
    assert plan_edits.hints(Workspace(), scenario, [D])[0].obstacle == "Locked"
    Store().unlock(scenario.id)
    hint = plan_edits.hints(Workspace(), scenario := Store().get(scenario.id), [D])[0]
    plan_edits.move(Workspace(), scenario, [D], 0)
    moved = Store().get(scenario.id)
    assert moved.figures.cost == pytest.approx(PLAN.cost + hint.added_cost)
    assert 1 not in plan_edits.hints(Workspace(), moved, [A])


def test_a_refusal_for_a_slot_alone_can_be_told_from_others():
    scenario = saved(solver.promise_slots(PROBLEM, PLAN, 15))
    with pytest.raises(plan_edits.BreaksSlot):
        plan_edits.move(Workspace(), scenario, D, 0, 0)
    plan_edits.move(Workspace(), scenario, D, 0, 0, may_break_slots=True)
    assert Store().result(Store().get(scenario.id)).plan.broken_slots
