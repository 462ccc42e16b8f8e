from solver.evaluation.shift_limits import is_within_limits, limits_of
from tests.solver.days import truck


def test_a_limit_may_be_reached_but_not_passed():
    limits = limits_of(truck(max_stops=3, max_km=0.3))
    assert is_within_limits(limits, 3, 0.1 + 0.2)  # a little over 0.3 in floats
    assert not is_within_limits(limits, 4, 0.3)
    assert not is_within_limits(limits, 3, 0.301)


def test_a_truck_that_states_no_limit_has_none():
    assert is_within_limits(limits_of(truck()), 10**6, 1e9)
