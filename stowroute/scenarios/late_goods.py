"""How the goods of a late order travel, where the planner has not typed it: as the day's other goods do."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver import Customer, Item, LoadUnit, Problem
from solver.for_app import LOOSE
from stowroute.reading.articles_to_measure import UNNAMED_GOODS, UNNAMED_PALLET, article_of
from stowroute.reading.choices import Choices
from stowroute.reading.contents.equipment import COLD_NEEDS
from stowroute.reading.contents.goods.kept_apart import answer_about, pairs_of
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.notation.vocabulary import TOGETHER
from stowroute.reading.notation.words import listed


def terms_of(
    article: str, product: Product | None, day: Sequence[Customer], load_units: Sequence[LoadUnit]
) -> dict[str, Any]:
    """Its product's, and else the strictest of the day's lines for it. These hold whatever its sizes."""
    is_named = article not in (UNNAMED_GOODS, UNNAMED_PALLET)
    lines = [item for c in day for item in c.items if is_named and article_of(item.id) == article]
    terms: dict[str, Any] = {}
    if lines:
        terms["temperature"] = max(item.temperature for item in lines)
        terms["group"] = "; ".join(dict.fromkeys(name for item in lines for name in listed(item.group)))
    stated = product.item_fields(load_units) if product else {}
    terms |= {name: stated[name] for name in ("temperature", "group", "load_unit") if name in stated}
    others = (*stated.get("apart_from", ()), *(name for item in lines for name in item.apart_from))
    return terms | {"apart_from": tuple(dict.fromkeys(others))}


def usual_load_unit(item: Item, customer: Customer | None, day: Sequence[Customer]) -> str:
    """As its customer gets that article, or else other goods; failing that, as its article or the day go.

    An article that goes loose even beside goods on units stays loose.
    """
    if item.collect or not item.is_measured:
        return ""

    def units_of(customers: Sequence[Customer], article: str = "") -> Counter[str]:
        return Counter(
            c.load_unit_of(line)
            for c in customers
            for line in c.items
            if not line.collect and article in ("", article_of(line.id))
        )

    article, own = article_of(item.id), [customer] if customer else []
    counts, of_article = units_of(own, article), units_of(day, article)
    if not counts and set(of_article) == {""} and units_of([c for c in day if c.load_unit_names], article):
        counts = of_article
    counts = counts or units_of(own) or of_article or units_of(day)
    name, inherited = max(counts, key=counts.__getitem__, default=""), customer.load_unit if customer else ""
    return "" if name == inherited else name or LOOSE


def with_hazards_apart(item: Item, day: Sequence[Customer], choices: Choices) -> Item:
    """From every other class of the day, unless the firm or the day's own lines let the two go together."""
    if not (own := _classes_of(item)):
        return item
    lines = [(line, _classes_of(line)) for c in day for line in c.items if line.group]
    present = {name for _, classes in lines for name in classes}
    others: list[str] = []
    for word, pair in pairs_of(own | present).items():
        if len(other := set(pair) - own) != 1 or answer_about(word, choices) == TOGETHER:
            continue
        are_apart = any(pair[0] in classes and pair[1] in line.apart_from for line, classes in lines)
        if are_apart or not present.issuperset(pair):
            others += other
    return replace(item, apart_from=tuple(dict.fromkeys((*item.apart_from, *others))))


def with_late_line(customer: Customer, items: Sequence[Item], late: Item) -> tuple[Item, ...]:
    """More of an article that is picked onto a unit stays one line, so that its cases are built together."""
    for position, item in enumerate(items if customer.load_unit_of(late) else ()):
        as_listed = replace(
            late, id=article_of(late.id), quantity=item.quantity, order_id=late.order_id or item.order_id
        )
        if with_its_unit(customer, as_listed) == with_its_unit(customer, item):
            return (
                *items[:position],
                item.with_quantity(item.quantity + late.quantity),
                *items[position + 1 :],
            )
    return *items, late


def with_its_unit(customer: Customer, item: Item) -> Item:
    unit = customer.load_unit_of(item)
    return item if unit == item.load_unit else replace(item, load_unit=unit)


def usual_minutes(day: Problem) -> float:
    """Of unloading."""
    return statistics.mode([customer.service_minutes for customer in day.customers] or [0.0])


def cold_needs(items: Sequence[Item]) -> list[str]:
    return [COLD_NEEDS[item.temperature] for item in items if item.temperature in COLD_NEEDS]


def _classes_of(item: Item) -> set[str]:
    return {name for name in listed(item.group) if name.startswith("class ")}
