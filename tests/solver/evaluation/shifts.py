"""Shifts along one straight road, at a kilometre a minute."""

from solver import Period, Travel
from solver.evaluation.activities import itinerary_of
from tests.solver.days import day, truck

BREAK = {"break_minutes": 30, "break_start": 40, "break_end": 50}
RUSH = (Period(start=420, end=540, factor=2),)


def itinerary(*trips, traffic=(), **terms):
    """Each trip is a list of customers, and `terms` are the truck's."""
    problem = day(
        [customer for trip in trips for customer in trip], truck(**terms), travel=Travel(traffic=traffic)
    )
    return itinerary_of(problem, problem.fleet[0], [[customer.id for customer in trip] for trip in trips])


def spelled(trip):
    return [(activity.kind.name.lower(), activity.start, activity.end) for activity in trip.activities]
