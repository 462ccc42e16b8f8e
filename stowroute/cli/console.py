"""Talking to the terminal: messages and progress on stderr, Ctrl-C, and exit statuses."""

from __future__ import annotations

import re
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

FELL_SHORT = 1  # orders left unserved, or a check failed
BAD_INPUT = 2

_CONTROL_CODES = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_SECONDS_BETWEEN_LINES = 2.0


def say(text: str, to: TextIO | None = None) -> None:
    """Print, to stderr by default. A name from a file can neither steer the terminal nor fail to encode."""
    to = to or sys.stderr
    encoding = to.encoding or "utf-8"
    print(_CONTROL_CODES.sub("?", text).encode(encoding, "replace").decode(encoding), file=to, flush=True)


@contextmanager
def progress(quiet_seconds: float = 0) -> Iterator[Callable[[str, float], None]]:
    """Yields `show(message, share)`: a bar on a terminal, and otherwise a line now and then."""
    if not sys.stderr.isatty():
        yield _Lines(time.monotonic() + quiet_seconds).show
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

    columns = SpinnerColumn(), BarColumn(20), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda message, share: bar.update(
            task, description=_CONTROL_CODES.sub("?", message), completed=share
        )


class _Lines:
    def __init__(self, first_at: float) -> None:
        self._message, self._next_at = "", first_at

    def show(self, message: str, share: float) -> None:
        if message != self._message and time.monotonic() >= self._next_at:
            self._message, self._next_at = message, time.monotonic() + _SECONDS_BETWEEN_LINES
            say(f"[{share:4.0%}] {message}")


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Yields whether Ctrl-C has been pressed. A second press interrupts as usual."""
    pressed = threading.Event()

    def on_interrupt(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, previous)


def say_table(rows: Sequence[Sequence[str]], last_is_text: bool = False) -> None:
    """To stdout. The first column is text, and the others are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        cells = [cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True)]
        say(
            "  ".join([first.ljust(widths[0]), *cells[:-1], (rest if last_is_text else cells)[-1]]).rstrip(),
            sys.stdout,
        )
