"""Call an entry by its address, so that its callers are compiled without it, and even before it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from numba import types

from solver.compiled.jit import natively
from solver.compiled.portable import IS_COMPILED

_UNCOMPILED: dict[int, Callable[..., bool]] = {}


def address_of(entry: Any) -> int:
    """Of an entry that Python has called, always with the same types."""
    if not IS_COMPILED:
        _UNCOMPILED[id(entry)] = entry
        return id(entry)
    (compiled,) = entry.overloads.values()
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def _as_python_passes(kind: Any) -> Any:
    return (
        types.Array(kind.dtype, kind.ndim, "C")
        if isinstance(kind, types.NestedArray)
        else types.unliteral(kind)
    )


def _call(_: Any, address: Any, arguments: Any) -> Any:
    kinds = [_as_python_passes(kind) for kind in arguments]

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = [builder.extract_value(args[1], position) for position in range(len(kinds))]
        convention = context.call_conv
        function = builder.inttoptr(args[0], convention.get_function_type(types.boolean, kinds).as_pointer())
        return convention.call_function(builder, function, types.boolean, kinds, values)[1]

    return types.boolean(types.int64, arguments), generate


@natively(_call)
def call_at(address: int, arguments: tuple[Any, ...]) -> bool:
    """For an entry that returns a bool and raises nothing. The arguments have the types that Python gave."""
    return bool(_UNCOMPILED[address](*arguments))
