"""How boxes and blocks overlap. Every packer measures with these."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.vectors import Lanes, least, most
from solver.packing.records import Block


@kernel
def shared(start_a: int, size_a: int, start_b: int, size_b: int) -> int:
    """The length that two intervals have in common."""
    return max(0, min(start_a + size_a, start_b + size_b) - max(start_a, start_b))


@kernel
def block_width(block: Block) -> int:
    return int(block.width * block.across)


@kernel
def block_top(block: Block) -> int:
    return int(block.z + block.height * block.high)


@kernel
def level_overlap(start: Lanes, size: int, other_start: int, other_size: int) -> Lanes:
    """`shared`, for 32 starts at once."""
    return most(least(start + size, other_start + other_size) - most(start, other_start), 0)


@kernel
def overlaps(block: Block, y: int, width: int, top: int, other: Block) -> tuple[int, int, int]:
    """Along, across and up, for the part of `block` from `y`. 0 is touching, and less a gap."""
    return (
        min(block.x + block.length, other.x + other.length) - max(block.x, other.x),
        min(y + width, other.y + block_width(other)) - max(y, other.y),
        min(top, block_top(other)) - max(block.z, other.z),
    )


@kernel
def shared_width(a: Block, b: Block) -> int:
    return shared(a.y, block_width(a), b.y, block_width(b))
