import math

from solver.evaluation.costs import CostParts, Overtime, cost_of, cost_parts, rates_of
from tests.solver.days import truck

VAN = truck(fixed_cost=100, cost_per_km=2, cost_per_hour=30)


def test_a_route_pays_for_its_truck_its_distance_and_its_time():
    assert cost_parts(rates_of(VAN), 1, 40, 90) == CostParts(fixed=100, distance=80, time=45, overtime=0)
    assert cost_of(rates_of(VAN), 1, 40, 90) == 225


def test_an_addition_pays_for_no_truck():
    assert cost_of(rates_of(VAN), 0, 40, 90) == 125


def test_overtime_is_charged_by_its_square():
    rates = rates_of(VAN, Overtime(after=60, per_square_minute=0.5, per_truck=7))
    assert cost_parts(rates, 1, 0, 70) == CostParts(fixed=107, distance=0, time=35, overtime=50)
    assert [cost_of(rates, 0, 0, minutes) for minutes in (50, 70)] == [25, 85]


def test_a_missing_road_is_infinitely_dear_even_where_driving_is_free():
    free = rates_of(truck(cost_per_km=0))
    assert cost_of(free, 1, math.inf, 10) == cost_of(free, 1, 10, math.inf) == math.inf
