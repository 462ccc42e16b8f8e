"""Which goods may travel together, and on which truck.

`apart_from` and frozen goods are one rule here. A line bears some labels and excludes others, and each label
has a scope: the whole trip, or one space. Two lines clash if one excludes a label that the other bears.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solver.common import wording
from solver.common.arrays import Flags, Floats
from solver.common.messages import Message
from solver.common.wording import Fault, Reason
from solver.evaluation.cold import cold_needed, lacking
from solver.evaluation.compartments import lacks_compartment
from solver.model import Customer, Item, Problem, Temperature, Vehicle

TRIP, SPACE = 1, 2  # the scopes, as bits

_COLOURING_STEPS = 5_000  # beyond the first colouring
_MOST_KINDS, _MOST_STARTS = 200, 20  # the largest, for a bound

_Label = tuple[int, str]
_NOT_FROZEN = SPACE, "not frozen"


class _Labels(NamedTuple):
    borne: frozenset[_Label]
    excluded: frozenset[_Label]


def scopes_in(vehicle: Vehicle) -> int:
    """Those that bind a trip of this truck. Compartments give each temperature a space of its own."""
    return TRIP if vehicle.compartments else TRIP | SPACE


def _borne(line: Item) -> Iterator[_Label]:
    """An ambient collection, such as empties, may ride with frozen goods."""
    yield from ((TRIP, name) for name in line.names)
    is_empties = line.collect and line.temperature is Temperature.AMBIENT
    if line.temperature is not Temperature.FROZEN and not is_empties:
        yield _NOT_FROZEN


def _excluded(line: Item) -> Iterator[_Label]:
    yield from ((TRIP, name.casefold()) for name in line.apart_from)
    if line.temperature is Temperature.FROZEN:
        yield _NOT_FROZEN


def _lines(items: Iterable[Item]) -> list[Item]:
    return [line for item in items for line in item.contents]


def first_clash(items: Iterable[Item], scopes: int) -> tuple[int, Item, Item] | None:
    """Its scope, the order line that excludes another, and that other."""
    lines = _lines(items)
    excluding = {label: line for line in reversed(lines) for label in _excluded(line) if label[0] & scopes}
    for other in lines if excluding else ():
        for label in sorted(excluding.keys() & _borne(other)):
            return label[0], excluding[label], other
    return None


def may_take(problem: Problem, vehicle: Vehicle, customer: Customer, items: Sequence[Item]) -> bool:
    """These lines of one order, by their temperatures and by what they are kept apart from."""
    return not problem.separates_goods or (
        cold_needed(problem, customer, items) <= vehicle.coldest
        and not any(lacks_compartment(vehicle, item) for item in items)
        and first_clash(items, scopes_in(vehicle)) is None
    )


def obstacle(problem: Problem, vehicle: Vehicle, stops: Mapping[str, Sequence[Item]]) -> Message | None:
    """The same for a trip, given each customer's lines: what stands in the way, if anything does."""
    if not problem.separates_goods:
        return None
    for name, items in stops.items():
        customer = problem.customers_by_id[name]
        if cold_needed(problem, customer, items) > vehicle.coldest:
            needs = ", ".join(lacking(problem, vehicle, customer, items))
            return Fault.UNEQUIPPED(customer=customer.label or "The cargo", needs=needs, truck=vehicle.name)
        if item := next((item for item in items if lacks_compartment(vehicle, item)), None):
            goods = wording.goods(item.contents[0], customer)
            return Reason.LACKS_COMPARTMENT(item=goods, needed=str(item.temperature))
    return clash_in_words(problem, stops, scopes_in(vehicle))


def clash_in_words(problem: Problem, stops: Mapping[str, Sequence[Item]], scopes: int) -> Message | None:
    if not (clash := first_clash((item for items in stops.values() for item in items), scopes)):
        return None

    def named(line: Item) -> str:
        owner = next(name for name, items in stops.items() if line in _lines(items))
        return wording.goods(line, problem.customers_by_id[owner])

    scope, line, other = clash
    return (Fault.NOT_APART if scope == TRIP else Fault.BESIDE_FROZEN)(item=named(line), other=named(other))


class Clashes:
    """Among lots of goods, such as orders. Lots that bear and exclude the same labels are of one kind.

    `kinds` has each lot's, and `table` for each two kinds the scopes in which they clash. Kind 0 clashes with
    nothing. Labels that play no part are left out, so a day has few kinds however many articles it has.
    """

    def __init__(self, lots: Iterable[Sequence[Item]]) -> None:
        lines = [_lines(lot) for lot in lots]
        excluded = [frozenset(label for line in lot for label in _excluded(line)) for lot in lines]
        named = frozenset[_Label]().union(*excluded)
        borne = [named and named.intersection(a for line in lot for a in _borne(line)) for lot in lines]
        present = frozenset[_Label]().union(*borne)
        numbers = {_Labels(frozenset(), frozenset()): 0}
        labels = (_Labels(own, others & present) for own, others in zip(borne, excluded, strict=True))
        self.kinds = np.array([numbers.setdefault(each, len(numbers)) for each in labels], np.int64)
        sides: defaultdict[_Label, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for each, kind in numbers.items():
            for side, own in enumerate(each):
                for label in own:
                    sides[label][side].append(kind)
        self.table = np.zeros((len(numbers), len(numbers)), np.uint8)
        for (scope, _), (bearing, excluding) in sides.items():
            self.table[np.ix_(bearing, excluding)] |= scope
            self.table[np.ix_(excluding, bearing)] |= scope

    def __bool__(self) -> bool:
        return len(self.table) > 1

    def between_kinds(self, scopes: int) -> Flags:
        clash: Flags = self.table & scopes != 0
        return clash

    def exclusive_sets(self, scopes: int, truckloads: Floats) -> list[Flags]:
        """For a bound: sets of lots such that no truck takes from two, chosen to need many trucks.

        They grow around kinds of which each two clash. `truckloads` says how much of a truck each lot fills.
        """
        clash, sizes = self.between_kinds(scopes), np.bincount(self.kinds, truckloads, len(self.table))
        largest = [kind for kind in np.argsort(-sizes, kind="stable").tolist() if clash[kind].any()]
        largest, best, most = largest[:_MOST_KINDS], [], 0.0
        for start in largest[:_MOST_STARTS]:
            set_of = {start: 0}
            for kind in largest:
                if kind not in set_of and clash[kind, list(set_of)].all():
                    set_of[kind] = len(set_of)
            for kind in largest:
                sharing = {number for other, number in set_of.items() if not clash[kind, other]}
                if kind not in set_of and len(sharing) == 1:
                    set_of[kind] = sharing.pop()
            totals = np.bincount(list(set_of.values()), sizes[list(set_of)])
            if (trucks := np.maximum(np.ceil(totals), 1).sum()) > most:
                most = trucks
                best = [[kind for kind in set_of if set_of[kind] == n] for n in range(len(totals))]
        return [np.isin(self.kinds, kinds) for kinds in best]


def compatible_sets(items: Sequence[Item], scopes: int = TRIP | SPACE) -> list[list[Item]]:
    """As few sets without a clash as cover the lines, the largest first. A line is in all that allow it."""
    if not (clashes := Clashes([item] for item in items)):
        return [list(items)]
    neighbours = [set(np.flatnonzero(row).tolist()) for row in clashes.between_kinds(scopes)]
    sets = []
    for colour in _fewest_colours(neighbours):
        members = set(colour)
        for kind, others in enumerate(neighbours):
            if others.isdisjoint(members):
                members.add(kind)
        sets.append([item for item, kind in zip(items, clashes.kinds, strict=True) if kind in members])
    return sorted(sets, key=lambda own: -sum(max(item.volume, 1) * item.quantity for item in own))


def _fewest_colours(neighbours: Sequence[set[int]]) -> tuple[tuple[int, ...], ...]:
    """Graph colouring by backtracking, from the node with most neighbours. Exact unless the steps run out."""
    nodes = sorted(range(len(neighbours)), key=lambda node: -len(neighbours[node]))
    best: tuple[tuple[int, ...], ...] = ()
    stack, steps = [(0, best)], len(nodes) + _COLOURING_STEPS
    while stack and steps:
        (coloured, colours), steps = stack.pop(), steps - 1
        if best and len(colours) >= len(best):
            continue
        if coloured == len(nodes):
            best = colours
            continue
        node = nodes[coloured]
        stack.append((coloured + 1, (*colours, (node,))))
        for n in reversed(range(len(colours))):
            if neighbours[node].isdisjoint(colours[n]):
                stack.append((coloured + 1, (*colours[:n], (*colours[n], node), *colours[n + 1 :])))
    return best
