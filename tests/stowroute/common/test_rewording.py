from dataclasses import replace

import solver
from stowroute.common.result import Result
from stowroute.common.rewording import reasons_in, reworder
from stowroute.common.units import IMPERIAL, METRIC
from tests.stowroute.samples import day


def test_quantities_are_converted_and_names_are_not():
    sentence = "The load of the 13.6 m trailer weighs 1,000 kg and needs 2.54 m, for 5 minutes."
    problem = day("13.6 m trailer").problem
    assert reworder(problem, METRIC)(sentence) == sentence
    assert reworder(problem, IMPERIAL)(sentence) == (
        "The load of the 13.6 m trailer weighs 2,204.6 lb and needs 100 in, for 5 minutes."
    )


def test_the_solver_s_own_reasons_are_understood():
    problem = replace(day().problem, customers=day().problem.customers[-1:])
    result = Result(problem, solver.solve(problem, max_iterations=1, threads=1))
    assert "354.3 in" in reasons_in(result, IMPERIAL).plan.unserved[0].reason
