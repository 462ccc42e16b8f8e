import math

import pytest

from solver import Site
from solver.evaluation.time_windows import (
    HORIZON,
    dominates,
    fits_shift,
    hours_of,
    join,
    start_of_service,
    with_break,
    without_break,
)
from tests.solver.days import truck

DEPOT = Site(id="depot", x=0, y=0, window_start=400, window_end=1000)
LUNCH = hours_of(truck(break_minutes=30, break_start=700, break_end=760), DEPOT)


def test_hours_are_the_stricter_of_the_trucks_and_the_depots():
    hours = hours_of(truck(shift_start=300, shift_end=1100, max_hours=8), DEPOT)
    assert (hours.opens, hours.closes, hours.longest) == (400, 1000, 480)


def test_a_truck_that_does_not_return_may_work_on_after_the_depot_closes():
    hours = hours_of(truck(shift_end=1100, returns=False), DEPOT)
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
    hours = hours_of(truck(max_hours=5), DEPOT)
    assert fits_shift(hours, (300, 700, 700))
    assert not any(fits_shift(hours, day) for day in [(300, 701, 800), (301, 400, 400), (10, 0, 399)])


def test_a_span_beats_one_that_is_no_shorter_no_sooner_done_and_no_freer():
    assert dominates((10, 100, 200), (20, 90, 200))
    assert not any(dominates((10, 100, 200), span) for span in [(9, 200, 200), (20, 89, 200), (10, 100, 201)])


def test_a_leg_with_the_break_begins_before_the_breaks_window_ends():
    assert with_break(LUNCH, (100, 400, 1000), 50) == (180, 550, 660)
    assert with_break(LUNCH, (100, 661, 1000), 50)[0] == math.inf


def test_a_day_needs_no_break_if_it_ends_early_or_begins_late():
    assert without_break(LUNCH, (360, 400, 500)) == (360, 400, 500)
    assert without_break(LUNCH, (100, 700, 800)) == (100, 730, 800)
    assert without_break(LUNCH, (361, 400, 500))[0] == math.inf
