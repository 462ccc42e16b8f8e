import pytest

from solver.columns.master import Column, Partitioning, Relaxation

PAIRS = [
    Column((0, 1), 0, 10),
    Column((1, 2), 0, 10),
    Column((0, 2), 0, 10),
    Column((2,), 0, 9),
    Column((0,), 0, 8),
]


def test_duals_of_an_odd_cycle():
    lp = Relaxation([100] * 3, [5])
    lp.add(PAIRS)
    rows, groups = lp.duals(60)
    assert (rows.tolist(), groups.tolist()) == (pytest.approx([5, 5, 5]), [0])


@pytest.mark.parametrize(("trucks", "chosen"), [(2, [1, 4]), (1, [0])])
def test_partitioning_keeps_to_the_fleet(trucks, chosen):
    assert sorted(Partitioning(PAIRS, [100, 100, 50], [trucks], [3]).solve(60, 100)) == chosen
