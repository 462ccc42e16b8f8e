"""The switch for stock Numba, and how far the patches reach without it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest


def report(**environment):
    command = [sys.executable, "-m", "tests.solver.compiled.seeded_packing"]
    return json.loads(subprocess.check_output(command, env=os.environ | environment))


@pytest.fixture(scope="module")
def patched():
    return report(STOWROUTE_STOCK_NUMBA="0")


@pytest.fixture(scope="module")
def stock():
    return report(STOWROUTE_STOCK_NUMBA="1", NUMBA_BOUNDSCHECK="0")  # checks would slow the compiling


def test_stock_numba_gives_the_same_seeded_loads(stock, patched):
    assert {blocks is None for blocks, _, _ in patched["loads"]} == {True, False}
    assert stock["loads"] == patched["loads"]


def test_stock_numba_is_left_untouched(stock):
    assert stock["replaced"] == stock["patches of ours"] == []


def test_stock_numba_has_a_cache_of_its_own(stock, patched):
    assert Path(stock["cache"]).name.startswith("kernels-stock-")
    assert not Path(patched["cache"]).name.startswith("kernels-stock-")
    for each in (stock, patched):
        assert Path(each["cache of the packer"]).parent == Path(each["cache"])
        assert list(Path(each["cache of the packer"]).glob("*.nbc"))


def test_the_patches_leave_other_code_alone(patched):
    assert patched["patches of ours"] == ["compiler", "typing", "cache"]
    assert patched["replaced"] == ["numba.np.numpy_support.from_struct_dtype"]
    assert patched["patches of a user's"] == []
    assert patched["type of a user's record"] == "Record"
