"""Planning on in the app: steps, second tabs, taking back, and calls that a new plan lacks."""

import datetime as dt
import math
from dataclasses import replace
from functools import partial

import pytest

from solver import Event
from stowroute.actions import hours_rules, marks, plan_edits, planning, promises, publishing
from stowroute.actions.replanning import calls, steps
from stowroute.actions.replanning.clock import moment_of
from stowroute.actions.replanning.from_marks import likely_delays
from stowroute.actions.replanning.planning_on import time_in
from stowroute.common.errors import InputError
from stowroute.common.units import METRIC
from stowroute.scenarios.fair_comparison import WhatIf
from stowroute.scenarios.phoned_order import phoned_order
from stowroute.views.plans import summary
from stowroute.views.running.day_end import day_end
from tests.stowroute.actions.planner import BRIEF, MONDAY, TRUCKS, InlineQueue, Tab, orders

DAY = f"day/{MONDAY}"


class Dispatcher:
    """One van leaves at 08:00 for Ash, Birch and Dale, in some order. It is at the first by 08:40."""

    def __init__(self):
        self.tab = Tab().upload(orders=orders(MONDAY), trucks=TRUCKS)
        self.workspace, self.store = self.tab.workspace, self.tab.workspace.scenarios
        self.morning = self.tab.solve()
        self.stops = self.result(self.morning).plan.trucks[0].customers
        self.plan_on = partial(steps.plan_on, self.workspace, seconds=0.05)

    def result(self, scenario):
        return promises.result_of(self.workspace, self.store.get(scenario.id))

    def publish(self, scenario):
        scenario = self.store.get(scenario.id)
        publishing.publish(self.workspace, scenario, publishing.published(self.workspace, DAY))
        return self.store.get(scenario.id)

    def phone(self, scenario, at, who="Elm", where="5, 5"):
        day, setup = self.result(scenario).problem, self.workspace.setup()
        return self.plan_on(
            scenario, at, [], [phoned_order(day, setup, METRIC, who, where, {}, [{"item": "crate"}])]
        )

    def missing(self, scenario):
        return calls.missing(self.workspace, DAY, self.result(scenario))

    @property
    def names(self):
        return [scenario.name for scenario in reversed(self.store.all())]


@pytest.fixture
def desk():
    return Dispatcher()


def test_before_the_day_a_call_gives_an_ordinary_plan(desk):
    added = desk.phone(desk.morning, 0)
    last = desk.plan_on(added, 0, [Event(kind="cancelled", customer="Ash")])
    result = desk.result(last)
    assert desk.names == ["Day", "Day – with Elm", "Day – without Ash"]
    assert (result.plan.now, result.plan.unserved, last.day) == (None, (), DAY)
    assert result.problem.customers_by_id.keys() == {"Birch", "Dale", "Elm"}


def test_superseded_steps_go_but_not_those_that_are_in_use(desk):
    scenario = desk.publish(desk.morning)
    for at in range(490, 550, 10):
        scenario = desk.publish(desk.plan_on(scenario, at))
        if at == 500:
            desk.store.rename(scenario.id, "Keep me")
        if at == 510:
            desk.store.share(scenario.id)
    assert desk.names == ["Day", "Keep me", *(f"Day – from {at}" for at in ("08:30", "08:50", "09:00"))]


def test_a_second_tab_is_sent_to_the_newer_plan(desk):
    morning = desk.publish(desk.morning)
    first = desk.phone(morning, 500)
    with pytest.raises(InputError, match="from 08:20 is newer than this plan"):
        desk.phone(morning, 505, "Fir")
    desk.publish(desk.phone(first, 505, "Fir"))
    with pytest.raises(InputError, match="The trucks have left with another plan, Day – from 08:25"):
        desk.plan_on(morning, 510)
    assert len(desk.names) == 3


def test_changes_that_the_drivers_lack_are_no_start_once_they_have_left(desk):
    promises.promise_slots(desk.workspace, desk.publish(desk.morning), 60)
    with pytest.raises(InputError, match="Publish them, or undo them"):
        desk.plan_on(desk.store.get(desk.morning.id), 500)
    with pytest.raises(InputError, match="changed in another tab"):
        desk.plan_on(desk.morning, 0)


def test_taking_back_forgets_the_step_and_its_call(desk):
    first = desk.phone(desk.publish(desk.morning), 500)
    second = desk.plan_on(first, 510)
    with pytest.raises(InputError, match="Take that back first"):
        steps.take_back(desk.workspace, first)
    assert len(desk.missing(desk.morning)) == 1
    assert steps.take_back(desk.workspace, steps.take_back(desk.workspace, second)).id == desk.morning.id
    assert (desk.names, desk.missing(desk.morning)) == (["Day"], [])


def test_a_published_step_is_taken_back_by_a_step_that_can_be_planned_on(desk):
    morning = desk.publish(desk.morning)
    wrong = desk.publish(desk.phone(morning, 500))
    back = steps.take_back(desk.workspace, wrong)
    assert desk.result(back).plan == desk.result(morning).plan
    assert (desk.missing(back), publishing.published(desk.workspace, DAY).scenario) == ([], wrong.id)
    assert "Elm" not in desk.result(desk.phone(back, 510, "Fir")).problem.customers_by_id


def test_a_day_that_is_uploaded_and_solved_again_is_told_of_its_calls(desk):
    scenario = desk.phone(desk.phone(desk.morning, 0), 0, "Birch", "")
    desk.plan_on(scenario, 0, [Event(kind="cancelled", customer="Ash")])
    afresh = desk.tab.upload(orders=orders(MONDAY)).solve()
    assert [(call.order.label, call.is_cancelled) for call in desk.missing(afresh)] == [
        ("Elm", False),
        ("Birch", False),
        ("Ash", True),
    ]
    with pytest.raises(InputError, match="An order for Elm came in later"):
        desk.publish(afresh)
    mended = steps.take_in(desk.workspace, afresh, 0, desk.missing(afresh))
    assert sorted(c.label for c in desk.result(mended).problem.customers) == ["Birch", "Birch", "Dale", "Elm"]
    assert desk.missing(mended) == []
    calls.forget(desk.workspace, DAY, desk.missing(afresh))
    assert desk.missing(afresh) == []


def test_promises_are_held_and_a_cancelled_customer_is_not_told(desk):
    promises.promise_slots(desk.workspace, desk.morning, 30)
    _, second, third = desk.stops
    events = [Event(kind="late", truck="1", minutes=120)]
    step = desk.plan_on(desk.publish(desk.morning), 530, [*events, Event(kind="cancelled", customer=third)])
    told = " ".join(summary.broken_slots(desk.result(step)))
    assert (f"Tell {second}" in told, f"Tell {third}" in told) == (True, False)
    promises.mark_told(desk.workspace, step, desk.workspace.day(DAY))
    assert not summary.broken_slots(desk.result(step))
    with pytest.raises(InputError, match="under way"):
        promises.withdraw_slots(desk.workspace, step)
    assert desk.result(desk.tab.solve()).plan.now is None


def test_whatever_plans_from_dawn_refuses_by_name(desk):
    step, queue = desk.plan_on(desk.publish(desk.morning), 530), InlineQueue()
    base = desk.result(step)
    asked = WhatIf(base=base, against=step.name, changed=base.problem, settings=BRIEF)
    for action in (
        partial(planning.solve_what_if, desk.workspace, queue, "If", step, asked),
        partial(planning.search_on, desk.workspace, queue, step, BRIEF),
        partial(hours_rules.adopt_hours_rule, desk.workspace, queue, step, ["Red"], "eu"),
        partial(plan_edits.adopt_own_routes, desk.workspace, step),
    ):
        with pytest.raises(InputError, match=r"until 08:50.*use From now"):
            action()
    assert len(desk.names) == 2


def test_marks_are_taken_in_and_the_days_end_says_what_is_only_assumed(desk):
    morning, (first, second, third) = desk.publish(desk.morning), desk.stops
    before = desk.result(morning)
    at = before.plan.trucks[0].stops[0].departure + 20
    marks.set_by_planner(desk.workspace, DAY, before, 0, first, "failed", None, at)
    (delay,) = likely_delays(before.plan, marks.on_stops(desk.workspace, DAY, before))
    assert (delay.customer, delay.minutes) == (first, 20)
    last = desk.result(desk.phone(morning, at + 1))
    assert last.plan.trucks[0].stops[0].failed
    marked = marks.on_stops(desk.workspace, DAY, last)
    assert likely_delays(last.plan, marked) == []
    report = day_end(before, last, marked, math.inf, METRIC)
    stops = report.tables["Stops"].set_index("Customer")
    assert stops["Outcome"].to_dict() == {
        first: "Failed",
        **dict.fromkeys((second, third, "Elm"), "Assumed done"),
    }
    assert (stops.at[first, "Marked"], stops.at["Elm", "Planned"]) == (METRIC.clock(at), "")
    assert report.tables["Events"].to_numpy().tolist() == [
        [METRIC.clock(at), f"{first} failed."],
        [METRIC.clock(at + 1), "An order for Elm came in."],
    ]
    assert "For 3 stops nothing was marked" in report.remarks[0]
    assert "still to come" in day_end(before, last, marked, at, METRIC).remarks[0]


def test_the_clock_counts_only_on_the_plans_day(desk):
    result = desk.result(desk.morning)

    def moment(text, shown=result):
        return tuple(moment_of(desk.workspace, DAY, shown, dt.datetime.fromisoformat(text)))

    assert moment("2036-12-21 17:00") == (0, False)
    assert moment("2036-12-22 10:29:30") == (630, True)
    assert moment("2036-12-23 01:00") == (math.inf, False)
    assert moment("2036-12-22 09:00", replace(result, plan=replace(result.plan, now=600))) == (600, True)
    trip = replace(result.plan.trucks[0], leaves=1320, returns=1700)
    night = replace(result, plan=replace(result.plan, trucks=(trip,)))
    assert (moment("2036-12-23 01:00", night), time_in("1:00", night)) == ((1500, True), 1500)
    assert [time_in(text, result) for text in ("1:00", "10.30", "2pm")] == [60, 630, 840]
