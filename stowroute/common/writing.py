"""Writing a file so that it is never left half written."""

import os
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_DRAFT = ".stowroute-"
_ABANDONED_SECONDS = 600


def write_atomically(path: Path, content: bytes, *, private: bool = False) -> None:
    """A file that is replaced keeps its permissions.

    Where the system allows, the draft has no name until it is whole, so a killed process leaves nothing.
    """
    draft, mode = path.with_name(f"{_DRAFT}{secrets.token_hex(6)}"), 0o600 if private else 0o666
    _remove_abandoned(path.parent)
    try:
        if not _written_unnamed(draft, content, mode):
            draft.touch(mode, exist_ok=False)
            with draft.open("wb") as file:
                _fill(file, content)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _written_unnamed(draft: Path, content: bytes, mode: int) -> bool:
    try:
        with os.fdopen(os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, mode), "wb") as file:
            _fill(file, content)
            # Only with a descriptor does Python ask the system to follow the link.
            os.link(f"/proc/self/fd/{file.fileno()}", draft, src_dir_fd=file.fileno())
    except (AttributeError, OSError):
        return False
    return True


def _fill(file: BinaryIO, content: bytes) -> None:
    file.write(content)
    file.flush()
    os.fsync(file.fileno())


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for draft in folder.glob(_DRAFT + "[0-9a-f]" * 12):
            if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                draft.unlink()
