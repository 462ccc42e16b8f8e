"""Close the needless gaps in a finished load."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.geometry import block_top, block_width, shared, shared_width
from solver.packing.records import PackerState
from solver.packing.rules.body import room_to_slide


@kernel
def close_gaps(packer: PackerState) -> None:
    """Push each pile towards the cab until it meets a block. Only axles and side doors can mind."""
    blocks, piles, count = packer.load.blocks, packer.scratch.counters, packer.load.block_count
    _find_piles(packer)
    for _ in range(count):
        moved = False
        for pile in range(count):
            gap = _gap_behind(packer, pile) if piles[pile] == pile else 0
            if gap:
                moved = True
                for index in range(count):
                    if piles[index] == pile:
                        blocks[index].x -= gap
        if not moved:
            return


@kernel
def _find_piles(packer: PackerState) -> None:
    """Blocks that touch from above share a pile, named after one of them."""
    blocks, piles = packer.load.blocks, packer.scratch.counters
    for index in range(packer.load.block_count):
        piles[index] = index
        for earlier in range(index):
            a, b = blocks[earlier], blocks[index]
            touch = (
                block_top(a) == b.z and shared(a.x, a.length, b.x, b.length) > 0 and shared_width(a, b) > 0
            )
            if touch and piles[earlier] != piles[index]:
                joined = piles[index]
                for member in range(index + 1):
                    if piles[member] == joined:
                        piles[member] = piles[earlier]


@kernel
def _gap_behind(packer: PackerState, pile: int) -> int:
    blocks, piles = packer.load.blocks, packer.scratch.counters
    gap = packer.space.length
    for index in range(packer.load.block_count):
        if piles[index] == pile:
            block = blocks[index]
            gap = min(gap, room_to_slide(packer.space, block, block.y, block_width(block))[0])
            for behind in range(packer.load.block_count):
                if not gap:
                    return 0
                other = blocks[behind]
                if piles[behind] != pile and shared_width(block, other):
                    if other.x + other.length <= block.x:
                        gap = min(gap, block.x - other.x - other.length)
                    elif other.x < block.x + block.length:
                        gap = min(gap, block.x + block.length - other.x - 1)  # stay above or below it
    return int(gap)
