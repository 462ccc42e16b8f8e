"""The Orders page with a new article, and a row that has a stray comma."""

from playwright.sync_api import expect

from tests.browser.harness import fill, press, settle, type_into, upload

PRODUCTS = "SKU,Description,L,W,H,Weight\nWM-8,Washer 8 kg,60,60,85,70\nSO-1,Sofa,200,90,80,50\n"
ORDERS = """Customer,Type,Lat,Lng,SKU,Description,Qty,Minutes
Yard,depot,53.80,-1.55,,,,
Lee,,53.82,-1.57,SO-1,Sofa,1,10
Kim,,53.83,-1.54,WM-9,Washer 9 kg,{},10
"""
STRAY = """Order,Customer,Address,X,Y,Length,Width,Height,Weight
1,Shop 1,1 Mill Lane,3,4,64,66,88,72
2,Shop 2,Flat 2, 5 Dock Road,6,8,210,92,85,58
3,Shop 3,3 High St,1,2,TBC,70,190,78
"""


def test_an_estimate_holds_for_one_day(start_server, visit):
    server = start_server()
    page = visit(server.url)
    upload(page, monday=ORDERS.format(2), products=PRODUCTS)
    expect(page.get_by_text("How large is this article?")).to_be_visible()
    press(page, "Estimate it for today")
    expect(page.get_by_text("is estimated at 0.306 m³ and 70 kg")).to_be_visible()
    settle(page)
    page.reload()
    expect(page.get_by_text("Measure first")).to_contain_text("1 estimated")
    press(page, "Plan this day")
    expect(page).to_have_title("Plan · Stowroute")
    server.stop()

    page = visit(start_server().url)
    upload(page, tuesday=ORDERS.format(3))
    expect(page.get_by_text("How large is this article?")).to_be_visible()
    expect(page.get_by_role("button", name="Plan this day")).to_be_disabled()


def test_a_row_with_a_stray_comma_outlasts_another_edit_and_can_be_mended(page):
    upload(page, orders=STRAY)
    fill(page, "Depot: a customer's id, or latitude and longitude", "0, 0")
    type_into(page, 2, 6, "60")
    expect(page.get_by_text("This is not a number")).to_have_count(0)
    settle(page)
    page.reload()
    expect(page.get_by_text("The row has 10 cells")).to_be_visible()
    press(page, "Accept as shown")
    expect(page.get_by_text("3 order rows: all planned")).to_be_visible()
