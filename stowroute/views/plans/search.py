"""Find a customer or an order in a plan."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

import phonenumbers

from solver import Customer
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.places.spelling import folded
from stowroute.views.drivers.stop_details import deliveries

_PUNCTUATION = re.compile(r"[\W_]+")
_FEWEST_DIGITS = 5  # of a phone number; fewer would be found in many


class Match(NamedTuple):
    customer: Customer
    truck: int | None  # a position in the plan; None if it is on no truck


def matches(result: Result, query: str) -> list[Match]:
    """Whatever the case, accents and punctuation. The closest come first."""
    wanted, digits = folded(query), _phone_digits(query)
    ranks = {
        customer.id: rank
        for customer in (result.problem.customers if wanted else ())
        if (rank := _rank(customer, wanted, digits)) is not None
    }
    places: list[tuple[str, int | None]] = [
        (name, position) for position, trip in enumerate(result.plan.trucks) for name in trip.customers
    ]
    places += [
        (entry.customer, None) for left in (result.plan.unserved, result.plan.by_carrier) for entry in left
    ]
    found = [Match(result.problem.customers_by_id[name], truck) for name, truck in places if name in ranks]
    return sorted(found, key=lambda match: ranks[match.customer.id])


def _rank(customer: Customer, wanted: str, digits: str) -> int | None:
    orders = {*customer.order_id.split(","), *(item.order_id for item in customer.items)}
    names = [folded(name) for name in (customer.id, customer.name, customer.address, *orders)]
    bare, bare_names = _bare(wanted), [_bare(name) for name in names]
    closest_first = (
        wanted in names,
        bare and bare in bare_names,
        all(any(word in name for name in names) for word in wanted.split()),
        bare and all(any(_bare(word) in name for name in bare_names) for word in wanted.split()),
        digits and digits in phonenumbers.normalize_digits_only(customer.phone),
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


def in_words(result: Result, match: Match, units: Units) -> str:
    if match.truck is None:
        reason = next((e.reason for e in result.plan.unserved if e.customer == match.customer.id), None)
        return "Goes by carrier." if reason is None else f"Unserved. {reason}"
    stop = next(each for each in deliveries(result, match.truck, units) if each.customer is match.customer)
    goods = "; ".join(f"{what}: {where}" if where else what for what, where in stop.jobs)
    order = f", order {stop.order}" if stop.order else ""
    when = stop.time if stop.start == stop.time else f"{stop.time}, waits until {stop.start}"
    return f"{result.plan.name_of(match.truck)}, stop {stop.number} at {when}{order}. {goods}."
