"""The offer of the rules on drivers' hours, and what taking it changes."""

from dataclasses import replace

import pytest

import solver
from stowroute.actions import history, planning
from stowroute.actions.hours_rules import adopt_hours_rule
from stowroute.common.result import Result
from stowroute.store import Workspace
from stowroute.store.drafts import ORDERS
from stowroute.store.merging import ConflictError
from stowroute.views.drivers.hours_offer import likely_rule, trucks_without_a_rule
from tests.stowroute.actions.planner import BRIEF, InlineQueue, Tab
from tests.stowroute.cli.running import stowroute
from tests.stowroute.reading.trucks.fleets import ON_THE_GLOBE, day, fleet_table

FAR = "Customer,X,Y,Service minutes,Length,Width,Height\nEast,140,0,10,60,40,40\n"
RIGID = "Vehicle,Count,Length,Width,Height\nRigid,1,820,245,230\n"


@pytest.mark.parametrize(
    ("cells", "orders", "is_named"),
    [
        ({"Length": 820}, FAR, True),
        ({"Length": 820, "Hours rule": "us"}, FAR, False),
        ({"Length": 820, "GVW": "3.5 t"}, FAR, False),
        ({"Length": 300}, FAR, False),
        ({"Length": 300, "GVW": "5 t"}, FAR, True),
        ({"Length": 820}, FAR.replace("140,0,10", "135,0,120"), False),
    ],
)
def test_only_a_heavy_truck_with_a_long_drive_and_no_rule_is_named(cells, orders, is_named):
    problem = day(cells, orders)
    plan = solver.Plan(trucks=(solver.build_truck(problem, "Van", ["East"], ()),))
    assert trucks_without_a_rule(Result(problem, plan)) == (["Van"] if is_named else [])
    assert trucks_without_a_rule(Result(replace(problem, unitless=True), plan)) == []


def test_the_default_goes_by_the_place_before_the_units():
    england = day(None, ON_THE_GLOBE, depot="52.4,-1.9")
    ohio = day(None, ON_THE_GLOBE.replace("52.5,-1.9", "40.1,-83"), depot="40,-83")
    assert (likely_rule(england, True), likely_rule(ohio, False)) == ("eu", "us")
    assert (likely_rule(day(None), False), likely_rule(day(None), True)) == ("eu", "us")


def test_the_command_says_it_once_for_all_trucks(capsys, tmp_path):
    (tmp_path / "orders.csv").write_text(FAR + "West,-140,0,10,60,40,40\n")
    (tmp_path / "fleet.csv").write_text("Vehicle,Count,L,W,H,Max stops\nA,1,820,245,230,1\nB,1,820,245,230,1")
    ran = stowroute(capsys, "solve", *tmp_path.glob("*.csv"), "--depot", "0,0", "--time-limit", 0.1)
    (line,) = [line for line in ran.err.splitlines() if "hours_rule" in line]
    assert line.startswith(("A and B are over 3.5 t", "B and A are over 3.5 t"))


def adopt(workspace, scenario, name, rule="eu"):
    return adopt_hours_rule(workspace, InlineQueue(), scenario, [name], rule)


@pytest.mark.parametrize("files", [{"fleet": RIGID}, {}])
def test_the_rule_is_planned_holds_tomorrow_and_can_be_undone(files):
    tab = Tab().upload(orders=FAR, **files)
    adopted = adopt(tab.workspace, origin := tab.solve(), tab.problem.fleet[0].name)
    store = tab.workspace.scenarios
    assert store.inputs(adopted.scenario.id)[0].fleet[0].hours_rule == "eu"
    assert store.inputs(origin.id)[0].fleet[0].hours_rule == ""
    assert tab.upload(orders=FAR.replace("East", "West")).problem.fleet[0].hours_rule == "eu"
    history.undo_change(tab.workspace, adopted.change)
    assert tab.draw().problem.fleet[0].hours_rule == ""


def test_another_tabs_rule_is_not_overwritten():
    tab = Tab().upload(orders=FAR, fleet=RIGID)
    origin = tab.solve()
    tab.edit_truck("Rigid", hours_rule="us")
    with pytest.raises(ConflictError):
        adopt(tab.workspace, origin, "Rigid")
    assert len(tab.workspace.scenarios.all()) == 1
    assert adopt(tab.workspace, origin, "Rigid", "us").change is None


def test_a_demos_rule_stays_with_the_demo():
    tab = Tab(name=f"{ORDERS}small")
    name = tab.problem.fleet[0].name
    adopt(tab.workspace, tab.solve(), name)
    assert (tab.draw().truck(name).hours_rule, tab.workspace.setup().fleet) == ("eu", ())


def test_a_plan_from_elsewhere_changes_the_usual_truck_of_that_name_and_adds_none():
    workspace, problem = Workspace(), day(None, FAR)
    solving = planning.solve(workspace, InlineQueue(), "Night", problem, BRIEF, workspace.day_of(problem))
    origin = workspace.scenarios.get(solving.id)
    Tab().upload(orders=FAR.replace("East", "West"), fleet=RIGID).plan_this_day()
    assert adopt(workspace, origin, "7.5 t box").change is None
    Tab().edit_truck("Rigid", name="7.5 t box")
    assert adopt(workspace, origin, "7.5 t box").change
    assert [truck.hours_rule for truck in workspace.setup().fleet] == ["eu"]


TYPED = {
    "hours_rule": "eu",
    "max_driving_hours": 8.0,
    "max_hours": 11.0,
    "ends_at": "5, 5",
    "break_minutes": 30.0,
    "break_start": 720.0,
    "break_end": 780.0,
}


def with_typed_hours():
    return Tab().upload(orders=FAR, fleet=fleet_table({})).edit_truck("Van", **TYPED).plan_this_day()


def typed(tab):
    return {name: value for name, value in TYPED.items() if getattr(tab.trucks.fleet[0], name) == value}


def test_a_changed_fleet_file_keeps_what_it_says_nothing_of():
    tab = with_typed_hours()
    for shift in ("7:00-23:30", "6:00-20:00"):
        tab.upload(fleet=fleet_table({}, shift))
        assert (typed(tab), tab.truck("Van").hours_rule, tab.truck("Van").ends_at.x) == (TYPED, "eu", 5)
        assert "Kept from your set-up" in str(tab.reading.findings.assumptions)
        tab.plan_this_day()
    assert tab.edit_truck("Van", hours_rule="").plan_this_day().truck("Van").hours_rule == ""


def test_an_earlier_fleet_file_gets_the_rule_too_and_can_give_it_up():
    tab = Tab().upload(orders=FAR, fleet=fleet_table({})).plan_this_day()
    tab.upload(fleet=fleet_table({}, "6:00-20:00")).plan_this_day().edit_truck("Van", hours_rule="eu")
    assert tab.upload(fleet=fleet_table({})).truck("Van").hours_rule == "eu"
    assert tab.edit_truck("Van", hours_rule="").truck("Van").hours_rule == ""


@pytest.mark.parametrize(
    ("cells", "shift", "gone", "warning"),
    [
        ({"Hours rule": ""}, "7:00-19:00", None, ""),
        ({"Hours rule": "none"}, "7:00-19:00", "hours_rule", ""),
        ({"Max hours": "9"}, "7:00-19:00", "max_hours", ""),
        ({"Ends at": ""}, "7:00-19:00", "ends_at", "leaves the end of the day empty"),
        ({}, "14:00-22:00", "break", "outside the new shift"),
    ],
)
def test_what_a_fleet_file_says_comes_first_and_nothing_goes_in_silence(cells, shift, gone, warning):
    tab = with_typed_hours().upload(fleet=fleet_table(cells, shift))
    assert list(typed(tab)) == [name for name in TYPED if not (gone and name.startswith(gone))]
    lost = [each.message for each in tab.reading.findings.warnings if "no longer holds" in each.message]
    assert [warning in message for message in lost] == ([True] if warning else [])


def test_a_column_that_is_switched_off_does_not_come_back_from_the_set_up():
    tab = Tab().upload(orders=FAR, fleet=fleet_table({"Hours rule": "eu"})).plan_this_day()
    assert tab.answer("column", "ignore", "Hours rule").truck("Van").hours_rule == ""
