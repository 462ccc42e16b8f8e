import math
from dataclasses import replace
from html import unescape

import pytest

from solver import Period, Rules, Travel
from stowroute import exports
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.views.plans.risks import lateness, risks
from stowroute.views.routes.timeline import timeline_figure
from stowroute.views.times.assumptions import assumptions, assumptions_of_days
from stowroute.views.times.shading import Drive, shading
from stowroute.views.times.traffic import periods_in_words
from tests.stowroute.views.times.timed_days import HOME, long_day, lorry, planned, shop, trip

RUSH = Period(start=420, end=540, factor=2)
CENTRE = replace(HOME, area="<b>centre")


def shaded(*periods, ends=(HOME, HOME)):
    """Of a day from 06:00 to 18:00, in which the second truck drives between these ends until 08:00."""
    drives = [Drive(0, 360, 1080, (HOME, HOME)), Drive(1, 360, 480, ends)]
    return shading(Travel(traffic=periods), drives, (340, 1100), 2, METRIC).traces


def in_rush():
    return planned(lorry(), trip(390, [(shop("A", 60, 10), 480, 480)], 575), travel=Travel(traffic=[RUSH]))


def test_the_rush_is_shaded_and_the_timeline_drives_as_the_plan_does():
    figure = timeline_figure(in_rush(), METRIC)
    (band,) = figure.select_traces({"name": "Traffic: driving takes 2 times as long"})
    assert (band.base, band.x) == ((420,), (120,))
    assert "07:00–09:00" in band.hovertext[0]
    assert next(figure.select_traces({"name": "Driving"})).x == pytest.approx((90, 85))
    assert [label.text for label in figure.layout.annotations] == ["×2"]


def test_a_larger_factor_is_darker_and_a_factor_for_all_day_is_only_named():
    always = Period(start=0, end=math.inf, factor=1.2)
    bands, note = shaded(always, RUSH, Period(start=960, end=1020, factor=1.5))
    assert bands["base"] == [420, 960]
    morning, evening = (float(colour[:-1].rpartition(",")[2]) for colour in bands["marker"]["color"])
    assert morning > evening > 0
    assert note["name"] == "Unshaded: driving takes 1.2 times as long"
    assert [trace["name"] for trace in shaded(always)] == ["All day: driving takes 1.2 times as long"]


def test_an_areas_period_shades_only_the_legs_that_touch_it():
    own = replace(RUSH, area=CENTRE.area, factor=3)
    assert shaded(own) == []
    (leg,) = shaded(own, ends=(HOME, CENTRE))
    assert (leg["y"], leg["base"], leg["x"]) == ([1], [420], [60])
    assert leg["name"] == "To, from or in &lt;b&gt;centre: 2 times as long"


def test_the_periods_in_words_are_those_that_hold():
    periods = [RUSH, Period(start=480, end=600, factor=1.5), replace(RUSH, area="docks", factor=3)]
    assert periods_in_words(Travel(traffic=periods), METRIC) == (
        "Driving takes 2 times as long from 07:00 to 08:00 and 1.5 times as long from 08:00 to 10:00. "
        "In docks, it takes 3 times as long from 07:00 to 09:00."
    )


def test_a_report_says_what_its_times_assume():
    report = unescape(exports.render(long_day(rules=Rules(done_by=True)), ".html").decode())
    for words in (
        "No traffic",
        "For all trucks: the EU’s rules",
        "30 min starting between 12:00 and 13:00",
        "must be finished",
    ):
        assert words in report
    assert "Break of 45 min, on the road to the depot" in report


def test_typical_traffic_is_called_so_and_days_that_differ_are_named():
    result = in_rush()
    provenance = replace(result.problem.provenance, typical_traffic="a town")
    typical = Result(replace(result.problem, provenance=provenance), result.plan)
    assert assumptions(typical, METRIC)[0].startswith("Traffic that is typical of a town, not measured.")
    days = [("Monday", result), ("Tuesday", typical)]
    assert [line.split(":")[0] for line in assumptions_of_days(days, METRIC)] == ["Monday", "Tuesday"]


def test_a_break_at_the_limit_is_one_line_and_goods_that_stay_aboard_are_named():
    assert risks(long_day(), METRIC) == [
        "1 driver with a break that cannot be put off: "
        "Lorry 1 (after 4 h 30 min of driving, limit 4 h 30 min).",
        "1 truck with collected goods still aboard when the day ends: "
        "Lorry 1, second trip at Home (2 × keg from Near).",
        "A day 10 % or 20 % slower would make nothing late.",
    ]


def there_and_back(far, minutes=20, **rules):
    return planned(lorry(**rules), trip(0, [(shop("A", far, minutes), far, far)], 2 * far + minutes))


@pytest.mark.parametrize(
    ("far", "minutes", "rules", "figures", "breach"),
    [
        (130, 20, {"hours_rule": "eu"}, "4 h 20 min of driving without", "break the law"),
        (60, 230, {"hours_rule": "eu"}, "5 h 50 min of work without", "break the law"),
        (235, 20, {"hours_rule": "us"}, "7 h 50 min of driving without", "break the law"),
        (115, 20, {"max_driving_hours": 4}, "3 h 50 min of driving in the shift", "exceed the firm’s limit"),
    ],
)
def test_a_driver_near_a_limit_is_named_and_a_slow_day_passes_it(far, minutes, rules, figures, breach):
    near, slow, *_ = risks(there_and_back(far, minutes, **rules), METRIC)
    assert near.startswith(f"1 driver near a limit on hours: Truck 1 ({figures}")
    assert slow.startswith(f"A day 10 % slower would make 1 driver {breach}")


def test_the_laws_longest_day_is_named_once():
    visits = [(shop("A", 10, window_end=100), 10, 10), (shop("B", 60, window_start=695), 80, 695)]
    near, slow, _ = risks(planned(lorry(hours_rule="eu"), trip(0, visits, 775)), METRIC)
    assert near.endswith("Truck 1 (12 h 55 min of duty in the shift, limit 13 h 00 min).")
    assert slow.startswith("A day 10 % slower would make 1 driver break the law")


def test_a_driver_with_more_than_15_minutes_in_hand_is_not_named():
    assert not any("near a limit" in risk for risk in risks(there_and_back(127, hours_rule="eu"), METRIC))


def test_under_done_by_slower_unloading_makes_a_stop_late():
    day_out = trip(0, [(shop("A", 10, 100, window_end=115), 10, 10)], 120)
    result = planned(lorry(), day_out, rules=Rules(done_by=True))
    assert risks(result, METRIC)[0] == "1 stop with little slack: A (5 min)."
    ((_, minutes),) = lateness(result.problem, result.plan.trucks, 0.1).stops
    assert minutes == pytest.approx(6)
    assert lateness(replace(result.problem, rules=Rules()), result.plan.trucks, 0.1).stops == []
