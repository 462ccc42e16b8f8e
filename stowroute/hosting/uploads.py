"""Streamlit takes uploads from any open page, signed in or not, and holds them all in memory.

It has no setting for either, so two of its methods are wrapped. The browser tests notice if they move.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

from starlette.exceptions import HTTPException
from streamlit.runtime import Runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

MOST_BYTES = 300 * 1024 * 1024  # of all visitors together
_SECONDS_TO_BE_READ = 60  # a page takes its uploads at once, so older ones can make room

_lock = threading.Lock()
_admitted: dict[str, Callable[[], bool]] = {}  # by Streamlit's id of a visit
_held: dict[tuple[str, str], tuple[float, int]] = {}  # when each file came, and its size


def admit(visit: str, still_holds: Callable[[], bool]) -> None:
    _admitted[visit] = still_holds


@cache
def install() -> None:
    is_open, add_file = Runtime.is_active_session, MemoryUploadedFileManager.add_file

    def may_upload(self: Runtime, session_id: str) -> bool:
        """Asked by the upload handler alone, before it reads the file."""
        return is_open(self, session_id) and _admitted.get(session_id, lambda: False)()

    def add_within_bounds(self: MemoryUploadedFileManager, session_id: str, file: Any) -> None:
        with _lock:
            _make_room(self, len(file.data))
            _held[session_id, file.file_id] = time.monotonic(), len(file.data)
            add_file(self, session_id, file)

    Runtime.is_active_session = may_upload  # type: ignore[method-assign]
    MemoryUploadedFileManager.add_file = add_within_bounds  # type: ignore[method-assign]


def _make_room(files: MemoryUploadedFileManager, needed: int) -> None:
    excess = needed + sum(size for _, size in _held.values()) - MOST_BYTES
    for (visit, file), (came, size) in list(_held.items()):
        if excess > 0 and (
            time.monotonic() - came > _SECONDS_TO_BE_READ or not files.get_files(visit, [file])
        ):
            files.remove_file(visit, file)
            del _held[visit, file]
            excess -= size
    if excess > 0:
        raise HTTPException(413, "Too much has been uploaded at once. Try again in a minute.")
