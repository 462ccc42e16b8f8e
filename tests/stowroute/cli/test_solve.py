import json
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import solver
from stowroute.common import planfile
from stowroute.common.paths import APP_ROOT
from tests.stowroute.cli.running import small_day, stowroute


def test_every_file_asked_for_is_written(capsys, tmp_path):
    names = ["plan.JSON", "a.html", "a.pdf", "a.xlsx", "a.csv", "a.geojson"]
    outs = [f"--out={tmp_path / name}" for name in names]
    done = stowroute(capsys, "solve", *small_day(tmp_path), "--time-limit=0.3", *outs)
    assert done.status == 0
    assert "20 km" in done.out
    assert done.err.count("Wrote") == 6
    assert {path.name for path in tmp_path.iterdir()} == {*names, "orders.csv", "fleet.csv"}
    assert json.loads((tmp_path / "plan.JSON").read_text())["distance"] == pytest.approx(20)


def test_options_reach_the_plan_file(capsys, tmp_path):
    options = [
        "--without",
        "LIFO, fragility",
        "--support=0.9",
        "--manual-lifo",
        "--seed=7",
        "--time-limit=0.2",
    ]
    stowroute(capsys, "solve", *small_day(tmp_path), *options, "--out", tmp_path / "plan.json")
    result = planfile.loads((tmp_path / "plan.json").read_text())
    assert result.problem.rules == solver.Rules(
        lifo=False,
        fragility=False,
        min_support=0.9,
        manual_lifo=True,
        stability=True,
        axles=True,
        balance=True,
    )
    assert (result.settings.seed, result.settings.time_limit) == (7, 0.2)


def test_unserved_orders_give_status_1_and_still_a_plan(capsys, tmp_path):
    day = small_day(tmp_path, "[red]C\x1b[2J,,1,1,beam,900,20,20,1,no\n")
    done = stowroute(capsys, "solve", *day, "--time-limit=0.2", "--out", tmp_path / "plan.json")
    assert done.status == 1
    assert "Unserved: [red]C" in done.err
    assert "\x1b" not in done.err
    assert len(json.loads((tmp_path / "plan.json").read_text())["unserved"]) == 1


@pytest.mark.parametrize("command", ["solve", "compare"])
@pytest.mark.parametrize(
    ("option", "complaint"),
    [
        ("--out=plan.docx", "must end in"),
        ("--out=plan.txt", "Krebs"),
        ("--out=missing/plan.json", "does not exist"),
        ("--out=folder.json", "is a folder"),
        ("--out=orders.csv", "input files"),
        ("--out=fleet.csv", "input files"),
        (f"--out={'n' * 300}.json", "too long"),
        ("--without=gravity", "--without"),
        ("--support=75", "such as 0.75"),
        ("--support=nan", "such as 0.75"),
        ("--time-limit=0", "above zero"),
        ("--threads=0", "1 or more"),
        ("--method=guess", "default"),
    ],
)
def test_mistakes_are_refused_before_solving(command, option, complaint, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(solver, "solve", lambda *_, **__: pytest.fail("it began to solve"))
    Path("folder.json").mkdir()
    done = stowroute(capsys, command, *small_day(tmp_path), option)
    assert done.status == 2
    assert complaint in done.err


def test_a_plan_that_cannot_be_written_is_kept_elsewhere(capsys, tmp_path, monkeypatch):
    (folder := tmp_path / "vanishing").mkdir()
    solve = solver.solve
    monkeypatch.setattr(solver, "solve", lambda *given, **named: folder.rmdir() or solve(*given, **named))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    done = stowroute(capsys, "solve", *small_day(tmp_path), "--time-limit=0.2", "--out", folder / "a.pdf")
    (kept,) = tmp_path.glob("stowroute-*.json")
    assert done.status == 2
    assert str(kept) in done.err
    assert planfile.loads(kept.read_text()).plan.distance == pytest.approx(20)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_writes_the_best_plan_so_far(tmp_path):
    many = "".join(f"C{n},,{n % 7},{n % 5},cup,20,20,20,1,no\n" for n in range(30))
    arguments = ["solve", *small_day(tmp_path, many), "--time-limit=600", "--out", tmp_path / "plan.json"]
    command = [sys.executable, "-m", "stowroute.cli", *arguments]
    with subprocess.Popen(command, cwd=APP_ROOT, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("Best so far" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
            assert "Stopped early" in process.stderr.read()
        finally:
            process.kill()
    result = planfile.loads((tmp_path / "plan.json").read_text())
    assert not solver.check(result.problem, result.plan)


def test_start_up_leaves_the_heavy_libraries_alone():
    script = "import sys, stowroute.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=APP_ROOT, text=True).split()
    assert not {"numba", "pandas", "plotly", "folium", "streamlit", "reportlab", "distributed"} & set(loaded)


def test_an_automatic_time_limit_reaches_the_plan_file(capsys, tmp_path):
    done = stowroute(
        capsys, "solve", *small_day(tmp_path), "--time-limit=Auto", "--out", tmp_path / "plan.json"
    )
    assert (done.status, "still improving" in done.err) == (0, False)
    assert planfile.loads((tmp_path / "plan.json").read_text()).settings.auto


@pytest.mark.parametrize(
    "command, options, words",
    [
        ("solve", ["--time-limit=soon"], "seconds or auto"),
        ("solve", ["--time-limit=auto", "--method=tabu"], "--method tabu cannot"),
        ("load", ["--time-limit=auto"], "load cannot"),
    ],
)
def test_a_time_limit_that_cannot_be_used_is_refused(capsys, tmp_path, command, options, words):
    done = stowroute(capsys, command, *small_day(tmp_path), *options)
    assert (done.status, words in done.err) == (2, True)
