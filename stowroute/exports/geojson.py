"""Routes, stops, depots, ends and unserved orders for a GIS, in kilometres and minutes."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from itertools import pairwise
from typing import Any

from solver import Item, Plan, Problem, Site
from solver.for_app import CUBIC_METRE, cargo_of
from stowroute.common.credits import credit_of
from stowroute.common.result import Result
from stowroute.views.loads import goods
from stowroute.views.plans.summary import path_of
from stowroute.views.running import progress
from stowroute.views.style import truck_colour
from stowroute.views.times.breaks import breaks_on
from stowroute.views.times.ends import end_elsewhere, ends_in_use
from stowroute.views.times.hours import minutes_driven
from stowroute.views.units.cold import cold_mark
from stowroute.views.units.names import picked_among


def geojson(result: Result) -> str:
    problem, plan, closed = result.problem, result.plan, progress.closed_orders(result.plan)
    features = [_point(depot, kind="depot") for depot in problem.depots]
    for end, positions in ends_in_use(result).items():
        if progress.is_stranded(plan.trucks[positions[0]]):
            point = {"type": "Point", "coordinates": [end.x, end.y]}
            features += [_feature(point, kind="breakdown", truck=plan.numbers[n]) for n in positions]
        else:
            features.append(_point(end, kind="end"))
    for place, (number, truck) in enumerate(zip(plan.numbers, plan.trucks, strict=True)):
        line = _line(path_of(result, place), problem.geographic)
        totals = {"distance": round(truck.distance, 3), "cost": round(truck.cost, 2)}
        hours = {"leaves": round(truck.leaves, 2), "returns": round(truck.returns, 2)}
        colour = truck_colour(number - 1)
        features.append(
            _feature(
                line,
                kind="route",
                truck=number,
                trip=truck.turn,
                vehicle=truck.vehicle,
                **{name: text for name, text in (("plate", truck.plate), ("driver", truck.driver)) if text},
                **totals,
                **hours,
                **_duties(result, place),
                **_status(plan, progress.trip_state(plan, place)),
                **({"compartments": list(map(asdict, truck.compartments))} if truck.compartments else {}),
                stroke=colour,
            )
        )
        cargo = cargo_of(problem, truck)
        features += [
            _point(
                problem.customers_by_id[stop.customer],
                kind="stop",
                truck=number,
                trip=truck.turn,
                stop=position,
                arrival=round(stop.arrival, 2),
                departure=round(stop.departure, 2),
                **({"slot": list(stop.slot)} if stop.slot else {}),
                **_amounts(problem, cargo[stop.customer]),
                **_temperatures(cargo[stop.customer]),
                split=stop.customer in plan.split,
                **_status(plan, progress.stop_state(plan, place, position - 1)),
                **({"late": True} if stop.late else {}),
            )
            for position, stop in enumerate(truck.stops, 1)
        ]
    features += [
        _point(
            customer,
            kind="unserved",
            reason=entry.reason,
            partly=entry.partly,
            **_status(plan, closed.get(entry.customer, "unserved")),
            **_temperatures(customer.items),
        )
        for entry in plan.unserved
        for customer in [problem.customers_by_id[entry.customer]]
    ]
    features += [
        _point(customer, kind="carrier", cost=entry.cost, **_temperatures(customer.items))
        for entry in plan.by_carrier
        for customer in [problem.customers_by_id[entry.customer]]
    ]
    collection = {"type": "FeatureCollection", "geographic": problem.geographic, "features": features}
    if plan.now is not None:
        collection["now"] = plan.now
    if credit := credit_of(result):
        collection["attribution"] = credit
    return json.dumps(collection, ensure_ascii=False, allow_nan=False)


def _status(plan: Plan, state: str) -> dict[str, str]:
    return {} if plan.now is None else {"status": state.lower()}


def _duties(result: Result, position: int) -> dict[str, Any]:
    """Whichever of its end, its driving time and its breaks the trip has."""
    end, driven = end_elsewhere(result, position), minutes_driven(result, position)
    rests = [
        {
            "start": round(rest.start, 2),
            "minutes": round(rest.minutes, 2),
            "stops_before": rest.stops_before,
            "on_the_road": rest.on_the_road,
            "law_minutes": round(rest.by_law, 2),
            "firm": rest.by_firm,
            **({"for_traffic": True} if rest.for_traffic else {}),
        }
        for rest in breaks_on(result, position)
    ]
    trip = result.plan.trucks[position]
    found = {
        "end": end.id if end and not progress.is_stranded(trip) else None,
        "driving": driven and round(driven, 2),
        "breaks": rests or None,
        "fetches_from": fetch.truck if (fetch := progress.fetch_of(trip)) else None,
    }
    return {name: value for name, value in found.items() if value is not None}


def _amounts(problem: Problem, items: Sequence[Item]) -> dict[str, float]:
    """Beside the boxes, on a day without all sizes, whatever is known of all the stop's goods."""
    found: dict[str, float] = {}
    for collect in (False, True) if problem.collects else (False,):
        own = [item for item in items if item.collect == collect]
        lines = [line for item in own for line in item.contents]
        found["collected" if collect else "boxes"] = sum(line.quantity for line in lines if line.is_measured)
        if picked := picked_among(own):
            found["collected_units" if collect else "units"] = len(picked)
        for capacity in () if problem.is_measured else (goods.PIECES, goods.WEIGHT, *goods.SPACE):
            counted = lines if capacity == goods.PIECES else own
            if total := goods.total_of(counted, capacity) / (CUBIC_METRE if capacity == goods.VOLUME else 1):
                name = "pieces" if capacity == goods.PIECES else capacity
                found[f"collected_{name}" if collect else name] = round(
                    total, None if name == "pieces" else 6
                )
    return found


def _temperatures(items: Sequence[Item]) -> dict[str, bool]:
    return {str(item.temperature): True for item in items if cold_mark(item)}


def _line(points: list[tuple[float, float]], geographic: bool) -> dict[str, Any]:
    """Cut where it crosses the antimeridian, as RFC 7946 asks."""
    parts = [points[:1]]
    for (x, y), (next_x, next_y) in pairwise(points):
        if geographic and abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            crossing = y + (next_y - y) * (edge - x) / (next_x + 2 * edge - x or 1)
            parts[-1].append((edge, crossing))
            parts.append([(-edge, crossing)])
        parts[-1].append((next_x, next_y))
    return (
        {"type": "MultiLineString", "coordinates": parts}
        if parts[1:]
        else {"type": "LineString", "coordinates": parts[0]}
    )


def _point(site: Site, **properties: Any) -> dict[str, Any]:
    point = {"type": "Point", "coordinates": [site.x, site.y]}
    papers = {
        name: text for name in ("order_id", "date", "phone", "notes") if (text := getattr(site, name, ""))
    }
    return _feature(point, **properties, **papers, id=site.id, name=site.label, address=site.address)


def _feature(geometry: dict[str, Any], **properties: Any) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
