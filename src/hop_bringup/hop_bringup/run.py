"""One run, from the start of its nodes to its report."""

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from hop_bringup import graph
from hop_bringup.grain_bed import prepare_grains
from hop_bringup.hop_log import HopLog
from hop_bringup.isolation import Domain
from hop_bringup.network import Part
from hop_bringup.options import RunOptions
from hop_bringup.report import Hop, Outcome, RunReport, with_truth
from hop_bringup.run_folder import RunFolder
from hop_bringup.supervisor import Failure, Supervisor
from hop_model.errors import InputError, RigError, StoppedError

if TYPE_CHECKING:
    from hop_bringup.monitor import Monitor


class Progress(Protocol):
    """Who is told how the run is going."""

    def settling(self, done: int, total: int) -> None:
        """So many parts of the settling of a bed of grains are done."""

    def simulating(self, seconds: float) -> None:
        """The plant has got this far in its own time, in s. This comes many times a second."""

    def ended(self) -> None:
        """Nothing more will be told, however the run has ended."""

    def started(self, domain: int) -> None:
        """The nodes are starting, in this ROS domain."""

    def told(self, text: str) -> None:
        """The experiment has something to say to the operator."""

    def hopped(self, hop: Hop) -> None:
        """A hop is over."""

    def stopping(self) -> None:
        """The request to stop has been noticed."""


def run(
    options: RunOptions, out: Path, progress: Progress, stop_requested: Callable[[], bool]
) -> RunReport:
    """Carry out a run in a new folder under ``out``. This process joins the run's ROS domain."""
    if stop_requested():
        return RunReport(Outcome.STOPPED, options.plant.value)
    nodes = graph.describe(options)

    def on_hop(hop: Hop) -> None:
        if options.script is None:  # a script reports in its own way
            log.add(hop)
        progress.hopped(hop)

    with ExitStack() as cleanup:
        cleanup.callback(progress.ended)
        if not _prepare_ground(options, progress, stop_requested):
            return RunReport(Outcome.STOPPED, options.plant.value)
        domain, folder, supervisor = start_nodes(nodes, options, out, cleanup)
        log = HopLog(folder.path)
        progress.started(domain.number)

        from hop_bringup.monitor import Monitor  # ROS starts threads, so only after the forks

        names = [node.name for node in nodes if not node.optional]
        monitor = Monitor(names, on_hop, progress.told, options.network.namespace)
        cleanup.callback(monitor.close)
        stopped = _watch(supervisor, monitor, progress, stop_requested)
        if stopped:
            progress.stopping()
        # The drivers' side must not wait: the controller would leave first, and trip the watchdog.
        elif not supervisor.failures and options.network.part is not Part.DRIVERS:
            monitor.catch_up(options.hops)
        supervisor.close(monitor.wait)

    # Topics keep no order among them, so a plan may have come after its hop.
    hops = [replace(hop, plan=monitor.plans.get(hop.summary.hop, hop.plan)) for hop in log.close()]
    outcome, problem = _judge(monitor.status, supervisor.failures, stopped)
    report = RunReport(
        outcome,
        options.plant.value,
        problem,
        tuple(sorted(hops, key=lambda hop: hop.summary.hop)),
        domain.number,
        folder.path,
        folder.bag if (folder.bag / "metadata.yaml").exists() else None,
    )
    return _with_recorded_truth(report) if options.plant.simulated and hops else report


def _prepare_ground(
    options: RunOptions, progress: Progress, stop_requested: Callable[[], bool]
) -> bool:
    """Settle any grains. Return False if a request to stop has broken that off."""

    def on_progress(done: int, total: int) -> None:
        if stop_requested():
            raise StoppedError("stopped on request")
        progress.settling(done, total)

    try:
        prepare_grains(options, on_progress)
    except StoppedError:
        return False
    return True


def _with_recorded_truth(report: RunReport) -> RunReport:
    """Take the truth from the closed bag, where it cannot be late for its hop."""
    from hop_analysis.bags import open_bag

    try:
        hops = with_truth(report.hops, open_bag(report.bag) if report.bag else None)
    except (OSError, InputError):  # as after a full disk, which the report already names
        hops = with_truth(report.hops, None)
    return replace(report, hops=hops)


def start_nodes(
    nodes: Sequence[graph.NodeSpec], options: RunOptions, out: Path, cleanup: ExitStack
) -> tuple[Domain, RunFolder, Supervisor]:
    """Start the nodes in a new folder under ``out``, and put this process in their ROS domain."""
    domain = Domain(os.environ, share=not options.plant.simulated, network=options.network)
    cleanup.callback(domain.release)
    folder = RunFolder.create(out, options.rig)
    try:
        environment = domain.environment(folder.logs, real_time=not options.fast)
        os.environ.clear()
        os.environ.update(environment)
        supervisor = Supervisor(folder, environment)
        cleanup.callback(supervisor.close)
        for node in nodes:
            supervisor.start(node)
    except OSError as error:
        raise RigError(f"cannot start the nodes in {folder.path}: {error.strerror}") from error
    return domain, folder, supervisor


def _watch(
    supervisor: Supervisor,
    monitor: "Monitor",
    progress: Progress,
    stop_requested: Callable[[], bool],
) -> bool:
    """Wait for the experiment's end, a node's, or a request to stop. Return True for the last."""
    while not (monitor.over or supervisor.any_ended() or supervisor.failures):
        if stop_requested():
            return True
        monitor.wait()
        progress.simulating(monitor.plant_clock.time)
        for name, reason in monitor.hung_nodes().items():
            supervisor.kill(name, reason)
    return False


def _judge(status: Any, failures: Sequence[Failure], stopped: bool) -> tuple[Outcome, str]:
    """Return the outcome and its cause, from the experiment's last status and the nodes' ends."""
    explained = status.state == status.FAILED
    # A node's failure comes first: what the experiment saw is then only its consequence.
    problems = [failure.text for failure in failures if not (explained and failure.node.leads)]
    if explained:
        problems.append(status.text)
    if problems:
        return Outcome.FAILED, "; ".join(problems)
    # On a busy computer, the status that the experiment sends as it exits may never arrive.
    if status.state == status.STOPPED or (stopped and status.state != status.DONE):
        return Outcome.STOPPED, ""
    return Outcome.DONE, ""
