"""A flag and a lock that threads share inside kernels. Each lives in the first cell of an int64 array."""

from __future__ import annotations

import threading
from typing import Any

from numba import types

from solver.common.arrays import Ints
from solver.compiled.jit import kernel, natively

_SWAPPING = threading.Lock()


def _first_cell(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return context.make_array(signature.args[0])(context, builder, args[0]).data


def _load(_: Any, cells: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load_atomic(_first_cell(context, builder, signature, args), "acquire", 8)

    return types.int64(cells), generate


def _swap(_: Any, cells: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.atomic_rmw("xchg", _first_cell(context, builder, signature, args), args[1], "seq_cst")

    return types.int64(cells, types.int64), generate


def _fence(_: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.fence("release")
        return context.get_dummy_value()

    return types.none(), generate


@natively(_load)
def _atomic_load(cells: Ints) -> int:
    return int(cells[0])


@natively(_swap)
def _atomic_swap(cells: Ints, value: int) -> int:
    with _SWAPPING:
        before, cells[0] = int(cells[0]), value
    return before


@natively(_fence)
def publish() -> None:
    """What was written before is seen by other threads no later than what follows."""


@kernel
def is_raised(flag: Ints) -> bool:
    return bool(_atomic_load(flag))


@kernel
def acquire(lock: Ints) -> None:
    while _atomic_swap(lock, 1):
        pass


@kernel
def release(lock: Ints) -> None:
    _atomic_swap(lock, 0)
