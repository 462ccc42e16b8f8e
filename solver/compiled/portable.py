"""Code that runs both inside kernels and as plain Python. Importing it does not load Numba."""

import os
from collections.abc import Callable
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])

IS_COMPILED = os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")  # else kernels too run as Python
IS_STOCK_NUMBA = os.environ.get("STOWROUTE_STOCK_NUMBA", "0") not in ("", "0")  # without our patches
UNREGISTERED: list[Callable[..., Any]] = []


def portable(function: _Function) -> _Function:
    """It stays as it is for Python's callers, and is compiled for kernels."""
    UNREGISTERED.append(function)
    return function
