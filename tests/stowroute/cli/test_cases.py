"""Small inputs that each once showed a fault."""

import pytest

from stowroute.common import planfile
from tests.stowroute.cli.running import small_day, stowroute


def planned(capsys, tmp_path, command, folder, *options):
    files = [path for path in sorted(folder.glob("*.csv")) if path.stem not in ("fleet", "matrix")]
    for name in ("fleet", "matrix"):
        options += (f"--{name}", folder / f"{name}.csv") * (folder / f"{name}.csv").exists()
    outcome = stowroute(capsys, command, *files, *options, "--time-limit", 3, "--out", tmp_path / "plan.json")
    assert outcome.status == 0, outcome
    return planfile.loads((tmp_path / "plan.json").read_bytes()).plan


@pytest.mark.parametrize(
    ("case", "trucks", "distance"), [("second-trip", ["Van"], 44), ("one-way", ["Van"], 15)]
)
def test_everyone_is_served(case, trucks, distance, shared, capsys, tmp_path):
    plan = planned(capsys, tmp_path, "solve", shared / "cases" / case)
    assert not plan.unserved
    assert [shift[0].vehicle for shift in plan.shifts] == trucks
    assert plan.distance == pytest.approx(distance)


@pytest.mark.parametrize(
    ("case", "options", "trucks"),
    [
        ("pinwheel", [], ["Trailer"]),
        ("cheapest-mix", ["--cheapest"], ["Small"] * 2),
        ("cheapest-mix", [], ["Large"]),
    ],
)
def test_the_trucks_of_a_load(case, options, trucks, shared, capsys, tmp_path):
    plan = planned(capsys, tmp_path, "load", shared / "cases" / case, *options)
    assert [truck.vehicle for truck in plan.trucks] == trucks


def test_a_solve_goes_on_from_a_plan_file(capsys, tmp_path):
    day, path = small_day(tmp_path), tmp_path / "plan.json"
    stowroute(capsys, "solve", *day, "--out", path)
    path.write_text(path.read_text().replace('"number": 1', '"number": 7'))
    assert stowroute(capsys, "solve", *day, "--start-from", path, "--out", path).status == 0
    assert planfile.loads(path.read_bytes()).plan.numbers == (7,)
