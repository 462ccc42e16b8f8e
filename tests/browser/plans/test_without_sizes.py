"""Routes, its links and the report for trips with goods that have no sizes."""

from dataclasses import replace

from playwright.sync_api import expect

from solver import Item
from stowroute import exports
from stowroute.common.result import Result
from stowroute.store import Store
from tests.browser.harness import click, drawn_load, press, settle
from tests.solver.days import SAFE, customer, day, solved
from tests.stowroute.samples import AWKWARD_NAMES
from tests.stowroute.samples_without_sizes import VAN, WASHER


def two_kinds_of_trip():
    """The first truck has boxes beside estimated room, and the second only counted goods."""
    stops = [
        customer("A", 10, items=[WASHER, Item(id="bedding", piece_volume=2, weight=600)]),
        customer("B", -10, items=[Item(id="hay", piece_volume=9, weight=600)], name=AWKWARD_NAMES[0]),
    ]
    problem = day(stops, VAN, rules=SAFE)
    plan = solved(problem, 300)
    trips = sorted(plan.trucks, key=lambda trip: trip.customers)
    return Result(problem, replace(plan, trucks=tuple(replace(trip, number=0) for trip in trips)))


def test_a_shared_link_shows_a_picture_or_how_full_a_truck_is(server, visit):
    result = two_kinds_of_trip()
    Store().add("Monday", result.problem, result.settings, result.plan)
    planner = visit(f"{server.url}/routes")
    expect(planner.get_by_text("Measure first: hay")).to_be_visible()
    expect(planner.locator(".st-key-load").get_by_text("Estimated room")).to_be_visible()
    settle(planner)
    expect(planner.get_by_role("button", name="Find the shortest load")).to_have_count(0)
    press(planner, "Share")
    press(planner, "Create a read-only link")
    guest = visit(planner.locator("code").filter(has_text="share=", visible=True).inner_text())
    expect(drawn_load(guest).first).to_be_visible()
    click(guest.get_by_text("Truck 2", exact=False).filter(visible=True).last)
    expect(guest.locator(".fill")).to_contain_text("9 of 11.17 m³")
    expect(drawn_load(guest)).to_have_count(0)
    settle(guest)
    assert guest.evaluate("window.broken") is None


def test_the_report_changes_between_the_two(visit, tmp_path):
    (file := tmp_path / "report.html").write_bytes(exports.render(two_kinds_of_trip(), ".html"))
    page = visit(file.as_uri(), offline=True)
    expect(page.locator("#load").get_by_text("Estimated room")).to_be_visible()
    page.get_by_role("button", name="Truck 2").click()
    expect(page.locator("#fill-card")).to_contain_text("600 of 1,100 kg")
    expect(page.locator("#load")).to_be_hidden()
    page.get_by_role("button", name="Truck 1").click()
    expect(page.locator("#load canvas").first).to_be_visible()
    expect(page.locator("#fill-card")).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator(".how-full")).to_be_visible()
    assert page.evaluate("window.broken") is None
