"""Many days as one page, one sheet or one table."""

from __future__ import annotations

from stowroute.batches import Batch
from stowroute.common.credits import credit_of
from stowroute.common.units import Units
from stowroute.exports.delimited import table_csv
from stowroute.exports.pages import asset, page, table_for_page
from stowroute.exports.workbook import one_sheet
from stowroute.views.comparisons import days
from stowroute.views.plans.claims import checked_for
from stowroute.views.plans.summary import rules_in_words
from stowroute.views.times.assumptions import assumptions_of_days


def days_file(batch: Batch, extension: str, units: Units, title: str) -> bytes:
    table, figures, said = (
        days.days_table(batch, units),
        days.headline(batch, units),
        days.sentences(batch, units),
    )
    span = " to ".join(dict.fromkeys((batch.variants[0].label, batch.variants[-1].label)))
    if extension == ".csv":
        return table_csv(table.assign(Day=[variant.name for variant in batch.variants]))
    assumed = assumptions_of_days([(variant.label, variant.result) for variant in batch.variants], units)
    if extension == ".xlsx":
        return one_sheet(title or span, figures, [*said, *assumed], table)
    problems = [variant.result.problem for variant in batch.variants]
    return page(
        "days.html",
        title=title or "Day by day",
        span=span,
        headline=figures,
        sentences=said,
        assumed=assumed,
        charts=days.charts(batch, units),
        days=table_for_page(table),
        checked_for=checked_for(next((day for day in problems if not day.is_measured), problems[0])),
        rules=rules_in_words(batch.baseline.result.problem, units),
        credit=credit_of(*(variant.result for variant in batch.variants)),
        styles=[asset("report.css")],
    ).encode()
