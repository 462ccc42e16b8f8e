"""Each way in which a plan of a day under way can be false is found."""

from dataclasses import replace

import pytest

import solver
from solver import Event
from solver.for_app import Fault
from tests.solver.replanning.days_under_way import line, pickup, planned, stop, van

MORNING = line([stop("A", 20), stop("B", 40), stop("C", 60, window_end=600)], van(count=2, hours_rule="eu"))


def after(*events, problem=MORNING, at=520):
    return solver.replan(problem, planned(MORNING, "ABC"), at=at, events=events)


def changed(plan, position=0, record=None, **fields):
    trip = replace(plan.trucks[position], **fields)
    trip = replace(trip, so_far=replace(trip.so_far, **record)) if record else trip
    return replace(plan, trucks=(*plan.trucks[:position], trip, *plan.trucks[position + 1 :]))


def faults(plan, problem=MORNING):
    return {found.message.kind for found in solver.check(problem, plan)}


@pytest.fixture(scope="module")
def delayed():
    return after(Event(kind="late", truck="1", minutes=60), at=580)


@pytest.fixture(scope="module")
def rescued():
    return after(Event(kind="broken", truck="1", fetch=True))


def test_a_late_stop_must_be_named(delayed):
    stops = tuple(replace(each, late=False) for each in delayed.trucks[0].stops)
    assert faults(changed(delayed, stops=stops)) == {Fault.LATE_AT_STOP}


def test_only_goods_aboard_may_be_late(delayed):
    assert Fault.NOT_UNDER_WAY in faults(replace(delayed, now=None))
    assert Fault.WRONG_TOTALS in faults(changed(delayed, so_far=None))


def test_the_rest_is_driven_from_where_and_when_the_record_ends(delayed):
    so_far = delayed.trucks[0].so_far
    assert faults(changed(delayed, record={"clock": so_far.clock + 5})) == {Fault.WRONG_TOTALS}
    assert faults(changed(delayed, record={"position": replace(so_far.position, share=0.1)})) == {
        Fault.WRONG_TOTALS
    }


@pytest.mark.parametrize("record", [{"stops_done": 2}, {"stops_done": 9}, {"clock": 500}, {"is_back": True}])
def test_a_record_must_add_up(delayed, record):
    assert faults(changed(delayed, record=record)) == {Fault.WRONG_RECORD}


def test_the_mornings_driving_counts(delayed):
    first, *others = delayed.trucks[0].so_far.log
    log = (replace(first, start=first.start - 120), *others)
    assert faults(changed(delayed, leaves=log[0].start, record={"log": log})) == {Fault.OVER_LAW}


def test_goods_stay_in_their_places_and_their_order(delayed):
    last, *others = delayed.trucks[0].boxes
    assert faults(changed(delayed, boxes=(replace(last, x=80), *others))) == {Fault.NOT_ABOARD}
    assert Fault.OUT_OF_ORDER in faults(changed(delayed, record={"unloading_order": ("A", "C", "B")}))


def test_a_failed_order_is_listed_and_has_been_reached(delayed):
    first, second, third = delayed.trucks[0].stops
    assert faults(changed(delayed, stops=(replace(first, failed=True), second, third))) == {Fault.LACKS_BOXES}
    assert Fault.FAILS_IN_FUTURE in faults(
        changed(delayed, stops=(first, second, replace(third, failed=True)))
    )


def test_a_collection_cannot_have_the_place_of_goods_that_ride_home():
    problem = replace(MORNING, customers=(*MORNING.customers, pickup("N", 30)))
    plan = after(Event(kind="failed", customer="C", at=565), problem=problem, at=565)
    assert plan.trucks[0].customers[-1] == "N"
    collected = tuple(replace(box, x=0) for box in plan.trucks[0].collected)
    assert faults(changed(plan, collected=collected, record={"collected": collected}), problem) == {
        Fault.OVERLAP
    }


def test_a_broken_truck_drives_no_further(delayed):
    breakdown = Event(kind="broken", truck="Truck 1", number=1, vehicle="van")
    assert faults(replace(delayed, events=(breakdown,))) == {Fault.DRIVES_ON_BROKEN}
    at_depot = replace(breakdown, number=0)
    assert faults(replace(delayed, events=(at_depot, at_depot))) == {Fault.EXTRA_TRUCK}


def test_a_load_is_fetched_where_it_is_and_no_sooner_than_can_be(rescued):
    fetch = rescued.trucks[1].so_far.fetch
    assert faults(changed(rescued, 1, record={"fetch": replace(fetch, truck=2)})) == {Fault.FETCHES_IN_VAIN}
    sooner = replace(fetch, start=fetch.start - 1)
    assert faults(changed(rescued, 1, record={"fetch": sooner})) == {Fault.FETCHES_TOO_SOON}
