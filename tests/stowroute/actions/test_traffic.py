"""Traffic, areas and the meaning of a window's end belong to the firm."""

import json
from dataclasses import replace

import pytest

from solver import Period
from stowroute.actions import days, firm, history, traffic
from stowroute.actions.remembering import would_replace_traffic
from stowroute.common.errors import InputError
from stowroute.reading.setup import dumps
from stowroute.store.drafts import LOADING, ORDERS
from stowroute.store.merging import ConflictError
from stowroute.traffic.areas import Traffic
from stowroute.traffic.typical import WORKING_DAYS
from stowroute.traffic.week import Step
from stowroute.traffic.wording import traffic_in_words
from stowroute.ui.traffic.periods import read_records, record_of
from tests.stowroute.actions.planner import MONDAY, TUESDAY, Tab, night_run, orders

SUNDAY = "2036-12-28"
TABLE = "From,To,Factor,Area\n7:00,9:30,1.6,\n7:00,9:30,2.5,East"
AROUND_ASH = [(10, -5), (30, -5), (30, 5), (10, 5)]


def in_a_town():
    return Tab().upload(orders=orders(MONDAY)).do(traffic.choose_typical_day, "", "town")


def at_eight(tab, factor, area=""):
    return tab.do(traffic.set_factors, area, WORKING_DAYS, [Step(480, 540, factor)])


def factors(problem):
    """At 8:30, by stop."""
    return {stop.id: problem.travel.factor_at(510, stop.area) for stop in problem.customers}


def test_a_typical_day_and_an_area_hold_tomorrow_and_say_that_they_are_not_measured():
    tab = at_eight(in_a_town().do(traffic.draw_area, "East", AROUND_ASH, False), 2.0, "East")
    problem = tab.upload(orders=orders(TUESDAY)).problem
    assert factors(problem) == {"Ash": 2.0, "Birch": 1.3, "Dale": 1.3}
    assert (
        traffic_in_words(problem) == "driving takes up to 2 times as long (typical of a town, not measured)"
    )
    assert "a town with adjustments, not measured" in traffic_in_words(at_eight(tab, 1.5).problem)
    assert not tab.upload(orders=orders(SUNDAY)).problem.travel.traffic


def test_another_speed_or_detour_keeps_the_traffic():
    assert factors(in_a_town().answer("speed", 30.0).answer("detour", 1.5).problem)["Ash"] == 1.3


def test_two_tabs_merge_and_are_undone_apart_unless_they_change_the_same_area():
    first = in_a_town().do(traffic.draw_area, "East", AROUND_ASH, False)
    second, third = Tab(), Tab()
    at_eight(first, 1.5)
    at_eight(second, 2.0, "East")
    with pytest.raises(ConflictError):
        at_eight(third, 1.8)
    history.undo_change(first.workspace, history.recent_changes(first.workspace)[1])
    assert factors(first.draw().problem) == {"Ash": 2.0, "Birch": 1.3, "Dale": 1.3}


def test_an_uploaded_table_is_remembered_and_an_old_tab_does_not_bring_it_back():
    old = in_a_town().upload(traffic=TABLE)
    tab = Tab().upload(orders=orders(TUESDAY))
    before = tab.problem
    assert "traffic.csv" not in tab.plan_this_day().seen.draft.value.files
    assert (tab.problem, tab.problem.provenance.typical_traffic) == (before, "")
    at_eight(tab, 1.9)
    assert factors(old.draw().plan_this_day().problem)["Ash"] == 1.6
    assert factors(old.upload(orders=orders(TUESDAY)).problem)["Ash"] == 1.9


def test_an_outline_takes_the_periods_of_the_area_whose_name_it_gets():
    tab = Tab().upload(orders=orders(MONDAY), traffic=TABLE).plan_this_day()
    tab.do(traffic.draw_area, "Area 1", AROUND_ASH, False).do(traffic.rename_area, "Area 1", "east")
    assert factors(tab.problem) == {"Ash": 2.5, "Birch": 1.6, "Dale": 1.6}
    tab.do(traffic.draw_area, "Area 1", AROUND_ASH, False)
    with pytest.raises(InputError, match="already an area called east"):
        tab.do(traffic.rename_area, "Area 1", "East")
    with pytest.raises(InputError, match="does not mean everywhere"):
        tab.do(traffic.rename_area, "Area 1", "All")
    with pytest.raises(InputError, match="on one line"):
        tab.do(traffic.draw_area, "Area 2", [(0, 0), (1, 1), (2, 2)], False)


def test_the_remembered_depot_leaves_an_area_that_is_moved_away():
    tab = in_a_town().do(traffic.draw_area, "Yard", [(-1, -1), (1, -1), (0, 1)], False)
    assert at_eight(tab, 2.0, "Yard").plan_this_day().problem.depot.area == "Yard"
    tab.upload(orders=orders(TUESDAY)).do(traffic.draw_area, "Yard", AROUND_ASH, False)
    assert tab.problem.depot.area == ""


def test_the_table_of_periods_changes_only_what_was_typed():
    tab = in_a_town().do(traffic.draw_area, "East", AROUND_ASH, False)
    night = Period(start=1320, end=1560, factor=0.85, weekdays=("monday", "friday"), area="East")
    shown = (*tab.seen.setup.traffic.periods, night, Period(start=0, end=1440, factor=1.1, area="Docks"))
    read, findings = read_records([*map(record_of, shown), {}])
    assert (read, findings.errors) == (shown, [])
    kept = tab.do(traffic.set_periods, read).seen.setup.traffic
    assert (kept.periods, kept.typical_in_words()) == (shown, "a town")
    assert [area.name for area in tab.do(traffic.set_periods, ()).seen.setup.traffic.areas] == ["East"]


@pytest.mark.parametrize("cells", [{"factor": 30.0}, {"factor": 0.0}, {"to": None}, {"weekdays": "Moon"}])
def test_a_period_that_is_unclear_or_half_typed_is_not_saved(cells):
    _, findings = read_records([{"from": "7:00", "to": "9:00", "factor": 1.5} | cells])
    assert findings.errors


def test_it_is_switched_off_for_one_day_through_new_uploads_and_the_night_run():
    tab = in_a_town()
    tab.do(days.switch_traffic, tab.problem, False)
    assert traffic_in_words(tab.upload(orders=orders(MONDAY)).problem) == ""
    assert tab.upload(orders=orders(TUESDAY)).problem.travel.traffic
    for date, factor, said in ((MONDAY, 1.0, "switched off"), (TUESDAY, 1.3, "as entered in the app")):
        scenario, printed = night_run(tab.workspace, orders(date))
        assert factors(tab.workspace.scenarios.inputs(scenario.id)[0])["Ash"] == factor
        assert said in printed


def test_a_set_up_file_brings_it_back_and_is_version_3_only_with_it():
    tab = in_a_town().do(traffic.draw_area, "East", AROUND_ASH, False).plan_this_day()
    saved = tab.workspace.setup()
    traffic.forget_traffic(tab.workspace, tab.workspace.firm())
    assert [json.loads(dumps(each))["setup_version"] for each in (saved, tab.workspace.setup())] == [3, 1]
    firm.open_setup(tab.workspace, dumps(saved).encode(), "setup.json")
    assert tab.workspace.setup().traffic == saved.traffic


def test_demos_and_fewest_trucks_neither_take_it_nor_change_it():
    firms = in_a_town().workspace.setup()
    demo, job = Tab(name=f"{ORDERS}small"), Tab(kind=LOADING).upload(list=orders(MONDAY))
    assert demo.problem.travel.traffic == job.problem.travel.traffic == ()
    assert set(factors(demo.do(traffic.choose_typical_day, "", "city").problem).values()) == {1.7}
    assert demo.plan_this_day().workspace.setup() == firms != replace(firms, traffic=Traffic())


def test_finishing_within_the_window_is_remembered_and_so_is_the_way_back():
    tab = Tab().upload(orders=orders(MONDAY))
    for done_by, version in ((True, 3), (False, 1)):
        firm.set_rules(tab.workspace, tab.problem.rules, replace(tab.problem.rules, done_by=done_by))
        assert tab.upload(orders=orders(TUESDAY)).problem.rules.done_by is done_by
        assert json.loads(dumps(tab.workspace.setup()))["setup_version"] == version
        assert not Tab(kind=LOADING).upload(list=orders(MONDAY)).problem.rules.done_by


def test_it_is_known_beforehand_that_a_table_will_replace_the_usual_traffic():
    def replaces(tab):
        return would_replace_traffic(tab.seen, tab.reading)

    assert not replaces(Tab().upload(orders=orders(MONDAY), traffic=TABLE))
    tab = in_a_town().upload(traffic=TABLE)
    assert replaces(tab)
    assert not replaces(tab.plan_this_day().upload(traffic=TABLE))
