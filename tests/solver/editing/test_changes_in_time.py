"""Slots, locks, moves and late orders with traffic, drivers' hours, ends and done-by."""

from dataclasses import replace

import pytest

import solver
from solver import Break, Period, Plan, PlannedBreak, Rules, Site, Travel
from solver.editing.slot_windows import within_slots
from solver.editing.slots import Promises, slots_of
from tests.solver.days import cargo, customer, day, item, loaded, routes, solved, truck

DONE_BY, HOME = Rules(done_by=True), Site(id="home", x=100, y=0)
RUSH = Travel(traffic=[Period(start=420, end=540, factor=2)])


def times(trip):
    return trip.leaves, trip.stops, trip.breaks, trip.returns


def test_no_slot_promises_a_start_that_is_too_late_to_finish():
    problem = day([customer("A", window_start=480, window_end=570, service_minutes=40)], rules=DONE_BY)
    assert slots_of(solver.promise_slots(problem, solved(problem, 50), 120)) == {"A": ((480, 530),)}


def test_a_plan_that_misses_a_window_gets_no_slots():
    problem = day([customer("A", 50, window_end=60, service_minutes=40)])
    with pytest.raises(ValueError, match="misses the window of A"):
        solver.promise_slots(replace(problem, rules=DONE_BY), solved(problem, 50), 60)


@pytest.mark.parametrize(
    ("slots", "starts"),
    [
        ([(480, 510)], [(480, 510)]),
        ([(660, 720)], [(660, 680)]),
        ([(480, 510), (520, 550)], [(480, 510), (520, 550)]),
        ([(700, 720)], [(480, 680)]),
    ],
)
def test_the_stops_minutes_are_taken_off_the_window_and_not_off_the_slot(slots, starts):
    shop = customer("A", window_start=480, window_end=720, service_minutes=40)
    problem = day([shop], rules=DONE_BY)
    assert list(problem.windows_of(within_slots(problem, shop, slots))) == starts


def test_a_slot_of_one_moment_survives_rounding():
    for tenths in range(1, 200):
        problem = day([shop := customer("A", service_minutes=tenths / 10)], rules=DONE_BY)
        assert len(problem.windows_of(within_slots(problem, shop, [(500.1, 500.1)]))) == 1


def test_a_late_order_may_push_a_stop_to_the_end_of_its_slot():
    shop, van = customer("A", 20, service_minutes=45), truck(count=1)
    problem = day([shop], van, rules=DONE_BY)
    plan = solver.promise_slots(problem, solved(problem, 50), 60)
    ((_, last),) = slots_of(plan)["A"]
    urgent = customer("B", 10, service_minutes=last - 20, window_end=last - 10)
    adapted = solver.adapt(replace(problem, customers=[shop, urgent]), plan, time_limit=1)
    assert routes(adapted) == [("B", "A")] and not adapted.broken_slots
    assert adapted.trucks[0].stops[1].start == pytest.approx(last)


@pytest.fixture
def with_a_break_moved_by_hand():
    """The break is as good there as where the timing puts it."""
    far = customer("A", 150, window_start=150, window_end=150)
    problem = day([far], truck(hours_rule="eu", cost_per_hour=30, max_stops=1))
    (trip,) = solved(problem, 50).trucks
    trip = replace(trip, breaks=(PlannedBreak(start=201, minutes=45),), break_start=201)
    plan = Plan(trucks=(trip,))
    assert solver.check(problem, plan) == []
    return replace(problem, customers=[far, customer("B", -10)]), plan


def test_a_locked_truck_keeps_its_departure_and_breaks(with_a_break_moved_by_hand):
    longer, plan = with_a_break_moved_by_hand
    dearer = replace(longer, fleet=[replace(longer.fleet[0], cost_per_hour=60)])
    for problem in (longer, dearer):
        assert times(solved(problem, 50, start_from=plan, locked=[0]).trucks[0]) == times(plan.trucks[0])


def test_a_late_order_leaves_the_times_of_other_trucks_alone(with_a_break_moved_by_hand):
    longer, plan = with_a_break_moved_by_hand
    assert times(solver.adapt(longer, plan, time_limit=1).trucks[0]) == times(plan.trucks[0])


def test_times_that_hold_give_way_to_better_ones_only_until_slots_are_promised():
    problem = day([customer("A", 60)], truck(shift_start=430))
    earlier, plan = replace(problem, fleet=[truck(shift_start=425)]), solved(problem, 50)
    for start, leaves in ((plan, 425), (solver.promise_slots(problem, plan, 60), 430)):
        assert solver.adapt(earlier, start, time_limit=1).trucks[0].leaves == leaves


def test_a_late_order_does_not_push_a_part_into_the_slot_of_another():
    shop = customer("A", 10, items=[solver.Item(id="sand", weight=6, quantity=2)])
    early, late = truck(payload=10, count=1), truck(name="late", payload=6, count=1, shift_start=200)
    problem = day([shop], early, late, truck(name="spare", payload=1, fixed_cost=99))
    plan = solver.promise_slots(problem, solved(problem, 200), 30)
    small = [solver.Item(id="sand", weight=1)]
    first = customer("B", 5, items=small, window_end=5, service_minutes=100)
    adapted = solver.adapt(replace(problem, customers=[shop, first]), plan, time_limit=1)
    assert (adapted.unserved, adapted.broken_slots) == ((), ())


def test_an_order_that_goes_in_part_keeps_its_truck_and_its_slot():
    shop = customer("A", 100, items=[solver.Item(id="sand", weight=6, quantity=3)])
    small = [solver.Item(id="sand", weight=1)]
    problem = day(
        [shop, customer("B", 90, items=small), customer("C", 95, items=small)], truck(payload=8, count=1)
    )
    plan = solver.promise_slots(problem, solved(problem, 200), 60)
    assert [(entry.customer, entry.partly) for entry in plan.unserved] == [("A", True)]
    adapted = solver.adapt(replace(problem, customers=problem.customers[:2]), plan, time_limit=1)
    assert slots_of(adapted)["A"] == slots_of(plan)["A"]


def test_a_locked_truck_leaves_earlier_to_keep_its_slot_in_traffic():
    problem = day([customer("A", 60, window_start=500)], truck(cost_per_hour=30))
    plan = solver.promise_slots(problem, solved(problem, 50), 30)
    again = solved(replace(problem, travel=RUSH), 50, start_from=plan, locked=[0])
    assert slots_of(again) == slots_of(plan) and again.trucks[0].leaves < plan.trucks[0].leaves


def test_a_lock_that_the_law_rules_out_is_refused_with_the_hours():
    problem = day([customer("A", 280)])
    with pytest.raises(ValueError, match="9 h 20 min of driving in the shift; the EU rules allow 9 h"):
        solved(replace(problem, fleet=[truck(hours_rule="eu")]), start_from=solved(problem, 50), locked=[0])


def onto_one_truck(problem):
    plan = solved(problem, 200)
    source = next(n for n, trip in enumerate(plan.trucks) if trip.customers == ("B",))
    return solver.move_stop(problem, plan, "B", from_truck=source, to_truck=1 - source, position=1)


@pytest.mark.parametrize(
    ("far", "window_end", "van", "words"),
    [
        (140, 999, {"hours_rule": "eu"}, "9 h 20 min of driving in the shift; the EU rules allow 9 h"),
        (170, 999, {"hours_rule": "us"}, "11 h 20 min of driving in the shift; the US rules allow 11 h"),
        (70, 999, {"max_driving_hours": 4}, "4 h 40 min of driving in the shift; the most is 4 h"),
        (
            100,
            310,
            {"hours_rule": "eu"},
            r"B at 05:45, after 05:10\. That is with the breaks that the EU rules",
        ),
        (100, 290, {"hours_rule": "eu"}, r"after 04:50\.$"),
    ],
)
def test_a_refused_move_names_the_law_if_that_is_in_the_way(far, window_end, van, words):
    stops = [customer("A", far, window_end=far), customer("B", -far, window_end=window_end)]
    with pytest.raises(solver.MoveRefused, match=words):
        onto_one_truck(day(stops, truck(**van)))


def test_a_stop_that_was_the_drivers_rest_gives_way_to_a_break():
    stops = [customer("A", 100, service_minutes=30), customer("B", 250)]
    problem = day(stops, truck(hours_rule="us", cost_per_hour=60))
    plan = solved(problem, 200)
    assert [trip.breaks for trip in plan.trucks] == [()]
    moved = solver.move_stop(problem, plan, "A", from_truck=0, to_truck="van", position=0)
    cancelled = solver.adapt(replace(problem, customers=stops[1:]), plan, time_limit=1)
    for trip in (moved.trucks[0], cancelled.trucks[0]):
        assert [each.minutes for each in trip.breaks] == [30] and trip.returns - trip.leaves == 530


def test_the_end_passes_to_whichever_trip_is_last():
    problem = day([customer("A", 10), customer("B", 20)], truck(ends_at=HOME, max_trips=2, count=1))
    plan = solved(problem, 200)
    two = solver.move_stop(problem, plan, "B", from_truck=0, to_truck=0, position=0, as_next_trip=True)
    assert [(trip.end and trip.end.id, trip.distance) for trip in two.trucks] == [(None, 20), ("home", 100)]
    one = solver.adapt(replace(problem, customers=problem.customers[:1]), two, time_limit=1)
    assert [(trip.end.id, trip.distance) for trip in one.trucks] == [("home", 100)]


def test_equal_trucks_that_end_at_different_homes_are_not_exchanged():
    west = truck(name="west", driver="West", count=1, ends_at=replace(HOME, id="other", x=-100))
    problem = day([customer("A", 50)], west, truck(name="east", driver="East", count=1, ends_at=HOME))
    assert [(trip.vehicle, trip.distance) for trip in solved(problem, 200).trucks] == [("east", 100)]


def test_a_carrier_takes_what_the_law_rules_out():
    problem = day([customer("A", 280, carrier_cost=900)], truck(hours_rule="eu"))
    assert [entry.customer for entry in solved(problem, 50).by_carrier] == ["A"]


def test_the_shortest_load_of_a_trip_that_could_not_be_a_day_of_its_own():
    stops = [customer("A", -50, items=[item(weight=1)], window_end=50), customer("B", items=[item(weight=1)])]
    van = truck(payload=1, count=1, max_trips=2, ends_at=replace(HOME, id="yard"))
    problem = day(stops, van)
    first = solved(problem, 200).trucks[0]
    hurried = replace(problem, fleet=[replace(van, max_driving_hours=3)])
    assert solver.shortest_load(hurried, first, time_limit=1).length == 10


@pytest.mark.parametrize("goods", [item(quantity=3), solver.Item(id="sand", weight=5, quantity=3)])
@pytest.mark.parametrize("end", [HOME, "a yard that is not listed"])
def test_a_plan_without_routes_ignores_all_times(goods, end):
    lunch = Break(start=0, end=0, minutes=30)
    van = truck(ends_at=end, hours_rule="eu", max_driving_hours=0.1, breaks=(lunch,), fixed_cost=7)
    mondays = Travel(traffic=[Period(start=0, end=60, factor=2, weekdays=("monday",))])
    (trip,) = loaded(replace(cargo([goods], van, rules=DONE_BY), travel=mondays), 50).trucks
    assert (trip.piece_count, trip.cost, trip.distance, trip.breaks, trip.end) == (3, 7, 0, (), None)


@pytest.mark.parametrize("planner", ["solve", "adapt"])
def test_an_order_that_the_law_rules_out_is_not_blamed_on_its_slot(planner):
    problem = day([customer("A", 240)], truck(hours_rule="eu", shift_end=1400))
    promised = solver.promise_slots(problem, solved(problem, 20), 30)
    slow = replace(problem, travel=Travel(traffic=[Period(start=0, end=9000, factor=1.5)]))
    if planner == "solve":
        plan = solved(slow, 20, start_from=promised)
    else:
        plan = solver.adapt(slow, promised, time_limit=1)
    assert "12 h of driving, and the EU rules allow 9 h" in plan.unserved[0].reason


@pytest.mark.parametrize(
    ("done_by", "words"), [(False, "begin no sooner than 02:00"), (True, "end no sooner")]
)
def test_a_slot_that_is_in_the_way_is_called_a_slot(done_by, words):
    problem = day([customer("A", 60, service_minutes=10)], rules=Rules(done_by=done_by))
    promised = solver.promise_slots(problem, solved(problem, 20), 30)
    slow = replace(problem, travel=Travel(traffic=[Period(start=0, end=9000, factor=2)]))
    promises = Promises(slow, promised)
    (left,) = promises.restored(solved(promises.problem, 20)).unserved
    assert words in left.reason
    assert "too late for its slot, 00:55–01:25" in left.reason
    assert "window" not in left.reason
