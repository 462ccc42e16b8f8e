"""A firm's own words, a faulty row and a truck that is off the road, over two days."""

import re

from playwright.sync_api import expect

from tests.browser.harness import click, fill, press, upload

ORDERS = """Order,Customer,Lat,Lng,Status,L,W,H,Cash
1,Lee,53.82,-1.57,Open,60,60,85,20
2,Kim,53.83,-1.54,On ice,60,60,85,0
3,Ali,53.81,-1.52,Open,60,60,{},0
"""
FLEET = "Vehicle,Reg,Length,Width,Height\nVan 1,AB1,340,175,190\nVan 2,AB2,340,175,190\n"


def test_words_are_remembered_and_a_truck_stays_home_for_one_day(start_server, visit):
    server = start_server()
    page = visit(server.url)
    upload(page, monday=ORDERS.format("TBC"), fleet=FLEET)
    fill(page, "Depot: a customer's id, or latitude and longitude", "53.80, -1.55")
    press(page, "Leave it out")
    expect(page.get_by_text("What does this status mean?")).to_have_count(0)
    press(page, "Leave out the orders with errors, and plan the rest")
    expect(page.get_by_text("3 order rows: 1 planned")).to_be_visible()
    click(page.get_by_role("button", name=re.compile("^Van 2")))
    expect(page.get_by_text("Staying home")).to_contain_text("Van 2")
    press(page, "Plan this day")
    expect(page).to_have_title("Plan · Stowroute")
    server.stop()

    page = visit(start_server().url)
    upload(page, tuesday=ORDERS.format("85"))
    expect(page.get_by_text("3 order rows: 2 planned")).to_be_visible()
    expect(page.get_by_text("Staying home")).to_have_count(0)
