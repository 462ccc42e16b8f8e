"""How full a trip is, stop by stop. It stands in for the picture of a load in which nothing is placed."""

from __future__ import annotations

from html import escape
from typing import NamedTuple

from solver import Problem
from solver.for_app import Trip, as_loaded, cargo_of
from stowroute.common.units import Units, percent
from stowroute.views import style
from stowroute.views.loads import goods
from stowroute.views.loads.fill import FillByLeg, fill_by_leg
from stowroute.views.loads.steps import stop_in_words
from stowroute.views.loads.truck_body import front_of
from stowroute.views.units.cold import cold_marks

NOTHING_KNOWN = "Nothing is known of these goods, so it cannot be said how full the truck is."
_LOOK = "font-size:13px;line-height:1.35;print-color-adjust:exact"


class Row(NamedTuple):
    stops_made: int
    label: str  # plain text with users' names
    cells: list[str]


def title_of(trip: Trip) -> str:
    return "How full it is, stop by stop" if trip.stops else "How full it is"


def fill_rows(problem: Problem, trip: Trip, units: Units) -> tuple[list[str], list[Row]]:
    """A heading for each capacity and a row for each leg; neither if nothing is known."""
    known = fill_by_leg(problem, trip).values()
    labels = ["As it leaves" if trip.stops else "Loaded"]
    labels += [
        f"After stop {made}, {style.shortened(problem.customers_by_id[stop.customer].label, 40)}"
        + (" (failed)" if stop.failed else "")
        for made, stop in enumerate(trip.stops, 1)
    ]
    rows = [
        Row(made, label, [_cell(by_leg, made, units) for by_leg in known])
        for made, label in enumerate(labels)
    ]
    return [goods.title_of(by_leg.capacity, units) for by_leg in known], rows if known else []


def _cell(by_leg: FillByLeg, stops_made: int, units: Units) -> str:
    fill = by_leg.after(stops_made)
    if not fill.amount:
        return "not known" if fill.is_partial else "empty"
    return fill.in_words(units)


def fill_notes(problem: Problem, trip: Trip, units: Units) -> str:
    """Where the limits and amounts come from, if not from the files."""
    vehicle, known, notes = problem.vehicles_by_name[trip.vehicle], fill_by_leg(problem, trip), []
    if goods.VOLUME in known and vehicle.is_measured and not vehicle.max_volume:
        notes.append(f"Goods without sizes may fill {percent(problem.rules.usable)} of the cargo space.")
    if any(by_leg.is_converted for by_leg in known.values()):
        notes.append("All goods share one space, so each measure of it includes those given in another.")
    if free := [goods.title_of(n, units).lower() for n, each in known.items() if each.fullest.share is None]:
        notes.append(f"No limit is given for this {trip.noun}’s {' or '.join(free)}.")
    if any(by_leg.is_guessed for by_leg in known.values()):
        notes.append("Some volumes and weights are guessed.")
    return " ".join(notes)


def fill_chart(problem: Problem, trip: Trip, units: Units) -> str:
    """HTML that needs no style sheet. Users' names are escaped."""
    headings, rows = fill_rows(problem, trip, units)
    known, muted = fill_by_leg(problem, trip).values(), f"color:{style.MUTED}"
    title = _title(title_of(trip))
    order = _loading_order(problem, trip, units)
    if not rows:
        said = f'<div style="margin-bottom:14px;{muted}">{NOTHING_KNOWN}</div>'
        return f'<div class="fill" style="{_LOOK}">{title}{said}{order}</div>'
    cells = ["<div></div>", *(f"<b>{heading}</b>" for heading in headings)]
    for made, label, texts in rows:
        dot = _dot(style.stop_colour(made - 1)) if made else ""
        cells.append(f'<div style="overflow-wrap:anywhere">{dot}{escape(label)}</div>')
        cells += [_bar(by_leg, made, text) for by_leg, text in zip(known, texts, strict=True)]
    key = ""
    if any(leg.collected for by_leg in known for leg in by_leg.legs):
        key = f"{_dot(style.ACCENT)}To deliver &nbsp; {_dot(style.COLLECTED)}Collected<br>"
    columns = f"grid-template-columns:repeat({len(headings) + 1},minmax(0,1fr))"
    return (
        f'<div class="fill" style="{_LOOK}">{title}'
        f'<div style="display:grid;{columns};gap:10px 16px;align-items:center">{"".join(cells)}</div>'
        f'<div style="margin:14px 0;{muted}">{key}{fill_notes(problem, trip, units)}</div>{order}</div>'
    )


def _loading_order(problem: Problem, trip: Trip, units: Units) -> str:
    cargo, rows = cargo_of(problem, goods.whole_load(trip)), []
    colours = {name: style.stop_colour(position) for position, name in enumerate(cargo)}
    for name in reversed(as_loaded(trip).customers):
        if items := [item for item in cargo.get(name, ()) if not item.collect]:
            label = style.shortened(problem.customers_by_id[name].label, 40)
            pieces = "" if all(map(goods.is_consignment, items)) else goods.pieces_in_words(items)
            amounts = goods.amounts_in_words(items, units, goods.WITHOUT_PALLETS)
            details = map(escape, filter(None, (pieces, amounts, cold_marks(items))))
            rows.append(
                f'<div style="margin-bottom:5px">{_dot(colours[name])}'
                f"{stop_in_words(trip, name)}, {escape(label)} &nbsp; "
                f'<span style="color:{style.MUTED}">{", ".join(details)}</span></div>'
            )
    front = front_of(problem.vehicles_by_name[trip.vehicle])
    return _title(f"Loading order, from the {front} to the door") + "".join(rows) if rows else ""


def _title(text: str) -> str:
    return f'<div style="font-weight:600;font-size:16px;margin-bottom:10px">{text}</div>'


def _dot(colour: str) -> str:
    look = (
        f"display:inline-block;width:10px;height:10px;margin-right:6px;border-radius:50%;background:{colour}"
    )
    return f'<span style="{look}"></span>'


def _bar(by_leg: FillByLeg, stops_made: int, text: str) -> str:
    """Without a limit there is nothing to draw a bar against."""
    if by_leg.fullest.share is None:
        return f"<div>{text}</div>"
    delivered, collected, _ = by_leg.legs[stops_made]
    parts = "".join(
        f'<div style="width:{amount / by_leg.limit:.1%};background:{colour}"></div>'
        for amount, colour in ((delivered, style.ACCENT), (collected, style.COLLECTED))
    )
    track = (
        f"display:flex;height:10px;margin-top:2px;border-radius:3px;overflow:hidden;background:{style.GRID}"
    )
    return f'<div>{text}<div style="{track}">{parts}</div></div>'
