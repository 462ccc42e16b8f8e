import subprocess
import sys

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
