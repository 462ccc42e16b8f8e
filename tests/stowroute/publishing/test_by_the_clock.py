"""The board and publishing, once the clock or a mark says that trucks have left."""

import datetime as dt
from dataclasses import replace

import pytest

import solver
from solver import Event
from stowroute.actions import marks, plan_edits, promises, publishing
from stowroute.common.errors import InputError
from stowroute.common.units import METRIC
from stowroute.scenarios.moving import NoTruck, Visit
from stowroute.store import Workspace
from stowroute.ui.board.rows import Rows
from tests.stowroute.publishing.published_day import BLUE, DAY, RED, planned, published, saved

FLEET = RED, replace(BLUE, shift_start=660), replace(BLUE, name="Green", driver="Cy")
MORNING = planned(
    "Red AB", "Blue CD", fleet=FLEET
)  # Red leaves at 08:00 and is at Birch at 09:40; Blue at 11:00
SHIFTED = planned("Red A", "Blue BCD", fleet=FLEET)


@pytest.fixture
def at(monkeypatch):
    def set_clock(hour, minute=0, day=22):
        monkeypatch.setattr("time.time", dt.datetime(2036, 12, day, hour, minute).timestamp)

    set_clock(6)
    return set_clock


def driven(result=MORNING):
    return Workspace().scenarios.get(published(result).scenario)


def shown(scenario, zone=None):
    workspace = Workspace()
    scenario = workspace.scenarios.get(scenario.id)
    rows = Rows(scenario, promises.result_of(workspace, scenario), METRIC, {}, False, zone)
    return rows.by_the_clock(workspace)


def planned_on(*events, at):
    plan = solver.replan(MORNING.problem, MORNING.plan, at=at, events=events, time_limit=0.2)
    return replace(MORNING, plan=plan)


def warnings(result):
    return " ".join(publishing.ignored(Workspace(), saved(result)))


def test_a_harmless_publication_does_not_end_the_warning(at):
    published(MORNING)
    at(8, 2)
    published(MORNING)
    assert "changes the load of Red" in warnings(SHIFTED)


def test_no_truck_is_sent_out_in_the_past_unawares(at):
    published(MORNING)
    at(10)
    assert "too late to leave as this plan says: Green (Cy) at 08:00" in warnings(
        planned("Red AB", "Green CD", fleet=FLEET)
    )
    later = replace(RED, shift_start=630), *FLEET[1:]
    assert "changes the stops or times of Red" in warnings(planned("Red AB", "Blue CD", fleet=later))
    assert not warnings(planned("Red AB", "Blue DC", fleet=FLEET))


@pytest.mark.parametrize("is_marked", [False, True])
def test_a_truck_may_leave_after_the_day_was_planned_on(at, is_marked):
    published(MORNING)
    at(9)
    published(later := planned_on(at=540))
    moved = solver.move_stop(later.problem, later.plan, "D", from_truck=1, to_truck="Green", position=0)
    assert not warnings(replace(later, plan=moved))
    if is_marked:
        marks.set_by_planner(Workspace(), DAY, later, 1, "C", "delivered", None)
    else:
        at(11, 5)
    assert "changes the load of Blue" in warnings(replace(later, plan=moved))


def test_a_truck_that_broke_down_at_the_depot_has_not_left(at):
    published(MORNING)
    at(8, 5)
    assert not warnings(planned_on(Event(kind="broken", truck="Red"), at=480))


def test_the_board_follows_the_clock(at):
    workspace, scenario = Workspace(), driven()
    assert shown(scenario).drawing["now"] is None
    assert plan_edits.hints(workspace, scenario, [Visit("D", 1)])[0].fits
    at(9)
    assert shown(scenario).drawing["now"] == {"time": 540, "label": "Now 09:00"}
    assert Visit("A", 0) not in shown(scenario).visits.values()
    assert plan_edits.hints(workspace, scenario, [Visit("D", 1)])[0].obstacle == "Has left"
    with pytest.raises(InputError, match="Birch"):
        plan_edits.move(workspace, scenario, Visit("B", 0), 1)
    assert not plan_edits.reorder(workspace, scenario, 0)
    plan_edits.move(workspace, scenario, Visit("D", 1), "Green")
    after = shown(scenario)
    assert after.saved.plan.now == 540 <= after.saved.plan.trucks[2].leaves
    assert after.saved.plan.trucks[0] == MORNING.plan.trucks[0]
    publishing.publish(workspace, after.scenario, publishing.published(workspace, DAY))
    at(12)
    assert shown(scenario).drawing["now"]["label"] == "Now 12:00"
    at(12, day=23)
    assert shown(scenario).drawing["now"]["label"] == "As of 09:00"


def test_the_clock_is_the_planners(at, monkeypatch):
    at(6, day=20)
    scenario = driven()
    monkeypatch.setattr("time.time", dt.datetime(2036, 12, 22, 7, tzinfo=dt.UTC).timestamp)
    assert shown(scenario, dt.UTC).road.now is None
    assert shown(scenario, dt.timezone(dt.timedelta(hours=2))).road.now == 540


def test_a_day_that_is_only_studied_has_no_clock(at):
    undated = driven(planned("Red AB", "Blue CD", date=""))
    at(22)
    tried_out, what_if = driven(), saved(SHIFTED)
    assert [shown(each).road.now for each in (undated, tried_out, what_if)] == [None] * 3
    assert not warnings(SHIFTED)


def test_a_trip_with_an_unexpected_mark_stays_as_it_is(at):
    workspace, scenario = Workspace(), driven()
    marks.set_by_planner(workspace, DAY, MORNING, 1, "C", "delivered", None)
    assert plan_edits.hints(workspace, scenario, [Visit("A", 0)])[1].obstacle == "Has left"
    assert {visit.truck for visit in shown(scenario).visits.values()} == {0}
    for change in (
        lambda: plan_edits.reorder(workspace, scenario, 1),
        lambda: plan_edits.move(workspace, scenario, Visit("A", 0), 1, 0),
        lambda: plan_edits.move(workspace, scenario, Visit("D", 1), NoTruck()),
        lambda: plan_edits.swap(workspace, scenario, Visit("A", 0), Visit("D", 1)),
    ):
        with pytest.raises(InputError, match=r"Cedar is marked as delivered.* Plan on from now first"):
            change()


def test_the_board_shows_a_fetch_and_does_not_count_a_cancelled_order():
    events = Event(kind="broken", truck="Red", fetch=True), Event(kind="cancelled", customer="D")
    drawing = shown(saved(planned_on(*events, at=550))).drawing
    (fetch,) = (trip["fetch"] for row in drawing["rows"] for trip in row["trips"] if trip["fetch"])
    assert fetch["tip"].startswith("Takes over the load of Red")
    assert drawing["totals"].startswith("3 of 3 served")
