"""Unread columns are asked about once for each table, and not again the next morning."""

from playwright.sync_api import expect

from tests.browser.harness import fill, press, upload

ORDERS = """Order,Customer,Lat,Lng,Item,Qty,Confirmed,L,W,H,Weight
1,Lee,53.82,-1.57,Washer,5,3,60,60,85,70
2,Kim,53.83,-1.54,Dryer,2,2,60,60,85,40
"""
FLEET = """Vehicle,Count,Length,Width,Height,Year,Tank good for,Charge at
Van,2,340,175,190,2021,150,12:00
"""


def test_one_question_for_a_table_and_none_the_next_day(start_server, visit):
    server = start_server()
    page = visit(server.url)
    upload(page, monday=ORDERS, fleet=FLEET)
    fill(page, "Depot: a customer's id, or latitude and longitude", "53.80, -1.55")
    expect(page.get_by_text("Do these columns matter to the plan?")).to_have_count(1)
    press(page, "None of them matters")
    expect(page.get_by_text("Do these columns matter to the plan?")).to_have_count(0)
    press(page, "Confirmed (5 in all)")
    expect(page.get_by_text("2 order rows")).to_be_visible()
    press(page, "Plan this day")
    expect(page).to_have_title("Plan · Stowroute")
    server.stop()

    page = visit(start_server().url)
    upload(page, tuesday=ORDERS + "3,Ali,53.81,-1.52,Dryer,4,1,60,60,85,40\n", trucks=FLEET)
    expect(page.get_by_text("3 order rows")).to_be_visible()
    expect(page.get_by_text("matter to the plan?")).to_have_count(0)
