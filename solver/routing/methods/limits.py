"""What only the default method plans."""

from __future__ import annotations

import math

from solver.model import Problem


def require_modelled(problem: Problem, method: str) -> None:
    fleet, items = problem.fleet, [item for customer in problem.customers for item in customer.items]
    features = {
        "several trips (max_trips)": any(vehicle.max_trips > 1 for vehicle in fleet),
        "several depots": any(problem.depot_of(vehicle) is not problem.depot for vehicle in fleet),
        "trucks that do not come back (returns)": not all(vehicle.returns for vehicle in fleet),
        "a longest working day (max_hours)": any(vehicle.max_hours < math.inf for vehicle in fleet),
        "trucks that end elsewhere (ends_at)": any(
            problem.end_of(vehicle) not in (None, problem.depot_of(vehicle)) for vehicle in fleet
        ),
        "breaks": any(vehicle.all_breaks for vehicle in fleet),
        "the law on drivers' hours (hours_rule)": any(vehicle.hours_rule for vehicle in fleet),
        "a limit on driving (max_driving_hours)": any(v.max_driving_hours < math.inf for v in fleet),
        "traffic": any(period.factor != 1 for period in problem.travel.traffic),
        "several windows at a stop": any(customer.closed for customer in problem.customers),
        "goods without sizes": not all(item.is_measured for item in items),
        "trucks without sizes": not all(vehicle.is_measured for vehicle in fleet),
        "a limit on pieces (max_units)": any(vehicle.max_units for vehicle in fleet),
        "pallet places or loading metres": any(item.pallets or item.loading_metres for item in items)
        and any(vehicle.max_pallets or vehicle.max_loading_metres for vehicle in fleet),
        "compartments": any(vehicle.compartments for vehicle in fleet),
        "collections": problem.collects,
        "a limit on stops (max_stops)": any(vehicle.max_stops for vehicle in fleet),
        "a limit on distance (max_km)": any(vehicle.max_km < math.inf for vehicle in fleet),
        "carriers (carrier_cost)": any(customer.carrier_cost is not None for customer in problem.customers),
        "even hours": problem.even,
        "wheel arches": method == "exact" and any(vehicle.arches for vehicle in fleet),
        "side doors": method == "exact" and any(vehicle.doors != ("rear",) for vehicle in fleet),
        "priorities": method == "exact" and len({customer.priority for customer in problem.customers}) > 1,
    }
    if method != "default" and (used := [name for name, is_used in features.items() if is_used]):
        raise ValueError(f"The method {method} cannot plan {', '.join(used)}. Use the default method.")
