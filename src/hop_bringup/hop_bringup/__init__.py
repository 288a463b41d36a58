"""The node graph, the launch files, the recorder, the hop command, and `session`."""

from typing import TYPE_CHECKING, Any

from hop_bringup.robot import Robot

if TYPE_CHECKING:
    from hop_bringup.scripting import session

__all__ = ["Robot", "session"]


def __getattr__(name: str) -> Any:
    """Import `session` on first use, so that the `hop` command and the nodes start without it."""
    if name != "session":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from hop_bringup.scripting import session

    return session
