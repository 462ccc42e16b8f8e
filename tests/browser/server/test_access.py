"""What leaves the computer, and who can fetch what."""

from urllib.parse import urlsplit

import httpx
import segno
from playwright.sync_api import expect

from stowroute.actions import plan_edits
from stowroute.scenarios import moving
from stowroute.store import Store, Workspace
from tests.browser.harness import (
    download,
    drawn_routes,
    go_to,
    headline,
    open_tab,
    press,
    reach,
    settle,
    upload,
)
from tests.stowroute.samples import day


def saved():
    result = day("Van")
    return Store().add("Monday", result.problem, result.settings, result.plan)


def sign_in(page):
    reach(page.get_by_label("Planner password", exact=True)).fill("open sesame")
    press(page, "Sign in")


def test_only_map_tiles_are_asked_for(server, visitors):
    saved()
    page = visitors.visit(server.url)
    for title in (
        "Plan",
        "Routes",
        "What if",
        "Compare",
        "Sensitivity",
        "Scenarios",
        "Fewest trucks",
        "Orders",
    ):
        go_to(page, title)
        if title == "Routes":  # the map loads in a frame of its own, after the page has settled
            expect(drawn_routes(page)).to_have_count(3)
    assert {urlsplit(address).hostname for address in visitors.blocked} == {"tile.openstreetmap.org"}


def test_a_driver_at_another_address_and_a_download_after_signing_out(start_server, visit, tmp_path):
    saved()
    server = start_server(STOWROUTE_PASSWORD="open sesame")
    outside = server.url.replace("127.0.0.1", "depot.test")  # the browser maps this name to loopback
    planner = visit(f"{outside}/routes")
    sign_in(planner)
    press(planner, "Share")
    open_tab(planner, "A driver")
    press(planner, "Create the driver’s link")
    link = planner.locator("code").filter(has_text="share=", visible=True).inner_text()
    assert link.startswith(f"{outside}/?share=")
    shown = planner.get_by_alt_text("The link as a QR code").evaluate(
        "async img => (await fetch(img.src)).text()"
    )
    assert segno.make_qr(link).svg_inline(scale=4, light="white").partition(">")[2] in shown
    expect(visit(link).get_by_text("Window 08:00–09:00")).to_be_visible()

    planner.keyboard.press("Escape")
    press(planner, "Download")
    assert link.encode() in download(planner, "Truck sheets", tmp_path).read_bytes()
    with planner.expect_download() as started:
        press(planner, "Plan file")
    address = started.value.url.replace("depot.test", "127.0.0.1")
    cookies = {cookie["name"]: cookie["value"] for cookie in planner.context.cookies()}
    assert httpx.get(address, cookies=cookies, trust_env=False).is_success
    assert httpx.get(address, trust_env=False).status_code == 404
    planner.keyboard.press("Escape")
    press(planner, "Sign out")
    expect(planner.get_by_label("Planner password", exact=True)).to_be_visible()
    assert httpx.get(address, cookies=cookies, trust_env=False).status_code == 404


def test_only_a_planner_who_is_signed_in_can_upload(start_server, visit):
    planner = visit(start_server(STOWROUTE_PASSWORD="open sesame").url)
    sign_in(planner)
    expect(planner.get_by_role("button", name="Sign out")).to_be_visible()
    settle(planner)
    with planner.expect_response(lambda response: response.request.method == "PUT") as answered:
        upload(planner, orders="customer,x,y,length,width,height\nA,1,1,50,50,50\n")
    expect(planner.get_by_role("button", name="orders.csv").first).to_be_visible()
    settle(planner)
    assert answered.value.ok
    sent = answered.value.request.all_headers()
    headers = {name: sent[name] for name in ("cookie", "x-xsrftoken")}

    address = f"{answered.value.url}-other"  # the page may still be reading its own file

    def send(method, **body):
        return httpx.request(method, address, headers=headers, trust_env=False, **body).status_code

    assert send("PUT", files={"file": b"A"}) == 204
    assert send("DELETE") == 204  # as the middleware makes room
    press(planner, "Sign out")
    expect(planner.get_by_label("Planner password", exact=True)).to_be_visible()
    assert send("PUT", files={"file": b"A"}) == 403


def test_an_open_link_follows_the_plan_and_says_so(server, visit):
    scenario = saved()
    Store().share(scenario.id)
    manager = visit(f"{server.url}/?share={Store().get(scenario.id).link}")
    expect(headline(manager, "Trucks")).to_have_text("3")
    settle(manager)
    plan_edits.move(Workspace(), scenario, moving.Visit("B", 0), "Van", 0)
    expect(manager.get_by_text("has changed this plan since you opened it")).to_be_visible()
    expect(headline(manager, "Trucks")).to_have_text("4")
