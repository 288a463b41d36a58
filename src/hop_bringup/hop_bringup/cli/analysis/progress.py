"""A progress bar on standard error, for work that turns out to be long."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from hop_bringup.cli.output import Terminal

_PATIENCE = 0.5  # s


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Yield what to call with the count done and the total. Only a terminal gets the bar."""
    from rich.progress import Progress

    terminal = Terminal(stderr=True)
    bar = Progress(console=terminal, transient=True, redirect_stdout=False)
    task, due = bar.add_task(title), time.monotonic() + _PATIENCE

    def report(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if terminal.is_terminal and time.monotonic() >= due:
            bar.start()

    try:
        yield report
    finally:
        if bar.live.is_started:
            bar.stop()
