"""One pallet or cage alone: in 3D, layer by layer, with the list of what is on it."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import cached_property
from html import escape
from typing import Any

from solver import Box, Item, Problem
from solver.for_app import Trip, UnitItem, item_of, with_room_as_boxes
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.loads import goods
from stowroute.views.loads.drawing import scene
from stowroute.views.loads.drawing.traces import Piece, fitting_traces, goods_traces, legend_of_marks
from stowroute.views.loads.drawing.units import empty_unit
from stowroute.views.loads.positions import size_in_words
from stowroute.views.loads.steps import Step, stop_in_words
from stowroute.views.units.cold import cold_mark
from stowroute.views.units.contents import amounts_of
from stowroute.views.units.layers import Layer, layers_in_words, layers_of
from stowroute.views.units.names import unit_name_and_id

_WIDEST = 0.72  # in heights of the picture, which shares its width with the list


def units_aboard(problem: Problem, trip: Trip) -> dict[int, str]:
    """Their names as plain text, by position among the trip's boxes, in the order of the stops."""
    visit = {customer: number for number, customer in enumerate(trip.customers, 1)}
    found = []
    for position, box in enumerate(with_room_as_boxes(trip).all_boxes):
        if isinstance(unit := item_of(problem, box), UnitItem):
            customer = problem.customers_by_id[box.customer]
            stop = stop_in_words(trip, customer.id)
            owner = ", ".join(filter(None, (stop, style.shortened(customer.label, 30))))
            name = " · ".join(filter(None, (owner, unit_name_and_id(customer, unit), cold_mark(unit))))
            found.append((visit.get(customer.id, 0), customer.id, customer.items.index(unit), position, name))
    return {position: name for *_, position, name in sorted(found)}


class OpenUnit:
    """The unit at this position among a trip's boxes."""

    def __init__(self, problem: Problem, trip: Trip, position: int, units: Units) -> None:
        box = with_room_as_boxes(trip).all_boxes[position]
        unit = item_of(problem, box)
        assert isinstance(unit, UnitItem)
        self._unit, self._units = unit, units
        self._customer, self._layers = problem.customers_by_id[box.customer], layers_of(unit.unit)
        self._lines = {line.id: line for line in unit.goods}
        self._colours = {name: style.stop_colour(n) for n, name in enumerate(self._lines)}
        self.title = unit_name_and_id(self._customer, unit)  # plain text with users' names

    @cached_property
    def steps(self) -> list[Step]:
        """The empty unit, and then each layer. Cases are counted through the layers."""
        steps = [Step("Empty", ())]
        for layer in self._layers:
            counts = Counter(box.item for box in layer.boxes)
            what = ", ".join(f"{count:,} × {style.shortened(name, 30)}" for name, count in counts.items())
            aboard = range(len(steps[-1].aboard) + len(layer.boxes))
            steps.append(Step(f"Layer {layer.number} of {len(self._layers)}: {what}", aboard))
        return steps

    def figure(self, step: int = -1) -> dict[str, Any]:
        """For Plotly, as plain data."""
        unit, kind = self._unit, self._unit.kind
        cases = [(layer, box) for layer in self._layers for box in layer.boxes]
        pieces = {n: self._piece(*cases[n]) for n in self.steps[step].aboard}
        size = max(kind.length, kind.width, unit.height)
        data = [
            *(trace | {"meta": None} for trace in fitting_traces({0: empty_unit(kind)}, bar_width=2)),
            *goods_traces(pieces, 0.003 * size, is_crowded=len(cases) >= 150),
            *legend_of_marks(unit.goods),
        ]
        ranges = [(-0.03 * size, side + 0.03 * size) for side in (kind.length, kind.width, unit.height)]
        subject = f"unit {unit.unit.customer} {unit.id}"
        return {"data": data, "layout": scene.layout(ranges, [], subject, _WIDEST) | {"showlegend": True}}

    def _piece(self, layer: Layer, box: Box) -> Piece:
        line, units = self._lines[box.item], self._units
        weight = [units.weight(line.weight)] if line.weight else []
        details = [
            " · ".join(
                filter(None, (f"<b>{style.plain(style.shortened(line.id, 40))}</b>", goods.handling(line)))
            ),
            *(style.plain(style.shortened(text, 40)) for text in (line.description, line.order_id) if text),
            " · ".join([size_in_words(line, box, units), *weight]),
            f"Layer {layer.number}",
        ]
        raised = replace(box, z=box.z + self._unit.kind.deck_height)
        return Piece(raised, line, self._colours[line.id], "<br>".join(details))

    def listing(self) -> str:
        """HTML that needs no style sheet. Users' text is escaped."""
        unit, muted = self._unit, f'style="color:{style.MUTED}"'
        way = "From" if unit.collect else "For"
        owner = f"{way} {style.shortened(self._customer.label, 60)}" if self._customer.id else ""
        shares_an_order = len({line.order_id for line in unit.goods}) == 1
        owner = ", ".join(filter(None, (owner, _order_of(unit) if shares_an_order else "")))
        about = (owner, amounts_of(unit, self._units), goods.handling(unit))
        rows = [f"<div><b>{escape(self.title)}</b></div>"]
        rows += [f"<div {muted}>{escape(text)}</div>" for text in about if text]
        for line in unit.goods:
            layers = [layer for layer in self._layers if any(box.item == line.id for box in layer.boxes)]
            order = "" if shares_an_order else _order_of(line)
            details = ", ".join(filter(None, (layers_in_words(layers), goods.handling(line), order)))
            what = f"{line.quantity:,} × {style.shortened(goods.item_name(line), 80)}"
            swatch = (
                "display:inline-block;width:10px;height:10px;margin-right:6px;"
                f"border:1px solid {style.MUTED};background:{self._colours[line.id]}"
            )
            rows.append(
                f'<div style="margin-top:7px"><span style="{swatch}"></span>{escape(what)}'
                f"<div {muted}>{escape(details)}</div></div>"
            )
        look = "font-size:13px;line-height:1.3;overflow-wrap:anywhere"
        return f'<div class="on-unit" style="{look}">{"".join(rows)}</div>'


def _order_of(item: Item) -> str:
    return f"order {style.shortened(item.order_id, 40)}" if item.order_id else ""
