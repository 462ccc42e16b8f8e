"""Numba's types for our records, each known by its class. Importing this patches Numba.

Its own types spell out every field in their names, in each call from Python and in each step of compiling.
It has no hook for the elements of an array, so `from_struct_dtype` is wrapped. Other dtypes pass through.
"""

from __future__ import annotations

import ctypes
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import boxing
from numba.extending import NativeValue, models, register_model, unbox
from numba.np import numpy_support

from solver.compiled.records import Record

_WORD = ir.IntType(64)
_DATA_WORD = object.__basicsize__ // 8 + 1  # of a NumPy scalar: after the header and the size
_from_struct_dtype = numpy_support.from_struct_dtype


class _RecordType(types.Record):  # type: ignore[misc]
    def __init__(self, kind: type[Record]) -> None:
        self.kind = kind
        fields: Any = kind.DTYPE.fields
        described = [(n, {"type": numpy_support.from_dtype(f[0]), "offset": f[1]}) for n, f in fields.items()]
        super().__init__(described, kind.DTYPE.itemsize, True)
        self.name = f"{kind.__module__}.{kind.__name__}"

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.kind.DTYPE

    def __repr__(self) -> str:
        return str(self.name)

    def __reduce__(self) -> tuple[Any, ...]:
        return _record_type, (self.kind,)


@cache
def _record_type(kind: Any) -> Any:
    return _RecordType(kind)


def _type_of_dtype(dtype: Any) -> Any:
    is_ours = issubclass(dtype.type, Record) and dtype.names == dtype.type.DTYPE.names
    return _record_type(dtype.type) if is_ours else _from_struct_dtype(dtype)


numpy_support.from_struct_dtype = _type_of_dtype
register_model(_RecordType)(models.RecordModel)


@unbox(_RecordType)  # type: ignore[untyped-decorator]
def _unbox_record(kind: Any, value: Any, context: Any) -> Any:
    """Asked for its buffer, NumPy would describe every field."""
    sample = np.zeros(1, [("field", np.int64)])
    if ctypes.c_size_t.from_address(id(scalar := sample[0]) + 8 * _DATA_WORD).value != sample.ctypes.data:
        return boxing.unbox_record(kind, value, context)
    del scalar
    builder = context.builder
    address = builder.load(builder.gep(builder.bitcast(value, _WORD.as_pointer()), [_WORD(_DATA_WORD)]))
    return NativeValue(builder.inttoptr(address, context.context.get_value_type(kind)))
