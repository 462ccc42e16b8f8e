"""Trucks with plates and drivers."""

from dataclasses import replace

import pytest

import solver
from tests.solver.days import cargo, customer, day, item, loaded, solved, truck

FULL = [item(100, 100, 100)]


def vans(count, **rest):
    return [truck(name=f"Van {n}", plate=f"P{n}", driver=f"Crew {n}", **rest) for n in range(1, count + 1)]


def stops(count):
    return [customer(f"C{n}", x=10 + n, y=n % 5, items=FULL) for n in range(count)]


def at_home(problem, name):
    return replace(problem, fleet=[replace(van, available=van.name != name) for van in problem.fleet])


def drivers(plan):
    return {
        trip.customers[0]: (trip.vehicle, number)
        for trip, number in zip(plan.trucks, plan.numbers, strict=True)
    }


def test_equal_trucks_are_searched_as_one_type():
    named, counted = solved(day(stops(40), *vans(1000))), solved(day(stops(40), truck(count=1000)))
    assert [trip.vehicle for trip in named.trucks] == [f"Van {n}" for n in range(1, 41)]
    assert {trip.customers for trip in named.trucks} == {trip.customers for trip in counted.trucks}
    assert named.name_of(1) == "Van 2 (P2, Crew 2)"


@pytest.mark.parametrize("method", solver.METHODS)
def test_a_truck_that_is_not_available_stays_home(method):
    problem = day(stops(3), *vans(3))
    plan = solved(at_home(problem, "Van 1"), 200, method=method, time_limit=2)
    assert (plan.numbers, len(plan.unserved)) == ((2, 3), 1)
    assert "not available" in str(solver.check(at_home(problem, "Van 2"), plan)[0])


def test_trucks_keep_their_stops_and_numbers_when_another_stays_home():
    problem = day(stops(3), *vans(4))
    before = solved(problem)
    changed = at_home(problem, "Van 2")
    expected = {stop: ("Van 4", 4) if van == ("Van 2", 2) else van for stop, van in drivers(before).items()}
    assert drivers(solved(changed, start_from=before)) == expected
    assert drivers(solver.adapt(changed, before, time_limit=1)) == expected
    with pytest.raises(ValueError, match="not available"):
        solver.solve(changed, start_from=before, locked=[1])


def test_a_move_goes_only_to_a_truck_that_is_available():
    problem = at_home(day(stops(1), *vans(3)), "Van 2")
    plan, move = solved(problem), {"from_truck": 0, "position": 0}
    assert solver.move_stop(problem, plan, "C0", to_truck="Van 3", **move).numbers == (3,)
    with pytest.raises(solver.MoveRefused, match="not available"):
        solver.move_stop(problem, plan, "C0", to_truck="Van 2", **move)


def test_loads_go_on_named_trucks():
    plan = loaded(at_home(cargo([replace(FULL[0], quantity=2)], *vans(3)), "Van 1"))
    assert [trip.plate for trip in plan.trucks] == ["P2", "P3"]
