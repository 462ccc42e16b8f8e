"""What-ifs with traffic, drivers' hours and ends."""

from dataclasses import replace

import numpy as np
import pytest

import solver
from solver import Break, Matrix, Period, Rules, Site, Travel
from stowroute import exports
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from stowroute.common.units import METRIC
from stowroute.common.what_if_effect import HARDER, LOOSER, SAME
from stowroute.scenarios import traffic
from stowroute.scenarios.comparing import amounts
from stowroute.scenarios.differences import input_differences
from stowroute.scenarios.direction import direction
from stowroute.scenarios.fair_comparison import WhatIf, only_orders_differ, solve_fairly
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.scenarios.what_if import require_lockable, with_orders
from stowroute.traffic.areas import Area, Traffic
from stowroute.traffic.delays import scaled, with_delays
from stowroute.views.plans.brief import earlier_plan_in_words
from tests.solver.days import customer, day, solved, truck
from tests.stowroute.views.times.timed_days import sheets

RUSH = Period(start=420, end=540, factor=1.5)
CENTRE = Area(
    name="Centre",
    periods=(Period(start=420, end=600, factor=2),),
    corners=((30, -5), (50, -5), (50, 5), (30, 5)),
    geographic=False,
)
FIRM = Traffic(everywhere=Area(periods=(RUSH,)), areas=(CENTRE,))
VAN = truck(shift_start=420, shift_end=1080, cost_per_hour=30)
A, B = customer("A", 40, window_end=520), customer("B", 60, window_end=530)
FREE = day([A, B], VAN)
SLOW = replace(FREE, travel=Travel(traffic=[RUSH]))
BY_AREA = traffic.with_other_traffic(FREE, FIRM)
LUNCH = Break(start=720, end=780, minutes=30)


def with_van(problem=FREE, **changes):
    return replace(problem, fleet=[replace(VAN, **changes)])


def chosen(problem, key, *weekday):
    return traffic.with_other_traffic(
        problem, traffic.choices_of_traffic(problem, FIRM)[key].traffic, *weekday
    )


@pytest.mark.parametrize(
    ("factor", "share", "expected"),
    [(1.6, 1.5, 1.9), (1.6, 0.5, 1.3), (1.6, 0, 1), (0.8, 2, 0.9), (0.8, 0, 0.8), (1, 3, 1), (90, 10, 100)],
)
def test_heavier_traffic_is_never_quicker(factor, share, expected):
    assert scaled(factor, share) == expected


def test_a_typical_day_keeps_the_drawn_areas_and_says_that_it_is_typical():
    town = chosen(FREE, "town")
    assert [c.area for c in town.customers] == ["Centre", ""]
    assert (town.travel.factor_at(480), town.travel.factor_at(480, "Centre")) == (1.3, 2)
    assert with_delays(town, 2).provenance.typical_traffic == "a town with adjustments"
    off = chosen(town, "none")
    assert (off.travel.traffic, off.provenance.typical_traffic) == ((), "")


def test_the_date_decides_the_weekday_and_without_one_the_planner_does():
    sunday = replace(FREE, customers=[replace(B, date="2027-01-03")])
    assert chosen(sunday, "city", "monday").travel.factor_at(480) == 1
    assert [chosen(FREE, "city", on).travel.factor_at(480) for on in ("monday", "sunday")] == [1.7, 1]


@pytest.mark.parametrize(
    ("easy", "hard", "words"),
    [
        (FREE, SLOW, "Traffic from none to 07:00–09:00 × 1.5"),
        (FREE, BY_AREA, "Traffic from none to 07:00–09:00 × 1.5, 07:00–10:00 × 2 in Centre"),
        (
            FREE,
            chosen(FREE, "city"),
            "Traffic from none to typical of a large city (not measured, up to 2 times as long)",
        ),
        (BY_AREA, with_delays(BY_AREA, 1.5), "Traffic delays from as given to 150 % of that"),
        (
            BY_AREA,
            replace(BY_AREA, customers=[BY_AREA.customers[0], replace(B, area="Centre")]),
            "B: area from none to Centre",
        ),
        (FREE, replace(FREE, rules=Rules(done_by=True)), "Finish within the window from off to on"),
        (FREE, with_van(hours_rule="us"), "van: drivers’ hours from no rules to US rules"),
        (
            with_van(hours_rule="us"),
            with_van(hours_rule="eu"),
            "van: drivers’ hours from US rules to EU rules",
        ),
        (FREE, with_van(max_driving_hours=8), "van: most driving from no limit to 8 h"),
        (
            with_van(break_minutes=30, break_start=720, break_end=780),
            with_van(breaks=(Break(start=540, end=540, minutes=15), LUNCH)),
            "van: break from 30 min starting between 12:00 and 13:00 "
            "to 15 min at 09:00; 30 min starting between 12:00 and 13:00",
        ),
    ],
)
def test_each_change_has_its_direction_and_its_words(easy, hard, words):
    assert (direction(easy, hard), direction(hard, easy)) == (HARDER, LOOSER)
    assert list(map(str, input_differences(easy, hard, METRIC))) == [words]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (SLOW, replace(FREE, travel=Travel(traffic=[replace(RUSH, start=480, end=600)]))),
        (FREE, replace(FREE, travel=Travel(traffic=[RUSH, Period(start=0, end=360, factor=0.8)]))),
        (FREE, with_van(ends_at="70,0")),
        (with_van(breaks=(LUNCH,)), with_van(breaks=(replace(LUNCH, start=780, end=840),))),
        (
            limited := with_van(SLOW, max_driving_hours=2),
            replace(limited, customers=[replace(A, window_start=510), B]),
        ),
    ],
)
def test_a_change_that_may_cut_both_ways_has_no_direction(one, other):
    assert direction(one, other) == ""
    assert input_differences(one, other, METRIC)


def test_an_area_counts_only_through_its_traffic():
    renamed = replace(SLOW, customers=[replace(A, area="North"), B])
    assert (direction(SLOW, renamed), input_differences(SLOW, renamed, METRIC)) == (SAME, [])
    roads = Matrix(ids=("depot", "A", "B"), distances=np.ones((3, 3)))
    easy, hard = (
        replace(BY_AREA, travel=replace(BY_AREA.travel, matrix=replace(roads, areas=areas)))
        for areas in (None, np.full((3, 3), "Centre"))
    )
    assert (direction(easy, hard), direction(hard, easy)) == (HARDER, LOOSER)
    assert [entry.what for entry in input_differences(easy, hard, METRIC)] == ["Area of 9 legs"]


def with_late_order(base, **cells):
    sheets = OrderSheets(base, METRIC)
    rows, cells = sheets.late_orders(), {"customer": "C", "y": 0, "item": "box"} | cells
    rows.loc[0, list(cells)] = list(cells.values())
    sheets.apply_late_orders(rows)
    assert not sheets.mistakes
    return traffic.with_traffic_kept(base, with_orders(base, list(sheets.customers.values())), FIRM)


@pytest.mark.parametrize(
    ("cells", "area"),
    [({"x": 45}, "Centre"), ({"x": 90, "area": "CENTRE"}, "Centre"), ({"x": 60}, "Docks"), ({"x": 90}, "")],
)
def test_a_late_order_gets_its_area(cells, area):
    base = replace(BY_AREA, customers=[BY_AREA.customers[0], replace(B, area="Docks")])
    changed = with_late_order(base, **cells)
    assert (changed.customers_by_id["C"].area, changed.travel) == (area, base.travel)
    assert traffic.without_an_area(base, changed) == ([] if area else ["C"])
    assert only_orders_differ(base, changed)
    assert not only_orders_differ(base, with_delays(changed, 2))


def test_a_late_order_never_takes_the_row_of_a_trucks_end():
    changed = with_late_order(with_van(ends_at=Site(id="Yard", x=70, y=0)), customer="Yard", x=5)
    assert [(site.id, site.x) for site in changed.sites[3:]] == [("Yard (2)", 5), ("Yard", 70)]


def test_new_roads_keep_the_areas_of_the_old_legs_and_a_new_end_gets_its_own():
    areas = np.array([["", "Centre", ""], [""] * 3, [""] * 3])
    old = Matrix(ids=("depot", "A", "B"), distances=np.ones((3, 3)), areas=areas)
    new = Matrix(ids=("depot", "45,0", "B", "A"), distances=np.ones((4, 4)))
    base = replace(BY_AREA, travel=replace(BY_AREA.travel, matrix=old))
    changed = replace(with_van(BY_AREA, ends_at="45,0"), travel=replace(base.travel, matrix=new))
    kept = traffic.with_traffic_kept(base, changed, FIRM)
    assert np.argwhere(kept.travel.matrix.areas == "Centre").tolist() == [[0, 3]]
    assert kept.ends[0].area == "Centre"


def test_a_shift_that_now_runs_into_the_next_morning_meets_its_rush():
    longer = traffic.with_traffic_kept(BY_AREA, with_van(BY_AREA, shift_end=2000), FIRM)
    assert longer.travel.factor_at(1440 + 480) == 1.5


def test_each_plan_of_a_what_if_holds_in_its_own_traffic():
    free = replace(
        FREE, customers=[replace(A, window_end=490, service_minutes=20), replace(B, window_end=515)]
    )
    base, changed = Result(free, solved(free, 50)), replace(free, travel=SLOW.travel)
    found = solve_fairly(
        WhatIf(base=base, against="Monday", changed=changed, settings=Settings(time_limit=0.5, threads=1))
    )
    assert solver.check(free, found.improved) == solver.check(changed, found.plan) == []
    assert (found.improved.cost, len(found.improved.trucks), len(found.plan.trucks)) == (base.plan.cost, 1, 2)
    result = planfile.loads(planfile.dumps(Result(changed, found.plan, account=found.account)))
    times, late = earlier_plan_in_words(result, METRIC)
    assert times.endswith("against 2 h 00 min in the earlier plan.")
    assert late.endswith("1 stop would be late (B by 15 min).")
    assert "earlier plan" not in sheets(result)
    assert "Late for its window" in exports.render(result, ".html").decode()
    assert str(amounts(base, METRIC, [result])["Driving"]) == "2 h 00 min"
    assert "Driving" not in amounts(base, METRIC)
    with pytest.raises(InputError, match="Truck 1 cannot stay as loaded"):
        require_lockable(base, changed, [0])
