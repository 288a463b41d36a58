"""`hop calibrate motor`."""

from typing import TYPE_CHECKING, Any

from hop_bringup.cli.calibrate.rig_update import RigUpdate, WriteOption
from hop_bringup.cli.option_groups import with_option_groups
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plant_options import PlantOptions
from hop_bringup.options import Script
from hop_bringup.signals import StopRequest

if TYPE_CHECKING:
    from hop_analysis.calibration.motor import MotorFit

_SCRIPT = Script("hop_controller.experiments.motor_node", commands=True)
_AS_IT_IS = {"motor": {"friction": 0.0, "current_lag": 0.0}}


@with_option_groups
def motor(setup: PlantOptions, write: WriteOption = False, json: JsonOption = False) -> None:
    """Check the encoders' signs, and fit the motor against the force sensor. The rig moves."""
    stop = StopRequest()
    from hop_analysis.calibration.motor import fit_motor
    from hop_bringup.cli.calibrate.scripted_run import record_script
    from hop_model.rig import LONGEST_LAG
    from hop_model.rig_file import change_rig

    update = RigUpdate(setup.rig, write=write)
    chosen = change_rig(setup.load_rig(), _AS_IT_IS)
    terminal = Terminal(stderr=json)
    bag = record_script(_SCRIPT, chosen, setup, terminal, stop, task="the motor's calibration")

    from hop_analysis.bags import open_bag
    from hop_model.board import Sample

    chunks = open_bag(bag).sample_chunks()
    fit = fit_motor(chosen, (Sample(*row) for chunk in chunks for row in chunk.tolist()))
    _show(terminal, fit, chosen.motor.force_constant)
    if fit.current_lag > LONGEST_LAG:
        terminal.say(
            f"The board makes up for a lag of {1e3 * LONGEST_LAG:g} ms at most: "
            "tune the drive's current loop.",
            "yellow",
        )
    values = {
        "force_constant": round(fit.force_constant, 3),
        "friction": round(fit.friction, 2),
        "current_lag": round(min(fit.current_lag, LONGEST_LAG), 5),
    }
    update.offer(terminal, {"motor": values})
    if json:
        print_json({**_as_json(fit), "plant": setup.plant.value, "bag": str(bag)})


def _as_json(fit: "MotorFit") -> dict[str, Any]:
    return {
        "force_constant": fit.force_constant,
        "force_constant_low": fit.force_constant - fit.force_constant_error,
        "force_constant_high": fit.force_constant + fit.force_constant_error,
        "friction": fit.friction,
        "friction_low": fit.friction - fit.friction_error,
        "friction_high": fit.friction + fit.friction_error,
        "current_lag": fit.current_lag,
        "rms_error": fit.rms_error,
        "samples": fit.samples,
    }


def _show(terminal: Terminal, fit: "MotorFit", believed: float) -> None:
    change = 100 * (fit.force_constant / believed - 1)
    terminal.say()
    terminal.say(
        f"Force constant: {fit.force_constant:.3f} ± {fit.force_constant_error:.3f} N/A "
        f"({change:+.1f}% from the rig file's {believed:g})"
    )
    terminal.say(f"Friction:       {fit.friction:.2f} ± {fit.friction_error:.2f} N")
    terminal.say(f"Current lag:    {1e3 * fit.current_lag:.2f} ms")
    terminal.say(f"Fit:            {fit.rms_error:.2f} N rms over {fit.samples} samples")
