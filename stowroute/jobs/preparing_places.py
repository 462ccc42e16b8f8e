"""Download and prepare a map or a postcode file in the background, so that a reload does not end it."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from contextlib import suppress

from stowroute.common.errors import InputError
from stowroute.places import downloads, sources
from stowroute.places.downloads import Download
from stowroute.places.sources import Source
from stowroute.places.subprocesses import Progress, part_of
from stowroute.reading.choices import Upload
from stowroute.reading.contents.customers.place_sources import prepare_upload
from stowroute.roads import map_graph

_lock = threading.Lock()  # one at a time, since a map takes much memory
_preparations: list[Preparation] = []


class _CancelledError(Exception):
    pass


class Preparation:
    """Once it is done, `on_ready` gets the key of its source."""

    def __init__(
        self, name: str, work: Callable[[Progress], Source], on_ready: Callable[[str], None]
    ) -> None:
        self._on_ready = on_ready
        self.name, self.share, self.doing, self.error = name, 0.0, "Waiting", ""
        self._cancelled = threading.Event()
        self.thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        _preparations.append(self)
        self.thread.start()

    def cancel(self) -> None:
        self._cancelled.set()
        self.dismiss()

    def dismiss(self) -> None:
        with suppress(ValueError):
            _preparations.remove(self)

    def _report(self, share: float, doing: str) -> None:
        if self._cancelled.is_set():
            raise _CancelledError
        self.share, self.doing = min(1.0, share), doing

    def _run(self, work: Callable[[Progress], Source]) -> None:
        try:
            with _lock:
                source = work(self._report)
                self._report(1.0, "Done")
                self._on_ready(source.key)
        except _CancelledError:
            pass
        except InputError as error:
            self.error = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("Preparing failed")
            self.error = f"{self.name} could not be prepared ({type(error).__name__})."
        else:
            self.dismiss()


def preparations() -> list[Preparation]:
    """Those that are running, and those whose error nobody has dismissed."""
    return list(_preparations)


def running() -> list[Preparation]:
    return [each for each in preparations() if not each.error]


def start_upload(upload: Upload, kind: str, on_ready: Callable[[str], None]) -> None:
    Preparation(upload.name, lambda progress: prepare_upload(upload, kind, progress), on_ready)


def start_download(download: Download, on_ready: Callable[[str], None]) -> None:
    def work(progress: Progress) -> Source:
        with sources.scratch() as folder:
            path = downloads.fetch(download, folder, part_of(progress, 0.0, 0.3))
            return map_graph.prepare(path, download.name, download.kind, part_of(progress, 0.3, 1.0))

    Preparation(download.name, work, on_ready)
