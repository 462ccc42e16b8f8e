import pytest
from hypothesis import given
from hypothesis import strategies as st

from stowroute.places.addresses import parse_address
from stowroute.places.spelling import house_numbers, street_key


@pytest.mark.parametrize(
    ("text", "street", "number", "code", "town"),
    [
        ("Landstrasse 4, 9497, Triesenberg", "Landstrasse", "4", "9497", "Triesenberg"),
        ("Landstr.4 FL-9490 Vaduz", "Landstr.", "4", "9490", "Vaduz"),
        ("Hauptstraße 12 a, D-01067 Dresden, Germany", "Hauptstraße", "12 a", "01067", "Dresden"),
        ("1600 S 3rd St Apt 4, Harrisburg, PA 17101-1234", "S 3rd St", "1600", "171011234", "Harrisburg"),
        ("12345 Main St, Springfield", "Main St", "12345", "", "Springfield"),
        ("2301 Market, Camp Hill, PA", "Market", "2301", "", "Camp Hill"),
        ("Flat 2, 12-14 High Street, Leeds ls17 9ab", "High Street", "12-14", "LS179AB", "Leeds"),
        ("12, rue Haute, 75001 Paris", "rue Haute", "12", "75001", "Paris"),
        ("Via Roma, 12, 20121 Milano", "Via Roma", "12", "20121", "Milano"),
        ("Oudegracht 99, 3511 AE Utrecht", "Oudegracht", "99", "3511AE", "Utrecht"),
        ("ul. Długa 5, 00-238 Warszawa", "ul. Długa", "5", "00238", "Warszawa"),
        ("Acme Ltd, 3 Dock Road, Leeds, LS9", "Dock Road", "3", "LS9", "Leeds"),
        ("9490 Vaduz", "", "", "9490", "Vaduz"),
        ("501, Holtsville", "", "", "501", "Holtsville"),
    ],
)
def test_an_address_is_taken_apart(text, street, number, code, town):
    address = parse_address(text)
    postcode = address.postcode.code if address.postcode else ""
    assert (address.street, address.number, postcode, address.names[0]) == (street, number, code, town)


@given(st.text("aSt 12-,.#é(/\n", max_size=30))
def test_any_text_can_be_parsed_and_loses_no_number_to_nothing(text):
    address = parse_address(text)
    assert bool(address.street) == bool(address.number)
    assert " " not in street_key(address.street).stem


@pytest.mark.parametrize(
    "names",
    [
        ("Mühlstraße", "MUEHLSTRASSE", "Mühl-Str.", "Muhl Strasse", "Mühlstrassse"),
        ("South Third Street", "S 3rd St", "S. 3 St."),
        ("St John's Road", "Saint Johns Rd"),
        ("Avenue de l'Église", "av eglise"),
    ],
)
def test_spellings_of_one_street_meet(names):
    assert len({street_key(name).text for name in names}) == 1


def test_other_streets_stay_apart():
    names = (
        "North Road",
        "South Road",
        "N Main St",
        "S Main St",
        "Main Ave",
        "E Street",
        "12th St",
        "13th St",
    )
    assert len({street_key(name).text for name in names}) == len(names)


def test_a_range_holds_the_houses_of_its_side():
    assert house_numbers("12 - 16; 3 A") == ["12-16", "12", "14", "16", "3a"]
