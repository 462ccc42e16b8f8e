"""Uploads, edits and trucks, from two tabs and over several days."""

from dataclasses import replace

import pytest

from stowroute.actions import days, every_day, firm, history, products, uploads
from stowroute.reading.presets import PRESETS
from stowroute.reading.setup import dumps
from stowroute.store import Workspace
from stowroute.store.drafts import LOADING, ORDERS
from stowroute.store.firm import FleetRows, Trucks
from stowroute.store.merging import ConflictError
from tests.stowroute.actions.planner import MONDAY, TRUCKS, TUESDAY, InlineQueue, Tab, night_run, orders

BY_ARTICLE = "Customer,X,Y,Date,SKU,Qty,Service minutes\nLee,3,4,{},SOF,1,5\n"
PRODUCTS = (
    "SKU,Length,Width,Height,Weight\nSOF,210,90,80,{}\nBED,190,135,25,heavy\n"  # its fault keeps it attached
)


@pytest.fixture
def monday():
    return Tab().upload(orders=orders(MONDAY), trucks=TRUCKS).plan_this_day()


def costs(fleet):
    return {truck.name: truck.fixed_cost for truck in fleet}


def test_two_tabs_edit_different_fields_and_neither_is_lost(monday):
    other = Tab()
    monday.edit_truck("Red", fixed_cost=1.0).edit_cell(2, "Quantity", "2")
    other.edit_truck("Red", cost_per_hour=2.0)
    assert (other.truck("Red").fixed_cost, other.truck("Red").cost_per_hour) == (1, 2)
    monday.edit_cell(3, "Quantity", "3")
    other.edit_cell(3, "Item", "case").edit_cell(4, "Quantity", "4").plan_this_day()
    assert [customer.box_count for customer in monday.draw().problem.customers] == [2, 3, 4]


def test_the_same_field_from_two_tabs_is_a_conflict_that_keeps_the_first(monday):
    other = Tab()
    monday.edit_truck("Red", fixed_cost=1.0)
    with pytest.raises(ConflictError):
        other.edit_truck("Red", fixed_cost=2.0)
    assert other.truck("Red").fixed_cost == 1


def test_an_old_bookmark_neither_brings_back_its_trucks_nor_loses_their_edits(monday):
    monday.edit_truck("Red", fixed_cost=1.0)
    Tab().upload(orders=orders(TUESDAY), trucks=TRUCKS.replace(",100", ",300")).answer(
        "depot", "5,5"
    ).plan_this_day()
    old = Tab(name=monday.seen.name).plan_this_day()
    assert costs(old.problem.fleet) == {"Red": 1, "Blue": 100}
    old.upload(orders=orders("2036-12-24")).plan_this_day()
    assert costs(Workspace().setup().fleet) == costs(old.problem.fleet) == {"Red": 300, "Blue": 300}


def test_an_earlier_upload_does_not_move_the_depot_back(monday):
    Tab().upload(orders=orders(TUESDAY)).answer("depot", "5,5").plan_this_day()
    assert monday.draw().plan_this_day().problem.depot.x == 0
    assert Workspace().setup().depots[0].x == 5


def test_a_new_file_of_trucks_comes_before_edits_to_the_last(monday):
    monday.edit_truck("Red", fixed_cost=1.0).upload(trucks=TRUCKS.replace(",100", ",300"))
    assert costs(monday.problem.fleet) == {"Red": 300, "Blue": 300}


def test_an_edit_holds_on_each_date_of_a_rota():
    rota = "Vehicle,Date,Length,Width,Height,Fixed cost\n"
    rota += f"Red,{MONDAY},400,200,200,5\nBlue,{TUESDAY},400,200,200,6\n"
    tab = Tab().upload(orders=orders(MONDAY, TUESDAY), trucks=rota).choose(MONDAY).answer("depot", "0,0")
    tab.edit_truck("Red", fixed_cost=1.0).choose(TUESDAY)
    assert costs(tab.problem.fleet) == {"Blue": 6}
    assert costs(tab.edit_truck("Blue", fixed_cost=2.0).choose(MONDAY).problem.fleet) == {"Red": 1}
    assert costs(tab.choose(TUESDAY).problem.fleet) == {"Blue": 2}


def test_half_typed_trucks_hold_up_the_day_in_every_tab_and_cost_the_firm_none(monday):
    monday.do(uploads.remove_file, "trucks.csv")
    monday.set_trucks(Trucks(monday.trucks.fleet, FleetRows(({"vehicle": "Hired"},), False, ())))
    assert Tab().problem is None
    assert list(costs(Workspace().setup().fleet)) == ["Red", "Blue"]


def test_off_the_road_outlasts_an_upload_and_a_new_name_and_holds_for_one_date(monday):
    monday.keep_at_home("Red").upload(orders=orders(MONDAY, TUESDAY))
    assert (monday.choose(TUESDAY).at_home, monday.choose(MONDAY).at_home) == ([], ["Red"])
    scenario, said = night_run(Workspace(), orders(MONDAY))
    assert "Off the road on this day, as entered in the app: Red" in said
    assert not Workspace().scenarios.inputs(scenario.id)[0].fleet[0].available
    assert monday.edit_truck("Red", name="Scarlet").at_home == ["Scarlet"]


def test_without_a_date_off_the_road_outlasts_only_a_correction_on_the_same_day():
    tab = Tab().upload(orders=orders(""), trucks=TRUCKS).keep_at_home("Red")
    assert tab.upload(orders=orders("", customers=("Ash", "Birch", "Cedar", "Dale"))).at_home == ["Red"]
    assert Tab().upload(tuesday=orders("")).at_home == []
    draft = tab.seen.draft
    tab.workspace.documents.change("", draft.to(replace(draft.value, created="2020-01-01")))
    assert tab.upload(orders=orders("")).at_home == []


def test_trucks_that_are_uploaded_in_a_tab_that_is_behind_join_the_days_latest_orders(monday):
    Tab().upload(orders=orders(MONDAY, customers=("Ash", "Cedar"))).edit_cell(2, "Quantity", "5")
    monday.upload(trucks=TRUCKS.replace(",100", ",300"))
    assert [(c.id, c.box_count) for c in Tab().problem.customers] == [("Ash", 5), ("Cedar", 1)]
    assert (Tab().problem, monday.truck("Red").fixed_cost) == (monday.problem, 300)
    assert len(history.changes_to_day(monday.seen)) == 1


def test_a_depot_that_was_not_planned_with_yet_outlasts_a_corrected_export(monday):
    assert monday.answer("depot", "5,5").upload(orders=orders(MONDAY) + "\n").problem.depot.x == 5


def test_edits_outlast_the_same_file_and_are_named_when_another_replaces_it(monday):
    monday.edit_cell(2, "Quantity", "5").upload(orders=orders(MONDAY))
    assert (monday.problem.customers[0].box_count, days.edits_left_behind(monday.seen, monday.problem)) == (
        5,
        [],
    )
    monday.upload(orders=orders(MONDAY, customers=("Ash",)))
    assert days.edits_left_behind(monday.seen, monday.problem) == ["orders.csv"]


def test_each_edit_can_be_undone_whatever_came_after_it(monday):
    monday.edit_truck("Red", fixed_cost=1.0).edit_cell(2, "Quantity", "5")
    first = history.recent_changes(monday.workspace)[:2]
    monday.edit_truck("Blue", fixed_cost=2.0).edit_cell(3, "Quantity", "6")
    for change in first:
        history.undo_change(monday.workspace, change)
    assert costs(monday.draw().problem.fleet) == {"Red": 100, "Blue": 2}
    assert [customer.box_count for customer in monday.problem.customers] == [1, 6, 1]
    assert monday.do(history.undo_changes_to_day, history.changes_to_day(monday.seen)).seen.edits == {}


def test_a_saved_setup_brings_its_trucks_back_also_beside_their_file(monday):
    saved = dumps(monday.edit_truck("Red", fixed_cost=7.0).workspace.setup())
    firm.open_setup(monday.edit_truck("Red", fixed_cost=8.0).workspace, saved.encode(), "setup.json")
    assert (
        monday.draw().truck("Red").fixed_cost
        == monday.upload(orders=orders(TUESDAY)).truck("Red").fixed_cost
        == 7
    )


def test_a_tab_is_told_of_a_later_upload_for_its_date(monday):
    other = Tab().upload(orders=orders(TUESDAY))
    assert days.later_upload(monday.seen, monday.problem) is None
    other.upload(orders=orders(MONDAY))
    assert days.later_upload(monday.seen, monday.draw().problem) == other.seen.name
    assert days.later_upload(other.seen, other.problem) is None


def test_undoing_all_changes_leaves_those_of_earlier_days_and_can_be_undone(monday):
    monday.edit_truck("Red", fixed_cost=1.0).plan_this_day().upload(orders=orders(TUESDAY))
    monday.edit_truck("Blue", fixed_cost=2.0).edit_cell(2, "Quantity", "5").keep_at_home("Red").answer(
        "speed", 9.0
    )
    edited = monday.problem
    monday.do(history.undo_changes_to_day, history.changes_to_day(monday.seen))
    assert (costs(monday.problem.fleet), monday.at_home) == ({"Red": 1, "Blue": 100}, [])
    assert (monday.problem.customers[0].box_count, monday.problem.travel.speed) == (1, 60)
    history.undo_change(monday.workspace, history.recent_changes(monday.workspace)[0])
    assert monday.draw().problem == edited


def test_forgetting_the_setup_spares_pins_and_both_that_and_opening_one_can_be_undone(monday):
    workspace = monday.workspace
    firm.set_pin(workspace, workspace.firm(), "1 mill lane", (1.0, 2.0))
    before = workspace.setup()
    firm.forget_setup(workspace, workspace.firm(), with_pins=False)
    forgotten = workspace.setup()
    assert (forgotten.fleet, forgotten.depots, forgotten.pins) == ((), (), before.pins)
    firm.open_setup(workspace, dumps(before).encode(), "setup.json")
    assert workspace.setup() == before
    for change, then in zip(history.recent_changes(workspace), (forgotten, before), strict=False):
        history.undo_change(workspace, change)
        assert workspace.setup() == then


def test_an_edit_to_a_product_holds_until_its_file_says_otherwise():
    tab = Tab().upload(orders=BY_ARTICLE.format(MONDAY), products=PRODUCTS.format(58)).plan_this_day()
    tab.do(products.edit_products, tab.reading, {"SOF": replace(tab.seen.setup.products["SOF"], weight=70.0)})
    assert "products.csv" in tab.seen.draft.value.files
    assert tab.plan_this_day().problem.customers[0].weight == 70
    tab.upload(orders=BY_ARTICLE.format(TUESDAY), products=PRODUCTS.format(58) + "\n").plan_this_day()
    assert (tab.problem.customers[0].weight, tab.seen.setup.products["SOF"].weight) == (70, 70)
    assert tab.upload(products=PRODUCTS.format(61)).plan_this_day().seen.setup.products["SOF"].weight == 61


def test_a_loading_job_keeps_its_containers_and_takes_a_second_list_for_boxes(monday):
    job = Tab(kind=LOADING).upload(first="SKU,Length,Width,Height,Qty\nA,120,80,100,4")
    job.set_trucks(Trucks((container := next(t for name, t in PRESETS.items() if "container" in name),)))
    job.answer("noted", "yes", "sizes")
    monday.edit_truck("Red", fixed_cost=1.0)
    job.upload(second="SKU,Length,Width,Height\nB,50,50,50\nC,60,60,60")
    assert [item.id for item in job.problem.customers[0].items] == ["B", "C"]
    assert (job.problem.fleet, job.seen.choices.noted) == ((container,), {})


def test_every_days_result_outlasts_planning_and_is_marked_by_a_pin():
    tab = Tab().upload(orders=orders(MONDAY, TUESDAY), trucks=TRUCKS).choose(MONDAY).answer("depot", "0,0")
    tab.keep_at_home("Red").do(every_day.plan_every_day, InlineQueue(), 0.05).plan_this_day()
    first, second = (each.result.problem for each in every_day.planned_days(tab.seen).variants)
    assert (first.fleet[0].available, second.fleet[0].available) == (False, True)
    assert not every_day.is_outdated(tab.seen)
    firm.set_pin(tab.workspace, tab.seen.firm, "1 mill lane", (1.0, 2.0))
    assert every_day.is_outdated(tab.seen)


def test_old_drafts_go_with_their_files_but_not_those_of_days_to_come(monkeypatch):
    monkeypatch.setattr("stowroute.store.workspace._DRAFTS_KEPT", 1)
    monkeypatch.setattr("stowroute.store.workspace._DAYS_KEPT", -1)
    tab = Tab()
    names = [tab.upload(orders=orders(date)).seen.name for date in (MONDAY, "2020-01-06", "2020-01-07")]
    assert tab.workspace.own_drafts(ORDERS) == [names[2], names[0]]
    assert len(tab.workspace.kept.names("upload/")) == 2
    assert Tab(name=names[0]).problem.date == MONDAY


def test_an_edit_is_taken_after_another_tab_has_undone_one_and_replaced_the_trucks(monday):
    monday.edit_cell(2, "Quantity", "5")
    other = Tab()
    other.do(history.undo_changes_to_day, history.changes_to_day(other.seen)).upload(trucks=TRUCKS + "\n")
    assert [customer.box_count for customer in monday.edit_cell(3, "Quantity", "6").problem.customers] == [
        1,
        6,
        1,
    ]


def test_an_edit_to_a_file_that_another_tab_has_removed_is_refused(monday):
    Tab().do(uploads.remove_file, "orders.csv")
    with pytest.raises(ConflictError):
        monday.edit_cell(2, "Quantity", "5")
