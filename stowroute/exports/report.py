"""One HTML file with everything in it: it opens offline, and its summary reads even without scripts."""

from __future__ import annotations

import gzip
import json
from base64 import b64encode
from collections.abc import Callable
from typing import Any

import pandas as pd
from plotly.offline import get_plotlyjs

from solver.for_app import with_room_as_boxes
from stowroute.batches import Batch
from stowroute.batches.batch import SCENARIOS
from stowroute.common.credits import credit_of
from stowroute.common.provenance import account_in_words
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.layouts import layout_of
from stowroute.exports.pages import asset, page, table_for_page
from stowroute.scenarios.comparing import verdict
from stowroute.views import static_images, style
from stowroute.views.comparisons import driven_unchanged, findings, late_stops
from stowroute.views.comparisons.charts import comparison_figure
from stowroute.views.loads import axles, securing
from stowroute.views.loads.colouring import colouring, offered
from stowroute.views.loads.drawing.solids import shades_of
from stowroute.views.loads.figure import legend, load_spec
from stowroute.views.loads.fill_chart import fill_chart
from stowroute.views.loads.goods import is_counted_only, items_on, whole_load
from stowroute.views.loads.leg_chart import leg_charts
from stowroute.views.loads.steps import load_steps
from stowroute.views.loads.truck_body import front_of
from stowroute.views.loads.unit_figure import OpenUnit, units_aboard
from stowroute.views.plans import bounds, claims, display, own_plan, summary, tables
from stowroute.views.plans.brief import brief
from stowroute.views.routes import route_map
from stowroute.views.routes.timeline import timeline_figure
from stowroute.views.running.progress import unserved_heading
from stowroute.views.times.assumptions import assumptions
from stowroute.views.times.hours import driving_in_words
from stowroute.views.times.timetable import stops_on_show
from stowroute.views.units.cold import cold_marks


def _timeline(result: Result, units: Units) -> Any:
    return json.loads(timeline_figure(result, units).to_json())


_FIGURES: dict[str, Callable[[Result, Units], Any]] = {"map": route_map.map_data, "timeline": _timeline}


def report(
    result: Result, units: Units, title: str, comparison: Batch | None, on_progress: Callable[[float], None]
) -> str:
    variants = comparison.variants if comparison else ()
    shown = [(variant.label, reasons_in(variant.result, units)) for variant in variants]
    own = next((n for n, (_, other) in enumerate(shown) if other == result), None)
    if own is None:
        own = len(shown)
        shown.append(("This plan", result))
    layout, leaflet = layout_of(result.problem), route_map.leaflet_file
    map_styles = [leaflet("leaflet.css"), route_map.asset("routes.css")] if "map" in layout.figures else []
    map_scripts = [leaflet("leaflet.js"), route_map.asset("routes.js")] if "map" in layout.figures else []
    said = brief(result, units, beside=(variant.result for variant in variants))
    plans: list[dict[str, Any]] = []
    if (
        comparison
        and comparison.kind == SCENARIOS
        and (base := comparison.baseline).result.plan != result.plan
    ):
        said = said._replace(what_if=verdict(base.label, base.result, result, units))
    # A what-if knows its baseline by the orders. All that follows shows trucks, and so the units in them.
    result, shown = result.as_loaded, [(label, plan.as_loaded) for label, plan in shown]
    for label, plan in shown:
        plans.append(_plan(label, plan, units, lambda share: on_progress((len(plans) + share) / len(shown))))
    return page(
        "report.html",
        title=title,
        layout=layout,
        unserved_heading=unserved_heading(result),
        proven=bounds.in_words(result),
        headline=summary.headline(result, units),
        rules=summary.rules_in_words(result.problem, units),
        truck_table=table_for_page(display.in_words_of(result.plan, tables.trucks_table(result, units))),
        noun=result.plan.noun,
        account=[account_in_words(table) for table in result.problem.provenance.tables],
        left_out=table_for_page(tables.left_out_table(result.problem)),
        plans=plans,
        brief=said,
        earlier_faults=_earlier_faults(result, units),
        theirs=_own_plan(result, units),
        credit=credit_of(*(each for _, each in shown)),
        own=own,
        needs_a_browser=_needs_a_browser(result),
        checked_for=claims.checked_for(result.problem),
        of_the_goods=[
            claims.checked_in_words(result.problem, result.plan.trucks, units),
            claims.what_to_measure(result.problem),
        ],
        comparison=comparison and _comparison(comparison, units),
        styles=[*map_styles, asset("report.css")],
        scripts=[*map_scripts, get_plotlyjs(), route_map.asset("unit_clicks.js"), asset("report.js")],
    )


def _needs_a_browser(result: Result) -> str:
    layout = layout_of(result.problem)
    what = layout.in_a_browser if result.problem.places_boxes else layout.in_a_browser_without_boxes
    return f"{what} when this file is opened in a web browser."


def _earlier_faults(result: Result, units: Units) -> dict[str, Any] | None:
    driven = result.account.unchanged if result.account else None
    if not (driven and driven.has_faults):
        return None
    return {
        "title": driven_unchanged.DETAILS,
        "sentences": [driven_unchanged.WHOSE_TRUCKS, *driven_unchanged.drivers_in_words(driven, units)],
        "stops": driven.late and table_for_page(late_stops.late_table(driven, units)),
    }


def _plan(label: str, result: Result, units: Units, on_progress: Callable[[float], None]) -> dict[str, Any]:
    figures = {name: _FIGURES[name](result, units) for name in layout_of(result.problem).figures}
    trucks = []
    for truck in range(len(result.plan.trucks)):
        on_progress(truck / len(result.plan.trucks))
        trucks.append(_truck(result, truck, units))
    return {
        "label": label,
        "notices": summary.notices(result),
        "assumptions": assumptions(result, units),
        "unserved": table_for_page(tables.unserved_table(result)),
        "by_carrier": table_for_page(tables.carrier_table(result, units)),
        "figures": _packed(figures),
        "still": static_images.map_still(figures["map"]) if "map" in figures else "",
        "trucks": trucks,
    }


def _truck(result: Result, truck: int, units: Units) -> dict[str, Any]:
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    vehicle, is_drawn = problem.vehicles_by_name[trip.vehicle], not is_counted_only(trip)
    contents = (stops_on_show if problem.routed else tables.contents_table)(result, units, truck)
    return {
        "name": summary.truck_name(result, truck),
        "colour": summary.colour_of(result.plan, truck),
        "figures": summary.truck_figures(result, truck, units),
        "table": table_for_page(contents, ["Truck"]),
        "tints": [{"colour": _tint(number)} for number in contents.get("Stop", ())],
        "driving": driving_in_words(result, truck, units),
        "axles": axles.in_words(problem, trip, units),
        "body": summary.body_in_words(vehicle, units),
        "at_the_dock": summary.loading_notes(result, truck, units),
        "front": front_of(vehicle),
        "is_cold": bool(cold_marks(items_on(problem, [trip]))),
        "securing": table_for_page(tables.securing_table(result, units, truck), ["Truck"]),
        "securing_advice": securing.advice(trip, has_slack=True),
        "load": _packed(_load(result, truck, units) if is_drawn else None),
        "still": static_images.load_still(problem, trip) if is_drawn else "",
        "has_room": bool(trip.estimated),
        "fill": "" if is_drawn else fill_chart(problem, trip, units),
    }


def _tint(stop: Any) -> str:
    """A break and an end have no number."""
    return "transparent" if pd.isna(stop) else style.stop_colour(stop - 1)


def _load(result: Result, truck: int, units: Units) -> dict[str, Any]:
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    steps, full = load_steps(result, truck)
    every, charts = with_room_as_boxes(trip).all_boxes, leg_charts(problem, trip, units)
    cargoes = [[every[index] for index in step.aboard] for step in steps]
    colourings = {
        name: colouring(problem, trip, every, by, units) for by, name in offered(problem, trip).items()
    }
    return {
        "figure": load_spec(result, truck, units, every_box=True),
        "full": full,
        "noun": trip.noun,
        "units": [
            {"position": position, "name": name, **_open_unit(OpenUnit(problem, trip, position, units))}
            for position, name in units_aboard(problem, trip).items()
        ],
        "colourings": {
            name: {
                "colours": colours.colours,
                "shades": {colour: shades_of(colour) for colour in dict.fromkeys(colours.colours)},
                "legend": legend(problem, trip, colours),
            }
            for name, colours in colourings.items()
        },
        "steps": [
            {
                "label": step.label,
                "aboard": list(step.aboard),
                "centre": None if trip.estimated else summary.centre_of_gravity(problem, cargo),
                "axles": charts[step.stops_made]
                + axles.bars(
                    axles.shown_loads(problem, trip.vehicle, cargo), units, estimated=bool(trip.estimated)
                ),
            }
            for step, cargo in zip(steps, cargoes, strict=True)
        ],
    }


def _open_unit(unit: OpenUnit) -> dict[str, Any]:
    steps = [{"label": step.label, "aboard": list(step.aboard)} for step in unit.steps]
    return {"figure": unit.figure(), "steps": steps, "full": len(steps) - 1, "listing": unit.listing()}


def _own_plan(result: Result, units: Units) -> dict[str, Any] | None:
    if (theirs := own_plan.their_result(result)) is None:
        return None
    both = {"Your own plan": theirs, "Ours": result}
    return {
        "sentences": own_plan.sentences(result, units),
        "table": table_for_page(own_plan.side_by_side(result, units)),
        "faults": own_plan.faults(result, units),
        "maps": {
            name: static_images.map_still(route_map.map_data(each, units)) for name, each in both.items()
        },
    }


def _comparison(batch: Batch, units: Units) -> dict[str, Any]:
    return {
        "title": findings.title(batch),
        "baseline": batch.baseline.label,
        "findings": findings.findings(batch, units),
        "caveats": findings.caveats(batch),
        "table": table_for_page(findings.comparison_table(batch, units)),
        "figure": _packed(json.loads(comparison_figure(batch, units).to_json())),
    }


def _packed(value: Any) -> str:
    """Small enough to email, and free of anything that HTML could misread."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
