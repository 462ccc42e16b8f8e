"""From a file of orders to the points of its stops."""

import warnings

import pytest

import stowroute
from stowroute import InputError
from stowroute.places import sources
from stowroute.places.matching import Finder
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.contents.customers.addresses import WHERE_TO_LOOK
from stowroute.reading.day import read_day
from stowroute.reading.setup import Setup, dumps, loads
from stowroute.roads import map_graph
from stowroute.scenarios.order_sheets import OrderSheets
from tests.stowroute.maps import geonames, orders, write_map

DEPOT = "50.0, 10.0"
OWN = (
    "Postcode,Street,Lat,Lon\nLS17 9AB,,53.91,-1.51\nLS17 9AD,,53.93,-1.53\n01067,Mühlstr. 4,50.001,10.001\n"
)


@pytest.fixture(scope="module")
def finder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("valley")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STOWROUTE_HOME", str(folder))
        source = map_graph.prepare(write_map(folder / "valley.osm.pbf"), "valley", sources.MAP)

    def find(address):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("STOWROUTE_HOME", str(folder))
            return Finder([source]).find(address)

    return find


def reading(*addresses, setup=None, **files):
    choices = {name: files.pop(name) for name in ("pin", "skip_bad_rows", "depot") if name in files}
    uploads = [Upload("orders.csv", orders(*addresses).encode()), *(Upload(*each) for each in files.items())]
    return read_day(uploads, Choices(**{"depot": DEPOT, **choices}), setup=setup)


def points(*addresses, **more):
    found = reading(*addresses, **more)
    assert found.problem, found.findings
    return [(stop.x, stop.y, stop.placed_by) for stop in found.problem.customers]


@pytest.mark.parametrize(
    ("address", "point", "level"),
    [
        ("MUEHLSTR. 4, Aston", (10.002, 50.0002), "house"),
        ("Mühlstrasse 4", (10.002, 50.0002), "house"),
        ("Mühlstraße 12 A Aston", (10.0044, 50.0002), "house"),
        ("Mühlstraße 4b, Aston", (10.002, 50.0002), "house"),
        ("Mühlstraße 22, 1067", (10.008, 50.0002), "house"),
        ("Mühlstraße 12-14, Aston", (10.004, 50.0002), "house"),
        ("1 Church St, Aston", (10.0002, 50.012), "house"),
        ("Brook, 1 Church St", (10.0398, 50.012), "house"),
        ("Dock 4, 1 Church St Rear, Brook", (10.0398, 50.012), "house"),
        ("1 Church St Brook", (10.0398, 50.012), "house"),
        ("1600 S Third Ave, Brook, PA 17101-0001", (10.034, 50.0002), "house"),
        ("1600 N 3rd Ave, Brook", (10.0302, 50.015), "house"),
        ("Mühlstraße 14, Aston", (10.004, 50.0002), "street"),
        ("Long Road, Aston", (10.01, 50.02), "street"),
        ("9 Nowhere Lane, Brook", (10.036, 50.006), "town"),
    ],
)
def test_a_map_finds_what_people_type(finder, address, point, level):
    match = finder(address)
    assert [(pytest.approx(each.point), each.level) for each in match.candidates] == [(point, level)]
    assert match.best
    assert not match.remark


@pytest.mark.parametrize(
    ("address", "label"),
    [
        ("1 Chruch Street, Aston", "Church Street 1, Aston"),
        ("Mühlstraße 4, Astom", "read as Aston"),
        ("Mühlstraße 4, Brook", "Mühlstraße 4, Aston"),
    ],
)
def test_another_spelling_or_town_is_said(finder, address, label):
    assert label in finder(address).remark


@pytest.mark.parametrize(
    ("address", "candidates"),
    [("1 Church Street", 2), ("1600 3rd Ave, Brook", 2), ("Mühlstraße 4, Farville", 1)],
)
def test_nothing_is_guessed_between_equals_or_outside_the_map(finder, address, candidates):
    match = finder(address)
    assert (match.best, len(match.candidates)) == (None, candidates)


def test_a_house_that_only_the_next_town_has_is_not_taken_for_ones_own(finder):
    own, other = finder("7 Church Street, Aston").candidates
    assert (own.level, own.label, other.label) == ("street", "Church Street, Aston", "Church Street 7, Brook")


@pytest.mark.parametrize("zipped", [False, True])
@pytest.mark.parametrize(
    ("address", "point"),
    [
        ("Hof 1, 1067", (10.005, 50.005)),
        ("5 Main St, Brook 17101-2345", (10.035, 50.005)),
        ("Au 3 fl-9490", (10.05, 50.05)),
        ("2 Mill Lane, Edge, ls179ab", (-1.57, 53.94)),
    ],
)
def test_postcodes_are_matched_as_people_type_them(address, point, zipped):
    assert points(address, **{"DE.zip" if zipped else "DE.txt": geonames(zipped)}) == [(*point, "postcode")]


def test_of_two_towns_with_one_name_neither_is_taken_unless_it_is_near():
    (question,) = reading("Hof 1, Newtown", DE=geonames()).findings.questions
    assert len(question.answers) == 2
    assert points("Hof 1, Newtown", DE=geonames(), depot="48.1, 11") == [(11, 48, "town")]
    assert points("Hof 1, Newtown", DE=geonames(), pin={"C1": question.answers[0].value})[0][2] == "pin"


def test_a_postcode_far_from_its_town_is_a_serious_doubt():
    (doubt,) = reading("Hof 1, 80001 Aston", DE=geonames()).findings.serious
    assert "km apart" in doubt.about.message


def test_a_house_that_contradicts_its_postcode_is_not_taken_without_a_word(tmp_path):
    files = {"DE.txt": geonames(), "valley.pbf": write_map(tmp_path / "v.osm.pbf").read_bytes()}
    (doubt,) = reading("Mühlstraße 4, 80001 Aston", **files).findings.serious
    assert "far from its postcode" in doubt.about.message


def test_a_second_line_counts_only_if_it_is_a_town_or_a_street(tmp_path):
    rows = ["A,1 Church St,Brook,", "B,Acme Ltd,Mühlstr. 4,Aston", "C,Mühlstr. 12,Rear entrance,"]
    text = "\n".join(["Customer,Address 1,Address 2,Town,L,W,H", *(f"{row},9,9,9" for row in rows)])
    files = Upload("o.csv", text.encode()), Upload("v.pbf", write_map(tmp_path / "v.osm.pbf").read_bytes())
    day = read_day(files, Choices(depot=DEPOT)).problem
    assert [stop.x for stop in day.customers] == [10.0398, 10.002, 10.004]


def test_a_row_of_the_firms_table_holds_only_in_its_own_district():
    own = b"Address,Postcode,Lat,Lon\n12 High St,LS17 9AB,53.9,-1.5"
    assert points("12 HIGH STREET, ls179ab", **{"own.csv": own}) == [(-1.5, 53.9, "table")]
    assert not reading("12 High St, LS1 4AB", **{"own.csv": own}).problem


def test_a_day_of_addresses_opens_on_one_question():
    findings = reading("Hof 1, Aston", "Hof 2, Aston").findings
    assert ([question.option for question in findings.questions], findings.errors) == ([WHERE_TO_LOOK], [])


def test_an_address_that_is_not_found_can_be_skipped():
    assert "C2" in str(reading("1067", "99999", DE=geonames()).findings.errors[0])
    assert len(points("1067", "99999", "Newtown", DE=geonames(), skip_bad_rows=True)) == 1


def test_the_firms_table_comes_first_and_is_remembered(tmp_path):
    files = {
        "own.csv": OWN.encode(),
        "DE.txt": geonames(),
        "valley.pbf": write_map(tmp_path / "v.osm.pbf").read_bytes(),
    }
    addresses = "Mühlstraße 4, 1067 Aston", "Mühlstraße 12, 1067 Aston", "9 Hill Rd, ls17 9ad"
    expected = [(10.001, 50.001, "table"), (10.004, 50.0002, "house"), (-1.53, 53.93, "postcode")]
    assert points(*addresses, **files) == expected
    first = reading(*addresses, **files)
    assert (
        points(*addresses, setup=loads(dumps(Setup().learning(first.choices, first.files)), "")) == expected
    )
    assert {"GeoNames" in credit for credit in first.problem.provenance.credits} == {False}


def test_a_pin_moves_only_its_own_customer_and_gives_way_to_new_coordinates():
    keys = reading("01067 Aston", "01067 Aston", DE=geonames()).orders.place_keys
    moved = points("01067 Aston", "01067 Aston", DE=geonames(), setup=Setup(pins={keys["C1"]: (10.5, 50.5)}))
    assert moved == [(10.5, 50.5, "pin"), (10.005, 50.005, "postcode")]
    text = b"Customer,Address,Lat,Lon,L,W,H\nC1,1 Mill Lane,50.1,10.1,60,60,85"
    found = read_day(
        [Upload("o.csv", text)], Choices(depot=DEPOT), setup=Setup(pins={"1 mill lane": (10.5, 50.5)})
    )
    assert found.problem.customers[0].x == 10.1
    assert any("earlier pins" in warning.message for warning in found.findings.warnings)


def test_the_library_takes_files_and_a_late_order_is_looked_up_in_them(tmp_path):
    (tmp_path / "orders.csv").write_text(orders("Hof 1, 17101"))
    (tmp_path / "DE.zip").write_bytes(geonames(zipped=True))
    with warnings.catch_warnings(action="ignore"):
        day = stowroute.read(tmp_path / "orders.csv", places=tmp_path / "DE.zip", depot="01067")
    assert (day.depot.x, day.depot.found_only) == (10.005, "postcode")
    assert "GeoNames" in day.provenance.credits[0]
    assert OrderSheets(day, None)._looked_up("Au 3, FL-9490")["x"] == 10.05
    with pytest.raises(ValueError, match="may be Newtown"):
        OrderSheets(day, None)._looked_up("Newtown")


@pytest.mark.parametrize("name", ["valley.osm.pbf", "DE.zip", "DE.txt", "empty.osm.pbf"])
def test_a_cut_off_file_is_refused_and_leaves_nothing(tmp_path, name):
    whole = (
        write_map(tmp_path / "whole.osm.pbf").read_bytes() if "valley" in name else geonames("zip" in name)
    )
    (tmp_path / name).write_bytes(b"" if "empty" in name else whole[:-25])
    (tmp_path / "orders.csv").write_text(orders("01067"))
    with pytest.raises(InputError, match=f"{name}: .*(again)"):
        stowroute.read(tmp_path / "orders.csv", tmp_path / name, depot=DEPOT)
    assert not list(sources.root().iterdir())


def test_cancelling_leaves_nothing(tmp_path):
    def cancel(share, doing):
        if "addresses" in doing:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        map_graph.prepare(write_map(tmp_path / "v.osm.pbf"), "v", sources.MAP, cancel)
    assert not list(sources.root().iterdir())


def test_a_key_from_a_set_up_file_leads_nowhere_else():
    assert sources.find_all(["../..", "map-" + "0" * 20]) == []
