"""Three vans with a few light stops each, so that tests of the board know every hint."""

from solver import Box, Customer, Item, Plan, Problem, Site, Travel, Unserved, Vehicle, build_truck
from stowroute.common.result import Result

ROUTES = (("Ash", "Birch", "Cedar"), ("Elm", "Fir"), ("Quarry",))
_PLACES = {
    "Ash": (-20, 10),
    "Birch": (-10, 24),
    "Cedar": (4, 22),
    "Elm": (20, 10),
    "Fir": (24, -4),
    "Quarry": (-4, -22),
    "Yew": (-22, -8),
}


def vans() -> Result:
    """The third is at its payload, a fourth stays at the depot, and Yew is unserved."""
    customers = tuple(
        Customer(id=name, name=name, x=x, y=y, service_minutes=20, carrier_cost=90, items=(_crate(name),))
        for name, (x, y) in _PLACES.items()
    )
    van = Vehicle(name="Van", length=4000, width=2000, height=2000, payload=500, count=4, shift_start=480)
    problem = Problem(
        depot=Site(id="depot", x=0, y=0), customers=customers, fleet=(van,), travel=Travel(speed=40)
    )
    trips = tuple(build_truck(problem, "Van", route, _boxes(route)) for route in ROUTES)
    return Result(problem, Plan(trucks=trips, unserved=(Unserved(customer="Yew", reason="It came late."),)))


def _crate(name):
    return Item(id="crate", length=500, width=500, height=500, weight=500 if name == "Quarry" else 20)


def _boxes(route):
    return [
        Box(customer=name, item="crate", x=500 * n, y=750, z=0, length=500, width=500, height=500)
        for n, name in enumerate(reversed(route))
    ]
