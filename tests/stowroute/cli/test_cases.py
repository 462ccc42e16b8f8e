"""Small inputs that each once showed a fault."""

from dataclasses import replace

import pytest

import solver
from stowroute.common import planfile
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES
from stowroute.views.plans.summary import item_of
from tests.stowroute.cli.cases import CASES, files_of
from tests.stowroute.cli.running import small_day, stowroute
from tests.stowroute.reading.sheets import FORMS


def planned(capsys, tmp_path, command, case, *options):
    files = files_of(case, tmp_path)
    outcome = stowroute(capsys, command, *files, *options, "--time-limit", 3, "--out", tmp_path / "plan.json")
    assert outcome.status == 0, outcome
    return planfile.loads((tmp_path / "plan.json").read_bytes()).plan


@pytest.mark.parametrize(
    ("case", "trucks", "distance"), [("second-trip", ["Van"], 34), ("one-way", ["Van"], 12)]
)
def test_everyone_is_served(case, trucks, distance, capsys, tmp_path):
    plan = planned(capsys, tmp_path, "solve", case)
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
def test_the_trucks_of_a_load(case, options, trucks, capsys, tmp_path):
    plan = planned(capsys, tmp_path, "load", case, *options)
    assert [truck.vehicle for truck in plan.trucks] == trucks


def test_a_solve_goes_on_from_a_plan_file(capsys, tmp_path):
    day, path = small_day(tmp_path), tmp_path / "plan.json"
    stowroute(capsys, "solve", *day, "--out", path)
    path.write_text(path.read_text().replace('"number": 1', '"number": 7'))
    assert stowroute(capsys, "solve", *day, "--start-from", path, "--out", path).status == 0
    assert planfile.loads(path.read_bytes()).plan.numbers == (7,)


DEPOTS = {"shop-export": "53.95,-1.09", "route-planner": "39.96,-83.0"}


@pytest.mark.parametrize(
    ("case", "trucks", "boxes", "weight"),
    [
        ("unit-in-a-label", 1, 6, 1361),
        ("line-weight", 1, 25, 271),
        ("pieces-and-cartons", 1, 120, 1000),
        ("two-units", 1, 4, 600),
        ("orientation-words", 1, 4, 102),
        ("max-layers", 4, 12, 180),
        ("dearer-trucks", 2, 10, 9000),
        ("cancelled", 1, 2, 90),
        ("slots", 1, 3, 135),
        ("named-trucks", 2, 2, 1500),
        ("shop-export", 1, 6, 82),
        ("route-planner", 1, 2, 90),
        ("priority-letters", 1, 2, 890),
        ("variations", 1, 2, 109),
        ("pallets", 1, 4, 1630),
        ("services", 1, 1, 47),
        ("chilled", 1, 2, 350),
        ("one-bad-row", 1, 2, 99),
    ],
)
def test_an_export_is_planned_without_a_doubt_and_reads_alike_in_every_form(case, trucks, boxes, weight):
    texts = {f"{name}.csv": text for name, text in CASES[case].items()}
    routed = "orders.csv" in texts
    choices = Choices(
        depot=DEPOTS.get(case, "0,0") if routed else None, pallet="120x80x150", skip_bad_rows=True
    )
    read = [
        read_day(
            [Upload(name, save(text)) for name, text in texts.items()],
            choices,
            purpose=FOR_ROUTES if routed else FOR_LOADING,
            strict=True,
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
