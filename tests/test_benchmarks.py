import csv

import pytest

from benchmarks.inputs import martello
from benchmarks.public_data import PublicData, published
from solver import Rotation


def test_the_generated_martello_instances_are_the_published_ones(shared):
    groups = martello.groups(Rotation.FIXED)
    for kind in range(1, 9):
        rows = csv.DictReader((shared / f"benchmarks/martello/class{kind}.csv").read_text().splitlines())
        problems = [problem for (own, _), group in groups.items() if own == kind for problem in group]
        assert [(i.length, i.width, i.height) for p in problems for i in p.customers[0].items] == [
            (int(row["length"]), int(row["width"]), int(row["height"])) for row in rows
        ]


def test_the_best_known_gendreau_values_have_their_published_mean():
    values = published("gendreau").values()
    assert round(sum(value.distance for value in values) / 27, 2) == 914.59
    assert sum(value.is_optimal for value in values) == 11


def test_instances_are_found_by_name_at_any_depth(tmp_path):
    (deep := tmp_path / "any" / "where").mkdir(parents=True)
    (deep / "3l_cvrp07.txt").write_text("one")
    assert [each.path.parent for each in PublicData(tmp_path).instances("gendreau", ["07"])] == [deep]
    with pytest.raises(SystemExit, match="no 3l_cvrp08"):
        PublicData(tmp_path).instances("gendreau", ["08"])
    (tmp_path / "3l_cvrp07.txt").write_text("another")
    with pytest.raises(SystemExit, match="differ"):
        PublicData(tmp_path).instances("gendreau", ["07"])
