"""The firm's own routes are timed in the same traffic as ours, and held to the same hours."""

import pytest

import solver
from solver import Break, Period, Rules, Travel
from tests.solver.days import customer, day, truck

RUSH = Travel(traffic=[Period(start=0, end=600, factor=2)])


def route(*xs, **more):
    return [customer(f"S{n}", x=x, route="R", sequence=n, **more) for n, x in enumerate(xs, 1)]


def adopted(problem):
    plan = solver.adopt_routes(problem, time_limit=1)
    assert solver.check(problem, plan) == []
    return plan


def test_it_is_timed_and_priced_with_the_traffic_and_the_breaks():
    van = truck(hours_rule="eu", cost_per_hour=60, shift_end=500)
    own = adopted(day(route(80), van, travel=RUSH)).own_plan
    (trip,) = own.trips
    assert (own.violations, sum(each.minutes for each in trip.breaks)) == ((), 45)
    assert own.cost == pytest.approx(160 + 320 + 45)


@pytest.mark.parametrize(
    ("problem", "fault"),
    [
        (day(route(150, -150), truck(hours_rule="eu")), "10 h of driving"),
        (day(route(100, -100), truck(max_driving_hours=6)), "6 h 40 min of driving"),
        (day(route(30, -30, window_end=100), travel=RUSH), "reaches S2 at 03:00"),
        (
            day(route(10, 10, service_minutes=30, window_end=60), rules=Rules(done_by=True)),
            "done at S2 at 01:10",
        ),
        (day(route(100, -100), truck(hours_rule="eu", shift_end=420)), "back at 07:25"),
    ],
)
def test_it_is_told_the_one_rule_that_it_breaks_and_is_adopted_without(problem, fault):
    plan = adopted(problem)
    (violation,) = plan.own_plan.violations
    assert violation.startswith("Route R:")
    assert fault in violation
    assert (len(plan.trucks), plan.unserved) == (2, ())


def test_a_stop_that_outlasts_its_window_is_a_broken_rule():
    plan = adopted(day(route(10, service_minutes=90, window_end=60), rules=Rules(done_by=True)))
    assert "must end by 01:00" in plan.own_plan.violations[0]
    assert "lasts only 1 h" in plan.unserved[0].reason


def test_without_a_sequence_the_stops_lead_to_where_the_truck_ends():
    stops = [
        customer(name, x=x, y=y, route="R") for name, x, y in (("A", 10, 30), ("B", 50, 0), ("C", 10, -20))
    ]
    assert adopted(day(stops, truck(ends_at="100,0"))).own_plan.trips[0].customers == ("C", "A", "B")


def test_without_a_sequence_the_order_leaves_room_for_the_break():
    """In the shortest order, either way round, B waits for the break and the stop after it is late."""
    stops = [
        customer("A", x=10, route="R", window_end=100),
        customer("B", x=20, route="R", window_end=100, service_minutes=60),
        customer("C", x=25, y=15, route="R", window_end=100),
    ]
    own = adopted(day(stops, truck(breaks=[Break(start=50, end=50, minutes=30)]))).own_plan
    assert own.violations == ()
