"""The rules about time, on timetables written by hand. A kilometre takes a minute without traffic."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver import Break, Matrix, Period, PlannedBreak, Rules, Site, Stop, Travel, TripEnd, Truck
from solver.checking.driving import driving_violations
from solver.checking.times.drivers_hours import hours_in
from solver.checking.times.trips import DrivenTrip
from solver.common.wording import Fault
from tests.solver.days import customer, day, truck

RUSH = Period(start=420, end=540, factor=2)
LUNCH, TEA = Break(start=100, end=160, minutes=30), Break(start=100, end=300, minutes=15)


def trip(leaves, stops, returns, distance, breaks=(), **rest):
    """Each stop is its customer, arrival, start and departure; each break its start and minutes."""
    return Truck(
        vehicle="van",
        stops=tuple(Stop(customer=c, arrival=a, start=s, departure=d) for c, a, s, d in stops),
        boxes=(),
        distance=distance,
        cost=distance,
        leaves=leaves,
        returns=returns,
        breaks=tuple(PlannedBreak(start=start, minutes=minutes) for start, minutes in breaks),
        **{"break_start": breaks[0][0] if breaks else None, **rest},
    )


def faults(problem, *shift):
    return [found.message.kind for found in driving_violations(problem, shift)]


def words(problem, *shift):
    return [found.message for found in driving_violations(problem, shift)]


def one_way(kilometres, service=0, breaks=(), **vehicle):
    """A day with one stop and no way back, from midnight, with all its breaks on the road."""
    problem = day([customer("A", kilometres, service_minutes=service)], truck(returns=False, **vehicle))
    there = kilometres + sum(minutes for _, minutes in breaks)
    return problem, trip(0, [("A", there, there, there + service)], there + service, kilometres, breaks)


@pytest.mark.parametrize(
    ("periods", "area", "arrival"),
    [
        ([], "", 450),
        ([RUSH], "", 480),
        ([replace(RUSH, end=440)], "", 460),
        ([replace(RUSH, factor=0.5)], "", 435),
        ([RUSH, replace(RUSH, factor=3)], "", 510),
        ([replace(RUSH, area="town")], "", 450),
        ([replace(RUSH, area="town")], "town", 465),
        ([replace(RUSH, area="town", factor=4), RUSH], "town", 510),
    ],
)
def test_the_factor_changes_in_mid_leg_and_is_the_mean_of_both_ends(periods, area, arrival):
    problem = day([customer("A", 60, area=area)], truck(returns=False), travel=Travel(traffic=periods))
    for time, expected in ((arrival, []), (arrival - 1, [Fault.WRONG_TOTALS])):
        assert faults(problem, trip(390, [("A", time, time, time)], time, 60)) == expected


def test_a_leg_with_an_area_of_its_own_ignores_those_of_its_ends():
    areas = np.array([["", "bridge"], ["", ""]])
    matrix = Matrix(ids=("depot", "A"), distances=np.array([[0, 10], [10, 0]]), areas=areas)
    traffic = replace(RUSH, area="bridge", factor=3), replace(RUSH, area="town")
    problem = day([customer("A", area="town")], travel=Travel(matrix=matrix, traffic=traffic))
    assert faults(problem, trip(420, [("A", 450, 450, 450)], 465, 20)) == []


def test_a_break_on_the_road_lets_the_rush_pass():
    van = truck(returns=False, hours_rule="eu")
    problem = day([customer("A", 60)], van, travel=Travel(traffic=[RUSH]))
    assert faults(problem, trip(390, [("A", 560, 560, 560)], 560, 60, [(440, 100)])) == []


@pytest.mark.parametrize(
    ("kilometres", "service", "breaks", "expected"),
    [
        (270, 90, [], None),
        (271, 0, [], "4 h 31 min of driving without a 45-minute break; the EU rules allow 4 h 30 min"),
        (540, 0, [(270, 45)], None),
        (540, 0, [(269, 45)], "4 h 31 min of driving without"),
        (500, 0, [(270, 44)], "8 h 20 min of driving without"),
        (500, 0, [(100, 15), (285, 30)], None),
        (500, 0, [(100, 30), (300, 15)], "8 h 20 min of driving without"),
        (500, 0, [(100, 14), (284, 31)], "8 h 20 min of driving without"),
        (541, 0, [(200, 45), (445, 45)], "9 h 01 min of driving in the shift; the EU rules allow 9 h"),
        (270, 91, [], "6 h 01 min of work without a 15-minute break"),
        (270, 91, [(100, 15)], "6 h 01 min of work with under 30 minutes of breaks"),
        (270, 91, [(100, 15), (200, 15)], None),
        (270, 270, [(200, 30)], None),
        (270, 271, [(200, 30)], "9 h 01 min of work with under 45 minutes of breaks"),
        (400, 200, [(250, 180)], None),
        (400, 200, [(250, 181)], "13 h 01 min of duty in the shift"),
    ],
)
def test_the_eu_rules(kilometres, service, breaks, expected):
    found = words(*one_way(kilometres, service, breaks, hours_rule="eu"))
    assert [expected in text for text in found] == [True] if expected else found == []


@pytest.mark.parametrize(
    ("kilometres", "service", "breaks", "expected"),
    [
        (480, 500, [], None),
        (481, 0, [], "8 h 01 min of driving without 30 minutes off the wheel; the US rules allow 8 h"),
        (660, 0, [(480, 30)], None),
        (600, 0, [(100, 15), (300, 15)], "10 h of driving without"),
        (661, 0, [(480, 30)], "11 h 01 min of driving in the shift"),
        (600, 60, [(300, 240)], None),
        (600, 0, [(300, 241)], "14 h 01 min of duty until the last drive ends"),
    ],
)
def test_the_us_rules(kilometres, service, breaks, expected):
    found = words(*one_way(kilometres, service, breaks, hours_rule="us"))
    assert [expected in text for text in found] == [True] if expected else found == []


@pytest.mark.parametrize(("rule", "expected"), [("us", []), ("eu", [Fault.OVER_LAW] * 2)])
def test_waiting_and_unloading_are_off_the_wheel_but_no_break(rule, expected):
    problem = day([customer("A", 250, window_start=265, service_minutes=15)], truck(hours_rule=rule))
    assert faults(problem, trip(0, [("A", 250, 265, 280)], 530, 500)) == expected


def test_hours_add_up_over_trips_and_reloading_is_work():
    van = truck(hours_rule="eu", max_trips=2, reload_minutes=130, max_driving_hours=3.5)
    problem = day([customer("A", 60), customer("B", 60)], van)
    shift = trip(0, [("A", 60, 60, 60)], 120, 120), trip(250, [("B", 310, 310, 310)], 370, 120, turn=2)
    assert words(problem, *shift) == [
        "The driver has 4 h of driving in the shift; the most is 3 h 30 min.",
        "The driver has 6 h 10 min of work without a 15-minute break; the EU rules allow 6 h.",
    ]


def test_how_near_a_shift_comes_to_each_limit():
    def hours_used(problem, shift):
        return hours_in(problem.fleet[0], DrivenTrip(problem, shift, 0).log)

    problem, planned = one_way(530, 20, [(270, 45)], hours_rule="eu")
    assert [(e.what, e.spare, e.break_follows) for e in hours_used(problem, [planned]) if e.spare <= 15] == [
        ("driving in the shift", 10, False),
        ("driving without a 45-minute break", 0, True),
        ("driving without a 45-minute break", 10, False),
    ]
    problem, planned = one_way(530)
    assert hours_used(problem, [planned]) == []


@pytest.mark.parametrize(
    ("kilometres", "breaks", "expected"),
    [
        (400, [(100, 30), (300, 15)], []),
        (400, [(100, 15), (160, 30)], []),
        (400, [(100, 45), (150, 15), (350, 5)], []),
        (400, [(100, 45)], [Fault.BREAK_SHORT]),
        (400, [(100, 29), (200, 15)], [Fault.BREAK_SHORT]),
        (400, [(161, 30), (200, 15)], [Fault.BREAK_MISSED]),
        (400, [(100, 30), (129, 15)], [Fault.BREAKS_OVERLAP]),
        (400, [], [Fault.BREAK_MISSED] * 2),
        (270, [(100, 30)], []),
        (160, [], []),
    ],
)
def test_each_of_the_firms_breaks_that_is_due_needs_its_own(kilometres, breaks, expected):
    problem, planned = one_way(kilometres, 0, breaks)
    assert faults(replace(problem, fleet=[truck(returns=False, breaks=(TEA, LUNCH))]), planned) == expected


def test_a_truck_that_leaves_late_has_had_its_break():
    problem = day([customer("A", 50)], truck(breaks=(LUNCH,)))
    assert faults(problem, trip(130, [("A", 180, 180, 180)], 230, 100)) == []
    assert faults(problem, trip(129, [("A", 179, 179, 179)], 229, 100)) == [Fault.BREAK_MISSED]


@pytest.mark.parametrize(
    ("breaks", "is_legal"),
    [([(60, 15), (85, 15)], True), ([(90, 15)], False), ([(105, 15)], False), ([(0, 15)], False)],
)
def test_breaks_may_fill_a_wait_but_not_a_stop(breaks, is_legal):
    problem = day([customer("A", 50, window_start=100, service_minutes=20)], truck(hours_rule="eu"))
    found = faults(problem, trip(10, [("A", 60, 100, 120)], 170, 100, breaks))
    assert found == [] if is_legal else Fault.BREAK_OVERLAPS in found


def test_no_break_falls_within_a_reload():
    problem = day([customer("A"), customer("B")], truck(hours_rule="eu", max_trips=2, reload_minutes=30))
    second = trip(65, [("B", 75, 75, 75)], 85, 20, turn=2)
    assert faults(problem, trip(0, [("A", 10, 10, 10)], 35, 20, [(20, 15)]), second) == []
    inside = replace(second, breaks=(PlannedBreak(start=40, minutes=15),))
    assert Fault.BREAK_OVERLAPS in faults(problem, trip(15, [("A", 25, 25, 25)], 35, 20), inside)


@pytest.mark.parametrize("breaks", [[(50, -20)], [(math.nan, 20)], [(50, math.nan)], [(math.inf, 20)]])
def test_a_break_that_is_no_span_of_time_is_a_fault(breaks):
    problem, planned = one_way(100, 0, breaks, hours_rule="eu")
    assert faults(replace(problem, travel=Travel(traffic=[RUSH])), planned)


def test_break_start_alone_decides_for_a_truck_with_one_break():
    problem, planned = one_way(200, 0, [(100, 30)], break_minutes=30, break_start=100, break_end=160)
    assert faults(problem, replace(planned, breaks=())) == []
    assert faults(problem, replace(planned, break_start=150)) == []
    assert faults(problem, replace(planned, break_start=99)) == [Fault.BREAK_MISSED]
    assert faults(replace(problem, fleet=[truck(returns=False)]), planned)[-1] == Fault.EXTRA_BREAK


def test_unloading_must_end_within_one_window():
    def problem(**window):
        shop = customer("A", 50, service_minutes=20, **window)
        return day([shop], truck(returns=False), rules=Rules(done_by=True))

    at_once, later = trip(0, [("A", 50, 50, 70)], 70, 50), trip(0, [("A", 50, 90, 110)], 110, 50)
    assert words(problem(window_end=70), at_once) == []
    assert words(problem(window_end=69), at_once) == [
        "It is done at A at 01:10, and unloading must end by 01:09."
    ]
    assert words(replace(problem(window_end=69), rules=Rules()), at_once) == []
    assert faults(problem(closed=((69, 90),)), later) == []
    assert faults(problem(closed=((69, 90),)), at_once) == [Fault.WRONG_TOTALS]


def test_only_the_last_trip_ends_elsewhere_and_by_that_depots_hours():
    yard, end = Site(id="yard", x=30, y=0, window_end=50), TripEnd(id="yard", x=30, y=0)
    problem = day([customer("A"), customer("B")], truck(ends_at="yard", max_trips=2), other_depots=[yard])
    problem = replace(problem, depot=replace(problem.depot, window_end=20))
    first, last = trip(0, [("A", 10, 10, 10)], 20, 20), trip(20, [("B", 30, 30, 30)], 50, 30, turn=2, end=end)
    assert faults(problem, first, last) == []
    assert faults(problem, first, replace(last, end=None)) == [Fault.WRONG_END]
    assert faults(problem, replace(first, end=end), last) == [Fault.WRONG_END]
    assert words(problem, first, trip(21, [("B", 31, 31, 31)], 51, 30, turn=2, end=end)) == [
        "It leaves after the depot has closed.",
        "It is at yard at 00:51, but must be at yard by 00:50.",
    ]
