"""A solve outlives clicks, reloads and the server itself."""

import psutil
from playwright.sync_api import expect

from tests.browser.harness import COMPILING_MS, fill, go_to, headline, press


def test_a_running_solve_survives_a_reload_and_its_plan_survives_the_server(start_server, visit):
    server = start_server(warm=True)
    page = visit(server.url)
    press(page, "Plan this day")
    fill(page, "Time limit (seconds)", "600")
    press(page, "Solve")
    expect(page.get_by_text("best so far:")).to_be_visible(timeout=COMPILING_MS)
    page.reload()
    expect(page.get_by_text("best so far:")).to_be_visible()
    press(page, "Stop")
    expect(page).to_have_title("Routes · Stowroute")
    finished = headline(page, "Distance").inner_text()

    go_to(page, "Plan")
    fill(page, "Time limit (seconds)", "600")
    fill(page, "Save as", "Cut short")
    press(page, "Solve")
    expect(page.get_by_text("best so far:")).to_be_visible()
    (worker,) = psutil.Process(server.process.pid).children()
    server.stop()
    page.close()

    page = visit(start_server().url + "/scenarios")
    expect(page.get_by_text(finished).last).to_be_visible()
    expect(page.get_by_text("Ended early")).to_have_count(1)
    press(page, "Open")
    expect(page.get_by_text("The app was closed before this solve ended.")).to_be_visible()
    expect(headline(page, "Distance")).to_contain_text("km")
    assert not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE
