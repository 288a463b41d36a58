"""The table of subcommands, and what errors become."""

import atexit
import gc
import sys
from typing import Annotated

import typer

from hop_bringup.cli import (
    bag,
    campaign,
    doctor,
    operate,
    plan,
    replay,
    reproduce,
    rig,
    run,
    validate,
)
from hop_bringup.cli.analysis import bifurcation, design, gait, sweep, trajectory
from hop_bringup.cli.calibrate import friction, ground, intrude, motor
from hop_bringup.cli.output import print_error
from hop_bringup.signals import release_signals
from hop_model.errors import HopError, InputError

_HANDLE_THEIR_OWN_SIGNALS = {"run", "campaign", "calibrate"}

# The panels of the help.
_HOPPING = "Hop"
_MODEL = "Ask the model"
_RECORDINGS = "Study recordings"
_RIG = "Look after the rig"

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)
app.command(rich_help_panel=_HOPPING)(run.run)
app.command(rich_help_panel=_HOPPING)(campaign.campaign)

app.command(rich_help_panel=_MODEL)(plan.plan)
app.command(rich_help_panel=_MODEL)(gait.gait)
app.command("map", rich_help_panel=_MODEL)(gait.energy_map)
app.command(rich_help_panel=_MODEL)(trajectory.trajectory)
app.command(rich_help_panel=_MODEL)(bifurcation.bifurcation)
app.command(rich_help_panel=_MODEL)(sweep.sweep)
app.command(rich_help_panel=_MODEL)(design.design)
app.command(rich_help_panel=_MODEL)(reproduce.reproduce)

app.command(rich_help_panel=_RECORDINGS)(validate.validate)
app.command(rich_help_panel=_RECORDINGS)(replay.replay)

app.command(rich_help_panel=_RIG)(rig.rig)
app.command(rich_help_panel=_RIG)(doctor.doctor)
app.command(rich_help_panel=_RIG)(operate.arm)
app.command(rich_help_panel=_RIG)(operate.stop)
app.command(rich_help_panel=_RIG)(operate.reset)

calibrate = typer.Typer(no_args_is_help=True, help="Measure the rig's values for its rig file.")
calibrate.command()(motor.motor)
calibrate.command()(friction.friction)
calibrate.command()(ground.ground)
calibrate.command()(intrude.intrude)
app.add_typer(calibrate, name="calibrate", rich_help_panel=_RIG)

bags = typer.Typer(no_args_is_help=True, help="Look into rosbag2 bags.")
bags.command()(bag.info)
app.add_typer(bags, name="bag", rich_help_panel=_RECORDINGS)


def _print_version(wanted: bool) -> None:
    if wanted:
        from hop_bringup.version import software_version

        print(f"hopstack {software_version()}")
        raise typer.Exit


@app.callback()
def _hop(
    context: typer.Context,
    _version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    """Hopstack: a one-legged robot that hops on granular ground, on ROS 2."""
    if context.invoked_subcommand not in _HANDLE_THEIR_OWN_SIGNALS:
        release_signals()


def run_app() -> None:
    """Run a subcommand. Exit with 2 after bad input, and with 1 after any other failure."""
    if sys.argv[1:2] == ["gait"]:
        # A quarter of its time would go on searching Numba's modules for garbage.
        gc.disable()
        atexit.register(gc.freeze)
    try:
        app(prog_name="hop")
    except HopError as error:
        print_error(str(error))
        sys.exit(2 if isinstance(error, InputError) else 1)
