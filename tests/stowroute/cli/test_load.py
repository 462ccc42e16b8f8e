import json

import pytest

import solver
from stowroute.common.methods import LOADING_METHODS, ROUTING_METHODS
from tests.stowroute.cli.running import ORDERS, small_day, stowroute

CUBES = "length,width,height,quantity\n5,5,5,9\n"
TINY_FLEET = "vehicle,length,width,height\nBin,10,10,10\n"


@pytest.fixture
def load(capsys, tmp_path):
    def run(items, *options, fleet=TINY_FLEET):
        (tmp_path / "items.csv").write_text(items)
        (tmp_path / "fleet.csv").write_text(fleet)
        given = tmp_path / "items.csv", "--fleet", tmp_path / "fleet.csv"
        return stowroute(capsys, "load", *given, "--threads", 1, "--time-limit", 2, *options)

    return run


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_nine_cubes_take_two_tiny_trucks_by_every_method(load, tmp_path, method):
    outcome = load(CUBES, "--method", method, "--without", "lifo", "--out", tmp_path / "plan.json")
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert outcome.status == 0
    assert "at least 2 trucks, so this plan is optimal" in outcome.out
    assert [truck["stops"] for truck in plan["trucks"]] == [[], []]
    assert (plan["lower_bound"], plan["settings"]["method"]) == (2, method)


def test_its_plan_file_can_be_checked_and_exported(load, capsys, tmp_path):
    plan = tmp_path / "plan.json"
    outcome = load(CUBES + "50,1,1,2\n", "--out", plan)
    assert outcome.status == 1
    assert "Left behind: 2 × Box 2." in outcome.err
    assert stowroute(capsys, "check", plan)[:2] == (0, "valid, 2 trucks, 2 boxes left behind\n")
    assert stowroute(capsys, "export", plan, "--out", tmp_path / "plan.csv").status == 1
    assert len((tmp_path / "plan.csv").read_text().splitlines()) == 1 + 9 + 1
    assert stowroute(capsys, "export", plan, "--out", tmp_path / "plan.geojson").status == 2

    document = json.loads(plan.read_text())
    document["trucks"][0]["boxes"][0]["x"] = 90
    plan.write_text(json.dumps(document))
    assert stowroute(capsys, "check", plan).status == 1


def test_keeping_orders_together_can_cost_a_truck(load):
    orders = "customer_id,length,width,height,quantity\nA,5,5,5,5\nB,5,5,5,5\nC,5,5,5,5\n"
    assert "Trucks:           2" in load(orders).out
    assert "Trucks:           3" in load(orders, "--keep-together").out


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        (["--keep-together"], "name no customers"),
        (["--out", "plan.geojson"], "holds routes"),
        (["--out", "plan.txt"], "holds routes"),
        (["--method", "cg-espprc"], "cg-ryan-foster"),
    ],
)
def test_mistakes_are_refused_before_solving(load, monkeypatch, tmp_path, options, advice):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(solver, "load")
    outcome = load(CUBES, *options)
    assert outcome.status == 2
    assert advice in outcome.err


def test_too_many_boxes_for_a_method_is_bad_input(load):
    outcome = load(CUBES.replace(",9", ",81"), "--method", "exact")
    assert outcome.status == 2
    assert "at most 80 boxes" in outcome.err


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_too_many_customers_for_a_method_is_bad_input(capsys, tmp_path, command):
    more = "".join(f"C{n},,{n},1,tin,10,10,10,1,no\n" for n in range(40))
    outcome = stowroute(capsys, command, *small_day(tmp_path, more), "--method", "exact")
    assert outcome.status == 2
    assert "at most 40 customers" in outcome.err


def test_the_exact_method_says_that_its_routes_are_optimal(capsys, tmp_path):
    outcome = stowroute(capsys, "solve", *small_day(tmp_path), "--method", "exact", "--time-limit", 5)
    assert "This plan is optimal" in outcome.out


def test_an_orders_sheet_serves_as_items(load):
    outcome = load(ORDERS, "--keep-together", fleet="vehicle,length,width,height\nVan,300,100,200\n")
    assert outcome.status == 0
    assert "3 of 3" in outcome.out


def test_every_method_has_a_label():
    assert (tuple(ROUTING_METHODS), tuple(LOADING_METHODS)) == (solver.METHODS, solver.LOADING_METHODS)


def test_fill_says_how_many_fit_and_writes_that_quantity(load, capsys, tmp_path):
    items, plan = (
        "item_id,length,width,height,quantity\nSlab,5,10,10,1\nCube,5,5,5,1\n",
        tmp_path / "plan.json",
    )
    outcome = load(items, "--fill", "cube", "--out", plan)
    assert (outcome.status, "4 × Cube fit: 3 more than the 1 ordered." in outcome.out) == (0, True)
    (order,) = json.loads(plan.read_text())["problem"]["customers"]
    assert [line["quantity"] for line in order["items"]] == [1, 4]
    assert stowroute(capsys, "check", plan).status == 0
    unknown = load(items, "--fill", "Cubes")
    assert (unknown.status, 'Did you mean "Cube"?' in unknown.err) == (2, True)
