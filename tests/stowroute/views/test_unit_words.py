"""The words for pallets, cages and walls, and a unit's layers."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

from solver import Box, Compartment, PlacedCompartment, Unit
from stowroute.common.units import METRIC
from stowroute.views.loads.goods import both_ways_in_words
from stowroute.views.loads.positions import share_floor
from stowroute.views.units.cold import walls_in_words
from stowroute.views.units.layers import alike_layers, layers_in_words, layers_of
from stowroute.views.units.names import counted_kind
from tests.stowroute.exports.picked_day import REEFER, picked_day


@pytest.mark.parametrize(
    ("name", "three"),
    [
        ("roll cage", "3 roll cages"),
        ("CHEP Pallet", "3 CHEP Pallets"),
        ("pallet box", "3 pallet boxes"),
        ("Rollbehälter", "3 × Rollbehälter"),
        ("pallet 120x100", "3 × pallet 120x100"),
        ("dolly", "3 × dolly"),
        ("cages", "3 × cages"),
    ],
)
def test_only_a_known_noun_gets_a_plural(name, three):
    assert counted_kind(3, name) == three


def test_units_are_counted_by_kind():
    pub = picked_day().as_loaded.problem.customers[0]
    assert both_ways_in_words(pub.items) == "2 roll cages and 1 box out, 1 roll cage back"


def stacks(*columns):
    """Side by side, each given by the heights of its boxes."""
    boxes = [
        Box(
            customer="A",
            item=f"{height}",
            x=100 * n,
            y=0,
            z=sum(column[:k]),
            length=100,
            width=100,
            height=height,
        )
        for n, column in enumerate(columns)
        for k, height in enumerate(column)
    ]
    return Unit(id="U", customer="A", load_unit="pallet", boxes=tuple(boxes))


@pytest.mark.parametrize(
    ("columns", "drawn"),
    [
        (([20, 20, 20], [20, 20, 20]), ["Layers 1 to 3"]),
        (([20, 20, 20], [31, 31], [47]), ["Layer 1", "Layer 2", "Layer 3"]),
        (([20] * 4, [31] * 4), ["Layers 1 to 4"]),
        (([10, 10, 7], [20, 7]), ["Layer 1", "Layer 2", "Layer 3"]),
    ],
)
def test_alike_layers_are_told_once(columns, drawn):
    assert [layers_in_words(alike) for alike in alike_layers(layers_of(stacks(*columns)))] == drawn


@pytest.mark.parametrize("seed", range(10))
def test_whatever_is_under_a_case_is_in_an_earlier_layer(seed):
    draw, boxes = random.Random(seed), []
    for n in range(30):
        x, y, length, width, height = (100 * draw.randint(1, 5) for _ in range(5))
        box = Box(customer="A", item=f"{n % 3}", x=x, y=y, z=0, length=length, width=width, height=height)
        boxes.append(replace(box, z=max((b.z + b.height for b in boxes if share_floor(b, box)), default=0)))
    layers = layers_of(replace(stacks(), boxes=tuple(boxes)))
    numbers = {box: layer.number for layer in layers for box in layer.boxes}
    assert [layer.number for layer in layers] == list(range(1, len(layers) + 1))
    assert len(numbers) == len(boxes)
    assert all(numbers[a] < numbers[b] for a, b in permutations(boxes, 2) if a.z < b.z and share_floor(a, b))


@pytest.mark.parametrize(
    ("frozen", "ends", "said"),
    [
        (
            1000,
            (1000, 2500),
            "The wall between frozen and chilled is fixed, 100 cm from the cab wall. "
            "Set the wall between chilled and ambient at 250 cm from the cab wall.",
        ),
        (None, (1000, 1000), "Set the wall between frozen and ambient at 100 cm from the cab wall."),
        (None, (0, 0), "The whole cargo space is ambient on this trip, so no wall is set."),
    ],
)
def test_only_walls_that_move_and_are_needed_are_set(frozen, ends, said):
    vehicle = replace(
        REEFER, compartments=(Compartment(temperature="frozen", length=frozen), *REEFER.compartments)
    )
    parts = tuple(
        PlacedCompartment(temperature=part.temperature, start=start, end=end)
        for part, start, end in zip(vehicle.compartments, (0, *ends), (*ends, vehicle.length), strict=True)
    )
    assert walls_in_words(replace(picked_day().plan.trucks[0], compartments=parts), vehicle, METRIC) == said
