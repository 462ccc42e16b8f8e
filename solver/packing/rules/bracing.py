"""Which boxes of a block could slide or tip towards the cab when the truck brakes.

A box is loose if it is off the floor or tall, and neither the wall nor another box is close ahead of it.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.geometry import block_top, block_width, shared
from solver.packing.records import Block, PackerState, Piece

SLIDING_GAP = 150  # mm


@kernel
def is_tall(length: int, height: int) -> bool:
    return height > 2 * length


@kernel
def is_close_ahead(other: Block | Piece, box: Block | Piece) -> bool:
    """Along the truck alone; for blocks or pieces."""
    gap = box.x - other.x - other.length
    return bool((gap >= 0) & (gap <= SLIDING_GAP))


@kernel
def braced_boxes(packer: PackerState, block: Block, y: int) -> int:
    """About how many of `block`'s boxes can stand on each other at `y` before one is loose."""
    if block.x <= SLIDING_GAP:
        return int(block.high)
    top = int(not is_tall(block.length, block.height))
    for other in packer.load.blocks[: packer.load.block_count]:
        if is_close_ahead(other, block) and shared(y, block.width, other.y, block_width(other)):
            top = max(top, block_top(other))
    packer.work += 0.002 * packer.load.block_count
    return int(max(0, (top - block.z + block.height - 1) // block.height))


@kernel
def free_boxes(packer: PackerState, block: Block) -> tuple[int, int]:
    """How many of its boxes have nothing close ahead: loose ones, and those that stand low on the floor."""
    if block.x <= SLIDING_GAP:
        return 0, 0
    near, count, loose, low = packer.scratch.counters, 0, 0, 0
    for index in range(packer.load.block_count):
        near[count] = index
        count += is_close_ahead(packer.load.blocks[index], block)
    for box in range(block.across * block.high):
        y, z = block.y + box % block.across * block.width, block.z + box // block.across * block.height
        held = False
        for index in near[:count]:
            other = packer.load.blocks[index]
            level = shared(z, block.height, other.z, block_top(other) - other.z) > 0
            held |= level & (shared(y, block.width, other.y, block_width(other)) > 0)
        is_loose = z > 0 or is_tall(block.length, block.height)
        loose, low = loose + (not held and is_loose), low + (not held and not is_loose)
    packer.work += 0.002 * (packer.load.block_count + count * block.across * block.high)
    return loose, low
