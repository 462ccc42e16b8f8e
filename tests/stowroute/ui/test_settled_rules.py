"""The Plan page folds away the rules with which the firm has planned."""

import pytest
from streamlit.testing.v1 import AppTest

from stowroute.actions import firm
from stowroute.common.paths import APP_ROOT
from stowroute.store import Store, Workspace
from stowroute.store.drafts import ORDERS
from stowroute.ui import navigation as pages
from tests.stowroute.actions.planner import MONDAY, TUESDAY, Tab, orders
from tests.stowroute.ui.test_pages import labelled, opened, queued, words  # noqa: F401

FRAGILITY = "**Fragility**"


def plan_page(date=MONDAY, **who):
    tab = Tab().upload(orders=orders(date, **who)).answer("depot", "0,0")
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60)
    app.query_params["draft"] = tab.seen.name.removeprefix(ORDERS)
    return app.run().switch_page(pages.PLAN).run()


def solve(app):
    labelled(app.button, "Solve").click().run()
    assert not app.exception
    return Store().inputs(Store().all()[0].id)[0].rules


def is_folded(app):
    has_line = "Your rules:" in words(app)
    assert has_line != any(toggle.label == FRAGILITY for toggle in app.toggle)
    return has_line


@pytest.fixture
def settled():
    app = plan_page()
    assert not is_folded(app)
    solve(app)
    return app


def test_the_next_day_is_solved_with_the_rules_that_one_line_sums_up():
    app = plan_page()
    labelled(app.toggle, FRAGILITY).set_value(False).run()
    monday = solve(app)
    app = plan_page(TUESDAY)
    assert is_folded(app)
    assert "75 % support, unloading order, stability" in words(app)
    assert "Switched off: fragility, bearing." in words(app)
    assert solve(app) == monday


def test_they_open_for_a_change_and_can_be_changed_back(settled):
    for fragility in (False, True):
        assert is_folded(settled)
        labelled(settled.button, "Change the rules").click().run()
        labelled(settled.toggle, FRAGILITY).set_value(fragility).run()
        labelled(settled.toggle, "Bearing").set_value(fragility).run()
        assert solve(settled).fragility is fragility
    labelled(settled.button, "Change the rules").click().run()
    assert labelled(settled.toggle, FRAGILITY).value


def test_they_open_when_a_rule_first_applies(settled):
    app = plan_page(TUESDAY, customers=("Ash", "Cedar"))
    assert not is_folded(app)
    labelled(app.toggle, "Finish unloading within the window").set_value(True).run()
    solve(app)
    assert "Unloading is finished within the window." in words(app)


def test_the_warning_about_support_is_never_folded_away():
    app = plan_page()
    labelled(app.toggle, "**Support**").set_value(False).run()
    solve(app)
    assert "may hang in the air" in words(plan_page(TUESDAY))


def test_a_demo_settles_nothing_and_shows_its_rules():
    app = opened(pages.PLAN)
    solve(app)
    assert not is_folded(app)
    solve(app := plan_page())
    app.switch_page(pages.ORDERS).run().pills(key="day picker").set_value("appliances").run()
    assert not is_folded(app.switch_page(pages.PLAN).run())


def test_forgetting_the_set_up_shows_them_again(settled):
    firm.forget_setup(Workspace(), Workspace().firm(), with_pins=False)
    assert not is_folded(plan_page(TUESDAY))
