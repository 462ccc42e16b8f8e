"""Where the app's own files and the user's data live."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parents[1]
_BUNDLE = _PACKAGE / "_bundle"  # exists in a wheel; a checkout keeps these files at its top

APP_ROOT = _BUNDLE if (_BUNDLE / "app.py").is_file() else _PACKAGE.parent
DATA_DIR = APP_ROOT / "data"


def user_home() -> Path:
    return Path(os.environ.get("STOWROUTE_HOME") or user_data_path("stowroute", appauthor=False)).expanduser()


def make_private(folder: Path) -> None:
    """Create a data folder for its owner alone. The usual one is closed too if it stands open."""
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    if not os.environ.get("STOWROUTE_HOME") and folder == user_home() and folder.stat().st_mode & 0o077:
        folder.chmod(0o700)
