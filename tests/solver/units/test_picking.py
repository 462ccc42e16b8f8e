"""A unit is one that a picker would build."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

from benchmarks.inputs.picking_orders import catalogue
from solver.units.groups import groups_of
from solver.units.heights import batches_of
from solver.units.patterns import fullest
from tests.solver.units.orders import CAGE, SKID, built, carton, order, sizes, top


def gap(a, b):
    """As seen from above; below zero if they overlap."""
    return max(a.x - b.x - b.length, b.x - a.x - a.length, a.y - b.y - b.width, b.y - a.y - a.width)


def bearers(unit, box):
    return [other for other in unit.boxes if other.z + other.height == box.z and gap(box, other) < 0]


def towers(unit, kind):
    for level in {0, *(box.z + box.height for box in unit.boxes)}:
        above = [box for box in unit.boxes if box.z + box.height > level]
        while above:
            cluster = [above.pop()]
            for box in cluster:
                cluster += [other for other in above if gap(box, other) <= 100]
                above = [other for other in above if gap(box, other) > 100]
            length = max(box.x + box.length for box in cluster) - min(box.x for box in cluster)
            width = min(length, max(box.y + box.width for box in cluster) - min(box.y for box in cluster))
            rise = max(box.z + box.height for box in cluster) - level
            if width <= kind.width / 2 and rise > 2 * width and any(box.z > level for box in cluster):
                yield cluster


def test_articles_lie_in_their_own_layers_with_the_heaviest_lowest():
    weights = {"crisps": 2, "beer": 15, "soap": 8}
    (unit,) = built(order(*(carton(name, (400, 300, 250), 16, kg) for name, kg in weights.items())))
    assert [box.item for box in unit.boxes] == ["beer"] * 16 + ["soap"] * 16 + ["crisps"] * 16
    assert [box.z for box in unit.boxes] == [250 * (n // 8) for n in range(48)]


def test_no_keg_stands_on_light_cases_to_save_a_unit():
    keg, trays = carton("keg", (400, 400, 530), weight=50), carton("tray", (1200, 800, 100), 2, weight=19)
    assert len(built(order(keg, trays))) == 2
    assert len(built(order(keg, replace(trays, max_load=100)))) == 1


def test_delicate_goods_go_on_top_however_heavy():
    (unit,) = built(order(carton("glass", quantity=4, weight=30, fragile=True), carton(quantity=12)))
    assert {box.z for box in unit.boxes if box.item == "glass"} == {1200}


@pytest.mark.parametrize(
    ("size", "in_layer"), [((400, 200, 300), 12), ((480, 310, 300), 5), ((350, 220, 300), 11)]
)
def test_layers_interlock(size, in_layer):
    (unit,) = built(order(carton(size=size, quantity=4 * in_layer)))
    assert top(unit) == 1200
    for z in (300, 600, 900):
        assert sum(len(bearers(unit, box)) > 1 for box in unit.boxes if box.z == z) > in_layer / 2


def test_a_few_goods_lie_flat_in_the_middle():
    (unit,) = built(order(carton(size=(500, 350, 200), quantity=4)))
    assert (top(unit), min(box.x for box in unit.boxes) > 0, min(box.y for box in unit.boxes) > 0) == (
        200,
        1,
        1,
    )


def test_no_tower_rises_beside_goods_that_carry_nothing():
    problem = order(
        carton("tray", (900, 800, 100), floor_only=True, stackable=False),
        carton(size=(300, 800, 300), quantity=5),
    )
    units = built(problem)
    assert len(units) == 2
    assert not any(any(towers(unit, SKID)) for unit in units)


@pytest.mark.parametrize("seed", range(8))
def test_no_tower_stands_free_in_mixed_orders(seed):
    draw, kind = random.Random(seed), (SKID, CAGE)[seed % 2]
    items = [item.with_quantity(draw.randint(1, 6)) for item in catalogue(draw, 8)]
    for unit in built(order(*items, kind=kind)):
        assert list(towers(unit, kind)) == []


@pytest.mark.parametrize(
    ("deck", "size", "most"),
    [
        ((1000, 1000), (600, 400), 4),
        ((1200, 1000), (400, 300), 10),
        ((2200, 1600), (500, 300), 23),
        ((860, 820), (150, 110), 42),
    ],
)
def test_a_layer_holds_as_many_as_its_area_allows(deck, size, most):
    kind = replace(SKID, length=deck[0], width=deck[1], max_height=350)
    assert sizes(built(order(carton(size=(*size, 200), quantity=most), kind=kind))) == [most]


def test_no_pattern_overlaps_or_overhangs():
    draw = random.Random(0)
    for _ in range(40):
        a, b = draw.randint(150, 600), draw.randint(110, 300)
        pattern = fullest(1200, 800, a, b)
        assert len(pattern) >= (1200 // a) * (800 // b)
        assert all(
            sorted((c - x, d - y)) == sorted((a, b)) and c <= 1200 and d <= 800 for x, y, c, d in pattern
        )
        assert not any(
            p[0] < q[2] and q[0] < p[2] and p[1] < q[3] and q[1] < p[3] for p, q in combinations(pattern, 2)
        )


def test_mixed_cases_that_layers_spread_over_two_cages_go_in_one():
    problem = order(*catalogue(random.Random(3), 28), kind=CAGE)
    (goods,) = groups_of(problem, problem.customers[0])
    (in_layers,) = batches_of(problem, goods, {})
    (unit,) = built(problem)
    assert (len(in_layers.loads), list(towers(unit, CAGE))) == (2, [])
