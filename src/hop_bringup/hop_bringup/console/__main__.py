"""The console's process. It gives way to the loop before it imports anything costly."""

import os
from contextlib import suppress
from pathlib import Path

_NICENESS = 10


def _give_way() -> None:
    os.nice(_NICENESS)
    # Linux may share the cores by session first, and then a process's own niceness counts only
    # within its session. Under `ros2 launch` that is the other nodes' too, and is left alone.
    if os.getsid(0) == os.getpid():
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(_NICENESS), encoding="ascii")


if __name__ == "__main__":
    _give_way()
    from hop_bringup.console.node import main

    main()
