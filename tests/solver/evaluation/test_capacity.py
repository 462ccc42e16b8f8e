import math

import pytest

from solver import Item, Rules, Vehicle
from solver.evaluation.capacity import (
    Measures,
    capacities_of,
    fullest_capacity,
    is_within_capacities,
    most_pieces,
    peak_of,
    shares_of,
)

RULES = Rules()
COUNTED = Vehicle(name="counted", max_volume=10, max_pallets=5, max_units=20)
LORRY = Vehicle(name="lorry", length=6000, width=2400, height=2500)
DELIVERY, COLLECTION = [Item(id="new", weight=30, quantity=2)], [Item(id="old", weight=50, collect=True)]


def test_the_heaviest_leg_depends_on_the_order_of_stops():
    assert peak_of([DELIVERY, COLLECTION], "weight") == 60
    assert peak_of([COLLECTION, DELIVERY], "weight") == 110
    assert is_within_capacities([DELIVERY, COLLECTION], COUNTED, RULES, payload=60)
    assert not is_within_capacities([COLLECTION, DELIVERY], COUNTED, RULES, payload=109)


def test_capacities_that_are_not_stated_follow_from_the_sizes():
    assert capacities_of(LORRY, RULES, False) == pytest.approx(Measures(0.8 * 36e9, 15, 6, math.inf))
    assert capacities_of(LORRY, RULES, True) == Measures(36e9, math.inf, math.inf, math.inf)


def test_pallet_places_give_loading_metres():
    assert capacities_of(COUNTED, RULES, False) == Measures(10e9, 5, 2, 20)


def test_counted_goods_take_the_same_share_of_measures_that_they_do_not_state():
    assert shares_of(Item(id="a", piece_volume=1, quantity=4), COUNTED, RULES) == (0.4, 0.4, 0.4, 0.2)
    assert shares_of(Item(id="b", piece_volume=1, pallets=3), COUNTED, RULES) == (0.1, 0.6, 0.6, 0.05)


def test_an_exact_fit_fits():
    full, over = ([[Item(id="a", piece_volume=1, quantity=count)]] for count in (10, 11))
    assert is_within_capacities(full, COUNTED, RULES, math.inf)
    assert not is_within_capacities(over, COUNTED, RULES, math.inf)


def test_the_fullest_capacity_is_one_that_the_goods_state():
    assert fullest_capacity([[Item(id="a", pallets=4)]], COUNTED, RULES) == ("pallets", 5, 0.8)


def test_pieces_are_limited_by_the_payload_or_by_the_room_that_is_left():
    line, half = Item(id="a", piece_volume=1, weight=10, quantity=8), (0.5, 0.5, 0.5, 0.0)
    assert [most_pieces(line, COUNTED, RULES, payload, half) for payload in (30, 1000)] == [3, 5]
