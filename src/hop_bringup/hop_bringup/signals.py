"""Turns the signals that would end the `hop` command into a request to stop."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

NODE_ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
"""The signals that a node takes as the request to finish its duty."""

# Ctrl-Z and Ctrl-\ too: they would leave the robot hopping with nobody watching.
_ENDINGS = (*NODE_ENDINGS, signal.SIGQUIT, signal.SIGTSTP)


def hold_signals() -> None:
    """Keep the signals waiting, until the command is known and has said what they mean."""
    signal.pthread_sigmask(signal.SIG_BLOCK, _ENDINGS)


def release_signals() -> None:
    """Let the signals through, beginning with those that have waited."""
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _ENDINGS)


class StopRequest:
    """From its creation on, a signal does nothing but set ``made``."""

    def __init__(self) -> None:
        self.made = False
        for number in _ENDINGS:
            signal.signal(number, self._on_signal)
        release_signals()

    def _on_signal(self, _number: int, _frame: object) -> None:
        self.made = True


class Interrupts:
    """For a script: makes each signal a `KeyboardInterrupt`, where that is `allowed`."""

    def __init__(self) -> None:
        self._allowed = self._waiting = self._swallowed = False
        self._hook_before, sys.unraisablehook = sys.unraisablehook, self._on_unraisable
        self._before = {
            number: signal.signal(number, self._on_signal)
            for number in _ENDINGS
            if signal.getsignal(number) is not signal.SIG_IGN  # as under nohup
        }

    @contextmanager
    def allowed(self) -> Iterator[None]:
        """Let a signal interrupt this block, also one that came before it."""
        try:
            self._allowed = True
            if self._waiting:
                raise KeyboardInterrupt
            yield
            self.check()
        finally:
            self._allowed = False

    def check(self) -> None:
        """Repeat an interrupt that came during a finalizer, where Python drops any exception."""
        if self._swallowed:
            self._swallowed = False
            raise KeyboardInterrupt

    def restore(self) -> None:
        """Give the signals their former meaning."""
        sys.unraisablehook = self._hook_before
        for number, handler in self._before.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def _on_signal(self, _number: int, _frame: object) -> None:
        self._waiting = True
        if self._allowed:
            raise KeyboardInterrupt

    def _on_unraisable(self, event: "sys.UnraisableHookArgs") -> None:
        if event.exc_type is KeyboardInterrupt:
            self._swallowed = True
        else:
            self._hook_before(event)


def ignore_signals() -> None:
    """Ignore the signals. Unlike a handler, this lasts through Python's own shutdown."""
    for number in _ENDINGS:
        signal.signal(number, signal.SIG_IGN)
