"""Links for a driver and for a comparison, and the report on paper."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from stowroute import exports
from stowroute.store import Store
from tests.browser.harness import fill, open_tab, press, settle
from tests.stowroute.samples import AWKWARD_NAMES, day

NOTE = AWKWARD_NAMES[0]


def saved(name):
    result = day("Studio")
    first, *others = result.problem.customers
    first = replace(first, phone="+31 20 555 0100", notes=NOTE, order_id="SO-77")
    return Store().add(
        name, replace(result.problem, customers=(first, *others)), result.settings, result.plan
    )


def link_on(page):
    return page.locator("code").filter(has_text="share=", visible=True).inner_text()


def test_a_driver_sees_one_truck_on_a_phone_until_the_link_is_revoked(server, visit):
    saved("Monday")
    planner = visit(f"{server.url}/routes")
    press(planner, "Share")
    open_tab(planner, "A driver")
    press(planner, "Create the driver’s link")
    phone = visit(link_on(planner))
    phone.set_viewport_size({"width": 390, "height": 740})
    phone.reload()
    expect(phone.get_by_text("Window 08:00–09:00")).to_be_in_viewport(ratio=1)
    expect(phone.get_by_role("link", name="Call")).to_have_attribute("href", "tel:+31205550100")
    expect(phone.get_by_role("link", name="Navigate").first).to_be_in_viewport(ratio=1)
    shown = phone.locator("body").inner_text()
    assert NOTE in shown
    assert "SO-77" in shown
    assert not any(word in shown for word in ("Stone yard", "Truck 2", "Cost", "Download"))
    assert phone.evaluate("window.broken") is None
    press(planner, "Revoke this driver’s link")
    expect(phone.get_by_text("This link is not valid")).to_be_visible()


def test_a_comparison_link_reaches_only_its_scenarios(server, visit):
    for name in ("Private", "Monday", "Tuesday"):
        saved(name)
    planner = visit(f"{server.url}/compare")
    press(planner, "Share")
    press(planner, "Create a read-only link")
    manager = visit(link_on(planner))
    expect(manager.get_by_text("Against “Monday”")).to_be_in_viewport()
    settle(manager)
    assert "Private" not in manager.content()
    press(planner, "Revoke the link")
    expect(manager.get_by_text("This link is not valid")).to_be_visible()


def test_a_search_shows_the_truck_of_a_customer(server, visit):
    saved("Monday")
    page = visit(f"{server.url}/routes")
    fill(page, "Find a customer or order", "stone")
    expect(page.get_by_text("Stone yard: Truck 2, stop 1")).to_be_visible()
    expect(page.get_by_role("heading", name="Truck 2")).to_be_visible()
    fill(page, "Find a customer or order", "so-77")
    expect(page.get_by_role("heading", name="Truck 1")).to_be_visible()


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_report_prints_whole(paper, visit, tmp_path):
    (tmp_path / "report.html").write_bytes(exports.render(Store().result(saved("Monday")), ".html"))
    page = visit((tmp_path / "report.html").as_uri(), offline=True)
    page.wait_for_function("byId('timeline-still').naturalWidth > 0")
    printed = subprocess.run(
        ["pdftotext", "-raw", "-", "-"], input=page.pdf(format=paper), capture_output=True, check=True
    )
    text = " ".join(printed.stdout.decode().split())
    assert text.count("The cab is on the left") == 3
    assert "Unloading" in text  # the timeline's legend
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 900})
    assert page.evaluate("document.documentElement.scrollWidth") <= 700
    expect(page.locator(".truck svg").first).to_be_visible()
