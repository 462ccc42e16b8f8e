"""From Publish to a driver's phone and back, also with no signal."""

from playwright.sync_api import expect

from stowroute.actions import marks
from stowroute.store import Workspace
from stowroute.store.publications import day_links
from tests.browser.harness import click, open_tab, press, settle
from tests.stowroute.publishing.published_day import DAY, link_for, planned, published, saved

MORNING, SWAPPED = planned("Red AB", "Blue CD"), planned("Blue AD", "Red BC")


def stop(phone, name):
    return phone.locator("section").filter(has=phone.get_by_role("heading", name=name))


def look_now(phone):
    """As when the phone is woken, instead of waiting for its next poll."""
    phone.evaluate("dispatchEvent(new Event('visibilitychange'))")


def test_a_published_change_reaches_the_phone_and_a_mark_reaches_routes(server, visit):
    scenario = saved(MORNING)
    planner = visit(f"{server.url}/routes")
    press(planner, "Publish")
    click(planner.get_by_test_id("stPopoverBody").get_by_role("button", name="Publish", exact=True))
    settle(planner)
    expect(planner.get_by_text("Drivers have had this plan since")).to_be_visible()
    planner.keyboard.press("Escape")
    press(planner, "Share")
    open_tab(planner, "A driver")
    click(planner.get_by_text("Drivers may mark their stops").filter(visible=True))
    press(planner, "Create the driver’s link")
    settle(planner)
    assert marks.are_allowed(Workspace(), DAY)
    phone = visit(planner.locator("code").filter(has_text="/driver/").inner_text())
    planner.keyboard.press("Escape")

    Workspace().scenarios.save_edit(scenario, SWAPPED.plan, "Swapped")
    expect(planner.get_by_text("Drivers still have the plan of")).to_be_visible()
    phone.reload()
    expect(phone.get_by_role("heading", level=3)).to_have_text(["Ash", "Birch"])
    press(planner, "Publish changes")
    settle(planner)
    expect(planner.get_by_text("must be reloaded: it gains Cedar, and loses Ash")).to_be_visible()
    click(planner.get_by_test_id("stPopoverBody").get_by_role("button", name="Publish", exact=True))
    expect(phone.get_by_text("Do not go to Ash.")).to_be_visible()
    expect(phone.get_by_role("heading", level=3)).to_have_text(["Birch", "Cedar"])
    phone.get_by_role("button", name="Understood").click()
    expect(phone.get_by_text("Do not go to Ash.")).to_be_hidden()

    stop(phone, "Birch").get_by_role("button", name="Failed").click()
    expect(planner.get_by_text("Marked as failed: Birch.")).to_be_visible()


def test_a_phone_with_no_signal_reloads_and_keeps_its_marks(start_server, visit):
    workspace, link = Workspace(), link_for(published(MORNING), 1)
    marks.allow(workspace, workspace.day(DAY), True)
    server = start_server()
    phone = visit(f"{server.url}/driver/{link.secret}/")
    phone.evaluate("navigator.serviceWorker.ready")
    phone.reload()  # through the worker, which keeps it
    expect(phone.get_by_role("status")).to_have_text("This is the current plan.")

    server.stop()
    stop(phone, "Ash").get_by_role("button", name="Failed").click()
    stop(phone, "Ash").get_by_role("button", name="Take the mark back").click()
    stop(phone, "Ash").get_by_role("button", name="Delivered").click()
    phone.reload()
    expect(stop(phone, "Ash")).to_contain_text("Delivered, not sent yet")
    expect(phone.get_by_role("status")).to_contain_text("3 marks wait to be sent.")

    start_server(port=server.port)
    look_now(phone)
    expect(stop(phone, "Ash").locator(".state")).to_have_text("Delivered")
    assert [(mark.customer, mark.kind) for mark in marks.of_day(workspace, DAY)] == [("A", "delivered")]

    day_links.revoke(workspace.scenarios, link.secret)
    look_now(phone)
    expect(phone.get_by_text("This link is not valid")).to_be_visible()
    expect(phone.locator("section")).to_have_count(0)
    assert phone.evaluate("caches.keys()") == []
