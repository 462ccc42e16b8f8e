"""The line on Routes about traffic that was entered after a plan was made, without a browser."""

from streamlit.testing.v1 import AppTest

from solver import Period
from stowroute.actions import planning, traffic
from stowroute.common.paths import APP_ROOT
from stowroute.jobs import QUEUE
from stowroute.ui import navigation
from tests.stowroute.actions.planner import Tab

ORDERS = "Customer,X,Y,Window,Length,Width,Height\nEast,50,0,08:00-08:30,60,40,40\n"
FLEET = "Vehicle,Count,L,W,H,Shift start\nVan,1,300,170,170,07:00\n"


def warnings_on_routes():
    app = (
        AppTest.from_file(APP_ROOT / "app.py", default_timeout=60).run().switch_page(navigation.ROUTES).run()
    )
    assert not app.exception
    return " ".join(each.value for each in (*app.warning, *app.info)).replace("\\", "")


def test_a_plan_says_that_it_lacks_the_days_traffic_until_it_is_made_again(
    monkeypatch, pages_run_inside_the_app
):
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)
    tab = Tab().upload(orders=ORDERS, fleet=FLEET)
    tab.solve()
    traffic.set_periods(tab.draw().seen, [Period(start=0, end=900, factor=1.4)])
    assert "without the traffic that is now set for its day" in warnings_on_routes()
    planning.open_scenario(tab.workspace, tab.draw().solve().id)
    assert "traffic" not in warnings_on_routes()
