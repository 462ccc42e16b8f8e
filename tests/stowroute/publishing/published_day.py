"""A day built by hand, with a stop for each letter, so that tests say which truck goes where."""

from dataclasses import replace

from solver import Box, Customer, Item, Plan, Problem, Site, Travel, Unserved, Vehicle, build_truck, check
from stowroute.actions import publishing
from stowroute.common.result import Result
from stowroute.store import Workspace
from stowroute.store.publications import Roster, day_links

DATE = "2036-12-22"
DAY = f"day/{DATE}"
CRATE = Item(id="crate", length=500, width=500, height=500, weight=10)
NAMES = {"A": "Ash", "B": "Birch", "C": "Cedar", "D": "Dale"}
VAN = Vehicle(name="Van", length=3000, width=1500, height=1500, shift_start=480, fixed_cost=777, max_trips=2)
RED, BLUE = replace(VAN, name="Red", plate="RE 1", driver="Ann"), replace(VAN, name="Blue", driver="Bob")


def planned(*routes, fleet=(RED, BLUE), date=DATE, names=NAMES):
    """A route is a vehicle's name and its stops, as in "Red AB". Trucks are numbered in that order."""
    customers = tuple(
        Customer(id=key, name=name, x=40 * n, y=0, items=(CRATE,), service_minutes=20, date=date)
        for n, (key, name) in enumerate(names.items(), 1)
    )
    problem = Problem(
        depot=Site(id="depot", x=0, y=0), customers=customers, fleet=fleet, travel=Travel(speed=60)
    )
    trips = []
    for vehicle, stops in map(str.split, routes):
        sizes = {"length": 500, "width": 500, "height": 500}
        boxes = [
            Box(customer=c, item="crate", x=500 * n, y=0, z=0, **sizes) for n, c in enumerate(stops[::-1])
        ]
        trips.append(build_truck(problem, vehicle, list(stops), boxes))
    served = {customer for trip in trips for customer in trip.customers}
    left = tuple(Unserved(customer=key, reason="No room.") for key in names if key not in served)
    plan = Plan(trucks=tuple(trips), unserved=left)
    assert not check(problem, plan)
    return Result(problem, plan)


def saved(result, name="Monday"):
    workspace = Workspace()
    day = workspace.day_of(result.problem).name
    return workspace.scenarios.add(name, result.problem, result.settings, result.plan, day=day)


def published(result, name="Monday", **options):
    workspace, scenario = Workspace(), saved(result, name)
    return publishing.publish(workspace, scenario, publishing.published_for(workspace, scenario), **options)


def link_for(publication, number):
    workspace = Workspace()
    truck = Roster.of(publishing.result_of(workspace, publication)).truck(number)
    day_links.create(workspace.scenarios, publication.day, [truck])
    return next(
        link for link in day_links.of_day(workspace.scenarios, publication.day) if link.truck == truck
    )
