"""The line on Routes that offers the rules on drivers' hours, without a browser."""

from streamlit.testing.v1 import AppTest

from stowroute.common.paths import APP_ROOT
from stowroute.jobs import QUEUE
from stowroute.ui import navigation
from tests.stowroute.actions.planner import InlineQueue, Tab

FAR = "Customer,X,Y,Service minutes,Length,Width,Height\nEast,140,0,10,60,40,40\n"
FLEET = (
    "Vehicle,Count,L,W,H,Fixed cost\nRigid,1,820,245,230,1\nSpare,1,820,245,230,50\nVan,1,300,170,170,99\n"
)


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception
    return " ".join(each.value for each in app.markdown).replace("\\", "")


def test_one_click_sets_the_rule_for_all_heavy_trucks_and_undo_takes_it_back(
    monkeypatch, pages_run_inside_the_app
):
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)
    monkeypatch.setattr(QUEUE, "submit", InlineQueue().submit)
    tab = Tab().upload(orders=FAR, fleet=FLEET)
    tab.solve()
    app = (
        AppTest.from_file(APP_ROOT / "app.py", default_timeout=60).run().switch_page(navigation.ROUTES).run()
    )
    said = press(app, "Plan with these rules")
    assert "EU drivers’ hours set for Rigid, Spare" in said
    assert "over 3.5 t" not in said
    assert [truck.hours_rule for truck in tab.draw().problem.fleet] == ["eu", "eu", ""]
    store = tab.workspace.scenarios
    assert sum(each.minutes for each in store.result(store.last_opened()).plan.trucks[0].breaks) >= 45
    assert "Rigid is over 3.5 t" in press(app, "Undo the rule")
    assert [truck.hours_rule for truck in tab.draw().problem.fleet] == ["", "", ""]
