"""Shows that a run on grains is at work: a bar while the bed settles, then the simulated time."""

import time

from rich.live import Live
from rich.progress import Progress
from rich.text import Text

from hop_bringup.cli.output import Terminal
from hop_bringup.grain_bed import SETTLING, progress_lines

_LINE_EVERY = 30.0  # s, where no line can be redrawn


class GrainsDisplay:
    """Redraws one line of a terminal, and prints plain lines elsewhere.

    It starts no thread, since the nodes have yet to be forked.
    """

    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._lines = progress_lines(terminal.say)
        self._bar = Progress(console=terminal)
        self._task = self._bar.add_task(SETTLING)
        self._live = Live(
            console=terminal,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._shown = 0.0
        self._line_due = time.monotonic() + _LINE_EVERY

    def settling(self, done: int, total: int) -> None:
        """Show how many parts of the settling are done."""
        self._line_due = time.monotonic() + _LINE_EVERY
        if not self._terminal.is_interactive:
            self._lines(done, total)
            return
        self._bar.update(self._task, completed=done, total=total)
        self._redraw(self._bar)
        if done == total:
            self.close()

    def simulating(self, seconds: float) -> None:
        """Show the plant's time, in s."""
        if seconds == self._shown:
            return
        self._shown, line = seconds, f"Simulated so far: {seconds:.2f} s"
        if self._terminal.is_interactive:
            self._redraw(Text(line, "dim"))
        elif time.monotonic() >= self._line_due:
            self._line_due = time.monotonic() + _LINE_EVERY
            self._terminal.say(line)

    def close(self) -> None:
        """Take the redrawn line away."""
        self._redraw(None)

    def _redraw(self, line: Progress | Text | None) -> None:
        try:
            if line is None:
                self._live.stop()
            else:
                self._live.start()
                self._live.update(line, refresh=True)
        except OSError:
            self._terminal.on_broken_pipe()
