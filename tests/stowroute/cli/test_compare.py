import json
import sys

import pytest

from tests.stowroute.cli.running import small_day, stowroute


def test_the_five_rule_sets_can_be_checked_and_exported(capsys, tmp_path):
    saved = tmp_path / "rules.json"
    done = stowroute(capsys, "compare", *small_day(tmp_path), "--time-limit=0.2", "--out", saved)
    assert done.status == 0
    assert done.out.count("No better plan was found") == 4
    variants = json.loads(saved.read_text())["variants"]
    assert [v["name"] for v in variants] == ["all", "no-fragility", "no-lifo", "no-support", "loading-only"]
    assert [v["plan"]["distance"] for v in variants] == pytest.approx([20] * 5)
    assert stowroute(capsys, "check", saved).out.count("valid") == 5
    assert stowroute(capsys, "export", saved, "--out", tmp_path / "rules.csv").status == 0
    assert (tmp_path / "rules.csv").read_text(encoding="utf-8").count("theoretical") == 2


def test_the_number_of_trucks_is_swept_around_what_the_day_needs(capsys, tmp_path):
    saved = tmp_path / "trucks.json"
    stowroute(capsys, "compare", *small_day(tmp_path), "--sweep=trucks", "--time-limit=0.2", "--out", saved)
    assert [v["label"] for v in json.loads(saved.read_text())["variants"]] == [
        "1 × Van",
        "2 × Van",
        "3 × Van",
    ]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--sweep=weather"], "truck-type"),
        (["--without=lifo"], "only with --sweep"),
        (["--sweep=support", "--without=support"], "cannot go with"),
        (["--scheduler=127.0.0.1:8786"], "[cluster]"),
    ],
)
def test_mistakes(options, complaint, capsys, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)  # as without the extra
    done = stowroute(capsys, "compare", *small_day(tmp_path), *options)
    assert done.status == 2
    assert complaint in done.err
