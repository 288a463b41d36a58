"""Turns the signals that would end the `hop` command into a request to stop."""

import signal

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


def ignore_signals() -> None:
    """Ignore the signals. Unlike a handler, this lasts through Python's own shutdown."""
    for number in _ENDINGS:
        signal.signal(number, signal.SIG_IGN)
