"""Put what a release wrote into the test's data directory."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from stowroute.common.paths import user_home

HERE = Path(__file__).parent


def restore(release, name):
    """A file or a folder. A dump becomes the SQLite file that it was made from."""
    folder = HERE / f"release_{release}"
    for source in (folder / name).rglob("*.*") if (folder / name).is_dir() else [folder / name]:
        target = user_home() / source.relative_to(folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.suffix == ".sql":
            with closing(sqlite3.connect(target.with_suffix(""))) as database:
                database.executescript(source.read_text(encoding="utf-8"))
        else:
            shutil.copyfile(source, target)
