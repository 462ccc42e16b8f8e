from dataclasses import replace

import pytest

import solver
from benchmarks.routing.enumeration import mixed_day
from solver import Vehicle


@pytest.mark.parametrize("method", solver.METHODS[1:])
def test_every_method_plans_a_mixed_day_or_refuses_it_by_name(method):
    """Each day is also tried with the plainest fleet, or few with missing roads would be planned."""
    planned = 0
    for seed in range(40):
        day = mixed_day(seed, most_stops=4)
        fleet = [
            Vehicle(name=v.name, length=v.length, width=v.width, height=v.height, count=2) for v in day.fleet
        ]
        for problem in (day, replace(day, fleet=fleet)):
            try:
                plan = solver.solve(problem, method=method, time_limit=0.5, threads=1, max_iterations=3)
            except ValueError as refusal:
                assert f"The method {method} cannot plan" in str(refusal)
            else:
                assert not solver.check(problem, plan)
                planned += problem.travel.matrix is not None
    assert planned >= 4
