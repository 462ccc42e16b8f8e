"""What drivers and customers are told as one published plan follows another."""

from dataclasses import replace

import pytest

import solver
from solver import Event
from stowroute.actions import promises, publishing
from stowroute.common.units import METRIC
from stowroute.store import Workspace
from stowroute.views.plans.summary import broken_slots
from stowroute.views.publishing.affected import affected_by
from stowroute.views.publishing.rounds import Rounds, news_for_driver
from stowroute.views.running.changes import changes
from tests.stowroute.publishing.published_day import DAY, planned, published, saved

MORNING = planned("Red AB", "Blue CD")  # Ash at 08:40, and Birch at 09:40
RED = Rounds.of(MORNING).roster.truck(1)


def news(*results):
    return news_for_driver([(n, Rounds.of(each).of_truck(RED)) for n, each in enumerate(results)], METRIC)


def with_birch(result, **fields):
    customers = tuple(replace(c, **fields) if c.id == "B" else c for c in result.problem.customers)
    return replace(result, problem=replace(result.problem, customers=customers))


def planned_on(result, at, *events):
    plan = solver.replan(result.problem, result.plan, at=at, events=events, time_limit=0.05)
    return replace(result, plan=plan)


def test_a_change_that_was_undone_leaves_only_the_latest():
    said = news(MORNING, planned("Red ABC", "Blue D"), MORNING)
    assert said[1] == said[2]
    assert "Do not go to Cedar." in said[1]
    assert not any("New stop" in each for each in said[1])


def test_a_driver_who_missed_two_changes_gets_both_and_each_time_once():
    said = news(MORNING, planned("Red BC", "Blue AD"), planned("Red CB", "Blue AD"))
    assert "Do not go to Ash." in set(said[1]) - set(said[2])
    assert sum("Birch is now at" in each for each in said[1]) == 1


def test_a_broken_truck_hears_nothing_of_its_former_stops():
    late = planned_on(MORNING, 490, Event(kind="late", truck="Ann", minutes=10))
    said = news(MORNING, late, planned_on(late, 500, Event(kind="broken", truck="Ann")))[1]
    assert said[0] == "Your truck has no more stops."
    assert not any("is now at" in each for each in said)


def test_a_driver_is_told_which_detail_has_changed():
    noted, phoned = with_birch(MORNING, notes="Side door"), with_birch(MORNING, phone="555 0100")
    assert news(noted, phoned)[1] == ["Birch has a new phone number.", "Birch no longer has a note."]


def test_a_truck_that_stays_home_and_a_customer_left_out_come_first():
    affected = affected_by(MORNING, with_birch(planned("Red CDA"), phone="555 0100"), METRIC)
    assert "no longer goes out" in affected.trucks[0]
    assert affected.customers[0].startswith("Birch (555 0100) was due at")


def test_a_fetched_load_is_told_once():
    morning = planned("Red ABCD")
    after = planned_on(morning, 550, Event(kind="broken", truck="Ann", fetch=True))
    lines = [line for section in changes(morning, after, METRIC, is_brief=True) for line in section.lines]
    assert [sum(words in line for line in lines) for words in (" down", " over ", "Cedar")] == [1, 1, 1]


@pytest.mark.parametrize("slots", [None, 60])
def test_calls_are_ticked_off_until_the_time_changes_again(slots):
    workspace, morning = Workspace(), with_birch(MORNING, window_start=480, window_end=600)
    first = saved(morning)
    if slots:
        promises.promise_slots(workspace, first, slots)
        morning = workspace.scenarios.result(workspace.scenarios.get(first.id))
    published(morning)

    def to_tell(scenario):
        notices = broken_slots(promises.result_of(workspace, scenario))
        listed = publishing.affected(workspace, scenario, METRIC).customers
        return len(listed), sum(each.startswith("Tell Birch") for each in notices)

    late = planned_on(morning, 570, Event(kind="late", truck="Ann", minutes=29))
    late = planned_on(late, 575, Event(kind="late", truck="Ann", minutes=4))
    step, again = workspace.scenarios.get(published(late).scenario), saved(planned_on(late, 580))
    assert to_tell(step) == to_tell(again) == (1, 1)
    promises.mark_told(workspace, step, workspace.day(DAY))
    assert to_tell(step) == to_tell(again) == (0, 0)
    assert to_tell(saved(planned_on(late, 590, Event(kind="late", truck="Ann", minutes=10)))) == (1, 1)
