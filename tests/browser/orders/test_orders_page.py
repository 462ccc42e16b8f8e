"""Editing in the tables, which only a browser can do."""

from playwright.sync_api import expect

from tests.browser.harness import click, go_to, open_tab, reach, settle, type_into, upload

NAME = "<b>{{x}}</b> **y** `z`"
SHEET = f"Customer,Qty,x,y,L,W,H\nDepot,,0,0,,,\n{NAME},two,3,4,120,80,100\n"


def test_edits_mend_an_error_and_survive_other_pages(page):
    upload(page, day=SHEET)
    expect(page.get_by_text('row 3, column "Qty", value "two"')).to_be_visible()
    type_into(page, 1, 2, "2")
    expect(page.get_by_text("1 order · 2 boxes")).to_be_visible()
    type_into(page, 1, 2, "3", confirm=False)
    open_tab(page, "As understood")  # ends the edit and closes its tab at once
    expect(page.get_by_text("1 order · 3 boxes")).to_be_visible()

    stops = page.frame_locator("iframe").first
    reach(stops.locator(".stow-dot")).hover()
    expect(stops.locator(".stow-tip")).to_contain_text(NAME)

    open_tab(page, "Trucks")
    expect(page.get_by_text("Add or remove a common truck")).to_be_visible()
    type_into(page, 0, 1, "4")
    expect(page.get_by_text("4 × 7.5 t box")).to_be_visible()

    go_to(page, "Scenarios")
    go_to(page, "Orders")
    click(page.get_by_role("button", name="Plan this day"))
    expect(page.get_by_role("button", name="Solve")).to_be_visible()
    settle(page)
    expect(page.get_by_text("1 order · 3 boxes")).to_contain_text("4 × 7.5 t box")
