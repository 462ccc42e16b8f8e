"""Numba's types for our records and tables.

Its own spell out every field in their names, in each call from Python and in each step of compiling, and pass
a tuple of arrays as dozens of arguments. These are known by their classes, and each is one pointer.
"""

from __future__ import annotations

import ctypes
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import boxing, cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)
from numba.np import numpy_support

from solver.compiled.records import Record, Tables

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


class _TablesType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, members: tuple[tuple[str, Any], ...]) -> None:
        self.members = dict(members)
        super().__init__(name)

    @property
    def key(self) -> tuple[object, ...]:
        return self.name, *self.members.values()


register_model(_TablesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _WORD.as_pointer()))


@typeof_impl.register(Tables)  # type: ignore[untyped-decorator]
def _type_of_tables(tables: Tables, _: Any) -> Any:
    if "_numba_type_" not in vars(tables):  # under this name, a call finds it without asking Python
        members = tuple(
            (name, types.boolean if isinstance(part, bool) else _array_type(part))
            for name, part in tables.members.items()
        )
        vars(tables)["_numba_type_"] = _TablesType(type(tables).__name__, members)
    return vars(tables)["_numba_type_"]


def _array_type(array: Any) -> Any:
    return types.Array(numpy_support.from_dtype(array.dtype), array.ndim, "C")


@infer_getattr
class _Members(AttributeTemplate):  # type: ignore[misc]
    key = _TablesType

    def generic_resolve(self, kind: _TablesType, name: str) -> Any:
        return kind.members.get(name)


@lower_getattr_generic(_TablesType)  # type: ignore[untyped-decorator]
def _member(context: Any, builder: Any, kind: _TablesType, words: Any, name: str) -> Any:
    member, first = kind.members[name], Tables.WORDS_EACH * list(kind.members).index(name)

    def word(number: int) -> Any:
        loaded = builder.load(builder.gep(words, [_WORD(first + number)]))
        loaded.set_metadata("invariant.load", builder.module.add_metadata([]))
        return loaded

    if member == types.boolean:
        return builder.trunc(word(0), ir.IntType(1))
    array, shape = context.make_array(member)(context, builder), [word(1 + n) for n in range(member.ndim)]
    size = _WORD(context.get_abi_sizeof(context.get_data_type(member.dtype)))
    strides = [*(builder.mul(length, size) for length in shape[1:]), size]
    data = builder.inttoptr(word(0), array.data.type)
    shape, strides = (cgutils.pack_array(builder, each) for each in (shape, strides))
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


@unbox(_TablesType)  # type: ignore[untyped-decorator]
def _unbox_tables(kind: Any, value: Any, context: Any) -> Any:
    address = context.pyapi.object_getattr_string(value, "address")
    pointer = context.pyapi.long_as_voidptr(address)
    context.pyapi.decref(address)
    return NativeValue(context.builder.bitcast(pointer, _WORD.as_pointer()))
