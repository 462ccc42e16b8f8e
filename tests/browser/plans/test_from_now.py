"""A call and a breakdown, on the page Routes."""

import zipfile

from playwright.sync_api import expect

from stowroute.actions import publishing
from stowroute.store import Workspace
from tests.browser.harness import choose, click, download, fill, press, settle
from tests.stowroute.actions.planner import MONDAY, TRUCKS, Tab, orders


def test_a_call_reaches_the_drivers_with_one_form_and_two_clicks(start_server, visit, tmp_path):
    workspace = Workspace(tmp_path / "home")
    morning = Tab(workspace).upload(orders=orders(MONDAY), trucks=TRUCKS).solve()
    driven = workspace.scenarios.result(morning).plan.name_of(0)
    publishing.publish(workspace, morning, None)
    page = visit(f"{start_server().url}/routes")
    changed = page.locator(".st-key-what-changed")

    click(page.get_by_text("Phone order"))
    choose(page, "Customer", "Birch")
    choose(page, "Goods", "crate")
    fill(page, "Time now", "8:10")
    page.reload()
    press(page, "Add to the plan")
    settle(page)
    expect(changed).to_contain_text("Birch (added) is stop 1 of")
    click(changed.get_by_role("button", name="Publish"))
    settle(page)
    expect(page.get_by_text("Drivers have had this plan since")).to_be_visible()
    expect(changed.get_by_text("Birch (added) is stop 1 of")).to_be_hidden()
    assert publishing.published(workspace, morning.day).name == "Day – from 08:10"

    click(page.get_by_text("From now", exact=True))
    choose(page, "Broken down", driven)
    page.keyboard.press("Escape")
    fill(page, "Time now", "8:12")
    press(page, "Plan on from now")
    settle(page)
    expect(changed).to_contain_text(f"{driven}: It broke down at 08:12")
    press(page, "Take it back")
    settle(page)
    expect(page.get_by_label("Time now", exact=True)).to_have_value("8:12")
    assert len(workspace.scenarios.all()) == 2

    click(page.get_by_text("Day’s end"))
    with zipfile.ZipFile(download(page, "Download as a workbook", tmp_path)) as book:
        assert "Came in during the day." in book.read("xl/sharedStrings.xml").decode()
