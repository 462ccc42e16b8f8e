"""From last month's export to the saving, and from one of its days to promised slots."""

from playwright.sync_api import expect

from tests.browser.harness import (
    COMPILING_MS,
    click,
    download,
    fill,
    headline,
    open_tab,
    press,
    settle,
    upload,
)

STOPS = ((10, "A,1"), (-10, "A,2"), (11, "B,1"), (-11, "B,2"))
ORDERS = (
    "Order,Customer,X,Y,L,W,H,Weight,Qty,Fragile,Service time,Route,Sequence,Date\n0,Depot,0,0\n"
    + "\n".join(
        f"{day}{n},Shop {n},{x},1,60,60,85,70,1,no,10,{route},2026-11-0{day}"
        for day in (2, 3)
        for n, (x, route) in enumerate(STOPS)
    )
)
FLEET = "vehicle,count,length,width,height,max_stops\nVan,2,340,175,190,2"


def test_every_day_then_own_routes_and_slots(page, tmp_path):
    upload(page, november=ORDERS, fleet=FLEET)
    click(page.get_by_text("Every day of these files"))
    fill(page, "Seconds per day", "1")
    press(page, "Plan every day")
    expect(page.get_by_text("Over 2 days with routes of your own: ours saves")).to_be_visible(
        timeout=COMPILING_MS
    )
    assert "Trucks for nine in ten of the days" in download(page, "Download the page", tmp_path).read_text()
    stale = page.get_by_text("have changed since")
    settle(page)
    expect(stale).to_have_count(0)
    open_tab(page, "Trucks")
    press(page, "Luton van")
    expect(stale).to_be_visible()
    press(page, "Open its plan")
    expect(page.get_by_text("Against your own plan, ours saves")).to_be_visible()
    expect(page.get_by_role("heading", name="Routes")).to_be_in_viewport()
    press(page, "Use my own routes")
    expect(headline(page, "Distance")).to_have_text("84.2 km")
    press(page, "Share")
    open_tab(page, "Slots for customers")
    press(page, "Promise slots")
    assert ",08:00,10:00," in download(page, "Download the list", tmp_path).read_text()
