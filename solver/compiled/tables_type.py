"""Numba's type for `Tables`: one pointer, where a tuple of arrays would be dozens of arguments."""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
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

from solver.compiled.records import Tables

_WORD = ir.IntType(64)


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
    return types.Array(from_dtype(array.dtype), array.ndim, "C")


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
