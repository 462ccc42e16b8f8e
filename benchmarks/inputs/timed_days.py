"""Seeded days that mix traffic, drivers' hours, breaks, ends and done-by with all other features."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.inputs.goods_days import goods_day
from solver import Break, Customer, Item, Matrix, Period, Priority, Problem, Rules, Site, Travel, Vehicle

_AREAS = ("", "", "town", "coast")


def timed_day(seed: int) -> Problem:
    """A third have the goods and trucks of `goods_day`. One in six is a night shift."""
    draw = random.Random(seed)
    day = goods_day(seed) if seed % 3 == 0 else _plain_day(draw)
    dawn, reach = draw.choice((300, 330, 360, 360, 420, 1260)), draw.choice((40, 80, 130))

    def place(name: str) -> Site:
        x, y = draw.uniform(-reach, reach), draw.uniform(-reach, reach)
        return Site(id=name, x=x, y=y, area=draw.choice(_AREAS))

    depot = replace(day.depot, area=draw.choice(_AREAS), window_end=draw.choice((math.inf, dawn + 800)))
    yard, home = replace(place("yard"), window_end=draw.choice((math.inf, dawn + 720))), place("home")
    fleet = [_with_hours(draw, vehicle, dawn, home) for vehicle in day.fleet]
    customers = [_with_times(draw, each, place(each.id), dawn, fleet) for each in day.customers]
    matrix = _matrix(draw, (depot, yard, home, *customers)) if draw.random() < 0.3 else None
    traffic = tuple(_periods(draw, dawn)) if draw.random() < 0.75 else ()
    return replace(
        day,
        depot=depot,
        other_depots=(yard,),
        customers=tuple(customers),
        fleet=tuple(fleet),
        rules=replace(day.rules, done_by=draw.random() < 0.4),
        travel=Travel(matrix=matrix, traffic=traffic, speed=draw.choice((60, 70))),
    )


def _plain_day(draw: random.Random) -> Problem:
    """Boxes, or goods by their weight alone. Some are collected, and some orders need two trucks."""
    sizes = draw.choice(({"length": 600, "width": 400, "height": 400}, {}))

    def items() -> Iterator[Item]:
        yield Item(id="Box", weight=50, quantity=draw.choice((1, 1, 2, 2, 3, 4, 6, 8, 25)), **sizes)  # type: ignore[arg-type]
        if draw.random() < 0.1:
            yield Item(id="Return", weight=20, collect=True, **sizes)  # type: ignore[arg-type]

    van = Vehicle(name="Van", length=4000, width=2000, height=2000, payload=1000, fixed_cost=80)
    fleet = [
        replace(van, name=f"T{n}", count=draw.choice((None, 2, 3)), max_trips=draw.randint(1, 3))
        for n in range(draw.randint(1, 2))
    ]
    return Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=tuple(
            Customer(id=f"C{n}", x=0, y=0, items=tuple(items())) for n in range(draw.randint(4, 16))
        ),
        fleet=tuple(fleet),
        rules=Rules(),
    )


def _with_hours(draw: random.Random, vehicle: Vehicle, dawn: int, home: Site) -> Vehicle:
    breaks = [
        Break(start=dawn + start, end=dawn + start + draw.choice((0, 45, 90)), minutes=draw.choice(lengths))
        for start, lengths in ((150, (10, 15, 20)), (330, (30, 45, 60)), (560, (15,)))
        if draw.random() < 0.3
    ]
    if breaks and draw.random() < 0.3:
        own = breaks.pop()
        vehicle = replace(vehicle, break_start=own.start, break_end=own.end, break_minutes=own.minutes)
    ends: Sequence[str | Site] = ("", "", "", "yard", home)
    return replace(
        vehicle,
        depot=draw.choice(("", "", "", "yard")),
        shift_start=dawn + draw.choice((0, 0, 45)),
        shift_end=draw.choice((math.inf, dawn + 720, dawn + 900)),
        max_hours=draw.choice((math.inf, math.inf, 11)),
        max_stops=draw.choice((None, None, None, 6)),
        reload_minutes=draw.choice((0, 20, 40)),
        cost_per_hour=draw.choice((0, 35)),
        returns=draw.random() < 0.9,
        hours_rule=draw.choice(("", "eu", "eu", "us")),
        max_driving_hours=draw.choice((math.inf, math.inf, 6.5, 8)),
        breaks=tuple(breaks),
        ends_at=draw.choice(ends),
    )


def _with_times(
    draw: random.Random, customer: Customer, place: Site, dawn: int, fleet: Sequence[Vehicle]
) -> Customer:
    if draw.random() < 0.5:
        opens, length = dawn + draw.randrange(60, 480, 30), draw.choice((60, 120, 240))
        customer = replace(customer, window_start=opens, window_end=opens + length)
        if draw.random() < 0.3:
            closed = ((opens + length, opens + length + 60),)
            customer = replace(customer, window_end=opens + length + 180, closed=closed)
    return replace(
        customer,
        x=place.x,
        y=place.y,
        area=place.area,
        service_minutes=draw.choice((0, 8, 12.5, 20, 35, 70)),
        priority=draw.choice((Priority.NORMAL, Priority.NORMAL, *Priority)),
        truck=draw.choice(fleet).name if draw.random() < 0.1 else "",
        carrier_cost=draw.uniform(60, 400) if draw.random() < 0.15 else None,
    )


def _matrix(draw: random.Random, sites: Sequence[Site]) -> Matrix:
    """Its detours differ, so that some stops are short cuts."""
    distances = np.array(
        [[math.dist((a.x, a.y), (b.x, b.y)) * draw.uniform(1, 1.4) for b in sites] for a in sites]
    )
    return Matrix(
        ids=tuple(site.id for site in sites),
        distances=distances,
        minutes=np.array([[each * draw.uniform(0.6, 1.1) for each in row] for row in distances]),
        areas=np.array([[draw.choice(("", "", *_AREAS)) for _ in sites] for _ in sites]),
    )


def _periods(draw: random.Random, dawn: int) -> Iterator[Period]:
    for area in draw.choice((("",), ("", "town"), ("town", "coast"))):
        for after in draw.sample((30, 120, 360, 600), draw.randint(1, 3)):
            start, factor = dawn + after + draw.choice((0, 15, 30)), draw.choice((0.8, 1.2, 1.4, 1.7, 2.2))
            yield Period(start=start, end=start + draw.choice((60, 120, 150)), factor=factor, area=area)
