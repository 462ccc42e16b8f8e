"""Tabu search for the fewest trucks (4.5): move units from the emptiest truck to the fullest."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.common.arrays import Floats, Ints, Record
from solver.compiled.atomics import is_raised
from solver.compiled.chance import below, uniform
from solver.compiled.jit import entry, kernel
from solver.fewest_trucks.board import Board
from solver.fewest_trucks.consignment import Load
from solver.fewest_trucks.first_fit import Workshop
from solver.fewest_trucks.goods import Goods, add_line, capacity, clear_bench, has_capacity
from solver.fewest_trucks.trucks import Trucks, fits_store, loads_of, store, trucks_of
from solver.fewest_trucks.units import Units
from solver.packing.packer import pack
from solver.packing.point_packer import CRITERIA, SORTING_RULES, pack_on_points
from solver.packing.records import WEIGHT_TOLERANCE, fitting_turns
from solver.runtime.budget import SLICE_WORK

_WAITING = -1  # for a unit that the fleet has no truck for
_STALE_ITERATIONS_PER_UNIT = 2000
_RETURN_TENURE = 10  # iterations, at most, for which a unit may not go back to the truck that it left


class _Memory(NamedTuple):
    truck_of: Ints  # by unit
    return_after: Ints  # by unit and truck: the tabu list of moves
    target_after: Ints  # by truck: the tabu list of targets
    fillings: Floats  # by truck


def search_with_tabus(board: Board, workshop: Workshop) -> None:
    units = Units(board.consignment)
    if not (loads := _one_truck_each(board, workshop, units) or list(board.best.loads)):
        return
    trucks, truck_of = trucks_of(board.consignment, loads), np.full(len(units), _WAITING)
    for number, held in enumerate(units.held_by(loads)):
        truck_of[list(held)] = number
    memory = _Memory(
        truck_of,
        np.zeros((len(units), len(loads)), np.int64),
        np.zeros(len(loads), np.int64),
        np.zeros(len(loads)),
    )
    done = improved_at = 0
    while not board.is_over(done) and done - improved_at < _STALE_ITERATIONS_PER_UNIT * len(units):
        last = done + board.budget.next_iterations(done)
        done = _iterate(units.goods, trucks, memory, workshop.bench, (done, last), board.halt)
        if board.offer(loads_of(trucks)):
            improved_at = done


def _one_truck_each(board: Board, workshop: Workshop, units: Units) -> list[Load] | None:
    """The thesis's start, if the fleet has that many trucks of its largest type."""
    consignment = board.consignment
    vehicle = consignment.vehicles[0]
    if consignment.limits[vehicle] < len(units):
        return None
    loads = []
    for lot in units.lots:
        load = workshop.quickly(vehicle, 1 * (np.arange(len(consignment.lots)) == lot))
        if load is None:
            return None
        loads.append(load)
    return loads


@entry
def _iterate(
    goods: Goods, trucks: Trucks, memory: _Memory, bench: Record, span: tuple[int, int], halt: Ints
) -> int:
    """Run the iterations of `span` for one slice of work. Returns the number of the next."""
    enough = bench.packer.work + SLICE_WORK
    for iteration in range(span[0], span[1]):
        if bench.packer.work > enough or is_raised(halt):
            return iteration
        used = _measure_fillings(goods, trucks, memory)
        target = _choose_target(memory, iteration)
        memory.target_after[target] = iteration + 1 + below(used)
        for unit in range(len(goods.lots)):
            if memory.truck_of[unit] in (target, _WAITING):
                _relocate(goods, trucks, memory, bench, unit, iteration, halt)
    return span[1]


@kernel
def _measure_fillings(goods: Goods, trucks: Trucks, memory: _Memory) -> int:
    """The filling function: share of volume, plus share of payload, less share of all units.

    An empty truck gets none. Returns the number of the others.
    """
    used = 0
    for number in range(len(trucks.heads)):
        head = trucks.heads[number]
        hold = goods.holds[head.vehicle]
        filling = head.volume / capacity(hold) + head.weight / hold.payload + uniform(0.0, 1e-9)  # no ties
        memory.fillings[number] = filling if head.block_count else math.nan
        used += head.block_count > 0
    for number in memory.truck_of:
        if number != _WAITING:
            memory.fillings[number] -= 1 / len(goods.lots)
    return used


@kernel
def _choose_target(memory: _Memory, iteration: int) -> int:
    target, least = 0, math.inf
    for number in range(len(memory.fillings)):
        filling = memory.fillings[number] + 10 * (memory.target_after[number] > iteration)
        if filling < least:
            target, least = number, filling
    return target


@kernel
def _relocate(
    goods: Goods, trucks: Trucks, memory: _Memory, bench: Record, unit: int, iteration: int, halt: Ints
) -> None:
    """To the fullest truck that takes it. By aspiration, a tabu move is allowed if it empties the source."""
    source, tried = memory.truck_of[unit], math.inf
    is_last = source == _WAITING or trucks.heads[source].block_count <= goods.lots[unit].box_count
    bench.packer.work += 0.01 * len(trucks.heads)
    while True:
        fullest = _fullest_with_room(goods, trucks, memory, unit, tried)
        if fullest < 0:
            return
        tried = memory.fillings[fullest]
        if is_last or memory.return_after[unit, fullest] <= iteration:
            memory.truck_of[unit] = fullest
            if _reload_both(goods, trucks, memory, bench, fullest, source, halt):
                if source != _WAITING:
                    memory.return_after[unit, source] = iteration + 2 + below(_RETURN_TENURE)
                return
            memory.truck_of[unit] = source


@kernel
def _fullest_with_room(goods: Goods, trucks: Trucks, memory: _Memory, unit: int, under: float) -> int:
    fullest, lot = -1, goods.lots[unit]
    for number in range(len(trucks.heads)):
        head, filling = trucks.heads[number], memory.fillings[number]
        hold = goods.holds[head.vehicle]
        if (
            number != memory.truck_of[unit]
            and filling < under
            and (fullest < 0 or filling > memory.fillings[fullest])
            and head.weight + lot.weight <= hold.payload + WEIGHT_TOLERANCE
            and head.volume + lot.volume <= capacity(hold)
        ):
            fullest = number
    return fullest


@kernel
def _reload_both(
    goods: Goods, trucks: Trucks, memory: _Memory, bench: Record, receiver: int, source: int, halt: Ints
) -> bool:
    """The source too needs a new load, since the unit may have carried others. Stores both or neither."""
    spare = len(trucks.blocks) - 1
    if not _reload(goods, trucks, memory, bench, receiver, halt):
        return False
    head = trucks.heads[receiver]
    figures = bench.packer.block_count, bench.weight, bench.volume
    for index in range(bench.packer.block_count):
        trucks.blocks[spare, index] = bench.packer.blocks[index]
    if source != _WAITING:
        if not _reload(goods, trucks, memory, bench, source, halt):
            return False
        store(trucks, source, bench)
    head.block_count, head.weight, head.volume = figures
    for index in range(head.block_count):
        trucks.blocks[receiver, index] = trucks.blocks[spare, index]
    return True


@kernel
def _reload(goods: Goods, trucks: Trucks, memory: _Memory, bench: Record, number: int, halt: Ints) -> bool:
    """On extreme points under each sorting rule; failing that, with one quick try of the default packer."""
    packer = bench.packer
    clear_bench(goods, bench, trucks.heads[number].vehicle)
    for unit in range(len(goods.lots)):
        if memory.truck_of[unit] == number:
            if not has_capacity(bench, goods.lots[unit]):
                return False
            for line in goods.lines[goods.lots[unit].first_line : goods.lots[unit].end_line]:
                if not fitting_turns(packer.hold, line):
                    return False
                add_line(bench, line, line.quantity)
    for rule in range(SORTING_RULES):
        if pack_on_points(packer, bench.space, rule, below(CRITERIA)):
            return fits_store(trucks, bench)
    packer.block_count = 0
    for line in packer.lines[: packer.line_count]:
        line.left = line.quantity
    return pack(packer, 1.0, True, halt) and fits_store(trucks, bench)
