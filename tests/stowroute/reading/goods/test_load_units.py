"""Which pallet or cage a line goes on, and the table that describes those."""

import json
import math
from dataclasses import replace

import pytest

import stowroute
from solver.for_app import USUAL_UNITS
from stowroute.reading import demos, setup
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.summary import summarise
from tests.stowroute.cli.running import stowroute as run
from tests.stowroute.reading.goods.lines import (
    CARTONS,
    PRODUCTS,
    REEFER,
    error,
    items,
    problem,
    units,
    warnings,
)
from tests.stowroute.reading.tables.inline_tables import question, read, with_column

EURO = USUAL_UNITS[0]
HEADER = "Load unit,Length,Width,Deck height,Max height,Tare,Max weight,Walls,Stackable"
DOLLY = f"{HEADER}|Dolly,60,40,17,150,4,250,no,no"


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("Load unit: EUR/Roll container", ["euro pallet", "roll cage"]),
        ("Loading unit: Cage/loose", ["roll cage", ""]),
        ("Ladungsträger: Europalette/Industriepalette", ["euro pallet", "pallet"]),
        ("Unité de charge: palette Europe/vrac", ["euro pallet", ""]),
        ("Ladingdrager: rolcontainer/blokpallet", ["roll cage", "pallet"]),
        ("Pallet type: GMA/", ["US pallet", ""]),
        ("Pick onto: 120 x 80 cm/-", ["euro pallet", ""]),
    ],
)
def test_usual_headers_and_spellings(column, expected):
    assert units(with_column(CARTONS, column)) == expected


@pytest.mark.parametrize(
    "table",
    [
        with_column(CARTONS, "Load unit: Carton/Pallet"),
        with_column(CARTONS, "Load unit: LU0001/LU0002"),
        with_column(CARTONS, "Handling unit: 340123/340124"),
        with_column(CARTONS, "Pallet type: Half/Quarter"),
        "Item,L,W,H,Weight,Load unit|Bricks,120,80,150,900,Euro pallet|Tiles,120,100,90,800,Pallet",
        "Item,L,W,H,Weight,Pallet type|Bricks,120,80,150,900,Euro|Glue,40,30,20,9,Euro",
    ],
)
def test_a_column_that_says_what_a_line_is_stays_carried(table):
    header = table.partition("|")[0].rpartition(",")[2]
    assert units(table) == ["", ""]
    assert all(header in item.extras for item in items(table))


def test_the_user_may_put_pallet_sized_goods_on_a_pallet():
    table = "Item,L,W,H,Weight,Load unit|Press,120,80,150,900,Euro pallet"
    assert units(table, column={"Load unit": "load_unit"}) == ["euro pallet"]


def test_the_line_comes_first_then_the_product_the_customer_and_the_option():
    stops = "Customer,X,Y,Load unit|Ash,1,1,EUR|Elm,2,2,|Oak,3,3,loose"
    lines = "Customer,SKU,Qty,Load unit|Ash,MILK,1,GMA|Ash,COLA,1,|Elm,MILK,1,|Elm,COLA,1,|Oak,COLA,1,"
    expected = ["US pallet", "euro pallet", "roll cage", "pallet", ""]
    assert units(stops, lines, PRODUCTS, REEFER, load_unit="pallet") == expected
    day = problem(stops, lines, PRODUCTS, REEFER, load_unit="pallet")
    assert [customer.load_unit for customer in day.customers] == ["euro pallet", "pallet", ""]


def test_each_order_of_one_stop_keeps_its_own_unit():
    stops = "Customer,Order no,X,Y,Load unit|Ash,A1,1,1,EUR|Ash,A2,1,1,cage"
    lines = "Customer,Order no,Item,L,W,H|Ash,A1,Cola,40,30,20|Ash,A2,Rice,40,30,20"
    assert units(stops, lines) == ["euro pallet", "roll cage"]


def test_a_collection_is_on_a_unit_only_if_its_line_says_so():
    table = (
        "Order no,Customer,X,Y,SKU,Qty,Job type,Load unit"
        "|1,Ash,1,1,COLA,1,Delivery,EUR|1,,,,RICE,1,Delivery,|1,,,,MILK,1,Collection,"
        "|2,Elm,2,2,COLA,1,Collection,pallet|3,Oak,3,3,MILK,1,Swap,"
    )
    expected = ["euro pallet", "euro pallet", "", "pallet", "roll cage", ""]
    assert units(table, f"{PRODUCTS}|RICE,40,30,20,9,,", REEFER, load_unit="GMA") == expected


def test_an_empty_cell_on_a_complete_line_is_loose():
    table = "Customer,X,Y,Item,L,W,H,Load unit|Ash,1,1,Cola,40,30,20,EUR|Ash,1,1,Ladder,40,30,20,"
    assert units(table) == ["euro pallet", ""]


def test_ready_pallets_are_not_picked_onto_the_usual_unit():
    table = "Item,L,W,H,Weight|Bricks,120,80,150,900|Glue,40,30,20,9"
    assert units(table, load_unit="EUR") == ["", "euro pallet"]
    assert "row 2 are taken to be ready pallets" in warnings(table, load_unit="EUR")
    assert units("Item,Pallets,Weight|Bricks,2,900", load_unit="cage", pallet="80x60x70") == [""]


def test_what_cannot_go_on_its_unit_is_named_once():
    table = "Item,L,W,H,Weight|Sofa,200,90,70,60|Safe,60,60,60,900|Cola,40,30,20,9"
    (said,) = (line for line in warnings(table, load_unit="cage").splitlines() if "loose" in line)
    assert "Sofa is too large" in said
    assert said.endswith("either: Safe.")


def test_an_unknown_name_is_asked_about():
    table = with_column(CARTONS, "Load unit: Dolly/EUR")
    asked = question(table, strict=False)
    assert (asked.about.row, asked.about.value) == (2, "Dolly")
    answered = [units(table, word={key: value})[0] for _, key, value in asked.answers]
    assert answered == ["", *(unit.name for unit in USUAL_UNITS)]
    assert units(table, DOLLY, word={"load_unit:dolly": "loose"})[0] == "Dolly"
    assert (
        question("Customer,X,Y,SKU|Ash,1,1,MILK", PRODUCTS.replace("cage", "Dolly"), REEFER).about.value
        == "MILK"
    )
    assert "not known" in error(CARTONS, load_unit="Dolly").message


@pytest.mark.parametrize("goods", [CARTONS, "Customer,X,Y,Item,L,W,H|Ash,1,1,Cola,40,30,20"])
@pytest.mark.parametrize(
    "table",
    [
        DOLLY,
        "Name,L (mm),W (mm),Deck (mm),Max height (mm),Empty weight,Weight limit|Dolly,600,400,170,1500,4,250",
        "Ladehilfsmittel,Länge,Breite,Eigenhöhe,Gesamthöhe,Tara,Tragkraft|Dolly,60,40,17,150,4,250",
    ],
)
def test_a_table_of_units_is_known_by_its_columns(goods, table):
    (unit,) = problem(goods, table, load_unit="dolly").load_units
    assert list(vars(unit).values()) == ["Dolly", 600, 400, 170, 1500, 4, 250, False, False]


def test_trucks_with_a_deck_and_a_tare_are_no_load_units():
    trucks = "Name,Length,Width,Height,Deck height,Tare,Payload|Luton,400,200,200,90,2400,1000"
    assert read(CARTONS, trucks).tables[1].kind is Kind.FLEET


def test_a_row_named_like_a_preset_gives_what_differs():
    day = problem(with_column(CARTONS, "Load unit: EUR/Europalette"), "Load unit,Max height|Euro Pallet,160")
    assert day.load_units == (replace(EURO, name="Euro Pallet", max_height=1600),)
    assert problem(CARTONS, "Load unit,Max weight|EPAL,none").load_units[0].max_weight == math.inf
    assert units(with_column(CARTONS, "Load unit: euro pallet"), "Load unit,Tare|EPAL,20") == ["EPAL"] * 2


@pytest.mark.parametrize(
    ("row", "column", "said"),
    [
        ("Dolly,60,,17,150,4,250,,", "Width", "Enter its width"),
        ("Dolly,60,40,170,150,4,250,,", "Max height", "includes the deck"),
        ("Dolly,60,40,17,150,40,25,,", "Max weight", "includes the tare"),
        ("Dolly,0.6,40,17,150,4,250,,", "Length", "Check its unit"),
        ("Dolly,60,40,17,150,4,250,some,", "Walls", "yes or no"),
        ("Loose,60,40,17,150,4,250,,", "Load unit", "needs a name"),
        ("dolly,60,40,17,150,4,250,,|Dolly,60,40,17,150,4,250,,", "Load unit", "Row 2 has this name"),
    ],
)
def test_a_faulty_unit_is_pointed_out(row, column, said):
    found = error(CARTONS, f"{HEADER}|{row}")
    assert (found.column, said in found.message) == (column, True)


def test_the_blank_template_does_no_harm_and_works_once_filled_in():
    blank = demos.downloads("templates")[-1]
    assert problem(CARTONS, blank).load_units == ()
    assert (
        problem(CARTONS, replace(blank, data=blank.data + b"Dolly,60,40,17,150,4\n")).load_units[0].tare == 4
    )


def test_inspect_lists_the_units_and_what_goes_on_them():
    reading = read(
        "Customer,X,Y,SKU,Qty|Ash,1,1,MILK,3|Ash,1,1,COLA,5", PRODUCTS, REEFER, DOLLY, load_unit="Dolly"
    )
    summary = json.loads(json.dumps(summarise(reading.problem, reading), allow_nan=False))
    assert (summary["totals"]["on_load_units"], summary["totals"]["chilled"]) == (
        {"Dolly": 5, "roll cage": 3},
        3,
    )
    assert [unit["name"] for unit in summary["load_units"]] == ["Dolly", "roll cage"]


def test_only_a_set_up_that_needs_it_has_the_new_version():
    plain = setup.Setup(habits=Choices(speed=40))
    for usual, version in (
        (plain, 1),
        (replace(plain, load_units=(replace(EURO, max_weight=math.inf),)), 2),
        (replace(plain, habits=Choices(load_unit="cage")), 2),
        (replace(plain, habits=Choices(word={"hazards:3+8": "apart"})), 2),
    ):
        assert json.loads(setup.dumps(usual))["setup_version"] == version
        assert setup.loads(setup.dumps(usual), "set-up") == usual


def test_the_command_and_the_library_take_the_usual_unit(tmp_path, capsys):
    (path := tmp_path / "day.csv").write_text("Customer,X,Y,Item,L,W,H,Weight\nAsh,1,1,Cola,40,30,20,9\n")
    day = stowroute.read(path, routed=False, load_unit="EUR", on_warning=lambda _: None)
    assert day.customers[0].load_unit == "euro pallet"
    options = "inspect", path, "--depot", "0,0", "--load-unit"
    assert json.loads(run(capsys, *options, "cage").out)["customers"][0]["load_unit"] == "roll cage"
    assert run(capsys, *options, "Dolly").status == 2
    assert run(capsys, *options, "Dolly", "--word", "load_unit:Dolly=cage").status == 0
