"""The rules about weight, from spreadsheets to plan files."""

import json

import pytest

import solver
from stowroute.common import planfile
from stowroute.common.rules import WEIGHT_RULES
from tests.stowroute.cli.running import small_day, stowroute

BOXES = "item_id,length,width,height,weight,quantity\n"


def load(capsys, folder, boxes, *options):
    (folder / "items.csv").write_text(BOXES + boxes)
    arguments = folder / "items.csv", "--out", folder / "plan.json", "--time-limit", 3, "--threads", 1
    outcome = stowroute(capsys, "load", *arguments, *options)
    assert outcome.status == 0, outcome
    return planfile.loads((folder / "plan.json").read_bytes())


def test_heavy_pallets_keep_off_light_ones_and_every_axle_is_legal(capsys, tmp_path):
    result = load(capsys, tmp_path, "Tiles,120,80,70,1100,14\nCrisps,120,80,150,60,10\n", "--fleet", "13.6")
    (truck,) = result.plan.trucks
    assert all(box.z % 700 == 0 for box in truck.boxes if box.item == "Tiles")
    axles = solver.axle_loads(result.problem, truck.vehicle, truck.boxes)
    assert [axle.limit for axle in axles] == [7500, 11500, 24000]
    assert all(axle.load <= axle.limit for axle in axles)


@pytest.mark.parametrize("order", [1, -1])
def test_the_heavy_box_goes_below_whichever_row_comes_first(order, capsys, tmp_path):
    (tmp_path / "fleet.csv").write_text("vehicle,length,width,height\nCage,120,80,240\n")
    rows = ["Press,120,80,100,900,1\n", "Pillows,120,80,110,15,1\n"][::order]
    (truck,) = load(capsys, tmp_path, "".join(rows), "--fleet", tmp_path / "fleet.csv").plan.trucks
    assert {box.item: box.z for box in truck.boxes} == {"Press": 0, "Pillows": 1000}


@pytest.mark.parametrize(
    ("options", "off"),
    [
        ([], set()),
        (["--without", "fragility"], {"bearing"}),
        (["--without", "support"], {"bearing", "stability"}),
        (["--without", "support", "--with", "stability"], {"bearing"}),
        (["--without", "axles,balance"], {"axles", "balance"}),
    ],
)
def test_which_rules_are_on(options, off, capsys, tmp_path):
    rules = load(capsys, tmp_path, "Crate,50,50,50,10,1\n", *options).problem.rules
    assert {name for name in WEIGHT_RULES if not getattr(rules, name)} == off


@pytest.mark.parametrize("limit", ["25,60", "25kg,0.6m", "25,600"])
def test_a_lifting_limit_keeps_heavy_boxes_low(limit, capsys, tmp_path):
    result = load(capsys, tmp_path, "Crate,100,80,50,30,30\n", "--fleet", "van", "--lift", limit)
    assert (result.problem.rules.lift_weight, result.problem.rules.lift_height) == (25, 600)
    assert max(box.z for truck in result.plan.trucks for box in truck.boxes) == 500


@pytest.mark.parametrize(
    ("options", "words"),
    [(["--lift", "25"], "--lift takes"), (["--with", "axles", "--without", "axles"], "both name axles")],
)
def test_bad_options_are_explained(options, words, capsys, tmp_path):
    outcome = stowroute(capsys, "solve", *small_day(tmp_path), *options)
    assert outcome.status == 2
    assert words in outcome.err


def test_the_safety_study_leaves_out_rules_that_cannot_bind(capsys, tmp_path):
    options = "--sweep", "safety", "--time-limit", 0.3, "--out", tmp_path / "study.json"
    outcome = stowroute(capsys, "compare", *small_day(tmp_path), *options)
    variants = json.loads((tmp_path / "study.json").read_text())["variants"]
    assert [variant["name"] for variant in variants] == ["all", "no-bearing", "no-stability", "no-safety"]
    assert "without bearing" in outcome.out
