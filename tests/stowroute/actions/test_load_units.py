"""Load units and answers about hazards belong to the firm."""

from dataclasses import replace

import pytest

from stowroute.actions import firm, history
from stowroute.actions.load_units import edit_load_units, shown_units
from stowroute.reading.setup import dumps
from stowroute.store.drafts import LOADING, ORDERS
from stowroute.store.merging import ConflictError
from tests.stowroute.actions.planner import Tab

UNITS = "Load unit,Length,Width,Deck height,Max height,Tare\nDolly,60,40,17,150,4"
DAY = "Customer,X,Y,Item,L,W,H,Weight,Load unit\nAsh,1,1,Cola,40,30,20,9,Dolly"


def edit(tab, name, **changes):
    shown = shown_units(tab.seen)
    return tab.do(edit_load_units, shown, [replace(u, **changes) if u.name == name else u for u in shown])


def test_a_table_of_units_is_remembered_and_can_then_be_edited_and_undone():
    tab = Tab().upload(monday=DAY, units=UNITS).plan_this_day()
    assert list(tab.seen.draft.value.files) == ["monday.csv"]
    assert edit(tab, "Dolly", tare=6).upload(tuesday=DAY).problem.load_units[0].tare == 6
    history.undo_change(tab.workspace, history.recent_changes(tab.workspace)[0])
    assert tab.draw().problem.load_units[0].tare == 4


def test_planning_an_earlier_upload_keeps_the_later_units():
    first = Tab().upload(monday=DAY, units=UNITS)
    Tab().upload(tuesday=DAY, units=UNITS.removesuffix("4") + "9").plan_this_day()
    assert first.draw().plan_this_day().workspace.setup().load_units[0].tare == 9


def test_a_set_up_file_brings_them_back():
    tab = Tab().upload(monday=DAY, units=UNITS).plan_this_day().answer("load_unit", "Dolly")
    saved = tab.workspace.setup()
    firm.forget_setup(tab.workspace, tab.workspace.firm(), with_pins=True)
    assert tab.draw().problem is None
    firm.open_setup(tab.workspace, dumps(saved).encode(), "setup.json")
    assert tab.draw().problem.customers[0].load_unit == "Dolly"


def test_two_tabs_merge_unless_they_change_the_same_figure():
    first, second = Tab().upload(monday=DAY), Tab()
    edit(first, "pallet", tare=30)
    edit(second, "pallet", max_height=1500)
    with pytest.raises(ConflictError):
        edit(first, "pallet", max_height=1600)
    assert [(unit.tare, unit.max_height) for unit in first.workspace.setup().load_units] == [(30, 1500)]


def test_deleting_a_preset_resets_it():
    tab = edit(Tab().upload(monday=DAY), "pallet", tare=30)
    shown = shown_units(tab.seen)
    tab.do(edit_load_units, shown, [unit for unit in shown if unit.name != "pallet"])
    assert tab.workspace.setup().load_units == ()


def test_a_loading_job_and_a_demo_keep_theirs_to_themselves():
    firms = Tab().upload(monday=DAY, units=UNITS).plan_this_day().workspace.setup()
    job = edit(Tab(kind=LOADING).upload(list=DAY), "Dolly", tare=7).plan_this_day()
    demo = edit(Tab(name=f"{ORDERS}wholesale"), "roll cage", tare=50)
    assert (job.problem.load_units[0].tare, demo.problem.load_unit_named("roll cage").tare) == (7, 50)
    assert job.workspace.setup() == firms


def test_answers_about_hazards_hold_tomorrow_until_a_new_class_comes():
    day = "Customer,X,Y,Item,L,W,H,ADR class\nAsh,1,1,Thinner,40,30,20,3\nElm,2,2,Bleach,40,30,20,5.1"
    tab = Tab().upload(monday=day)
    (asked,) = tab.reading.findings.questions
    tab.answer("word", "apart", asked.words[0].key).plan_this_day()
    assert tab.upload(tuesday=day).problem.customers[0].items[0].apart_from == ("class 5.1",)
    assert tab.workspace.setup().habits.word == {"hazards:3+5.1": "apart"}
    (asked,) = tab.upload(friday=f"{day}\nOak,3,3,Acid,40,30,20,8").reading.findings.questions
    assert [word.text for word in asked.words] == ["3+8", "5.1+8"]
