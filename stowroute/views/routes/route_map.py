"""The routes on a map. It needs no network: Leaflet is embedded, and tiles are only a backdrop."""

from __future__ import annotations

import json
import math
from base64 import b64encode
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

import folium
from folium.template import Template

from solver import Customer, Item, Plan, Problem, Site
from solver.for_app import cargo_of
from stowroute.common.provenance import placement_in_words
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, with_and
from stowroute.places.geometry import Point
from stowroute.views import style
from stowroute.views.plans.splits import split_note
from stowroute.views.plans.summary import boxes_ordered, colour_of, goods_with_cases, path_of, truck_name
from stowroute.views.running import progress
from stowroute.views.times.ends import aboard_in_words, ends_in_use
from stowroute.views.times.windows import finish_by
from stowroute.views.units.cold import cold_marks

_CLOSED_PINS = {
    progress.FAILED: {"text": "×"},
    progress.CANCELLED: {"text": "×", "colour": style.MUTED},
}
_PIN_PIXELS = 22
_PLANE = 256  # plain coordinates are scaled to this many pixels at zoom 0


class _Routes(folium.MacroElement):
    # folium and st_folium both rewrite the scripts that they are given, so names travel as base64.
    _template = Template("""
        {% macro header(this, kwargs) %}<style>{{ this.css }}</style>{% endmacro %}
        {% macro script(this, kwargs) %}
            {{ this.script }}
            window.stowRoutes = drawRoutes({{ this._parent.get_name() }}, JSON.parse(atob("{{ this.day }}")));
        {% endmacro %}
    """)

    def __init__(self, day: dict[str, Any]) -> None:
        folium.MacroElement.__init__(self)
        self.css, self.script = asset("routes.css"), asset("routes.js")
        self.day = b64encode(json.dumps(day).encode()).decode()


def stops_map(problem: Problem, units: Units, colour_of_stop: Callable[[Customer], str]) -> folium.Map:
    """Of a day that is not planned yet."""
    day, place = map_data(Result(problem, Plan(trucks=())), units), Projection(problem)
    for depot in problem.depots:  # they keep their points
        place.pin(depot)
    dots = [
        place.pin(c, c.address, boxes_ordered([c]), cold=c.items)
        | {"colour": colour_of_stop(c), "collects": any(item.collect for item in c.items)}
        for c in problem.customers
    ]
    ends = [place.pin(end, end.address, "A truck’s day ends here") for end in problem.ends]
    points = [*day["bounds"], *(end["at"] for end in ends)]
    return _drawn(day | {"dots": dots, "ends": ends, "bounds": _bounds(points)})


def choices_map(
    places: Sequence[tuple[str, Point]], around: Sequence[Point], credits: Iterable[str]
) -> folium.Map:
    """Numbered places to choose from. Without any, the map shows what is `around`."""
    points = [(y, x) for x, y in [point for _, point in places] or around or [(-10, 60), (30, 35)]]
    day = {
        **dict.fromkeys(("depots", "ends", "trucks", "unserved"), ()),
        "crs": "EPSG3857",
        "options": {"zoomSnap": 0.25},
        "bounds": _bounds(points),
        "closest": 15,
        "scale": "km",
        "credit": _beside_the_tiles(credits),
        "dots": [
            {"at": [y, x], "tip": style.plain(label), "colour": style.ALERT, "text": number}
            for number, (label, (x, y)) in enumerate(places, 1)
        ],
    }
    return _drawn(day)


def _beside_the_tiles(credits: Iterable[str]) -> str:
    """They credit OpenStreetMap already."""
    return style.plain(". ".join(credit for credit in credits if credit and "OpenStreetMap" not in credit))


def _bounds(points: Sequence[Sequence[float]]) -> list[list[float]]:
    return [[edge(axis) for axis in zip(*points, strict=True)] for edge in (min, max)]


def _drawn(day: dict[str, Any]) -> folium.Map:
    drawn = folium.Map(
        location=day["bounds"][0],
        tiles=tiles() if day["scale"] else None,
        crs=day["crs"],
        font_size="12px",
        **day["options"],
    )
    drawn.default_js = [("leaflet", _data_uri("leaflet.js", "text/javascript"))]
    drawn.default_css = [("leaflet_css", _data_uri("leaflet.css", "text/css"))]
    drawn.glyphicons_css = ""
    drawn.add_child(_Routes(day))
    return drawn


def tiles() -> folium.TileLayer:
    """OpenStreetMap wants to know which site asks. The origin alone gives away no share link."""
    return folium.TileLayer("OpenStreetMap", referrer_policy="strict-origin")


def backdrop(problem: Problem) -> dict[str, Any]:
    """The same tiles, for a map that a component draws. It works without them."""
    if not problem.geographic:
        return {}
    layer = tiles()
    options = {
        "attribution": layer.options["attribution"],
        "referrerPolicy": layer.options["referrer_policy"],
    }
    return {"tiles": {"url": layer.tiles, "options": options}}


def map_data(result: Result, units: Units) -> dict[str, Any]:
    """What assets/routes.js draws."""
    result = result.as_loaded
    problem, plan = result.problem, result.plan
    place = Projection(problem)
    depots = [place.pin(depot, "" if depot.label == "Depot" else "Depot") for depot in problem.depots]
    trucks = [
        {
            "colour": colour_of(plan, position),
            "tip": f"<b>{style.plain(truck_name(result, position))}</b><br>"
            f"{counted(len(truck.stops), 'stop')} · {units.distance(truck.distance)}",
            "path": [place(x, y) for x, y in path_of(result, position)],
            "stops": _stops(result, position, place, units),
        }
        for position, truck in enumerate(plan.trucks)
    ]
    fates, closed = progress.fates_of(plan), progress.closed_orders(plan)
    unserved = [
        place.pin(
            problem.customers_by_id[entry.customer],
            fates[entry.customer].capitalize(),
            entry.reason,
            cold=problem.customers_by_id[entry.customer].items,
        )
        | _CLOSED_PINS.get(closed.get(entry.customer, ""), {})
        for entry in plan.unserved
    ]
    ends = ends_in_use(result)
    points = [place(site.x, site.y) for site in (*problem.depots, *problem.customers, *ends)]
    points += [place(x, y) for truck in plan.trucks for x, y in truck.road]
    return {
        "crs": "EPSG3857" if problem.geographic else "Simple",
        "options": {"zoomSnap": 0.25} | ({} if problem.geographic else {"minZoom": -3, "maxZoom": 12}),
        "bounds": _bounds(points),
        "closest": 16 if problem.geographic else 4,
        "scale": units.distance.symbol if problem.geographic else "",
        "depots": depots,
        "ends": [_end(result, end, own, place, units) for end, own in ends.items()],
        "credit": _beside_the_tiles(problem.provenance.credits),
        "trucks": trucks,
        "unserved": unserved,
        "dots": [
            place.pin(customer, f"By carrier, for {units.cost(entry.cost)}", cold=customer.items)
            | {"colour": style.MUTED, "text": "C"}
            for entry in plan.by_carrier
            for customer in [problem.customers_by_id[entry.customer]]
        ],
        "ink": style.INK,
        "alert": style.ALERT,
    }


def _end(
    result: Result, end: Site, positions: Sequence[int], place: Projection, units: Units
) -> dict[str, Any]:
    if not progress.is_stranded(result.plan.trucks[positions[0]]):
        return place.pin(end, end.address, *_arrivals(result, positions, units))
    notes = (note.text for n in positions for note in progress.trip_notes(result, n, units))
    trucks = replace(end, name=with_and([result.plan.name_of(position) for position in positions]))
    return place.pin(trucks, *notes) | {"colour": style.ALERT}


def _arrivals(result: Result, positions: Sequence[int], units: Units) -> Iterator[str]:
    for position in positions:
        time = units.clock(result.plan.trucks[position].returns)
        yield f"{result.plan.name_of(position)} ends here at {time}"
        yield aboard_in_words(result, position)


class Projection:
    """From a problem's (x, y) to Leaflet's [north, east]."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        depot = problem.depot
        sites = (*problem.customers, *problem.ends)
        reach = max((max(abs(site.x - depot.x), abs(site.y - depot.y)) for site in sites), default=0)
        self._pins_at: Counter[tuple[float, float]] = Counter()
        self._scale = _PLANE / 2 / (reach or 1)

    def __call__(self, x: float, y: float) -> list[float]:
        depot = self._problem.depot
        if self._problem.geographic:
            # The copy of the world nearest the depot keeps a day that crosses the date line in one piece.
            return [round(y, 6), round(x - 360 * round((x - depot.x) / 360), 6)]
        return [round((y - depot.y) * self._scale, 4), round((x - depot.x) * self._scale, 4)]

    def point_at(self, north: float, east: float) -> Point:
        """The reverse. A longitude stays in the depot's copy of the world."""
        if self._problem.geographic:
            return round(east, 6), round(north, 6)
        depot = self._problem.depot
        return round(depot.x + east / self._scale, 6), round(depot.y + north / self._scale, 6)

    def pin(self, site: Site, *details: str, cold: Iterable[Item] = ()) -> dict[str, Any]:
        """The pin is marked if any of the goods in `cold` are chilled or frozen."""
        lines = [f"<b>{style.plain(site.label)}</b>", *(style.plain(line) for line in details if line)]
        marks = cold_marks(cold)
        lines += filter(None, [marks and f"<b>{marks}</b> goods", style.plain(placement_in_words(site))])
        at = self(site.x, site.y)
        shift = _spiral(self._pins_at[at[0], at[1]])
        self._pins_at[at[0], at[1]] += 1
        pin = {"at": at, "tip": "<br>".join(lines)}
        return pin | ({"shift": shift} if any(shift) else {}) | ({"cold": True} if marks else {})


def _spiral(number: int) -> list[int]:
    """Pixels by which the pins on one point stand apart, in rings of 6, 12, 18 and so on."""
    ring = 0
    while number > 3 * ring * (ring + 1):
        ring += 1
    angle = math.tau * (number - 3 * ring * (ring - 1) - 1) / (6 * ring or 1)
    return [round(ring * _PIN_PIXELS * math.cos(angle)), round(ring * _PIN_PIXELS * math.sin(angle))]


def _stops(result: Result, position: int, place: Projection, units: Units) -> list[dict[str, Any]]:
    truck = result.plan.trucks[position]
    cargo = cargo_of(result.problem, truck)
    pins = []
    for number, stop in enumerate(truck.stops, 1):
        customer = result.problem.customers_by_id[stop.customer]
        window, items = units.windows(customer), cargo[customer.id]
        goods = f" · {goods_with_cases(items)}" if items else ""
        state = progress.stop_state(result.plan, position, number - 1)
        verb = "Arrived" if state in (progress.DONE, progress.FAILED) else "Arrives"
        pins.append(
            place.pin(
                customer,
                customer.address,
                customer.order_id,
                f"{result.plan.name_of(position)}, stop {number}{goods}",
                f"{verb} {units.clock(stop.arrival)}" + (f" (window {window})" if window else ""),
                state if state != progress.TO_COME else "",
                *progress.stop_notes(result, position, number - 1, units),
                finish_by(result.problem, stop, units).capitalize(),
                f"Promised {units.window(*stop.slot)}" if stop.slot else "",
                f"Part of a {split}" if (split := split_note(result, customer.id)) else "",
                cold=items,
            )
            | ({"collects": True} if any(item.collect for item in items) else {})
        )
    return pins


@cache
def asset(name: str) -> str:
    return (files("stowroute.views") / "assets" / name).read_text(encoding="utf-8")


@cache
def leaflet_file(name: str) -> str:
    text = (files("xstatic.pkg.leaflet") / "data" / name).read_text(encoding="utf-8")
    return text.partition("//# sourceMappingURL")[0]


@cache
def _data_uri(name: str, kind: str) -> str:
    return f"data:{kind};charset=utf-8;base64,{b64encode(leaflet_file(name).encode()).decode()}"
