from dataclasses import replace

import pytest

import solver
from solver import Item, Rules, Vehicle
from solver.common import wording
from stowroute import batches
from stowroute.batches.cases import cases_for
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.reasons import in_units
from stowroute.common.result import Result, Settings
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.common.what_if_effect import HARDER, LOOSER
from stowroute.reading.articles_to_measure import articles_to_measure
from stowroute.scenarios.differences import input_differences
from stowroute.scenarios.direction import direction
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.scenarios.what_if import require_lockable
from tests.solver.api.test_without_sizes import VAN, WASHER, goods, shops, some_measured
from tests.solver.days import solved

HIRED = Vehicle(name="Van", max_volume=12, max_pallets=6, payload=1100)
DAY = shops([goods(piece_volume=7.5, weight=310)], [goods(piece_volume=4.5, weight=520)], fleet=[HIRED])
PALLETS = shops([goods("Pallet", pallets=4, quantity=4, weight=100)], fleet=[HIRED])


def edited(problem, units=METRIC, **cells):
    sheets = OrderSheets(problem, units)
    table = sheets.boxes()
    for column, cell in cells.items():
        table.loc[0, column] = cell
    sheets.apply_boxes(table)
    return sheets.mistakes or sheets.customers["A"].items[0]


def late(problem, **cells):
    sheets = OrderSheets(problem, METRIC)
    table = sheets.late_orders()
    for column, cell in {"customer": "New", "x": 1, "y": 1, **cells}.items():
        table.loc[0, column] = cell
    sheets.apply_late_orders(table)
    return sheets.mistakes or sheets.customers["New"].items[0]


def test_amounts_are_edited_in_the_planners_units():
    assert edited(DAY, piece_volume=8) == goods(piece_volume=8, weight=310)
    assert edited(DAY, IMPERIAL, piece_volume=100).piece_volume == pytest.approx(2.8317, abs=1e-4)


def test_pallets_and_their_count_change_together():
    assert (
        edited(PALLETS, quantity=6)
        == edited(PALLETS, pallets=6)
        == goods("Pallet", pallets=6, quantity=6, weight=100)
    )


def test_sizes_come_and_go_all_three_at_once():
    assert edited(DAY, length=100) == ["A, goods: its width is empty."]
    assert edited(DAY, length=100, width=50, height=20) == goods(
        length=1000, width=500, height=200, weight=310
    )
    bare = edited(shops([WASHER], fleet=[VAN]), length=None, width=None, height=None)
    assert (bare.is_measured, bare.volume) == (False, WASHER.volume)


def test_a_late_order_says_what_the_others_say():
    assert late(DAY, weight=5) == ["Late orders, row 1: its volume is empty."]
    assert late(DAY, piece_volume=2) == ["Late orders, row 1: its weight is empty."]
    assert late(DAY, piece_volume=2, weight=5) == Item(id="Goods", piece_volume=2, weight=5)
    assert late(PALLETS, pallets=2, weight=150) == Item(id="Pallet", pallets=2, quantity=2, weight=150)
    assert late(shops([goods("Goods")], fleet=[HIRED])) == Item(id="Goods")


def test_a_late_order_on_a_measured_day_may_give_a_volume():
    assert late(shops([WASHER], fleet=[VAN]), item="new", piece_volume=0.4, weight=9).volume == 4e8
    assert late(some_measured(), item="spares", quantity=2) == goods(
        "spares", piece_volume=0.5, weight=40, quantity=2
    )


def test_changes_of_capacity_have_a_direction_and_words():
    smaller = replace(DAY, fleet=[replace(HIRED, max_volume=10)])
    assert (direction(DAY, smaller), direction(smaller, DAY)) == (HARDER, LOOSER)
    assert direction(DAY, replace(DAY, rules=Rules(usable=0.7))) == HARDER
    assert direction(DAY, replace(DAY, fleet=[replace(HIRED, length=9000, width=2400, height=2400)])) == ""
    assert list(map(str, input_differences(DAY, smaller, METRIC))) == ["Van: volume (m³) from 12 to 10"]


def test_a_locked_truck_must_still_hold_its_goods():
    base = Result(DAY, solved(DAY))
    require_lockable(base, DAY, [0])
    with pytest.raises(InputError, match=r"120\.0% of the truck's 10 m³"):
        require_lockable(base, replace(DAY, fleet=[replace(HIRED, max_volume=10)]), [0])


def test_the_plan_file_has_a_version_that_earlier_releases_refuse():
    result = Result(some_measured(), solved(some_measured()))
    assert planfile.to_document(result)["format_version"] == 3
    assert planfile.loads(planfile.dumps(result)).plan == result.plan


def study(kind, problem):
    return batches.run(
        batches.Request(kind=kind, problem=problem, settings=Settings(time_limit=1, threads=2))
    )


def test_sensitivity_leaves_out_the_rules_that_cannot_apply():
    batch = study("rules", DAY)
    assert [variant.label for variant in batch.variants] == ["As planned"]
    for kind in ("safety", "support"):
        with pytest.raises(InputError, match="need goods and trucks with sizes"):
            cases_for(kind, DAY, solver.Plan(trucks=()))
    assert len(cases_for("rules", some_measured(), solver.Plan(trucks=()))) == 5


def test_sweeps_scale_amounts_and_capacities():
    none = solver.Plan(trucks=())
    totals = [sum(c.volume for c in case.problem.customers) / 1e9 for case in cases_for("demand", DAY, none)]
    assert totals == pytest.approx([12, 13.2, 14.4, 15.6, 18])
    assert [case.problem.fleet[0].max_pallets for case in cases_for("truck-type", DAY, none)] == [6, 4, 7, 9]


def test_capacities_are_named_in_the_planners_units():
    assert in_units(wording.capacity("loading_metres", 6.096), IMPERIAL) == "20 ft of floor"
    assert in_units(wording.capacity("volume", 12e9), IMPERIAL) == "423.8 ft³"


@pytest.mark.parametrize("cell", [0, None])
def test_an_amount_cannot_be_edited_away(cell):
    assert "would take no room" in edited(DAY, piece_volume=cell)[0]
    assert "would take no room" in edited(PALLETS, pallets=cell)[0]
    assert isinstance(late(DAY, piece_volume=cell, weight=5), list)


def test_a_guess_stays_one_until_its_own_figure_is_given():
    guessed = shops([goods(piece_volume=1, weight=50, estimated=("volume", "weight"))], fleet=[VAN])
    assert edited(guessed, piece_volume=2).estimated == ("weight",)
    assert edited(guessed, length=100, width=50, height=20).estimated == ("weight",)
    assert edited(guessed, weight=60).estimated == ("volume",)


def test_a_late_order_has_the_sizes_that_were_just_entered():
    sheets = OrderSheets(some_measured(), METRIC)
    lines, new = sheets.boxes(), sheets.late_orders()
    lines.loc[1, ["length", "width", "height"]] = 100, 50, 20
    new.loc[0, ["customer", "item"]] = "B", "spares"
    sheets.apply_boxes(lines)
    sheets.apply_late_orders(new)
    assert sheets.customers["B"].items[-1].length == 1000


def test_late_pallets_may_be_given_by_their_count():
    assert late(PALLETS, item="Pallet", quantity=3, weight=200) == Item(
        id="Pallet", pallets=3, quantity=3, weight=200
    )


def test_an_article_is_a_share_of_all_that_is_unmeasured():
    day = shops([goods("Goods", piece_volume=9)], [goods("Kegs", piece_volume=1)], fleet=[HIRED])
    assert [(each.article, each.share) for each in articles_to_measure(day)] == [("Kegs", 0.1)]
