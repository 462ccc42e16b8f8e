"""Slender boxes lie down if they may. Else they stand on the floor, are held upright, and carry nothing.

This is a preference: arranging follows it as far as the truck has room.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.portable import portable
from solver.packing.geometry import block_top, block_width, overlaps
from solver.packing.records import Block, PackerState
from solver.packing.rules.bracing import SLIDING_GAP


@portable
def is_slender(length: int, width: int, height: int) -> bool:
    return height > 3 * min(length, width)


@kernel
def slender_faults(packer: PackerState, block: Block) -> int:
    """How many of its boxes are slender and off the floor, carry another, or have nothing to lean on."""
    if not is_slender(block.length, block.width, block.height):
        return 0
    space, width, top = packer.space, block_width(block), block_top(block)
    # A slab can only fall towards its faces, a post any way.
    faces_ends, faces_sides = block.length <= 2 * block.width, block.width <= 2 * block.length
    is_held = faces_ends and block.x <= SLIDING_GAP
    is_held |= faces_sides and min(block.y, space.width - block.y - width) <= SLIDING_GAP
    carries = False
    for other in packer.load.blocks[: packer.load.block_count]:
        along, across, _ = overlaps(block, block.y, width, top, other)
        carries |= other.z == top and along > 0 and across > 0
        if block_top(other) >= top > other.z:
            is_held |= faces_ends and across > 0 and -SLIDING_GAP <= along <= 0
            is_held |= faces_sides and along > 0 and -SLIDING_GAP <= across <= 0
    packer.work += 0.004 * packer.load.block_count
    return int(block.across * (2 * (block.high - 1) + (block.z > 0) + carries + (not is_held)))
