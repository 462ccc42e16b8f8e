"""A sweep on the Sensitivity page. The rule sets are part of the story test."""

from playwright.sync_api import expect

from stowroute import batches
from stowroute.store import Store
from tests.browser.harness import COMPILING_MS, click, reach, settle
from tests.stowroute.samples import day


def test_a_sweep_survives_a_reload_and_a_variant_can_be_kept(server, visit):
    result, store = day("Lorry"), Store()
    scenario = store.add("Monday", result.problem, result.settings, result.plan)
    page = visit(f"{server.url}/sensitivity")
    click(page.get_by_role("radio", name="Truck type"))
    expect(page.get_by_role("button", name="Run the sweep")).to_be_visible()
    reach(page.get_by_role("spinbutton")).fill("1")
    click(page.get_by_role("button", name="Run the sweep"))
    expect(page.get_by_text("Run it to see")).to_be_hidden()
    settle(page)

    page.reload()
    expect(page.get_by_role("button", name="Download the report")).to_be_visible(timeout=COMPILING_MS)
    expect(page.get_by_text("Which type of truck suits the day?")).to_be_visible()
    click(page.get_by_role("radio", name="Only Van"))
    expect(page.locator(".routes-map .stow-depot")).to_be_visible()
    click(page.get_by_role("button", name="Save as a scenario"))
    expect(page.get_by_text("Saved as Monday · Only Van")).to_be_visible()
    settle(page)

    study = batches.loads(store.study(scenario.id, "truck-type"))
    assert study.baseline.result.settings.time_limit == 1
    assert {saved.name for saved in store.all()} == {"Monday", "Monday · Only Van"}
