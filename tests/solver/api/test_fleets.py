"""Second trips, depots, breaks, equipment, priorities and several windows."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

import solver
from benchmarks.routing.enumeration import mixed_day, verdict
from solver import Matrix, Plan, Priority, Site, Travel
from solver.checking.driving import driving_violations
from tests.solver.days import SAFE, customer, day, item, random_day, routes, solved, truck

HEAVY = [item(weight=100)]
BOTH_SIDES = [customer(name, x, items=HEAVY) for name, x in zip("ABCE", (10, 11, -10, -11), strict=True)]
VAN = truck(name="Van", count=1, payload=200, max_trips=2, reload_minutes=20, fixed_cost=50)


def faults(problem, plan):
    return " ".join(violation.message for violation in solver.check(problem, plan))


def test_a_van_reloads_and_its_fixed_cost_is_paid_once():
    plan = solved(day(BOTH_SIDES, VAN))
    first, second = plan.trucks
    assert (plan.unserved, plan.distance, plan.cost) == ((), 44, 94)
    assert second.leaves == first.returns + 20
    assert [plan.name_of(0), plan.name_of(1)] == ["Van 1, first trip", "Van 1, second trip"]


def test_each_truck_starts_at_its_own_depot_and_a_hired_one_stays_out():
    fleet = truck(name="own", count=1), truck(name="hired", count=1, depot="east", returns=False)
    problem = day([customer("A", 3), customer("B", 96)], *fleet, other_depots=[Site(id="east", x=100, y=0)])
    assert {t.vehicle: (t.customers, t.distance) for t in solved(problem).trucks} == {
        "own": (("A",), 6),
        "hired": (("B",), 4),
    }


def test_a_break_is_taken_on_the_road_if_its_window_demands_it():
    (trip,) = solved(day([customer("A", 100, window_end=130)], resting(40, 50, shift_end=230))).trucks
    assert (trip.break_start, trip.stops[0].arrival, trip.returns) == (50, 130, 230)


def resting(start, end, **rest):
    return truck(break_minutes=30, break_start=start, break_end=end, **rest)


def test_the_second_window_is_used_when_the_first_cannot_be_reached():
    late = customer("A", 70, window_end=200, closed=[(60, 120)])
    assert solved(day([late])).trucks[0].stops[0].start == 120


def test_needs_are_matched_whatever_the_case_and_an_unmet_one_is_named():
    stops = [customer("A", needs=["Tail  Lift"]), customer("B", needs=["crane"])]
    plan = solved(day(stops, truck(), truck(name="lift", has=["tail lift"], fixed_cost=99)))
    assert [(t.vehicle, t.customers) for t in plan.trucks] == [("lift", ("A",))]
    assert plan.unserved[0].reason.startswith("It needs crane, which no truck has.")


def test_one_order_of_higher_priority_outranks_any_number_below():
    small = [customer(f"S{n}", items=[item(weight=10)]) for n in range(8)]
    urgent = customer("U", 50, items=HEAVY, priority=Priority.HIGH)
    assert routes(solved(day([*small, urgent], truck(count=1, payload=100)))) == [("U",)]
    plain = day([*small, replace(urgent, priority=Priority.NORMAL)], truck(count=1, payload=100))
    assert solver.rank(plain, solved(plain))[0] == 1


@pytest.mark.parametrize(("direct", "closes"), [(math.inf, math.inf), (90, 10)])
def test_a_stop_is_reached_by_way_of_another(direct, closes):
    matrix = Matrix(ids=("depot", "A", "B"), distances=np.array([[0, 5, direct], [5, 0, 4], [6, 4, 0]]))
    plan = solved(day([customer("A"), customer("B", window_end=closes)], travel=Travel(matrix=matrix)))
    assert (routes(plan), plan.distance) == ([("A", "B")], 15)


@pytest.mark.parametrize("order", [1, -1])
def test_at_equal_cost_the_smaller_truck_goes(order):
    fleet = [truck(700, name="Big"), truck(300, name="Small")][::order]
    assert solved(day([customer("A")], *fleet)).trucks[0].vehicle == "Small"


def test_a_remedy_is_named_only_if_it_works():
    once = replace(VAN, max_trips=1)
    assert "one more trip for Van" in solved(day(BOTH_SIDES, once)).unserved[0].reason
    reason = solved(day(BOTH_SIDES, replace(once, shift_end=30))).unserved[0].reason
    assert "One more truck (Van)" in reason
    assert "trip" not in reason


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"max_trips": 1}, "may make 1"),
        ({"reload_minutes": 21}, "reloaded"),
        ({"max_hours": 1}, "the longest is 1"),
        ({"break_minutes": 30, "break_start": 10, "break_end": 20}, "break does not begin"),
        ({"returns": False}, "stated times"),
        ({"count": 0}, "Van"),
    ],
)
def test_the_checker_holds_each_limit_of_a_truck(change, fault):
    problem = day(BOTH_SIDES, VAN)
    assert fault in faults(replace(problem, fleet=[replace(VAN, **change)]), solved(problem))


@pytest.mark.parametrize(
    ("change", "fault"), [({"needs": ["crane"]}, "needs crane"), ({"closed": [(0, 500)]}, "stated times")]
)
def test_the_checker_holds_each_demand_of_a_stop(change, fault):
    plan = solved(day([customer("A")]))
    assert fault in faults(day([customer("A", **change)]), plan)


def test_a_lock_on_one_trip_keeps_the_whole_day_of_its_truck():
    problem = day(BOTH_SIDES, replace(VAN, count=2))
    plan = solved(problem)
    more = replace(problem, customers=[*BOTH_SIDES, customer("F", 10.5, items=HEAVY)])
    assert solved(more, start_from=plan, locked=[1]).trucks[:2] == plan.trucks


def test_a_stop_is_moved_to_a_trip_of_its_own_while_the_truck_has_one_left():
    problem = day(BOTH_SIDES, replace(VAN, max_trips=3))

    def moved(plan, trip):
        stop = plan.trucks[trip].customers[0]
        return solver.move_stop(
            problem, plan, stop, from_truck=trip, to_truck=1, position=0, as_next_trip=True
        )

    plan = moved(solved(problem), 1)
    assert [trip.turn for trip in plan.trucks] == [1, 2, 3]
    with pytest.raises(solver.MoveRefused, match="may make 3"):
        moved(plan, 0)


@pytest.mark.parametrize("method", ["tabu", "cg-heuristic", "cg-espprc", "exact"])
def test_the_other_methods_refuse_by_name(method):
    with pytest.raises(ValueError, match=f"{method} cannot plan several trips"):
        solver.solve(day(BOTH_SIDES, VAN), method=method)


def test_every_trip_has_a_safe_load_of_its_own():
    problem = random_day(3, rules=SAFE)
    van = replace(problem.fleet[0], count=2, max_trips=6, break_minutes=20, break_start=60, break_end=120)
    plan = solved(replace(problem, fleet=[van]))
    assert not plan.unserved
    assert len(plan.trucks) > 2 >= len(plan.shifts)


@pytest.mark.parametrize("seed", range(25))
def test_small_mixed_days_reach_the_enumerated_optimum(seed):
    assert verdict(seed, 5000, most_stops=5) == "optimal"


@pytest.mark.parametrize("seed", [1042, 1081, 1113, 1380])
def test_a_route_is_found_though_missing_roads_rule_out_its_shorter_forms(seed):
    assert verdict(seed, 20_000) == "optimal"


def test_a_timetable_passes_the_checker_whenever_one_at_a_fixed_hour_does():
    """Pinning the start of the shift can only take choices away."""
    compared = 0
    for seed in range(150):
        problem, draw = mixed_day(seed), random.Random(seed)
        kind, trips = problem.fleet[0], [([c.id for c in draw.sample(problem.customers, 2)], ())]
        free = solver.build_shift(problem, kind.name, trips)
        for start in range(0, 200, 20):
            later = replace(problem, fleet=[replace(kind, shift_start=start)])
            pinned = solver.build_shift(later, kind.name, trips)
            if not any(driving_violations(later, pinned)):
                compared += 1
                assert not any(driving_violations(problem, free))
                assert Plan(trucks=free).cost <= Plan(trucks=pinned).cost + 1e-6
    assert compared > 200


HALF_A_VAN = {"length": 50, "width": 100, "height": 100}


@pytest.mark.parametrize("van", [truck(count=2), truck(count=1, max_trips=2)])
def test_every_part_of_a_split_order_outranks_lower_orders(van):
    small = [customer(name, 5, items=[item(**HALF_A_VAN)], priority="low") for name in "BC"]
    problem = day([customer("E", 50, items=[item(**HALF_A_VAN, quantity=4)], priority="high"), *small], van)
    plan, unranked = (
        solved(problem),
        solved(replace(problem, customers=[replace(c, priority="low") for c in problem.customers])),
    )
    assert {entry.customer for entry in plan.unserved} == {"B", "C"}
    assert [entry.customer for entry in unranked.unserved] == ["E"]
    assert solver.rank(problem, plan) < solver.rank(problem, unranked)


def test_a_reason_does_not_miscount_the_boxes_that_are_left():
    first = customer("A", items=[item(**HALF_A_VAN, quantity=2)], priority="high")
    (left,) = solved(
        day([first, customer("E", items=[item(**HALF_A_VAN, quantity=5)])], truck(count=2))
    ).unserved
    assert left.reason.startswith("No truck left")
    assert "1 of its boxes" not in left.reason


@pytest.mark.parametrize(("closes", "helps"), [(220, False), (230, True)])
def test_a_longer_shift_is_advised_only_if_the_break_fits_too(closes, helps):
    problem = day([customer("A", 100, window_end=130)], resting(40, 50, shift_end=190))
    (left,) = solved(replace(problem, depot=replace(problem.depot, window_end=closes))).unserved
    assert ("A longer shift would help" in left.reason) == helps


def test_a_need_that_no_truck_has_is_the_reason_even_if_the_search_is_stopped():
    plan = solver.solve(day([customer("A", needs=["crane"])]), should_stop=lambda: True)
    assert "It needs crane" in plan.unserved[0].reason
