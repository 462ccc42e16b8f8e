"""Temperatures and goods kept apart, in routes and in changes to them."""

import random
from dataclasses import replace

import pytest

import solver
from benchmarks.routing.enumeration import verdict
from solver import Item, MoveRefused, Temperature, Vehicle
from solver.for_app import why_split
from tests.solver.days import customer, day, item, routes, solved, truck

COLD = ("freezer", "refrigerated")


def pallet(id, temperature="ambient", quantity=1, **rest):
    return item(100, 100, 100, id, temperature=temperature, quantity=quantity, **rest)


def lorry(name, places=8, **rest):
    return truck(100 * places, 100, 100, name, **rest)


def aboard(plan):
    return sorted((trip.vehicle, sorted({box.item for box in trip.boxes})) for trip in plan.trucks)


ICE, BEER, MILK = pallet("Ice cream", "frozen"), pallet("Beer"), pallet("Milk", "chilled")
THINNER, BLEACH = pallet("Thinner", apart_from="Oxidiser"), pallet("Bleach", group="oxidiser")
SHOPS = customer("A", 5, items=[ICE, BEER], needs="freezer"), customer("B", 9, items=[MILK, ICE], needs=COLD)


def test_shops_are_visited_twice_and_the_plan_says_why():
    problem = day(SHOPS, lorry("Reefer", count=2, has=COLD))
    plan = solved(problem)
    assert aboard(plan) == [("Reefer", ["Beer", "Milk"]), ("Reefer", ["Ice cream"])]
    assert (plan.split, plan.unserved, plan.distance) == (("A", "B"), (), 36)
    assert why_split(problem, plan, "A").startswith("has frozen goods")


def test_a_truck_with_compartments_takes_orders_whole():
    fleet = lorry("Freezer", has=COLD), lorry("Van"), lorry("Three", compartments=tuple(Temperature))
    plan = solved(day(SHOPS, *fleet))
    assert ([trip.vehicle for trip in plan.trucks], plan.split) == (["Three"], ())


def test_the_part_without_cold_goods_takes_the_dry_van():
    plan = solved(day(SHOPS[:1], lorry("Van", count=1), lorry("Freezer", 4, count=1, has=COLD)))
    assert aboard(plan) == [("Freezer", ["Ice cream"]), ("Van", ["Beer"])]


def test_a_small_truck_with_compartments_does_not_add_a_visit():
    order = customer("A", items=[ICE.with_quantity(4), MILK.with_quantity(4), BEER.with_quantity(10)])
    plan = solved(
        day([order], lorry("Two", 6, compartments=("frozen", "chilled")), lorry("Big", 14, has=COLD))
    )
    assert len(plan.trucks) == 2


def test_empties_go_back_on_a_trip_that_calls_anyway():
    order = customer("A", items=[THINNER, BLEACH, pallet("Drums", collect=True, apart_from="thinner")])
    problem = day([order], lorry("Van"))
    plan = solved(problem)
    assert len(plan.trucks) == 2
    assert why_split(problem, plan, "A").startswith("has goods that must be kept apart (")


def test_low_pallets_are_too_large_by_the_floor_that_they_take():
    problem = day([customer("A", items=[item(100, 100, 10, quantity=3, floor_only=True)])], lorry("Van", 2))
    assert why_split(problem, solved(problem), "A") == "is too large for one truck"


def test_a_temperature_alone_gets_the_cold_truck_also_when_it_is_off_the_road():
    orders, van = [customer("A", items=[MILK])], lorry("Van")
    reefer = lorry("Reefer", has="refrigerated", fixed_cost=99)
    assert aboard(solved(day(orders, van, reefer))) == [("Reefer", ["Milk"])]
    assert aboard(solved(day(orders, van))) == [("Van", ["Milk"])]
    (left,) = solved(day(orders, van, replace(reefer, available=False))).unserved
    assert "One more truck (Reefer)" in left.reason


def test_idle_dry_vans_take_no_cold_order():
    orders = [customer(name, items=[MILK.with_quantity(4)]) for name in "AB"]
    plan = solved(day(orders, lorry("Reefer", 4, has="refrigerated", count=1), lorry("Van", 2, count=2)))
    assert (aboard(plan), len(plan.unserved)) == ([("Reefer", ["Milk"])], 1)


def test_orders_are_divided_when_the_truck_that_takes_them_whole_is_full():
    orders = [customer(name, items=[ICE, BEER]) for name in "ABCD"]
    two = lorry("Two", 2, compartments=("frozen", "ambient"), count=1)
    problem = day(orders, two, lorry("Freezer", has="freezer", count=1), lorry("Van", count=1))
    plan = solved(problem, 300)
    assert (plan.unserved, len(plan.split)) == ((), 3)
    assert why_split(problem, plan, plan.split[0]).startswith("found no room as a whole")


def test_served_orders_give_up_room_on_the_only_cold_truck():
    orders = [customer(name, items=[MILK, BEER.with_quantity(3)], needs="refrigerated") for name in "ABCDE"]
    plan = solved(day(orders, lorry("Reefer", has="refrigerated", count=1), lorry("Van", 9, count=2)), 300)
    assert (plan.unserved, len(plan.split)) == ((), 4)


@pytest.mark.parametrize("multi", [0, 1])
def test_ambient_goods_leave_the_cold_trucks_to_cold_goods(multi):
    orders = [customer(f"C{n}", items=[ICE, MILK, BEER.with_quantity(3)]) for n in range(8)]
    fleet = [lorry("Cold", count=2 - multi, has=COLD), lorry("Van", 12, count=2)]
    fleet.append(lorry("Three", count=multi, compartments=tuple(Temperature)))
    assert solved(day(orders, *fleet), 300).unserved == ()


def test_reasons_name_the_goods_and_a_remedy():
    orders = customer("A", 5, items=[THINNER]), customer("B", 9, items=[BLEACH])
    (left,) = solved(day(orders, lorry("Van", count=1))).unserved
    assert left.reason == (
        "No truck left. Keeping goods apart is in the way on Truck 1: Thinner for A must be kept apart from "
        "Bleach for B. One more truck (Van) or one more trip for Van would help."
    )
    fleet = lorry("Van"), lorry("Two", compartments=("frozen", "ambient"))
    (left,) = solved(day([customer("A", items=[MILK])], *fleet)).unserved
    assert left.reason == "Milk is chilled, and no truck has a space for chilled goods."


def test_one_truck_brings_both_parts_in_two_trips():
    plan = solved(day(SHOPS, lorry("Reefer", count=1, has=COLD, max_trips=2)))
    assert (len(plan.shifts), len(plan.trucks), plan.unserved) == (1, 2, ())


def test_any_number_of_groups():
    """In a ring of 71, each is kept apart from the next, so two trips will not do."""
    orders = [
        customer(f"C{n}", items=[Item(id="x", group=f"g{n}", apart_from=f"g{(n + 1) % 71}")])
        for n in range(71)
    ]
    plan = solved(day(orders, Vehicle(name="Van", count=1, max_trips=3)), 300)
    assert (len(plan.trucks), plan.unserved) == (3, ())


def test_a_move_is_refused_with_both_goods_named():
    problem = day([customer("A", items=[THINNER]), customer("B", items=[BLEACH])], lorry("Van"))
    plan = solved(problem)
    with pytest.raises(MoveRefused, match="Thinner for A must be kept apart from Bleach for B"):
        solver.move_stop(problem, plan, plan.trucks[0].customers[0], from_truck=0, to_truck=1, position=0)


def test_a_late_order_joins_the_frozen_trip_and_the_other():
    before = day(SHOPS, lorry("Reefer", has=COLD))
    after = replace(before, customers=(*SHOPS, customer("C", 7, items=[ICE, BEER], needs="freezer")))
    plan = solver.adapt(after, solved(before), time_limit=2)
    assert [sorted(stops) for stops in routes(plan)] == [["A", "B", "C"]] * 2


def test_an_earlier_plan_and_its_routes_give_way_to_a_new_rule():
    before = day([customer("A", items=[pallet("Thinner")]), customer("B", items=[BLEACH])], lorry("Van"))
    after, plan = (
        replace(before, customers=(customer("A", items=[THINNER]), before.customers[1])),
        solved(before),
    )
    assert len(plan.trucks) == 1
    assert len(solved(after, start_from=plan, offered_routes=plan.trucks).trucks) == 2
    assert len(solver.recombine(after, plan, plan.trucks).trucks) == 2
    assert len(solver.adapt(after, plan, time_limit=2).trucks) == 2
    with pytest.raises(ValueError, match=r"cannot stay locked\. Thinner for A must be kept apart"):
        solver.solve(after, start_from=plan, locked=[0])


def test_with_the_cold_part_locked_the_rest_needs_no_cold_truck():
    problem = day(SHOPS[:1], lorry("Van", count=1), lorry("Freezer", count=1, has=COLD))
    plan = solved(problem)
    frozen = replace(plan, trucks=tuple(trip for trip in plan.trucks if trip.vehicle == "Freezer"))
    assert aboard(solved(problem, start_from=frozen, locked=[0])) == aboard(plan)


def test_the_firms_own_route_is_told_what_it_breaks():
    orders = [
        customer(name, items=[goods], route="North") for name, goods in zip("AB", (ICE, BEER), strict=True)
    ]
    problem = day(orders, lorry("Van"))
    assert solved(problem).own_plan.violations == (
        "Route North: Ice cream for A is frozen, and cannot share one space with Beer for B.",
    )
    assert routes(solver.adopt_routes(problem, time_limit=2)) == [("A",), ("B",)]


@pytest.mark.parametrize("method", solver.METHODS)
def test_every_method_keeps_goods_apart(method):
    goods = THINNER, BEER, BLEACH, ICE, MILK
    orders = [customer(f"C{n}", 10 + n, items=[each]) for n, each in enumerate(goods)]
    plan = solved(day(orders, lorry("Van"), lorry("Reefer", has=COLD, fixed_cost=5)), 30, method=method)
    assert (plan.cost, plan.unserved) == (20 + 26 + 28 + 2 * 5, ())
    assert (plan.lower_bound or 0) <= plan.cost


@pytest.mark.parametrize("method", solver.METHODS[1:])
def test_other_methods_refuse_compartments(method):
    with pytest.raises(ValueError, match="cannot plan compartments"):
        solver.solve(day(SHOPS, lorry("Three", compartments=tuple(Temperature))), method=method)


@pytest.mark.parametrize("seed", range(8))
def test_small_days_are_optimal(seed):
    assert verdict(seed, 1500, most_stops=5, goods=True) == "optimal"


def mixed_order(draw, name, is_measured):
    def line(number):
        group, other = draw.sample("abcd", 2)
        sizes = {"length": 40, "width": 50, "height": 50} if is_measured else {"piece_volume": 1e-4}
        return Item(
            id=f"line {number}",
            quantity=draw.randint(1, 4),
            temperature=draw.choice([Temperature.AMBIENT, *Temperature]),
            group=group,
            apart_from=(other,) if draw.random() < 0.15 else (),
            collect=draw.random() < 0.1,
            **sizes,
        )

    return customer(
        name, draw.uniform(-20, 20), draw.uniform(-20, 20), [line(n) for n in range(draw.randint(1, 3))]
    )


@pytest.mark.parametrize("seed", range(8))
def test_mixed_days_are_legal_and_serve_everyone_when_trucks_are_plenty(seed):
    draw = random.Random(seed)
    orders = [mixed_order(draw, f"C{n}", is_measured=seed % 4) for n in range(9)]
    fleet = [lorry("Van", 2), lorry("Reefer", 3, has="refrigerated", count=1), lorry("Freezer", 2, has=COLD)]
    fleet += [lorry("Two", 3, compartments=("frozen", "ambient"), count=1, max_trips=2)][: seed % 2]
    before, after = day(orders[:-1], *fleet), day(orders, *fleet)
    plan = solved(before, 200)
    adapted = solver.adapt(after, plan, time_limit=0.2)
    assert (plan.unserved, adapted.unserved, solver.check(after, adapted)) == ((), (), [])
