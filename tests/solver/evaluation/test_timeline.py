import pytest

from solver.evaluation.timeline import timeline
from tests.solver.days import customer
from tests.solver.evaluation.shifts import itinerary, spelled


def test_every_minute_of_two_trips_is_an_activity_and_is_paid_once():
    first, second = timeline(
        itinerary(
            [customer("A", 10, window_start=100, service_minutes=5)],
            [customer("B", -20)],
            shift_start=60,
            reload_minutes=15,
            fixed_cost=100,
            cost_per_km=2,
            cost_per_hour=60,
        )
    )
    assert spelled(first) == [
        ("load", 60, 60),
        ("drive", 60, 70),
        ("wait", 70, 100),
        ("deliver", 100, 105),
        ("drive", 105, 115),
    ]
    assert spelled(second) == [
        ("reload", 115, 130),
        ("drive", 130, 150),
        ("deliver", 150, 150),
        ("drive", 150, 170),
    ]
    assert (first.cost_parts, first.cost) == ((100, 40, 55, 0), 195)
    assert (second.cost_parts, second.cost) == ((0, 80, 55, 0), 135)
    assert (second.leaves, second.returns, second.distance) == (130, 170, 40)


@pytest.mark.parametrize(
    ("window", "arrival", "leg"),
    [
        ((40, 50), 130, [("drive", 0, 50), ("rest", 50, 80), ("drive", 80, 130)]),
        ((40, 150), 100, [("drive", 0, 100), ("rest", 100, 130)]),
        ((110, 150), 100, [("drive", 0, 100), ("wait", 100, 110), ("rest", 110, 140)]),
    ],
)
def test_a_rest_is_taken_at_the_door_unless_that_is_too_late(window, arrival, leg):
    (trip,) = timeline(itinerary([customer("A", 100)]).with_rests({0: [(30, window)]}))
    assert spelled(trip)[1:-2] == leg
    assert (trip.stops[0].arrival, trip.stops[0].start) == (arrival, leg[-1][2])


def test_a_leg_may_hold_several_rests():
    (trip,) = timeline(itinerary([customer("A", 100)]).with_rests({1: [(15, (0, 120)), (30, (0, 160))]}))
    assert [(rest.start, rest.end, rest.stops_before) for rest in trip.rests] == [
        (120, 135, 1),
        (160, 190, 1),
    ]
    assert trip.returns == 245


def test_a_late_truck_takes_the_next_window_or_else_begins_at_once():
    stops = [customer("A", 10, closed=((5, 50),)), customer("B", 20, window_end=55)]
    assert [stop.start for stop in timeline(itinerary(stops))[0].stops] == [50, 60]


def test_a_slow_day_stretches_driving_and_unloading_alone():
    shift = itinerary([customer("A", 10, service_minutes=20)], [customer("B", 10)], reload_minutes=15)
    trips = timeline(shift.with_rests({1: [(30, (0, 500))]}), slower=0.5)
    assert trips[-1].returns == 1.5 * (40 + 20) + 15 + 30
