"""Figures and pictures of trips with goods or trucks that have no sizes."""

from dataclasses import replace

import pytest

from solver import Counted, Item, Plan, Rules, Vehicle, build_truck
from stowroute import exports
from stowroute.batches import RULES, Batch
from stowroute.batches.cases import NO_RULE_APPLIES
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.ui.day_summary import day_in_words
from stowroute.views import static_images
from stowroute.views.comparisons import findings
from stowroute.views.drivers.stop_details import deliveries
from stowroute.views.loads import axles, securing
from stowroute.views.loads.colouring import BY_STRENGTH, BY_WEIGHT
from stowroute.views.loads.figure import load_spec
from stowroute.views.loads.fill_chart import fill_chart, fill_notes, fill_rows
from stowroute.views.loads.listing import loading_list
from stowroute.views.loads.steps import load_steps
from stowroute.views.plans import claims, display, summary, tables
from stowroute.views.plans.risks import risks
from stowroute.views.plans.version_code import version_of
from stowroute.views.routes.route_map import map_data
from tests.solver.days import customer, day
from tests.stowroute import samples
from tests.stowroute import samples_without_sizes as days


def counted_trip(truck, *orders, **rest):
    stops = [customer(name, items=items) for name, items in zip("ABC", orders, strict=False)]
    problem = day(stops, truck, **rest)
    load = [Counted(customer=c.id, item=i.id, quantity=i.quantity) for c in stops for i in c.items]
    return Result(problem, Plan(trucks=(build_truck(problem, truck.name, [c.id for c in stops], load),)))


def cells(result, units=METRIC):
    return [row.cells for row in fill_rows(result.problem, result.plan.trucks[0], units)[1]]


def figures(result):
    return {label: rest for label, *rest in summary.truck_figures(result, 0, METRIC)}


def test_how_full_a_trip_is_on_each_leg_includes_its_collections():
    assert cells(days.on_pallets()) == [
        ["12 of 15 pallets", "3,400 of 9,000 kg"],
        ["8 of 15 pallets", "2,200 of 9,000 kg"],
        ["11 of 15 pallets", "1,180 of 9,000 kg"],
        ["9 of 15 pallets", "180 of 9,000 kg"],
    ]
    assert summary.headline(days.on_pallets(), METRIC)[-1] == ("Fill by pallets", "80 %", "38 % by weight")


def test_goods_in_different_measures_fill_the_one_space():
    truck = Vehicle(name="Van", max_volume=12, max_pallets=10)
    result = counted_trip(truck, [Item(id="a", piece_volume=6)], [Item(id="b", pallets=5)])
    assert cells(result)[:2] == [["12 of 12 m³", "10 of 10 pallets"], ["6 of 12 m³", "5 of 10 pallets"]]
    assert "share one space" in fill_notes(result.problem, result.plan.trucks[0], METRIC)


def test_the_headline_is_a_measure_that_all_trips_share():
    truck = Vehicle(name="Rigid", max_pallets=15, payload=1000)
    both = counted_trip(truck, [Item(id="a", pallets=15, weight=100)], [Item(id="b", weight=300)])
    trips = [build_truck(both.problem, "Rigid", [g.customer], [g]) for g in both.plan.trucks[0].counted]
    result = replace(both, plan=Plan(trucks=tuple(trips)))
    assert summary.headline(result, METRIC)[-1] == ("Fill by weight", "20 %", "")


def test_a_measured_truck_holds_its_usable_share():
    truck = Vehicle(name="Van", length=2500, width=2000, height=2000)
    result = counted_trip(truck, [Item(id="a", piece_volume=7)], rules=Rules(usable=0.7))
    assert figures(result)["Fill by volume"] == ["100 %", "7 of 7 m³"]
    assert "70 % of the cargo space" in fill_chart(result.problem, result.plan.trucks[0], METRIC)


def test_loading_metres_are_feet_in_imperial_units():
    result = counted_trip(
        Vehicle(name="Rigid", max_loading_metres=6.096), [Item(id="a", loading_metres=3.048)]
    )
    assert cells(result, IMPERIAL)[0] == ["10 of 20 ft of floor"]


def test_an_amount_that_some_goods_lack_is_a_lower_limit_and_they_are_named():
    result = counted_trip(Vehicle(name="Van", payload=1000), [Item(id="a", weight=980)], [Item(id="Goods")])
    assert cells(result) == [["at least 980 of 1,000 kg"], ["not known"], ["empty"]]
    assert summary.notices(result) == [
        "Whether some goods (B) fit was not checked: they have no size, weight or volume."
    ]
    assert "1 truck near the payload: Truck 1 (at least 98 %)." in risks(result, METRIC)


def test_goods_that_no_capacity_limits_are_not_called_checked():
    result = counted_trip(Vehicle(name="Van", payload=1000), [Item(id="hay", piece_volume=90)])
    assert claims.checked_in_words(result.problem, result.plan.trucks, METRIC) == ""
    assert "(hay for A) fit was not checked" in summary.notices(result)[0]


def test_a_small_amount_is_not_shown_as_nothing():
    result = counted_trip(Vehicle(name="Van", max_volume=12), [Item(id="a", piece_volume=0.002)])
    assert figures(result)["Fill by volume"] == ["under 1 %", "under 0.01 of 12 m³"]
    assert "0.002" in display.as_text(display.for_display(tables.stops_table(result, METRIC)))[0]


def test_a_plan_with_nothing_known_says_so_and_gives_no_fill():
    result = days.nothing_known()
    result = replace(result, problem=replace(result.problem, rules=Rules(support=False)))
    assert summary.notices(result) == [claims.NOTHING_KNOWN]
    assert list(figures(result)) == ["Stops", "Distance"]
    assert day_in_words(result.problem, METRIC).startswith("3 orders · 3 consignments\n")


@pytest.mark.parametrize(
    "make, words",
    [
        (days.on_pallets, "12 pallets out, 9 pallets back"),
        (days.mixed, "5 boxes, 2 pallets and 3 other pieces out, 1 piece back"),
        (days.boxes_in_a_truck_without_sizes, "4 boxes"),
    ],
)
def test_only_what_has_sizes_is_called_a_box(make, words):
    assert summary.headline(make(), METRIC)[0].note == words


def test_a_map_tells_each_stops_goods_and_marks_collections():
    stops = map_data(days.on_pallets(), METRIC)["trucks"][0]["stops"]
    assert "4 pallets" in stops[0]["tip"]
    assert [bool(stop.get("collects")) for stop in stops] == [False, True, False]


@pytest.mark.parametrize("by", ["owner", BY_WEIGHT, BY_STRENGTH])
def test_estimated_room_is_drawn_apart_from_the_boxes_at_every_step(by):
    result = days.mixed()
    (trip,), (steps, full) = result.plan.trucks, load_steps(result, 0)

    def drawn(step):
        return {trace.get("name"): trace for trace in load_spec(result, 0, METRIC, step=step, by=by)["data"]}

    for number, step in enumerate(steps):
        boxes, rooms = (drawn(number)[name]["meta"]["boxes"] for name in ("boxes", "estimated room"))
        assert sorted(boxes + rooms) == list(step.aboard)
    traces = drawn(full)
    assert len(traces["boxes"]["meta"]["boxes"]) == len(trip.boxes)
    assert traces["estimated room"]["opacity"] < 0.5
    assert all("Estimated room" in text for text in traces["estimated room"]["hovertext"])
    assert "Centre of gravity" not in traces
    assert "old sofa" in drawn(len(steps) - 1)["estimated room"]["hovertext"][0]


def test_a_still_picture_dashes_each_room_that_leaves_the_depot():
    result = days.mixed()
    (trip,) = result.plan.trucks
    rooms = sum(not room.collect for room in trip.estimated)
    assert static_images.load_still(result.problem, trip).count("stroke-dasharray") == rooms > 0


def test_axles_beside_estimated_room_bear_all_the_weight_and_are_called_estimated():
    result = days.mixed()
    (trip,) = result.plan.trucks
    leaving = axles.worst_legs(result.problem, trip)
    assert sum(leg.axle.load for leg in leaving) >= 1300 + 900 + 590 - 1e-6
    assert "Estimated, not checked" in axles.in_words(result.problem, trip, METRIC)
    assert "Centre of gravity" not in figures(result)
    assert axles.worst_legs(days.by_weight().problem, days.by_weight().plan.trucks[0]) == []


def test_securing_names_the_steps_of_the_sheet_and_only_real_boxes():
    result = days.mixed()
    (trip,) = result.plan.trucks
    step_of = {entry.box: entry.step for entry in loading_list(result.problem, trip) if entry.box}
    slacks = securing.slack_in(result.problem, trip)
    assert slacks
    assert all(slack.steps == sorted({step_of[box] for box in slack.boxes}) for slack in slacks)


def test_a_driver_is_told_amounts_where_there_is_no_place():
    first, second, _ = deliveries(days.on_pallets(), 0, METRIC)
    assert first.goods == [("4 × Pallet", "1,200 kg")]
    assert second.collected == [("9 × empties", "180 kg, 9 pallets")]
    assert deliveries(days.mixed(), 0, METRIC)[1].goods[0].where.endswith("(estimated room)")


def test_a_version_changes_with_the_counted_goods():
    truck = Vehicle(name="Van")
    lines = Item(id="a"), Item(id="a", quantity=2), Item(id="a", piece_volume=2)
    assert len({version_of(counted_trip(truck, [line]), 0) for line in lines}) == 3


def test_a_truck_that_is_nearly_full_by_a_guess_is_a_risk():
    def said(estimated):
        item = Item(id="a", piece_volume=11.9, estimated=("volume",) if estimated else ())
        return " ".join(risks(counted_trip(Vehicle(name="Van", max_volume=12), [item]), METRIC))

    assert "1 truck nearly full by a guessed volume: Truck 1 (99 %)." in said(True)
    assert "full" not in said(False)


def test_a_study_of_rules_says_that_none_applies():
    result = days.on_pallets()
    batch = replace(Batch.of_scenarios({"As planned": result}), kind=RULES)
    assert findings.findings(batch, METRIC) == []
    assert findings.caveats(batch)[0].startswith(NO_RULE_APPLIES)
    assert NO_RULE_APPLIES in exports.render_batch(batch, ".html").decode()
    assert not findings.caveats(replace(Batch.of_scenarios({"As planned": days.mixed()}), kind=RULES))


def test_a_split_order_of_counted_goods_is_told_and_a_volume_is_converted():
    result = days.many_pieces()
    assert any("Shop 2 is too large for one truck" in notice for notice in summary.notices(result))
    assert "1,765.7 ft³" in reasons_in(result, IMPERIAL).plan.unserved[0].reason


def test_a_name_stays_text_in_the_chart():
    result = days.on_pallets()
    chart = fill_chart(result.problem, result.plan.trucks[0], METRIC)
    assert chart.count("&lt;script&gt;") == 2
    assert "<script" not in chart


def test_a_day_with_all_sizes_has_none_of_these_words():
    result = samples.day()
    assert not claims.checked_in_words(result.problem, result.plan.trucks, METRIC)
    assert not claims.what_to_measure(result.problem)
    assert "Pieces" not in tables.stops_table(result, METRIC)
