from solver.evaluation.timetable import can_be_timed, timetable
from tests.solver.days import customer
from tests.solver.evaluation.shifts import BREAK, itinerary, spelled


def test_a_truck_leaves_as_early_as_it_can_without_waiting():
    (trip,) = timetable(itinerary([customer("A", 10, window_start=100)]))
    assert (trip.leaves, trip.returns) == (90, 110)


def test_a_paid_truck_takes_the_shortest_day_and_another_the_one_that_ends_first():
    stops = [customer("A", 10, closed=((10, 300),)), customer("B", 20, window_start=100)]
    (unpaid,), (paid,) = (timetable(itinerary(stops, cost_per_hour=rate)) for rate in (0, 20))
    assert (unpaid.leaves, unpaid.returns) == (0, 120)
    assert (paid.leaves, paid.returns) == (290, 330)


def test_a_later_trip_waits_at_the_depot_rather_than_at_its_first_stop():
    trips = [customer("A", 10, window_end=10)], [customer("B", 20, window_start=200)]
    _, second = timetable(itinerary(*trips, reload_minutes=15))
    assert spelled(second)[:3] == [("reload", 165, 180), ("drive", 180, 200), ("deliver", 200, 200)]
    assert (second.leaves, second.stops[0].arrival) == (180, 200)


def test_a_day_that_is_over_in_time_has_no_break():
    assert timetable(itinerary([customer("A", 25)], **BREAK))[0].rests == []
    assert len(timetable(itinerary([customer("A", 26, window_end=60)], **BREAK))[0].rests) == 1


def test_a_stop_may_have_many_windows():
    closed = tuple((start + 10, start + 20) for start in range(0, 800, 20))
    stops = [customer("A", 10, closed=closed), customer("B", 20, window_start=715)]
    (trip,) = timetable(itinerary(stops, cost_per_hour=20))
    assert (trip.leaves, trip.returns) == (695, 735)


def test_a_shift_that_cannot_be_in_time_leaves_at_once_and_still_rests():
    shift = itinerary([customer("A", 10, window_end=5), customer("B", 45)], **BREAK)
    assert not can_be_timed(shift)
    (trip,) = timetable(shift)
    assert (trip.leaves, [rest.start for rest in trip.rests], trip.returns) == (0, [45], 120)


def test_a_day_may_be_as_long_as_its_limit():
    assert [can_be_timed(itinerary([customer("A", x)], max_hours=1)) for x in (30, 31)] == [True, False]
