from dataclasses import replace

import pytest

from solver import Site, build_shift
from solver.evaluation.replay import Rest, latest_end, replay, rests_of
from tests.solver.days import customer, day, truck
from tests.solver.evaluation.shifts import spelled

VAN = truck(max_trips=2, reload_minutes=15, break_minutes=30, break_start=40, break_end=50, cost_per_hour=60)
DAY = day([customer("A", 10, window_end=10), customer("B", 100), customer("C", 20, window_start=400)], VAN)
SHIFT = build_shift(DAY, "van", [(["A", "B"], ()), (["C"], ())])


def test_a_planned_shift_keeps_its_times_and_its_cost():
    first, second = replay(DAY, SHIFT)
    assert spelled(first)[3:6] == [("drive", 10, 50), ("rest", 50, 80), ("drive", 80, 130)]
    assert spelled(second)[:2] == [("reload", 365, 380), ("drive", 380, 400)]
    assert [trip.stops for trip in (first, second)] == [trip.stops for trip in SHIFT]
    assert [first.cost, second.cost] == [trip.cost for trip in SHIFT] == [200 + 230, 40 + 190]


def test_a_trip_states_its_own_rests():
    assert [rests_of(DAY, trip) for trip in SHIFT] == [[Rest(start=50, minutes=30, stops_before=1)], []]


def test_the_time_between_trips_takes_up_a_delay():
    first, second = replay(DAY, SHIFT, slower=0.5)
    assert (first.returns, second.leaves, second.returns) == (330, 380, 440)


def test_a_stop_waits_for_its_slot():
    first, second = SHIFT
    promised = replace(first, stops=(first.stops[0], replace(first.stops[1], slot=(150, 210))))
    stop = replay(DAY, [promised, second])[0].stops[1]
    assert (stop.arrival, stop.start) == (130, 150)


@pytest.mark.parametrize(
    ("terms", "end"), [({}, 900), ({"returns": False, "shift_end": 950}, 950), ({"max_hours": 8}, 480)]
)
def test_the_latest_end_is_that_of_the_strictest_limit(terms, end):
    problem = replace(DAY, depot=Site(id="depot", x=0, y=0, window_end=900), fleet=[replace(VAN, **terms)])
    assert latest_end(problem, SHIFT) == end
