"""Traffic and `--done-by`, in the command and in `stowroute.read`."""

import json

import pandas as pd
import pytest

import stowroute as library
from solver import Period
from stowroute.cli.inputs import Inputs, read_days
from stowroute.reading import setup as setups
from stowroute.reading.choices import Choices
from stowroute.reading.setup import Setup
from stowroute.traffic.areas import Traffic
from tests.stowroute.cli.running import small_day, stowroute

RUSH = Period(start=420, end=540, factor=2)
WEEK = "From,To,Factor,Days\n07:00,09:00,2,Mon-Fri"
CIRCUIT = "Customer,X,Y,Earliest Time,Latest Time,Time at stop,L,W,H\nA,10,0,09:00,10:00,45,60,40,40"


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def inspected(capsys, *arguments):
    outcome = stowroute(capsys, "inspect", *arguments)
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def test_the_option_comes_before_the_files_and_those_before_the_set_up(capsys, tmp_path):
    firm = Setup(traffic=Traffic().with_table([RUSH]), habits=Choices(done_by=True))
    day = [*small_day(tmp_path)[:3], "--setup", written(tmp_path, "firm.json", setups.dumps(firm))]
    among = written(tmp_path, "a.csv", "From,To,Factor\n07:00,09:00,3")
    named = ["--traffic", written(tmp_path, "b.csv", "From,To,Factor\n07:00,09:00,4"), "--no-done-by"]
    found = [inspected(capsys, *day, *more) for more in ([], [among], [among, *named])]
    assert [each["travel"]["traffic"][0]["factor"] for each in found] == [2, 3, 4]
    assert [each.get("done_by") for each in found] == [True, True, None]


def test_weekdays_ask_for_the_date_and_each_date_gets_its_own(capsys, tmp_path):
    week = written(tmp_path, "week.csv", WEEK)
    outcome = stowroute(capsys, "inspect", *small_day(tmp_path)[:3], "--traffic", week)
    assert (outcome.status, "Answer with --date 2" in outcome.err) == (2, True)
    orders = written(
        tmp_path, "o.csv", "Customer,X,Y,Date,L,W,H\nA,1,0,2027-01-08,9,9,9\nB,2,0,2027-01-09,9,9,9"
    )
    days = read_days(Inputs([orders], traffic=week, depot="0,0"), print)
    assert [day.travel.traffic for day in days] == [(RUSH,), ()]


def test_the_table_of_traffic_is_not_overwritten(capsys, tmp_path):
    week = written(tmp_path, "week.csv", WEEK)
    outcome = stowroute(capsys, "solve", *small_day(tmp_path), "--traffic", week, "--out", week)
    assert (outcome.status, week.read_text()) == (2, WEEK)


def test_the_command_goes_on_without_an_answer_about_windows_unless_it_is_strict(capsys, tmp_path):
    day = [written(tmp_path, "stops.csv", CIRCUIT), "--depot", "0,0"]
    assert "Circuit" in inspected(capsys, *day)["doubts"][0]
    outcome = stowroute(capsys, "inspect", *day, "--strict")
    assert (outcome.status, "--done-by, or --no-done-by" in outcome.err) == (2, True)
    assert inspected(capsys, *day, "--strict", "--no-done-by")["doubts"] == []


@pytest.mark.filterwarnings("ignore::stowroute.InputWarning")
def test_the_library_takes_both(tmp_path):
    stops = written(tmp_path, "stops.csv", CIRCUIT)
    table = pd.DataFrame({"from": ["07:00"], "to": ["09:00"], "factor": [2.0]})
    problem = library.read(stops, depot=(0, 0), traffic=table, done_by=True)
    assert (problem.travel.traffic, problem.rules.done_by) == ((RUSH,), True)
    with pytest.raises(library.InputError, match="done_by=True, or done_by=False"):
        library.read(stops, depot=(0, 0), strict=True)


def test_a_plan_names_its_traffic_and_check_can_hold_it_to_done_by(capsys, tmp_path):
    stops = written(tmp_path, "stops.csv", CIRCUIT.replace(",45,", ",75,"))
    day = [stops, written(tmp_path, "week.csv", WEEK), "--depot", "0,0", "--date", "2027-01-04"]
    plan = tmp_path / "plan.json"
    solved = stowroute(capsys, "solve", *day, "--time-limit", "0.2", "--threads", "1", "--out", plan)
    assert "driving takes up to 2 times as long" in solved.out
    assert [stowroute(capsys, "check", plan, *more).status for more in ([], ["--done-by"])] == [0, 1]
