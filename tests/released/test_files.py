"""Plan files, comparisons and set-ups of every release open whole."""

import json

import pytest

from stowroute import batches, exports
from stowroute.common import planfile
from stowroute.reading import setup
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from tests.released.restoring import HERE
from tests.released.test_promises import assert_whole
from tests.stowroute.cli.running import stowroute


def each_released(*names):
    paths = sorted(path for name in names for path in HERE.glob(f"release_*/{name}.json"))
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.stem}")


def test_every_version_of_the_plan_file_is_kept():
    versions = {json.loads(path.read_bytes())["format_version"] for path in HERE.glob("release_*/plan.json")}
    assert versions == set(range(1, planfile.FORMAT_VERSION + 1))


@each_released("plan", "what_if", "loading")
def test_a_plan_opens_whole_passes_its_check_and_is_exported(path, capsys):
    result = planfile.loads(path.read_bytes())
    assert_whole(json.loads(path.read_bytes()), planfile.to_document(result))
    assert stowroute(capsys, "check", path).status == 0
    assert result.plan.trucks[0].vehicle.encode() in exports.render(result, ".csv")


@each_released("comparison")
def test_a_comparison_opens_whole(path):
    assert_whole(json.loads(path.read_bytes()), json.loads(batches.dumps(batches.loads(path.read_bytes()))))


@each_released("setup")
def test_a_setup_opens_whole(path):
    opened = setup.loads(path.read_bytes(), path.name)
    assert_whole(json.loads(path.read_bytes()), json.loads(setup.dumps(opened)))


@pytest.mark.parametrize("release", [3, 4])
def test_a_setup_still_answers_for_the_next_export(release):
    export = (
        "Order,Customer,Address,Lat,Lng,SKU,Qty,Date,Status,Window,Direction,Carrier cost,Phone,Rep\n"
        "S9,Café Cèdre,3 High Street,52.45,-1.80,BED,2,03/02/2099,QC,,deliver,,,South\n"
    )
    kept = setup.loads((HERE / f"release_{release}/setup.json").read_bytes(), "set-up")
    day = read_day([Upload("next.csv", export.encode())], Choices(), setup=kept, strict=True).problem
    (stop,) = day.customers
    assert (stop.x, stop.y, stop.placed_by, stop.needs) == (-1.801, 52.451, "pin", ("tail lift",))
    assert (stop.date, stop.service_minutes, stop.extras) == ("2099-02-03", 14, {"Rep": "South"})
    assert [(item.length, item.weight, item.quantity) for item in stop.items] == [(1900, 31, 2)]
    assert ([depot.id for depot in day.depots], day.currency) == (["YARD", "WEST"], "£")
    assert [truck.plate for truck in day.fleet] == ["AB12 CDE", "FG34 HIJ", "KL56 MNO"]
    assert day.fleet[0].payload == 990
