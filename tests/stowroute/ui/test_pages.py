"""The pages without a browser. Solves are queued but not run."""

import math
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from solver import Rules, build_truck
from stowroute import batches
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.paths import APP_ROOT
from stowroute.common.result import Settings
from stowroute.jobs import QUEUE, Job, Status
from stowroute.store import Store, Workspace, last_load
from stowroute.store.forms import Forms
from stowroute.store.transfer import import_scenario
from stowroute.ui import navigation as pages
from stowroute.ui.plans.downloads import file_name
from stowroute.ui.progress import waiting_message
from tests.stowroute.samples import day, loads, nothing_served, rule_sets

MINE = [pages.PLAN, pages.ROUTES, pages.WHAT_IF, pages.COMPARE, pages.SCENARIOS]
BASE = day("Van")
_OLD_TRUCK = ("name", "length", "width", "height", "payload", "fixed_cost", "shift_start")


@pytest.fixture(autouse=True)
def queued(monkeypatch, pages_run_inside_the_app):
    jobs = []
    monkeypatch.delenv("STOWROUTE_PASSWORD", raising=False)
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)
    monkeypatch.setattr(QUEUE, "_pending", jobs)
    monkeypatch.setattr(QUEUE, "_worker", None)
    monkeypatch.setattr(QUEUE, "submit", jobs.append)
    return jobs


def save(name="Monday", result=BASE):
    return Store().add(name, result.problem, result.settings, result.plan)


def opened(page):
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60).run().switch_page(page).run()
    assert not app.exception
    return app


def labelled(elements, label):
    return next(element for element in elements if element.label == label)


def words(app):
    shown = (*app.markdown, *app.subheader, *app.caption, *app.warning, *app.error, *app.success)
    return " ".join(element.value for element in shown).replace("\\", "")


@pytest.mark.parametrize("page", MINE[1:])
def test_an_empty_page_says_where_to_start(page):
    assert "No plan yet" in words(opened(page))


@pytest.mark.parametrize("page", MINE)
def test_every_page_copes_with_no_trucks_and_with_no_plan(page):
    save()
    save("Nothing fits", nothing_served())
    assert not opened(page).error
    Store().add("Never solved", BASE.problem, Settings())
    assert not opened(page).error


def test_a_first_visit_is_solving_after_two_clicks(queued):
    app = opened(pages.ORDERS)
    labelled(app.button, "Plan this day").click().run()
    labelled(app.button, "Solve").click().run()
    (scenario,) = Store().all()
    assert [job.key for job in queued] == [scenario.id]
    assert labelled(app.button, "Stop")
    assert Store().inputs(scenario.id)[1].auto


def test_another_method_gets_seconds_in_place_of_the_automatic_limit():
    app = opened(pages.PLAN)
    labelled(app.radio, "Method").set_value("tabu")
    labelled(app.button, "Solve").click().run()
    assert Store().inputs(Store().all()[0].id)[1] == Settings(time_limit=10, method="tabu")


def test_the_chosen_rules_and_time_are_what_is_solved():
    app = opened(pages.PLAN)
    labelled(app.toggle, "**Fragility**").set_value(False)
    labelled(app.toggle, "Unloaded by hand").set_value(True)
    app.slider[0].set_value(90)
    labelled(app.number_input, "Time limit (seconds)").set_value(25.0)
    labelled(app.button, "Solve").click().run()
    problem, settings = Store().inputs(Store().all()[0].id)
    assert problem.rules == Rules(
        min_support=0.9, fragility=False, manual_lifo=True, stability=True, axles=True, balance=True
    )
    assert settings == Settings(time_limit=25)


def test_a_wait_is_explained(queued):
    queued += [Job(key=name, title=name, task=print) for name in ("Monday", "Tuesday", "Wednesday")]
    queued[0].status = Status.PREPARING
    first, second, third = map(waiting_message, queued)
    assert "Getting the solver ready" in first
    assert (second, third) == (
        "Waiting its turn behind Monday.",
        "Waiting its turn behind Monday and 1 more.",
    )


def test_routes_tells_of_unserved_and_split_orders_in_either_units():
    save()
    app = opened(pages.ROUTES)
    assert "Van is too long." in words(app)
    assert "split over trucks 2 and 3" in words(app)
    assert labelled(app.metric, "Centre of gravity").value.endswith(" m")
    app.session_state["units"] = "Imperial"
    assert labelled(app.run().metric, "Distance").value.endswith(" mi")
    assert "Weight (lb)" in app.dataframe[0].value


def test_deleting_asks_first():
    save()
    app = opened(pages.SCENARIOS)
    labelled(app.button, "Duplicate").click().run()
    labelled(app.button, "Delete").click().run()
    assert [scenario.name for scenario in Store().all()] == ["Monday copy", "Monday"]
    labelled(app.button, "Delete").click()  # a browser reruns only the dialog; AppTest has to reopen it
    labelled(app.button, "Delete for good").click().run()
    assert [scenario.name for scenario in Store().all()] == ["Monday"]


def test_undo_shows_the_cost_change_and_takes_the_move_back():
    scenario = save()
    Store().save_edit(scenario, nothing_served().plan, "Moved it")
    app = opened(pages.ROUTES)
    assert f"Moved it: cost −{BASE.plan.cost:.2f}" in words(app)
    assert "boxes must move on or off a truck" in words(app) and "are out of date" in words(app)
    labelled(app.button, "Undo").click().run()
    assert Store().get(scenario.id) == scenario


def test_a_what_if_solves_the_changed_day_from_the_plan(queued):
    origin = save()
    app = opened(pages.WHAT_IF)
    labelled(app.number_input, "**Van**").set_value(2)
    labelled(app.number_input, "Average speed (km/h)").set_value(70.0)
    labelled(app.toggle, "Ignore all windows").set_value(True)
    labelled(app.multiselect, "Drop orders").select("D")
    labelled(app.multiselect, "Trucks that are already loaded").select(0)
    labelled(app.run().button, "Solve again").click().run()
    new, unchanged = Store().all()
    problem, _ = Store().inputs(new.id)
    assert (problem.fleet[0].count, problem.travel.speed) == (2, 70)
    assert {c.id: c.window_end for c in problem.customers} == dict.fromkeys("ABC", math.inf)
    (asked,) = queued[0].task.args
    assert (asked.base.plan, asked.locked, new.origin, unchanged) == (BASE.plan, (0,), origin.id, origin)


def test_a_what_if_says_before_any_solve_who_would_be_late_in_traffic(queued):
    save()
    app = opened(pages.WHAT_IF)
    assert "Its delays (%)" not in [each.label for each in app.number_input]
    labelled(app.selectbox, "Traffic").select("city").run()
    labelled(app.number_input, "Its delays (%)").set_value(300).run()
    assert "were driven unchanged" in app.warning[0].value
    assert "Van (A)" in list(app.dataframe[-1].value["Customer"])
    labelled(app.selectbox, "Weekday").select("sunday").run()
    assert ("no slow hours" in words(app), "None yet" in words(app)) == (True, True)
    labelled(app.selectbox, "Weekday").select("friday").run()
    labelled(app.button, "Solve again").click().run()
    (asked,) = queued[0].task.args
    assert asked.changed.travel.factor_at(480) == 3.1


def test_a_what_if_form_from_before_areas_and_drivers_hours_opens():
    scenario, forms = save(), Forms(Workspace())
    van = {
        name: value for name, value in planfile.encode(BASE.problem.fleet[0]).items() if name in _OLD_TRUCK
    }
    late = {"customer": "E", "x": 5.0, "y": 52.3, "item": "crate", "quantity": 1}
    forms.set(f"what if {scenario.id}/trucks", {"fleet": [van | {"count": 4}], "typed": None})
    forms.set(
        f"what if {scenario.id}/table late",
        [{"edited_rows": {"0": late}, "added_rows": [], "deleted_rows": []}],
    )
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60)
    app.query_params["form"] = forms.key
    app.run().switch_page(pages.WHAT_IF).run()
    labelled(app.toggle, "Finish unloading within the window").set_value(True).run()
    (changes,) = (table.value for table in app.dataframe if "What" in table.value)
    assert list(changes["What"]) == ["Van: number", "Finish within the window", "E: order added"]


def test_changes_outlast_another_page_until_they_are_discarded():
    save()
    app = opened(pages.WHAT_IF)
    labelled(app.multiselect, "Drop orders").select("A").run()
    app.switch_page(pages.SCENARIOS).run().switch_page(pages.WHAT_IF).run()
    assert list(app.dataframe[-1].value["What"]) == ["Van (A): order dropped"]
    labelled(app.button, "Start over").click().run()
    assert "None yet" in words(app)


def test_a_what_if_that_breaks_a_lock_cannot_be_solved():
    save()
    app = opened(pages.WHAT_IF)
    labelled(app.multiselect, "Drop orders").select("A")
    labelled(app.multiselect, "Trucks that are already loaded").select(0).run()
    assert "Truck 1 cannot stay as loaded" in words(app)
    assert "Solve again" not in [button.label for button in app.button]


def test_a_store_from_a_newer_version_is_explained_on_screen():
    save()
    with closing(sqlite3.connect(Store().path)) as database:
        database.execute("PRAGMA user_version = 99")
    assert "newer Stowroute" in words(opened(pages.SCENARIOS))


def test_a_name_cannot_steer_a_download():
    assert file_name('../"Μάιος" <1>\r\n.exe', ".pdf") == "Μάιος-1-exe.pdf"
    assert file_name("***", ".pdf") == "plan.pdf"


@pytest.fixture
def downloads(monkeypatch):
    """What each download button would run at its click."""
    offered = {}
    monkeypatch.setattr(st, "download_button", lambda label, data, *_, **__: offered.update({label: data}))
    return offered


def test_a_revoked_link_downloads_nothing_from_a_page_still_open(downloads):
    scenario = save()
    Store().share(scenario.id)
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60)
    app.query_params["share"] = Store().get(scenario.id).link
    app.run()
    assert b"Stone yard" in downloads["CSV"]()
    Store().revoke(scenario.id)
    assert len(downloads) == 8
    for download in downloads.values():
        with pytest.raises(InputError, match="revoked"):
            download()


def test_a_study_is_marked_after_a_move_by_hand(downloads):
    first, *others = BASE.plan.trucks
    apart = [
        build_truck(BASE.problem, first.vehicle, [key], [box for box in first.boxes if box.customer == key])
        for key in first.customers
    ]
    worse = replace(BASE, plan=replace(BASE.plan, trucks=(*apart, *others)))
    for studied, moved, warning in ((BASE, worse, "moved stops by hand"), (worse, BASE, "Out of date")):
        scenario = save(result=studied)
        Store().mark_opened(scenario.id)
        Store().save_study(scenario.id, batches.RULES, batches.dumps(rule_sets(studied)))
        assert warning not in words(opened(pages.SENSITIVITY))
        Store().save_edit(scenario, moved.plan, "Moved a stop")
        assert warning in words(opened(pages.SENSITIVITY))
        opened(pages.ROUTES)
        assert (b"Loading only" in downloads["Report"]()) == (studied is BASE)


def finish(job):
    """Do the queue's work here."""
    try:
        job.result = job.task(job.on_report, lambda: False)
    except ValueError as refusal:
        job.error = str(refusal)
    job.on_end(job)
    job.ended.set()


def test_the_chosen_method_is_what_is_solved_and_studied(queued):
    app = opened(pages.PLAN)
    labelled(app.radio, "Method").set_value("tabu")
    labelled(app.button, "Solve").click().run()
    assert Store().inputs(Store().all()[0].id)[1].method == "tabu"

    Store().mark_opened(save(result=replace(BASE, settings=Settings(method="unheard-of"))).id)
    app = opened(pages.SENSITIVITY)
    labelled(app.radio, "Method").set_value("exact")
    labelled(app.button, "Run sensitivity").click().run()
    assert queued[-1].task.args[0].settings.method == "exact"


def test_routes_show_the_bound_and_the_shortest_load_on_request(queued):
    save(result=replace(BASE, plan=replace(BASE.plan, lower_bound=BASE.plan.cost / 1.1)))
    app = opened(pages.ROUTES)
    assert "at most 10.0 % above the best possible" in words(app)
    labelled(app.button, "Find the shortest load").click().run()
    finish(queued[0])
    assert "Packed as tightly as was found, this load takes 1.5 m." in words(app.run())


def test_fewest_trucks_are_loaded_as_asked_and_outlive_the_visit(queued):
    app = opened(pages.FEWEST_TRUCKS)
    app.pills(key="loading picker").set_value("small").run()
    labelled(app.toggle, "**Keep together**").set_value(True)
    labelled(app.number_input, "Time limit (seconds)").set_value(1.0)
    labelled(app.number_input, "Processor cores").set_value(1)
    labelled(app.radio, "Method").set_value("tabu")
    labelled(app.button, "Load the trucks").click().run()
    assert labelled(app.button, "Load the trucks").disabled
    finish(queued[0])
    result = Workspace().last_load.read()
    assert (result.problem.keep_together, result.settings.method) == (True, "tabu")
    assert labelled(opened(pages.FEWEST_TRUCKS).metric, "Trucks").value == str(len(result.plan.trucks))


def test_how_many_more_would_fit_is_asked_of_one_item(queued):
    app = opened(pages.FEWEST_TRUCKS)
    app.pills(key="loading picker").set_value("small").run()
    assert labelled(app.button, "Fill up").disabled
    labelled(app.number_input, "Time limit (seconds)").set_value(1.0)
    labelled(app.selectbox, "Item to fill up with").select_index(0).run()
    labelled(app.button, "Fill up").click().run()
    finish(queued[0])
    filled = queued[0].result
    assert Workspace().last_load.read().problem == filled.problem
    assert app.run().success[0].value.startswith(f"{filled.quantity} × ")
    assert "not the ones behind it" not in words(app)


def test_a_refused_method_is_explained_and_costs_no_plan(queued):
    Workspace().last_load.save(loads(""))
    app = opened(pages.FEWEST_TRUCKS)
    labelled(app.radio, "Method").set_value("exact")
    labelled(app.button, "Load the trucks").click().run()
    finish(queued[0])
    assert "at most 80 boxes" in words(app.run())
    assert "1 × beam**: beam is too long" in words(app)
    assert Workspace().last_load.read() == loads("")


def test_a_saved_load_that_breaks_a_rule_is_not_shown():
    result = loads()
    Workspace().last_load.save(replace(result, plan=replace(result.plan, trucks=result.plan.trucks * 2)))
    app = opened(pages.FEWEST_TRUCKS)
    assert "breaks its own rules" in words(app)
    assert not app.metric


def test_each_kind_of_plan_file_is_sent_to_its_own_page():
    with pytest.raises(InputError, match="Fewest trucks"):
        import_scenario(Store(), planfile.dumps(loads()).encode(), "plan.json")
    with pytest.raises(InputError, match="Scenarios"):
        last_load.parsed(planfile.dumps(BASE).encode(), "plan.json")


def test_a_plan_from_the_night_is_offered_until_it_is_seen():
    save("Monday")
    app = opened(pages.ROUTES)
    assert not any(button.label == "Open its routes" for button in app.button)
    Store().mark_opened((night := save("Tuesday")).id)
    assert "Tuesday" in opened(pages.ORDERS).info[0].value
    labelled(app.run().button, "Open its routes").click().run()
    assert app.session_state["tab"].scenario == night.id
    assert not any(button.label == "Open its routes" for button in app.button)


def test_a_day_without_sizes_is_offered_only_what_applies_to_it(queued):
    Workspace().kept.write("chosen day", b"no-sizes")
    app = opened(pages.ORDERS).switch_page(pages.PLAN).run()
    assert "capacities hold on every leg" in words(app)
    assert not [toggle for toggle in app.toggle if "Support" in toggle.label]
    labelled(app.radio, "Method").set_value("tabu")
    labelled(app.button, "Solve").click().run()
    assert "cannot plan goods without sizes" in words(app)
    assert not queued


def reloaded(app, page):
    """A new session at the same address, as after a reload or a restart."""
    again = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60)
    again.query_params.update(app.query_params)
    return again.run().switch_page(page).run()


def test_a_what_if_outlasts_a_reload_in_its_own_tab_only():
    save()
    app = opened(pages.WHAT_IF)
    labelled(app.multiselect, "Drop orders").select("A")
    labelled(app.number_input, "**Van**").set_value(2).run()
    changes = list(app.dataframe[-1].value["What"])
    assert len(changes) == 2
    assert list(reloaded(app, pages.WHAT_IF).dataframe[-1].value["What"]) == changes
    assert "None yet" in words(opened(pages.WHAT_IF))


def test_solve_again_never_solves_another_scenario_than_the_one_on_show(queued):
    save("Monday")
    Store().mark_opened((tuesday := save("Tuesday")).id)
    app = opened(pages.WHAT_IF)
    Store().delete(tuesday.id)
    labelled(app.button, "Solve again").click().run()
    assert (queued, "has been deleted" in app.toast[0].value) == ([], True)


def test_compare_keeps_its_choice_through_a_reload():
    first, _, third = (save(name) for name in ("One", "Two", "Three"))
    app = opened(pages.COMPARE)
    labelled(app.multiselect, "Scenarios").set_value([third.id, first.id]).run()
    assert labelled(reloaded(app, pages.COMPARE).multiselect, "Scenarios").value == [third.id, first.id]


def test_a_download_is_of_the_plan_as_it_stands_at_the_click(downloads):
    scenario = save()
    opened(pages.ROUTES)
    Store().save_edit(scenario, nothing_served().plan, "Moved it")
    assert planfile.loads(downloads["Plan file"]()).plan.trucks == ()


def test_an_undo_of_a_plan_that_has_been_replaced_is_refused_in_words():
    scenario = save()
    Store().save_edit(scenario, nothing_served().plan, "Moved it")
    app = opened(pages.ROUTES)
    Store().save_edit(Store().get(scenario.id), BASE.plan, "Moved it back")
    labelled(app.button, "Undo").click().run()
    assert ("another tab" in app.toast[0].value, Store().get(scenario.id).edit) == (True, "Moved it back")
