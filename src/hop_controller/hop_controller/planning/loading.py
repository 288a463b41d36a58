"""Loads the planner beside a running control loop, which the board's watchdog must keep hearing."""

import gc
import sys
from threading import Thread

from hop_controller.planning.pilot import Pilot

_TURN = 2e-4  # s that the import may hold the interpreter; each batch waits for several turns


def load_in_background(pilot: Pilot) -> Thread:
    """Return a thread, already started, that ends once ``pilot`` has its planner."""

    def load() -> None:
        usual = sys.getswitchinterval()
        sys.setswitchinterval(_TURN)
        gc.disable()  # a collection over Numba's modules takes longer than the watchdog allows
        try:
            pilot.load()
        finally:
            gc.freeze()
            gc.enable()
            sys.setswitchinterval(usual)

    thread = Thread(target=load, daemon=True)
    thread.start()
    return thread
