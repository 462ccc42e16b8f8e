"""Doors and wheel arches in the repair. It keeps to one door at a time, and rests nothing on an arch."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below
from solver.compiled.vectors import Lanes, if_less, read
from solver.packing.records import LEFT, REAR, RIGHT, PackerState, Piece
from solver.packing.repair import parameters as params
from solver.packing.repair.clashes import SLIGHTEST_FAULT, level_clash, reweighed
from solver.packing.rules.body import area_over_arches, width_over_arches


@kernel
def choose_door(packer: PackerState) -> None:
    door = REAR if packer.space.doors == REAR else 0
    while not door:
        door = packer.space.doors & (1 << below(3))
    packer.repair.x_order, packer.repair.y_order = int(door == REAR), int(door == RIGHT) - int(door == LEFT)


@kernel
def weigh_arch_faults(packer: PackerState) -> float:
    space, faults = packer.space, 0.0
    for piece in packer.repair.pieces[: packer.cargo.box_count]:
        area = area_over_arches(space, piece.x, piece.length, piece.y, piece.width)
        is_faulty = area > 0 and piece.z < space.arch_height
        piece.arch_weight = reweighed(piece.arch_weight, is_faulty)
        piece.has_fault |= is_faulty
        faults += is_faulty * (SLIGHTEST_FAULT + area * packer.repair.per_length * packer.repair.per_width)
    return faults


@kernel
def cost_of_arches(packer: PackerState, piece: Piece, row: int) -> Lanes:
    """For a piece lower than their tops, at each x on trial."""
    space, repair = packer.space, packer.repair
    across = width_over_arches(space, int(repair.y_trials.positions[row]), piece.width) * repair.per_width
    x = read(repair.x_trials.positions)
    start = 0 if piece.is_unit and space.doors == REAR else space.arch_start  # it cannot be lifted over them
    along = level_clash(x, piece.length, start, space.arch_end - start, 0, repair.per_length)
    return if_less(0, along * across, along * ((across + params.ANY_CLASH) * piece.arch_weight), 0)
