"""Vectors of 32 floats for kernels, so that the packer judges 32 positions at once.

`+`, `-` and `*` work lane by lane, and a plain number stands for itself in every lane. LLVM maps the
vectors to whatever registers the processor has. Whole numbers up to 16 million are exact.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from solver.compiled.jit import kernel, natively
from solver.compiled.records import Array

WIDTH = 32
Lanes: TypeAlias = NDArray[Any]  # as it is in plain Python


_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_INDEX = ir.IntType(32)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("Lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, WIDTH), order))


def _as_vector(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _LANES:
        return value
    number = context.cast(builder, value, kind, types.float32)
    return _shuffled(builder, builder.insert_element(_VECTOR(ir.Undefined), number, _INDEX(0)), [0] * WIDTH)


def _generator(operation: Callable[..., Any]) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pairs = zip(signature.args, args, strict=True)
        return operation(builder, *(_as_vector(context, builder, kind, value) for kind, value in pairs))

    return generate


def _define_operator(function: Any, instruction: str) -> None:
    generate = _generator(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"]))
    type_callable(function)(lambda _: lambda a, b: _LANES if _LANES in (a, b) else None)
    for kinds in ((_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)):
        lower_builtin(function, *kinds)(generate)


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")


def _smaller(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _chosen(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)


def _folded(builder: Any, vector: Any) -> Any:
    for step in (16, 8, 4, 2, 1):
        vector = _smaller(builder, vector, _shuffled(builder, vector, [lane ^ step for lane in range(WIDTH)]))
    return builder.extract_element(vector, _INDEX(0))


def _bits(builder: Any, a: Any, b: Any) -> Any:
    return builder.zext(builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(WIDTH)), ir.IntType(64))


def _trailing_zeros(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.cttz(args[0], ir.IntType(1)(0))


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.bitcast(data, _VECTOR.as_pointer())


def _load(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.load(_address(context, builder, signature, args), align=4)


def _store(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    builder.store(args[1], _address(context, builder, signature, args), align=4)
    return context.get_dummy_value()


def _extract(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.extract_element(*args)


@natively(lambda _, number: (_LANES(number), _generator(lambda builder, vector: vector)))
def spread(number: float) -> Lanes:
    return _as_lanes(np.full(WIDTH, number))


@natively(lambda _, a, b: (_LANES(a, b), _generator(_smaller)))
def least(a: Lanes | float, b: Lanes | float) -> Lanes:
    return _as_lanes(np.minimum(a, b))


@natively(lambda _, a, b: (_LANES(a, b), _generator(_larger)))
def most(a: Lanes | float, b: Lanes | float) -> Lanes:
    return _as_lanes(np.maximum(a, b))


@natively(lambda _, a, b, then, otherwise: (_LANES(a, b, then, otherwise), _generator(_chosen)))
def if_less(a: Lanes | float, b: Lanes | float, then: Lanes | float, otherwise: Lanes | float) -> Lanes:
    return _as_lanes(np.where(_as_lanes(a) < _as_lanes(b), then, otherwise))


@natively(lambda _, a, b: (types.int64(a, b), _generator(_bits)))
def where_less(a: Lanes | float, b: Lanes | float) -> int:
    """A bit for each lane."""
    return sum(1 << int(index) for index in np.flatnonzero(_as_lanes(a) < _as_lanes(b)))


@natively(lambda _, bits: (types.int64(types.int64), _trailing_zeros))
def first_lane(bits: int) -> int:
    return int(bits & -bits).bit_length() - 1


@natively(lambda _, lanes: (types.float32(lanes), _generator(_folded)))
def lowest(lanes: Lanes) -> float:
    return float(_as_lanes(lanes).min())


@natively(lambda _, lanes, index: (types.float32(lanes, types.int64), _extract))
def lane(lanes: Lanes, index: int) -> float:
    return float(lanes[index])


@natively(lambda _, stored: (_LANES(stored), _load))
def read(stored: Array[float]) -> Lanes:
    return np.array(stored[:WIDTH], np.float32)


@natively(lambda _, stored, lanes: (types.none(stored, lanes), _store))
def write(stored: Array[float], lanes: Lanes) -> None:
    stored[:WIDTH] = lanes


@natively(lambda _: (_LANES(), lambda *_: _VECTOR([float(index) for index in range(WIDTH)])))
def numbered() -> Lanes:
    return _as_lanes(np.arange(WIDTH))


def _as_lanes(numbers: Any) -> Lanes:
    return np.asarray(numbers, np.float32)


@kernel
def lowest_lane(lanes: Lanes) -> int:
    return first_lane(~where_less(lowest(lanes), lanes))
