"""What someone typed stays until they remove it."""

from playwright.sync_api import expect

from stowroute.store import Store
from stowroute.store.drafts import ORDERS
from tests.browser.harness import click, go_to, open_tab, press, reach, settle, type_into, upload
from tests.stowroute.actions.planner import Tab
from tests.stowroute.samples import day

SHEET = "Customer,Qty,x,y,L,W,H,Fragile,Service time\nDepot,,0,0,,,,,\nShop,{},3,4,120,80,100,no,5\n"
BY_ARTICLE = "Customer,x,y,SKU,Qty,Service time\nDepot,0,0,,,\nShop,3,4,SOF,2,5\n"


def test_the_truck_table_keeps_an_edit_through_another_view_and_an_error_through_a_reload(page):
    open_tab(page, "Trucks")
    expect(page.get_by_text("Add or remove a common truck")).to_be_visible()
    type_into(page, 0, 1, "17", confirm=False)
    click(page.get_by_role("radio", name="Axles"))
    expect(page.get_by_text("17 × 7.5 t box")).to_be_visible()
    click(page.get_by_role("radio", name="Sizes and costs"))
    type_into(page, 0, 2, "0")
    expect(page.get_by_text("has errors")).to_be_visible()
    settle(page)
    page.reload()
    open_tab(page, "Trucks")
    expect(page.get_by_text('value "0"')).to_be_visible()
    type_into(page, 0, 2, "610")
    expect(page.get_by_text("17 × 7.5 t box")).to_be_visible()


def test_closing_the_truck_table_of_a_what_if_keeps_its_edit(server, visit):
    result = day("Van")
    Store().add("Monday", result.problem, result.settings, result.plan)
    page = visit(f"{server.url}/what_if")
    click(page.get_by_text("Edit sizes, costs"))
    expect(page.get_by_text("Add or remove a common truck")).to_be_visible()
    type_into(page, 0, 2, "450", confirm=False)
    click(page.get_by_text("Edit sizes, costs"))
    expect(page.get_by_text("450 × 200 × 200 cm · this plan uses 3")).to_be_visible()


def test_two_tabs_keep_their_own_orders(server, visit):
    first = visit(server.url)
    upload(first, monday=SHEET.format(2))
    expect(first.get_by_text("1 order · 2 boxes")).to_be_visible()
    second = visit(server.url)
    expect(second.get_by_text("1 order · 2 boxes")).to_be_visible()
    upload(second, tuesday=SHEET.format(5))
    expect(second.get_by_text("1 order · 5 boxes")).to_be_visible()
    type_into(first, 1, 2, "3")
    expect(first.get_by_text("1 order · 3 boxes")).to_be_visible()
    go_to(second, "Plan")
    for page, boxes in ((second, 5), (first, 3)):
        settle(page)
        page.reload()
        expect(page.get_by_text(f"1 order · {boxes} boxes")).to_be_visible()


def test_fewest_trucks_keeps_the_containers_and_cheapest(server, visit):
    page = visit(f"{server.url}/fewest_trucks")
    upload(page, list="L,W,H,Qty\n120,80,100,4")
    click(page.get_by_role("button", name="Van", exact=True))
    expect(page.get_by_text("Van (as many as needed)")).to_be_visible()
    type_into(page, 0, 6, "90")
    click(page.get_by_text("Cheapest"))
    press(page, "list.csv")
    expect(page.get_by_role("button", name="list.csv")).to_have_count(0)
    upload(page, other="L,W,H,Qty\n120,80,100,6")
    expect(page.get_by_text("6 boxes")).to_contain_text("Van (as many as needed)")
    settle(page)
    page.reload()
    expect(page.get_by_role("switch", name="Cheapest")).to_be_checked()


def test_an_edit_that_is_ended_by_the_menu_is_planned_and_kept(page):
    upload(page, monday=SHEET.format(2))
    expect(page.get_by_text("1 order · 2 boxes")).to_be_visible()
    type_into(page, 1, 2, "3", confirm=False)
    go_to(page, "Plan")
    expect(page.get_by_text("1 order · 3 boxes")).to_be_visible()
    go_to(page, "Orders")
    open_tab(page, "Trucks")
    expect(page.get_by_text("Add or remove a common truck")).to_be_visible()
    type_into(page, 0, 1, "17", confirm=False)
    go_to(page, "Fewest trucks")
    expect(page.get_by_text("17 × 7.5 t box")).to_be_visible()
    type_into(page, 0, 1, "4")
    expect(page.get_by_text("4 × 7.5 t box")).to_be_visible()
    settle(page)
    page.reload()
    expect(page.get_by_text("4 × 7.5 t box")).to_be_visible()


def test_a_what_if_keeps_an_edit_that_is_ended_by_the_menu(server, visit):
    result = day("Van")
    Store().add("Monday", result.problem, result.settings, result.plan)
    page = visit(f"{server.url}/what_if")
    open_tab(page, "Drop or resize orders")
    expect(page.get_by_text("Or edit any line below")).to_be_visible()
    type_into(page, 0, 3, "7", confirm=False)
    go_to(page, "Scenarios")
    go_to(page, "What if")
    press(page, "Solve again")
    page.wait_for_url("**/routes*")
    changed, _ = Store().inputs(Store().all()[0].id)
    assert changed.customers[0].items[0].quantity == 7


def test_a_tab_that_stayed_open_through_a_restart_takes_the_next_upload_and_quick_edits(start_server, visit):
    server = start_server()
    page = visit(server.url)
    upload(page, monday=SHEET.format(2))
    expect(page.get_by_text("1 order · 2 boxes")).to_be_visible()
    settle(page)
    server.stop()
    app = page.get_by_test_id("stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    start_server(port=server.port)
    expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
    upload(page, tuesday=SHEET.format(5) + "Inn,1,5,6,120,80,100,no,5\n")
    expect(page.get_by_text("2 orders · 6 boxes")).to_be_visible()
    type_into(page, 1, 2, "7")
    expect(page.get_by_text("2 orders · 8 boxes")).to_be_visible()
    settle(page)
    page.keyboard.press("Enter")  # the grid still has the focus, one row down
    field = page.locator("#portal").locator("input, textarea")
    field.fill("3")
    field.press("Enter")
    expect(page.get_by_text("2 orders · 10 boxes")).to_be_visible()


def test_a_products_cells_are_saved_as_they_are_typed(page):
    upload(page, orders=BY_ARTICLE, products="SKU,Length,Width,Height,Weight\nSOF,210,90,80,58\n")
    press(page, "Plan this day")
    expect(page).to_have_title("Plan · Stowroute")
    go_to(page, "Orders")
    open_tab(page, "Your products")
    expect(page.get_by_text("1 of 1 product")).to_be_visible()
    type_into(page, 0, 5, "70", confirm=False)
    open_tab(page, "As understood")
    expect(page.get_by_text("140 kg")).to_be_visible()


def test_a_name_can_be_typed_while_the_field_before_it_is_answered(server, visit):
    """The page's first run reads the orders, and its second does not."""
    Tab().upload(monday=SHEET.format(2))
    page = visit(f"{server.url}/plan?draft={Tab().seen.name.removeprefix(ORDERS)}")
    name = page.get_by_label("Save as", exact=True)
    reach(page.get_by_label("Time limit (seconds)", exact=True)).fill("5")
    name.fill("Mon")
    settle(page)
    page.keyboard.type("day")
    expect(name).to_have_value("Monday")
