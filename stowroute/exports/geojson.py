"""Routes, stops, the depot and unserved orders for a GIS, in kilometres and minutes."""

from __future__ import annotations

import json
from collections import Counter
from typing import Any

from solver import Site
from stowroute.common.result import Result
from stowroute.views.style import truck_colour
from stowroute.views.summary import path_of


def geojson(result: Result) -> str:
    problem, plan = result.problem, result.plan
    features = [_point(problem.depot, kind="depot")]
    for number, truck in enumerate(plan.trucks, 1):
        line = {"type": "LineString", "coordinates": path_of(problem, truck)}
        totals = {"distance": round(truck.distance, 3), "cost": round(truck.cost, 2)}
        hours = {"leaves": round(truck.leaves, 2), "returns": round(truck.returns, 2)}
        colour = truck_colour(number - 1)
        features.append(
            _feature(
                line, kind="route", truck=number, vehicle=truck.vehicle, **totals, **hours, stroke=colour
            )
        )
        boxes = Counter(box.customer for box in truck.boxes)
        features += [
            _point(
                problem.customers_by_id[stop.customer],
                kind="stop",
                truck=number,
                stop=position,
                arrival=round(stop.arrival, 2),
                departure=round(stop.departure, 2),
                boxes=boxes[stop.customer],
                split=stop.customer in plan.split,
            )
            for position, stop in enumerate(truck.stops, 1)
        ]
    features += [
        _point(
            problem.customers_by_id[entry.customer], kind="unserved", reason=entry.reason, partly=entry.partly
        )
        for entry in plan.unserved
    ]
    collection = {"type": "FeatureCollection", "geographic": problem.geographic, "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False)


def _point(site: Site, **properties: Any) -> dict[str, Any]:
    point = {"type": "Point", "coordinates": [site.x, site.y]}
    papers = {
        name: text for name in ("order_id", "date", "phone", "notes") if (text := getattr(site, name, ""))
    }
    return _feature(point, **properties, **papers, id=site.id, name=site.label, address=site.address)


def _feature(geometry: dict[str, Any], **properties: Any) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
