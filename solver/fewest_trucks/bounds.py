"""Lower bounds on the number of trucks. Each holds for any mix of types and every allowed rotation.

Most of them give each lot a share of a truck such that no legal load adds up to more than 1. Volume and
weight are such shares; so is the volume after each side is bent by a dual feasible function (Fekete and
Schepers; Carlier, Clautiaux and Moukrim). Another counts lots of which no two can share a truck. Goods that
are kept apart are bounded set by set, and their trucks added up.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from solver.common.arrays import Flags, Floats, Ints
from solver.evaluation.apart import SPACE, TRIP, Clashes
from solver.model import Item, Rules, Vehicle
from solver.packing.cargo.cargo_space import payload_of
from solver.packing.cargo.lines import highest_base
from solver.packing.cargo.turns import turns

_ROUNDING = 1e-6  # of a truck; a sum of floats must never round a bound up
_STEPS = 12  # of the staircase functions
_MOST_THRESHOLDS = 50
_FUNCTION_VALUES = 3_000_000  # per axis; with many lines there are fewer thresholds
_CLIMBING_WORK = 20_000_000
_MOST_CLIMBS = 40
_CLIQUE_LOTS = 300  # the largest


@dataclass(frozen=True)
class _Cargo:
    sizes: Ints  # by line, turn and axis
    fits: Flags  # by type of truck, line and turn
    spaces: Ints  # by type of truck and axis
    quantities: Ints  # by line, in one copy of its lot
    starts: Ints  # by lot: its first line
    copies: Ints  # by lot
    weights: Floats  # by type of truck and lot, as shares of the payload


def fewest_trucks(lots: Sequence[tuple[Sequence[Item], int]], fleet: Sequence[Vehicle], rules: Rules) -> int:
    """For lots given as their items and number of copies, each of which fits a truck of `fleet`.

    The trucks have no compartments.
    """
    if not lots:
        return 0
    bound = _by_sizes(lots, fleet, rules)
    if not (clashes := Clashes(items for items, _ in lots)):
        return bound
    volume, payload = max(v.volume for v in fleet), max(v.payload for v in fleet)
    truckloads = [
        copies * sum(item.quantity * max(item.volume / volume, item.weight / payload) for item in items)
        for items, copies in lots
    ]
    sets = clashes.exclusive_sets(TRIP | SPACE, np.array(truckloads))
    return max(bound, sum(_by_sizes(list(compress(lots, each)), fleet, rules) for each in sets))


def _by_sizes(lots: Sequence[tuple[Sequence[Item], int]], fleet: Sequence[Vehicle], rules: Rules) -> int:
    cargo = _cargo(lots, fleet, rules)
    volumes = _lot_shares(cargo, (cargo.sizes / cargo.spaces[:, None, None, :]).prod(axis=3))
    bent = _best_bent_volumes(cargo)
    by_shares = max(_bound_of_shares(cargo, shares) for shares in (volumes, cargo.weights, bent))
    return max(
        by_shares, _largest_first(lots, fleet), _incompatible_lots(cargo, [volumes, cargo.weights, bent])
    )


def _cargo(lots: Sequence[tuple[Sequence[Item], int]], fleet: Sequence[Vehicle], rules: Rules) -> _Cargo:
    items = [item for lot, _ in lots for item in lot]
    allowed = [turns(item) for item in items]
    most = max(map(len, allowed))
    sizes = np.array([(sizes * most)[:most] for sizes in allowed], np.int64)
    spaces = np.array([(vehicle.length, vehicle.width, vehicle.height) for vehicle in fleet], np.int64)
    fits: Flags = np.all(sizes <= spaces[:, None, None, :], axis=3)
    unstackable = rules.support and rules.fragility and not any(item.stackable for item in items)
    if unstackable or not any(highest_base(item, rules) for item in items):
        sizes[:, :, 2] = spaces[:, 2] = 1  # every box stands on the floor, so only the floor counts
    elif rules.support and all(item.max_layers for item in items):  # nothing can stand higher
        spaces[:, 2] = np.minimum(
            spaces[:, 2], max(item.max_layers or 0 for item in items) * sizes[:, :, 2].max()
        )
    weights = np.array([sum(item.weight * item.quantity for item in lot) for lot, _ in lots])
    return _Cargo(
        sizes=sizes,
        fits=fits,
        spaces=spaces,
        quantities=np.array([item.quantity for item in items]),
        starts=np.cumsum([0] + [len(lot) for lot, _ in lots[:-1]]),
        copies=np.array([copies for _, copies in lots]),
        weights=weights / (np.array([[payload_of(vehicle, rules)] for vehicle in fleet]) + _ROUNDING),
    )


def _lot_shares(cargo: _Cargo, shares: Floats) -> Floats:
    """From shares by type of truck, line and turn to shares by type and lot: each box in its best turn."""
    per_line = np.where(cargo.fits, shares, np.inf).min(axis=-1) * cargo.quantities
    per_lot: Floats = np.add.reduceat(per_line, cargo.starts, axis=-1)
    return per_lot


def _bound_of_shares(cargo: _Cargo, shares: Floats) -> int:
    """Their sum; and since they pack like lengths into bins of 1, Martello and Toth's bound for that."""
    least = np.minimum(np.where(cargo.weights > 1, np.inf, shares).min(axis=0), 1.0)
    small = np.unique(least[least <= 0.5])
    thresholds = np.append(small[:: 1 + len(small) // _MOST_THRESHOLDS], [0.0, 0.5])[:, None]
    bent = np.where(least > 1 - thresholds + _ROUNDING, 1.0, np.where(least < thresholds, 0.0, least))
    steps = np.arange(1, _STEPS + 1)[:, None]
    stairs = np.maximum(np.ceil((steps + 1) * least - _ROUNDING) - 1, 0) / steps
    return math.ceil(float((np.vstack([bent, stairs]) @ cargo.copies).max()) - _ROUNDING)


def _largest_first(lots: Sequence[tuple[Sequence[Item], int]], fleet: Sequence[Vehicle]) -> int:
    """Volume and weight again, now that the largest trucks may be few."""
    bound = 0
    for figure, limit in (("volume", "volume"), ("weight", "payload")):
        left = sum(copies * item.quantity * getattr(item, figure) for items, copies in lots for item in items)
        trucks = 0
        for vehicle in sorted(fleet, key=lambda vehicle: -getattr(vehicle, limit)):
            room = getattr(vehicle, limit) + _ROUNDING
            if left > 0:
                needed = max(1, math.ceil(left / room - _ROUNDING))
                trucks += min(needed, vehicle.count or needed)
                left = left - vehicle.count * room if vehicle.count and vehicle.count < needed else 0
        bound = max(bound, trucks)
    return bound


def _bent_sides(cargo: _Cargo, axis: int) -> Floats:
    """By function, type of truck, line and turn: the share of the truck's side that a box's side counts as.

    Whatever sides fit in a row still add up to at most 1. All comparisons are between whole numbers.
    """
    side, room = cargo.sizes[None, None, :, :, axis], cargo.spaces[None, :, None, None, axis]
    steps = np.arange(1, _STEPS + 1)[:, None, None, None]
    stairs = np.where(side * (steps + 1) % room == 0, side / room, side * (steps + 1) // room / steps)
    most = min(_MOST_THRESHOLDS, 1 + _FUNCTION_VALUES // (2 * cargo.fits.size))
    candidates = np.unique(np.clip(np.minimum(side, room - side + 1), 1, None))
    least = np.minimum(candidates[:: 1 + len(candidates) // most, None, None, None], (room + 1) // 2)
    cut = np.where(side > room - least, 1.0, np.where(side < least, 0.0, side / room))
    counted = np.where(2 * side > room, room // least - (room - side) // least, side // least) / (
        room // least
    )
    return np.concatenate([side / room, stairs, cut, np.where(2 * side == room, 0.5, counted)])


def _best_bent_volumes(cargo: _Cargo) -> Floats:
    """Climb from several starts, choosing the best function for one axis at a time."""
    sides = [_bent_sides(cargo, axis) for axis in range(3)]
    random = np.random.default_rng(0)
    best_total, best = -1.0, cargo.weights
    for climb in range(min(_MOST_CLIMBS, 1 + _CLIMBING_WORK // (6 * sides[0].size))):
        chosen = [int(random.integers(len(functions))) if climb else 0 for functions in sides]
        for step in range(climb, climb + 5):
            axis, second, third = (step % 3, (step + 1) % 3, (step + 2) % 3)
            shares = _lot_shares(
                cargo, sides[axis] * (sides[second][chosen[second]] * sides[third][chosen[third]])
            )
            totals = np.minimum(shares.min(axis=1), 1.0) @ cargo.copies
            chosen[axis] = int(totals.argmax())
            if totals[chosen[axis]] > best_total:
                best_total, best = totals[chosen[axis]], shares[chosen[axis]]
    return best


def _incompatible_lots(cargo: _Cargo, shares: list[Floats]) -> int:
    """The most lots found of which no two share any truck, growing a clique from each of the largest."""
    lots = np.argsort(-shares[0].min(axis=0), kind="stable")[:_CLIQUE_LOTS]
    clash = _boxes_clash(cargo, lots)
    for share in shares:
        clash |= share[:, lots, None] + share[:, None, lots] > 1 + _ROUNDING
    apart: Flags = np.all(clash, axis=0)
    members: Ints = np.where(
        apart.diagonal(), cargo.copies[lots], 1
    )  # copies that clash with each other all count
    ranked = np.argsort(-(apart * members).sum(axis=1), kind="stable")
    neighbours = [
        int.from_bytes(np.packbits(row, bitorder="little"), "little") for row in apart[ranked][:, ranked]
    ]
    counts, best = members[ranked].tolist(), 0
    for start in range(len(lots)):
        size, candidates, member = 0, -1, start
        while candidates:
            size += counts[member]
            candidates &= neighbours[member] & ~(1 << member)
            member = (candidates & -candidates).bit_length() - 1
        best = max(best, size)
    return best


def _boxes_clash(cargo: _Cargo, lots: Ints) -> Flags:
    """By type of truck, for each two lots: can their largest boxes be parted along no axis?"""
    ends = np.append(cargo.starts[1:], len(cargo.sizes))
    volumes = cargo.sizes[:, 0].prod(axis=1)
    lines = [
        start + int(volumes[start:end].argmax())
        for start, end in zip(cargo.starts[lots], ends[lots], strict=True)
    ]
    least = np.where(cargo.fits[:, lines, :, None], cargo.sizes[lines], np.inf).min(axis=2)
    clash: Flags = (least[:, :, None] + least[:, None, :] > cargo.spaces[:, None, None]).all(axis=3)
    return clash
