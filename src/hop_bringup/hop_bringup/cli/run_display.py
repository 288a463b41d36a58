"""A run as its user sees it: a line for each hop, then a summary."""

import math
from collections.abc import Iterable, Sequence

from hop_bringup.cli.grains_display import GrainsDisplay
from hop_bringup.cli.output import Terminal
from hop_bringup.options import Plant, RunOptions
from hop_bringup.report import Hop, Outcome, RunReport
from hop_bringup.standing_warnings import StandingWarnings
from hop_controller.planning.plan import Plan
from hop_model.records import GroundEstimate, describe_flags
from hop_model.simulation_settings import Simulation

_ROW = "{:>4}  {:>9}  {:>8}  {:>8}  {:>6}  {:>7}  {:>14}  {:>11}"
_HEADINGS = ("hop", "touchdown", "injected", "next", "height", "ground", "95% interval")
_UNITS = ("", "J", "J", "J", "cm", "N/m", "N/m", "N/m")
_OPENINGS = {Plant.SIM: "Simulating", Plant.EMULATOR: "Emulating", Plant.HARDWARE: "On hardware:"}
_VERBS = {Outcome.DONE: "Done", Outcome.STOPPED: "Stopped", Outcome.FAILED: "Failed"}


class HopTable:
    """Prints a line for each hop, and the headings before the first."""

    def __init__(self, terminal: Terminal) -> None:
        self._say = terminal.say
        self._headed = False
        self._warnings = StandingWarnings()
        self._aim: tuple[float, str, str] | None = None

    def add(self, hop: Hop) -> None:
        """Print the hop's line."""
        self._announce(hop.plan)
        if not self._headed:
            self._headed = True
            self._say()
            self._say(_ROW.format(*_HEADINGS, "force/depth"), "bold")
            self._say(_ROW.format(*_UNITS), "dim")
        summary, estimate = hop.summary, hop.estimate
        line = _ROW.format(
            summary.hop,
            _number(summary.touchdown_energy, 3),
            _number(summary.injected_energy, 3),
            _number(summary.next_energy, 3),
            _number(100 * summary.height, 2),
            _number(estimate.stiffness),
            _interval(estimate),
            _number(estimate.force_over_depth),
        )
        if estimate.used:
            notes = {"saturated": summary.flags, "new ground": estimate.changed}
            self._say("  ".join([line, *(note for note, due in notes.items() if due)]))
        else:
            reason = estimate.reason or describe_flags(summary.flags)
            self._say(f"{line}  skipped: {reason}", "yellow")
        self.warn(hop)

    def warn(self, hop: Hop) -> None:
        """Print those of the hop's warnings whose subjects have not been printed yet."""
        for text in self._warnings.take(hop.estimate):
            self._say(f"warning: {text}", "yellow")

    def _announce(self, plan: Plan | None) -> None:
        if plan is None or (aim := (plan.target_height, plan.style, plan.reason)) == self._aim:
            return
        self._aim = aim
        target = f"Target from hop {plan.hop}: {100 * plan.target_height:g} cm, {plan.style}."
        self._say(f"{target} {plan.shortfall}".rstrip(), "yellow" if plan.reason else None)


class RunDisplay:
    """Prints the progress of a run."""

    def __init__(self, terminal: Terminal, options: RunOptions, task: str = "") -> None:
        self._terminal, self._say = terminal, terminal.say
        self._options = options
        self._task = task
        self._table = HopTable(terminal)
        self._grains = GrainsDisplay(terminal) if options.on_grains else None

    def settling(self, done: int, total: int) -> None:
        """Show how far the bed of grains has settled."""
        if self._grains:
            self._grains.settling(done, total)

    def simulating(self, seconds: float) -> None:
        """Show the plant's time in s, where it crawls."""
        if self._grains:
            self._grains.simulating(seconds)

    def ended(self) -> None:
        """Leave no line that is still being redrawn."""
        if self._grains:
            self._grains.close()

    def started(self, domain: int) -> None:
        """Say what is about to happen, and where to listen in."""
        options = self._options
        task = self._task or (_count(options.hops) if options.hops else "hops until Ctrl-C")
        pace = "in lockstep" if options.fast else "in real time"
        self._say(f"{_OPENINGS[options.plant]} {task} {pace}, on ROS_DOMAIN_ID={domain}.", "bold")
        curve = options.rig.simulation.ground_curve
        for warning in curve.warnings if options.plant.simulated else ():
            self._say(f"warning: {curve.source}: {warning}", "yellow")
        if self._grains:
            self._say("Grains cannot keep real time: each stance takes several seconds.")
        if options.console:
            self._say(f"Console: {options.console.url}", "bold")
        self._say("Starting the nodes (the first start also compiles the solver)...", "dim")

    def told(self, text: str) -> None:
        """Pass on what the experiment says."""
        self._say(text)

    def hopped(self, hop: Hop) -> None:
        """Print the hop's line."""
        self._table.add(hop)

    def stopping(self) -> None:
        """Confirm that Ctrl-C was heard."""
        landing = "" if self._grains else "landing the robot and "
        self._say(f"Stopping: {landing}closing the bag...", "dim")

    def finished(self, report: RunReport) -> None:
        """Print the summary."""
        self._say()
        simulated = self._options.plant.simulated
        after = f" after {_count(len(report.hops))}" if report.hops or not self._task else ""
        self._say(f"{_VERBS[report.outcome]}{after}{' (simulated)' * simulated}.", "bold")
        show_ground(self._terminal, report.hops, self._options.rig.simulation)
        show_warnings(self._terminal, report.warnings)
        if report.bag:
            self._say(f"Bag:     {report.bag}")
        if report.folder and report.problem:
            self._say(f"Logs:    {report.folder / 'logs'}")


def show_ground(terminal: Terminal, hops: Sequence[Hop], simulation: Simulation | None) -> None:
    """Print the ground under the last hop that was used and the bed, beside any known truth."""
    fitted = [hop for hop in hops if hop.estimate.used]
    if not fitted:
        return
    estimate, truth = fitted[-1].estimate, fitted[-1].truth
    ground, bed = describe_estimate(estimate), _describe_bed(estimate)
    if simulation and simulation.linear and truth:
        if math.isfinite(truth.stiffness):
            ground += f"; the simulator's is {truth.stiffness:.0f} N/m"
        if bed and not simulation.varies_with_place:
            listed = simulation.ground_stiffness
            mean, spread = listed[min(truth.hop, len(listed)) - 1], simulation.scatter or 0.0
            bed += f"; the simulator's are {mean:.0f} N/m and {spread:.1%}"
    terminal.say(f"Ground:  {ground}")
    if bed:
        terminal.say(f"Bed:     {bed}")


def show_warnings(terminal: Terminal, warnings: Iterable[str]) -> None:
    """Print a closing line for each warning."""
    for text in warnings:
        terminal.say(f"Warning: {text}", "yellow")


def describe_estimate(estimate: GroundEstimate) -> str:
    """Return the stiffness, the number of hops behind it, and its interval."""
    if math.isinf(estimate.stiffness_high):
        return f"above {estimate.stiffness_low:.0f} N/m from {_count(estimate.hops_used)}"
    return (
        f"{_number(estimate.stiffness)} N/m from {_count(estimate.hops_used)} "
        f"(95%: {_interval(estimate)})"
    )


def _describe_bed(estimate: GroundEstimate) -> str:
    mean, low, high = (
        estimate.bed_stiffness,
        estimate.bed_stiffness_low,
        estimate.bed_stiffness_high,
    )
    if math.isnan(mean):
        return ""
    if math.isinf(high):
        return f"mean above {low:.0f} N/m"
    return f"mean {mean:.0f} N/m (95%: {low:.0f} to {high:.0f}), spread {estimate.bed_spread:.1%}"


def _count(hops: int) -> str:
    return "1 hop" if hops == 1 else f"{hops} hops"


def _number(value: float, decimals: int = 0) -> str:
    return "-" if math.isnan(value) else f"{value:.{decimals}f}"


def _interval(estimate: GroundEstimate) -> str:
    if math.isnan(estimate.stiffness_low):
        return "-"
    if math.isinf(estimate.stiffness_high):
        return f"above {estimate.stiffness_low:.0f}"
    return f"{estimate.stiffness_low:.0f} to {_number(estimate.stiffness_high)}"
