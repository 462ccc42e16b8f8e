"""Tabu search for the fewest trucks (4.5): move units from the emptiest truck to the fullest."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.common.arrays import Floats, Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import below, uniform
from solver.evaluation.capacity import is_within_payload
from solver.fewest_trucks import parameters as params
from solver.fewest_trucks.first_fit import TruckFiller
from solver.fewest_trucks.lots import Load
from solver.fewest_trucks.methods.units import Units
from solver.fewest_trucks.shared_best import SharedBest
from solver.fewest_trucks.trucks import Trucks, fits_store, loads_of, store, trucks_of
from solver.fewest_trucks.working_load import (
    Goods,
    WorkingLoad,
    add_line,
    capacity,
    clear_working_load,
    has_room_for,
    may_join,
)
from solver.packing.entries import pack
from solver.packing.extreme_points.placing import CRITERIA, SORTING_RULES, pack_on_points
from solver.packing.rules.placement import fitting_turns
from solver.runtime.budget import SLICE_WORK


class _Memory(NamedTuple):
    truck_of: Ints  # by unit
    return_after: Ints  # by unit and truck: the tabu list of moves
    target_after: Ints  # by truck: the tabu list of targets
    fillings: Floats  # by truck


def search_with_tabus(shared: SharedBest, truck_filler: TruckFiller) -> None:
    units = Units(shared.consignment)
    if not (loads := _one_truck_each(shared, truck_filler, units) or list(shared.best.loads)):
        return
    trucks, truck_of = trucks_of(shared.consignment, loads), np.full(len(units), params.WAITING)
    for number, held in enumerate(units.held_by(loads)):
        truck_of[list(held)] = number
    memory = _Memory(
        truck_of,
        np.zeros((len(units), len(loads)), np.int64),
        np.zeros(len(loads), np.int64),
        np.zeros(len(loads)),
    )
    done = improved_at = 0
    while not shared.is_over(done) and done - improved_at < params.STALE_ITERATIONS_PER_UNIT * len(units):
        last = done + shared.budget.next_iterations(done)
        done = _iterate(units.goods, trucks, memory, truck_filler.working, (done, last), shared.halt)
        if shared.offer(loads_of(trucks)):
            improved_at = done


def _one_truck_each(shared: SharedBest, truck_filler: TruckFiller, units: Units) -> list[Load] | None:
    """The thesis's start, if the fleet has that many trucks of its largest type."""
    consignment = shared.consignment
    vehicle = consignment.vehicles[0]
    if consignment.limits[vehicle] < len(units):
        return None
    loads = []
    for lot in units.lots:
        load = truck_filler.quickly(vehicle, 1 * (np.arange(len(consignment.lots)) == lot))
        if load is None:
            return None
        loads.append(load)
    return loads


@entry
def _iterate(
    goods: Goods, trucks: Trucks, memory: _Memory, working: WorkingLoad, span: tuple[int, int], halt: Ints
) -> int:
    """Run the iterations of `span` for one slice of work. Returns the number of the next."""
    enough = working.packer.work + SLICE_WORK
    for iteration in range(span[0], span[1]):
        if working.packer.work > enough or is_raised(halt):
            return iteration
        used = _measure_fillings(goods, trucks, memory)
        target = _choose_target(memory, iteration)
        memory.target_after[target] = iteration + 1 + below(used)
        for unit in range(len(goods.lots)):
            if memory.truck_of[unit] in (target, params.WAITING):
                _relocate(goods, trucks, memory, working, unit, iteration, halt)
    return span[1]


@kernel
def _measure_fillings(goods: Goods, trucks: Trucks, memory: _Memory) -> int:
    """The filling function: share of volume, plus share of payload, less share of all units.

    An empty truck gets none. Returns the number of the others.
    """
    used = 0
    for number in range(len(trucks.heads)):
        head = trucks.heads[number]
        space = goods.spaces[head.vehicle]
        filling = head.volume / capacity(space) + head.weight / space.payload + uniform(0.0, 1e-9)  # no ties
        memory.fillings[number] = filling if head.block_count else math.nan
        used += head.block_count > 0
    for number in memory.truck_of:
        if number != params.WAITING:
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
    goods: Goods, trucks: Trucks, memory: _Memory, working: WorkingLoad, unit: int, iteration: int, halt: Ints
) -> None:
    """To the fullest truck that takes it. By aspiration, a tabu move is allowed if it empties the source."""
    source, tried = memory.truck_of[unit], math.inf
    is_last = source == params.WAITING or trucks.heads[source].block_count <= goods.lots[unit].box_count
    working.packer.work += 0.01 * len(trucks.heads)
    while True:
        fullest = _fullest_with_room(goods, trucks, memory, unit, tried)
        if fullest < 0:
            return
        tried = memory.fillings[fullest]
        if is_last or memory.return_after[unit, fullest] <= iteration:
            memory.truck_of[unit] = fullest
            if _reload_both(goods, trucks, memory, working, fullest, source, halt):
                if source != params.WAITING:
                    memory.return_after[unit, source] = iteration + 2 + below(params.RETURN_TENURE)
                return
            memory.truck_of[unit] = source


@kernel
def _fullest_with_room(goods: Goods, trucks: Trucks, memory: _Memory, unit: int, under: float) -> int:
    fullest, lot = -1, goods.lots[unit]
    for number in range(len(trucks.heads)):
        head, filling = trucks.heads[number], memory.fillings[number]
        space = goods.spaces[head.vehicle]
        if (
            number != memory.truck_of[unit]
            and filling < under
            and (fullest < 0 or filling > memory.fillings[fullest])
            and is_within_payload(head.weight + lot.weight, space.payload)
            and head.volume + lot.volume <= capacity(space)
        ):
            fullest = number
    return fullest


@kernel
def _reload_both(
    goods: Goods,
    trucks: Trucks,
    memory: _Memory,
    working: WorkingLoad,
    receiver: int,
    source: int,
    halt: Ints,
) -> bool:
    """The source too needs a new load, since the unit may have carried others. Stores both or neither."""
    spare = len(trucks.blocks) - 1
    if not _reload(goods, trucks, memory, working, receiver, halt):
        return False
    head = trucks.heads[receiver]
    figures = working.packer.load.block_count, working.weight, working.volume
    for index in range(working.packer.load.block_count):
        trucks.blocks[spare, index] = working.packer.load.blocks[index]
    if source != params.WAITING:
        if not _reload(goods, trucks, memory, working, source, halt):
            return False
        store(trucks, source, working)
    head.block_count, head.weight, head.volume = figures
    for index in range(head.block_count):
        trucks.blocks[receiver, index] = trucks.blocks[spare, index]
    return True


@kernel
def _reload(
    goods: Goods, trucks: Trucks, memory: _Memory, working: WorkingLoad, number: int, halt: Ints
) -> bool:
    """On extreme points under each sorting rule; failing that, with one quick try of the default packer."""
    packer = working.packer
    clear_working_load(goods, working, trucks.heads[number].vehicle)
    for unit in range(len(goods.lots)):
        if memory.truck_of[unit] == number:
            if not (has_room_for(working, goods.lots[unit]) and may_join(goods, working, goods.lots[unit])):
                return False
            for line in goods.lines[goods.lots[unit].first_line : goods.lots[unit].end_line]:
                if not fitting_turns(packer.space, line):
                    return False
                add_line(working, line, line.quantity)
    for rule in range(SORTING_RULES):
        if pack_on_points(packer, working.extremes, rule, below(CRITERIA)):
            return fits_store(trucks, working)
    packer.load.block_count = 0
    for line in packer.cargo.lines[: packer.cargo.line_count]:
        line.left = line.quantity
    return pack(packer, 1.0, True, halt) and fits_store(trucks, working)
