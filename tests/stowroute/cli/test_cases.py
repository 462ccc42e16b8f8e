"""Small inputs that each once showed a fault."""

from dataclasses import replace

import pytest

import solver
from stowroute.common import planfile
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from stowroute.views.plans.summary import item_of
from tests.stowroute.cli.running import small_day, stowroute
from tests.stowroute.reading.sheets import FORMS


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


DEPOTS = {"shop-export": "53.79,-1.54", "route-planner": "38.88,-77.0"}


@pytest.mark.parametrize(
    ("case", "trucks", "boxes", "weight"),
    [
        ("unit-in-a-label", 1, 8, 2177),
        ("line-weight", 1, 30, 400),
        ("pieces-and-cartons", 1, 150, 1250),
        ("two-units", 1, 3, 600),
        ("orientation-words", 1, 3, 89),
        ("max-layers", 6, 12, 240),
        ("dearer-trucks", 2, 8, 8000),
        ("cancelled", 1, 2, 140),
        ("slots", 1, 3, 210),
        ("named-trucks", 2, 2, 1800),
        ("shop-export", 1, 7, 84),
        ("route-planner", 1, 2, 140),
        ("priority-letters", 1, 2, 1000),
        ("variations", 1, 2, 125),
        ("pallets", 1, 5, 2350),
        ("services", 1, 1, 72),
        ("chilled", 1, 2, 400),
        ("one-bad-row", 1, 2, 144),
    ],
)
def test_an_export_is_planned_without_a_doubt_and_reads_alike_in_every_form(
    case, trucks, boxes, weight, shared
):
    texts = {
        path.name: path.read_text(encoding="utf-8-sig") for path in (shared / "cases" / case).glob("*.csv")
    }
    routed = "orders.csv" in texts
    choices = Choices(
        depot=DEPOTS.get(case, "0,0") if routed else None, pallet="120x80x150", skip_bad_rows=True
    )
    read = [
        read_day(
            [Upload(name, save(text)) for name, text in texts.items()], choices, routed=routed, strict=True
        ).problem
        for save in (str.encode, *FORMS.values())
    ]
    assert {repr(problem).lower() for problem in map(_without_papers, read)} == {
        repr(_without_papers(read[0])).lower()
    }
    problem = read[0]
    plan = (solver.solve if routed else solver.load)(problem, time_limit=5, max_iterations=500, threads=1)
    aboard = [item_of(problem, box).weight for trip in plan.trucks for box in trip.boxes]
    assert (len(plan.trucks), len(aboard), round(sum(aboard))) == (trucks, boxes, weight)


def _without_papers(problem):
    return problem.fleet, [replace(customer, extras={}) for customer in problem.customers]
