"""The packer in trucks with compartments. The checker judges every load."""

import random
from collections import Counter
from dataclasses import replace

import pytest

import solver
from solver import Axles, Item, Plan, Rules
from solver.checking.loads import load_violations
from solver.common.messages import contains
from solver.common.wording import Reason
from solver.compiled.random_draws import seed_thread
from solver.packing.beam.search import Beam
from solver.packing.cargo.lines import line_records
from solver.packing.final_load import rearranged
from solver.packing.one_truck import load_or_explain
from solver.packing.packer import Packer, labels_of, unpack_blocks
from solver.plan import pieces_of
from solver.trips import counted_of
from tests.solver.days import SAFE, customer, day, item, loaded, solved
from tests.solver.reefers import pallets, random_cold_day, random_order, random_reefer, reefer, walls


def stops(vehicle, *orders, **rest):
    return day([customer(f"C{n}", x=10 + n, items=items) for n, items in enumerate(orders)], vehicle, **rest)


def packed(problem, effort=4):
    """All its orders in their order, on one trip; None if no load is found."""
    vehicle, cargo = problem.fleet[0], {order.id: order.items for order in problem.customers}
    seed_thread(0)
    if (boxes := Packer(problem.rules).load_boxes(vehicle, cargo, effort)) is None:
        return None
    trip = solver.build_truck(problem, vehicle.name, list(cargo), boxes + counted_of(vehicle, cargo))
    assert list(load_violations(problem, trip)) == []
    assert pieces_of([trip]) == {(c, each.id): each.quantity for c, items in cargo.items() for each in items}
    return trip


def explained(problem):
    cargo = {c.id: Counter({each.id: each.quantity for each in c.items}) for c in problem.customers}
    return load_or_explain(problem, problem.fleet[0], cargo)


def test_every_load_of_seeded_cargoes_holds_also_when_it_is_rearranged():
    trips = [(problem, packed(problem)) for problem in map(random_cold_day, range(150))]
    found = [(problem, trip) for problem, trip in trips if trip]
    assert len(found) > 75
    for problem, trip in found[::3]:
        better = rearranged(problem, Packer(problem.rules), trip, 3000, only_slender=False)
        assert list(load_violations(problem, better)) == []
        assert pieces_of([better]) == pieces_of([trip])


@pytest.mark.parametrize("chilled", range(2, 16, 2))
def test_the_wall_is_set_so_that_a_full_truck_loads(chilled):
    problem = stops(reefer(length=8000), [pallets("chilled", chilled)], [pallets("ambient", 16 - chilled)])
    assert walls(packed(problem)) == [(0, 500 * chilled), (500 * chilled, 8000)]


def test_a_load_ahead_is_shortened_for_the_one_behind():
    """Three euro pallets take 1.2 m side by side, but 1.6 m as they would first be set down."""
    orders = [[pallets("chilled", width=800), pallets("ambient", 2)] for _ in range(3)]
    assert walls(packed(stops(reefer(length=4200), *orders))) == [(0, 1200), (1200, 4200)]


def test_no_box_stands_across_a_wall_though_one_space_would_take_it():
    problem = stops(reefer(length=2000), [pallets("chilled", 1), pallets("ambient", 3)])
    assert packed(problem) is None
    assert explained(problem).kind is Reason.WALLS


def test_goods_of_one_temperature_fill_both_of_its_compartments():
    vehicle = reefer("ambient 2000; chilled 1000; ambient 3000", 6000)
    assert packed(stops(vehicle, [pallets("ambient", 7), pallets("chilled", 2)], [pallets("ambient", 3)]))


def test_collections_ride_in_a_compartment_that_has_been_emptied():
    first = [pallets("chilled", 4), pallets(id="empties", quantity=4, collect=True)]
    trip = packed(stops(reefer(length=5000), first, [pallets("ambient", 6)]))
    assert max(box.x + box.length for box in trip.collected) <= trip.compartments[0].end


def test_the_loads_move_back_for_the_front_axle():
    axles = Axles(wheelbase=5000, front_axle_limit=1500, rear_axle_limit=9000, front_axle_to_body=500)
    goods = [pallets("chilled", 2, weight=900), pallets("ambient", 2, weight=900)]
    assert packed(stops(reefer(axles=axles), goods, rules=SAFE)).boxes[0].x > 1000


def test_the_sides_carry_all_compartments_together():
    goods = [pallets(name, weight=1000) for name in ("frozen", "chilled", "ambient")]
    assert packed(stops(reefer("frozen; chilled; ambient", payload=3000), goods, rules=SAFE))


@pytest.mark.parametrize("layout", ["frozen", "frozen; chilled"])
def test_a_container_with_compartments_is_balanced_as_a_whole(layout):
    goods = [pallets(part.strip(), 2, weight=1100) for part in layout.split(";")]
    assert packed(stops(reefer(layout, container=True), goods, rules=SAFE)).boxes[0].x > 2000


def test_goods_without_sizes_get_room_in_their_own_compartment():
    counted = [Item(id=name, pallets=2, temperature=name) for name in ("chilled", "ambient")]
    trip = packed(stops(reefer(), [*counted, pallets(id="beer")]))
    ahead = Counter(room.item for room in trip.estimated if room.x < trip.compartments[0].end)
    assert (ahead, len(trip.estimated)) == ({"chilled": 2}, 4)


def test_room_for_a_collection_without_sizes_may_have_a_compartment_to_itself():
    empties = Item(id="empties", pallets=3, collect=True)
    trip = packed(stops(reefer(length=3300), [empties], [pallets("ambient", 4)]))
    assert walls(trip) == [(0, 1200), (1200, 3300)]


def test_what_fits_of_a_large_order_is_a_legal_load():
    for draw in map(random.Random, range(40)):
        vehicle = random_reefer(draw)
        temperatures = [part.temperature for part in vehicle.compartments]
        items = [
            replace(each, quantity=12 * each.quantity, collect=False)
            for each in random_order(draw, temperatures)
        ]
        problem = stops(vehicle, items, rules=SAFE)
        seed_thread(0)
        blocks = Packer(SAFE).load_what_fits(vehicle, line_records(items, SAFE))
        trip = solver.build_truck(
            problem, vehicle.name, ["C0"], unpack_blocks(blocks, labels_of({"C0": items}))
        )
        assert list(load_violations(problem, trip)) == []
        assert sum(problem.customers[0].items_by_id[box.item].weight for box in trip.boxes) <= vehicle.payload
        assert trip.boxes or not any(each.temperature in temperatures for each in items)


def test_the_beam_search_loads_only_what_needs_no_wall():
    def finds(*temperatures):
        lines = line_records([pallets(name) for name in temperatures], Rules())
        return Beam(Rules(), Packer(Rules()).halt).load(reefer(), [lines], lambda: False) is not None

    assert finds("chilled") and not finds("chilled", "ambient") and not finds("frozen")


def test_a_refusal_names_the_compartment():
    vehicle = reefer("chilled 1500; ambient")
    assert "no room in its chilled compartment" in explained(stops(vehicle, [pallets("chilled", 4)]))
    assert explained(stops(vehicle, [pallets("chilled", 3)])).kind is Reason.FULL_COMPARTMENT
    assert explained(stops(vehicle, [pallets("frozen")])).kind is Reason.LACKS_COMPARTMENT
    (left,) = solved(stops(vehicle, [item(2600, 500, 500, id="tuna", temperature="chilled")])).unserved
    assert contains(left.reason, (Reason.FITS_NO_COMPARTMENT,))


def test_one_truck_takes_three_temperatures():
    first = [pallets("frozen", weight=400), pallets("ambient", weight=800)]
    second = [pallets("chilled", weight=200), pallets("frozen", weight=400)]
    orders = [customer("1", 5, items=first), customer("2", 9, items=second)]
    (trip,) = solved(day(orders, reefer("frozen; chilled; ambient"), rules=SAFE), 100).trucks
    assert trip.distance == 18
    assert [part.end > part.start for part in trip.compartments] == [True] * 3


@pytest.mark.parametrize("seed", range(6))
def test_seeded_days_are_served_and_stay_legal_through_a_change(seed):
    problem = random_cold_day(seed, size=10)
    plan = solved(problem, 150)
    assert not plan.unserved
    fewer = replace(problem, customers=problem.customers[1:])
    assert solver.check(fewer, adapted := solver.adapt(fewer, plan, time_limit=0.3)) == []
    assert solver.check(problem, solver.adapt(problem, adapted, time_limit=0.3)) == []


def test_the_search_gives_counted_goods_only_their_share():
    vehicle = reefer("frozen 2000; ambient", 8000, max_pallets=20)
    orders = [
        [Item(id="ice", pallets=2.5, temperature="frozen"), Item(id="beer", pallets=1)] for _ in range(4)
    ]
    assert [len(trip.stops) for trip in solved(stops(vehicle, *orders), 200).trucks] == [2, 2]


def test_a_moved_stop_joins_its_compartments_and_no_other_box_moves():
    orders = [[pallets("chilled"), pallets("ambient")], [pallets("chilled"), pallets("ambient", 5)]]
    problem = stops(reefer(), *orders)
    trips = [packed(replace(problem, customers=[order])) for order in problem.customers]
    (trip,) = solver.move_stop(
        problem, Plan(trucks=tuple(trips)), "C0", from_truck=0, to_truck=1, position=0
    ).trucks
    assert solver.check(problem, Plan(trucks=(trip,))) == []
    assert set(trip.boxes) >= set(trips[1].boxes) and walls(trip) == walls(trips[1])


def test_the_walls_stay_while_orders_are_cancelled():
    orders = [[pallets("ambient", 2)], [pallets("chilled", 2)], [pallets("ambient", 2)]]
    problem = stops(reefer(), *orders)
    first = packed(problem)
    plan = Plan(trucks=(first,))
    for kept in (("C0", "C2"), ("C2",)):
        plan = solver.adapt(replace(problem, customers=[problem.customers_by_id[c] for c in kept]), plan)
        assert walls(plan.trucks[0]) == walls(first)


def test_the_fewest_trucks_have_compartments_too():
    goods = [pallets("chilled", 12), pallets("ambient", 20)]
    plan = loaded(solver.Problem.for_loading({"": goods}, [reefer(length=8000)]), 1000)
    assert len(plan.trucks) == 2 and not plan.unserved


def test_the_shortest_load_is_refused_by_name():
    problem = stops(reefer(), [pallets()])
    with pytest.raises(ValueError, match="compartments"):
        solver.shortest_load(problem, packed(problem))
