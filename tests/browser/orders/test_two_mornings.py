"""What was entered on Monday is there on Tuesday, and through every reload between."""

import re

from playwright.sync_api import expect

from stowroute.store import Store
from tests.browser.harness import COMPILING_MS, choose, click, fill, go_to, open_tab, press, settle, upload
from tests.stowroute.samples import day

HEADERS = "Order No,Customer,Address,Lat,Lng,Delivery Date,SKU,Amount\n"
MONDAY = (
    HEADERS
    + "S1,Lee,1 Mill Lane,53.82,-1.57,21/12/2026,SOF,2\nS2,Kim,2 Dock Road,53.83,-1.54,21/12/2026,BED,1\n"
)
TUESDAY = HEADERS + "S3,Ali,1 Mill Lane,53.82,-1.57,22/12/2026,BED,3\n"
PRODUCTS = "SKU,Length,Width,Height,Weight\nSOF,210,90,80,58\nBED,190,135,25,28\n"


def test_the_second_morning_takes_one_upload_and_two_clicks(start_server, visit):
    server = start_server()
    page = visit(server.url)
    upload(page, monday=MONDAY, products=PRODUCTS)
    fill(page, "Depot: a customer's id, or latitude and longitude", "53.80, -1.55")
    for answer in ("Quantity", "Use these times", "That is right"):
        press(page, answer)
        expect(page.get_by_role("button", name=answer, exact=True)).to_have_count(0)
    choose(page, "Correct a pin", "Lee")
    expect(page.get_by_text("Now click where it belongs")).to_be_visible()
    click(page.frame_locator("iframe").first.locator(".stow-map"), position={"x": 120, "y": 300})
    expect(page.get_by_text("Pins stand where you corrected them")).to_be_visible()
    open_tab(page, "Trucks")
    click(page.get_by_role("button", name="Van", exact=True))
    expect(page.get_by_text("Van (as many as needed)")).to_be_visible()

    settle(page)
    page.reload()
    expect(page.get_by_text("2 orders · 3 boxes")).to_contain_text("Van")
    press(page, "Plan this day")
    expect(page).to_have_title("Plan · Stowroute")
    server.stop()

    page = visit(start_server().url)
    expect(page.get_by_text("Monday 21 December 2026")).to_be_visible()
    upload(page, tuesday=TUESDAY)
    expect(page.get_by_text("Tuesday 22 December 2026")).to_be_visible()
    expect(page.get_by_text("Reused: the depot")).to_be_visible()
    press(page, "Plan this day")
    press(page, "Solve")
    expect(page).to_have_title("Routes · Stowroute", timeout=COMPILING_MS)
    (scenario,) = Store().all()
    problem, _ = Store().inputs(scenario.id)
    (customer,) = problem.customers
    assert (scenario.name, problem.depot.y, len(problem.fleet)) == ("Tuesday 22 December 2026", 53.8, 2)
    assert (customer.box_count, customer.service_minutes, customer.weight) == (3, 21, 84)
    assert customer.y != 53.82


def test_each_tab_keeps_its_scenario_through_a_reload(server, visit):
    result = day()
    first, second = (
        Store().add(name, result.problem, result.settings, result.plan) for name in ("One", "Two")
    )
    page = visit(f"{server.url}/?scenario={first.id}")
    go_to(page, "Routes")
    expect(page).to_have_url(re.compile(first.id))
    Store().mark_opened(second.id)
    page.reload()
    expect(page.get_by_role("combobox", name="Scenario")).to_have_value("One")


def test_only_a_planner_who_is_signed_in_may_upload(start_server, visit):
    page = visit(start_server(STOWROUTE_PASSWORD="open sesame").url)
    fill(page, "Planner password", "open sesame")
    press(page, "Sign in")
    with page.expect_response(re.compile("upload_file")) as taken:
        upload(page, monday=MONDAY)
    request = taken.value.request
    again = {
        "headers": {"X-Xsrftoken": request.headers["x-xsrftoken"]},
        "multipart": {"file": {"name": "a.csv", "mimeType": "text/csv", "buffer": b"1"}},
    }
    assert page.request.put(request.url, **again).status == 204
    press(page, "Sign out")
    expect(page.get_by_label("Planner password", exact=True)).to_be_visible()
    assert page.request.put(request.url, **again).status == 403
