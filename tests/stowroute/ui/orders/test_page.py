import threading

import pytest
from streamlit.testing.v1 import AppTest

from stowroute.actions.firm import use_place_source
from stowroute.common.paths import APP_ROOT
from stowroute.jobs import QUEUE
from stowroute.jobs.preparing_places import Preparation
from stowroute.places import sources
from stowroute.reading import demos
from stowroute.reading.choices import Upload
from stowroute.reading.contents.customers.place_sources import prepare_upload
from stowroute.store import Workspace
from stowroute.store.drafts import ORDERS
from stowroute.ui import navigation, state
from stowroute.ui.orders.draft import ShownDraft
from tests.stowroute import maps
from tests.stowroute.actions.planner import Tab, orders
from tests.stowroute.reading.days import KREBS_INSTANCE


@pytest.fixture
def app(monkeypatch, pages_run_inside_the_app):
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)
    return AppTest.from_file(APP_ROOT / "app.py", default_timeout=60).run()


def problem(app):
    assert not app.exception
    return draft(app).problem


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.replace("\\", "").startswith(label))


def on_tab(app, title):
    app.session_state[f"tabs {draft(app).seen.name}"] = title
    return app.run()


def draft(app):
    return Tab(name=app.session_state["tab"].drafts[ORDERS])


def upload(app, text):
    app.file_uploader[0].set_value([("day.csv", text.encode(), "text/csv")]).run()


def test_the_first_visit_is_one_click_from_solve(app):
    assert problem(app) == demos.load()
    labelled(app.button, "Plan this day").click().run()
    assert labelled(app.button, "Solve")


def test_a_messy_sheet_is_mapped_answered_and_kept(app):
    upload(app, "Kunde;Lat;Lng;Long side;W;H;Gewicht\nAcme;52.5;13.4;1200;800;900;1.250\n")
    assert problem(app) is None
    assert labelled(app.button, "Plan this day").disabled
    labelled(app.selectbox, "Long side").select("length").run()
    labelled(app.selectbox, "Unit of Long side").select("mm").run()
    labelled(app.button, "1250").click().run()
    labelled(app.text_input, "Depot").set_value("52.4, 13.3").run()
    day = problem(app)
    assert (day.depot.y, day.customers[0].weight, day.customers[0].volume) == (52.4, 1250, 1200 * 800 * 900)

    app.switch_page(navigation.SCENARIOS).run().switch_page(navigation.ORDERS).run()
    app.pills(key="day picker").set_value("small").run()
    assert problem(app) == demos.load("small")
    app.pills(key="day picker").set_value("own").run()
    assert problem(app) == day


def test_presets_join_the_fleet_on_its_terms(app):
    labelled(on_tab(app, "Trucks").pills, "Add or remove").set_value(["Luton van", "Van"]).run()
    luton, van = problem(app).fleet
    assert (luton.name, van.name, van.length, van.shift_start) == (
        "Luton van",
        "Van",
        3400,
        luton.shift_start,
    )
    labelled(app.button, "Undo all").click().run()
    assert problem(app) == demos.load()


def test_only_the_open_tab_is_drawn(app):
    assert len(app.dataframe) == 1


def test_no_trucks_is_an_error_that_can_be_mended(app):
    app.pills(key="day picker").set_value("small").run()
    labelled(on_tab(app, "Trucks").pills, "Add or remove").set_value([]).run()
    assert problem(app) is None
    labelled(app.pills, "Add or remove").set_value(["53 ft trailer"]).run()
    assert [truck.length for truck in problem(app).fleet] == [16002]


@pytest.mark.parametrize("key", demos.DEMOS)
def test_showing_other_units_changes_nothing(app, key):
    app.pills(key="day picker").set_value(key).run()
    on_tab(app, "Trucks").segmented_control(key="units").set_value("Imperial").run()
    assert problem(app) == demos.load(key)
    on_tab(app, "Depot and times")
    labelled(app.number_input, "Average speed (mph)").set_value(25).run()
    assert problem(app).travel.speed == pytest.approx(40.2336)


def test_columns_can_be_added_for_missing_coordinates(app):
    upload(app, "Customer,Address,L,W,H\nDepot,1 Mill Lane,,,\nAcme,2 Dock Road,50,50,50\n")
    labelled(app.selectbox, "Add a column").select("latitude").run()
    assert problem(app) is None
    assert labelled(app.selectbox, "longitude").value == "longitude"


def test_removing_the_last_file_returns_to_the_demo(app):
    upload(app, "nothing useful")
    assert problem(app) is None
    labelled(app.button, "day.csv").click().run()
    assert problem(app) == demos.load()


def test_a_krebs_instance_can_be_uploaded(app):
    upload(app, KREBS_INSTANCE)
    assert problem(app).unitless


def test_an_edit_to_uploaded_trucks_outlives_the_next_export(app):
    export = "customer,type,x,y,l,w,h\nD,depot,0,0,,,\n{},,1,1,50,50,50\n"
    trucks = ("trucks.csv", b"vehicle,count,length,width,height\nLuton,3,400,200,200\n", "text/csv")
    app.file_uploader[0].set_value([("monday.csv", export.format("A").encode(), "text/csv"), trucks]).run()
    draft(app).edit_truck("Luton", count=2)
    labelled(app.run().button, "Plan this day").click().run()
    upload(app.switch_page(navigation.ORDERS).run(), export.format("B"))
    assert ([c.id for c in problem(app).customers], problem(app).fleet[0].count) == (["B"], 2)


def test_any_day_of_a_month_can_be_chosen(app):
    upload(app, orders(*(f"2020-03-{day:02}" for day in range(1, 29))))
    labelled(app.selectbox, "Another day").select("2020-03-01").run()
    labelled(app.text_input, "Depot").set_value("0,0").run()
    assert problem(app).date == "2020-03-01"


def test_a_conflict_with_another_tab_is_shown_and_keeps_what_that_tab_entered(app):
    on_tab(app, "Depot and times")
    draft(app).answer("speed", 33.0)
    labelled(app.number_input, "Average speed").set_value(25).run()
    assert "Not saved" in app.toast[0].value
    assert labelled(app.number_input, "Average speed").value == 33


def test_fewest_trucks_shows_the_days_load_units(app):
    upload(app, "Customer,X,Y,Item,L,W,H,Weight,Load unit\nDepot,0,0,,,,,,\nA,1,2,Cola,40,30,20,9,cage\n")
    assert problem(app)
    app.switch_page(navigation.FEWEST_TRUCKS).run()
    app.pills(key="loading picker").set_value(state.TODAY).run()
    assert list(app.dataframe[-1].value["load_unit"]) == ["roll cage"]


def test_places_that_become_ready_while_the_page_is_drawn_are_used(app, monkeypatch):
    monkeypatch.setenv("STOWROUTE_DOWNLOADS", "off")
    upload(app, maps.orders("Hof 1, 17101"))
    read, may_finish = ShownDraft.read, threading.Event()

    def prepared(progress):
        may_finish.wait(60)
        return prepare_upload(Upload("DE.txt", maps.geonames()), sources.POSTCODES, progress)

    preparation = Preparation("DE.txt", prepared, lambda key: use_place_source(Workspace(), key))

    def read_just_before_it_ends(shown):
        reading = read(shown)
        may_finish.set()
        preparation.thread.join()
        return reading

    monkeypatch.setattr(ShownDraft, "read", read_just_before_it_ends)
    assert labelled(app.run().text_input, "Depot").label.endswith("or an address")
