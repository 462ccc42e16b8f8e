"""Writing a file so that it is never left half written."""

import os
import secrets
import shutil
from pathlib import Path


def write_atomically(path: Path, content: bytes, *, private: bool = False) -> None:
    """A file that is replaced keeps its permissions."""
    draft = path.with_name(f".stowroute-{secrets.token_hex(6)}")
    try:
        draft.touch(0o600 if private else 0o666, exist_ok=False)
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
