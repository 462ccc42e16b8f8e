"""The loads of a plan under search, in arrays of a fixed size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from solver.compiled.jit import kernel
from solver.compiled.records import Array, Record, Table, new_array
from solver.fewest_trucks.lots import Consignment, Load
from solver.fewest_trucks.working_load import WorkingLoad
from solver.packing.records import MAX_BLOCKS, Block


class TruckData(Record):
    vehicle: int
    block_count: int
    weight: float
    volume: float


_ALL_BLOCKS = 1_000_000  # with many trucks, each has fewer


class Trucks(NamedTuple):
    heads: Array[TruckData]
    blocks: Table[Block]  # a row for each truck, and a spare one


def trucks_of(consignment: Consignment, loads: Sequence[Load]) -> Trucks:
    lines = consignment.lines
    width = max(
        min(MAX_BLOCKS, consignment.box_count, _ALL_BLOCKS // len(loads)),
        *(len(load.blocks) for load in loads),
    )
    rows: Any = np.zeros((len(loads) + 1, width), Block.DTYPE)
    trucks = Trucks(new_array(TruckData, len(loads)), rows)
    for number, load in enumerate(loads):
        counts = load.blocks["across"] * load.blocks["high"]
        weight, volume = (counts @ lines[figure][load.blocks["line"]] for figure in ("weight", "volume"))
        trucks.heads[number] = load.vehicle, len(load.blocks), weight, volume
        trucks.blocks[number, : len(load.blocks)] = load.blocks
    return trucks


def loads_of(trucks: Trucks) -> list[Load]:
    """Without the empty trucks."""
    heads = trucks.heads[["vehicle", "block_count"]].tolist()
    return [
        Load(vehicle, trucks.blocks[number, :count].copy())
        for number, (vehicle, count) in enumerate(heads)
        if count
    ]


@kernel
def fits_store(trucks: Trucks, working: WorkingLoad) -> bool:
    return bool(working.packer.load.block_count <= trucks.blocks.shape[1])


@kernel
def store(trucks: Trucks, number: int, working: WorkingLoad) -> None:
    """Make the finished working load that of truck `number`."""
    head, packer = trucks.heads[number], working.packer
    head.block_count, head.weight, head.volume = packer.load.block_count, working.weight, working.volume
    for index in range(packer.load.block_count):
        trucks.blocks[number, index] = packer.load.blocks[index]
