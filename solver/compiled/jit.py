"""How kernels are compiled and cached."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import InTreeCacheLocator
from numba.extending import intrinsic, register_jitable
from platformdirs import user_cache_path

from solver.compiled.linking import InnerCompiler
from solver.compiled.portable import IS_COMPILED, UNREGISTERED

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counts, which would cost more than their work.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER_OPTIONS = {**_OPTIONS, "no_cpython_wrapper": True, "pipeline_class": InnerCompiler}
_HOLDS_KERNEL_CODE = re.compile(rb"@kernel|@entry|@portable|@natively|\(Record\):")
_COMMENT_OR_TEXT = re.compile(
    rb'''^ *""".*?"""|(r?b?"(?:[^"\\\n]|\\.)*")|#[^\n]*''', re.DOTALL | re.MULTILINE
)
_UNUSED_CACHE_SECONDS = 30 * 24 * 3600


def _cache_folder() -> Path:
    """One folder per version of the kernels: Numba alone misses a change to a callee in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        if _HOLDS_KERNEL_CODE.search(source := path.read_bytes()) or path.name == "parameters.py":
            digest.update(without_comments(source))
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("stowroute", appauthor=False))
    return root / f"kernels-{digest.hexdigest()[:16]}"


def without_comments(source: bytes) -> bytes:
    """And without docstrings and empty lines. A pattern is ten times as quick as parsing."""
    code = _COMMENT_OR_TEXT.sub(rb"\1", source)
    return b"\n".join(filter(None, map(bytes.rstrip, code.splitlines())))


_CACHE = _cache_folder()
if not IS_COMPILED:  # the keys of routes wrap round on purpose
    warnings.filterwarnings("ignore", "overflow encountered", RuntimeWarning, module=r"solver\.")


class _Locator(InTreeCacheLocator):  # type: ignore[misc]
    """The folder's name vouches for the code, so neither a file's bytes nor a function's line count."""

    def get_cache_path(self) -> str:
        return str(_CACHE / Path(self._py_file).parent.name)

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
    load = dispatcher._cache.load_overload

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


def is_cached(part: str) -> bool:
    return _mark(part).exists()


def _mark(part: str) -> Path:
    return _CACHE / f"{part}-{sys.implementation.cache_tag}"


def mark_cached(part: str) -> None:
    """Note that the entries of `part` are on disk, and delete the caches of versions no longer used."""
    with suppress(OSError):
        _mark(part).touch()
        os.utime(_CACHE)
        for folder in _CACHE.parent.glob("kernels-*"):
            if time.time() - folder.stat().st_mtime > _UNUSED_CACHE_SECONDS:
                shutil.rmtree(folder)
