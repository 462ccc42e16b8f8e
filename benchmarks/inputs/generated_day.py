"""A seeded day of any size: cartons and furniture for shops around a city, in box trucks."""

from __future__ import annotations

import random

from solver import Customer, Item, Problem, Site, Travel, Vehicle

_CATALOGUE_SIZE = 60
_MOST_LINES = 4

_Article = tuple[int, int, int, bool]  # length, width, height, fragile


def generated_day(customers: int, boxes: int, seed: int = 0) -> Problem:
    """Exactly `boxes` boxes, at least one per customer."""
    draw = random.Random(seed)
    catalogue = [_article(draw) for _ in range(_CATALOGUE_SIZE)]
    counts = [1] * customers
    for lucky in draw.choices(range(customers), [draw.uniform(0.2, 2) for _ in counts], k=boxes - customers):
        counts[lucky] += 1
    truck = Vehicle(name="18 t box", length=7200, width=2450, height=2500, payload=9000, fixed_cost=150)
    return Problem(
        name=f"Generated day of {customers:,} customers",
        depot=Site(id="depot", name="Depot", x=8.68, y=50.11, window_start=7 * 60),
        customers=tuple(_customer(draw, number, count, catalogue) for number, count in enumerate(counts, 1)),
        fleet=(truck,),
        travel=Travel(detour=1.3, speed=50),
        geographic=True,
    )


def _article(draw: random.Random) -> _Article:
    return draw.randint(350, 1200), draw.randint(250, 700), draw.randint(200, 900), draw.random() < 0.15


def _customer(draw: random.Random, number: int, boxes: int, catalogue: list[_Article]) -> Customer:
    articles = draw.sample(range(len(catalogue)), draw.randint(1, min(boxes, _MOST_LINES)))
    picks = articles + draw.choices(articles, k=boxes - len(articles))
    items = []
    for article in articles:
        length, width, height, fragile = catalogue[article]
        items.append(
            Item(
                id=f"Article {article + 1}",
                length=length,
                width=width,
                height=height,
                weight=round(length * width * height * 1.2e-7, 1),
                quantity=picks.count(article),
                fragile=fragile,
            )
        )
    x, y = draw.gauss(8.68, 0.25), draw.gauss(50.11, 0.16)
    return Customer(id=f"C{number}", name=f"Shop {number}", x=x, y=y, items=tuple(items), service_minutes=10)
