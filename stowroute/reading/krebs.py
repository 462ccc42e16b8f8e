"""Benchmark instances and solutions in C. Krebs's text format."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from solver import Axles, Box, Customer, Item, Plan, Problem, Site, Vehicle, build_truck
from stowroute.common.errors import InputError

ITEM_PREFIX = "Bt"
# The "Rotated" code: which of an item's (length, width, height) lies along x, y and z.
ROTATIONS = {0: (0, 1, 2), 1: (1, 0, 2)}

_SECTIONS = ("VEHICLE", "CUSTOMERS", "ITEMS", "DEMANDS")

_Row = tuple[int, list[str]]  # line number and words


class BrokenSolution(InputError):
    """A well-formed solution that cannot even be expressed as a plan for its instance."""


def is_instance(text: str) -> bool:
    return "Number_of_Customers" in text[:1000]


def read_instance(text: str, source: str = "The instance") -> Problem:
    sections = _sections(text)
    head = {words[0]: words[-1] for _, words in sections[""] + sections["VEHICLE"]}
    kinds = _item_kinds(sections["ITEMS"], source)
    orders: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for line, words in sections["DEMANDS"]:
        with _explained(source, line):
            for kind, quantity in zip(words[1::2], words[2::2], strict=True):
                orders[words[0]][kinds[kind].id] += int(quantity)
    sites = []
    for line, words in sections["CUSTOMERS"]:
        with _explained(source, line):
            items = [replace(kinds[kind], quantity=count) for kind, count in orders[words[0]].items()]
            sites.append(_site(words, items, timed=head["TimeWindows"] == "1"))
    with _explained(source):
        customers = tuple(site for site in sites[1:] if isinstance(site, Customer))
        if not sites or len(customers) != int(head["Number_of_Customers"]):
            raise ValueError(
                f"it announces {head['Number_of_Customers']} customers but lists {len(customers)}."
            )
        truck = Vehicle(
            name="Truck",
            count=int(head["Number_of_Vehicles"]),
            length=int(head["CargoSpace_Length"]),
            width=int(head["CargoSpace_Width"]),
            height=int(head["CargoSpace_Height"]),
            payload=float(head["Mass_Capacity"]),
            axles=_axles(head),
        )
        return Problem(name=head["Name"], depot=sites[0], customers=customers, fleet=(truck,), unitless=True)


def read_solution(text: str, problem: Problem, source: str = "The solution") -> tuple[Plan, float]:
    """The plan, unchecked, and the distance that the file claims for it."""
    kinds = {item.id: item for customer in problem.customers for item in customer.items}
    claimed: float | None = None
    tours: list[tuple[list[str], list[Box]]] = []
    for line, words in _rows(text):
        with _explained(source, line):
            if words[0] == "Total_Travel_Distance:":
                claimed = float(words[1])
            elif words[0] == "Customer_Sequence:":
                if strangers := [word for word in words[1:] if word not in problem.customers_by_id]:
                    raise BrokenSolution(f"A tour stops at {strangers[0]}, who is not a customer. [orders]")
                tours.append((words[1:], []))
            elif words[0].isdigit():
                tours[-1][1].append(_box(words, kinds[ITEM_PREFIX + words[2]]))
    if claimed is None:
        raise InputError(f"{source} is not a Krebs solution: it has no Total_Travel_Distance line.")
    trucks = tuple(build_truck(problem, problem.fleet[0].name, stops, boxes) for stops, boxes in tours)
    return Plan(trucks=trucks), claimed


def _rows(text: str) -> Iterator[_Row]:
    lines = text.removeprefix("\ufeff").splitlines()
    return ((number, words) for number, line in enumerate(lines, 1) if (words := line.split()))


def _sections(text: str) -> defaultdict[str, list[_Row]]:
    sections: defaultdict[str, list[_Row]] = defaultdict(list)
    section = ""
    for line, words in _rows(text):
        if words[0] in _SECTIONS:
            section = words[0]
        elif words[0] not in ("i", "Type"):
            sections[section].append((line, words))
    return sections


@contextmanager
def _explained(source: str, line: int | None = None) -> Iterator[None]:
    where = source if line is None else f"{source}, line {line}"
    try:
        yield
    except KeyError as error:
        raise InputError(f"{where}: {error} is not defined in the instance.") from error
    except IndexError as error:
        raise InputError(f"{where}: the line is incomplete or out of place.") from error
    except ValueError as error:
        raise InputError(f"{where}: {error}") from error


def _axles(head: dict[str, str]) -> Axles | None:
    """A rigid truck's limits are for its cargo alone. Some instances fill these lines with zeros."""

    def figure(name: str) -> float:
        return float(head[name])

    if not all(
        float(head.get(name, 0)) > 0 for name in ("Wheelbase", "Max_Mass_FrontAxle", "Max_Mass_RearAxle")
    ):
        return None
    wheelbase = figure("Wheelbase")
    axles = Axles(
        wheelbase=wheelbase,
        front_axle_limit=figure("Max_Mass_FrontAxle"),
        rear_axle_limit=figure("Max_Mass_RearAxle"),
    )
    if "Max_Mass_TrailerAxle" not in head:
        return replace(axles, front_axle_to_body=float(head.get("Distance_FrontAxle_CargoSpace", 0)))
    tractor, trailer = figure("Mass_Tractor"), figure("Mass_Trailer")
    lead, span = figure("Distance_Kingpin_RearAxle"), figure("Distance_Kingpin_TrailerAxle")
    if span <= 0:
        return None
    on_kingpin = trailer * figure("Distance_Mass_Trailer_TrailerAxle") / span
    on_front = (on_kingpin * lead + tractor * figure("Distance_Mass_Tractor_RearAxle")) / wheelbase
    return replace(
        axles,
        front_axle_empty=on_front,
        rear_axle_empty=tractor + on_kingpin - on_front,
        fifth_wheel_lead=lead,
        kingpin_setback=figure("Distance_CargoSpace_TrailerAxle") - span,
        trailer_wheelbase=span,
        trailer_axle_limit=figure("Max_Mass_TrailerAxle"),
        trailer_axle_empty=trailer - on_kingpin,
    )


def _item_kinds(rows: list[_Row], source: str) -> dict[str, Item]:
    kinds = {}
    for line, words in rows:
        with _explained(source, line):
            length, width, height = map(int, words[1:4])
            kinds[words[0]] = Item(
                id=words[0],
                length=length,
                width=width,
                height=height,
                weight=float(words[4]),
                fragile=words[5] == "1",
                max_pressure=float(words[6]) if words[6:] and float(words[6]) >= 0 else None,
            )
    return kinds


def _site(words: list[str], items: list[Item], timed: bool) -> Site:
    x, y, _, ready, due, service, mass = map(float, words[1:8])
    if not timed:
        ready, due, service = 0.0, math.inf, 0.0
    if words[0] == "0":
        return Site(id="0", name="Depot", x=x, y=y, window_start=ready, window_end=due)
    return Customer(
        id=words[0],
        x=x,
        y=y,
        window_start=ready,
        window_end=due,
        service_minutes=service,
        items=_weighing(mass, items),
    )


def _weighing(mass: float, items: list[Item]) -> tuple[Item, ...]:
    """The customer's mass is the true one; its items' masses are rounded shares, so they are rescaled."""
    listed = sum(item.weight * item.quantity for item in items)
    boxes = sum(item.quantity for item in items)
    return tuple(
        replace(item, weight=mass * (item.weight / listed if listed else 1 / boxes)) for item in items
    )


def _box(words: list[str], item: Item) -> Box:
    rotation, x, y, z = map(int, words[3:7])
    if rotation not in ROTATIONS:
        raise BrokenSolution(f"{item.id} for {words[0]} is tipped over; it must stay upright. [rotation]")
    length, width, height = ((item.length, item.width, item.height)[side] for side in ROTATIONS[rotation])
    return Box(customer=words[0], item=item.id, x=x, y=y, z=z, length=length, width=width, height=height)
