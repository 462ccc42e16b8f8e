"""Editing the list of products."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from stowroute.actions.open_draft import OpenDraft
from stowroute.reading.choices import Kind
from stowroute.reading.contents.goods.catalogue import ProductList
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.day import Reading
from stowroute.reading.findings import Findings, some
from stowroute.reading.values.cells import Cells
from stowroute.store.firm import Products


def edit_products(seen: OpenDraft, reading: Reading, changes: Mapping[str, Product | None]) -> None:
    """By article; None removes it. A loading job keeps its changes to itself."""
    words = f"Products changed: {some(changes)}"
    if seen.is_loading:
        own = _changed(seen.draft.value.products, changes)
        seen.change(words, seen.draft.to(replace(seen.draft.value, products=own)))
        return
    kept = seen.products.value
    listed: Mapping[str, Product] = listed_in(reading) or {}
    corrected = dict(kept.corrected)
    for article, product in changes.items():
        before = (listed[article] if article in listed else corrected.get(article)) or kept.products.get(
            article
        )
        corrected.pop(article, None)
        if product and before and product != before:
            corrected[article] = before
    seen.change(words, seen.products.to(Products(_changed(kept.products, changes), corrected)))


def forget_products(seen: OpenDraft) -> None:
    seen.workspace.documents.change("List of products forgotten", seen.products.to(Products()))


def listed_in(reading: Reading, findings: Findings | None = None) -> ProductList | None:
    table = next((table for table in reading.tables if table.kind is Kind.PRODUCTS), None)
    if table is None:
        return None
    cells = Cells(table, reading.choices, findings or Findings())
    cells.also_read = reading.equipment_columns.get(table.source, {})
    return ProductList(cells)


def _changed(products: Mapping[str, Product], changes: Mapping[str, Product | None]) -> dict[str, Product]:
    return {article: product for article, product in {**products, **changes}.items() if product}
