"""The password and the read-only link, on a loopback server that has a password."""

import httpx
from playwright.sync_api import expect

from stowroute.store import Store
from tests.browser.harness import click, download, drawn_routes, go_to, headline, press, reach, settle
from tests.stowroute.samples import day

NAME = "<img src=x onerror=window.broken=1> **x** `y` {{z}} $a$ :red[b] :tada: [c](d) www.a.example -> e"


def saved(name, customer="Studio"):
    result = day(customer)
    return Store().add(name, result.problem, result.settings, result.plan)


def test_a_link_opens_its_own_scenario_and_the_rest_needs_the_password(start_server, visit, tmp_path):
    shared, _ = saved("For the manager"), saved("Private")
    Store().share(shared.id)
    server = start_server(STOWROUTE_PASSWORD="open sesame")

    manager = visit(f"{server.url}/scenarios?share={Store().get(shared.id).link}")
    expect(headline(manager, "Orders served")).to_have_text("3 of 4")
    settle(manager)
    expect(manager.get_by_role("heading", level=1)).to_have_text("For the manager")
    expect(manager.get_by_test_id("stTopNavLink")).to_have_count(0)
    assert "Private" not in manager.content()
    press(manager, "Download")
    with manager.expect_download() as started:
        assert download(manager, "Truck sheets", tmp_path).read_bytes().startswith(b"%PDF")
    assert httpx.get(started.value.url, trust_env=False).headers["content-type"] == "application/pdf"
    manager.keyboard.press("Escape")

    planner = visit(f"{server.url}/scenarios")
    for guess in ("open barley", "open sesame"):
        reach(planner.get_by_label("Planner password", exact=True)).fill(guess)
        assert "Private" not in planner.content()
        press(planner, "Sign in")
        expect(
            planner.get_by_text("Private" if "sesame" in guess else "not the planner password")
        ).to_be_visible()
    settle(planner)
    planner.reload()
    click(planner.locator(f".st-key-row-{shared.id}").get_by_role("button", name="Open"))
    press(planner, "Share")
    press(planner, "Revoke the link")
    expect(planner.get_by_text("Create a read-only link")).to_be_visible()

    expect(manager.get_by_text("This link is not valid")).to_be_visible()
    expect(headline(manager, "Trucks")).to_have_count(0)
    assert httpx.get(started.value.url, trust_env=False).status_code == 404

    press(planner, "Sign out")
    expect(planner.get_by_label("Planner password", exact=True)).to_be_visible()
    planner.reload()
    expect(planner.get_by_label("Planner password", exact=True)).to_be_visible()


def test_names_stay_text_on_every_page(server, visit):
    first = saved(NAME[:60], NAME)
    result = day(NAME)
    Store().add(NAME[-60:], result.problem, result.settings, result.plan, origin=first.id)
    page = visit(f"{server.url}/routes")
    expect(drawn_routes(page)).to_have_count(3)
    for title, shown in {
        "Routes": f"{NAME} is too long.",
        "Plan": f"Trucks: {NAME}",
        "What if": NAME,
        "Compare": f"From {NAME[:60].strip()} to {NAME[-60:].strip()}",
        "Scenarios": NAME[:60].strip(),
    }.items():
        go_to(page, title)
        main = page.get_by_test_id("stMain")
        expect(main.get_by_role("heading", level=1)).to_have_text(title)
        settle(page)
        assert shown in main.inner_text().replace("\u2060", "")
        expect(
            main.locator("img:not(.leaflet-tile), code, .katex, a[href*=example], a[href=d]")
        ).to_have_count(0)
    assert not any(frame.evaluate("window.broken") for frame in page.frames)
