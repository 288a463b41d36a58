"""A progress bar on standard error, for work that turns out to be long."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Timer

from hop_bringup.cli.output import Terminal

_PATIENCE = 0.5  # s


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Yield what to call with the count done and the total; until then the bar only pulses.

    Only a terminal gets the bar.
    """
    from rich.progress import Progress

    terminal = Terminal(stderr=True)
    bar = Progress(console=terminal, transient=True, redirect_stdout=False)
    task = bar.add_task(title, total=None)
    timer = Timer(_PATIENCE, bar.start if terminal.is_terminal else lambda: None)
    timer.start()
    try:
        yield lambda done, total: bar.update(task, completed=done, total=total)
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
