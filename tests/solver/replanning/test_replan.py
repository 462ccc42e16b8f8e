"""Planning on from now. Unless a test says otherwise, A, B and C are served at 08:20, 08:50 and 09:20."""

import math
import random
from dataclasses import replace
from itertools import permutations

import pytest

import solver
from benchmarks.times.eventful_days import faults_of, steps_of
from solver import Break, Event, Item, Plan, replan
from solver.for_app import as_loaded, has_left, point_of, replay, stops_done
from tests.solver.days import item, solved
from tests.solver.replanning.days_under_way import (
    in_a_row,
    line,
    pickup,
    planned,
    reasons,
    routes,
    starts,
    stop,
    van,
)

EAST = [stop("A", 20), stop("B", 40), stop("C", 60)]
WEST = [stop("X", -20), stop("Y", -40)]


def late(minutes, truck="1"):
    return Event(kind="late", truck=truck, minutes=minutes)


def with_orders(problem, *more):
    return replace(problem, customers=(*problem.customers, *more))


@pytest.mark.parametrize("seed", range(4))
def test_of_two_equal_directions_the_morning_plan_serves_the_near_stops_first(seed):
    problem = line(
        [stop(f"{side}{n}", side * 20 * n) for side in (1, -1) for n in (1, 2, 3)], van(count=2, length=60)
    )
    assert sorted(trip.customers[0] for trip in solved(problem, 200, seed=seed).trucks) == ["-11", "11"]


def test_with_no_news_every_trip_stays_as_it_is():
    plan = planned(problem := line(EAST), "ABC")
    after = replan(problem, plan, at=535)
    assert after.trucks == plan.trucks
    assert (after.now, has_left(after, 0), stops_done(after, 0)) == (535, True, 2)


def test_a_broken_trucks_stops_go_out_again_from_the_depot():
    problem = line(EAST + WEST, *(van(name=f"Van {n}", plate=f"{n}11") for n in "ABC"))
    plan = planned(problem, "ABC", "XY")
    after = replan(problem, plan, at=520, events=[Event(kind="broken", truck="a11")])
    broken, other, spare = after.trucks
    assert (broken.stops, other) == (plan.trucks[0].stops[:1], plan.trucks[1])
    assert (broken.returns, broken.distance, broken.so_far.position.share) == (520, 30, 0.5)
    assert as_loaded(broken).boxes == plan.trucks[0].boxes
    assert (spare.plate, set(spare.customers), spare.leaves, after.numbers) == (
        "C11",
        {"B", "C"},
        535,
        (1, 2, 3),
    )
    assert not after.unserved


def test_an_empty_truck_fetches_the_load_where_the_broken_one_stands():
    plan = planned(problem := line(EAST, van(count=2)), "ABC")
    after = replan(problem, plan, at=520, events=[Event(kind="broken", truck="1", fetch=True, minutes=15)])
    fetch = after.trucks[1].so_far.fetch
    assert (fetch.truck, fetch.start, fetch.end) == (1, 550, 565)
    assert starts(after) == {"A": 500, "B": 575, "C": 605}
    assert after.trucks[1].distance == pytest.approx(120)


def on_its_way_to_fetch():
    """It leaves at 08:40 for the 30 km, and has the load from 09:10 to 09:25."""
    problem = line(EAST, van(count=3))
    breakdown = Event(kind="broken", truck="1", fetch=True, minutes=15)
    return problem, replan(problem, planned(problem, "ABC"), at=520, events=[breakdown])


@pytest.mark.parametrize(("at", "times"), [(540, (560, 575)), (565, (550, 575))])
def test_a_late_fetching_truck_takes_over_the_load_later(at, times):
    after = replan(*on_its_way_to_fetch(), at=at, events=[late(10, "2")])
    fetch = after.trucks[1].so_far.fetch
    assert ((fetch.start, fetch.end), starts(after)["B"]) == (times, 585)


def test_a_fetching_truck_that_breaks_down_on_its_way_has_no_goods():
    problem, plan = on_its_way_to_fetch()
    _, second, third = replan(
        problem, plan, at=530, events=[Event(kind="broken", truck="2", fetch=True)]
    ).trucks
    assert (point_of(problem, second.so_far.position), second.distance) == ((10, 0), 10)
    assert (as_loaded(second).boxes, third.so_far.fetch.truck, third.customers) == ((), 1, ("B", "C"))


def test_nobody_is_sent_to_fetch_an_empty_trucks_load():
    problem = line([stop("A", 20)], van(count=2))
    plan = replan(
        problem := with_orders(problem, pickup("N", 40)), planned(line([stop("A", 20)]), "A"), at=490
    )
    after = replan(problem, plan, at=515, events=[Event(kind="broken", truck="1", fetch=True)])
    assert (routes(after), after.trucks[1].so_far) == (["A", "N"], None)


def test_a_late_driver_makes_the_late_stops_before_a_break_that_can_wait():
    stops = [stop("A", 20, window_end=510), stop("B", 40, window_end=540), stop("C", 200)]
    problem = line(stops, van(breaks=[Break(start=600, end=700, minutes=30)]))
    after = replan(problem, planned(problem, "ABC"), at=480, events=[late(130)])
    assert (starts(after)["A"], starts(after)["B"], len(after.trucks[0].breaks)) == (630, 660, 1)


def test_a_driver_whose_last_trip_is_cancelled_still_drives_home():
    problem = line([stop("A", 20), stop("B", 20)], van(max_trips=2, reload_minutes=30, ends_at="90,0"))
    (trip,) = replan(
        problem, planned(problem, "A B"), at=540, events=[Event(kind="cancelled", customer="B")]
    ).trucks
    assert (trip.distance, trip.end.x) == (130, 90)


def test_a_truck_that_is_back_fetches_on_a_second_trip_and_without_one_the_planner_is_told():
    problem = line([*EAST, stop("X", -5)], van(count=2, max_trips=2))
    breakdown = [Event(kind="broken", truck="1", fetch=True)]
    assert routes(replan(problem, planned(problem, "ABC", "X"), at=520, events=breakdown)) == ["A", "X BC"]
    problem = replace(problem, fleet=(van(count=2),))
    with pytest.raises(ValueError, match="No empty truck at the depot can fetch the load of Truck 1"):
        replan(problem, planned(problem, "ABC", "X"), at=520, events=breakdown)


def test_a_truck_that_breaks_down_at_the_depot_is_not_sent_out_again():
    problem = line(EAST, van(count=2))
    once = replan(problem, planned(problem, "ABC"), at=450, events=[Event(kind="broken", truck="1")])
    assert (routes(once) in (["ABC"], ["CBA"]), once.numbers) == (True, (2,))
    twice = replan(problem, once, at=460, events=[Event(kind="broken", truck="2")])
    assert (twice.trucks, len(twice.unserved)) == ((), 3)


def test_the_other_part_of_a_split_order_stays_on_its_truck():
    problem = line([stop("A", 20, items=[item(20, 100, 100, quantity=7)])], van(count=3))
    sizes = {"length": 20, "width": 100, "height": 100}
    boxes = [solver.Box(customer="A", item="box", x=20 * n, y=0, z=0, **sizes) for n in range(4)]
    plan = Plan(
        trucks=tuple(solver.build_truck(problem, "van", "A", boxes[:n]) for n in (4, 3)), split=("A",)
    )
    after = replan(problem, plan, at=470, events=[Event(kind="broken", truck="1")])
    assert (after.numbers, after.trucks[0], after.unserved) == ((2, 3), plan.trucks[1], ())


def test_stops_left_by_a_breakdown_are_tried_again_at_the_next_planning():
    problem = line(EAST, van(count=1))
    after = replan(problem, planned(problem, "ABC"), at=520, events=[Event(kind="broken", truck="1")])
    assert reasons(after)["B"] == (
        "Planned on from 08:40. Every truck that could take it has broken down. "
        "Its goods are on truck 1, which has broken down."
    )
    hired = replace(problem, fleet=(*problem.fleet, van(name="hired")))
    assert not replan(hired, after, at=600).unserved


def test_a_late_truck_has_not_made_the_stops_of_its_last_minutes():
    plan = planned(problem := line(EAST), "ABC")
    after = replan(problem, plan, at=545, events=[late(30)])
    assert (starts(after), stops_done(after, 0)) == ({"A": 500, "B": 560, "C": 590}, 1)


def test_a_delay_longer_than_the_time_on_the_road_keeps_the_departure():
    plan = planned(problem := line(EAST), "ABC")
    after = replan(problem, plan, at=490, events=[late(60)])
    assert (after.trucks[0].leaves, starts(after)["A"]) == (480, 560)


@pytest.mark.parametrize(("closes", "wanted", "leaves"), [(550, ["AN"], 490), (505, ["A", "N"], 480)])
def test_a_truck_that_is_about_to_leave_is_held_back_to_load_if_it_has_the_time(closes, wanted, leaves):
    problem = line([stop("A", 20, window_end=closes)], van(count=2, fixed_cost=100))
    after = replan(
        with_orders(problem, stop("N", 30, window_start=540)), replace(planned(problem, "A"), now=470), at=475
    )
    assert (routes(after), after.trucks[0].leaves >= leaves, after.trucks[-1].leaves >= 490) == (
        wanted,
        True,
        True,
    )


def test_a_delay_also_takes_back_what_an_earlier_planning_took_for_done():
    plan = planned(problem := line(EAST), "ABC")
    once = replan(problem, plan, at=540, events=[late(5)])
    assert stops_done(once, 0) == 2
    twice = replan(problem, once, at=545, events=[late(30)])
    assert (starts(twice), stops_done(twice, 0)) == ({"A": 500, "B": 560, "C": 590}, 1)


def test_no_delay_takes_back_a_stop_that_was_marked():
    plan = planned(problem := line(EAST), "ABC")
    marked = replan(problem, plan, at=540, events=[Event(kind="delivered", customer="B", at=539)])
    assert starts(replan(problem, marked, at=545, events=[late(30)])) == {"A": 500, "B": 530, "C": 590}


def test_goods_aboard_are_delivered_after_their_window_and_those_customers_are_named():
    problem = line([*EAST[:2], stop("C", 60, window_end=600)])
    plan = planned(problem, "ABC", slots=30)
    after = replan(problem, plan, at=600, events=[late(85)])
    assert [(each.start, each.late) for each in after.trucks[0].stops] == [
        (500, False),
        (615, False),
        (645, True),
    ]
    assert {entry.customer for entry in after.broken_slots} == {"B", "C"}
    assert all(600 <= each.slot[0] <= each.start <= each.slot[1] for each in after.trucks[0].stops[1:])


def test_a_truck_that_catches_up_waits_for_the_new_slot_of_a_late_stop():
    problem = line([stop("A", 20), stop("B", 40, window_end=540)])
    delayed = replan(problem, planned(problem, "AB", slots=30), at=540, events=[late(55)])
    after = replan(problem, delayed, at=541, events=[Event(kind="delivered", customer="A")])
    last = after.trucks[0].stops[-1]
    assert last.arrival < last.start == last.slot[0] == replay(problem, after.trucks)[0].stops[-1].start


@pytest.mark.parametrize(("side_by_side", "order"), [(True, "ACB"), (False, "ABC")])
def test_a_late_truck_changes_its_order_only_as_far_as_its_load_allows(side_by_side, order):
    narrow = {"items": [item(20, 30, 100)]}
    problem = line(
        [
            stop("A", 20, **narrow),
            stop("B", 40, service_minutes=60, **narrow),
            stop("C", 60, window_end=620, **narrow),
        ]
    )
    boxes = in_a_row(problem, "ABC")
    if side_by_side:
        boxes = [replace(box, x=0, y=30 * n) for n, box in enumerate(boxes)]
    plan = Plan(trucks=(solver.build_truck(problem, "van", "ABC", boxes),))
    after = replan(problem, plan, at=550, events=[late(40)])
    assert (routes(after), after.trucks[0].boxes) == ([order], tuple(boxes))


@pytest.mark.parametrize("seed", range(6))
def test_no_order_of_its_stops_is_less_late(seed):
    draw = random.Random(seed)
    stops = [
        stop(name, draw.randint(-30, 30), draw.randint(-30, 30), items=[Item(id="goods")])
        for name in "ABCDEFG"
    ]
    goods = [solver.Counted(customer=each.id, item="goods", quantity=1) for each in stops]
    trip = solver.build_truck(line(stops), "van", "ABCDEFG", goods)
    stops = [
        replace(c, window_end=each.start + draw.randint(0, 60))
        for c, each in zip(stops, trip.stops, strict=True)
    ]
    problem = line(stops)

    def minutes_late(order):
        here, clock, total = problem.depot, 570, 0
        for each in order:
            clock += math.dist((here.x, here.y), (each.x, each.y))
            here, clock, total = each, clock + 10, total + max(clock - each.window_end, 0)
        return total

    (after,) = replan(problem, Plan(trucks=(trip,)), at=480, events=[late(90)]).trucks
    found = minutes_late(problem.customers_by_id[name] for name in after.customers)
    assert found <= min(map(minutes_late, permutations(stops))) + 1


def test_a_truck_that_ends_at_home_breaks_down_on_its_way_back_to_reload():
    problem = line([stop("A", 20), stop("B", 20)], van(count=2, max_trips=2, ends_at="90,0"))
    broken = Event(kind="broken", truck="1")
    after = replan(problem, planned(problem, "A B"), at=520, events=[broken, broken])
    assert point_of(problem, after.trucks[0].so_far.position) == (10, 0)
    assert (routes(after), len(after.events)) == (["A", "B"], 1)


def test_failed_goods_ride_home_and_the_plan_says_whom_they_block():
    plan = planned(problem := line(EAST), "ABC")
    after = replan(problem, plan, at=515, events=[Event(kind="failed", customer="A")])
    assert [each.failed for each in after.trucks[0].stops] == [True, False, False]
    assert after.trucks[0].so_far.in_the_way == (("A", "B"), ("A", "C"))
    assert reasons(after) == {"A": "The stop failed. Its goods ride home on truck 1."}
    assert starts(after) == starts(plan)
    corrected = replan(problem, after, at=520, events=[Event(kind="delivered", customer="A")])
    assert (corrected.unserved, corrected.trucks[0].so_far.in_the_way) == ((), ())


def test_a_truck_turns_round_when_the_stop_ahead_is_cancelled():
    plan = planned(problem := line(EAST), "ABC")
    after = replan(problem, plan, at=545, events=[Event(kind="cancelled", customer="C")])
    trip = after.trucks[0]
    assert (trip.customers, trip.returns, trip.distance) == (("A", "B"), 590, 90)
    assert (trip.so_far.in_the_way, as_loaded(trip).boxes) == ((), plan.trucks[0].boxes)
    assert reasons(after) == {"C": "The order was cancelled. Its goods ride home on truck 1."}


def test_a_stop_that_is_marked_early_is_done_and_the_others_remain():
    plan = planned(problem := line(EAST), "ABC")
    after = replan(problem, plan, at=515, events=[Event(kind="delivered", customer="C", at=514)])
    assert (routes(after), stops_done(after, 0), starts(after)["B"]) == (["ACB"], 2, 535)


def test_a_new_delivery_goes_on_a_trip_that_has_not_left():
    problem = line(EAST, van(max_trips=2, reload_minutes=20))
    after = replan(with_orders(problem, stop("N", 50)), planned(problem, "ABC"), at=515)
    assert (routes(after), after.trucks[1].leaves) == (["ABC N"], 650)
    problem = line(EAST)
    assert list(reasons(replan(with_orders(problem, stop("N", 50)), planned(problem, "ABC"), at=515))) == [
        "N"
    ]


def test_a_truck_that_has_been_home_since_before_its_break_goes_out_again_from_now():
    problem = line(EAST, van(max_trips=2, breaks=[Break(start=720, end=750, minutes=30)]))
    after = replan(with_orders(problem, stop("N", 50)), planned(problem, "ABC"), at=800)
    assert (after.trucks[0].returns, after.trucks[1].leaves, after.trucks[1].breaks) == (630, 815, ())


def test_a_new_collection_goes_on_the_truck_that_passes_and_moves_no_box():
    problem = line(EAST + WEST, van(count=3, fixed_cost=100))
    plan = planned(problem, "ABC", "XY")
    after = replan(with_orders(problem, pickup("N", 30)), plan, at=545)
    assert routes(after) == ["ABCN", "XY"]
    assert (after.trucks[0].boxes, after.trucks[1]) == (plan.trucks[0].boxes, plan.trucks[1])


@pytest.mark.parametrize(("payload", "length", "fits"), [(100, 60, True), (35, 60, False), (100, 20, False)])
def test_goods_that_ride_home_keep_their_place_and_their_weight(payload, length, fits):
    problem = line([stop("A", 20)], van(payload=payload, length=length))
    failed = [Event(kind="failed", customer="A")]
    after = replan(
        with_orders(problem, pickup("N", 10, weight=30)), planned(problem, "A"), at=505, events=failed
    )
    assert ("N" not in reasons(after)) == fits
    assert all(box.x >= 20 for box in after.trucks[0].collected)


def test_a_delay_takes_stops_off_a_later_trip_if_a_spare_truck_keeps_their_windows():
    problem = line([stop("A", 20), stop("B", 20, window_end=570)], van(count=2, max_trips=2))
    after = replan(problem, planned(problem, "A B"), at=530, events=[late(45)])
    assert (routes(after), starts(after)) == (["A", "B"], {"A": 545, "B": 565})


def test_the_drivers_hours_count_from_the_morning():
    problem = line([stop("A", 100), stop("B", 125)], van(hours_rule="eu"))
    plan = planned(problem, "AB")
    assert not plan.trucks[0].breaks
    (trip,) = replan(problem, plan, at=640, events=[late(40)]).trucks
    # By 10:40 the driver has had 150 minutes at the wheel, and 140 are left.
    assert ([each.minutes for each in trip.breaks], trip.returns) == ([45], 835)


def test_a_late_driver_drives_on_while_the_firms_break_cannot_begin():
    problem = line([stop("A", 100)], van(hours_rule="eu", breaks=[Break(start=780, end=825, minutes=60)]))
    (trip,) = replan(problem, planned(problem, "A"), at=740, events=[late(180)]).trucks
    assert (trip.customers, trip.breaks[0].start <= 750) == (("A",), True)


def test_a_break_whose_time_has_passed_in_a_delay_is_taken_at_once():
    problem = line([stop("A", 200)], van(breaks=[Break(start=600, end=600, minutes=30)]))
    (trip,) = replan(problem, planned(problem, "A"), at=630, events=[late(60)]).trucks
    assert [(each.start, each.minutes) for each in trip.breaks] == [(630, 30)]


def test_a_stop_is_given_up_for_the_drivers_hours_and_an_unlawful_way_home_is_named():
    problem = line([stop("A", 60), stop("B", 120)], van(max_driving_hours=4.2))
    plan = planned(problem, "AB")
    after = replan(problem, plan, at=590, events=[late(30)])
    assert (routes(after), after.trucks[0].so_far.is_out_of_hours) == (["A"], False)
    assert reasons(after)["B"].startswith("After the delay, the driver's hours do not allow for this stop.")
    assert replan(problem, plan, at=740, events=[late(180)]).trucks[0].so_far.is_out_of_hours


def test_before_the_day_begins_the_result_is_an_ordinary_plan():
    problem = line(EAST)
    cancelled = [Event(kind="cancelled", customer="A")]
    after = replan(with_orders(problem, stop("N", 50)), planned(problem, "ABC"), at=0, events=cancelled)
    assert (after.now, after.events, set(starts(after)), after.trucks[0].leaves) == (
        None,
        (),
        set("BCN"),
        480,
    )
    assert reasons(after) == {"A": "The order was cancelled."}


def test_goods_without_sizes_are_collected_up_to_the_payload():
    def goods(weight, **rest):
        return [Item(id="goods", weight=weight, **rest)]

    problem = line([stop("A", 20, items=goods(60)), stop("B", 40, items=goods(40))], van(payload=100))
    trip = solver.build_truck(
        problem, "van", "AB", [solver.Counted(customer=c, item="goods", quantity=1) for c in "AB"]
    )
    after = replan(
        with_orders(problem, stop("N", 30, items=goods(70, collect=True))), Plan(trucks=(trip,)), at=505
    )
    assert routes(after) == ["ABN"]


@pytest.mark.parametrize(
    ("event", "words"),
    [
        (Event(kind="late", truck="7", minutes=5), "There is no truck 7"),
        (Event(kind="late", truck="van", minutes=5), "Several trucks are called van"),
        (Event(kind="late", truck="2", minutes=5), "Truck 2 was to be done by 08:20"),
        (Event(kind="failed", customer="Z"), "There is no customer Z"),
        (Event(kind="failed", customer="A", truck="2"), "Truck 2 does not stop at A"),
        (Event(kind="cancelled", customer="A"), "A was served at 08:20, so it is too late to cancel"),
    ],
)
def test_news_that_cannot_be_true_is_refused(event, words):
    problem = line([*EAST, stop("X", -5)], van(count=2))
    with pytest.raises(ValueError, match=words):
        replan(problem, planned(problem, "ABC", "X"), at=515, events=[event])


def test_nothing_else_may_change_the_past():
    problem = line(EAST)
    after = replan(problem, planned(problem, "ABC"), at=515)
    for change in (
        lambda: solver.solve(problem, start_from=after),
        lambda: solver.adapt(problem, after),
        lambda: solver.recombine(problem, after, ()),
        lambda: solver.promise_slots(problem, after, 60),
    ):
        with pytest.raises(ValueError, match="This day is under way"):
            change()
    with pytest.raises(ValueError, match="until 08:35, so it cannot be planned on from 08:30"):
        replan(problem, after, at=510)
    with pytest.raises(ValueError, match="Truck 1 has left, so its orders"):
        replan(replace(problem, customers=EAST[:2]), after, at=520)


@pytest.mark.parametrize("seed", [1, 3, 8, 12, 17, 22])
def test_days_with_every_feature_keep_their_past_their_goods_and_their_promises(seed):
    steps = list(steps_of(seed, iterations=30, seconds=0.3))
    assert steps
    assert [line for step in steps for line in faults_of(step)] == []
