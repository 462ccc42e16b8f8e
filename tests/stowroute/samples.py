"""A small plan built by hand, so that tests know every figure in it."""

from dataclasses import replace
from itertools import product

from solver import Box, Customer, Item, Plan, Problem, Site, Travel, Unserved, Vehicle, build_truck, check
from stowroute.batches import RULES, Batch, Variant
from stowroute.batches.cases import cases_for
from stowroute.common.result import Result
from stowroute.reading.presets import PRESETS

AWKWARD_NAMES = (
    "<script>window.broken=1</script><img src=x onerror=window.broken=1>",
    "=1+1",
    "{=1+1}",
    "**x** `x` ${x}",
    "{{7*7}} {% if %} {#",
    "%{x} $x$ &amp; \\",
    "<r><t>x</t></r>",
    'drawnItems_0 "it\'s"',
)
CRATE = Item(id="crate", length=1000, width=1000, height=500, weight=50, quantity=8)
MIRROR = Item(id="mirror", length=500, width=2000, height=1000, weight=100, fragile=True)
SLAB = Item(id="slab", length=3000, width=2000, height=1500, weight=300, quantity=2, stackable=False)
BEAM = Item(id="beam", length=9000, width=200, height=200, weight=80)


def day(name="Ελληνικά Σπίτια"):
    """Three trucks, a split order and an unserved one. `name` goes wherever a user's text can."""
    mirror = replace(MIRROR, id=name)
    customers = (
        Customer(id="A", name=name, address=name, x=4.9, y=52.4, items=(mirror,), service_minutes=20),
        Customer(id="B", name="Мебель Łódź", x=5.1, y=52.3, items=(CRATE,), window_start=600, window_end=660),
        Customer(id="C", name="Stone yard", x=4.7, y=52.1, items=(SLAB,), service_minutes=30),
        Customer(id="D", name=name, x=5.2, y=52.1, items=(BEAM,)),
    )
    customers = (replace(customers[0], window_start=480, window_end=540), *customers[1:])
    van = Vehicle(
        name=name, length=4000, width=2000, height=2000, payload=1000, fixed_cost=50, shift_start=480
    )
    problem = Problem(
        name=name,
        depot=Site(id="depot", name=name, x=5.0, y=52.2),
        customers=customers,
        fleet=(van,),
        travel=Travel(speed=50),
        geographic=True,
    )
    places = product((0, 1000), (0, 500), (0, 1000))
    crates = [_box("B", CRATE, x, y, z) for x, z, y in places]
    trucks = (
        build_truck(problem, name, ["A", "B"], [*crates, _box("A", mirror, 2000, 0, 0)]),
        *(build_truck(problem, name, ["C"], [_box("C", SLAB, 0, 0, 0)]) for _ in range(2)),
    )
    plan = Plan(
        trucks=trucks, split=("C",), unserved=(Unserved(customer="D", reason=f"{name} is too long."),)
    )
    assert not check(problem, plan)
    return Result(problem, plan)


def swap_day():
    """One van with arches. It swaps a washer at A, and collects another at B."""
    new = Item(id="new washer", length=600, width=600, height=850, weight=70)
    old = replace(new, id="old washer", collect=True)
    customers = (
        Customer(id="A", name="Lee", x=4.9, y=52.4, items=(new, old)),
        Customer(id="B", name="Kim", x=5.1, y=52.3, items=(old,)),
    )
    problem = Problem(
        depot=Site(id="depot", x=5.0, y=52.2), customers=customers, fleet=(PRESETS["Van"],), geographic=True
    )
    boxes = [_box("A", new, 0, 0, 0), _box("A", old, 0, 1150, 0), _box("B", old, 600, 1150, 0)]
    plan = Plan(trucks=(build_truck(problem, "Van", ["A", "B"], boxes),))
    assert not check(problem, plan)
    return Result(problem, plan)


def rule_sets(result):
    """The five rule sets, all with the same plan."""
    cases = cases_for(RULES, result.problem, result.plan)
    variants = tuple(Variant(case.name, case.label, Result(case.problem, result.plan)) for case in cases)
    return Batch(kind=RULES, variants=variants, baseline_name="all")


def nothing_served():
    problem = day().problem
    unserved = tuple(Unserved(customer=c.id, reason="No truck is left.") for c in problem.customers)
    return Result(problem, Plan(trucks=(), unserved=unserved))


def _box(customer, item, x, y, z):
    sizes = {"length": item.length, "width": item.width, "height": item.height}
    return Box(customer=customer, item=item.id, x=x, y=y, z=z, **sizes)


def loads(owner="B", name="Van"):
    """No routes: two trucks where one might do, and a beam that fits neither. `owner` may be nobody, ""."""
    van = Vehicle(name=name, length=4000, width=2000, height=2000, payload=1000)
    problem = Problem.for_loading({owner: (replace(CRATE, id=name), BEAM)}, [van])
    crate = problem.customers[0].items[0]
    floor = [_box(owner, crate, x, y, 0) for x, y in product((0, 1000), repeat=2)]
    plan = Plan(
        trucks=(build_truck(problem, name, (), floor),) * 2,
        unserved=(Unserved(customer=owner, reason="beam is too long.", partly=True),),
        history=((0.1, 3.0), (0.4, 2.0)),
        lower_bound=1.0,
    )
    assert not check(problem, plan)
    return Result(problem, plan)
