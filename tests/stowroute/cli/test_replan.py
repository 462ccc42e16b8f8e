"""`stowroute replan`, on a day of two full vans and a spare one."""

import json
import shutil

import pytest

import solver
from stowroute import open_plan, read, write
from stowroute.actions import marks, publishing
from stowroute.actions.replanning import calls
from stowroute.store import Workspace
from tests.stowroute.cli.running import stowroute
from tests.stowroute.maps import write_map

HEADER = "Customer,Order,X,Y,Service minutes,Length,Width,Height,Weight\n"
ORDERS = HEADER + "".join(
    f"{town} {n},{town[0]}{n},{way * 20 * n},0,20,60,60,85,300\n"
    for n in (1, 2, 3)
    for town, way in (("Hill", 1), ("Vale", -1))
)
FLEET = "Vehicle,Length,Width,Height,Payload,Plate,Shift start,Shift end\n" + "".join(
    f"{name},340,175,190,1000,{plate},08:00,18:00\n"
    for name, plate in (("Red", "R1"), ("Blue", "B2"), ("Grey", "G3"))
)
LATE = "Customer,X,Y,Length (m),Width (m),Height (m),Weight\nMoor,0,10,0.6,0.6,0.85,70\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Red drives Hill 1 to 3, and Blue Vale 1 to 3. Each is at its first stop from 08:20 to 08:40."""
    monkeypatch.chdir(tmp_path)
    for name, text in (("orders", ORDERS), ("fleet", FLEET), ("late", LATE)):
        (tmp_path / f"{name}.csv").write_text(text)
    problem = read("orders.csv", fleet="fleet.csv", depot=(0, 0), on_warning=lambda _: None)
    trips = []
    for truck, town in zip(problem.fleet, ("Hill", "Vale"), strict=False):
        stops = [f"{town} {n}" for n in (1, 2, 3)]
        boxes = [
            solver.Box(
                customer=c,
                item=problem.customers_by_id[c].items[0].id,
                x=600 * n,
                y=575,
                z=0,
                length=600,
                width=600,
                height=850,
            )
            for n, c in enumerate(reversed(stops))
        ]
        trips.append(solver.build_truck(problem, truck.name, stops, boxes))
    write(problem, solver.Plan(trucks=tuple(trips)), "plan.json")
    return tmp_path


def replan(capsys, *arguments, plan="plan.json"):
    if plan == "next.json":
        plan = shutil.copy(plan, "last.json")
    return stowroute(capsys, "replan", plan, *arguments, "--time-limit", 0.1, "--out", "next.json")


def routes(path="next.json"):
    found = {}
    for trip in open_plan(path)[1].trucks:
        found.setdefault(trip.plate, []).extend(trip.customers)
    return found


def test_a_broken_trucks_stops_go_out_again_and_the_past_stays(folder, capsys):
    status, out, _ = replan(capsys, "--at", "08:50", "--broken", "R1")
    before, after = (open_plan(name)[1] for name in ("plan.json", "next.json"))
    assert (status, after.now) == (0, 530)
    assert routes()["R1"] == ["Hill 1"]
    assert sorted(routes()["G3"]) == ["Hill 2", "Hill 3"]
    by_plate = {trip.plate: trip for trip in after.trucks}
    assert by_plate["R1"].stops[0] == before.trucks[0].stops[0]
    assert (by_plate["B2"].stops, by_plate["B2"].boxes) == (before.trucks[1].stops, before.trucks[1].boxes)
    assert "Red (R1) has broken down" in out
    assert "Hill 2 goes on Grey (G3) instead of Red (R1)" in out
    assert stowroute(capsys, "check", "next.json").status == 0


def test_a_new_order_leaves_after_now_and_is_not_added_twice(folder, capsys):
    status, out, _ = replan(capsys, "late.csv", "--at", "08:50", "--broken", "R1")
    problem, plan = open_plan("next.json")
    assert status == 0
    assert next(trip for trip in plan.trucks if "Moor" in trip.customers).leaves >= 530
    assert (problem.customers_by_id["Moor"].service_minutes, "New orders:\n  Moor is stop" in out) == (
        20,
        True,
    )
    _, _, err = replan(capsys, "late.csv", "--at", "9:00", plan="next.json")
    assert "Doubt: Already in the plan" in err
    assert len(open_plan("next.json")[0].customers) == 7
    assert "until 09:00" in replan(capsys, "--at", "08:55", plan="next.json").err


def test_failed_goods_ride_home_and_fall_short_but_cancelled_ones_do_not(folder, capsys):
    status, out, err = replan(capsys, "--at", "08:50", "--failed", "h1")
    assert (status, "Failed: Hill 1" in err) == (1, True)
    assert "ride home" in out + err
    assert "in the way" in out + err
    status, _, err = replan(capsys, "--at", "08:50", "--cancelled", "vale 3", "--late", "R1=15")
    assert (status, "Unserved" in err) == (0, False)
    assert routes()["B2"] == ["Vale 1", "Vale 2"]


def test_an_empty_truck_fetches_the_load(folder, capsys):
    status, out, _ = replan(capsys, "--at", "08:50", "--broken", "R1", "--fetch", "--fetch-minutes", 10)
    fetch = next(trip.so_far.fetch for trip in open_plan("next.json")[1].trucks if trip.plate == "G3")
    assert (status, fetch.end - fetch.start) == (0, pytest.approx(10))
    assert "Hill 2 goes on Grey (G3) instead of Red (R1)" in out


def test_before_the_day_it_gives_an_ordinary_plan(folder, capsys):
    assert replan(capsys, "late.csv", "--at", "0:00", "--cancelled", "Hill 3").status == 0
    problem, plan = open_plan("next.json")
    assert (plan.now, plan.unserved) == (None, ())
    assert {"Moor", "Hill 3"} & problem.customers_by_id.keys() == {"Moor"}


def test_saving_takes_in_the_marks_and_the_day_remembers_the_new_order(folder, capsys):
    assert replan(capsys, "--at", "0:00", "--save", "Morning", "--publish").status == 0
    workspace = Workspace()
    day = workspace.day_of_scenario(morning := workspace.scenarios.all()[0]).name
    result = workspace.scenarios.result(morning)
    position = next(n for n, trip in enumerate(result.plan.trucks) if "Vale 1" in trip.customers)
    marks.set_by_planner(workspace, day, result, position, "Vale 1", "failed", None, 505)
    _, _, err = replan(capsys, "late.csv", "--at", "08:50", "--save", "Later", "--publish", plan="next.json")
    assert "Taking in 1 mark" in err
    published = publishing.published(workspace, day)
    assert published.name == "Later"
    assert [entry.customer for entry in publishing.result_of(workspace, published).plan.unserved] == [
        "Vale 1"
    ]
    assert calls.missing_in_words(workspace, day, result) == [
        "An order for Moor came in later, and is not in this plan."
    ]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--at", "soon"], '"soon" is not a time'),
        (["--failed", "Hill 9"], "no stop with this id, name or order number"),
        (["--late", "R1"], "like --late 2=45"),
        (["--late", "R1=nan"], "like --late 2=45"),
        (["--broken", "Z9"], "Z9"),
        (["--fetch"], "add --broken"),
        (["--publish"], "--publish needs --save"),
        (["absent.csv"], "absent.csv"),
        (["--failed", "Hill 1", "--delivered", "H1"], "Hill 1 cannot both have failed and be delivered"),
        (["--out", "plan.json"], "It is one of the input files"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(folder, capsys, arguments, said):
    status, _, err = replan(capsys, "--at", "09:00", *arguments)
    assert (status, said in err) == (2, True)
    assert not (folder / "next.json").exists()


def test_a_time_that_may_mean_the_afternoon_is_a_doubt(folder, capsys):
    assert "afternoon" not in replan(capsys, "--at", "2:30", "--late", "R1=270").err
    # Red is now out until the afternoon.
    assert "give 14:30" in replan(capsys, "--at", "2:30", "--late", "R1=5", plan="next.json").err


def test_a_failed_order_that_is_sent_again_needs_a_new_number(folder, capsys):
    replan(capsys, "--at", "08:50", "--failed", "H1")
    _, _, err = replan(capsys, "orders.csv", "--at", "09:00", plan="next.json")
    assert "Hill 1 failed, and is not planned again. To send a truck after all, give it a new order" in err
    (folder / "again.csv").write_text(HEADER + "Hill 1,H9,20,0,20,60,60,85,300\n")
    replan(capsys, "again.csv", "--at", "09:00", plan="next.json")
    assert routes()["G3"] == ["Hill 1 (2)"]


def test_orders_of_other_days_are_refused_without_asking_for_a_date(folder, capsys):
    rows = "".join(f"Moor {n},M{n},0,10,20,60,60,85,70,2036-01-0{n}\n" for n in (1, 2))
    (folder / "dated.csv").write_text(HEADER.replace("\n", ",Date\n") + rows)
    status, _, err = replan(capsys, "dated.csv", "--at", "09:00")
    assert (status, "for the plan’s day" in err, "--date" in err) == (2, True, False)


def test_namesakes_must_be_told_apart(folder, capsys):
    document = json.loads((folder / "plan.json").read_text())
    for customer in document["problem"]["customers"][:2]:
        customer["name"] = "Miller"
    (folder / "plan.json").write_text(json.dumps(document))
    status, _, err = replan(capsys, "--at", "09:00", "--failed", "Miller")
    assert (status, 'ids: "Hill 1", "Vale 1"' in err) == (2, True)


def test_a_new_address_is_found_on_the_plans_map_and_driven_to_by_road(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pytest.importorskip("osrm", reason="OSRM is not installed")
    write_map(tmp_path / "valley.osm.pbf")
    header = "Customer,Address,Length,Width,Height,Service minutes\n"
    (tmp_path / "orders.csv").write_text(header + 'Mill,"1600 S 3rd Ave, Brook",50,50,50,30\n')
    (tmp_path / "late.csv").write_text(header + 'Church,"7 Church Street, Brook",50,50,50,\n')
    (tmp_path / "fleet.csv").write_text(FLEET)
    day = "orders.csv", "--fleet", "fleet.csv", "--map", "valley.osm.pbf", "--depot", "50.0, 10.002"
    assert stowroute(capsys, "solve", *day, "--time-limit", 0.1, "--out", "plan.json").status == 0
    assert replan(capsys, "late.csv", "--at", "8:10").status == 0
    problem, plan = open_plan("next.json")
    assert "Church" in problem.travel.matrix.index
    assert plan.trucks[0].stops == open_plan("plan.json")[1].trucks[0].stops
    assert (10.02, 50.0) in next(trip.road for trip in plan.trucks if "Church" in trip.customers)
