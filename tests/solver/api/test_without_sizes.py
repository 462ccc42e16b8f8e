import random
from dataclasses import replace

import pytest

import solver
from solver import Axles, Counted, Item, Plan, Rules, Vehicle
from tests.solver.days import SAFE, customer, day, routes, solved

WASHER = Item(id="washer", length=600, width=600, height=850, weight=70, quantity=2)
VAN = Vehicle(name="Van", length=3400, width=1750, height=1900, payload=1100)
TRAILER = Vehicle(name="Trailer", length=13600, width=2450, height=2700)


def goods(id="goods", **figures):
    return Item(id=id, **figures)


def shops(*orders, fleet, **rest):
    """The first two lie on one road, and the third the other way."""
    stops = [
        customer(name, x, items=order) for name, x, order in zip("ABC", (10, 20, -10), orders, strict=False)
    ]
    return day(stops, *fleet, **rest)


@pytest.mark.parametrize(
    "figure, amounts, truck",
    [
        ("piece_volume", (7.5, 4.5, 6), Vehicle(name="Van", max_volume=12)),
        ("piece_volume", (0.1, 0.2, 0.3), Vehicle(name="Van", max_volume=0.3)),
        ("piece_volume", (7.5, 4.5, 6), replace(VAN, max_volume=12)),
        ("piece_volume", (5, 3, 6), Vehicle(name="Van", length=2500, width=2000, height=2000)),
        ("weight", (600, 400, 600), Vehicle(name="Van", payload=1000)),
        ("weight", (600, 500, 600), VAN),
        ("pallets", (9, 6, 4), Vehicle(name="Rigid", max_pallets=15)),
        ("pallets", (20, 14, 4), TRAILER),
        ("pallets", (9, 6, 4), Vehicle(name="Rigid", max_loading_metres=6)),
        ("loading_metres", (8.4, 5.2, 2), TRAILER),
        ("loading_metres", (3.6, 2.4, 2), Vehicle(name="Rigid", max_pallets=15)),
        ("quantity", (30_000, 20_000, 1), Vehicle(name="Van", max_units=50_000)),
    ],
)
def test_a_capacity_holds_exactly(figure, amounts, truck):
    def distance(*amounts):
        return solved(
            shops(*([goods(**{figure: n})] for n in amounts), fleet=[truck], rules=SAFE), 300
        ).distance

    a, b, c = amounts
    assert distance(a, b, c) == pytest.approx(60)
    assert distance(a, b + (1 if figure == "quantity" else 0.001), c) > 61


def test_goods_that_state_two_measures_hold_each_on_its_own():
    orders = [goods(piece_volume=10, pallets=2)], [goods(piece_volume=2, pallets=13)]
    assert len(solved(shops(*orders, fleet=[Vehicle(name="Van", max_volume=12, max_pallets=15)])).trucks) == 1


@pytest.mark.parametrize("pallets, trucks", [(5, 1), (6, 2)])
def test_goods_in_different_measures_share_the_one_space(pallets, trucks):
    problem = shops(
        [goods(piece_volume=6)],
        [goods(pallets=pallets)],
        fleet=[Vehicle(name="Van", max_volume=12, max_pallets=10)],
    )
    assert len(solved(problem).trucks) == trucks


def test_the_usable_share_limits_a_measured_truck():
    orders = [[goods(piece_volume=4)]] * 2
    assert len(solved(shops(*orders, fleet=[VAN])).trucks) == 1
    assert len(solved(shops(*orders, fleet=[VAN], rules=Rules(usable=0.7))).trucks) == 2


def test_a_capacity_holds_on_every_leg():
    orders = [goods(pallets=8, collect=True)], [goods(pallets=8)]
    assert routes(solved(shops(*orders, fleet=[Vehicle(name="Rigid", max_pallets=10, count=1)]))) == [
        ("B", "A")
    ]


def test_a_stated_capacity_holds_for_measured_boxes_too():
    for limit in ({"max_units": 3}, {"max_volume": 1.0}):
        plan = solved(shops([WASHER], [WASHER], fleet=[replace(VAN, **limit)]))
        assert [len(trip.boxes) for trip in plan.trucks] == [2, 2]


def test_a_truck_without_sizes_counts_measured_boxes():
    (trip,) = solved(shops([WASHER], [WASHER], fleet=[Vehicle(name="Van", max_volume=2)])).trucks
    assert not trip.boxes
    assert trip.counted == tuple(Counted(customer=c, item="washer", quantity=2) for c in trip.customers[::-1])


def some_measured(**rest):
    first = [WASHER, goods("spares", piece_volume=0.5, weight=40)]
    return shops(
        first,
        [goods("bedding", piece_volume=2, weight=90)],
        [goods(piece_volume=9)],
        fleet=[VAN],
        rules=SAFE,
        **rest,
    )


def test_boxes_are_placed_beside_estimated_room_and_only_such_a_trip_has_any():
    mixed, plain = sorted(solved(some_measured()).trucks, key=lambda trip: -len(trip.boxes))
    assert [box.item for box in mixed.boxes] == ["washer"] * 2
    assert {room.customer: room.weight for room in mixed.estimated} == {"A": 40, "B": 90}
    assert 2.5e9 / 0.8 <= sum(room.volume for room in mixed.estimated) < 4.5e9
    assert (plain.customers, plain.boxes, plain.estimated) == (("C",), (), ())


def test_the_checker_finds_each_fault_of_such_a_load():
    problem = some_measured()
    mixed, plain = sorted(solved(problem).trucks, key=lambda trip: -len(trip.boxes))
    room, *rooms = mixed.estimated

    def faults(trip, day=problem):
        return " ".join(found.message for found in solver.check(day, Plan(trucks=(trip, plain))))

    assert "room kept" in faults(replace(mixed, estimated=()))
    assert "room kept" in faults(replace(mixed, estimated=(replace(room, length=room.length // 2), *rooms)))
    assert "room kept" in faults(replace(mixed, estimated=(replace(room, weight=0), *rooms)))
    box = mixed.boxes[0]
    assert "overlaps" in faults(replace(mixed, estimated=(replace(room, x=box.x, y=box.y), *rooms)))
    washers = Counted(customer="A", item="washer", quantity=2)
    assert "no place" in faults(replace(mixed, boxes=(), estimated=(), counted=(*mixed.counted, washers)))
    assert "lacks" in faults(replace(mixed, counted=mixed.counted[1:]))
    assert "112.5% of the truck's 8 m³" in faults(mixed, replace(problem, fleet=[replace(VAN, max_volume=8)]))
    backwards = solver.build_truck(
        problem, "Van", mixed.customers[::-1], mixed.boxes + mixed.estimated + mixed.counted
    )
    assert "between" in faults(backwards)


def test_an_order_of_many_pieces_is_split_and_a_single_line_is_explained():
    fleet = [Vehicle(name="Rigid", max_pallets=15, max_volume=40)]
    plan = solved(shops([goods(pallets=33, quantity=33)], [goods(piece_volume=41)], fleet=fleet))
    assert sorted(trip.piece_count for trip in plan.trucks) == [3, 15, 15]
    assert plan.unserved[0].reason.startswith(
        "goods takes 41 m³, and the largest truck holds 40 m³. If it may"
    )


def test_a_move_is_refused_by_the_capacity_in_the_way():
    problem = shops(*([goods(pallets=n)] for n in (9, 6, 4)), fleet=[Vehicle(name="Rigid", max_pallets=15)])
    plan = solved(problem)
    full = max(range(2), key=lambda n: len(plan.trucks[n].stops))
    with pytest.raises(solver.MoveRefused, match=r"126\.7% of its 15 pallet places"):
        solver.move_stop(problem, plan, "C", from_truck=1 - full, to_truck=full, position=0)
    moved = solver.move_stop(problem, plan, "A", from_truck=full, to_truck=1 - full, position=0)
    assert routes(moved) == [("A", "C"), ("B",)]


def test_the_firms_own_plan_names_an_overfull_route():
    problem = shops(
        *([goods(piece_volume=7, weight=6)] for _ in "AB"),
        fleet=[Vehicle(name="Van", max_volume=12, payload=10)],
    )
    own = solved(replace(problem, customers=[replace(c, route="1") for c in problem.customers])).own_plan
    assert own.violations == (
        "Route 1: The load would weigh 12 kg; the payload is 10 kg. The load would take 116.7% of its 12 m³.",
    )


def test_a_locked_truck_keeps_boxes_whose_sizes_are_withdrawn():
    before = shops([WASHER], fleet=[VAN])
    after = shops([goods("washer", quantity=2, piece_volume=0.3)], fleet=[VAN])
    (trip,) = solved(after, start_from=solved(before), locked=[0]).trucks
    assert trip.counted == (Counted(customer="A", item="washer", quantity=2),)


@pytest.mark.parametrize("method", solver.METHODS[1:])
def test_the_other_methods_refuse_by_name(method):
    with pytest.raises(ValueError, match=f"The method {method} cannot plan goods without sizes"):
        solver.solve(some_measured(), method=method)


def test_the_shortest_load_needs_sizes():
    with pytest.raises(ValueError, match="without sizes"):
        solver.shortest_load(some_measured(), solved(some_measured()).trucks[0])


def random_line(draw, name, collects):
    quantity = draw.choice([1, 1, 2, 5, 14])
    sizes = {side: draw.randint(300, 1100) for side in ("length", "width", "height")}
    known = draw.choice(
        [
            sizes,
            sizes | {"fragile": True},
            {"piece_volume": draw.uniform(0.01, 1.5)},
            {"pallets": quantity * draw.choice([0.5, 1])},
            {"loading_metres": draw.uniform(0.1, 2), "piece_volume": 0.2},
            {},
        ]
    )
    collect = collects and draw.random() < 0.3
    return Item(id=name, quantity=quantity, weight=draw.choice([0, 15, 90]), collect=collect, **known)


def random_mixed_day(seed):
    draw = random.Random(seed)
    axles = Axles(wheelbase=3600, front_axle_limit=900, rear_axle_limit=1500, front_axle_to_body=900)
    arches = {"arch_start": 1800, "arch_length": 900, "arch_height": 300, "width_between_arches": 1300}
    kinds = [
        replace(VAN, door_width=1500, door_height=1700, **arches),
        Vehicle(name="Box", length=5000, width=2200, height=2200, payload=2000, axles=axles, max_trips=2),
        Vehicle(
            name="Curtain",
            length=6000,
            width=2450,
            height=2400,
            doors=("rear", "left"),
            max_volume=22,
            max_units=30,
        ),
        Vehicle(name="Hired", max_volume=14, max_pallets=8, payload=1500, count=2),
        Vehicle(name="Pickup", payload=700, max_units=20, count=1),
    ]
    stops = [
        customer(
            f"C{n}",
            draw.uniform(-20, 20),
            draw.uniform(-20, 20),
            [random_line(draw, name, seed % 2) for name in "abc"[: draw.randint(1, 3)]],
        )
        for n in range(7)
    ]
    return day(
        stops, *draw.sample(kinds, draw.randint(1, 2)), rules=draw.choice([SAFE, Rules(), Rules(lifo=False)])
    )


@pytest.mark.parametrize("seed", range(12))
def test_mixed_days_are_planned_changed_and_moved_legally(seed):
    problem, draw = random_mixed_day(seed), random.Random(seed)
    plan = solved(problem, 150)
    assert not plan.unserved or any(truck.count for truck in problem.fleet)
    first, second, *others = problem.customers
    changed = replace(first, items=[random_line(draw, item.id, False) for item in first.items])
    later = replace(problem, customers=[changed, replace(second, id="late"), *others])
    assert solver.check(later, solver.adapt(later, plan, time_limit=0.5)) == []
    assert solver.rank(problem, solver.recombine(problem, plan, plan.trucks)) <= solver.rank(problem, plan)
    stop = plan.trucks[0].customers[0]
    alone = solver.move_stop(problem, plan, stop, from_truck=0, to_truck=0, position=0)
    assert alone.cost == pytest.approx(plan.cost)
    try:
        solver.move_stop(problem, plan, stop, from_truck=0, to_truck=len(plan.trucks) - 1, position=1)
    except solver.MoveRefused as refusal:
        assert "cannot" in str(refusal)
