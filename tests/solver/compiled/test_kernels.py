"""What helps whoever works on kernels: a debugger, bounds checks, typed records and a lasting cache."""

import os
import subprocess
import sys

import numba
import pytest

from solver import Rules
from solver.compiled.cache_folder import without_comments
from solver.compiled.records import Array, Int16, Record, array, new_record
from solver.packing.packer import Packer
from solver.packing.records import MAX_BLOCKS
from solver.packing.rules.validation import sort_for_loading

UNCOMPILED = """
import inspect
import solver
from solver.packing.entries import pack
from tests.solver.days import SAFE, cargo, customer, day, item, truck

assert inspect.isfunction(pack)
stops = [customer(name, y=n, items=[item(50, weight=5)]) for n, name in enumerate("AB")]
print(len(solver.solve(day(stops, rules=SAFE), time_limit=2, threads=1).unserved))
print(len(solver.load(cargo([item(60, 100, 100, quantity=2)], truck()), time_limit=2, threads=1).trucks))
"""


def test_kernels_run_as_plain_python():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    run = subprocess.run([sys.executable, "-c", UNCOMPILED], env=environment, capture_output=True, text=True)
    assert (run.stdout.split(), run.stderr) == (["0", "2"], "")


@pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason="bounds are checked only with NUMBA_BOUNDSCHECK=1")
def test_a_kernel_that_reads_past_an_array_fails():
    packer = Packer(Rules()).record
    packer.load.block_count, packer.load.blocks[0].line = 1, MAX_BLOCKS
    with pytest.raises(IndexError):
        sort_for_loading(packer)


def test_only_a_change_to_the_code_discards_the_cache():
    source = b'@kernel\ndef f(x):\n    """Adds."""\n    return x + len("# one")  # why\n'
    reworded = b'# Note.\n@kernel\ndef f(x):\n    """Adds\n    more."""\n\n    return x + len("# one")\n'
    assert without_comments(reworded) == without_comments(source)
    assert without_comments(source.replace(b"one", b"three")) != without_comments(source)


class Inner(Record):
    count: int
    flag: bool


class Outer(Record):
    flag: bool
    inner: Inner
    numbers: Array[Int16] = array(3)


def test_a_record_is_aligned_and_shares_its_memory_with_its_parts():
    outer = new_record(Outer)
    outer.inner.count, outer.numbers[2] = 7, 9
    assert [Outer.DTYPE.fields[name][1] for name in ("flag", "inner", "numbers")] == [0, 8, 24]
    assert (outer.inner.count, outer.numbers.tolist(), Outer.DTYPE.itemsize) == (7, [0, 0, 9], 32)
    with pytest.raises(AttributeError):
        _ = outer.inner.cuont


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_cache_that_was_cut_short_is_compiled_again(ending, tmp_path):
    program = "from solver.compiled.random_draws import seed_thread; seed_thread(1)"

    def run():
        subprocess.run(
            [sys.executable, "-c", program], env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, check=True
        )

    run()
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(file.read_bytes()[:40])
    run()
    assert len(file.read_bytes()) > 40
