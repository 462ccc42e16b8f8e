"""What the reader says about hazards, cold and load units, and columns that only look like those."""

import json

import pytest

from tests.stowroute.cli.running import stowroute as run
from tests.stowroute.reading.goods.lines import CARTONS, REEFER, problem, units, warnings
from tests.stowroute.reading.tables.inline_tables import question, read, with_column

APART = {"noted": {"hazards-apart": "yes"}}
CLASSES = with_column(CARTONS, "IMDG Class: 3/5.1")
CP3 = "Load unit,Length,Width,Deck height,Max height,Tare,Max weight,Stackable|CP3,114,114,14,110,25,1200,yes"
TRUCKS = "Vehicle,Length,Width,Height,Payload,Count|Van,400,180,190,1200,1|Rigid,800,245,230,9000,1"


@pytest.mark.parametrize(
    "column",
    [
        "UN No: 1090/2014",
        "UN: UN1090/UN2014",
        "Packing group: II/III",
        "Shipping name: Flammable liquid/Oxidizer",
    ],
)
def test_the_rest_of_a_dangerous_goods_list_raises_no_doubt(column):
    assert problem(with_column(CLASSES, column), **APART).separates_goods


def test_a_un_number_without_a_class_and_a_second_class_are_doubted():
    table = with_column(with_column(CARTONS, "IMDG Class: 3/"), "UN No: 1090/2014")
    assert 'no class under "IMDG Class", as in row 3' in warnings(table, strict=False)
    table = with_column(CLASSES, "Subsidiary hazard: 8/")
    assert "a further hazard class" in question(table, **APART).about.message


def test_the_doubt_about_cold_names_the_goods():
    table = with_column(CARTONS, "Temperature: frozen/")
    said = question(table, with_column(TRUCKS, "Container: yes")).about.message
    assert said.startswith("The frozen goods (Cola) need cooling")
    assert "any container. Write freezer under has" in said
    assert "(Cola) need a freezer" in question(table, REEFER).about.message


@pytest.mark.parametrize(
    ("diameter", "weight", "is_noted"), [(58, 250, True), (57, 250, False), (58, 700, False)]
)
def test_a_note_says_what_deck_would_hold_more(diameter, weight, is_noted):
    reading = read(f"Item,Qty,Diameter,Height,Unit weight,Load unit|Drum,80,{diameter},88,{weight},CP3", CP3)
    notes = " ".join(map(str, reading.findings.assumptions))
    assert reading.problem
    for words in ("CP3 holds only 1 × Drum", "116 × 116 cm would hold 4", "no unit can stand"):
        assert (words in notes) == is_noted


@pytest.mark.parametrize(
    ("name", "offered"),
    [("Gitterbox", "NAME"), ("Milk trolley", "roll cage"), ("euro plalet", "euro pallet")],
)
def test_only_a_like_unit_is_offered_for_an_unknown_one(name, offered):
    table = with_column(CARTONS, f"Load unit: {name}")
    assert question(table).about.flag.endswith(f'={offered}"')


@pytest.mark.parametrize(
    "column", ["Packed on: 2026-01-03", "Picked on: 3 Jan 2026", "Load carrier: DHL/UPS"]
)
def test_a_date_or_a_haulier_is_no_load_unit(column):
    assert units(with_column(CARTONS, column), strict=False) == ["", ""]
    assert units(with_column(CARTONS, column.split(":")[0] + ": EUR")) == ["euro pallet"] * 2


@pytest.mark.parametrize(
    "column", ["Hazards: Dog/Steep drive", "Hazards: Low bridge 3.5 m/", "ADR: Weg 7/Am See 3"]
)
def test_the_hazards_of_a_site_are_no_classes(column):
    assert "hazard_class" not in read(with_column(CARTONS, column)).tables[0].columns


@pytest.mark.parametrize(
    "column",
    [
        "Compartments: Single/Double",
        "Compartment: Box/Curtain",
        "Compartments: Chilled/Dry",
        "Container: 1/2",
    ],
)
def test_other_words_about_a_body_make_no_walls(column):
    fleet = problem(CARTONS, with_column(TRUCKS, column), strict=False).fleet
    assert [(truck.compartments, truck.container) for truck in fleet] == [((), False)] * 2


def test_inspect_reads_a_loading_job(tmp_path, capsys):
    (path := tmp_path / "boxes.csv").write_text(CARTONS.replace("|", "\n"))
    assert "inspect --loading" in run(capsys, "inspect", str(path)).err
    assert json.loads(run(capsys, "inspect", str(path), "--loading").out)["totals"]["boxes"] == 12
