import json
import re
import subprocess
import sys

import pytest

from stowroute.common import planfile
from tests.stowroute.cli.running import stowroute
from tests.stowroute.samples import day


def plan_file(folder, change=lambda document: None):
    document = planfile.to_document(day())
    change(document)
    (folder / "plan.json").write_text(json.dumps(document))
    return folder / "plan.json"


def lift_a_box(document):
    document["trucks"][1]["boxes"][0]["z"] = 100


def test_a_valid_plan_passes_even_with_unserved_orders(capsys, tmp_path):
    done = stowroute(capsys, "check", plan_file(tmp_path))
    assert (done.status, done.out) == (0, "valid, distance 147.02 km, 3 trucks, 1 order unserved\n")


def test_a_broken_rule_is_named_unless_it_is_switched_off(capsys, tmp_path):
    path = plan_file(tmp_path, lift_a_box)
    done = stowroute(capsys, "check", path)
    assert done.status == 1
    assert re.fullmatch(r"Truck 2: .* \[support\]\n", done.out)
    assert stowroute(capsys, "check", path, "--without=support").status == 0


@pytest.mark.parametrize("total", ["distance", "cost"])
def test_a_false_total_fails(total, capsys, tmp_path):
    done = stowroute(capsys, "check", plan_file(tmp_path, lambda document: document.update({total: 1})))
    assert done.status == 1
    assert f"claims a {total} of 1" in done.out


@pytest.mark.parametrize(
    "content", [None, b"", b"\xff\x00", b"[]", b"{}", b'{"variants": 3}', b"[" * 100_000]
)
def test_what_is_no_plan_is_bad_input(content, capsys, tmp_path):
    if content is not None:
        (tmp_path / "plan.json").write_bytes(content)
    done = stowroute(capsys, "check", tmp_path / "plan.json")
    assert done.status == 2
    assert "plan.json" in done.err


@pytest.mark.parametrize(
    "options", [[], ["--manual-lifo"], ["--without=lifo"], ["--without=support,fragility"]]
)
def test_it_agrees_with_the_referee(options, shared, capsys, tmp_path):
    folder = shared / "benchmarks/gendreau"
    solutions = sorted(folder.glob("solutions/3l_cvrp02.*.txt"))
    boastful = re.sub(r"(Total_Travel_Distance:\s+)\S+", r"\g<1>300", solutions[0].read_text())
    (tmp_path / "boastful.txt").write_text(boastful)
    tipped = re.sub(r"(?m)^(\d+\s+\d+\s+\d+\s+)\d", r"\g<1>3", solutions[0].read_text(), count=1)
    (tmp_path / "tipped.txt").write_text(tipped)
    statuses = set()
    for solution in [*solutions, tmp_path / "boastful.txt", tmp_path / "tipped.txt"]:
        arguments = [folder / "3l_cvrp02.txt", solution, *options]
        referee = subprocess.run(
            [sys.executable, shared / "tools/referee.py", *arguments], capture_output=True
        )
        done = stowroute(capsys, "check", *arguments)
        assert done.status == referee.returncode, solution.name
        assert done.status or done.out.startswith(referee.stdout.decode().strip())
        statuses.add(done.status)
    assert statuses == {0, 1}


def test_export_writes_a_checked_plan(capsys, tmp_path):
    done = stowroute(capsys, "export", plan_file(tmp_path), "--imperial", "--out", tmp_path / "stops.csv")
    assert done.status == 1  # an order is unserved
    assert "split over trucks 2 and 3" in done.err
    assert "Weight (lb)" in (tmp_path / "stops.csv").read_text(encoding="utf-8")


def test_export_refuses_a_plan_that_breaks_a_rule(capsys, tmp_path):
    (tmp_path / "sheets.pdf").write_text("yesterday's")
    done = stowroute(capsys, "export", plan_file(tmp_path, lift_a_box), "--out", tmp_path / "sheets.pdf")
    assert done.status == 1
    assert (tmp_path / "sheets.pdf").read_text() == "yesterday's"
