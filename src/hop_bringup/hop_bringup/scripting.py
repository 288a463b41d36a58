"""Experiments of one's own, as plain scripts that are the same on every plant."""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from hop_bringup import graph
from hop_bringup.console.address import free_address
from hop_bringup.grain_bed import prepare_grains, progress_lines
from hop_bringup.network import choose_network
from hop_bringup.options import DEFAULT_OUT, Plant, RunOptions, choose_rig, with_target
from hop_bringup.robot import Robot
from hop_bringup.run import start_nodes
from hop_bringup.signals import Interrupts
from hop_model.errors import InputError, RigError
from hop_model.rig_file import change_rig

_one_at_a_time = threading.Lock()


@contextmanager
def session(
    plant: str = "sim",
    *,
    rig: str | Path | None = None,
    ground_stiffness: float | Sequence[float] | None = None,
    target_height: float | None = None,
    style: str | None = None,
    seed: int | None = None,
    realistic: bool = False,
    fast: bool = False,
    console: int | str | None = None,
    out: str | Path = DEFAULT_OUT,
    namespace: str | None = None,
) -> Iterator[Robot]:
    """Start the nodes and a bag, and yield the robot: armed, homed, and over a fresh bed.

    The arguments are the options of `hop run`. The bed keeps its craters on every plant. However
    the block ends, the robot lands, the bag is closed, and no process stays behind.

    Raises:
        InputError: An argument or the rig file cannot be used.
        RigError: The rig refused or failed, or a node died.
    """
    options = _options(plant, rig, ground_stiffness, seed, realistic, fast)
    options = replace(options, rig=with_target(options.rig, target_height, style))
    address = None if console is None else free_address(str(console))
    options = replace(options, network=choose_network(namespace), console=address)
    # The kernel ends the nodes with the thread that started them, and signals go to this one.
    if threading.current_thread() is not threading.main_thread():
        raise RigError("a session must run in the main thread")
    if not _one_at_a_time.acquire(blocking=False):
        raise RigError("this process already has a session")
    with ExitStack() as cleanup:
        cleanup.callback(_one_at_a_time.release)
        prepare_grains(options, progress_lines(_tell))
        interrupts = Interrupts()
        cleanup.callback(interrupts.restore)
        cleanup.callback(_set_environment, dict(os.environ))
        nodes = [node for node in graph.describe(options) if not node.leads]
        _, folder, supervisor = start_nodes(nodes, options, Path(out), cleanup)

        from hop_bringup.conducting import conduct  # ROS starts threads, so only after the forks

        with conduct(options, folder, supervisor, interrupts, _tell) as robot:
            yield robot


def _options(
    plant: str,
    rig: str | Path | None,
    ground_stiffness: float | Sequence[float] | None,
    seed: int | None,
    realistic: bool,
    fast: bool,
) -> RunOptions:
    try:
        kind = Plant(plant)
    except ValueError:
        known = ", ".join(known.value for known in Plant)
        raise InputError(f"plant is {plant!r:.40}, but should be one of {known}") from None
    path = None if rig is None else Path(rig)
    chosen = choose_rig(path, ground_stiffness, seed, kind, realistic=realistic)
    return RunOptions(change_rig(chosen, {"bed": {"keeps_craters": True}}), kind, fast=fast)


def _set_environment(environment: dict[str, str]) -> None:
    os.environ.clear()
    os.environ.update(environment)


def _tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
