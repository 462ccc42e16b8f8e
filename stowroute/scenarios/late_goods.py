"""How the goods of a late order travel, where the planner has not typed it: as the day's other goods do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver import Customer, Item, LoadUnit
from solver.for_app import LOOSE
from stowroute.reading.articles_to_measure import UNNAMED_GOODS, UNNAMED_PALLET, article_of
from stowroute.reading.choices import Choices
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
    """That of its customer's goods, or else of its article or the day. What always goes loose does so now."""
    if item.collect or not item.is_measured:
        return ""

    def units_of(customers: Sequence[Customer], article: str = "") -> Counter[str]:
        return Counter(
            c.load_unit_of(line)
            for c in customers
            for line in c.items
            if not line.collect and article in ("", article_of(line.id))
        )

    of_article = units_of(day, article_of(item.id))
    if set(of_article) == {""} and any(c.load_unit and item.id in c.items_by_id for c in day):
        return LOOSE
    if customer and customer.load_unit:
        return ""
    counts = units_of([customer] if customer else []) or of_article or units_of(day)
    return counts.most_common(1)[0][0] if counts else ""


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


def _classes_of(item: Item) -> set[str]:
    return {name for name in listed(item.group) if name.startswith("class ")}
