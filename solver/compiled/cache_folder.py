"""Where compiled kernels are kept. Importing this does not load Numba."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import sys
import time
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path

from solver.compiled.portable import IS_STOCK_NUMBA

_MARKS_OF_KERNEL_CODE = b"@kernel", b"@entry", b"@portable", b"@natively", b"(Record):"
_COMMENT_OR_TEXT = re.compile(
    rb'''^ *""".*?"""|(r?b?"(?:[^"\\\n]|\\.)*")|#[^\n]*''', re.DOTALL | re.MULTILINE
)
_UNUSED_CACHE_SECONDS = 30 * 24 * 3600


def without_comments(source: bytes) -> bytes:
    """And without docstrings and empty lines. A pattern is ten times as quick as parsing."""
    code = _COMMENT_OR_TEXT.sub(rb"\1", source)
    return b"\n".join(filter(None, map(bytes.rstrip, code.splitlines())))


def _numba_version() -> bytes:
    spec = find_spec("numba")
    with suppress(OSError):
        return Path((spec and spec.origin) or "numba").with_name("_version.py").read_bytes()
    return b""  # Numba checks its version in each file too


def _cache_folder() -> Path:
    """One folder per version of the kernels: Numba alone misses a change to a callee in another file."""
    digest = hashlib.sha256(_numba_version() + os.environ.get("NUMBA_BOUNDSCHECK", "").encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source, is_compiled_in = (
            path.read_bytes(),
            path.name == "parameters.py" or path.parent.name == "compiled",
        )
        if is_compiled_in or any(mark in source for mark in _MARKS_OF_KERNEL_CODE):
            digest.update(without_comments(source))
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("stowroute", appauthor=False))
    prefix = "kernels-stock" if IS_STOCK_NUMBA else "kernels"
    return root / f"{prefix}-{digest.hexdigest()[:16]}"


CACHE = _cache_folder()


def is_writable() -> bool:
    with suppress(OSError):
        CACHE.mkdir(parents=True, exist_ok=True)
    return os.access(CACHE, os.W_OK)


def is_cached(part: str) -> bool:
    return _mark(part).exists()


def _mark(part: str) -> Path:
    return CACHE / f"{part}-{sys.implementation.cache_tag}"


def mark_cached(part: str) -> None:
    """Note that the entries of `part` are on disk, and delete the caches of versions no longer used."""
    with suppress(OSError):
        _mark(part).touch()
        os.utime(CACHE)
        for folder in CACHE.parent.glob("kernels-*"):
            if time.time() - folder.stat().st_mtime > _UNUSED_CACHE_SECONDS:
                shutil.rmtree(folder)
