"""The loads of a plan under search, in arrays of a fixed size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.common.arrays import Record, Records
from solver.compiled.jit import kernel, record_type
from solver.fewest_trucks.consignment import Consignment, Load
from solver.packing.records import BLOCK, MAX_BLOCKS

TRUCK = record_type(vehicle=np.int64, block_count=np.int64, weight=np.float64, volume=np.float64)

_ALL_BLOCKS = 1_000_000  # with many trucks, each has fewer


class Trucks(NamedTuple):
    heads: Records
    blocks: Records  # a row for each truck, and a spare one


def trucks_of(consignment: Consignment, loads: Sequence[Load]) -> Trucks:
    lines = consignment.lines
    width = max(
        min(MAX_BLOCKS, consignment.box_count, _ALL_BLOCKS // len(loads)),
        *(len(load.blocks) for load in loads),
    )
    trucks = Trucks(np.zeros(len(loads), TRUCK), np.zeros((len(loads) + 1, width), BLOCK))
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
def fits_store(trucks: Trucks, bench: Record) -> bool:
    return bool(bench.packer.block_count <= trucks.blocks.shape[1])


@kernel
def store(trucks: Trucks, number: int, bench: Record) -> None:
    """Make the sealed load on the bench that of truck `number`."""
    head, packer = trucks.heads[number], bench.packer
    head.block_count, head.weight, head.volume = packer.block_count, bench.weight, bench.volume
    for index in range(packer.block_count):
        trucks.blocks[number, index] = packer.blocks[index]
