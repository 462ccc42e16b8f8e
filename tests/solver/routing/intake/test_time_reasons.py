"""Orders that the hours, the traffic or a window leave out, and orders that only seem to be."""

import random
from dataclasses import replace

import pytest

import solver
from solver import Break, Matrix, Period, Plan, Rules, Site, Travel
from solver.common.wording import Reason
from solver.evaluation.activities import itinerary_of
from solver.evaluation.timetable import can_be_timed
from solver.routing.intake.reach import reaches_of
from solver.routing.intake.time_reasons import time_obstacle
from tests.solver.days import customer, day, item, routes, solved, truck

DONE_BY = {"rules": Rules(done_by=True)}
LUNCH = Break(start=720, end=720, minutes=30)
YARD = Site(id="Yard", x=-100, y=0)
ALONE = "Even with no other stop"
NO_ROUTE = f"No route was found for it. {ALONE}"


def traffic(*periods):
    return {"travel": Travel(traffic=[Period(start=a, end=b, factor=factor) for a, b, factor in periods])}


def reason_for(order, *fleet, **rest):
    (left,) = solved(day([order], *fleet, **rest), 20).unserved
    return left.reason


# fmt: off
CASES = {
    "the law's driving": (
        {"x": 330}, {"hours_rule": "eu", "max_driving_hours": 8}, {},
        f"{ALONE} it takes 11 h of driving, and the EU rules allow 9 h.",
    ),
    "the firm's driving": (
        {"x": 150}, {"max_driving_hours": 4}, {},
        f"{ALONE} it takes 5 h of driving, and a truck may drive 4 h. A higher limit on driving would help.",
    ),
    "driving, and the shift too": (
        {"x": 150}, {"max_driving_hours": 4, "shift_end": 280}, {},
        f"{ALONE} it takes 5 h of driving, and a truck may drive 4 h.",
    ),
    "driving, and the distance too": (
        {"x": 150}, {"max_driving_hours": 4, "max_km": 200}, {},
        f"{ALONE} it takes 5 h of driving, and a truck may drive 4 h.",
    ),
    "driving to the end": (
        {"x": 250}, {"hours_rule": "eu", "ends_at": YARD}, {},
        f"{ALONE} it takes 10 h of driving, with the way to Yard, and the EU rules allow 9 h.",
    ),
    "driving in traffic": (
        {"x": 240, "window_end": 500}, {"hours_rule": "eu"}, traffic((0, 2000, 1.25)),
        f"{NO_ROUTE} it takes 10 h of driving, and the EU rules allow 9 h. That allows for the traffic.",
    ),
    "a shift that only a drive by night would mend": (
        {"x": 200}, {"hours_rule": "eu", "shift_start": 359, "shift_end": 1000}, traffic((360, 1200, 1.5)),
        f"{NO_ROUTE} it takes 10 h of driving, and the EU rules allow 9 h. That allows for the traffic.",
    ),
    "a window that only a drive by night would mend": (
        {"x": 200, "window_end": 650}, {"hours_rule": "eu", "shift_start": 360}, traffic((0, 1700, 1.5)),
        f"{NO_ROUTE} it takes 10 h of driving, and the EU rules allow 9 h. That allows for the traffic.",
    ),
    "a shift that lacks a little, though the night is quicker": (
        {"x": 100}, {"hours_rule": "eu", "shift_start": 360, "shift_end": 700}, traffic((360, 1200, 1.5)),
        f"{NO_ROUTE}, a truck would be back at 11:45, and its shift ends at 11:40. "
        "That allows for the traffic and the driver's breaks. A longer shift would help.",
    ),
    "a long stop": (
        {"service_minutes": 390}, {"hours_rule": "eu"}, {},
        "Unloading takes 6 h 30 min, and the EU rules allow 6 h of work without a break.",
    ),
    "thirteen hours with the breaks": (
        {"x": 240, "service_minutes": 290}, {"hours_rule": "eu"}, {},
        f"{NO_ROUTE} it takes 13 h 35 min, and the EU rules allow a day of 13 h. "
        "That allows for the driver's breaks.",
    ),
    "the fourteenth hour": (
        {"x": 300, "service_minutes": 300}, {"hours_rule": "us"}, {},
        f"{ALONE} the driving ends 15 h after leaving, and the US rules allow none after 14 h.",
    ),
    "the shift, with the law's break": (
        {"x": 150}, {"hours_rule": "eu", "shift_end": 330}, {},
        f"{NO_ROUTE}, a truck would be back at 05:45, and its shift ends at 05:30. "
        "That allows for the driver's breaks. A longer shift would help.",
    ),
    "the longest day, with the law's break": (
        {"x": 150}, {"hours_rule": "eu", "max_hours": 5.5}, {},
        f"{NO_ROUTE} it takes 5.8 hours, and the longest day is 5.5. "
        "That allows for the driver's breaks. A longer working day would help.",
    ),
    "the firm's break within the stop": (
        {"window_start": 700, "window_end": 710, "service_minutes": 60}, {"breaks": [LUNCH]}, {},
        f"{NO_ROUTE}, unloading would begin at 12:30, and its window closes at 11:50. "
        "That allows for the driver's breaks. A later window would help.",
    ),
    "the window, in the rush": (
        {"x": 60, "window_end": 500}, {"shift_start": 420}, traffic((420, 600, 2)),
        "Its window closes at 08:20, and no truck that could take it arrives before 09:00. "
        "That allows for the traffic. A later window would help.",
    ),
    "the shift, on the way to the end": (
        {"x": 50}, {"ends_at": YARD, "shift_end": 150}, {},
        f"{ALONE}, a truck would be at Yard at 03:20, and its shift ends at 02:30. "
        "A longer shift would help.",
    ),
    "the end closes": (
        {"x": 50}, {"ends_at": replace(YARD, window_end=150)}, {},
        f"{ALONE}, a truck would be at Yard at 03:20, and that closes at 02:30. "
        "Longer hours at Yard would help.",
    ),
    "done too late": (
        {"x": 50, "window_end": 60, "service_minutes": 20}, {}, DONE_BY,
        f"{ALONE}, unloading would end at 01:10, and its window closes at 01:00. A later window would help.",
    ),
    "a window shorter than the stop": (
        {"window_start": 100, "window_end": 130, "service_minutes": 45}, {}, DONE_BY,
        "Unloading takes 45 min and must end within its window, which lasts only 30 min. "
        "A longer window would help.",
    ),
}
# fmt: on


@pytest.mark.parametrize("case", CASES)
def test_the_reason_names_the_limit_and_only_a_remedy_that_is_enough(case):
    order, van, rest, words = CASES[case]
    assert reason_for(customer("X", **order), truck(**van), **rest) == words


@pytest.mark.parametrize("count", [0, 1, 2])
def test_an_order_that_no_truck_can_drive_never_waits_for_one(count):
    van = truck(hours_rule="eu", shift_end=330, count=count)
    problem = day([customer("A"), customer("X", x=150)], van)
    for plan in (solved(problem, 20), solver.adapt(problem, Plan(trucks=()), time_limit=1)):
        reason = next(entry.reason for entry in plan.unserved if entry.customer == "X")
        assert reason.endswith("A longer shift would help.")


def test_a_locked_truck_that_could_drive_it_is_the_reason():
    lorry, van = truck(name="lorry", hours_rule="eu", shift_end=330), truck(count=1, shift_end=330)
    before = solved(day([customer("A")], van), 20)
    problem = day([customer("A"), customer("X", x=150)], lorry, van)
    (left,) = solved(problem, 20, start_from=before, locked=[0]).unserved
    assert "One more truck (van)" in left.reason


def test_no_road_to_the_end_is_not_blamed_on_the_depot():
    matrix = Matrix(ids=("depot", "X", "Yard"), distances=[[0, 5, 5], [5, 0, float("inf")], [5, 5, 0]])
    reason = reason_for(customer("X"), truck(ends_at=YARD), travel=Travel(matrix=matrix))
    assert reason.startswith("No road was found from it to Yard")


def test_light_traffic_makes_an_order_possible():
    problem = day([customer("X", x=300, window_end=290)], truck(hours_rule="eu"), **traffic((0, 900, 0.8)))
    assert solved(problem, 20).unserved == ()


def test_a_way_through_a_quick_area_makes_an_order_possible():
    periods = [Period(start=0, end=900, factor=3), Period(start=0, end=900, factor=0.5, area="bypass")]
    orders = [customer("A", x=30, area="bypass"), customer("X", x=60, window_end=110)]
    assert routes(solved(day(orders, travel=Travel(traffic=periods)), 50)) == [("A", "X")]


def test_a_long_stop_on_the_quicker_way_is_no_driving():
    matrix = Matrix(ids=("depot", "A", "X"), distances=[[0, 20, 200], [200, 0, 20], [20, 200, 0]])
    orders = [customer("A", service_minutes=300), customer("X")]
    assert routes(solved(day(orders, truck(max_driving_hours=1), travel=Travel(matrix=matrix)), 50)) == [
        ("A", "X")
    ]


@pytest.mark.parametrize(
    "duty",
    [
        {"hours_rule": "eu"},
        {"max_driving_hours": 4},
        {"breaks": [Break(start=100, end=100, minutes=45), Break(start=200, end=200, minutes=45)]},
        {"ends_at": YARD},
    ],
)
def test_an_order_is_split_for_the_trucks_that_can_drive_it(duty):
    order = customer("X", x=150, items=[item(100, 100, 100, quantity=2)])
    plan = solved(day([order], truck(200, name="lorry", shift_end=330, **duty), truck(shift_end=330)), 20)
    assert ([trip.vehicle for trip in plan.trucks], plan.unserved) == (["van", "van"], ())


def test_a_higher_limit_on_driving_is_a_remedy_for_a_truck_that_is_out():
    orders = [customer("A", x=100), customer("B", x=-100)]
    (left,) = solved(day(orders, truck(count=1, max_driving_hours=4)), 50).unserved
    assert "a higher limit on driving for van would help" in left.reason


def test_a_smaller_truck_is_not_taken_beyond_its_hours():
    fleet = truck(200, name="lorry"), truck(max_driving_hours=4)
    assert [trip.vehicle for trip in solved(day([customer("X", x=150)], *fleet), 20).trucks] == ["lorry"]


def lone_day(seed):
    draw = random.Random(seed)
    opens = draw.choice((0, draw.randint(300, 900)))
    order = customer(
        "X",
        x=draw.choice((20, 100, draw.randint(5, 330))),
        area=draw.choice(("", "town")),
        service_minutes=draw.choice((10, 60, draw.randint(0, 380))),
        window_start=opens,
        window_end=opens + draw.choice((60, 300, 2000)),
    )
    van = truck(
        hours_rule=draw.choice(("", "eu", "us")),
        max_driving_hours=draw.choice((5, 24)),
        breaks=draw.choice(([], [LUNCH], [Break(start=540, end=600, minutes=15), LUNCH])),
        shift_start=draw.choice((0, 360)),
        shift_end=draw.choice((900, 2000)),
        **draw.choice(({}, {"returns": False}, {"ends_at": YARD})),
    )
    periods = [
        Period(start=start, end=start + 180, factor=draw.choice((0.7, 1.5)), area=draw.choice(("", "town")))
        for start in draw.sample(range(0, 1000, 60), draw.randint(0, 3))
    ]
    return day([order], van, travel=Travel(traffic=periods), rules=Rules(done_by=draw.random() < 0.3))


def test_the_estimates_agree_with_the_exact_timing_and_a_limit_is_always_named():
    verdicts = set()
    for seed in range(200):
        problem = lone_day(seed)
        (reach,), (order,) = reaches_of(problem), problem.customers
        is_timed = can_be_timed(itinerary_of(problem, problem.fleet[0], [["X"]]))
        assert reach.can_drive(order) == is_timed, seed
        assert reach.may_serve(order) or not is_timed, seed
        assert is_timed or time_obstacle(order, [reach]) != Reason.NO_ROUTE(), seed
        verdicts.add((reach.may_serve(order), is_timed))
    assert len(verdicts) == 3
