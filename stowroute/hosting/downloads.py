"""Streamlit serves a download to anyone who has its address, for as long as it holds the file.

It has no setting for that, so four of its methods are wrapped. The browser tests notice if they move.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryFile, MemoryMediaFileStorage
from streamlit.runtime.scriptrunner import get_script_run_ctx

_Right = Callable[[], bool]

_rights: dict[str, _Right] = {}  # by Streamlit's id of a visit
_of_buttons: dict[str, _Right] = {}
_of_files: dict[str, _Right] = {}  # that of whoever asked for it last


def admit(still_holds: _Right) -> None:
    """The downloads that this run of a page offers work only while that holds."""
    if visit := get_script_run_ctx():
        _rights[visit.session_id] = still_holds


@cache
def install() -> None:
    offer, make = MediaFileManager.add_deferred, MediaFileManager.execute_deferred
    fetch, store = MemoryMediaFileStorage.get_file, MemoryMediaFileStorage.load_and_get_id

    def offer_with_right(self: MediaFileManager, *arguments: Any, **keywords: Any) -> str:
        button, visit = offer(self, *arguments, **keywords), get_script_run_ctx()
        _forget(_of_buttons, self._deferred_callables)
        _of_buttons[button] = _rights.get(visit.session_id if visit else "", lambda: False)
        return button

    def make_if_allowed(self: MediaFileManager, file_id: str) -> str:
        if not (right := _of_buttons.get(file_id, lambda: False))():
            raise MediaFileStorageError("This download is no longer allowed.")
        _forget(_of_files, self._file_metadata)
        address = make(self, file_id)
        _of_files[PurePosixPath(address).stem] = right
        return address

    def fetch_if_allowed(self: MemoryMediaFileStorage, filename: str) -> MemoryFile:
        if not _of_files.get(name := PurePosixPath(filename).stem, lambda: True)():
            self.delete_file(name)
        return fetch(self, filename)

    def store_anew(self: MemoryMediaFileStorage, *arguments: Any, **keywords: Any) -> str:
        """The same content gets the same address, which an earlier visitor may have lost the right to."""
        _of_files.pop(name := store(self, *arguments, **keywords), None)
        return name

    MediaFileManager.add_deferred = offer_with_right  # type: ignore[method-assign]
    MediaFileManager.execute_deferred = make_if_allowed  # type: ignore[method-assign]
    MemoryMediaFileStorage.get_file = fetch_if_allowed  # type: ignore[method-assign]
    MemoryMediaFileStorage.load_and_get_id = store_anew  # type: ignore[method-assign]


def _forget(rights: dict[str, _Right], held: dict[str, Any]) -> None:
    for key in [key for key in list(rights) if key not in held]:
        rights.pop(key, None)
