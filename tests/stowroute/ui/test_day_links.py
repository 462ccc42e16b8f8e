"""Links that follow the day, beside those that stay with their scenario."""

import pytest
from streamlit.testing.v1 import AppTest

from stowroute.actions import publishing
from stowroute.common.paths import APP_ROOT
from stowroute.jobs import QUEUE
from stowroute.store import Workspace, links
from stowroute.store.publications import day_links
from stowroute.ui.plans import sharing
from tests.stowroute.publishing.published_day import DAY, link_for, planned, published, saved

MORNING, SWAPPED = planned("Red AB", "Blue CD"), planned("Blue AD", "Red BC")


@pytest.fixture
def workspace(monkeypatch):
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)
    return Workspace()


def opened(secret):
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60)
    app.query_params["share"] = secret
    assert not app.run().exception
    return app


def test_a_link_to_the_whole_plan_follows_the_day(workspace):
    drivers = link_for(published(MORNING), 1)
    day_links.create(workspace.scenarios, DAY, [None])
    secret = day_links.of_day(workspace.scenarios, DAY)[-1].secret
    last = published(SWAPPED, "What if")
    assert [title.value for title in opened(secret).title] == ["What if"]
    assert "not valid" in opened(drivers.secret).warning[0].value
    publishing.withdraw(workspace, last)
    assert "withdrawn" in opened(secret).info[0].value


def test_an_earlier_link_stays_with_what_was_published_of_its_scenario(workspace):
    def headings(app):
        return [name for name in ("Ash", "Dale") if any(name in html.proto.body for html in app.get("html"))]

    store, scenario = workspace.scenarios, saved(MORNING)
    links.create(store, [links.Target((scenario.id,), 1)])
    publishing.publish(workspace, scenario, None)
    store.save_edit(scenario, planned("Red D", "Blue ABC").plan, "Moved")
    phone = opened(links.secrets_of(store, [scenario.id])[1])
    assert (headings(phone), len(phone.warning)) == (["Ash"], 0)
    published(SWAPPED, "What if")
    assert headings(phone.run()) == ["Ash"]
    assert "Another plan has been published for this day" in phone.warning[0].value


def test_each_trucks_sheet_keeps_its_link_when_the_numbers_change(workspace, monkeypatch):
    def printed(publication):
        scenario, result = (
            publishing.as_scenario(workspace, publication),
            publishing.result_of(workspace, publication),
        )
        return sharing.driver_addresses(workspace, scenario, result)()

    monkeypatch.setattr(sharing, "_is_on_a_network", lambda: True)
    first = published(MORNING)
    before = printed(first)
    assert before[1] == f"/driver/{link_for(first, 1).secret}/"
    assert printed(published(SWAPPED)) == {1: before[2], 2: before[1]}
