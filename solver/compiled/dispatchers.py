"""Patches to the dispatchers of our own kernels. Those of other code stay as they are."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from numba import types
from numba.core.caching import InTreeCacheLocator

from solver.compiled.cache_folder import CACHE

LOCATOR = f"{__name__}._Locator"  # as Numba's settings name it


class _Locator(InTreeCacheLocator):  # type: ignore[misc]
    """The folder's name vouches for the code, so neither a file's bytes nor a function's line count."""

    def get_cache_path(self) -> str:
        return str(CACHE / Path(self._py_file).parent.name)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"


def discard_damaged_cache(dispatcher: Any) -> None:
    """A file of its cache that was cut short counts as absent."""
    load = dispatcher._cache._load_overload  # without first importing all that only compiling needs

    def load_or_discard(*arguments: Any) -> Any:
        try:
            return load(*arguments)
        except Exception:  # unpickling can raise anything
            with suppress(OSError):
                dispatcher._cache.flush()
            return None

    dispatcher._cache.load_overload = load_or_discard


def ignore_literals(dispatcher: Any) -> None:
    """It is not compiled anew for each constant argument."""
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: resolve(tuple(map(types.unliteral, args)), keywords)
