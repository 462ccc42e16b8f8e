"""A day that has been planned on, in every view and file."""

import csv
import io
import json
from dataclasses import replace

import pytest

import solver
from benchmarks.times.eventful_days import steps_of
from solver import Event
from stowroute import exports
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.exports import krebs
from stowroute.scenarios.comparing import amounts, moved_stops, verdict
from stowroute.views.drivers.stop_details import deliveries, hours_in_words
from stowroute.views.loads.fill import fill_by_leg
from stowroute.views.loads.steps import load_steps
from stowroute.views.plans import dock_work, summary, tables
from stowroute.views.plans.risks import risks
from stowroute.views.plans.version_code import version_of
from stowroute.views.routes.route_map import map_data
from stowroute.views.routes.timeline import timeline_figure
from stowroute.views.running import progress
from stowroute.views.times.hours import driving_in_words
from stowroute.views.times.lateness import lateness
from tests.stowroute.publishing.published_day import BLUE, RED, planned

NAMES = {"A": "Ash", "B": "Birch", "C": "Cedar"}
MORNING = planned("Red ABC", names=NAMES)  # 40 km apart in a line, at 08:40, 09:40 and 10:40; back at 13:00
FAILED, BROKEN = Event(kind="failed", customer="A"), Event(kind="broken", truck="1", fetch=True)


def planned_on(*events, at=560, morning=MORNING):
    plan = solver.replan(morning.problem, morning.plan, at=at, events=events, time_limit=0.2)
    return replace(morning, plan=plan)


def late_by(minutes):
    return Event(kind="late", truck="1", minutes=minutes)


def rows(result, extension):
    return list(csv.DictReader(io.StringIO(exports.render(result, extension).decode("utf-8-sig"))))


def notes(result, position=0):
    return " ".join(note.text for note in progress.trip_notes(result, position, METRIC))


def test_failed_and_cancelled_orders_are_not_unserved():
    result = planned_on(FAILED, Event(kind="cancelled", customer="C"))
    served = summary.headline(result, METRIC)[0]
    assert (served.value, served.note) == ("1 of 2", "1 failed, 1 more cancelled")
    assert progress.left_in_words(result.plan) == "1 order failed and 1 cancelled"
    assert not any("unserved" in risk for risk in risks(result, METRIC))
    assert amounts(result, METRIC)["Unserved orders"].value == 0
    assert [row["Status"] for row in rows(result, ".orders.csv")] == ["failed", "planned", "cancelled"]
    assert [row["Status"] for row in rows(result, ".csv") if row["Truck"]] == ["Failed", "To come"]
    assert [stop.change for stop in moved_stops(MORNING, result)] == ["Failed", "Cancelled"]


def test_goods_that_ride_home_stay_in_the_load_and_are_said_to_be_in_the_way():
    result = planned_on(FAILED, Event(kind="cancelled", customer="C"))
    assert "The goods for Ash ride home, and are in the way at Birch." in " ".join(summary.notices(result))
    first, second = deliveries(result, 0, METRIC)
    assert (first.notes, second.notes) == (["The goods stay aboard"], ["The goods for Ash are in the way"])
    steps, full = load_steps(result, 0)
    assert [len(step.aboard) for step in steps[full:]] == [3, 3, 2]
    weight = fill_by_leg(result.problem, result.plan.trucks[0])["weight"]
    assert [leg.delivered for leg in weight.legs] == [30, 30, 20]
    assert list(tables.boxes_table(result, METRIC)["Not delivered"]) == [
        "Stays aboard",
        "",
        "Stop 1 (failed)",
    ]
    assert not dock_work.loads_that_differ(MORNING, result)


def test_a_broken_truck_ends_where_it_stands_and_another_goes_there_first():
    result = planned_on(BROKEN)
    assert summary.path_of(result, 0) == [(0, 0), (40, 0), (60, 0)]
    assert summary.path_of(result, 1) == [(0, 0), (60, 0), (80, 0), (120, 0), (0, 0)]
    assert "broke down at 09:20, on the road from Ash to Birch, about 50 % of the way" in notes(result)
    arrival = result.plan.trucks[1].leaves + 60
    assert f"takes over its goods from {METRIC.clock(arrival)} to {METRIC.clock(arrival + 30)}" in notes(
        result, 1
    )
    assert hours_in_words(result, 0, METRIC) == "Left depot at 08:00."
    assert hours_in_words(result, 1, METRIC).startswith("Leaves depot")
    assert "broke down" in map_data(result, METRIC)["ends"][0]["tip"]
    features = json.loads(exports.render(result, ".geojson"))["features"]
    assert [f["geometry"]["coordinates"] for f in features if f["properties"]["kind"] == "breakdown"] == [
        [60, 0]
    ]
    assert "Moving the load" in {trace.name for trace in timeline_figure(result, METRIC).data}
    assert not dock_work.loads_that_differ(MORNING, result)
    assert [(stop.customer, stop.change) for stop in moved_stops(MORNING, result)] == [
        ("Birch", "Another truck"),
        ("Cedar", "Another truck"),
    ]
    assert "has broken down (09:20); planned on at 09:20." in verdict("Monday", MORNING, result, METRIC)[0]


def test_a_late_customer_is_named_and_is_no_longer_a_risk():
    customers = tuple(replace(c, window_end=645) for c in MORNING.problem.customers)
    morning = replace(MORNING, problem=replace(MORNING.problem, customers=customers))
    result = planned_on(late_by(15), morning=morning)
    told = "now due at 10:55, too late for their window, until 10:45."
    assert f"Tell Cedar about their order: they are {told}" in summary.notices(result)
    assert rows(result, ".orders.csv")[2]["Note"] == f"They are {told}"
    assert deliveries(result, 0, METRIC)[2].notes == ["10 min too late for the window"]
    assert "Cedar" in " ".join(risks(morning, METRIC))
    assert "Cedar" not in " ".join(risks(result, METRIC))


def test_a_slower_day_is_slower_only_from_now_on():
    customers = tuple(replace(c, window_end=650) for c in MORNING.problem.customers)
    morning = replace(MORNING, problem=replace(MORNING.problem, customers=customers))
    assert "1 stop late" in risks(morning, METRIC)[-1]
    assert risks(planned_on(at=620, morning=morning), METRIC)[-1].endswith("now on would make nothing late.")
    assert risks(planned_on(at=900, morning=morning), METRIC) == []


def test_overtime_and_a_driver_out_of_hours_are_told():
    short = planned("Red ABC", names=NAMES, fleet=(replace(RED, shift_end=790), BLUE))
    assert "ends at 13:30, 20 min past its limit of 13:10" in notes(planned_on(late_by(30), morning=short))
    limited = planned("Red ABC", names=NAMES, fleet=(replace(RED, max_driving_hours=4), BLUE))
    result = planned_on(late_by(20), at=720, morning=limited)
    assert any("Out of hours" in notice for notice in summary.notices(result))
    assert "Over a limit: 4 h 20 min of driving" in driving_in_words(result, 0, METRIC)


def test_a_version_changes_only_with_stops_or_times():
    assert version_of(planned_on(FAILED), 0) == version_of(planned_on(), 0) == version_of(MORNING, 0)
    assert version_of(planned_on(late_by(15)), 0) != version_of(MORNING, 0)


def test_krebs_format_refuses_it(monkeypatch):
    monkeypatch.setattr(krebs, "require_instance", lambda problem: None)
    with pytest.raises(InputError, match="cannot hold a day that is under way"):
        exports.render(planned_on(FAILED), ".txt")


@pytest.mark.parametrize("seed", [4, 24, 41])
def test_every_file_is_written_for_an_eventful_day(seed):
    *_, step = (
        step for step in steps_of(seed, iterations=20, seconds=0.1) if not isinstance(step.after, str)
    )
    result = Result(step.problem, step.after)
    for extension in set(exports.FORMATS) - {".txt", ".picks.pdf"}:
        assert exports.render(result, extension)
    assert len(rows(result, ".orders.csv")) == len(step.problem.customers)
    for shift in result.plan.shifts:
        assert not lateness(result.as_loaded.problem, shift, 0.0, result.plan.now).stops
