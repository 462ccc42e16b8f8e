"""Which articles to measure first: the few that make up most of the goods that have no sizes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from solver import Item, Problem
from stowroute.common.units import counted, percent

_ENOUGH = 0.8  # of the unmeasured goods
_MOST = 10
_AMOUNTS: dict[str, Callable[[Item], float]] = {
    "volume": lambda item: item.volume * item.quantity,
    "weight": lambda item: item.weight * item.quantity,
    "pieces": lambda item: item.quantity,
}
# The reader's names for goods that have no article number.
UNNAMED_GOODS, UNNAMED_PALLET = "Goods", "Pallet"


class ToMeasure(NamedTuple):
    article: str
    description: str
    pieces: int
    share: float  # of all the goods without sizes
    by: str  # "volume"; or "weight" or "pieces", where no volume is known
    estimated: bool


def articles_to_measure(problem: Problem) -> list[ToMeasure]:
    """The largest share first. Empty if all are measured, or none has a name by which to keep its sizes."""
    lines: defaultdict[str, list[Item]] = defaultdict(list)
    for item in (item for customer in problem.customers for item in customer.items):
        if not (item.is_measured or item.pallets):
            lines[article_of(item.id)].append(item)
    for by, amount in _AMOUNTS.items():
        totals = {article: sum(map(amount, items)) for article, items in lines.items()}
        if whole := sum(totals.values()):
            found: list[ToMeasure] = []
            named = (article for article in totals if article != UNNAMED_GOODS and totals[article])
            for article in sorted(named, key=lambda article: -totals[article])[:_MOST]:
                if sum(each.share for each in found) < _ENOUGH:
                    items = lines[article]
                    pieces, estimated = sum(i.quantity for i in items), any(i.estimated for i in items)
                    found.append(
                        ToMeasure(
                            article, items[0].description, pieces, totals[article] / whole, by, estimated
                        )
                    )
            return found
    return []


def article_of(item_id: str) -> str:
    """Without what the reader adds to tell the lines of one order apart."""
    name, _, ending = item_id.rpartition(" (")
    return name if ending == "return)" or (ending.endswith(")") and ending[:-1].isdecimal()) else item_id


def measuring_in_words(articles: list[ToMeasure]) -> str:
    """Plain text with users' names; empty for no articles."""
    if not articles:
        return ""
    names = ", ".join(f"{each.article} ({percent(each.share)})" for each in articles)
    these = "This article makes" if len(articles) == 1 else f"These {counted(len(articles), 'article')} make"
    share = percent(sum(each.share for each in articles))
    return f"Measure first: {names}. {these} up {share} of the unmeasured {articles[0].by}."
