"""A slot changes only with a notice that names what its customer was last told."""

from dataclasses import replace

import pytest

from solver import Travel, promise_slots
from stowroute.actions import plan_edits, planning, promises
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.common.units import METRIC
from stowroute.scenarios.moving import Visit
from stowroute.scenarios.what_if import require_lockable
from stowroute.store import Workspace
from stowroute.views.plans.summary import broken_slots
from tests.stowroute.actions.planner import (
    MONDAY,
    PLACES,
    TRUCKS,
    TUESDAY,
    InlineQueue,
    Tab,
    night_run,
    orders,
)
from tests.stowroute.samples import swap_day

BASE = swap_day()
PROMISED = replace(BASE, plan=promise_slots(BASE.problem, BASE.plan, 30))
ENOUGH = Settings(time_limit=1, threads=1)


def dated(date):
    return replace(BASE.problem, customers=tuple(replace(c, date=date) for c in BASE.problem.customers))


def shown(scenario):
    return promises.result_of(Workspace(), now(scenario))


def now(scenario):
    return Workspace().scenarios.get(scenario.id)


def slots(scenario):
    return promises.slots_of(shown(scenario).plan)


def test_todays_slots_are_found_after_tomorrows_are_promised():
    store = (workspace := Workspace()).scenarios
    today, tomorrow = (
        store.add(date, dated(date), BASE.settings, PROMISED.plan) for date in ("2026-11-02", "2026-11-03")
    )
    store.add("Without slots", dated("2026-11-02"), BASE.settings, BASE.plan)

    def promised_for(date):
        return promises.promised_for(workspace, dated(date), workspace.day_of(dated(date)))

    assert promised_for("2026-11-02").latest.id == today.id
    assert promised_for("2026-11-03").latest.id == tomorrow.id
    assert promised_for("2026-11-04") is None


def test_a_lock_that_would_break_a_slot_is_refused_before_the_solve():
    slower = replace(BASE.problem, travel=Travel(speed=20))
    require_lockable(BASE, slower, [0])
    require_lockable(PROMISED, BASE.problem, [0])
    with pytest.raises(InputError, match=r"keep its promised slots.*Lee"):
        require_lockable(PROMISED, slower, [0])


@pytest.mark.parametrize("date", [MONDAY, ""])
def test_a_second_night_run_and_the_app_keep_the_slots_even_of_a_deleted_scenario(date):
    first, _ = night_run(Workspace(), orders(date), "--slots", 60, seconds=1)
    told = slots(first)
    Workspace().scenarios.delete(first.id)
    second, said = night_run(Workspace(), orders(date, customers=tuple(PLACES)), "--slots", 60, seconds=1)
    assert (slots(second).items() > told.items(), "Tell" in said) == (True, False)
    assert slots(Tab().upload(orders=orders(date), trucks=TRUCKS).solve(ENOUGH)) == told


def test_the_slots_of_another_date_do_not_bind(tmp_path):
    night_run(Workspace(), orders(MONDAY), "--slots", 60, "--out", tmp_path / "monday.json")
    assert planfile.loads((tmp_path / "monday.json").read_bytes()).plan.slot_minutes
    tuesday, _ = night_run(Workspace(), orders(TUESDAY), "--start-from", tmp_path / "monday.json")
    assert slots(tuesday) == {}


@pytest.fixture
def promised():
    scenario = Tab().upload(orders=orders(MONDAY), trucks=TRUCKS).solve(ENOUGH)
    promises.promise_slots(Workspace(), scenario, 30)
    return now(scenario)


def test_undoing_a_move_names_those_who_were_told_of_it(promised):
    workspace, last = Workspace(), shown(promised).plan.trucks[0].customers[-1]
    plan_edits.move(workspace, promised, Visit(last, 0), 0, 0, may_break_slots=True)
    told, changed = slots(promised), [entry.customer for entry in shown(promised).plan.broken_slots]
    promises.mark_told(workspace, now(promised), workspace.day_of_scenario(promised))
    assert changed and not broken_slots(shown(promised))
    plan_edits.undo(workspace, now(promised))
    assert [(e.customer, (e.slot,)) for e in shown(promised).plan.broken_slots] == [
        (c, told[c]) for c in changed
    ]
    assert METRIC.window(*told[changed[0]][0]) in broken_slots(shown(promised))[0]


def test_undo_takes_back_a_promise_and_a_withdrawal(promised):
    workspace = Workspace()
    told = workspace.day_of_scenario(promised).value.promises
    other = Tab().solve(ENOUGH)
    promises.withdraw_slots(workspace, promised)
    assert promises.are_withdrawn(shown(other), workspace.day_of_scenario(other).value)
    assert slots(Tab().solve(ENOUGH)) == {}
    plan_edits.undo(workspace, now(promised))
    assert workspace.day_of_scenario(promised).value.promises == told != {}
    plan_edits.undo(workspace, now(promised))
    assert not workspace.day_of_scenario(promised).value.promises


def test_a_plan_made_without_the_slots_names_whom_it_fails(promised):
    free = Tab().answer("speed", 25.0).solve(ENOUGH, keep_slots=False)
    missed = promises.missed_by(Workspace(), free)
    assert missed and missed.items() <= slots(promised).items()
    promises.promise_slots(Workspace(), free, 30)
    assert {entry.customer for entry in shown(free).plan.broken_slots} == set(missed)


def test_the_slot_that_a_late_order_got_in_a_solve_is_a_promise_too(promised):
    tab = Tab().upload(orders=orders(MONDAY, customers=tuple(PLACES)).replace("8:00-9:00", ""))
    given = slots(tab.solve(ENOUGH))["Cedar"]
    free = tab.edit_cell(4, "Window", "16:00-17:00").solve(ENOUGH, keep_slots=False)
    assert promises.missed_by(Workspace(), free)["Cedar"] == given
    promises.promise_slots(Workspace(), free, 30)
    assert [(e.slot,) for e in shown(free).plan.broken_slots if e.customer == "Cedar"] == [given]


def test_a_scenario_that_another_tab_deleted_is_not_solved_again(promised):
    Workspace().scenarios.delete(promised.id)
    with pytest.raises(InputError, match="has been deleted"):
        planning.search_on(Workspace(), InlineQueue(), promised, ENOUGH)


def test_a_save_with_the_clock_ahead_hides_no_later_one(monkeypatch):
    workspace = Workspace()
    with monkeypatch.context() as patch:
        patch.setattr("stowroute.store.scenarios.time.time", lambda: 4e9)
        planning.open_scenario(workspace, planning.save_solved(workspace, "Ahead", BASE).id)
    assert planning.saved_meanwhile(workspace) is None
    later = planning.save_solved(workspace, "Later", BASE)
    assert planning.saved_meanwhile(workspace).id == workspace.scenarios.all()[0].id == later.id


def test_a_night_run_of_the_firms_own_routes_names_the_slots_that_they_break():
    first, _ = night_run(Workspace(), orders(MONDAY), "--slots", 30, seconds=1)
    backwards = shown(first).plan.trucks[0].customers[::-1]
    header, *rows = orders(MONDAY, customers=backwards).splitlines()
    text = "\n".join([f"{header},Route,Sequence", *(f"{row},R1,{n}" for n, row in enumerate(rows, 1))])
    assert f"Tell {backwards[0]}" in night_run(Workspace(), text, "--own-routes", seconds=1)[1]
