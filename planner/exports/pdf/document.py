"""The pages. Every truck starts on a new one, and a long load runs on in stages."""

from __future__ import annotations

import io
import math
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

from planner.exports.pdf import lettering
from planner.exports.pdf.drawings import StageDrawing
from planner.exports.pdf.lettering import paragraph
from planner.result import Result
from planner.units import IMPERIAL, Units
from planner.views import style, summary, tables
from planner.views.steps import Block, blocks, stop_positions

_MARGIN = 36
_STEPS_PER_STAGE = 14
_STEPS_ON_ONE_PAGE = 24  # a load of no more stays in one stage, so that its truck takes one page
_KEY = (
    "Load in the order of the numbers. Colour: the stop. Red cross: fragile. Grey: already loaded. "
    "Dashed number: behind or under another box. Left is as seen from the door."
)


def sheets(result: Result, units: Units, title: str) -> bytes:
    lettering.register_fonts()
    file, paper = io.BytesIO(), LETTER if units == IMPERIAL else A4
    width = paper[0] - 2 * _MARGIN
    story = list(_overview(result, units, title, width))
    templates = [_page("overview", title, paper)]
    for truck in range(len(result.plan.trucks)):
        name = f"Truck {truck + 1}"
        templates.append(_page(name, f"{name} · {title}", paper))
        story += [NextPageTemplate(name), PageBreak(), *_truck(result, truck, units, width)]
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
    rules = summary.rules_in_words(result.problem.rules)
    yield paragraph(
        f"From {result.problem.depot.label}. Loading rules: {rules}.", colour=style.MUTED, spaceAfter=10
    )
    yield _figures(summary.headline(result, units), width)
    yield from map(_notice, summary.notices(result))
    if result.plan.trucks:
        yield _heading("Trucks")
        yield _table(tables.trucks_table(result, units), width)
    if result.plan.unserved:
        yield _heading("Unserved orders")
        yield _table(tables.unserved_table(result), width)


def _truck(result: Result, truck: int, units: Units, width: float) -> Iterator[Flowable]:
    problem, trip = result.problem, result.plan.trucks[truck]
    vehicle = problem.vehicles_by_name[trip.vehicle]
    yield paragraph(
        summary.truck_name(result, truck), 17, bold=True, colour=style.truck_colour(truck), spaceAfter=2
    )
    yield paragraph(
        f"Leaves {problem.depot.label} at {units.clock(trip.leaves)}, back at {units.clock(trip.returns)}. "
        f"Cargo space {units.sizes(vehicle.length, vehicle.width, vehicle.height)}.",
        colour=style.MUTED,
        spaceAfter=6,
    )
    yield _figures(summary.truck_figures(result, truck, units), width)
    if not problem.rules.support:
        yield _notice(summary.THEORETICAL)
    yield _heading("Stops")
    tints = [style.stop_colour(position) for position in range(len(trip.stops))]
    yield _table(tables.stops_table(result, units, truck).drop(columns="Truck"), width, tints)
    steps = list(enumerate(blocks(trip), 1))
    stages = 1 if len(steps) <= _STEPS_ON_ONE_PAGE else math.ceil(len(steps) / _STEPS_PER_STAGE)
    size = math.ceil(len(steps) / stages)
    for start in range(0, len(steps), size):
        stage = steps[start : start + size]
        first, last = stage[0][0], stage[-1][0]
        span = f"step {first}" if first == last else f"steps {first}–{last}"
        key = [] if start else [paragraph(_KEY, 7, colour=style.MUTED, spaceAfter=3)]
        drawing = StageDrawing(problem, trip, stage, units, width)
        heading = _heading(f"Loading: {span} of {len(steps)}")
        yield KeepTogether([heading, *key, drawing, _steps(result, truck, stage, units, width)])


def _steps(
    result: Result, truck: int, stage: Sequence[tuple[int, Block]], units: Units, width: float
) -> Table:
    problem, visit = result.problem, stop_positions(result.plan.trucks[truck])
    rows = []
    for number, block in stage:
        box, space = block.box, block.space
        notes = [block.arrangement, summary.handling(summary.item_of(problem, box))]
        name = style.shortened(problem.customers_by_id[box.customer].label, 20)
        rows.append(
            [
                str(number),
                f"{block.count} × {style.shortened(box.item, 60)}",
                f"{visit[box.customer] + 1} · {name}",
                " × ".join(map(units.size.number, (box.length, box.width, box.height))),
                *map(units.size.number, (space.x, space.y, space.z)),
                ", ".join(filter(None, notes)),
            ]
        )
    headings = [
        "Step",
        "Boxes",
        "For stop",
        units.size.heading("Deep × across × high"),
        "From cab",
        "From left",
    ]
    tints = [style.stop_colour(visit[block.box.customer]) for _, block in stage]
    return lettering.table([*headings, "From floor", "How"], rows, width, numeric=(4, 5, 6), tints=tints)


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


def _heading(text: str) -> Flowable:
    return paragraph(text, 10.5, bold=True, spaceBefore=9, spaceAfter=2)


def _notice(text: str) -> Flowable:
    return paragraph(text, 9, bold=True, colour="#92400e", spaceBefore=6)
