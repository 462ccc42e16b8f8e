"""How kernels are compiled and cached. Every patch to Numba is applied from here, if `_IS_PATCHED`."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic, register_jitable

from solver.compiled import tables_type  # noqa: F401  (it registers the type)
from solver.compiled.cache_folder import CACHE, is_writable
from solver.compiled.portable import IS_COMPILED, IS_STOCK_NUMBA, UNREGISTERED

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counts, which would cost more than their work.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER_OPTIONS = {**_OPTIONS, "no_cpython_wrapper": True}

_IS_PATCHED = IS_COMPILED and not IS_STOCK_NUMBA
if _IS_PATCHED:
    from solver.compiled import dispatchers, linking, record_types  # noqa: F401  (the last patches on import)

    _OPTIONS["pipeline_class"] = linking.EntryCompiler
    _INNER_OPTIONS["pipeline_class"] = linking.InnerCompiler

if not IS_COMPILED:  # the keys of routes wrap round on purpose
    warnings.filterwarnings("ignore", "overflow encountered", RuntimeWarning, module=r"solver\.")


def kernel(function: _Function) -> _Function:
    """Compile a function that only other kernels call."""
    return cast(_Function, _prepared(numba.njit(**_INNER_OPTIONS)(function)))


def natively(typing: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Kernels get the intrinsic that `typing` defines. The function itself says the same, for debugging."""
    native: Any = intrinsic(typing)
    return lambda function: native if IS_COMPILED else function


def entry(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it on disk with all that it uses."""
    dispatcher = _with_cache(function) or numba.njit(**_OPTIONS)(function)
    return cast(_Function, _prepared(dispatcher))


def _with_cache(function: Callable[..., Any]) -> Any:
    """None where there is nowhere to write, so that each process compiles for itself."""
    if _IS_PATCHED:
        with suppress(RuntimeError), _numba_setting("CACHE_LOCATOR_CLASSES", dispatchers.LOCATOR):
            dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
            dispatchers.discard_damaged_cache(dispatcher)
            return dispatcher
    elif IS_COMPILED and is_writable():  # or Numba would choose a folder that outlives a change to a callee
        with _numba_setting("CACHE_DIR", str(CACHE)):
            return numba.njit(cache=True, **_OPTIONS)(function)
    return None


@contextmanager
def _numba_setting(name: str, value: str) -> Iterator[None]:
    users_own = getattr(numba.config, name)
    setattr(numba.config, name, value)
    try:
        yield
    finally:
        setattr(numba.config, name, users_own)


def _prepared(dispatcher: Any) -> Any:
    while UNREGISTERED:  # so that it can call the portable functions
        register_jitable(**_INNER_OPTIONS)(UNREGISTERED.pop())
    if _IS_PATCHED:
        dispatchers.ignore_literals(dispatcher)
    return dispatcher
