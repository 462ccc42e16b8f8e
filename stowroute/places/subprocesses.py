"""Run a long step of preparing as a program of its own."""

from __future__ import annotations

import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from os import environ
from pathlib import Path

Progress = Callable[
    [float, str], object
]  # the share that is done, and what is being done. It may raise to cancel


def no_progress(share: float, doing: str) -> None:
    """A `Progress` for nobody."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda share, doing: progress(start + share * (end - start), doing)


def run(
    command: Sequence[str | Path],
    doing: str,
    seconds: float,
    progress: Progress,
    more: Mapping[str, str] | None = None,
) -> tuple[int, str]:
    """Its status and its last line. The programs do not say how far they are, so `seconds` is a guess."""
    started = time.monotonic()
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env={**environ, **(more or {})}
        ) as child,
    ):
        try:
            while child.poll() is None:
                elapsed = time.monotonic() - started
                progress(elapsed / (elapsed + seconds / 2), doing)
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.2)
        finally:
            child.kill()
        log.seek(max(0, log.seek(0, 2) - 2000))
        return child.returncode, log.read().decode(errors="replace").strip().rpartition("\n")[2][:200]
