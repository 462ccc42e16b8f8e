"""How kernels are compiled and cached."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import InTreeCacheLocator
from numba.extending import intrinsic, register_jitable

from solver.compiled import numba_types  # noqa: F401  (it registers them)
from solver.compiled.cache_folder import CACHE
from solver.compiled.linking import EntryCompiler, InnerCompiler
from solver.compiled.portable import IS_COMPILED, UNREGISTERED

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counts, which would cost more than their work.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_OPTIONS["pipeline_class"] = EntryCompiler
_INNER_OPTIONS = {**_OPTIONS, "no_cpython_wrapper": True, "pipeline_class": InnerCompiler}

if not IS_COMPILED:  # the keys of routes wrap round on purpose
    warnings.filterwarnings("ignore", "overflow encountered", RuntimeWarning, module=r"solver\.")


class _Locator(InTreeCacheLocator):  # type: ignore[misc]
    """The folder's name vouches for the code, so neither a file's bytes nor a function's line count."""

    def get_cache_path(self) -> str:
        return str(CACHE / Path(self._py_file).parent.name)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"


def kernel(function: _Function) -> _Function:
    """Compile a function that only other kernels call."""
    return cast(_Function, _prepared(numba.njit(**_INNER_OPTIONS)(function)))


def natively(typing: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Kernels get the intrinsic that `typing` defines. The function itself says the same, for debugging."""
    native: Any = intrinsic(typing)
    return lambda function: native if IS_COMPILED else function


def entry(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it on disk with all that it uses."""
    users_own, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, f"{__name__}._Locator"
    try:
        dispatcher = _discarding_damage(numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # nowhere to write: compile in every process
        dispatcher = numba.njit(**_OPTIONS)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = users_own
    return cast(_Function, _prepared(dispatcher))


def _discarding_damage(dispatcher: Any) -> Any:
    """A file of its cache that was cut short counts as absent."""
    if not IS_COMPILED:
        return dispatcher
    load = dispatcher._cache._load_overload  # without first importing all that only compiling needs

    def load_or_discard(*arguments: Any) -> Any:
        try:
            return load(*arguments)
        except Exception:  # unpickling can raise anything
            with suppress(OSError):
                dispatcher._cache.flush()
            return None

    dispatcher._cache.load_overload = load_or_discard
    return dispatcher


def _prepared(dispatcher: Any) -> Any:
    """It can call the portable functions, and is not compiled anew for each constant argument."""
    while UNREGISTERED:
        register_jitable(**_INNER_OPTIONS)(UNREGISTERED.pop())
    if not IS_COMPILED:
        return dispatcher
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: resolve(
        tuple(map(numba.types.unliteral, args)), keywords
    )
    return dispatcher
