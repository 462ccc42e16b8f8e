"""What the pages offer for a day that is studied, and for one that is under way."""

import pytest
from streamlit.testing.v1 import AppTest

from solver import Event
from stowroute.actions import planning, publishing
from stowroute.actions.replanning import steps
from stowroute.common.paths import APP_ROOT
from stowroute.jobs import QUEUE
from stowroute.store.drafts import ORDERS
from stowroute.ui import navigation
from tests.stowroute.actions.planner import MONDAY, TRUCKS, Tab, orders


@pytest.fixture
def tab(monkeypatch, pages_run_inside_the_app):
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)
    return Tab().upload(orders=orders(MONDAY), trucks=TRUCKS)


def opened(tab, page):
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60)
    app.query_params["draft"] = tab.seen.name.removeprefix(ORDERS)
    app.run().switch_page(page).run()
    assert not app.exception
    return app


def said(elements):
    return " ".join(each.value for each in elements).replace("\\", "")


def test_pages_that_plan_from_dawn_point_to_from_now(tab):
    publishing.publish(tab.workspace, morning := tab.solve(), None)
    step = steps.plan_on(tab.workspace, morning, 530, seconds=0.05)
    publishing.publish(tab.workspace, step, publishing.published(tab.workspace, step.day))
    planning.open_scenario(tab.workspace, step.id)
    for page in (navigation.WHAT_IF, navigation.SENSITIVITY):
        app = opened(tab, page)
        assert "holds what happened until 08:50" in said(app.info)
        assert [button.label for button in app.button] == ["Go to From now"]
    assert "This day is under way" in said(opened(tab, navigation.PLAN).warning)


def test_a_plan_that_lacks_a_call_says_so_and_takes_it_in(tab):
    morning = tab.solve()
    ash = tab.problem.customers[0]
    steps.plan_on(tab.workspace, morning, 0, [Event(kind="cancelled", customer=ash.id)], seconds=0.05)
    planning.open_scenario(tab.workspace, tab.solve().id)
    app = opened(tab, navigation.ROUTES)
    assert next(each for each in app.button_group if each.label == "Running the day").options == [
        "Phone order"
    ]
    assert "Order A22 for Ash was cancelled, and is still in this plan." in said(app.warning)
    next(button for button in app.button if button.label == "Bring the plan up to date").click().run()
    assert (list(app.exception), said(app.warning)) == ([], "")
    assert "The order for Ash is taken out" in said(app.markdown)
