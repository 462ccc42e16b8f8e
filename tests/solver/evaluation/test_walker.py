import math

import pytest

from solver.compiled.records import new_record
from solver.evaluation.walker import (
    NO_BREAK,
    Start,
    Walk,
    go_to,
    make_room,
    plain_walk,
    set_out,
    shortest_day,
    span_of_way,
    ways_of,
)
from tests.solver.days import customer
from tests.solver.evaluation.shifts import BREAK, itinerary


@pytest.fixture(params=["record", "plain"])
def walked(request):
    """On the search's memory, and on the timetable's."""

    def walk_through(shift):
        if request.param == "record":
            walk = new_record(Walk)
        else:
            make_room(walk := plain_walk(), 8)
        set_out(walk, shift.start)
        for activity in shift.activities:
            go_to(walk, shift.roads, shift.truck, (activity.place, activity.minutes, activity.windows))
        return walk

    return walk_through


def ways(walk):
    return [(span_of_way(way), way.break_leg) for way in ways_of(walk).each[: ways_of(walk).count]]


def test_a_day_adds_up_driving_work_and_reloading(walked):
    shift = itinerary([customer("A", 10, service_minutes=5)], [customer("B", -20)], reload_minutes=15)
    walk = walked(shift)
    assert (walk.kilometres, walk.legs, shortest_day(walk, shift.truck.hours)) == (60, 4, 80)


def test_each_window_gives_a_way(walked):
    stop = customer("A", 10, window_start=100, window_end=400, closed=((200, 300),))
    assert ways(walked(itinerary([stop]))) == [((20, 90, 190), NO_BREAK), ((20, 290, 390), NO_BREAK)]


def test_a_way_that_only_waits_longer_is_dropped(walked):
    stops = [customer("A", 10, window_end=10), customer("B", 20, closed=((200, 300),))]
    assert ways(walked(itinerary(stops))) == [((40, 0, 0), NO_BREAK)]


def test_the_break_goes_on_the_leg_where_it_costs_least(walked):
    stops = [customer("A", 10, window_end=10), customer("B", 20, window_start=100)]
    shift = itinerary(stops, **BREAK)
    walk = walked(shift)
    assert ways(walk) == [((120, 0, 0), NO_BREAK), ((120, 0, 0), 1)]  # in the wait for B
    assert shortest_day(walk, shift.truck.hours) == 120


def test_a_day_whose_break_fits_nowhere_is_impossible(walked):
    shift = itinerary([customer("A", 10, window_end=10, service_minutes=60)], **BREAK)
    assert shortest_day(walked(shift), shift.truck.hours) == math.inf


def test_a_missed_window_leaves_no_way(walked):
    assert ways(walked(itinerary([customer("A", 10, window_end=9)]))) == []


def test_a_shift_may_start_away_from_the_depot(walked):
    shift = itinerary([customer("A", 10), customer("B", 25)])
    at_first_stop = Start(shift.activities[0].place, 600, 600)
    walk = walked(shift._replace(start=at_first_stop, activities=shift.activities[1:]))
    assert ways(walk) == [((40, 600, 600), NO_BREAK)]
