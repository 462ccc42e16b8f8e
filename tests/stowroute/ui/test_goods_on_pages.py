"""Plans with pallets and cages on the pages, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from stowroute.common.paths import APP_ROOT
from stowroute.jobs import QUEUE
from stowroute.store import Store, Workspace
from stowroute.ui import navigation as pages
from tests.stowroute.samples_with_goods import drums, trailer, wholesale


@pytest.fixture(autouse=True)
def no_solver(monkeypatch, pages_run_inside_the_app):
    monkeypatch.delenv("STOWROUTE_PASSWORD", raising=False)
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)


def opened(page):
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60).run().switch_page(page).run()
    assert not app.exception
    return app


def words(app):
    assert not app.exception
    return " ".join(each.value for each in (*app.markdown, *app.caption, *app.info)).replace("\\", "")


def labelled(elements, label):
    return next(element for element in elements if element.label.startswith(label))


def save(name):
    result = wholesale()
    Store().add(name, result.problem, result.settings, result.plan)


def test_a_unit_opens_without_a_mouse_and_the_load_comes_back_as_it_was():
    save("Monday")
    app = opened(pages.ROUTES)
    assert "Set the wall between frozen and chilled at 60 cm" in words(app)
    labelled(app.slider, "Step through loading").set_value(2).run()
    labelled(app.selectbox, "Open a unit").select(3).run()
    assert "Layer 2 of 2: 4 × WIN" in words(app)
    labelled(app.button, "Whole truck").click().run()
    assert "Loading 2 of 4" in words(app)


def test_every_tab_and_the_comparison_take_units():
    save("Monday")
    save("Tuesday")
    app = opened(pages.ROUTES)
    for tab in [tab.label for tab in app.tabs]:
        app.session_state["details"] = tab
        assert "2 euro pallets, 1 roll cage and 1 box" in words(app.run())
    assert "Fill by floor" in opened(pages.COMPARE).table[0].value.to_string()


def test_fewest_trucks_finds_an_article_and_names_a_container():
    Workspace().last_load.save(trailer())
    app = opened(pages.FEWEST_TRUCKS)
    assert "Euro pallet 8 of 33" in words(labelled(app.text_input, "Find").input("S-7").run())
    Workspace().last_load.save(drums())
    app = opened(pages.FEWEST_TRUCKS)
    assert "Block from the front wall to 2 m" in words(app)
    assert app.tabs[-4].label == "All containers"
