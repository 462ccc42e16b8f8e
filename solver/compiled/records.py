"""Records for kernels: annotated classes, from which NumPy's dtypes are derived.

mypy checks their fields, Numba passes them by reference, and Python reads the same fields as attributes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields
from operator import itemgetter
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    Generic,
    TypeAlias,
    TypeVar,
    get_args,
    get_origin,
    get_type_hints,
    overload,
)

import numpy as np

from solver.compiled.portable import IS_COMPILED

_T = TypeVar("_T")
_R = TypeVar("_R", bound="Record")
_Index: TypeAlias = "int | np.integer[Any]"

# A plain `int` or `float` has 64 bits. Uncompiled, all integers have, since NumPy does not widen products.
Int32 = Annotated[int, np.int32 if IS_COMPILED else np.int64]
Int16 = Annotated[int, np.int16 if IS_COMPILED else np.int64]
Float32 = Annotated[float, np.float32]

if TYPE_CHECKING:

    class Array(np.ndarray[Any, Any], Generic[_T]):
        """A NumPy array whose elements have a known type. A field's name gives that field of them all."""

        @overload  # type: ignore[override]
        def __getitem__(self, index: _Index) -> _T: ...
        @overload
        def __getitem__(self, index: slice) -> Array[_T]: ...
        @overload
        def __getitem__(self, index: str | list[Any] | np.ndarray[Any, Any]) -> Any: ...
        def __getitem__(self, index: Any) -> Any: ...
        def __iter__(self) -> Iterator[_T]: ...  # type: ignore[override]

    class Table(np.ndarray[Any, Any], Generic[_T]):
        """The same with rows and columns."""

        @overload  # type: ignore[override]
        def __getitem__(self, index: tuple[_Index, _Index]) -> _T: ...
        @overload
        def __getitem__(self, index: _Index | tuple[_Index, slice]) -> Array[_T]: ...
        def __getitem__(self, index: Any) -> Any: ...

    _Base = object
else:
    Array = Table = list
    _Base = np.void


class Record(_Base):
    DTYPE: ClassVar[np.dtype[Any]]
    _LAYOUT: ClassVar[np.dtype[Any]]  # the same without the class, with which NumPy forgets the alignment

    def __init_subclass__(cls) -> None:
        hints = {n: hint for n, hint in get_type_hints(cls, include_extras=True).items() if not n.isupper()}
        shapes = {name: vars(cls).get(name, ()) for name in hints}
        layout = np.dtype([(n, _dtype_of(hints[n], "_LAYOUT"), shapes[n]) for n in hints], align=True)
        assert layout.fields
        fields = {n: ((_dtype_of(hints[n], "DTYPE"), shapes[n]), layout.fields[n][1]) for n in hints}
        # Padding at the end gets a name, or NumPy spells it out per element on every call of a kernel.
        end = max(offset + dtype.itemsize for dtype, offset, *_ in layout.fields.values())
        if end < layout.itemsize:
            fields["padding"] = ((np.uint8, layout.itemsize - end), end)
        cls._LAYOUT, cls.DTYPE = layout, np.dtype((cls, np.dtype(fields, align=True)))  # type: ignore[call-overload]
        for name, hint in hints.items():
            setattr(cls, name, _attribute(name, get_args(hint)[0] if get_origin(hint) is Annotated else hint))


@dataclass(frozen=True, eq=False)
class Tables:
    """A frozen dataclass of flags, and of arrays of any size with one or two axes, for kernels to read."""

    WORDS_EACH: ClassVar[int] = 3  # a flag; or an array's address and shape

    def __post_init__(self) -> None:
        words = np.zeros((len(self.members), self.WORDS_EACH), np.int64)
        for row, part in zip(words, self.members.values(), strict=True):
            if isinstance(part, bool):
                row[0] = part
            else:
                assert part.flags.c_contiguous
                row[: 1 + part.ndim] = part.ctypes.data, *part.shape
        vars(self).update(_words=words, address=words.ctypes.data)

    @property
    def members(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


def _dtype_of(hint: Any, which: str) -> Any:
    return _dtype_of(get_args(hint)[-1], which) if get_args(hint) else getattr(hint, which, hint)


def _attribute(name: str, kind: Any) -> property:
    """Standing in for a kernel's, a float stays NumPy's: dividing it by zero must not raise."""
    is_plain = kind in (int, bool) or (kind is float and IS_COMPILED)
    read: Any = (lambda record: kind(record[name])) if is_plain else itemgetter(name)
    return property(read, lambda record, value: record.__setitem__(name, value))


def array(*shape: int) -> Any:
    """The size of a field that is an `Array` or a `Table`."""
    return shape


def new_array(kind: type[_R], length: int) -> Array[_R]:
    """Its pages take up memory only once they are written."""
    return as_array(np.zeros(length, kind.DTYPE), kind)


def as_array(rows: Any, kind: type[_R]) -> Array[_R]:
    records: Any = np.asarray(rows, kind.DTYPE)
    return records  # type: ignore[no-any-return]


def new_record(kind: type[_R]) -> _R:
    return new_array(kind, 1)[0]
