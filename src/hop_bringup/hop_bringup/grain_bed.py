"""Gets the bed of grains ready before any node starts, so that no node waits for it."""

from collections.abc import Callable

from hop_bringup.network import Part
from hop_bringup.options import RunOptions

SETTLING = "Settling the bed of grains, once for all runs"


def prepare_grains(options: RunOptions, on_progress: Callable[[int, int], None]) -> None:
    """Settle the bed if this computer is to simulate grains, and has none in its cache.

    Args:
        options: The run.
        on_progress: Hears how many parts are done, and how many there are. It may raise to stop.

    Raises:
        InputError: LAMMPS is missing, or the rig does not suit grains.
        RigError: LAMMPS failed.
    """
    if options.on_grains and options.network.part is not Part.CONTROL:
        from hop_sim.physics.grains.limits import check_rig
        from hop_sim.physics.grains.settling import settled_bed

        check_rig(options.rig)
        settled_bed(on_progress)


def progress_lines(say: Callable[[str], object]) -> Callable[[int, int], None]:
    """Return an ``on_progress`` that gives ``say`` a line for each quarter of the settling."""

    def on_progress(done: int, total: int) -> None:
        if (quarter := 4 * done // total) != 4 * (done - 1) // total:
            say(f"{SETTLING}: {25 * quarter}%")

    return on_progress
