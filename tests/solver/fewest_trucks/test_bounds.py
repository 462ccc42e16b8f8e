import random

import pytest

from solver import Rules
from solver.fewest_trucks.bounds import fewest_trucks
from tests.solver.days import NO_RULES, item, truck


def bound(items, *fleet, rules=NO_RULES):
    return fewest_trucks([((each,), 1) for each in items], fleet or [truck()], rules)


def copies(each, count, *fleet, rules=NO_RULES):
    return fewest_trucks([((each,), count)], fleet or [truck()], rules)


def test_volume_and_weight_with_exact_fits():
    assert [copies(item(), count) for count in (1000, 1001)] == [1, 2]
    assert [copies(item(weight=0.1), count, truck(payload=0.3)) for count in (3, 4)] == [1, 2]


def test_weights_that_cannot_be_paired():
    assert copies(item(weight=40), 6, truck(payload=100)) == 3
    assert copies(item(weight=35), 7, truck(payload=100)) == 4


def test_bent_sides_see_what_volume_misses():
    assert copies(item(34, 34, 34), 9) == 2
    assert copies(item(51, 51, 51), 5) == 5


def test_boxes_of_which_no_two_share_a_truck():
    slabs = [item(*sizes, rotation="fixed") for sizes in ((100, 100, 5), (100, 5, 100), (5, 100, 100))]
    assert bound(slabs) == 3
    assert bound([item(100, 100, 5, rotation="any")] * 3) == 1


def test_few_large_trucks():
    fleet = truck(count=1), truck(50, 50, 50, "small")
    assert copies(item(), 1000 + 3 * 125, *fleet) == 4


def test_pallets_that_carry_nothing_need_floor():
    pallet = item(50, 50, 10, stackable=False)
    assert copies(pallet, 9, rules=Rules()) == 3
    assert copies(pallet, 9, rules=Rules(support=False)) == 1


def cut_up(draw, size, pieces):
    parts = [size]
    while len(parts) < pieces:
        part, axis = parts.pop(draw.randrange(len(parts))), draw.randrange(3)
        cut = draw.randint(0, part[axis] - 1)
        parts += [(*part[:axis], side, *part[axis + 1 :]) for side in (cut, part[axis] - cut) if side]
    return parts


@pytest.mark.parametrize("seed", range(40))
def test_trucks_cut_into_boxes_need_no_more_trucks(seed):
    draw = random.Random(seed)
    sizes = [tuple(draw.randint(4, draw.choice([12, 2500])) for _ in range(3)) for _ in range(1 + seed % 2)]
    cut = [cut_up(draw, draw.choice(sizes), draw.randint(1, 7)) for _ in range(draw.randint(1, 4))]
    rotation = draw.choice(["fixed", "upright", "any"])
    orders = [[item(*part, rotation=rotation) for part in parts] for parts in cut]
    fleet = [truck(*size, name=str(number)) for number, size in enumerate(sizes)]
    assert 1 <= bound([each for order in orders for each in order], *fleet) <= len(cut)
    assert fewest_trucks([(order, 1) for order in orders], fleet, NO_RULES) <= len(cut)
