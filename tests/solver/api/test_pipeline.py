"""Every public way to plan routes goes through the one list of steps."""

import pickle
from dataclasses import replace

import pytest

import solver
from solver.api import pipeline
from solver.plan import Trip
from tests.solver.days import customer, day, routes, solved, truck

DAY = day([customer("A", 10), customer("B", 11)])
WAYS = {
    "solve": lambda problem, plan: solved(problem, 50, start_from=plan),
    "adapt": lambda problem, plan: solver.adapt(problem, plan, time_limit=1),
    "recombine": lambda problem, plan: solver.recombine(problem, plan, plan.trucks),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_new_step_changes_the_problem_and_restores_the_plan(way, monkeypatch):
    plan = solved(DAY, 50)
    assert [set(stops) for stops in routes(plan)] == [{"A", "B"}]

    def without_b(task, rest):
        if "B" not in task.problem.customers_by_id:
            return rest(task)
        fewer = replace(task.problem, customers=task.problem.customers[:1])
        return replace(
            rest(replace(task, problem=fewer)), unserved=(solver.Unserved(customer="B", reason="No."),)
        )

    monkeypatch.setattr(pipeline, "STEPS", (without_b, *pipeline.STEPS))
    changed = WAYS[way](DAY, plan)
    assert (routes(changed), solver.check(DAY, changed)) == ([("A",)], [])


def test_plans_on_the_way_are_restored_by_every_step():
    vans = [truck(name=name, driver=name, max_stops=1) for name in ("Ann", "Bo")]
    problem = day([*DAY.customers, customer("far", 900, carrier_cost=5)], *vans)
    start, seen = solver.promise_slots(problem, solved(problem, 50), 60), []
    solver.solve(problem, time_limit=0.6, threads=1, start_from=start, locked=[1], on_progress=seen.append)
    shown = [now.plan for now in seen if now.plan]
    assert shown
    for plan in shown:
        assert solver.check(problem, plan) == []
        assert plan.trucks == start.trucks[::-1]  # with their slots and drivers, the locked one first
        assert [entry.customer for entry in plan.by_carrier] == ["far"]


def test_a_trip_keeps_its_public_name_in_old_pickles():
    assert pickle.loads(b"csolver.plan\nTruck\n.") is solver.Truck is Trip
