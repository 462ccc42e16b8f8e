import os
import subprocess
import sys

import pytest

PROGRAM = """
import sys
from numba.core.dispatcher import Dispatcher
import solver

def uncompiled():
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("solver.")]
    kernels = {v for module in modules for v in vars(module).values() if isinstance(v, Dispatcher)}
    entries = [kernel for kernel in kernels if not kernel.targetoptions.get("no_cpython_wrapper")]
    assert entries
    return sorted(entry.__name__ for entry in entries if not entry.signatures)

solver.prepare(everything=True)
print(*uncompiled())
"""


def test_nothing_is_left_to_compile_within_a_time_limit():
    """In a process of its own, since other tests call the kernels too."""
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True)
    assert run.stdout.split() == []


FIRST_USE = """
import sys
import solver
from tests.solver.days import SAFE, random_day

problem, seen = random_day(1, size=4, rules=SAFE), []
at_once = sys.argv[1] == "at once"
plan = solver.solve(problem, on_progress=seen.append, should_stop=lambda: at_once or (seen and seen[-1].plan))
shares = [now.share for now in seen]
assert shares == sorted(shares) and 0 <= shares[0] <= shares[-1] < 1, shares
assert all("Preparing" in now.message and now.elapsed == 0 for now in seen)
assert solver.check(problem, plan) == [] and type(plan.cost) is float
print(len(plan.unserved), "numba" in sys.modules)
"""


@pytest.mark.parametrize("stop, unserved", [("at once", "4"), ("with a plan", "0")])
def test_with_nothing_compiled_a_solve_shows_a_plan_and_can_be_stopped(tmp_path, stop, unserved):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    run = subprocess.run(
        [sys.executable, "-c", FIRST_USE, stop], env=environment, capture_output=True, text=True
    )
    assert (run.stdout.split(), run.stderr) == ([unserved, "False"], "")
