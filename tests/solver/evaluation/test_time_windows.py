import math

import pytest

from solver import Break, Problem, Site
from solver.evaluation.time_windows import HORIZON, fits_shift, hours_of, join, start_of_service
from tests.solver.days import truck

DEPOT = Site(id="depot", x=0, y=0, window_start=400, window_end=1000)


def hours_in(**terms):
    problem = Problem(depot=DEPOT, customers=(), fleet=[truck(**terms)])
    return hours_of(problem, problem.fleet[0])


def test_hours_are_the_stricter_of_the_trucks_and_the_depots():
    hours = hours_in(shift_start=300, shift_end=1100, max_hours=8)
    assert (hours.opens, hours.closes, hours.longest) == (400, 1000, 480)


def test_a_truck_that_does_not_return_may_work_on_after_the_depot_closes():
    hours = hours_in(shift_end=1100, returns=False)
    assert (hours.closes, hours.depot_closes) == (1100, 1000)


@pytest.mark.parametrize(
    ("second", "joined"),
    [
        ((5, 0, HORIZON), (35, 100, 200)),
        ((5, 180, 190), (35, 150, 160)),  # leaving later spares the wait
        ((5, 300, 310), (105, 200, 200)),  # 70 minutes of waiting remain
        ((5, 0, 130), (35, 100, 100)),
        ((5, 0, 129), (math.inf, 0, 0)),
    ],
)
def test_joining_spans(second, joined):
    assert join((10, 100, 200), 20, second) == joined


def test_service_begins_in_the_window_or_never():
    assert [start_of_service(leaves, 20, 100, 150) for leaves in (0, 130, 131)] == [100, 150, math.inf]


def test_a_day_must_keep_its_start_its_end_and_its_length():
    hours = hours_in(max_hours=5)
    assert fits_shift(hours, (300, 700, 700))
    assert not any(fits_shift(hours, day) for day in [(300, 701, 800), (301, 400, 400), (10, 0, 399)])


def test_the_law_and_the_firm_limit_the_day_together():
    hours = hours_in(hours_rule="eu", max_hours=14, max_driving_hours=8)
    assert (hours.longest, hours.most_driving) == (780, 480)


def test_a_day_that_ends_elsewhere_is_bound_by_the_hours_of_that_place():
    assert hours_in(ends_at="5,5", shift_end=1100).closes == 1100
    assert hours_in(ends_at=Site(id="yard", x=5, y=5, window_end=900)).closes == 900


def test_a_break_begins_in_time_for_the_next():
    hours = hours_in(breaks=[Break(start=540, end=600, minutes=30), Break(start=600, end=610, minutes=15)])
    assert [hours.breaks[number].closes for number in range(hours.break_count)] == [580, 610]
