"""The packer's validation refuses what the checker would."""

import pytest

from solver import Rules
from solver.packing.packer import Packer
from solver.packing.rules.validation import validate_load
from tests.solver.days import item, truck


def passes(first, second, lower=None):
    """Two cubes of 10 at these places: one for the first stop, and one for the second."""
    packer = Packer(Rules())
    packer.start(truck(), reversed(packer.lines_of({"A": [item()], "B": [lower or item()]})))
    load = packer.record.load
    load.blocks[:2], load.block_count = [(0, *second, 10, 10, 10, 1, 1), (1, *first, 10, 10, 10, 1, 1)], 2
    return validate_load(packer.record)


@pytest.mark.parametrize("first", [(10, 0, 0), (0, 10, 0), (0, 0, 10), (2, 0, 10)])
def test_legal_loads_pass(first):
    assert passes(first, (0, 0, 0))


@pytest.mark.parametrize(
    ("first", "second", "lower"),
    [
        pytest.param((9, 0, 0), (0, 0, 0), None, id="overlap"),
        pytest.param((91, 0, 0), (0, 0, 0), None, id="outside"),
        pytest.param((3, 0, 10), (0, 0, 0), None, id="support"),
        pytest.param((0, 0, 0), (10, 0, 0), None, id="blocked"),
        pytest.param((0, 0, 0), (0, 0, 10), None, id="buried"),
        pytest.param((0, 0, 10), (0, 0, 0), item(fragile=True), id="fragile"),
    ],
)
def test_a_broken_rule_is_refused(first, second, lower):
    assert not passes(first, second, lower)
