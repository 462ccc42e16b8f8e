"""What figures, tables, maps and Find say of units, cold goods and containers."""

from dataclasses import replace

import pytest

from solver import Customer, Plan, Problem, Rotation, Site, Unit, Unserved, build_truck, with_units
from stowroute.common.names import trucks_in_words
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.reading.contents.goods import kept_apart
from stowroute.scenarios import moving
from stowroute.views.loads.positions import door_in_words, positions_in_words
from stowroute.views.loads.steps import blocks
from stowroute.views.plans import bounds, display, search, summary, tables
from stowroute.views.plans.dock_work import dock_work_in_words
from stowroute.views.plans.orders import orders_table
from stowroute.views.plans.version_code import version_of
from stowroute.views.routes.route_map import map_data
from stowroute.views.routes.timeline import timeline_figure
from tests.stowroute.exports.picked_day import picked_day
from tests.stowroute.samples import day
from tests.stowroute.samples_with_goods import CONTAINER, DRUM, ICE, REEFER, drums, placed, trailer, wholesale


def with_plan(result, **changes):
    return replace(result, plan=replace(result.plan, **changes))


def by_label(figures):
    return {label: (value, note) for label, value, note in figures}


def test_units_are_counted_with_their_cases_and_weighed_with_their_tare():
    result = wholesale()
    figures = by_label(summary.headline(result, METRIC))
    assert figures["Orders served"][1] == "3 units and 1 box"
    whole = "Load: 2 euro pallets, 1 roll cage and 1 box, with 43 cases on the units."
    assert (summary.load_in_words(result, 0), summary.load_in_words(trailer(), 0)) == (whole, "")
    stops = tables.stops_table(result.as_loaded, METRIC)
    assert stops[["Units", "Boxes", "Weight (kg)"]].to_numpy().tolist() == [[1, 13, 199], [2, 31, 352]]
    shown = display.for_display(stops)
    assert shown["Goods"][1] == "2 euro pallets, with 31 cases"
    assert not {"Units", "Boxes"} & {*shown}


def test_the_floor_is_told_in_places_or_else_by_area():
    assert by_label(summary.headline(trailer(), METRIC))["Fill by floor"] == ("97 %", "47 % by volume")
    for result, units, note in (
        (trailer(), METRIC, "33 of 34 places"),
        (wholesale(), METRIC, "2.8 of 14.7 m²"),
        (wholesale(), IMPERIAL, "30 of 158 ft²"),
    ):
        assert by_label(summary.truck_figures(result.as_loaded, 0, units))["Fill by floor"][1] == note


def us_pallets(count, weight=10, **changes):
    """Side by side in a container, whose floor takes 9 in straight rows and 10 if they interlock."""
    case = replace(
        ICE, temperature="ambient", weight=weight, quantity=count, load_unit="US pallet", **changes
    )
    problem = Problem.for_loading({"S": [case]}, [CONTAINER])
    cases = (placed("S", case, 0, 0),)
    units = tuple(Unit(id=f"U{n}", customer="S", load_unit="US pallet", boxes=cases) for n in range(count))
    loaded = with_units(problem, units)
    boxes = [placed("S", item, 1300 * n, 0) for n, item in enumerate(loaded.customers[0].items)]
    return Result(loaded, Plan(trucks=(build_truck(loaded, "20 ft", [], boxes),), units=units))


def test_places_are_the_most_that_fit_and_are_not_claimed_for_units_that_may_not_turn():
    turning, fixed = (us_pallets(4, rotation=each) for each in (Rotation.UPRIGHT, Rotation.FIXED))
    notes = [
        by_label(summary.truck_figures(each, 0, METRIC))["Fill by floor"][1] for each in (turning, fixed)
    ]
    assert notes == ["4 of 10 places", "5 of 13.9 m²"]


def test_heavy_pallets_lead_with_their_weight():
    value, note = by_label(summary.headline(us_pallets(1, weight=6975), METRIC))["Fill by weight"]
    assert (value, note.split(", ")[0]) == ("25 %", "10 % by floor")


def test_a_centred_load_is_as_long_as_its_boxes_and_its_gaps_are_in_inches():
    assert by_label(summary.truck_figures(drums(), 0, METRIC))["Loading metres"][0] == "0.9 m"
    assert "Block from the front wall to 79 in: a gap of 79 in." in summary.loading_notes(
        drums(), 0, IMPERIAL
    )


def test_cold_goods_that_go_by_carrier_are_in_the_headline():
    assert (
        by_label(summary.headline(picked_day(), METRIC))["Orders served"][1]
        == "1 by carrier, 1 with CHILLED goods"
    )


def test_round_goods_are_no_boxes():
    assert "Pieces loaded" in by_label(summary.headline(drums(), METRIC))
    assert summary.goods_with_cases([DRUM, ICE]) == "1 box and 2 other pieces"


def test_an_empty_plan_is_named_after_its_fleet():
    empty = with_plan(drums(), trucks=())
    assert summary.headline(empty, METRIC)[0][:2] == ("Containers", "0")
    assert summary.loading_in_words(empty.problem, empty.plan).startswith("0 containers")


def test_a_change_to_containers_speaks_of_containers():
    result = drums()
    fewer = with_plan(result, trucks=(replace(result.plan.trucks[0], boxes=result.plan.trucks[0].boxes[1:]),))
    assert "on or off a container" in dock_work_in_words(result, fewer)[0]
    assert moving.destinations(result, 0)["20 ft"].startswith("An extra container")


def test_a_plain_day_gains_no_column():
    result = day()
    listed = (tables.trucks_table, tables.stops_table, tables.boxes_table, orders_table)
    headings = {name for table in listed for name in table(result, METRIC)}
    assert not headings & {"Goods", "Units", "Cold", "On it", "Compartment", "Fill by floor (%)"}


def test_cold_goods_are_marked_in_every_view():
    result, both = wholesale().as_loaded, "CHILLED and FROZEN"
    assert list(tables.trucks_table(result, METRIC)["Cold"]) == [both]
    assert list(tables.stops_table(result, METRIC)["Cold"]) == [both, ""]
    assert list(orders_table(result, METRIC)["Cold"]) == [both, "", ""]
    assert list(tables.boxes_table(result, METRIC)["Compartment"]) == [
        "frozen",
        "chilled",
        "ambient",
        "ambient",
    ]
    pub, shop = map_data(result, METRIC)["trucks"][0]["stops"]
    assert (pub.get("cold"), both in pub["tip"], shop.get("cold")) == (True, True, None)
    assert both in search.in_words(result, search.matches(result, "Pub")[0], METRIC, with_places=False)
    timeline = timeline_figure(result, METRIC)
    assert len(next(timeline.select_traces({"name": "Chilled or frozen goods"})).x) == 1
    left = with_plan(result, trucks=(), unserved=(Unserved(customer="P", reason="It is closed."),))
    assert list(tables.unserved_table(left)["Cold"]) == [both]


def test_the_order_list_names_the_units_of_each_order():
    table = orders_table(wholesale(), METRIC)
    assert dict(zip(table["Order"], table["Units"], strict=True)) == {
        "P": "P-1",
        "SO-1": "S-1; S-2",
        "SO-2": "S-2",
    }


@pytest.mark.parametrize(
    ("query", "goods"),
    [
        ("wine", "Euro pallet 2 of 2, S-2: 4 × WIN Wine."),
        ("so 2", "Euro pallet 2 of 2, S-2: 4 × WIN Wine."),
        ("LAG", "Euro pallet 1 of 2, S-1: 18 × LAG Lager; Euro pallet 2 of 2, S-2: 9 × LAG Lager."),
        ("p-1", "Roll cage 1 of 1, P-1: 12 × MILK (CHILLED)."),
        ("ice", "Loose: 1 × ICE (FROZEN)."),
    ],
)
def test_find_says_which_unit(query, goods):
    result = wholesale()
    assert search.in_words(result, search.matches(result, query)[0], METRIC).endswith(f". {goods}")


def test_find_works_without_routes_and_for_what_is_left_behind():
    result = trailer()
    fewer = replace(result.plan.trucks[0], boxes=result.plan.trucks[0].boxes[:-1])
    result = with_plan(
        result, trucks=(fewer,), unserved=(Unserved(customer="S", reason="Full.", partly=True),)
    )
    said = [search.in_words(result, match, METRIC) for match in search.matches(result, "S-32")]
    assert said == ["Euro pallet 33 of 33, S-32: 60 × LAG Lager. Unserved. Full."]
    loaded, _ = (search.in_words(result, match, METRIC) for match in search.matches(result, "lager"))
    assert loaded.startswith("Truck 1. Euro pallet 1 of 33, S-0: 60 × LAG Lager;")
    assert loaded.endswith("and 27 more units.")
    assert summary.loading_in_words(result.problem, result.plan) == "1 truck, 1 euro pallet left behind"


def test_each_compartment_has_its_own_door():
    trip = wholesale().plan.trucks[0]
    assert door_in_words(trip, trip.boxes[:1], REEFER) == "; in the frozen compartment, by its own door"
    assert door_in_words(trip, trip.boxes[2:], REEFER) == "; in the ambient compartment"
    place = positions_in_words(blocks(trip), REEFER, METRIC, trip)[1]
    assert place == "On the floor, at the dividing wall ahead, at the left wall, in the chilled compartment"


def test_a_container_is_never_a_truck_with_a_cab():
    result = drums()
    plan, problem = result.plan, result.problem
    assert (plan.name_of(0), summary.loading_in_words(problem, plan)) == ("Container 1", "1 container")
    assert (
        trucks_in_words(Plan(trucks=(*plan.trucks * 2, day().plan.trucks[0]))) == "1 truck and 2 containers"
    )
    listed = (tables.trucks_table, tables.boxes_table, tables.securing_table)
    texts = [
        *(display.in_words_of(plan, table(result, METRIC)).to_string() for table in listed),
        *map(str, summary.headline(result, METRIC) + summary.truck_figures(result, 0, METRIC)),
        *summary.loading_notes(result, 0, METRIC),
        *positions_in_words(blocks(plan.trucks[0]), CONTAINER, METRIC),
        bounds.in_words(result),
    ]
    assert [text for text in texts if "cab" in text.lower() or "truck" in text.lower()] == []
    assert any(text.startswith("Cargo: 530 kg, with its centre 2.43 m") for text in texts)


def test_what_is_proven_holds_only_for_the_units_as_built():
    result = with_plan(trailer(), lower_bound=1)
    assert bounds.verdict(result) == "optimal, with the units as built"
    assert "as they are built" in bounds.in_words(result)
    assert bounds.verdict(drums()) == "optimal"


def test_goods_that_are_kept_apart_bring_one_word_on_dangerous_goods():
    result = wholesale()
    assert summary.NO_RULING not in summary.notices(result)
    pub, shop = result.problem.customers
    shop = replace(shop, items=tuple(replace(item, apart_from=("bleach",)) for item in shop.items))
    apart = replace(result, problem=replace(result.problem, customers=(pub, shop)))
    assert summary.notices(apart).count(summary.NO_RULING) == 1
    doubts = replace(apart.problem.provenance, doubts=(f"Which classes? {kept_apart.NO_RULING}.",))
    asked = with_plan(
        replace(apart, problem=replace(apart.problem, provenance=doubts)), lower_bound=apart.plan.cost
    )
    said = " ".join([*summary.notices(asked), bounds.in_words(asked)])
    assert [said.count(words) for words in ("Which classes", "no ruling", "read rightly")] == [1, 1, 1]


def test_a_split_order_says_why_wherever_it_is_mentioned():
    beer = replace(ICE, id="beer", temperature="ambient")
    shop = Customer(id="S", name="Shop", x=1, y=0, items=(ICE, beer))
    truck = replace(REEFER, compartments=(), has=("freezer",))
    problem = Problem(depot=Site(id="depot", x=0, y=0), customers=(shop,), fleet=(truck,))
    trips = tuple(build_truck(problem, "Reefer", ["S"], [placed("S", item, 0, 0)]) for item in shop.items)
    result, why = Result(problem, Plan(trucks=trips, split=("S",))), "it has frozen goods that cannot share"
    (notice,) = summary.notices(result)
    assert notice.startswith(f"The order of Shop is split over trucks 1 and 2, since {why}")
    assert all(why in note for note in tables.stops_table(result, METRIC)["Note"])
    assert why in orders_table(result, METRIC)["Note"][0]
    assert why in map_data(result, METRIC)["trucks"][1]["stops"][0]["tip"]


def test_the_version_changes_with_what_is_on_a_unit_and_a_move_counts_units():
    result = trailer()
    first, *others = result.plan.units
    rebuilt = with_plan(result, units=(replace(first, boxes=first.boxes[::-1]), *others))
    assert version_of(rebuilt, 0) != version_of(result, 0)
    fewer = with_plan(result, trucks=(replace(result.plan.trucks[0], boxes=result.plan.trucks[0].boxes[2:]),))
    assert dock_work_in_words(result, fewer)[0].startswith("2 units must move on or off a truck.")
