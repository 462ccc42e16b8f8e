"""Their plan beside ours, many days, carriers, slots and the night run."""

import csv
import json

import pytest

import solver
from stowroute import batches
from stowroute.common import planfile
from stowroute.common.units import METRIC, date_in_words
from stowroute.store import Store
from stowroute.views.comparisons.days import sentences, trucks_covering
from stowroute.views.plans import own_plan, tables
from tests.stowroute.cli.cases import files_of
from tests.stowroute.cli.running import small_day, stowroute

HEAD = "Order,Customer,X,Y,L,W,H,Weight,Route,Sequence,Date,Status,Carrier cost,Rep\n"


def files(folder, *rows):
    lines = [f"{n},Shop {n},{x},0,{size},60,85,70,{rest},=Kim" for n, (x, size, rest) in enumerate(rows, 1)]
    (folder / "orders.csv").write_text(HEAD + "\n".join(lines))
    (folder / "fleet.csv").write_text("vehicle,count,length,width,height,max_stops\nVan,3,340,175,190,2")
    return [folder / "orders.csv", "--fleet", folder / "fleet.csv", "--depot", "0,0", "--time-limit", 1]


def crossing(date, status="Open"):
    stops = ((10, "A,1"), (-10, "A,2"), (11, "B,1"), (-11, "B,2"))
    return [(x, 60, f"{route},{date},{status},") for x, route in stops]


def table(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(("case", "cost"), [("own-plan", 34), ("route-limits", 48), ("carrier", 62)])
def test_the_small_cases(case, cost, capsys, tmp_path):
    day, out = (*files_of(case, tmp_path), "--depot", "0,0"), tmp_path / "plan.json"
    assert stowroute(capsys, "solve", *day, "--strict", "--time-limit", 2, "--out", out).status == 0
    assert json.loads(out.read_text())["cost"] == pytest.approx(cost)
    assert stowroute(capsys, "check", out).status == 0


def test_no_saving_is_claimed_for_an_order_that_we_leave(capsys, tmp_path):
    day = files(
        tmp_path, *crossing("2026-11-02"), (500, 900, "B,3,2026-11-02,Open,"), (1, 60, ",,2026-11-02,Open,")
    )
    outcome = stowroute(capsys, "solve", *day, "--out", tmp_path / "p.json", "--out", tmp_path / "p.html")
    result = planfile.loads((tmp_path / "p.json").read_bytes())
    both = own_plan.compared(result)
    assert (both.theirs.distance, both.ours.distance, both.left_by_us, both.without_route) == (84, 44, 1, 1)
    assert result.plan.own_plan.distance > 1000
    for text in (outcome.out, (tmp_path / "p.html").read_text()):
        assert all(sentence in text for sentence in own_plan.sentences(result, METRIC))
        assert "saves 40 km" in text
        assert "3 stops in its shift" in text


def test_own_routes_are_kept(capsys, tmp_path):
    assert (
        "84 km" in stowroute(capsys, "solve", *files(tmp_path, *crossing("2026-11-02")), "--own-routes").out
    )
    assert stowroute(capsys, "solve", *small_day(tmp_path), "--own-routes").status == 2


def test_adopted_routes_keep_their_names_through_a_move(capsys, tmp_path):
    day = files(tmp_path, *crossing("2026-11-02"))
    stowroute(capsys, "solve", *day, "--own-routes", "--out", tmp_path / "p.json")
    result = planfile.loads((tmp_path / "p.json").read_bytes())

    def names(plan):
        return {trip.customers[0]: plan.name_of(n).partition(", ")[2] for n, trip in enumerate(plan.trucks)}

    assert names(result.plan) == {"Shop 1": "route A", "Shop 3": "route B"}
    assert sorted(tables.trucks_table(result, METRIC)["Route"]) == ["A", "B"]
    first = [trip.customers[0] for trip in result.plan.trucks].index("Shop 1")
    moved = solver.move_stop(
        result.problem, result.plan, "Shop 2", from_truck=first, to_truck=first, position=0
    )
    assert names(moved) == {"Shop 2": "route A", "Shop 3": "route B"}
    assert names(solver.adapt(result.problem, moved)) == names(moved)
    assert not solver.solve(result.problem, max_iterations=50, start_from=moved).route_names


def test_a_row_for_each_order(capsys, tmp_path):
    day = files(tmp_path, (10, 60, ",,,Open,"), (90, 60, ",,,Open,20"), (5, 900, ",,,Open,"))
    names = [tmp_path / name for name in ("p.orders.csv", "p.carrier.csv", "p.json")]
    stowroute(capsys, "solve", *day, "--slots", 120, *(part for name in names for part in ("--out", name)))
    rows = [(r["Order"], r["Status"], r["Arrival"], r["Slot end"], r["Rep"]) for r in table(names[0])]
    assert rows == [
        ("1", "planned", "08:10", "10:00", "'=Kim"),
        ("2", "carrier", "", "", "'=Kim"),
        ("3", "unserved", "", "", "'=Kim"),
    ]
    assert [(row["Order"], row["Cost"]) for row in table(names[1])] == [("2", "20.0")]
    saved = json.loads(names[2].read_text())
    assert saved["by_carrier"] == [{"customer": "Shop 2", "cost": 20}]
    assert (saved["format_version"], saved["trucks"][0]["stops"][0]["slot"]) == (2, [480, 600])


def test_every_day_of_last_month(capsys, tmp_path):
    rows = [*crossing("2026-11-02", "Delivered"), *crossing("2026-11-03", "Delivered")[:1]]
    day = files(tmp_path, *rows, *crossing("2026-11-04", "Cancelled"))
    out = [part for name in ("d.csv", "d.html", "d.xlsx", "d.json") for part in ("--out", tmp_path / name)]
    outcome = stowroute(capsys, "compare", *day, "--sweep", "dates", "--strict", *out)
    assert outcome.status == 0, outcome
    days = [
        (r["Day"], r["Trucks"], r["Own distance (km)"], r["Saving (km)"]) for r in table(tmp_path / "d.csv")
    ]
    assert days == [("2026-11-02", "2", "84.0", "40.0"), ("2026-11-03", "1", "20.0", "0.0")]
    assert "Trucks for half of the days: 1" in outcome.out
    assert "ours saves 40 km" in (tmp_path / "d.html").read_text()
    assert stowroute(capsys, "export", tmp_path / "d.json", "--out", tmp_path / "e.html").status == 0
    for wrong in ([*day, "--out", tmp_path / "d.pdf"], [*day, "--date", "2026-11-02"], small_day(tmp_path)):
        assert stowroute(capsys, "compare", *wrong, "--sweep", "dates").status == 2


SPANS = """Customer,X,Y,L,W,H,Window start,Window end,Date
A,10,0,60,60,60,2027-01-04 08:00,2027-01-06 18:00,
B,11,0,60,60,60,2027-01-04 19:00,2027-01-07 18:00,
C,12,0,60,60,60,2027-01-06 08:00,2027-01-06 18:00,
D,13,0,60,60,60,2027-01-04 08:00,2027-01-07 18:00,2027-01-06
E,14,0,60,60,60,,,
Depot,0,0,,,,,,
"""


def every_day(capsys, tmp_path, day, *more):
    outcome = stowroute(capsys, "compare", *day, "--sweep", "dates", "--out", tmp_path / "d.json", *more)
    return outcome, batches.loads((tmp_path / "d.json").read_bytes())


def test_each_order_counts_on_one_day(capsys, tmp_path):
    day = [part for part in files(tmp_path) if part not in ("--depot", "0,0")]
    day[0].write_text(SPANS)
    _, batch = every_day(capsys, tmp_path, day)
    stops = {v.name: sorted(c for t in v.result.plan.trucks for c in t.customers) for v in batch.variants}
    assert stops == {"2027-01-04": ["A", "E"], "2027-01-05": ["B"], "2027-01-06": ["C", "D"]}


def test_skipped_orders_and_days_are_named(capsys, tmp_path):
    faulty = [(5, "long", f"A,3,2026-11-0{number},Open,") for number in (2, 4)]
    day = files(tmp_path, *crossing("2026-11-02"), *crossing("2026-11-03")[:1], *faulty)
    outcome, batch = every_day(capsys, tmp_path, day, "--skip-bad-rows")
    said = " ".join(sentences(batch, METRIC))
    for text in (said, outcome.out):
        assert "Left out for an error in the files: Shop 6, order 6" in text
        assert "The saving may be smaller" in text
        assert f"for an error: {date_in_words('2026-11-04')}." in text


def test_many_days_on_a_cluster(capsys, tmp_path):
    distributed = pytest.importorskip("distributed")
    solver.prepare()  # compiled here once, rather than by the worker
    day = files(tmp_path, *crossing("2026-11-02"), *crossing("2026-11-03")[:1], *crossing("2026-11-04")[2:])
    loopback = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", **loopback) as cluster:
        more = "--scheduler", cluster.scheduler_address, "--time-limit", 30  # such small searches end early
        outcome, batch = every_day(capsys, tmp_path, day, *more)
        assert cluster.scheduler.n_tasks == 3
    assert outcome.status == 0
    found = {v.name: (v.result.plan.distance, v.result.plan.own_plan.distance) for v in batch.variants}
    assert found == {"2026-11-02": (44, 84), "2026-11-03": (20, 20), "2026-11-04": (44, 44)}
    assert "Over 3 days with routes of your own: ours saves 40 km" in outcome.out


def test_how_many_trucks_cover_the_days():
    assert [trucks_covering(range(1, 21), share) for share in (0.5, 0.9, 1)] == [10, 18, 20]


def test_a_night_run_is_what_the_app_opens(capsys, tmp_path):
    for name in ("Monday", "Tuesday"):
        assert stowroute(capsys, "solve", *small_day(tmp_path), "--save", name).status == 0
    opened = Store().last_opened()
    assert (opened.name, opened.finished, Store().result(opened).plan.distance) == ("Tuesday", True, 20)


def test_the_version(capsys):
    outcome = stowroute(capsys, "--version")
    assert (outcome.status, outcome.out.split()[0]) == (0, "stowroute")
