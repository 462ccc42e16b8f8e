"""Publishing a day that has been planned on, and what its drivers then see."""

from dataclasses import replace
from html import unescape

import pytest

import solver
from solver import Event
from stowroute.actions import marks, publishing
from stowroute.common.errors import InputError
from stowroute.common.units import METRIC
from stowroute.store import Workspace
from stowroute.store.publications import Roster
from stowroute.ui.phone.contents import Standing, page_of
from stowroute.views.publishing.rounds import Call
from tests.stowroute.publishing.published_day import DAY, planned, published, saved

MORNING = planned("Red ABC", names={"A": "Ash", "B": "Birch", "C": "Cedar"})  # at 08:40, 09:40 and 10:40
RED = Roster.of(MORNING).truck(1)


@pytest.fixture
def workspace():
    workspace = Workspace()
    published(MORNING)
    marks.allow(workspace, workspace.day(DAY), True)
    return workspace


def planned_on(*events, at=550):
    return replace(MORNING, plan=solver.replan(MORNING.problem, MORNING.plan, at=at, events=events))


def page(workspace, truck=RED):
    return unescape(page_of(workspace, Standing.of(workspace, DAY, truck, False)))


def mark(workspace, customer, kind):
    first = publishing.history(workspace, DAY)[0]
    sent = {"token": customer + kind, "made": first.made, "utc_offset": 0}
    call = Call(customer, 0)
    marks.take_from_driver(
        workspace, DAY, RED, marks.Sent(publication=first.number, call=call, kind=kind, **sent)
    )


def test_a_failed_stop_is_taken_in_once_and_then_stays(workspace):
    mark(workspace, "A", "failed")
    later = planned_on(*marks.events(workspace, DAY, MORNING, at=550))
    mark(workspace, "B", "delivered")  # while the planner looks at it
    published(later)
    assert [event.customer for event in marks.events(workspace, DAY, later)] == ["B"]
    assert "The goods for Ash ride home, and are in the way at Birch" in page(workspace)
    with pytest.raises(marks.RefusedError, match="already planned on with it as failed"):
        mark(workspace, "A", "")


def test_a_plan_from_before_is_not_published_unawares(workspace):
    first = publishing.published(workspace, DAY)
    published(planned_on(Event(kind="cancelled", customer="C")))
    assert "Do not go to Cedar." in page(workspace)
    with pytest.raises(InputError, match="under way at 09:10, but this plan starts it again"):
        published(MORNING)
    with pytest.raises(InputError, match="misses some of that"):
        published(planned_on(at=560))
    assert publishing.morning_plan(workspace, DAY) == first


def test_both_drivers_are_told_of_a_load_to_fetch(workspace):
    later = planned_on(Event(kind="broken", truck="Red", fetch=True))
    affected = publishing.affected(workspace, saved(later), METRIC)
    assert affected.trucks == [
        "Blue (Bob) is new, and leaves empty, to fetch a load. Give its driver the link or the sheet."
    ]
    assert affected.sheets == ["Print the sheets and labels for Blue (Bob)."]
    assert any(sentence.startswith("Birch is now due at") for sentence in affected.customers)
    published(later)
    assert "It broke down at 09:10" in page(workspace)
    assert "<h3>Birch" not in page(workspace)
    assert "Drive empty to a broken truck" in page(workspace, Roster.of(later).truck(2))
