"""Find a customer or an order in a plan and, where goods are on units, an article or a unit."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import phonenumbers

from solver import Customer, Item
from solver.for_app import UnitItem, cargo_of, pieces_of
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.places.spelling import folded
from stowroute.reading.findings import some
from stowroute.views.drivers.stop_details import deliveries
from stowroute.views.loads.goods import goods_in_words
from stowroute.views.plans.summary import goods_with_cases
from stowroute.views.running.progress import closed_orders
from stowroute.views.units.cold import cold_marks
from stowroute.views.units.names import unit_name_and_id

_PUNCTUATION = re.compile(r"[\W_]+")
_MOST_UNITS, _MOST_LINES = 5, 3  # that are named for one stop, and for one unit
_FEWEST_DIGITS = 5  # of a phone number; fewer would be found in many


class Match(NamedTuple):
    customer: Customer
    truck: int | None  # a position in the plan; None if it is on no truck
    lines: tuple[tuple[Item, Item], ...] = ()  # if goods were found: a unit or loose line, and the line found


def matches(result: Result, query: str) -> list[Match]:
    """Whatever the case, accents and punctuation. The closest come first."""
    result = result.as_loaded
    wanted, digits = folded(query), _phone_digits(query)
    ranks = {
        customer.id: rank
        for customer in (result.problem.customers if wanted else ())
        if (rank := _rank(customer, wanted, digits)) is not None
    }
    places: list[tuple[str, int | None]] = [
        (name, position)
        for position, trip in enumerate(result.plan.trucks)
        for name in trip.customers or cargo_of(result.problem, trip)
    ]
    places += [
        (entry.customer, None) for left in (result.plan.unserved, result.plan.by_carrier) for entry in left
    ]
    goods = _goods_found(result, wanted) if wanted and result.plan.units else {}
    found = []
    for name, truck in places:
        customer = result.problem.customers_by_id[name]
        if name in goods and goods[name][0] <= ranks.get(name, goods[name][0]):
            rank, lines = goods[name]
            if here := tuple(_lines_at(result, name, truck, lines)):
                found.append((rank, Match(customer, truck, here)))
        elif name in ranks:
            found.append((ranks[name], Match(customer, truck)))
    return [match for _, match in sorted(found, key=lambda each: each[0])]


def _goods_found(result: Result, wanted: str) -> dict[str, tuple[int, list[tuple[Item, Item]]]]:
    """By customer, the lines that match best, with their rank."""

    @cache
    def rank_of(*names: str) -> int | None:
        return _closeness(names, wanted)

    found = {}
    for customer in result.problem.customers:
        by_rank = defaultdict(list)
        for item in customer.items:
            is_asked_for = _bare(folded(item.id)) == _bare(wanted)  # a unit's id begins with its customer's
            for line in item.contents:
                rank = 0 if is_asked_for else rank_of(line.id, line.description, line.order_id)
                if rank is not None:
                    by_rank[rank].append((item, line))
        if by_rank:
            found[customer.id] = min(by_rank.items())
    return found


def _lines_at(
    result: Result, customer: str, truck: int | None, lines: Sequence[tuple[Item, Item]]
) -> Iterator[tuple[Item, Item]]:
    """In the quantities that are on this truck, or on none."""
    aboard = pieces_of(result.plan.trucks if truck is None else [result.plan.trucks[truck]])
    for item, line in lines:
        count = aboard[customer, item.id]
        if count := item.quantity - count if truck is None else count:
            yield item, line if isinstance(item, UnitItem) else line.with_quantity(count)


def _rank(customer: Customer, wanted: str, digits: str) -> int | None:
    orders = {*customer.order_id.split(","), *(line.order_id for i in customer.items for line in i.contents)}
    names = (customer.id, customer.name, customer.address, *orders)
    return _closeness(
        names, wanted, bool(digits) and digits in phonenumbers.normalize_digits_only(customer.phone)
    )


def _closeness(given: Sequence[str], wanted: str, has_the_phone: bool = False) -> int | None:
    names = list(map(folded, given))
    bare, bare_names = _bare(wanted), [_bare(name) for name in names]
    closest_first = (
        wanted in names,
        bare and bare in bare_names,
        all(any(word in name for name in names) for word in wanted.split()),
        bare and all(any(_bare(word) in name for name in bare_names) for word in wanted.split()),
        has_the_phone,
    )
    return next((rank for rank, holds in enumerate(closest_first) if holds), None)


def _bare(text: str) -> str:
    return _PUNCTUATION.sub("", text)


def _phone_digits(query: str) -> str:
    """Without the country's code or the zero, either of which the orders may have in place of the other."""
    if any(letter.isalpha() for letter in query):
        return ""
    digits = phonenumbers.normalize_digits_only(query)
    if query.lstrip(" (").startswith(("+", "00")):
        with suppress(phonenumbers.NumberParseException):
            digits = phonenumbers.national_significant_number(phonenumbers.parse(f"+{digits.lstrip('0')}"))
    return digits.lstrip("0") if len(digits.lstrip("0")) >= _FEWEST_DIGITS else ""


def in_words(result: Result, match: Match, units: Units, *, with_places: bool = True) -> str:
    result = result.as_loaded
    found = _lines_in_words(match)
    if match.truck is None:
        reason = next((e.reason for e in result.plan.unserved if e.customer == match.customer.id), None)
        is_closed = match.customer.id in closed_orders(result.plan)
        fate = "Goes by carrier." if reason is None else reason if is_closed else f"Unserved. {reason}"
        return f"{found}. {fate}" if found else fate
    trip, name = result.plan.trucks[match.truck], result.plan.name_of(match.truck)
    items = cargo_of(result.problem, trip)[match.customer.id]
    counts = goods_with_cases(items) + (f". Has {marks} goods" if (marks := cold_marks(items)) else "")
    if not trip.stops:
        return f"{name}. {found or counts}."
    stop = next(each for each in deliveries(result, match.truck, units) if each.customer is match.customer)
    jobs = [f"{what}: {where}" if where else what for what, where in stop.jobs]
    if not result.plan.units:
        goods = "; ".join(jobs)
    else:  # the place of each unit takes half a line
        goods = found or (". ".join(jobs) if with_places else counts)
    order = f", order {stop.order}" if stop.order else ""
    when = stop.time if stop.start == stop.time else f"{stop.time}, waits until {stop.start}"
    when += f" ({stop.state.lower()})" if stop.state else ""
    return f"{name}, stop {stop.number} at {when}{order}. {goods}."


def _lines_in_words(match: Match) -> str:
    """As in "Roll cage 2 of 3, C7-U2: 14 × WIN6 Wine"; empty if it is the customer that was found."""
    by_place: defaultdict[str, list[str]] = defaultdict(list)
    for item, line in match.lines:
        place = unit_name_and_id(match.customer, item) if isinstance(item, UnitItem) else "Loose"
        by_place[place].append(goods_in_words(line, line.quantity))
    said = [f"{place}: {some(lines, _MOST_LINES)}" for place, lines in by_place.items()]
    if more := len(said[_MOST_UNITS:]):
        said[_MOST_UNITS:] = [f"and {counted(more, 'more unit')}"]
    return "; ".join(said)
