"""The load of a truck on the road. No box aboard moves, but a collection to come may change its place."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

from solver.checking.loads import load_violations
from solver.checking.under_way import aboard_violations
from solver.editing.refitting import around_standing
from solver.model import Problem
from solver.packing.one_truck import around_deliveries, load_within
from solver.plan import Box, Counted, EstimatedRoom, SoFar, Stop, Trip, load_of, pieces_of
from solver.trips import boxes_by_stop, with_boxes
from solver.under_way import as_loaded, not_served, untimed

_WORK = 20_000

Piece = Box | Counted


def is_collection(problem: Problem, customer: str, item: str) -> bool:
    return problem.customers_by_id[customer].items_by_id[item].collect


def customers_with(problem: Problem, trip: Trip, *, collections: bool) -> set[str]:
    """Those for whom it has collections, or else deliveries."""
    labels = pieces_of([as_loaded(trip)])
    return {name for name, item in labels if is_collection(problem, name, item) == collections}


def with_stops(
    problem: Problem,
    trip: Trip,
    stops: Sequence[Stop],
    *,
    added: Mapping[str, Counter[str]] | None = None,
    dropped: Set[str] = frozenset(),
) -> Trip | None:
    """None if its load does not allow these stops. `added` and `dropped` are collections."""
    so_far, added = _record(trip), added or {}
    loaded, served = as_loaded(trip), {stop.customer for stop in stops if not stop.failed}
    to_come = [stop.customer for stop in stops[so_far.stops_done :]]
    labels = pieces_of([loaded])
    # The trip itself still lists the collections of a stop that failed, in case that is taken back.
    listed = (*load_of(loaded), *(p for p in load_of(trip) if (p.customer, p.item) not in labels))
    wanted = served - dropped
    pieces = [p for p in listed if p.customer in wanted or not is_collection(problem, p.customer, p.item)]
    cargo = {name: Counter[str]() for name in (*so_far.unloading_order, *added)}
    for (name, item), count in pieces_of([with_boxes(problem, loaded, pieces)]).items():
        cargo[name][item] = count
    for name, boxes in added.items():
        cargo[name] += boxes
    names = [name for name in cargo if cargo[name] or any(stop.customer == name for stop in stops)]
    # Once a planned collection is missing, nobody knows where those after it were put.
    is_unsure = any(
        stop.failed and stop.customer in customers_with(problem, trip, collections=True) for stop in stops
    )
    fixed = set(loaded.boxes) | {
        box for box in loaded.collected if box.customer in wanted - set(to_come) and not is_unsure
    }
    for order in _unloading_orders(names, to_come, served):
        plain = replace(loaded, stops=tuple(map(untimed, order)), so_far=None)
        for load in _loads(problem, plain, pieces, {name: cargo[name] for name in order}, to_come, served):
            whole = with_boxes(problem, plain, load)
            if boxes_by_stop(whole) == {name: cargo[name] for name in order} and fixed <= set(
                whole.all_boxes
            ):
                found = _carrying(trip, stops, whole)
                if not any(aboard_violations(problem, found)):
                    return found
    return None


def with_stops_at_any_price(problem: Problem, trip: Trip) -> Trip:
    """For stops in their old order. If its collections no longer all fit, it keeps each that does."""
    if found := with_stops(problem, trip, trip.stops):
        return found
    delivers, collects = (customers_with(problem, trip, collections=way) for way in (False, True))
    to_collect = [name for name in trip.customers[_record(trip).stops_done :] if name in collects]

    def stops_without(dropped: Set[str]) -> list[Stop]:
        return [stop for stop in trip.stops if stop.customer not in dropped or stop.customer in delivers]

    dropped = set(to_collect)
    found = with_stops(problem, trip, stops_without(dropped), dropped=dropped) if dropped else None
    for name in to_collect:
        if more := with_stops(problem, trip, stops_without(dropped - {name}), dropped=dropped - {name}):
            found, dropped = more, dropped - {name}
    if found:
        return found
    stops = stops_without(dropped)
    loaded = as_loaded(trip)
    rest = (
        p
        for p in load_of(loaded)
        if p.customer not in dropped or not is_collection(problem, p.customer, p.item)
    )
    return _carrying(trip, stops, with_boxes(problem, loaded, rest))


def _record(trip: Trip) -> SoFar:
    assert trip.so_far is not None
    return trip.so_far


def _unloading_orders(
    names: Sequence[str], to_come: Sequence[str], served: Set[str]
) -> list[tuple[str, ...]]:
    """The stops to come are in their order. The others keep their turns, or make way."""
    turns = iter(to_come)
    in_place = [next(turns) if name in to_come else name for name in names]
    others = [name for name in names if name not in to_come]
    staying_last = [*(n for n in others if n in served), *to_come, *(n for n in others if n not in served)]
    return list(dict.fromkeys(map(tuple, (in_place, [*others, *to_come], staying_last))))


def _loads(
    problem: Problem,
    trip: Trip,
    pieces: Sequence[Piece],
    cargo: Mapping[str, Counter[str]],
    to_come: Sequence[str],
    served: Set[str],
) -> Iterator[Sequence[Piece]]:
    """As it is; then with new places for the added collections, for those to come, and for all."""
    vehicle, labels = problem.vehicles_by_name[trip.vehicle], {(p.customer, p.item) for p in pieces}
    new = [
        Counted(customer=name, item=item, quantity=count)
        for name, boxes in cargo.items()
        for item, count in boxes.items()
        if (name, item) not in labels and not vehicle.places(problem.customers_by_id[name].items_by_id[item])
    ]
    yield [*pieces, *new]
    if not any(is_collection(problem, name, item) for name, boxes in cargo.items() for item in boxes):
        return

    def is_to_collect(piece: Piece) -> bool:
        return piece.customer in to_come and is_collection(problem, piece.customer, piece.item)

    cargo = {name: boxes for name, boxes in cargo.items() if boxes}
    trip, staying = replace(trip, stops=tuple(map(untimed, cargo))), cargo.keys() - served
    settled = [piece for piece in pieces if not is_to_collect(piece)]
    home = [p for p in settled if isinstance(p, Box) and p.customer in staying]
    planned = [p for p in pieces if isinstance(p, Box) and is_to_collect(p)]
    for kept in dict.fromkeys((_clear_of(planned, home), ())):
        standing = (*settled, *kept)
        if found := around_standing(problem, with_boxes(problem, trip, standing), cargo, staying):
            yield [*settled, *filter(is_to_collect, load_of(found))]
    trip = with_boxes(problem, trip, pieces)
    if trip.boxes:
        yield around_deliveries(problem, trip, cargo, _WORK) or ()
    else:
        yield load_within(problem, vehicle, cargo, _WORK) or ()


def _clear_of(boxes: Sequence[Box], others: Sequence[Box]) -> tuple[Box, ...]:
    """Those that share no floor with `others`, nor with an earlier box that does."""
    taken, clear = list(others), list[Box]()
    for a in boxes:
        meets = (b for b in taken if a.x < b.x + b.length and b.x < a.x + a.length)
        (taken if any(a.y < b.y + b.width and b.y < a.y + a.width for b in meets) else clear).append(a)
    return tuple(clear)


def _carrying(trip: Trip, stops: Sequence[Stop], whole: Trip) -> Trip:
    """The trip lists the goods of its stops, and its record the whole load."""
    served, failed = ({stop.customer for stop in stops if stop.failed == way} for way in (False, True))
    names = "boxes", "collected", "counted", "estimated"
    own: dict[str, tuple[Box | Counted | EstimatedRoom, ...]] = {}
    for name in names:
        kept = [piece for piece in getattr(whole, name) if piece.customer in served | failed]
        listed = {(piece.customer, piece.item) for piece in kept}
        never_taken = (
            p for p in getattr(trip, name) if p.customer in failed and (p.customer, p.item) not in listed
        )
        pieces, before = (*kept, *never_taken), getattr(trip, name)
        own[name] = before if Counter(pieces) == Counter(before) else pieces
    load = {name: getattr(whole, name) for name in names}
    so_far = replace(_record(trip), unloading_order=whole.customers, **load)
    return replace(trip, stops=tuple(stops), so_far=so_far, **own)  # type: ignore[arg-type]


class Obstacles:
    """Whose deliveries keep whose goods from the door."""

    def __init__(self, problem: Problem, trip: Trip, *, with_collections: bool = False) -> None:
        self._problem, self._trip = problem, replace(as_loaded(trip), so_far=None)
        self._with_collections = with_collections
        self._known: dict[tuple[str, str], bool] = {}

    def blocks(self, staying: str, leaving: str) -> bool:
        if (staying, leaving) not in self._known:
            self._known[staying, leaving] = self._problem.rules.lifo and self._blocks(staying, leaving)
        return self._known[staying, leaving]

    def _blocks(self, staying: str, leaving: str) -> bool:
        problem, trip = self._problem, self._trip

        def is_wanted(piece: Piece) -> bool:
            if is_collection(problem, piece.customer, piece.item):
                return self._with_collections and piece.customer == leaving
            return piece.customer in (staying, leaving)

        pair = replace(trip, stops=(untimed(leaving), untimed(staying)))
        pair = replace(
            with_boxes(problem, pair, filter(is_wanted, load_of(trip))), compartments=trip.compartments
        )
        return any(found.rule == "lifo" for found in load_violations(problem, pair))


def with_obstacles_named(problem: Problem, trip: Trip) -> Trip:
    """Says whose goods, riding home, the driver will have to work round."""
    so_far, obstacles = _record(trip), Obstacles(problem, trip, with_collections=True)
    to_come = trip.customers[so_far.stops_done :]
    pairs = tuple((a, b) for a in not_served(trip) for b in to_come if obstacles.blocks(a, b))
    return replace(trip, so_far=replace(so_far, in_the_way=pairs))
