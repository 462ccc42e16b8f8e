"""How kernels are compiled and cached."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from platformdirs import user_cache_path

from solver.common.arrays import Record
from solver.compiled.linking import InnerCompiler

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counts, which would cost more than their work.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HOLDS_KERNEL_CODE = re.compile(rb"@kernel|@entry|record_type|intrinsic")
_UNUSED_CACHE_SECONDS = 30 * 24 * 3600


def _cache_folder() -> Path:
    """One folder per version of the kernels: Numba alone misses a change to a callee in another file."""
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        if _HOLDS_KERNEL_CODE.search(source := path.read_bytes()):
            digest.update(source)
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("stowroute", appauthor=False))
    return root / f"kernels-{digest.hexdigest()[:16]}"


_CACHE = _cache_folder()


def kernel(function: _Function) -> _Function:
    """Compile a function that only other kernels call."""
    dispatcher = numba.njit(no_cpython_wrapper=True, pipeline_class=InnerCompiler, **_OPTIONS)(function)
    return cast(_Function, _ignoring_literals(dispatcher))


def entry(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it on disk with all that it uses."""
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE)
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # nowhere to write: compile in every process
        dispatcher = numba.njit(**_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    return cast(_Function, _ignoring_literals(dispatcher))


def _ignoring_literals(dispatcher: Any) -> Any:
    """Numba would compile a kernel anew for each constant that it is called with."""
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: resolve(
        tuple(map(numba.types.unliteral, args)), keywords
    )
    return dispatcher


def is_cached(part: str) -> bool:
    with suppress(OSError):
        return _mark(part).read_text() == _stamp()
    return False


def _mark(part: str) -> Path:
    return _CACHE / f"{part}-{hashlib.sha256(__file__.encode()).hexdigest()[:8]}"


def _stamp() -> str:
    """Numba also compiles anew for sources that were installed again, or for another Python."""
    return f"{sys.version} {Path(__file__).stat().st_mtime}"


def mark_cached(part: str) -> None:
    """Note that the entries of `part` are on disk, and delete the caches of versions no longer used."""
    with suppress(OSError):
        _mark(part).write_text(_stamp())
        os.utime(_CACHE)
        for folder in _CACHE.parent.glob("kernels-*"):
            if time.time() - folder.stat().st_mtime > _UNUSED_CACHE_SECONDS:
                shutil.rmtree(folder)


def record_type(**fields: Any) -> np.dtype[Any]:
    """Padding at the end gets a name, or NumPy spells it out per element on every call of a kernel."""
    dtype = np.dtype(list(fields.items()), align=True)
    assert dtype.fields is not None
    last, offset, *_ = dtype.fields[list(fields)[-1]]
    spare = dtype.itemsize - offset - last.itemsize
    return record_type(**fields, padding=(np.uint8, spare)) if spare else dtype


def new_record(dtype: np.dtype[Any]) -> Record:
    """A record that kernels receive by reference. Its pages take up memory only once they are written."""
    return np.zeros(1, dtype)[0]
