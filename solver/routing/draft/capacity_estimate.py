"""How much really goes into a truck, learned from the packer's answers.

A logistic model: the odds that a route loads fall with the bulk of its orders, and are even when that
equals the vehicle's room. Awkward orders grow bulkier than their volume as they keep failing.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.routing.draft.day import Day, VehicleData
from solver.routing.draft.routes import Draft, DraftRoute

_NEAR_MISS = 0.25  # the packer's miss at which a retry is about as likely to load as not

_STEEPNESS = 20.0  # log-odds lost when the bulk grows by one room
_BULK_RATE = 0.03
_ROOM_RATE, _FIRST_UPDATES = 0.001, 20  # the room moves faster until it has had many more updates
_NEAR_SUCCESS, _SURPRISING = 0.8, 0.1  # what the nearest miss counts; the error that counts as an update


@kernel
def log_odds(vehicle: VehicleData, bulk: float) -> float:
    return float(_STEEPNESS * (1 - bulk / vehicle.room))


@kernel
def ceiling(vehicle: VehicleData, least_log_odds: float) -> float:
    return float(vehicle.room * (1 - least_log_odds / _STEEPNESS))


@kernel
def learn(day: Day, plan: Draft, route: DraftRoute, miss: float) -> None:
    """`miss` is 0 for a load; a near miss counts in part, since more effort often turns it into one.

    Threads learn without a lock; a lesson lost now and then does no harm.
    """
    vehicle = day.vehicles[route.vehicle]
    success = _NEAR_SUCCESS / (1 + (miss / _NEAR_MISS) ** 2) if miss else 1.0
    surprise = success - 1 / (1 + math.exp(-log_odds(vehicle, route.bulk)))
    for number in range(vehicle.size_class, len(day.vehicles)):
        similar = day.vehicles[number]
        if similar.size_class == vehicle.size_class:
            similar.updates += abs(surprise) > _SURPRISING
            similar.room *= 1 + surprise * (_ROOM_RATE + 1 / (_FIRST_UPDATES + similar.updates))
    order = route.first
    while order:
        day.orders[order].bulk *= 1 - surprise * _BULK_RATE
        order = plan.visits[order].next
