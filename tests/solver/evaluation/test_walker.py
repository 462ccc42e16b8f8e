"""When a truck leaves and where its driver rests, along one straight road."""

import pytest

from solver import Break, Period
from solver.evaluation.activities import Start
from solver.evaluation.timetable import can_be_timed, timetable
from tests.solver.days import customer
from tests.solver.evaluation.shifts import BREAK, RUSH, itinerary

PAID = {"cost_per_hour": 60}


def timed(*trips, **terms):
    """When it leaves and ends, and the start and minutes of each rest."""
    shift = itinerary(*trips, **terms)
    assert can_be_timed(shift)
    trips = timetable(shift)
    rests = [(round(rest.start, 6), round(rest.end - rest.start, 6)) for trip in trips for rest in trip.rests]
    return round(trips[0].leaves, 6), round(trips[-1].returns, 6), rests


def stop(name, x, minutes=0, window=(0, 10_000)):
    return customer(name, x, service_minutes=minutes, window_start=window[0], window_end=window[1])


def test_a_day_adds_up_driving_work_and_reloading():
    assert timed([stop("A", 10, 5)], [stop("B", -20)], reload_minutes=15) == (0, 80, [])


def test_a_shift_may_start_away_from_the_depot():
    shift = itinerary([stop("A", 10), stop("B", 25)])
    (trip,) = timetable(shift._replace(start=Start(600, 600), activities=shift.activities[1:]))
    assert (trip.leaves, trip.returns) == (600, 640)


def test_the_break_goes_into_a_wait():
    assert timed([stop("A", 10, window=(0, 10)), stop("B", 20, window=(100, 900))], **BREAK) == (
        0,
        120,
        [(40, 30)],
    )


def test_a_day_whose_break_fits_nowhere_is_impossible():
    assert not can_be_timed(itinerary([stop("A", 10, 60, (0, 10))], **BREAK))


def test_a_paid_truck_leaves_after_a_break_that_it_would_have_to_take():
    assert timed([stop("A", 40)], **BREAK, **PAID) == (70, 150, [])


def test_each_of_the_firms_breaks_is_taken():
    breaks = [Break(start=540, end=570, minutes=15), Break(start=630, end=660, minutes=30)]
    day = timed([stop("A", 100, 10), stop("B", 10, 10)], breaks=breaks, shift_start=480, shift_end=780)
    assert day == (480, 745, [(570, 15), (660, 30)])


def test_a_truck_sets_out_before_the_rush_to_be_in_time():
    assert timed([stop("A", 60, 10, (480, 540))], traffic=RUSH, shift_start=390, **PAID) == (390, 575, [])


def test_only_a_paid_truck_waits_out_the_rush():
    terms = {"traffic": RUSH, "shift_start": 420}
    assert timed([stop("A", 60, 10)], **terms, **PAID) == (540, 670, [])
    assert timed([stop("A", 60, 10)], **terms) == (420, 610, [])


def test_a_truck_waits_out_the_rush_to_keep_its_driving_hours():
    assert timed([stop("A", 60)], traffic=RUSH, shift_start=420, max_driving_hours=2.5) == (520, 650, [])


def test_a_truck_comes_early_and_waits_to_keep_its_driving_hours():
    stops = [stop("A", 60, window=(540, 540))]
    assert timed(stops, traffic=RUSH, shift_start=360, max_driving_hours=2, **PAID) == (360, 600, [])


def test_an_unpaid_truck_keeps_time_to_spare_rather_than_save_waiting():
    stops = [stop("A", 10, window=(0, 100)), stop("B", 20, window=(300, 400))]
    assert [timed(stops, traffic=RUSH, **terms)[0] for terms in ({}, PAID)] == [70, 90]


def test_a_truck_sits_out_a_rush_if_only_that_keeps_its_driving_hours():
    stops, traffic = [stop("A", 240, 30, (540, 540))], [Period(start=570, end=750, factor=3)]
    for limit in ({"hours_rule": "eu"}, {"max_driving_hours": 9}):
        assert timed(stops, traffic=traffic, shift_start=300, **limit) == (300, 990, [(570, 180)])


def test_a_break_in_a_long_wait_is_no_longer_than_it_need_be():
    stops = [stop("A", 10, window=(0, 10)), stop("B", 20, window=(200, 900))]
    day = timed(stops, hours_rule="eu", traffic=RUSH, **BREAK)
    assert [minutes for _, minutes in day[2]] == [30]


def test_a_long_route_finds_the_calm_hours_among_many_periods():
    traffic = [Period(start=60 * h, end=60 * h + 60, factor=1.2 + abs(h - 13) / 10) for h in range(24)]
    stops = [stop(f"S{n}", 5 * n, 5) for n in range(1, 21)]
    leaves, ends, _ = timed(stops, traffic=traffic, shift_end=1440, **PAID)
    shift = itinerary(stops, traffic=traffic, shift_end=1440)
    shortest = min(timetable(shift.leaving_at(time))[0].returns - time for time in range(500, 700, 4))
    assert shortest - 0.5 < ends - leaves <= shortest + 1e-6


@pytest.mark.parametrize(
    ("x", "minutes", "rests"),
    [
        (135, 10, []),
        (240, 10, [(240, 45)]),  # at the door, and not at the limit
        (100, 200, [(100, 30)]),  # over six hours of work
        (100, 350, [(100, 30), (480, 15)]),  # the stop itself nearly fills six hours
    ],
)
def test_european_breaks(x, minutes, rests):
    leaves, ends, taken = timed([stop("A", x, minutes)], hours_rule="eu")
    assert (ends - leaves, taken) == (2 * x + minutes + sum(length for _, length in rests), rests)


def test_a_break_on_the_road_keeps_a_margin_where_that_is_free():
    assert timed([stop("A", 400)], hours_rule="eu", returns=False) == (0, 445, [(250, 45)])
    assert timed([stop("A", 540)], hours_rule="eu", returns=False) == (0, 585, [(270, 45)])


def test_a_short_wait_serves_as_the_first_part_of_a_break():
    stops = [stop("A", 10, window=(10, 10)), stop("B", 100, window=(115, 115)), stop("C", 200)]
    assert timed(stops, hours_rule="eu") == (0, 445, [(100, 15), (215, 30)])


def test_one_break_serves_the_firm_and_the_law():
    lunch = Break(start=180, end=240, minutes=30)
    assert timed([stop("A", 200, 10, (0, 300))], hours_rule="eu", breaks=[lunch]) == (0, 455, [(200, 45)])


def test_the_break_is_taken_in_the_rush():
    stops = [stop("A", 120, window=(0, 480)), stop("B", 200)]
    traffic = [Period(start=420, end=465, factor=3)]
    assert timed(stops, hours_rule="eu", traffic=traffic, shift_start=290)[1] == 735


def test_a_day_does_not_end_with_its_break():
    _, ends, rests = timed([stop("A", 50, 200), stop("B", 100, 250)], hours_rule="eu", returns=False)
    assert ends == 595
    assert max(start for start, _ in rests) <= ends - 250


@pytest.mark.parametrize(
    ("stops", "terms"),
    [
        ([stop("A", 271)], {"hours_rule": "eu"}),
        ([stop("A", 10, 361)], {"hours_rule": "eu"}),
        ([stop("A", 10, window=(0, 10)), stop("B", 20, window=(761, 900))], {"hours_rule": "eu"}),
        ([stop("A", 331)], {"hours_rule": "us"}),
        ([stop("A", 10, window=(0, 10)), stop("B", 20, window=(821, 900))], {"hours_rule": "us"}),
        ([stop("A", 61)], {"max_driving_hours": 2}),
        ([stop("A", 60, window=(500, 540))], {"max_driving_hours": 2, "traffic": RUSH, "shift_start": 400}),
    ],
)
def test_just_over_a_limit(stops, terms):
    assert not can_be_timed(itinerary(stops, **terms))


@pytest.mark.parametrize(("minutes", "rests"), [(30, []), (20, [(300, 10)])])
def test_unloading_counts_as_an_american_break(minutes, rests):
    assert timed([stop("A", 300, minutes)], hours_rule="us") == (0, 630, rests)


def test_an_american_driver_may_unload_after_the_fourteenth_hour():
    stops = [stop("A", 10, window=(0, 10)), stop("B", 20, 60, (830, 900))]
    assert timed(stops, hours_rule="us", returns=False) == (0, 890, [])


def test_a_shift_that_only_ends_too_late_is_in_time_at_its_stops():
    (trip,) = timetable(itinerary([stop("A", 200, 10, (0, 205))], hours_rule="eu", shift_end=420))
    assert (trip.stops[0].start, trip.returns) == (200, 455)


def test_a_later_trip_leaves_in_time_for_its_window_despite_the_rush():
    shift = itinerary([stop("A", 10, window=(0, 10))], [stop("B", 30, window=(500, 600))], traffic=RUSH)
    assert timetable(shift)[1].leaves == 440
