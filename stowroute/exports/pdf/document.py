"""The pages. Every truck starts on a new one, and a long load runs on in stages."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    KeepTogether,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
    Table,
)

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf import lettering
from stowroute.exports.pdf.lettering import heading, paragraph
from stowroute.exports.pdf.loading import height_of, loading_steps
from stowroute.views import axles, bounds, securing, style, summary, tables

_MARGIN = 36


def sheets(result: Result, units: Units, title: str) -> bytes:
    lettering.register_fonts()
    file, paper = io.BytesIO(), LETTER if units.imperial else A4
    width = paper[0] - 2 * _MARGIN
    story = list(_overview(result, units, title, width))
    templates = [_page("overview", title, paper)]
    for truck in range(len(result.plan.trucks)):
        name = f"Truck {truck + 1}"
        templates.append(_page(name, f"{name} · {title}", paper))
        top = list(_truck(result, truck, units, width))
        room = paper[1] - 2 * _MARGIN - height_of(top, width)
        story += [
            NextPageTemplate(name),
            PageBreak(),
            *top,
            *loading_steps(result, truck, units, width, room),
            *_securing(result, truck, units, width),
        ]
    document = BaseDocTemplate(
        file,
        pagesize=paper,
        pageTemplates=templates,
        title=title,
        author="",
        creator="Stowroute",
        initialFontName=lettering.REGULAR,
    )
    document.build(story)
    return file.getvalue()


def _page(name: str, footer: str, paper: tuple[float, float]) -> PageTemplate:
    def draw_footer(canvas: Canvas, _: Any) -> None:
        canvas.setFont(lettering.REGULAR, 7.5)
        canvas.setFillColor(style.MUTED)
        canvas.drawString(_MARGIN, 22, lettering.printable(style.shortened(footer, 90)))
        canvas.drawRightString(paper[0] - _MARGIN, 22, f"Stowroute · page {canvas.getPageNumber()}")

    frame = Frame(_MARGIN, _MARGIN, paper[0] - 2 * _MARGIN, paper[1] - 2 * _MARGIN, 0, 0, 0, 0)
    return PageTemplate(name, [frame], onPage=draw_footer, pagesize=paper)


def _overview(result: Result, units: Units, title: str, width: float) -> Iterator[Flowable]:
    yield paragraph(title, 20, bold=True, spaceAfter=3)
    problem = result.problem
    origin = f"From {problem.depot.label}. " if problem.routed else ""
    yield paragraph(
        f"{origin}Loading rules: {summary.rules_in_words(problem, units)}.", colour=style.MUTED, spaceAfter=10
    )
    yield _figures(summary.headline(result, units), width)
    if proven := bounds.in_words(result):
        yield paragraph(proven, colour=style.MUTED, spaceBefore=6)
    yield from map(_notice, summary.notices(result))
    if result.plan.trucks:
        yield heading("Trucks")
        yield _table(tables.trucks_table(result, units), width)
    if result.plan.unserved:
        yield heading("Unserved orders" if problem.routed else "Left behind")
        yield _table(tables.unserved_table(result), width)


def _truck(result: Result, truck: int, units: Units, width: float) -> Iterator[Flowable]:
    problem, trip = result.problem, result.plan.trucks[truck]
    vehicle = problem.vehicles_by_name[trip.vehicle]
    yield paragraph(
        summary.truck_name(result, truck), 17, bold=True, colour=style.truck_colour(truck), spaceAfter=2
    )
    hours = (
        f"Leaves {problem.depot.label} at {units.clock(trip.leaves)}, back at {units.clock(trip.returns)}."
    )
    space = f"Cargo space {units.sizes(vehicle.length, vehicle.width, vehicle.height)}."
    yield paragraph(f"{hours} {space}" if problem.routed else space, colour=style.MUTED, spaceAfter=6)
    yield _figures(summary.truck_figures(result, truck, units), width)
    if weighed := axles.in_words(problem, trip, units):
        yield paragraph(weighed, 8, spaceBefore=5)
    if not problem.rules.support:
        yield _notice(summary.THEORETICAL)
    if not problem.routed:
        return
    yield heading("Stops")
    tints = [style.stop_colour(position) for position in range(len(trip.stops))]
    yield _table(
        tables.stops_table(result, units, truck).drop(columns=["Truck", "Trip"], errors="ignore"),
        width,
        tints,
    )


def _securing(result: Result, truck: int, units: Units, width: float) -> Iterator[Flowable]:
    if len(
        table := tables.securing_table(result, units, truck).drop(columns=["Truck", "Trip"], errors="ignore")
    ):
        advice = paragraph(securing.ADVICE, 7, colour=style.MUTED, spaceAfter=3)
        yield KeepTogether([heading("Strap, fill or block"), advice, _table(table, width)])


def _table(table: pd.DataFrame, width: float, tints: Sequence[str] = ()) -> Table:
    table = tables.for_display(table)
    numeric = [n for n, name in enumerate(table) if n and pd.api.types.is_numeric_dtype(table[name])]
    return lettering.table(list(table.columns), tables.as_text(table), width, numeric=numeric, tints=tints)


def _figures(figures: Sequence[summary.Figure], width: float) -> Table:
    cells = [
        [
            paragraph(figure.label, 7, colour=style.MUTED),
            paragraph(figure.value, 12, bold=True),
            paragraph(figure.note, 6.5, colour=style.MUTED),
        ]
        for figure in figures
    ]
    look: list[Any] = [
        ("FONTNAME", (0, 0), (-1, -1), lettering.REGULAR),
        ("BACKGROUND", (0, 0), (-1, -1), "#f1f5f9"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("RIGHTPADDING", (0, 0), (-1, -1), 0),
        *((f"{side}PADDING", (0, 0), (-1, -1), 5) for side in ("TOP", "BOTTOM")),
    ]
    return Table([cells], width / len(cells), style=look, cornerRadii=[5] * 4)


def _notice(text: str) -> Flowable:
    return paragraph(text, 9, bold=True, colour="#92400e", spaceBefore=6)
